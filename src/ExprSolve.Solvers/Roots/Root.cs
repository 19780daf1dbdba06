namespace ExprSolve.Solvers;

/// <summary>One entry in a list of roots. Immutable, and safe to share between threads.</summary>
public sealed class Root
{
    private readonly double[] _values;

    internal Root(double[] values, Box box, bool isProved, bool straddlesBound) =>
        (_values, Box, IsProved, StraddlesBound) = (values, box, isProved, straddlesBound);

    /// <summary>
    /// The polished root, in the order of <see cref="Model.Unknowns"/>. It lies in <see cref="Box"/> and within the bounds.
    /// </summary>
    public IReadOnlyList<double> Values => Array.AsReadOnly(_values);

    /// <summary>Encloses the exact root if that is proved, and otherwise whatever solutions this entry stands for.</summary>
    public Box Box { get; }

    /// <summary>
    /// Whether the box is proved to hold exactly one solution of the equations, at which the inequalities hold. If not, it may hold a
    /// multiple root, several roots too close to separate, or a near miss.
    /// </summary>
    public bool IsProved { get; }

    /// <summary>Whether the box reaches across a declared bound, so that the exact root may lie outside by less than its width.</summary>
    public bool StraddlesBound { get; }

    /// <summary>The value of an unknown, such as <c>x</c> or <c>u[3]</c>.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such unknown.</exception>
    public double this[string name] => _values[Box.IndexOf(name)];

    internal static int Compare(Root a, Root b)
    {
        // Roots that share a coordinate differ in its last digits, which must not decide their order.
        for (int j = 0; j < a._values.Length; j++)
        {
            if (((float)a._values[j]).CompareTo((float)b._values[j]) is not 0 and int order)
                return order;
        }

        return a._values.AsSpan().SequenceCompareTo(b._values);
    }
}
