using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// Decides whether a point is a solution, on the relations as written. It polishes the point until every residual is within
/// rounding error of its own terms, and then asks <see cref="RootEvidence"/> whether that is because of a root.
/// </summary>
internal sealed class SuccessTest
{
    /// <summary>For a point that a method is still improving.</summary>
    public const double NarrowGate = 1e-9;

    /// <summary>For the last point of a run, which at a singular root may have few correct digits.</summary>
    public const double WideGate = 1e-5;

    /// <summary>An unknown this many times its expected magnitude is suspect.</summary>
    public const double Enormous = 1e7;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly Candidate _candidate;
    private readonly Polisher _polisher;
    private readonly RootProbe _probe;
    private readonly RootEvidence _evidence;
    private readonly double[] _unsnapped;

    public SuccessTest(SolveContext context)
    {
        (_context, _problem) = (context, context.Problem);
        _candidate = new Candidate(context);
        var linearization = new Linearization(context, _candidate);
        _polisher = new Polisher(context, _candidate, linearization);
        _probe = new RootProbe(context, _candidate, linearization);
        _evidence = new RootEvidence(context, _candidate, linearization, _probe);
        _unsnapped = new double[_problem.UnknownCount];
    }

    private Estimate[] Zeroed => field ??= new Estimate[_problem.RelationCount];

    /// <param name="x">The point; it is replaced by the polished one if that passes.</param>
    /// <param name="gate">The relative residual above which the point is refused at once.</param>
    public bool Accept(Span<double> x, double gate = NarrowGate)
    {
        EvaluationCounts counts = _problem.Counts;
        gate = Math.Max(gate, _context.Options.Tolerance ?? 0);

        // Iterations approach a root at zero without end, and relative to its terms the residual never shrinks.
        bool isRoot = Try(x, gate, 0) || (HasSmall(x, 0, 1e-12) && Try(x, gate, 1e-12)) || (HasSmall(x, 1e-12, 1e-4) && Try(x, gate, 1e-4));
        if (isRoot)
            _candidate.Point.CopyTo(x);
        (_problem.Counts, _context.IsRootRegular) = (counts, isRoot && _probe.IsRegular);
        return isRoot;
    }

    private bool HasSmall(ReadOnlySpan<double> x, double above, double upTo)
    {
        for (int j = 0; j < x.Length; j++)
        {
            if (Math.Abs(x[j]) > above * _context.Scale[j] && IsSmall(x, j, upTo))
                return true;
        }

        return false;
    }

    private bool IsSmall(ReadOnlySpan<double> x, int j, double fraction) =>
        Math.Abs(x[j]) <= fraction * _context.Scale[j] && _problem.Lower[j] <= 0 && _problem.Upper[j] >= 0;

    private bool Try(ReadOnlySpan<double> x, double gate, double zeroBelow)
    {
        if (!Load(x, zeroBelow) || !PassesGate(gate))
            return false;
        bool isSquare = Newton.Fits(_problem), hasZeros = _candidate.Point.AsSpan().Contains(0);
        bool holds = _polisher.Polish(isSquare ? PolishStep.Newton : PolishStep.LeastSquares)
            || (hasZeros && Load(x, zeroBelow) && _polisher.Polish(PolishStep.KeepingZeros))
            || (isSquare && Load(x, zeroBelow) && _polisher.Polish(PolishStep.LeastSquares));
        if (!holds)
            return false;
        _probe.Run();
        return !HasRunAway() && !RestsOnNoise() && SettleZeros() && _evidence.ShowsRoot() && !_context.Clock.IsOver;
    }

    private bool Load(ReadOnlySpan<double> x, double zeroBelow)
    {
        for (int j = 0; j < x.Length; j++)
            _candidate.Point[j] = IsSmall(x, j, zeroBelow) ? 0 : x[j];
        return !_context.Clock.IsOver && _problem.Contains(_candidate.Point) && _candidate.Evaluate();
    }

