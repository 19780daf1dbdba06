using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Methods.Sqp;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Fitting;

/// <summary>What the end of a descent is.</summary>
internal enum Standing
{
    /// <summary>A saddle, a plateau, an infeasible point or a point on the way to infinity.</summary>
    NoMinimum,

    /// <summary>A minimum at which the data do not determine every unknown, or the model is not smooth.</summary>
    Degenerate,

    /// <summary>An isolated minimum, by the first- and second-order conditions.</summary>
    Regular,
}

/// <summary>A judged point, with the reason if it is no minimum.</summary>
internal sealed record Judgement(Candidate Candidate, Standing Standing, string Reason = "");

/// <summary>Decides whether a descent ended at a real minimum. A descent also ends at saddles, on plateaus and along asymptotes.</summary>
internal sealed class MinimumTest(LocalFit fit)
{
    // The share of the sum of squares that one more step may promise: the square of Bates and Watts's relative offset.
    private const double Offset = 1e-10;
    private const double Nudge = 1e-3, Underflow = 1e-280;
    private const int MostRounds = 8, Nudges = 4, PlateauProbes = 40;

    private readonly Problem _problem = fit.Context.Problem;
    private readonly SqpSolver _solver = fit.Solver;

    /// <summary>Judges a point, or a lower one that the test comes upon.</summary>
    public Judgement Judge(Candidate candidate)
    {
        if (!double.IsFinite(candidate.Objective))
            return new(candidate, Standing.NoMinimum, "The model is undefined at every point that was tried.");
        if (!candidate.IsFeasible)
            return new(candidate, Standing.NoMinimum, "No point was found that satisfies the model's equations and inequalities.");

        var random = new Random(fit.Context.Options.Seed);
        for (int round = 0; round < MostRounds && !fit.Context.ShouldStop; round++)
        {
            (bool isStationary, bool isRegular, Uncertainty uncertainty, int[] idle, int fading, Saturation saturation) =
                Inspect(candidate.Point);
            if (isStationary && TouchesStrictInequality(candidate.Point))
                return new(candidate, Standing.NoMinimum, "The minimum lies on the edge of a strict inequality. Write <= or >=.");
            if (isRegular)
                return Unless(saturation, candidate, Standing.Regular);

            (Candidate lowest, int drifter) = NudgeAndDescend(candidate, random);
            if (lowest.Beats(candidate))
                candidate = lowest;
            else if (FirstOnPlateau(candidate.Point, idle, uncertainty) is int flat)
                return new(candidate, Standing.NoMinimum, Describe(flat, candidate, "has faded out of the model"));
            else if (!isStationary && drifter >= 0)
                return new(candidate, Standing.NoMinimum, Describe(fading >= 0 ? fading : drifter, candidate, "has not settled"));
            else if (!fit.Context.ShouldStop)
                return Unless(saturation, candidate, isStationary && uncertainty.IsFullRank ? Standing.Regular : Standing.Degenerate);
        }

        return new(candidate, Standing.NoMinimum, "The sum of squares was still falling when the search ended; it may have no minimum.");
    }

    /// <summary>Whether the first- and second-order conditions hold, which takes no descent to find out.</summary>
    public bool IsRegular(Candidate candidate) => candidate.IsFeasible && Inspect(candidate.Point).IsRegular;

    private Judgement Unless(Saturation saturation, Candidate candidate, Standing standing) =>
        saturation.FirstUnknown() is int unknown
            ? new(candidate, Standing.NoMinimum, Describe(unknown, candidate, "has faded out of the model"))
            : new(candidate, standing);

    private string Describe(int unknown, Candidate candidate, string state) => FormattableString.Invariant(
        $"The search ended at no minimum: {_problem.Names[unknown]} {state} at {candidate.Point[unknown]:g6}. ") +
        "The best fit may lie at infinity; give it bounds or a better start.";

    private (bool IsStationary, bool IsRegular, Uncertainty Uncertainty, int[] Idle, int Fading, Saturation Saturation) Inspect(
        double[] point)
    {
        _solver.Start(point);
        double promised = _solver.PromisedDecrease(), noise = fit.ResidualNoise;
        bool isExact = Vectors.Norm([.. _solver.Residuals.Select((residual, row) => fit.Formulation.Term(row, residual))]) <= noise;
        bool isStationary = isExact || (promised <= Offset * _solver.Objective + noise * noise && _solver.Objective > Underflow);
        var uncertainty = new Uncertainty(fit.Formulation, _solver);
        var saturation = new Saturation(fit, uncertainty);
        bool isRegular = isStationary && uncertainty.IsFullRank && _solver.IsConvex();
        int[] idle = IdleUnknowns(uncertainty);
        int fading = FirstFading(point, isExact ? [.. point.Select(value => value / 100)] : _solver.CautiousChange());
        return (isStationary && fading < 0, isRegular && fading < 0, uncertainty, idle, fading, saturation);
    }

