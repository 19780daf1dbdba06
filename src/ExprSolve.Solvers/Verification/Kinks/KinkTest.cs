using ExprSolve.Graph;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Steps;

namespace ExprSolve.Solvers.Verification.Kinks;

/// <summary>A way off a kink that may lead down.</summary>
/// <param name="Kink">The kink.</param>
/// <param name="Direction">A move whose largest part is one unit of its unknown.</param>
internal sealed record KinkExit(Kink Kink, double[] Direction);

/// <summary>
/// Decides whether an optimum of a <see cref="PinnedModel"/> is one of the model. With u the pins and λ their multipliers, the Lagrangian
/// of the model is that of the pinned one, which is stationary, plus Φ − λᵀu, where Φ is what releasing the kinks adds to it. So it is
/// enough that Φ − λᵀu rises, to first order at least, on every side of every kink. For |u| that is the subgradient condition |λ| &lt; 1.
/// </summary>
/// <param name="pinned">The model.</param>
/// <param name="at">Its Lagrangian, evaluated at the optimum.</param>
internal sealed class KinkTest(PinnedModel pinned, Lagrangian at)
{
    /// <summary>The share of its unit by which a probe moves an unknown: about √ε, clear of rounding and curvature.</summary>
    public const double ProbeShare = 1e-8;

    // A rise must be this share of the Lagrangian's terms: a thousand times what stationarity leaves unexplained.
    private const double ClearShare = 1e-6;

    // Twice the step gives twice a rise of first order. One of higher order, which curvature could outweigh, grows by more.
    private const double MostGrowth = 2.2;

    // The branches of a condition may meet at the point and part beside it, so its sides are also probed this share of the units away.
    private const double AlongShare = 1e-4;

    // A point that is on the wrong side of a jump by rounding is moved by up to this many ulps.
    private const int MostUlps = 8;

    private readonly int _size = at.Point.Length;
    private readonly SparsityPattern _pattern = pinned.Problem.JacobianPattern;
    private readonly GraphInspector _inspector = new(pinned.Releasable.Evaluator);
    private readonly Estimate[] _held = new Estimate[at.Multipliers.Length], _released = new Estimate[at.Multipliers.Length];
    private readonly double[] _probe = new double[pinned.Releasable.UnknownCount];

    /// <summary>How many times the model has been evaluated.</summary>
    public int Inspections { get; private set; }

    /// <summary>Null if every side of a kink rises.</summary>
    public KinkExit? FindExit(int kink, ExpressionGraph source)
    {
        if (pinned.Kinks[kink].IsCone)
            return FindExitOfCone(kink);
        double[] normal = Normal(kink, pin => 1);
        List<double[]> anchors = [at.Point];
        if (pinned.Kinks[kink].Sites.Any(site => Operations.Find(source[site.Node].Op) is { IsStepwise: true }))
            anchors.AddRange([Along(kink, normal, AlongShare), Along(kink, normal, -AlongShare)]);
        foreach (double[] side in (double[][])[normal, Array.ConvertAll(normal, part => -part)])
        {
            if (!anchors.TrueForAll(anchor => Rises(share => RiseOffCrease(kink, anchor, side, share), side)))
                return new KinkExit(pinned.Kinks[kink], side);
        }

        return null;
    }

    /// <summary>The optimum, moved by rounding errors so that each crease's sites have the values that they have on it.</summary>
    public double[] Land()
    {
        double[] x = [.. at.Point];
        for (int kink = 0; kink < pinned.Kinks.Length; kink++)
        {
            if (pinned.Kinks[kink].IsCone)
                continue;
            double[] normal = Normal(kink, pin => 1), onKink = Project(kink, x, normal);
            x = Enumerable.Range(0, 2 * MostUlps + 1).Select(k => Shifted(onKink, normal, ulps: k % 2 == 0 ? k / 2 : -(k + 1) / 2))
                .FirstOrDefault(point => pinned.Problem.Contains(point) && IsOnKink(kink, point), x);
        }

        return x;
    }

    private static double[] Shifted(double[] x, double[] normal, int ulps) =>
        [.. x.Select((value, j) => value + ulps * Math.Sign(normal[j]) * (Math.BitIncrement(Math.Abs(value)) - Math.Abs(value)))];

    private static double[] Moved(double[] x, double share, double[] direction) =>
        [.. x.Select((value, j) => value + share * direction[j])];

