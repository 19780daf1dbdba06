using ExprSolve.Graph;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Contraction;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Chooses where to split a box: along the unknown that is most to blame for the error of the linear bound. The relative smear has a
/// say too, and decides where there is no such bound. For one thread.
/// </summary>
internal sealed class Branching(Epigraph model)
{
    // A range is split until it is this share of its own size: some hundreds of doubles.
    private const double Resolution = 1e-13;

    // The smear's vote, beside 1 for the blame.
    private const double SmearVote = 0.2;

    // Blame that explains less than this share of the gap loses its vote in proportion.
    private const double LeastExplained = 0.1;

    // The cut lies this far from the middle towards the vertex, which it should separate from one half's relaxation.
    private const double Pull = 0.25;

    // A range that spans more than this ratio is split by magnitude.
    private const double WidestRatio = 1e3;

    // The finite piece that an infinite range gives up first ends here.
    private const double FirstPiece = 8;

    private readonly Smear _smear = new(model.System);
    private readonly Interval[] _box = new Interval[model.Level + 1];
    private readonly double[] _blame = new double[model.Tape.Steps.Length];
    private readonly bool[] _hasLogarithm = FindLogarithms(model.Tape);
    private double _gap;

    public long Work => _smear.Work;

    public void Forget() => _gap = 0;

    /// <summary>Takes the blame from the vertex at which the level is least.</summary>
    public void Observe(Envelopes envelopes, HullContractor hull, Interval[] ranges)
    {
        envelopes.Blame(hull.Vertex, hull.Multipliers, _blame);
        _gap = 1 - hull.Vertex[Array.IndexOf(envelopes.StepOfColumn, model.Level)];
        for (int s = _blame.Length - 1; s > model.Level; s--)
        {
            if (_blame[s] > 0)
                PassDown(s, ranges);
        }
    }

    /// <summary>Ranks the unknowns by their smear alone.</summary>
    public Smear Rank(ReadOnlySpan<Interval> box)
    {
        box.CopyTo(_box);
        _box[model.Level] = Math.Max(box[model.Level].Lo, double.MinValue);
        _smear.Rank(_box, model.Whole, Resolution);
        return _smear;
    }

    /// <summary>The unknown to split, or −1 if all are too narrow.</summary>
    public int ChooseUnknown(ReadOnlySpan<Interval> box)
    {
        Rank(box);
        double smears = double.Epsilon, blames = 0;
        for (int j = 0; j < model.Level; j++)
        {
            smears += Math.Max(0, _smear.ScoreOf(j));
            blames += _blame[j];
        }

        int best = -1;
        double top = -1;
        for (int j = 0; j < model.Level; j++)
        {
            double score = SmearVote * _smear.ScoreOf(j) / smears + (_gap > 0 ? _blame[j] / Math.Max(blames, LeastExplained * _gap) : 0);
            if (_smear.ScoreOf(j) >= 0 && !(score <= top))
            {
                best = j;
                top = score;
            }
        }

        // Nothing is learnt far out along one unknown while another may be anything, so the infinite ranges move out in step.
        for (int j = 0; j < model.Level && best >= 0 && !box[best].IsBounded; j++)
        {
            if (!box[j].IsBounded && _smear.ScoreOf(j) >= 0 && box[j].Mignitude + 1 < (box[best].Mignitude + 1) / FirstPiece)
                best = j;
        }

        return best;
    }

    /// <summary>A point inside a range. An infinite range gives up a piece that squares at each split, up to its reach first.</summary>
    public double ChooseCut(int unknown, Interval range, double vertex)
    {
        double near = range.Mignitude + 1, sign = range.Hi > 0 ? 1 : -1;
        if (_hasLogarithm[unknown] && range.Lo > 0 && range.IsBounded)
            return Math.Sqrt(range.Lo) * Math.Sqrt(range.Hi);
        if (range.Magnitude <= WidestRatio * near)
            return range.Middle + Pull * (range.Clamp(vertex) - range.Middle);
        if (range.Lo < 0 && range.Hi > 0)
            return 0;
        if (range.IsBounded)
            return sign * Math.Sqrt(near) * Math.Sqrt(range.Magnitude);
        double cut = sign * near * Math.Max(near, FirstPiece), limited = model.ReachOf(unknown).Clamp(cut);
        return range.Lo < limited && limited < range.Hi ? limited : cut;
    }

    // An unknown under a logarithm is best cut at its geometric mean.
    private static bool[] FindLogarithms(IntervalTape tape)
    {
        bool[] hasLogarithm = new bool[tape.Steps.Length];
        foreach (IntervalStep step in tape.Steps)
        {
            if (step is { Kind: StepType.Rule, Op: Op.Ln })
                hasLogarithm[tape.Operands[step.First]] = true;
        }

        return hasLogarithm;
    }

    // The operands share a step's blame as they share its variation. No split narrows a periodic function of an infinite range.
    private void PassDown(int s, Interval[] ranges)
    {
        IntervalTape tape = model.Tape;
        ref IntervalStep step = ref tape.Steps[s];
        if (step.Kind == StepType.Rule && !ranges[tape.Operands[step.First]].IsBounded && Operations.Of(step.Op).Period is not null)
            return;
        double total = 0;
        for (int edge = step.First; edge < step.End; edge++)
            total += Variation(step, edge, ranges);
        for (int edge = step.First; edge < step.End && total > 0; edge++)
            _blame[tape.Operands[edge]] += _blame[s] * (Variation(step, edge, ranges) / total);
    }

    private double Variation(in IntervalStep step, int edge, Interval[] ranges)
    {
        const double Huge = 1e100;
        Interval range = ranges[model.Tape.Operands[edge]];
        if (!(range.Width > 0))
            return 0;
        double width = Math.Min(range.Width, Huge);
        return step.Kind == StepType.Sum ? Math.Abs(model.Tape.Factors[edge]) * width : width / Math.Min(range.Magnitude, Huge);
    }
}
