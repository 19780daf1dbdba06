namespace ExprSolve.Graph;

/// <summary>
/// One operation of an <see cref="ExpressionGraph"/>. A, B and C are the ids of its operands, or <see cref="None"/>; leaves and
/// calls keep other data there, so general code reads operands through <see cref="ExpressionGraph.Operands"/>.
/// </summary>
internal readonly struct Node(Op op, int a, int b, int c, bool varies)
{
    public const int None = -1;

    // A, B and C must stay first and adjacent: they are read as a span.
    public readonly int A = a;
    public readonly int B = b;
    public readonly int C = c;
    public readonly Op Op = op;

    /// <summary>Whether the value depends on an unknown, a direction or a weight, and not just on constants and params.</summary>
    public readonly bool Varies = varies;

    public bool IsLeaf => Op <= Op.Weight;

    /// <summary>The value of a constant.</summary>
    public double Value => BitConverter.Int64BitsToDouble((long)B << 32 | (uint)A);

    /// <summary>Whether a constant is the number that was meant. If not, as for 0.1 or pi, that lies within one ulp of it.</summary>
    public bool IsExact => C != 0;

    /// <summary>The number of a variable, param, direction or weight.</summary>
    public int Index => A;

    /// <summary>The earlier node that gives a param its value unless it is set, or <see cref="None"/>.</summary>
    public int Definition => B;
}
