using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Optimization.Interior;

/// <summary>
/// The primal-dual interior-point method of Wächter and Biegler (2006), to whose sections and equations the comments in this folder
/// refer. It finds a first-order point of a problem's objective, or any feasible point if there is none; whether that is an optimum is
/// for Verification to say. Further runs reuse the analysis and the memory of the first, and do not depend on it.
/// </summary>
internal sealed class InteriorPoint(SolveContext context)
{
    // Relative moves of a start. One at which the model has no value or no slope, as hypot(x, y) has none at 0, is moved to either side
    // in turn, further each time.
    private const double FirstNudge = 1e-3, NudgeGrowth = -5, LastNudge = 1;

    // Few barrier problems that are on their way take more iterations than this.
    private const int FirstPatience = 150;

    private static readonly Launch WideLaunch = new(InteriorSettings.Wide.Push, InteriorSettings.Wide.Barrier, IsNudged: true);

    private readonly Problem _problem = context.Problem;
    private readonly double[] _start = new double[context.Problem.UnknownCount];
    private readonly double[] _given = new double[context.Problem.UnknownCount];
    private readonly double[] _reached = new double[context.Problem.UnknownCount];
    private ScaledForm _form = null!;
    private OptimumSearch _search = null!;

    /// <summary>The problem's residuals at the last point. That of the objective row is the value minimised.</summary>
    public double[] Residuals { get; } = new double[context.Problem.RelationCount];

    /// <summary>
    /// The weights y for which Σ yᵢ∇rᵢ = <see cref="BoundMultipliers"/> at a first-order point, in the problem's own scale. The objective
    /// row has 1, so they are also the weights of the Lagrangian's Hessian. An inequality's is positive, and tiny if it is not active.
    /// </summary>
    public double[] RowMultipliers { get; } = new double[context.Problem.RelationCount];

    /// <summary>Positive at a lower bound, negative at an upper, and tiny away from both. That of a fixed unknown is left at 0.</summary>
    public double[] BoundMultipliers { get; } = new double[context.Problem.UnknownCount];

    /// <summary>
    /// Moves x from any finite start to the last iterate, which lies inside the bounds. These must leave each unknown some value.
    /// </summary>
    /// <returns>
    /// <see cref="StopReason.Stationary"/> at a first-order point, where a relation may still miss by about the tolerance. Otherwise
    /// <see cref="StopReason.Infeasible"/>, <see cref="StopReason.RanAway"/>, <see cref="StopReason.NoDescent"/>, a limit, or
    /// <see cref="StopReason.UndefinedStart"/>, which alone leaves x and the results as they were.
    /// </returns>
    public Outcome Minimize(Span<double> x, InteriorSettings? settings = null)
    {
        settings ??= InteriorSettings.Default;
        Prepare();
        _form.Relaxation = settings.Relaxation;
        var budget = new RunBudget(context, settings) { Patience = FirstPatience };
        x.CopyTo(_given);
        Outcome end = Search(_given, new Launch(settings.Push, settings.Barrier, IsNudged: false), budget);
        if (end.Reason == StopReason.UndefinedStart)
            return end;
        ReadResults(x);
        if (ViolationOfConstants() is var violation && violation > settings.Tolerance)
            return new Outcome(StopReason.Infeasible, violation, settings.Tolerance);
        return settings.Retries && SearchAgain(end, x, budget) is { } better ? better : end;
    }

    private void Prepare()
    {
        if (_form is not null && _form.Part.IsCurrent())
            return;
        _form = new ScaledForm(context);
        _search = new OptimumSearch(context, _form, new KktMatrix(context, _form));
    }

    /// <summary>Follows a failure or a saddle with a second search. If that does better, its results replace those of the first.</summary>
    private Outcome? SearchAgain(Outcome first, Span<double> x, RunBudget budget)
    {
        bool hasFailed = first.Reason is StopReason.Infeasible or StopReason.NoDescent;
        if (!hasFailed && !(first.Reason == StopReason.Stationary && _problem.HasObjective && _search.IsOnSaddle()))
            return null;
        Outcome second = hasFailed
            ? Search(_given, WideLaunch, budget)
            : Search(x, new Launch(budget.Settings.Push, budget.Settings.Barrier, IsNudged: true), budget);
        if (second.Reason is not (StopReason.Stationary or StopReason.RanAway))
            return hasFailed && second.Status == SolveStatus.Limit ? second : null;
        if (!hasFailed && _search.Point.Objective / _form.ObjectiveScale >= Residuals[_problem.ObjectiveRow])
            return null;
        ReadResults(x);
        return second;
    }

