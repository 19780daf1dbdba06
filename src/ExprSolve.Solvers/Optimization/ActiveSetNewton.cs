using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Optimization;

/// <summary>
/// Takes the end of an interior-point run to full precision. It guesses which bounds and inequalities are active, and takes Newton steps
/// with those as equations. One that a step crosses joins them, and one whose multiplier has the wrong sign leaves. It only moves the
/// point: <see cref="Verification.Optima.OptimumTest"/> says what that is.
/// </summary>
internal sealed class ActiveSetNewton(SolveContext context, Lagrangian at, ActiveSetSystem system)
{
    // At a minimum of degree m each step gains the factor (m − 1)/m, so this many take x^20 through nine digits.
    private const int MostSteps = 400;

    // The full steps that may fail to lower the error by a tenth: few once only rounding is left, and more while the active set changes.
    private const int PatienceNearRounding = 2, Patience = 20;
    private const double LeastGain = 0.9;

    // A step that meets a constraint is free, unless the error has grown by this factor, which shows the active set to be far off.
    private const double Astray = 1e6;

    // Shares of their terms that residuals keep: from rounding alone, and from rounding in an ill-conditioned problem.
    private const double Rounding = 4 * Estimate.Epsilon, NearRounding = 1e-12;

    // Damping, relative to the Lagrangian's metric. At the first, rounding errors move a point along a flat valley by only 1e-7; at the
    // least, by a hundredth. At the most, a step is one of steepest descent whatever the curvature.
    private const double FirstDamping = 1e-9, LeastDamping = 1e-14, MostDamping = 1e3;

    // Newton's method gains more than this factor with each step, unless the damping holds it back.
    private const double NewtonGain = 0.01;

    // Relative lengths. There is no line search, so a step stays where a model's derivatives change little. Within the second length,
    // about the square root of the interior method's tolerance, all the constraints that a step crosses join at once.
    private const double LongestStep = 0.1, FirstOverrun = 1e-4;

    // An unknown that is still shrinking at this share of its typical magnitude is on its way to zero.
    private const double NegligibleShare = 1e-14;

    private const int MostHalvings = 8;

    private readonly Problem _problem = context.Problem;
    private readonly int _size = context.Problem.UnknownCount;
    private readonly Snapshot _before = new(at);
    private readonly double[] _change = new double[context.Problem.RelationCount];
    private double[] _lower = [], _upper = [];
    private double _damping, _convexity, _overrun, _length;

    /// <summary>Where a step puts an unknown that would cross a bound, or that all but vanishes.</summary>
    private enum Landing
    {
        OnBoundsAndZeros,
        OnBounds,
        ShortOfBounds,
    }

    /// <summary>Moves a point and its multipliers, within the given bounds, to the best that it reaches.</summary>
    /// <returns>Whether the first-order conditions hold there about to rounding.</returns>
    public bool Run(double[] x, double[] multipliers, double[] lower, double[] upper)
    {
        _lower = lower;
        _upper = upper;
        _damping = FirstDamping;
        _convexity = 0;
        _overrun = FirstOverrun;
        if (!Begin(x, multipliers, holdsBounds: true) && !Begin(x, multipliers, holdsBounds: false))
            return false;

        double scale = at.WideScale, least = double.PositiveInfinity, last = least, shortest = least;
        bool isSettled = false, wasFull = false;
        for (int steps = 0, idle = 0; ; steps++)
        {
            double error = Error(Rounding, scale);

            // Where no multipliers exist, the point converges while they grow and the error stays.
            bool isClosingIn = wasFull && !isSettled && steps > 1 && _length < LeastGain * shortest && _length > Rounding;
            shortest = wasFull ? Math.Min(shortest, _length) : double.PositiveInfinity;
            idle = error < LeastGain * least || isClosingIn ? 0 : idle + (wasFull || error > Astray * least ? 1 : 0);
            if (error < least || (isClosingIn && _length < FirstOverrun))
            {
                least = error;
                isSettled = Error(NearRounding, scale) == 0;
                at.Point.CopyTo(x, 0);
                at.Multipliers.CopyTo(multipliers, 0);
            }

            if (error == 0 || steps == MostSteps || idle >= (isSettled ? PatienceNearRounding : Patience) || context.ShouldStop)
                return isSettled;
            if (wasFull && !Release() && error > NewtonGain * last)
                _damping = Math.Max(LeastDamping, _damping / 10);
            last = error;
            if (!FindStep() || !Move(out wasFull))
                return isSettled;
            context.Iterate();
            if (context.IsTracing)
                context.Trace("active set", at.Point, _problem.LargestViolation(at.Residuals), ("error", error));
        }
    }

