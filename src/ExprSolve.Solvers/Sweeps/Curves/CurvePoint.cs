using ExprSolve.Solvers.Sweeps.Curves;

namespace ExprSolve.Solvers;

/// <summary>One solution on a curve. Immutable, and safe to share between threads.</summary>
public sealed class CurvePoint
{
    private readonly CurveColumns _columns;

    internal CurvePoint(CurveColumns columns, double[] values, CurveEvent kind)
    {
        _columns = columns;
        Values = Array.AsReadOnly(values);
        Event = kind;
    }

    /// <summary>The value of the param that varies.</summary>
    public double ParameterValue => Values[0];

    /// <summary>The value of each of <see cref="SolutionCurve.Names"/>.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Whether the point is a fold or a branch point.</summary>
    public CurveEvent Event { get; }

    /// <summary>The value of the param, of an unknown or of a shown name.</summary>
    /// <exception cref="KeyNotFoundException">The point has no value of that name.</exception>
    public double this[string name] => Values[_columns.IndexOf(name)];
}
