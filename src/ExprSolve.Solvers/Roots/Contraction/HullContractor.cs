using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Roots.Contraction;

/// <summary>
/// Shrinks a box to the hull of its linear relaxation. This is the interval Newton step with the best possible preconditioner for
/// each end of each unknown, and it needs neither a square system nor a regular Jacobian. For one thread.
/// </summary>
internal sealed class HullContractor
{
    private const long LargestTableau = 4_000_000;

    // An end that some feasible vertex comes this close to is not worth a minimisation.
    private const double NearEnd = 0.98;

    private readonly Propagator _propagator;
    private readonly Polytope _relaxation;
    private readonly DualSimplex _simplex;
    private readonly double[] _multipliers;
    private readonly double[] _scratch;
    private readonly double[] _point;

    // Entry 2k is the lower end of column k, and 2k + 1 the upper.
    private readonly bool[] _isOpen;
    private bool _isLoaded;

    /// <param name="propagator">Holds the box.</param>
    /// <param name="relaxation">By default a <see cref="Relaxation"/>.</param>
    public HullContractor(Propagator propagator, Polytope? relaxation = null)
    {
        IntervalTape tape = propagator.Tape;
        _propagator = propagator;
        _relaxation = relaxation ?? new Relaxation(tape);
        _simplex = new DualSimplex(_relaxation);
        _multipliers = new double[_relaxation.Bounds.Length];
        _scratch = new double[tape.Steps.Length];
        _point = new double[tape.Steps.Length];
        _isOpen = new bool[2 * tape.Steps.Length];
    }

    public long Work => _relaxation.Work + _simplex.Work;

    /// <summary>Whether the last <see cref="RaiseLowerEnd"/> reached the least value, so that the two spans below describe it.</summary>
    public bool HasVertex { get; private set; }

    /// <summary>The columns of the relaxation at the last vertex.</summary>
    public ReadOnlySpan<double> Vertex => _point;

    public ReadOnlySpan<double> Multipliers => _multipliers;

    /// <summary>Contracts the propagator's box by some rows, and propagates the result. False if it holds no solution.</summary>
    public bool Contract(ReadOnlySpan<int> rows, Stopper stopper) => Relax(rows) && (!_isLoaded || Shrink(stopper));

    /// <summary>The first half of <see cref="Contract"/>: builds the relaxation. False if the box holds no solution.</summary>
    public bool Relax(ReadOnlySpan<int> rows)
    {
        HasVertex = false;
        if (!_relaxation.Build(_propagator.Ranges, rows))
            return false;
        _isLoaded = _relaxation.RowCount > 0 && (long)_relaxation.RowCount * _relaxation.ColumnCount <= LargestTableau;
        if (!_isLoaded)
            return true;
        _simplex.Load();
        for (int k = 0; k < _relaxation.ColumnCount; k++)
        {
            int step = _relaxation.StepOfColumn[k];
            _isOpen[2 * k] = _isOpen[2 * k + 1] = _relaxation.IsPrimary(step) && _propagator.Ranges[step].IsBounded;
            _point[k] = 0;
        }

        return true;
    }

    /// <summary>Between the halves: minimises one unknown, and leaves its upper end alone. False if the box holds no solution.</summary>
    public bool RaiseLowerEnd(int unknown)
    {
        int column = _relaxation.StepOfColumn.AsSpan(0, _relaxation.ColumnCount).IndexOf(unknown);
        if (!_isLoaded || column < 0)
            return true;
        _isOpen[2 * column + 1] = false;
        DualSimplex.Termination outcome = Minimize(2 * column);
        if (outcome == DualSimplex.Termination.Infeasible)
            return !IsConflict() || _propagator.Reject();
        HasVertex = outcome == DualSimplex.Termination.Optimal;
        if (HasVertex)
            CloseReachedEnds(_relaxation.ColumnCount, 2 * column);
        return Restrict(column);
    }

    /// <summary>The second half: moves each end that is still open, and propagates. False if the box holds no solution.</summary>
    public bool Shrink(Stopper stopper)
    {
        int columns = _isLoaded ? _relaxation.ColumnCount : 0;
        for (int end; (end = NearestOpenEnd(columns)) >= 0 && !(columns > 64 && stopper.ShouldStop);)
        {
            DualSimplex.Termination outcome = Minimize(end);
            if (outcome == DualSimplex.Termination.Infeasible)
                return IsConflict() ? _propagator.Reject() : _propagator.Propagate();
            if (outcome == DualSimplex.Termination.Optimal && CloseReachedEnds(columns, end))
                continue;
            if (!Restrict(end / 2))
                return false;
        }

        return _propagator.Propagate();
    }

    private DualSimplex.Termination Minimize(int end)
    {
        _isOpen[end] = false;
        DualSimplex.Termination outcome = _simplex.Minimize(end / 2, end % 2 == 0 ? 1 : -1, 20 + 3 * _relaxation.RowCount);
        _simplex.GetMultipliers(outcome, _multipliers);
        return outcome;
    }

    private bool IsConflict() => _relaxation.Combine(_multipliers, -1, _scratch).IsEmpty;

    private bool Restrict(int column)
    {
        Interval t = _relaxation.Combine(_multipliers, column, _scratch);
        return _propagator.Restrict(_relaxation.StepOfColumn[column], t.IsEmpty ? t : _relaxation.Unscale(column, t));
    }

    // The end nearest to the last vertex needs the fewest pivots.
    private int NearestOpenEnd(int columns)
    {
        int nearest = -1;
        double best = double.NegativeInfinity;
        for (int end = 0; end < 2 * columns; end++)
        {
            if (_isOpen[end] && Towards(end) > best)
                (nearest, best) = (end, Towards(end));
        }

        return nearest;
    }

    private double Towards(int end) => end % 2 == 0 ? -_point[end / 2] : _point[end / 2];

    // Returns whether the end just minimised is among them.
    private bool CloseReachedEnds(int columns, int minimised)
    {
        _simplex.GetPoint(_point);
        for (int k = 0; k < columns; k++)
        {
            if (Math.Abs(_point[k]) > NearEnd)
                _isOpen[_point[k] < 0 ? 2 * k : 2 * k + 1] = false;
        }

        return Towards(minimised) > NearEnd;
    }
}
