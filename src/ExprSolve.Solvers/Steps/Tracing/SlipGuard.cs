using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Steps.Tracing;

/// <summary>Evaluates H alone, and leaves the derivatives and their factors as they are. It may first move x inside the bounds.</summary>
internal delegate bool CurveResiduals(Span<double> point, Span<double> residuals);

/// <summary>
/// Refuses a long step that has slipped to a branch close beside its own, whose tangent is the same. It measures the doubt about where
/// the branch runs, at the end of the step and inside it, and asks that no other root be that near. The system must want determinants.
/// </summary>
internal sealed class SlipGuard(CurveSystem system, CurveResiduals evaluate)
{
    // Branches that pass at a distance γ without meeting leave an arc of length h from one to the other about γ²/4h off the curve.
    // Those that come within this distance are taken to cross.
    private const double CrossingGap = 3e-4;

    // Newton's step from the arc understates a slip: most where the arc changes branch at a crossing, since both are near there.
    private const double Margin = 32;

    // Where the arc is compared with the curve.
    private static readonly double[] Shares = [LinearityTest.GoldenSection, 1 - LinearityTest.GoldenSection];

    private readonly double[] _point = new double[system.Size + 1], _doubt = new double[system.Size + 1];
    private readonly double[] _step = new double[system.Size + 1], _residuals = new double[system.Size];

    /// <summary>Whether every change of sign is taken for a crossing.</summary>
    public bool TrustsCrossings { get; set; }

    /// <summary>Whether a step was refused for its sign alone.</summary>
    public bool HasDoubtedCrossing { get; private set; }

    /// <summary>Makes ready for another trace.</summary>
    public void Reset()
    {
        TrustsCrossings = false;
        HasDoubtedCrossing = false;
    }

    /// <summary>Whether a step may stand.</summary>
    /// <param name="tracer">It is at the beginning of the step, and its corrector has just found the end.</param>
    /// <param name="end">The end of the step.</param>
    /// <param name="normal">That of the tangent at the beginning.</param>
    /// <param name="chordError">From where the mean of the two tangents leads, to the end.</param>
    public bool Allows(CurveTracer tracer, CurveState end, ReadOnlySpan<double> normal, ReadOnlySpan<double> chordError)
    {
        CurveState first = tracer.Current;
        chordError.CopyTo(_doubt);
        double arcError = 0;
        foreach (double share in Shares)
        {
            Interpolate(first, end, normal, share);
            if (!FindStep(tracer, normal))
                return false;
            arcError = Math.Max(arcError, system.Length(_step));
            LinearityTest.Widen(_doubt, Margin, _step);
        }

        if (!IsAlone(tracer, end, normal))
            return false;

        // Neighbouring branches have determinants of opposite signs. Along one branch the sign changes only where another crosses it.
        bool mayCross = 4 * arcError * system.Distance(first.Point, end.Point) <= CrossingGap * CrossingGap;
        if (first.Determinant.Sign == end.Determinant.Sign || mayCross || TrustsCrossings)
            return true;
        HasDoubtedCrossing = true;
        return false;
    }

    // Hermite's cubic through both ends with their tangents, by the distance along the normal.
    private void Interpolate(CurveState first, CurveState end, ReadOnlySpan<double> normal, double share)
    {
        double span = 0, rest = 1 - share, stretch = 1 / Vectors.Dot(normal, end.Tangent);
        for (int j = 0; j < _point.Length; j++)
            span += normal[j] * (end.Point[j] - first.Point[j]);
        for (int j = 0; j < _point.Length; j++)
        {
            double chord = end.Point[j] - first.Point[j];
            double bulge = rest * (span * first.Tangent[j] - chord) - share * (span * stretch * end.Tangent[j] - chord);
            _point[j] = first.Point[j] + share * (chord + rest * bulge);
        }
    }

    // The linearity test, out to the doubt.
    private bool IsAlone(CurveTracer tracer, CurveState end, ReadOnlySpan<double> normal)
    {
        if (system.Length(_doubt) <= LinearityTest.Negligible)
            return true;

        // The curvature shows on either side, and the end may be on a limit of s.
        double parameter = end.Parameter + _doubt[^1];
        bool isInside = parameter >= tracer.Lower[^1] && parameter <= tracer.Upper[^1];
        end.Point.CopyTo(_point, 0);
        Vectors.AddScaled(isInside ? 1 : -1, _doubt, _point);
        if (!FindStep(tracer, normal))
            return false;

        // No step takes back the part of the offset that lies along the curve.
        Span<double> offset = _point;
        Vectors.AddScaled(-1, end.Point, offset);
        Vectors.AddScaled(-Vectors.Dot(normal, offset) / Vectors.Dot(normal, end.Tangent), end.Tangent, offset);
        return LinearityTest.Passes(offset, _step, system.Weights);
    }

    // Newton's step from the point, with the factors of the end. There may be no system beyond the limits of s.
    private bool FindStep(CurveTracer tracer, ReadOnlySpan<double> normal)
    {
        _point[^1] = Math.Clamp(_point[^1], tracer.Lower[^1], tracer.Upper[^1]);
        if (!evaluate(_point, _residuals))
            return false;
        tracer.Corrector.Bordered.FindStep(_residuals, normal, _step);
        return double.IsFinite(Vectors.MaxNorm(_step));
    }
}
