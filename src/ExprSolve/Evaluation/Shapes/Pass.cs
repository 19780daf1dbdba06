using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>Sign·A, or Sign·A·B, for a sign of ±1 and slots of a tape.</summary>
internal readonly record struct Summand(int Sign, int A, int B = -1)
{
    public bool IsProduct => B >= 0;
}

/// <summary>One loop over the lanes of a block: a sum of signed values and products, or any other single operation.</summary>
/// <param name="op"><see cref="Op.Add"/> for a sum, which may have one summand.</param>
/// <param name="result">The slot that it writes.</param>
/// <param name="operands">The summands from left to right, or the operands.</param>
internal sealed class Pass(Op op, int result, Summand[] operands)
{
    public Op Op { get; } = op;

    public int Result { get; } = result;

    /// <summary>Whether it is a sine that also writes the cosine, to the next slot.</summary>
    public bool IsPaired { get; init; }

    public Summand[] Operands { get; set; } = operands;
}
