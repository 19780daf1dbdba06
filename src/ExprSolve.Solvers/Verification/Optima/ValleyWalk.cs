using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>
/// Tells a level valley from the far end of one that falls for ever, where rounding hides the slope. It scales one unknown and minimises
/// over the others. Towards zero a level floor stays level or ends abruptly, while an asymptote comes back into sight by degrees.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="point">The point in question.</param>
/// <param name="beside">Another point of its valley.</param>
/// <param name="driver">The unknown that is scaled.</param>
/// <param name="descend">Descends from a start inside a lower and an upper bound, and compares the end with the point.</param>
internal sealed class ValleyWalk(
    SolveContext context, double[] point, double[] beside, int driver, Func<double[], double[], double[], NearbyDescent?> descend)
{
    // A stride is the logarithm of a factor. They grow from 8% to 1e-9, and the way outward is at least a factor of four.
    private const double FirstStride = -0.08, StrideGrowth = 4, LastStride = -21, OutwardStride = 1.4;

    // A change is gradual if, this near to a level point, it is within so many errors. An end of the valley is then 1e9 errors high, and
    // exp(−x²) at the edge of rounding has grown fourfold.
    private const double NearStride = 0.025, GradualErrors = 1e3;

    // An unknown that changes as a higher power of the driver does so by chance, or is passing through zero.
    private const double HighestPower = 40;

    // A descent that fails takes all its iterations, and shows little but that the valley has ended.
    private const int MostFailures = 2;

    private readonly Problem _problem = context.Problem;
    private int _failures;

    // The furthest point of the floor that is known, which gives the best powers.
    private double[] _level = beside;

    /// <summary>Whether an unknown is not small beside its typical magnitude, and its bounds let it go outward.</summary>
    public static bool MayBeFarOut(SolveContext context, int unknown, double value) =>
        Math.Abs(value) > Thresholds.Nearby * context.Scale[unknown] && value * Math.Exp(OutwardStride) is var grown
        && grown > context.Problem.Lower[unknown] && grown < context.Problem.Upper[unknown];

    /// <summary>Whether the floor gradually falls towards zero, or gradually rises there and is not seen to rise the other way.</summary>
    public bool FindsSlope()
    {
        if (FindGradualChange() is not var (stride, change))
            return false;
        return change.IsLower || FloorAt(Math.Max(OutwardStride, -stride)) is not { IsHigher: true };
    }

    private static bool IsLevel(NearbyDescent? floor) => floor is { IsLower: false, IsHigher: false };

    private (double Stride, NearbyDescent Change)? FindGradualChange()
    {
        double level = 0, changed = FirstStride;
        NearbyDescent? floor;
        while (IsLevel(floor = FloorAt(changed)))
        {
            level = changed;
            changed *= StrideGrowth;
            if (changed < LastStride)
                return null;
        }

        while (floor is null || Math.Abs(floor.Drop) > GradualErrors * floor.Error)
        {
            if (level - changed < NearStride || _failures >= MostFailures || context.ShouldStop)
                return null;

            // After a failure, the next descent keeps near to the floor that is known.
            double middle = Math.Max((level + changed) / 2, floor is null ? level - OutwardStride : double.NegativeInfinity);
            NearbyDescent? between = FloorAt(middle);
            if (IsLevel(between))
            {
                level = middle;
                continue;
            }

            changed = middle;
            floor = between;
        }

        return (changed, floor);
    }

    // Far out, the unknowns of a valley go as powers of one another.
    private NearbyDescent? FloorAt(double stride)
    {
        double[] x = new double[point.Length], lower = new double[x.Length], upper = new double[x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            double power = Math.Log(_level[j] / point[j]) / Math.Log(_level[driver] / point[driver]);
            bool follows = Math.Abs(power) <= HighestPower && double.IsNormal(point[j] * Math.Exp(power * stride));
            x[j] = Math.Clamp(follows ? point[j] * Math.Exp(power * stride) : point[j], _problem.Lower[j], _problem.Upper[j]);
            double reach = j == driver ? 0 : 2 * (follows ? Math.Abs(x[j]) : Math.Max(Math.Abs(x[j]), context.Scale[j]));
            lower[j] = Math.Max(_problem.Lower[j], x[j] - reach);
            upper[j] = Math.Min(_problem.Upper[j], x[j] + reach);
        }

        NearbyDescent? floor = descend(x, lower, upper);
        if (context.IsTracing)
            context.Trace("valley", x, 0, ("factor", Math.Exp(stride)), ("rise", -floor?.Drop ?? double.NaN), ("error", floor?.Error ?? 0));
        _level = IsLevel(floor) && floor!.End is { } end && end[driver] != point[driver] ? end : _level;
        _failures += floor is null ? 1 : 0;
        return floor;
    }
}
