using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Bounds the objective by the second-order form of the Lagrangian L = f + Σ λᵢcᵢ, which is at most f at each feasible point. With the
/// multipliers of an optimum this settles a convex model at once, even on an infinite box, and otherwise the region around that optimum,
/// where first-order bounds leave a cluster of boxes. For one thread.
/// </summary>
internal sealed class LagrangianBound(Epigraph model, Propagator propagator)
{
    // The form is dense, and takes a few factorisations for each box.
    private const int MostUnknowns = 500;
    private const long MostGradientEntries = 2_000_000;

    // The square of a relation weighs up to this many times the Hessian, or this share of 1/(the relative spread of its slopes).
    private const double HeaviestSquare = 1e3, SquareShare = 0.1;

    // Propagation can drive the finite end of an infinite range to where the form overflows. A wider range does as well.
    private const double FurthestEnd = 1e10;

    // The incumbent is near a box within this share of its width, or within its own accuracy. Any centre gives a true bound.
    private const double NearShare = 0.1, AccuracyShare = 1e-6;

    private readonly TaylorForm _form = new(model.Tape);
    private readonly SeparableMinorant _minorant = new(model.Level);
    private readonly Interval[] _box = new Interval[model.Level + 1];
    private readonly double[] _centre = new double[model.Level + 1];
    private readonly Interval[] _steps = new Interval[model.Level];
    private readonly double[] _units = new double[model.Level];
    private readonly double[] _slopes = new double[model.Level];
    private readonly double[] _spreads = new double[model.Level];

    public long Work => _form.Work + _minorant.Work;

    public static bool Suits(Epigraph model) =>
        model.Level <= MostUnknowns && (long)model.Level * model.Tape.Steps.Length <= MostGradientEntries;

    /// <summary>Raises the level of the propagator's box, and narrows its unknowns. False if no point of interest is left.</summary>
    public bool Contract(Incumbent incumbent)
    {
        ChooseCentre(incumbent.Point);
        if (!_form.Expand(_box, _centre, incumbent.Weights))
            return true;
        if (!ApplyMinorant())
            return false;
        return (_minorant.WasConvex || !AddSquares(incumbent.Weights) || ApplyMinorant()) && propagator.Propagate();
    }

    // The form is exact at its centre, which matters most near the incumbent. Elsewhere the middle keeps the remainder smallest.
    private void ChooseCentre(double[]? best)
    {
        propagator.Box[..model.Level].CopyTo(_box);
        for (int j = 0; j < model.Level; j++)
            _box[j] = _box[j].IsBounded ? _box[j] : new(Math.Min(_box[j].Lo, FurthestEnd), Math.Max(_box[j].Hi, -FurthestEnd));
        bool isNear = best is not null;
        for (int j = 0; j < model.Level && isNear; j++)
            isNear = Math.Abs(_box[j].Clamp(best![j]) - best[j]) <= NearShare * _box[j].Width + AccuracyShare * Math.Abs(best[j]);
        for (int j = 0; j < model.Level; j++)
        {
            _centre[j] = best is not null && (isNear || !_box[j].IsBounded) ? _box[j].Clamp(best[j]) : _box[j].Middle;
            _steps[j] = _box[j] - _centre[j];
            _units[j] = _steps[j].IsBounded ? _steps[j].Magnitude : Math.Max(1, Math.Abs(_centre[j]));
        }
    }

    private bool ApplyMinorant()
    {
        if (!_minorant.Fit(_form, _steps, _units))
            return true;
        if (!propagator.Restrict(model.Level, Interval.AtLeast(_minorant.Least)))
            return false;
        double ceiling = propagator.Box[model.Level].Hi;
        for (int j = 0; j < model.Level && double.IsFinite(ceiling); j++)
        {
            if (!propagator.Restrict(j, _centre[j] + _minorant.StepsBelow(ceiling, j)))
                return false;
        }

        return true;
    }

    // At a constrained optimum L need only be convex along the active relations. Across them, their squares supply the curvature.
    // That of an equation is zero. For an inequality with c ≥ −S, the term −λc that separates f from L is at least (λ/S)·c².
    private bool AddSquares(double[] weights)
    {
        double curvature = 0;
        for (int j = 0; j < model.Level; j++)
        {
            for (int k = 0; k <= j; k++)
                curvature = Math.Max(curvature, Math.Abs(_form.Hessian[j, k].Middle) * _units[j] * _units[k]);
        }

        bool hasAdded = false;
        for (int row = 0; row < model.ObjectiveRow; row++)
        {
            IntervalRow relation = model.Tape.Rows[row];
            double slack = relation.Residual(propagator.Ranges[relation.Step]).Magnitude;
            double heaviest = relation.IsEquation ? double.MaxValue : slack > 0 ? Rounding.DivideDown(weights[row], slack) : 0;
            if (heaviest > 0 && _form.IsSmooth(row))
                hasAdded |= AddSquare(row, curvature, heaviest);
        }

        return hasAdded;
    }

    // c = h + a·d + r with |r| ≤ Σ eⱼ|dⱼ|, where e is the spread of the slopes. So c² ≥ ½(h + a·d)² − r², and r² ≤ (Σ eⱼuⱼ)·Σ eⱼdⱼ²/uⱼ.
    private bool AddSquare(int row, double curvature, double heaviest)
    {
        double size = 0;
        Interval spread = 0;
        for (int j = 0; j < model.Level; j++)
        {
            Interval slope = _units[j] > 0 ? _form.Slope(row, j) : 0;
            if (slope.IsEmpty || !slope.IsBounded)
                return false;
            _slopes[j] = slope.Middle;
            _spreads[j] = slope.Reach(_slopes[j]);
            size += Math.Abs(_slopes[j]) * _units[j];
            spread += _spreads[j] * (Interval)_units[j];
        }

        double weight = Math.Min(heaviest, Math.Min(HeaviestSquare, SquareShare * size / spread.Hi) * curvature / (size * size));
        if (!(weight > 0 && weight < double.MaxValue && spread.Hi < size))
            return false;
        Interval residual = _form.ResidualAtCentre(row);
        _form.Value += 0.5 * (weight * residual.Squared());
        for (int j = 0; j < model.Level; j++)
        {
            if (_slopes[j] == 0 && _spreads[j] == 0)
                continue;
            Interval scaled = weight * (Interval)_slopes[j];
            _form.Gradient[j] += scaled * residual;
            _form.Hessian[j, j] += scaled * _slopes[j] - 2 * (weight * spread) * _spreads[j] / _units[j];
            for (int k = 0; k < j; k++)
                _form.Hessian[k, j] = _form.Hessian[j, k] += scaled * _slopes[k];
        }

        return true;
    }
}
