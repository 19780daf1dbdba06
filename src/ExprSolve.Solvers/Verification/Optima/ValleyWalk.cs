using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>What is known of the floor of the valley that a point lies in.</summary>
internal enum ValleyFloor
{
    /// <summary>It is level as far as it goes, or rises both ways.</summary>
    Sound,

    /// <summary>It falls one way, by less than shows nearby.</summary>
    Sloping,

    /// <summary>The valley is so narrow that descents stall in it, so their heights say nothing of its floor.</summary>
    Unresolved,
}

/// <summary>
/// Tells a level valley from the far end of one that falls for ever, where rounding hides the slope. It scales one unknown and minimises
/// over the others. Towards zero a level floor stays level or ends abruptly, while an asymptote comes back into sight by degrees.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="point">The point in question.</param>
/// <param name="beside">Another point of its valley.</param>
/// <param name="driver">The unknown that is scaled.</param>
/// <param name="descend">Descends from a start inside a lower and an upper bound, and compares the end with the point.</param>
/// <param name="unseenRise">The rise up to a place that may only show that a descent stalled there.</param>
internal sealed class ValleyWalk(
    SolveContext context,
    double[] point,
    double[] beside,
    int driver,
    Func<double[], double[], double[], NearbyDescent?> descend,
    Func<double[], double> unseenRise)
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

    // The last place at which the floor was level with the point.
    private NearbyDescent? _level;

    // Whether two such places differed. Nearer to zero the errors are smaller, and may show a slope that those at the point hide.
    private bool _isUneven;

    /// <summary>The first start from which a descent failed; null if none did.</summary>
    public double[]? FailedStart { get; private set; }

    /// <summary>Whether the driver is not small beside its typical magnitude.</summary>
    public bool MayBeFarOut => Math.Abs(point[driver]) > Thresholds.Nearby * Math.Min(1, context.Scale[driver]);

    /// <summary>Whether a bound ends the valley a little further out, so that it cannot fall for ever.</summary>
    public bool EndsOutward => IsCutOff(OutwardStride);

    // The furthest point of the floor that is known, which predicts it best.
    private double[] Furthest => _level?.End ?? beside;

    /// <summary>A floor that slightly changes towards zero is sound only if it rises there, and stops falling the other way.</summary>
    public ValleyFloor Survey()
    {
        if (FindSlightChange() is var (stride, change) && !(change.IsHigher && StopsFalling(Math.Max(OutwardStride, -stride))))
            return IsGradual(change) ? ValleyFloor.Sloping : ValleyFloor.Unresolved;
        return _isUneven ? ValleyFloor.Unresolved : ValleyFloor.Sound;
    }

    /// <summary>Whether the floor is lower a little further out.</summary>
    public bool FallsOutward() => FloorAt(NearStride) is { IsLower: true };

    /// <summary>
    /// Whether the floor rises or meets a bound on both sides, so that a minimum lies between, and ever shorter strides find no place that
    /// betters the point by more than the share that stationarity allows.
    /// </summary>
    public bool HoldsMinimum(double objective)
    {
        double rise = 0;
        foreach (double stride in (ReadOnlySpan<double>)[NearStride, -NearStride])
        {
            if (IsCutOff(stride))
                continue;
            if (FloorAt(stride) is not { IsHigher: true, IsPressed: false } side)
                return false;
            rise = Math.Max(rise, -side.Drop);
        }

        double allowed = OptimumEvidence.StationaryShare * (Math.Abs(objective) + rise);
        bool IsNoBetter(double stride) => DescendFrom(AlongPowers(stride)) is { } floor && floor.Drop <= floor.Error + allowed;
        for (double stride = NearStride; stride > OptimumEvidence.StationaryShare; stride /= StrideGrowth)
        {
            if (!IsNoBetter(stride) || !IsNoBetter(-stride))
                return false;
        }

        return true;
    }

    private static bool IsLevel(NearbyDescent? floor) => floor is { IsLower: false, IsHigher: false };

    private static bool IsGradual(NearbyDescent floor) => Math.Abs(floor.Drop) <= GradualErrors * floor.Error;

    private bool IsCutOff(double stride) =>
        point[driver] * Math.Exp(stride) is var moved && (moved <= _problem.Lower[driver] || moved >= _problem.Upper[driver]);

    private bool StopsFalling(double stride) => EndsOutward || (FloorAt(stride) is { IsHigher: true } floor && !MayHaveStalled(floor));

    private bool MayHaveStalled(NearbyDescent floor) => Math.Abs(floor.Drop) <= unseenRise(floor.End!) + floor.OwnError;

    private bool IsSlight(NearbyDescent floor) => IsGradual(floor) || MayHaveStalled(floor);

    private (double Stride, NearbyDescent Change)? FindSlightChange()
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

        while (floor is null || !IsSlight(floor))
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

    private NearbyDescent? FloorAt(double stride)
    {
        NearbyDescent? floor = DescendFrom(AlongPowers(stride));
        if (floor is null or { IsHigher: true } && DescendFrom(AlongLine(stride)) is { } second && !(floor?.Drop >= second.Drop))
            floor = second;
        if (context.IsTracing && floor?.End is { } end)
            context.Trace("valley", end, 0, ("factor", Math.Exp(stride)), ("rise", -floor.Drop), ("error", floor.Error));
        if (IsLevel(floor) && floor!.End![driver] != point[driver])
        {
            _isUneven |= _level is not null && Math.Abs(floor.Drop - _level.Drop) > floor.OwnError + _level.OwnError;
            _level = floor;
        }

        if (floor is null)
        {
            _failures++;
            FailedStart ??= AlongLine(stride);
        }

        return floor;
    }

    // Far out, the unknowns of a valley go as powers of one another. NaN stands for one that does not.
    private double[] AlongPowers(double stride) => [.. point.Select((value, j) =>
    {
        double power = Math.Log(Furthest[j] / value) / Math.Log(Furthest[driver] / point[driver]);
        return Math.Abs(power) <= HighestPower ? value * Math.Exp(power * stride) : double.NaN;
    })];

    // Powers spoil a sum of unknowns that nearly cancels, and a line keeps it.
    private double[] AlongLine(double stride)
    {
        double share = point[driver] * (Math.Exp(stride) - 1) / (Furthest[driver] - point[driver]);
        return [.. point.Select((value, j) => j == driver ? value * Math.Exp(stride) : value + share * (Furthest[j] - value))];
    }

    private NearbyDescent? DescendFrom(double[] x)
    {
        double[] lower = new double[x.Length], upper = new double[x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            bool follows = double.IsNormal(x[j]);
            x[j] = Math.Clamp(follows ? x[j] : point[j], _problem.Lower[j], _problem.Upper[j]);
            double reach = j == driver ? 0 : 2 * (follows ? Math.Abs(x[j]) : Math.Max(Math.Abs(x[j]), context.Scale[j]));
            lower[j] = Math.Max(_problem.Lower[j], x[j] - reach);
            upper[j] = Math.Min(_problem.Upper[j], x[j] + reach);
        }

        return descend(x, lower, upper);
    }
}