    // On the cone Σ wᵢuᵢ² = h², λᵀu is largest for uᵢ ∝ λᵢ/wᵢ, where it is h·√Σ λᵢ²/wᵢ.
    private KinkExit? FindExitOfCone(int kink)
    {
        KinkPin[] pins = pinned.Kinks[kink].Pins;
        int first = pinned.FirstRow(kink);
        double pull = Vectors.Norm([.. pins.Select((pin, k) => at.Multipliers[first + k] / Math.Sqrt(pin.Weight))]);
        double height = Vectors.Norm([.. pins.Select((pin, k) => at.RowUnits[first + k] * Math.Sqrt(pin.Weight))]);
        double[] reach = new double[_size];
        foreach (int j in pinned.Problem.UnknownsOf(Enumerable.Range(first, pins.Length)))
            reach[j] = at.Units[j];
        return Rises(share => Release(kink, at.Point, share * height) - share * height * pull, reach)
            ? null
            : new KinkExit(pinned.Kinks[kink], Normal(kink, k => pull > 0 ? at.Multipliers[first + k] / pins[k].Weight : 1));
    }

    private double RiseOffCrease(int kink, double[] anchor, double[] side, double share)
    {
        double added = Release(kink, Moved(anchor, share, side), 1);
        int row = pinned.FirstRow(kink);
        return added - at.Multipliers[row] * _held[row].Corrected;
    }

    private bool Rises(Func<double, double> rise, double[] direction)
    {
        double margin = 0;
        for (int j = 0; j < _size; j++)
            margin += ProbeShare * Math.Abs(direction[j]) * (at.Explained(j, ClearShare) + ClearShare * at.Stiffness(j));
        double near = rise(ProbeShare);
        return Vectors.MaxNorm(direction) > 0 && near > margin && rise(2 * ProbeShare) <= MostGrowth * near;
    }

    /// <summary>The least that releasing one kink adds to the Lagrangian at a point. It is infinite outside the model's domain.</summary>
    private double Release(int kink, double[] x, double value)
    {
        Inspect(x, kink, 0, _held);
        Inspect(x, kink, value, _released);
        double added = 0;
        for (int row = 0; row < _held.Length; row++)
        {
            Estimate held = _held[row], released = _released[row];
            if (double.IsNaN(held.Value))
                return double.NaN;
            if (double.IsNaN(released.Value))
                return double.PositiveInfinity;
            double change = released.Value - held.Value + (released.Correction - held.Correction);
            if (change != 0 && at.Multipliers[row] != 0)
                added += at.Multipliers[row] * change - Math.Abs(at.Multipliers[row]) * (held.Noise + released.Noise);
        }

        return added;
    }

    private bool IsOnKink(int kink, double[] x)
    {
        Inspect(x, kink, 0, _held);
        Inspect(x, kink, 1, _released);
        return _held.Zip(_released).All(row => Math.Abs(row.First.Value - row.Second.Value) <= row.First.Blur + row.Second.Blur);
    }

    private void Inspect(double[] x, int kink, double release, Estimate[] rows)
    {
        x.CopyTo(_probe, 0);
        _probe[_size + kink] = release;
        _inspector.Inspect(_probe, rows);
        _probe[_size + kink] = 0;
        Inspections++;
    }

    /// <summary>The steepest move for a weighted sum of a kink's pins, whose largest part is one unit.</summary>
    private double[] Normal(int kink, Func<int, double> weight)
    {
        double[] normal = new double[_size];
        for (int pin = 0; pin < pinned.Kinks[kink].Pins.Length; pin++)
        {
            int row = pinned.FirstRow(kink) + pin;
            for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
                normal[_pattern.ColumnArray[k]] += weight(pin) * at.Jacobian[k] * at.Units[_pattern.ColumnArray[k]];
        }

        double largest = Vectors.MaxNorm(normal);
        return [.. normal.Select((part, j) => largest > 0 ? part / largest * at.Units[j] : 0)];
    }

    /// <summary>Another point of a crease. Each projection gains the digits of the share, so three reach rounding.</summary>
    private double[] Along(int kink, double[] normal, double share)
    {
        double[] x = Moved(at.Point, share, [.. at.Units.Select((unit, j) => unit * Irregular.Signed(j))]);
        pinned.Problem.Clamp(x);
        return Project(kink, Project(kink, Project(kink, x, normal), normal), normal);
    }

    private double[] Project(int kink, double[] x, double[] normal)
    {
        int row = pinned.FirstRow(kink);
        double slope = 0;
        for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
            slope += at.Jacobian[k] * normal[_pattern.ColumnArray[k]];
        Inspect(x, kink, 0, _held);
        return slope > 0 ? Moved(x, -_held[row].Corrected / slope, normal) : x;
    }
}
