namespace ExprSolve.Solvers.Steps.Tracing;

/// <summary>
/// Whether a root is the only one as far out as an estimate of where its branch should be. If so, the equations are about linear between
/// the two, and one Newton step from the estimate, with the root's own factors, comes back to the root. With another root in between it
/// does not, however well Newton's method converged from a prediction that fell beside the wrong one by chance.
/// </summary>
internal static class LinearityTest
{
    // The step misses by the offset's share of the distance to the next root. Each coordinate is judged by its own offset, so that a
    // large one cannot hide a slip in another. One whose offset happens to vanish still takes on a little of the others' curvature.
    private const double OwnShare = 0.25, CommonShare = 0.01;

    /// <summary>An offset of this weighted length is within the error of the root itself.</summary>
    public const double Negligible = CurveCorrector.Converged;

    /// <summary>A share of a step at which no whole number of slipped branches puts the path on one of them.</summary>
    public const double GoldenSection = 0.382;

    /// <summary>Makes an offset reach as far as a multiple of another, in each coordinate.</summary>
    public static void Widen(Span<double> offset, double factor, ReadOnlySpan<double> other)
    {
        for (int j = 0; j < offset.Length; j++)
            offset[j] = Math.MaxMagnitude(offset[j], factor * other[j]);
    }

    /// <param name="offset">From the root to the estimate.</param>
    /// <param name="step">Newton's step from the estimate.</param>
    /// <param name="weights">The reciprocal of each coordinate's unit.</param>
    public static bool Passes(ReadOnlySpan<double> offset, ReadOnlySpan<double> step, ReadOnlySpan<double> weights)
    {
        double length = 0;
        for (int j = 0; j < offset.Length; j++)
            length = Math.Max(length, Math.Abs(offset[j]) * weights[j]);
        for (int j = 0; j < offset.Length; j++)
        {
            double excess = Math.Abs(offset[j] + step[j]) - OwnShare * Math.Abs(offset[j]);
            if (!(excess * weights[j] <= CommonShare * length + Negligible))
                return false;
        }

        return true;
    }
}