    // Along an asymptote a step gains almost nothing, yet it is long enough to change the unknown's own slope. Once the fit is exact
    // to rounding there is no step, and a further hundredth stands in for it.
    private int FirstFading(double[] point, double[] change)
    {
        double[] slopes = [.. _solver.Linear.ColumnNorms];
        double objective = _solver.Objective;
        for (int j = 0; j < point.Length; j++)
        {
            if (!(Math.Abs(change[j]) > 1e-5 * Math.Abs(point[j])))
                continue;
            double[] probe = [.. point];
            probe[j] += change[j];
            if (SlopeAt(probe, j) < 0.9 * slopes[j] && _solver.Objective <= (1 + Offset) * objective)
                return j;
        }

        return -1;
    }

    // The length of an unknown's column of the Jacobian; NaN outside the bounds and the domain.
    private double SlopeAt(double[] probe, int unknown)
    {
        if (!_problem.Contains(probe) || !_solver.Start(probe))
            return double.NaN;
        _solver.Linear.MoveTo(probe, _solver.Residuals);
        return _solver.Linear.ColumnNorms[unknown];
    }

    private bool TouchesStrictInequality(double[] point)
    {
        (int Index, int Row)[] strict = [.. fit.Formulation.Constraints.Index().Where(constraint => _problem.IsStrict(constraint.Item))];
        if (strict.Length == 0)
            return false;
        _solver.Start(point);
        _solver.Linear.MoveTo(point, _solver.Residuals);
        return strict.Any(
            constraint => _solver.Linear.Weights[constraint.Index] * _solver.Residuals[constraint.Row] >= -_solver.Negligible);
    }

    // The unknowns that some relation reads, yet that move nothing here.
    private int[] IdleUnknowns(Uncertainty uncertainty)
    {
        bool[] isRead = new bool[_problem.UnknownCount];
        foreach (int column in _problem.JacobianPattern.Columns)
            isRead[column] = true;
        return [.. uncertainty.FreeMoves().SelectMany(move => Enumerable.Range(0, move.Length).Where(j => move[j] != 0))
            .Where(j => isRead[j] && _solver.Linear.ColumnNorms[j] < 1e-290).Distinct()];
    }

    // From beside a saddle a descent goes lower. From beside an isolated minimum, smooth or not, it comes back.
    private (Candidate Lowest, int Drifter) NudgeAndDescend(Candidate candidate, Random random)
    {
        double[] x = candidate.Point, nudge = new double[x.Length], start = new double[x.Length];
        (int Unknown, double Share) drift = (-1, 1e-2);
        for (int k = 0; k < Nudges; k++)
        {
            for (int j = 0; j < x.Length; j++)
            {
                double size = Math.Abs(x[j]) > 1e-6 * fit.Context.Scale[j] ? Math.Abs(x[j]) : fit.Context.Scale[j];
                nudge[j] = k % 2 == 1 ? -nudge[j] : Nudge * size * (0.5 + random.NextDouble()) * (k == 0 ? 1 : 2 * random.Next(2) - 1);
                start[j] = x[j] + nudge[j];
            }

            _problem.Clamp(start);
            Candidate reached = fit.Descend(start);
            if (reached.Beats(candidate))
                return (reached, -1);
            for (int j = 0; j < x.Length && reached.IsFeasible; j++)
            {
                if (Math.Abs((reached.Point[j] - x[j]) / nudge[j]) is double share && share > drift.Share)
                    drift = (j, share);
            }
        }

        return (candidate, drift.Unknown);
    }

    // An unknown can be idle by right, as c is in min(t, c) beyond the data. Where it is idle because exp(−k·t) has underflowed,
    // its effect comes back gradually as it shrinks, and is at first far too small to matter.
    private int? FirstOnPlateau(double[] point, int[] idle, Uncertainty uncertainty)
    {
        if (idle.Length > 0 && uncertainty.Rank == 0 && uncertainty.AtBounds.Count == 0 && Array.Exists(idle, j => point[j] != 0))
            return Array.Find(idle, j => point[j] != 0);
        foreach (int j in idle)
        {
            double[] probe = [.. point];
            for (int k = 0; k < PlateauProbes && !fit.Context.ShouldStop; k++)
            {
                probe[j] /= 2;
                double effect = SlopeAt(probe, j) * Math.Abs(probe[j]);
                if (effect > 0 && effect < Math.Max(_solver.Negligible, 1e-30))
                    return j;
                if (effect != 0)
                    break;
            }
        }

        return null;
    }
}
