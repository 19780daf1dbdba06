using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Shrinks a box to a face, if moving an unknown there neither raises the objective nor breaks a relation. Each feasible point then has
/// one on the face that is as good, so the test holds even where no minimum is attained. For one thread.
/// </summary>
internal sealed class Monotonicity(Epigraph model, Propagator propagator)
{
    private readonly BoxEvaluator _evaluator = new(model.Tape);
    private readonly Interval[] _box = new Interval[model.Tape.UnknownCount];
    private readonly Interval[] _slopes = new Interval[model.Tape.Cones.Pattern.Count];

    // For each unknown, the hull of its slopes in the objective and in the relations that may fail.
    private readonly Interval[] _harms = new Interval[model.Tape.UnknownCount];

    public long Work => _evaluator.Work;

    /// <summary>Also brings the level down to the objective's own range. False if no point of interest is left.</summary>
    public bool Contract()
    {
        propagator.Box.CopyTo(_box);
        _box[model.Level] = 0;
        _evaluator.Evaluate(_box);
        if (!propagator.Restrict(model.Level, _evaluator.Residual(model.ObjectiveRow)))
            return false;
        FindHarms();
        for (int j = 0; j < model.Level; j++)
        {
            Interval range = _box[j];
            Interval face = _harms[j].Lo >= 0 && double.IsFinite(range.Lo) ? range.Lo
                : _harms[j].Hi <= 0 && double.IsFinite(range.Hi) ? range.Hi
                : range;

            // The bound within the reach must not lose a point to one beyond it.
            if (model.IsFar(j, face) == model.IsFar(j, range) && !propagator.Restrict(j, face))
                return false;
        }

        return propagator.Propagate();
    }

    private void FindHarms()
    {
        IntervalTape tape = model.Tape;
        SparsityPattern pattern = tape.Cones.Pattern;
        _evaluator.Slopes(_evaluator.Ranges, tape.Rows.Length, _slopes);
        Array.Clear(_harms);
        for (int row = 0; row < tape.Rows.Length; row++)
        {
            if (row != model.ObjectiveRow && _evaluator.Holds(row))
                continue;
            bool isOneSided = _evaluator.RegularityOf(row) >= Regularity.Continuous && !tape.Rows[row].IsEquation;
            for (int entry = pattern.RowStartArray[row]; entry < pattern.RowStartArray[row + 1]; entry++)
                _harms[pattern.ColumnArray[entry]] |= isOneSided && !_slopes[entry].IsEmpty ? _slopes[entry] : Interval.Entire;
        }
    }
}
