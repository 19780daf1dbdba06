using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>A solved case, from which its neighbours start.</summary>
internal sealed class Anchor
{
    /// <summary>False until a case has been solved.</summary>
    public bool Exists { get; private set; }

    /// <summary>Whether a later case has failed.</summary>
    public bool IsBehind { get; set; }

    public double[] Inputs { get; private set; } = [];

    public double[] Point { get; private set; } = [];

    public void Set(ReadOnlySpan<double> inputs, ReadOnlySpan<double> point)
    {
        if (Inputs.Length != inputs.Length || Point.Length != point.Length)
            (Inputs, Point) = (new double[inputs.Length], new double[point.Length]);
        inputs.CopyTo(Inputs);
        point.CopyTo(Point);
        Exists = true;
    }

    public void CopyFrom(Anchor other)
    {
        Set(other.Inputs, other.Point);
        (Exists, IsBehind) = (other.Exists, other.IsBehind);
    }

    public Anchor Clone()
    {
        var clone = new Anchor();
        clone.CopyFrom(this);
        return clone;
    }

    /// <summary>Whether two routes arrived at the same solution of the same case.</summary>
    public bool Matches(Anchor other)
    {
        if (Exists != other.Exists || IsBehind != other.IsBehind || !Inputs.AsSpan().SequenceEqual(other.Inputs)
            || Point.Length != other.Point.Length)
            return false;
        double floor = 1e-14 * Vectors.MaxNorm(Point);
        for (int j = 0; j < Point.Length; j++)
        {
            if (!(Math.Abs(Point[j] - other.Point[j]) <= 1e-8 * Math.Abs(Point[j]) + floor))
                return false;
        }

        return true;
    }
}