    // On the central path, gap·multiplier = μ. Whichever of the two is the smaller, in its own units, is taken to be going to zero.
    private bool Begin(double[] x, double[] multipliers, bool holdsBounds)
    {
        x.CopyTo(at.Point, 0);
        multipliers.CopyTo(at.Multipliers, 0);
        Array.Clear(at.IsActive);
        for (int j = 0; j < _size; j++)
            at.IsHeld[j] = x[j] == _lower[j] || x[j] == _upper[j];
        if (!at.Evaluate())
            return false;
        for (int row = 0; row < multipliers.Length; row++)
        {
            bool isInequality = _problem.IsInequality(row);
            at.IsActive[row] = isInequality ? -at.Residuals[row] <= at.Weight(row) * at.RowUnits[row] : row != _problem.ObjectiveRow;
            at.Multipliers[row] = isInequality && !at.IsActive[row] ? 0 : multipliers[row];
        }

        for (int j = 0; j < _size && holdsBounds; j++)
        {
            double bound = at.Slopes[j] > 0 ? _lower[j] : _upper[j];
            double gap = Math.Abs(x[j] - bound) / at.Units[j];
            if (gap < LongestStep && gap * at.Scale < Math.Abs(at.Slopes[j]) * at.Units[j])
                Hold(j, bound);
        }

        return at.Evaluate();
    }

    private void Hold(int j, double bound)
    {
        at.Point[j] = bound;
        at.IsHeld[j] = true;
    }

    /// <summary>The largest miss of a first-order condition, among those that exceed a share of their terms.</summary>
    private double Error(double share, double scale)
    {
        double error = 0;
        for (int j = 0; j < _size; j++)
        {
            double pull = at.Pull(j, _lower[j], _upper[j]);
            error = pull > at.Explained(j, share) ? Math.Max(error, pull * at.Units[j] / scale) : error;
        }

        for (int row = 0; row < _change.Length; row++)
        {
            double miss = Math.Abs(at.IsActive[row] ? at.Residuals[row] : _problem.Violation(row, at.Residuals[row]));
            if (miss > share * at.RowSizes[row])
                error = Math.Max(error, miss / (at.RowUnits[row] + miss));
            if (HasWrongSign(row))
                error = Math.Max(error, -at.Multipliers[row] * at.RowUnits[row] / scale);
        }

        return error;
    }

    private bool HasWrongSign(int row) => _problem.IsInequality(row) && at.Weight(row) < -NearRounding / 100;

    /// <returns>Whether any bound or inequality left the active set.</returns>
    private bool Release()
    {
        bool hasReleased = false;
        for (int j = 0; j < _size; j++)
        {
            if (!at.IsHeld[j] || !(at.Pull(j, _lower[j], _upper[j]) > at.Explained(j, NearRounding)) || double.IsInfinity(at.Slopes[j]))
                continue;
            at.IsHeld[j] = false;
            hasReleased = true;
        }

        for (int row = 0; row < _change.Length; row++)
        {
            if (!HasWrongSign(row))
                continue;
            at.IsActive[row] = false;
            at.Multipliers[row] = 0;
            hasReleased = true;
        }

        // Constraints that join many at a time may leave and join again for ever, so the overrun shrinks towards one at a time.
        if (hasReleased)
            _overrun /= 4;
        return hasReleased && at.Evaluate();
    }

    // Where the curvature is negative, the damping grows until the step leads down.
    private bool FindStep()
    {
        _convexity /= 10;
        while (!system.Factor(j => Math.Max(_damping, _convexity) * at.Metric(j)))
        {
            _convexity = 10 * Math.Max(_damping, _convexity);
            if (_convexity > MostDamping)
                return false;
        }

        system.Solve(Estimate.Epsilon);
        Array.Clear(_change);
        SparseProducts.Add(_problem.JacobianPattern, at.Jacobian, 1, system.Step, _change);
        return double.IsFinite(Vectors.MaxNorm(system.Step));
    }

    /// <param name="isFull">Whether the step met no constraint, so that the multipliers are those of the active set.</param>
    private bool Move(out bool isFull)
    {
        _length = 0;
        for (int j = 0; j < _size; j++)
            _length = Math.Max(_length, Math.Abs(system.Step[j]) / at.Units[j]);
        _before.Save();
        double blocked = FirstBlock();
        double fraction = FractionUpTo(blocked);
        for (int halvings = 0; halvings <= MostHalvings; halvings++)
        {
            isFull = !Advance(fraction, halvings == 0 ? Landing.OnBoundsAndZeros : Landing.OnBounds);
            if (at.Evaluate())
                return true;
            _before.Restore();
            if (halvings == 0 && MoveShortOfBounds(out isFull))
                return true;
            fraction = Math.Min(fraction, blocked) / 2;
        }

        isFull = false;
        return false;
    }