    /// <summary>
    /// A search that stalls has mostly kept a μ, multipliers or scales that suited a place far away, or is held by a symmetry. So it
    /// begins afresh beside where it stands, with twice the patience.
    /// </summary>
    private Outcome Search(ReadOnlySpan<double> x, Launch launch, RunBudget budget)
    {
        Outcome end = SearchOnce(x, launch, budget);
        while (end.Reason == StopReason.Stalled)
        {
            _form.PointOf(_search.Point.Variables).CopyTo(_reached);
            budget = budget with { Patience = 2 * budget.Patience };
            end = SearchOnce(_reached, launch with { IsNudged = true }, budget);
            if (end.Reason == StopReason.UndefinedStart)
                end = _search.Run(_reached, launch.Push, launch.Barrier, budget);
        }

        return end;
    }

    private Outcome SearchOnce(ReadOnlySpan<double> x, Launch launch, RunBudget budget)
    {
        for (double nudge = launch.IsNudged ? FirstNudge : 0; ; nudge = nudge == 0 ? FirstNudge : nudge * NudgeGrowth)
        {
            PlaceStart(x, launch.Push, nudge);
            Outcome end = _search.Run(_start, launch.Push, launch.Barrier, budget);
            if (end.Reason != StopReason.UndefinedStart || Math.Abs(nudge) >= LastNudge)
                return end;
        }
    }

    // Section 3.6. A nudge treats no two unknowns alike, even at their bounds.
    private void PlaceStart(ReadOnlySpan<double> x, double push, double nudge)
    {
        FreePart part = _form.Part;
        for (int j = 0; j < x.Length; j++)
        {
            double lower = _problem.Lower[j], upper = _problem.Upper[j], range = upper - lower;
            double value = x[j] + nudge * Irregular.Factor(j) * Math.Min(Math.Max(1, Math.Abs(x[j])), range);
            double share = nudge == 0 ? push : push * Irregular.Factor(j);
            if (part.HasLower(j))
                value = Math.Max(value, lower + share * Math.Min(Math.Max(1, Math.Abs(lower)), range));
            if (part.HasUpper(j))
                value = Math.Min(value, upper - share * Math.Min(Math.Max(1, Math.Abs(upper)), range));
            _start[j] = part.ColumnOf[j] == FreePart.None ? lower : value;
        }
    }

    private void ReadResults(Span<double> x)
    {
        PrimalDualPoint point = _search.Point;
        _form.ResidualsAt(point.Variables).CopyTo(Residuals);
        _form.PointOf(point.Variables).CopyTo(x);

        Array.Clear(RowMultipliers);
        for (int row = 0; row < _form.RowCount; row++)
            RowMultipliers[_form.Part.Rows[row]] = point.RowMultipliers[row] * _form.RowScales[row] / _form.ObjectiveScale;
        if (_problem.HasObjective)
            RowMultipliers[_problem.ObjectiveRow] = 1;

        Array.Clear(BoundMultipliers);
        for (int k = 0; k < _form.Bounds.Length; k++)
        {
            (int variable, double sign, _, _) = _form.Bounds[k];
            double multiplier = sign * point.BoundMultipliers[k] / _form.ObjectiveScale;
            if (variable < _form.UnknownCount)
            {
                BoundMultipliers[_form.Part.Unknowns[variable]] += multiplier;
                continue;
            }

            // A slack's z equals its row's y in the limit, and is positive all the way.
            int row = _form.Slacks[variable - _form.UnknownCount].Row;
            RowMultipliers[_form.Part.Rows[row]] = multiplier * _form.RowScales[row];
        }
    }

    /// <summary>The largest violation among the relations that the search left out, since no free unknown is in them.</summary>
    private double ViolationOfConstants()
    {
        double largest = 0;
        for (int relation = 0, row = 0; relation < Residuals.Length; relation++)
        {
            if (row < _form.Part.Rows.Length && _form.Part.Rows[row] == relation)
                row++;
            else
                largest = Math.Max(largest, Math.Abs(_problem.Violation(relation, Residuals[relation])));
        }

        return largest;
    }

    /// <summary>How a search begins: how far inside the bounds, with which μ, and whether a little beside its start.</summary>
    private readonly record struct Launch(double Push, double Barrier, bool IsNudged);
}