    private bool PassesGate(double gate)
    {
        for (int row = 0; row < _problem.RelationCount; row++)
        {
            ref readonly Estimate estimate = ref _candidate.Rows[row];
            double limit = gate * (estimate.Size + _candidate.Reach(row, 1e-2)) + _candidate.Allowance[row];
            if (!(Math.Abs(_problem.Violation(row, estimate.Corrected)) <= limit))
                return false;
        }

        return true;
    }

    // An unknown that is enormous, and yet in doubt by more than itself, is the reciprocal of some rounding error.
    private bool HasRunAway()
    {
        for (int j = 0; j < _candidate.Sights.Length; j++)
        {
            if (Math.Abs(_candidate.Point[j]) > Enormous * _context.Scale[j] && _candidate.Sights[j] > Sight.Flat && IsInDoubt(j))
                return true;
        }

        return false;
    }

    // In x·cos(pi/2) = 1 the allowance grows with x until it covers the 1. Such a row is all noise, and at x = 0, which it cannot
    // tell from the candidate, it fails. In x = cos(pi/2) the noise is there at x = 0 too, and the row holds.
    private bool RestsOnNoise()
    {
        double[] x = _candidate.Point;
        bool isInspected = false;
        for (int row = 0; row < _problem.RelationCount; row++)
        {
            if (!(_candidate.Rows[row].Noise > 0.01 * _candidate.Rows[row].Size))
                continue;
            if (!isInspected)
            {
                for (int j = 0; j < x.Length; j++)
                    _unsnapped[j] = _probe.IsInDoubt[j] ? 0 : x[j];
                _candidate.InspectBeside(_unsnapped, Zeroed);
                isInspected = true;
            }

            if (Math.Abs(_problem.Violation(row, Zeroed[row].Corrected)) > 1e6 * Candidate.Noise(Zeroed[row]) + _candidate.Slack(row))
                return true;
        }

        return false;
    }

    private bool IsInDoubt(int j) => _candidate.Sights[j] != Sight.Visible || _probe.IsInDoubt[j];

    // An unknown that the equations cannot tell from zero is zero: 1e-17 must neither be printed for it, nor pass x > 0, nor avoid
    // the hole in sin(x)/x.
    private bool SettleZeros()
    {
        double[] x = _candidate.Point;
        x.CopyTo(_unsnapped, 0);
        bool hasSnapped = false, mustBeDefined = true;
        for (int j = 0; j < x.Length; j++)
        {
            // A start as small as the noise says nothing, but the evidence has to be stronger to overrule it.
            bool isEvident = _candidate.Sights[j] == Sight.Faint || (_candidate.Sights[j] == Sight.Visible && _probe.IsRegular);
            double fraction = 1e-4 * Math.Max(1, (isEvident ? 1 : _candidate.Sights[j] == Sight.Flat ? 1e-3 : 0) / _context.Scale[j]);
            fraction = _probe.IsRegular && _probe.IsInDoubt[j] ? double.PositiveInfinity : fraction;
            if (x[j] == 0 || _candidate.Sights[j] == Sight.Absent || !IsInDoubt(j) || !IsSmall(x, j, fraction))
                continue;
            mustBeDefined &= _candidate.Sights[j] != Sight.Visible || !_probe.IsRegular;
            (x[j], hasSnapped) = (0, true);
        }

        if (!hasSnapped)
            return true;
        bool isDefined = _candidate.Evaluate();
        if (isDefined ? OnlyStrictRowsFail() : mustBeDefined)
            return false;
        if (!isDefined || !_candidate.AllHold())
        {
            _unsnapped.CopyTo(x, 0);
            _candidate.Evaluate();
        }

        _probe.Run();
        return true;
    }

    private bool OnlyStrictRowsFail()
    {
        bool hasFailed = false;
        for (int row = 0; row < _problem.RelationCount; row++)
        {
            if (_candidate.Holds(row))
                continue;
            if (!_problem.IsStrict(row))
                return false;
            hasFailed = true;
        }

        return hasFailed;
    }
}