    // A model that has no value on a bound mostly has a logarithm there, as x·ln(x) has, and its optimum may lie any number of decades
    // closer. Newton's step in ln(gap) goes there at once, where halving takes three steps for each decade.
    private bool MoveShortOfBounds(out bool isFull)
    {
        isFull = !Advance(FractionUpTo(FirstBlockOfRows()), Landing.ShortOfBounds);
        if (at.Evaluate())
            return true;
        _before.Restore();
        return false;
    }

    private double FractionUpTo(double block) =>
        Math.Min(Math.Min(1, LongestStep / _length), Math.Max(block, _length > 0 ? _overrun / _length : 1));

    /// <summary>The fraction of the step at which it first meets a bound or, to first order, an inequality.</summary>
    private double FirstBlock()
    {
        double fraction = FirstBlockOfRows();
        for (int j = 0; j < _size; j++)
            fraction = Math.Min(fraction, BlockOfUnknown(j));
        return fraction;
    }

    private double FirstBlockOfRows()
    {
        double fraction = double.PositiveInfinity;
        for (int row = 0; row < _change.Length; row++)
            fraction = Math.Min(fraction, BlockOfRow(row, _before.Residuals[row]));
        return fraction;
    }

    private double BlockOfUnknown(int j) => at.IsHeld[j] || system.Step[j] == 0
        ? double.PositiveInfinity
        : ((system.Step[j] < 0 ? _lower[j] : _upper[j]) - at.Point[j]) / system.Step[j];

    private double BlockOfRow(int row, double residual) =>
        at.IsActive[row] || !_problem.IsInequality(row) ? double.PositiveInfinity
        : _change[row] > 0 ? Math.Max(0, -residual / _change[row])
        : residual + _change[row] > 0 ? 0
        : double.PositiveInfinity;

    /// <returns>Whether any bound or inequality joined the active set.</returns>
    private bool Advance(double fraction, Landing landing)
    {
        bool hasJoined = false;
        for (int j = 0; j < _size; j++)
        {
            double step = system.Step[j], moved = at.Point[j] + fraction * step;
            bool isVanishing = Math.Abs(moved) < NegligibleShare * context.Scale[j] && Math.Abs(moved) < 0.99 * Math.Abs(at.Point[j]);
            double bound = step < 0 ? _lower[j] : _upper[j], block = BlockOfUnknown(j);
            if (block <= fraction && landing == Landing.ShortOfBounds && block > 0)
            {
                at.Point[j] = bound + (at.Point[j] - bound) * Math.Exp(-fraction / block);
            }
            else if (block <= fraction)
            {
                Hold(j, bound);
                hasJoined = true;
            }
            else if (!at.IsHeld[j])
            {
                at.Point[j] = Math.Clamp(isVanishing && landing == Landing.OnBoundsAndZeros ? 0 : moved, _lower[j], _upper[j]);
            }
        }

        for (int row = 0; row < _change.Length; row++)
        {
            at.Multipliers[row] += at.IsActive[row] ? fraction * system.Step[_size + row] : 0;
            if (BlockOfRow(row, _before.Residuals[row]) <= fraction)
                hasJoined = at.IsActive[row] = true;
        }

        return hasJoined;
    }

    /// <summary>What a step changes, kept in case it ends where the model is undefined.</summary>
    private sealed class Snapshot(Lagrangian at)
    {
        private readonly double[] _point = new double[at.Point.Length], _multipliers = new double[at.Multipliers.Length];
        private readonly bool[] _isHeld = new bool[at.Point.Length], _isActive = new bool[at.Multipliers.Length];

        public double[] Residuals { get; } = new double[at.Residuals.Length];

        public void Save()
        {
            at.Point.CopyTo(_point, 0);
            at.Multipliers.CopyTo(_multipliers, 0);
            at.IsHeld.CopyTo(_isHeld, 0);
            at.IsActive.CopyTo(_isActive, 0);
            at.Residuals.CopyTo(Residuals, 0);
        }

        public void Restore()
        {
            _point.CopyTo(at.Point, 0);
            _multipliers.CopyTo(at.Multipliers, 0);
            _isHeld.CopyTo(at.IsHeld, 0);
            _isActive.CopyTo(at.IsActive, 0);
        }
    }
}
