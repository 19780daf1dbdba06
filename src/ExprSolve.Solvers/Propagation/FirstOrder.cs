using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Solvers.Sensitivity;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Propagation;

/// <summary>
/// Carries independent uncertainties of params to an answer: u(y)² = Σ (dy/dp·u(p))², with exact derivatives. A fit's standard error is
/// one more term. For one thread.
/// </summary>
/// <param name="model">Made by <see cref="DerivedModel.ForUncertainty"/>.</param>
internal sealed class FirstOrder(DerivedModel model)
{
    private readonly BoundModel _bound = model.Bound;
    private readonly PerturbedPoint _point = new(model);
    private readonly DerivedEvaluator _shown = model.CreateEvaluator();
    private readonly int _unknowns = model.Bound.Unknowns.Length;
    private readonly int _results = model.Bound.Unknowns.Length + model.ShownNames.Length;

    // By uncertain param: its standard deviation, and whether any result has a slope by it.
    private readonly double[] _deviations = new double[model.Parameters.Length];
    private readonly bool[] _hasEffect = new bool[model.Parameters.Length];

    private SolutionSlopes? _slopes;
    private Evaluator? _inspected;
    private GraphInspector? _inspector;
    private Kinks? _kinks;

    /// <summary>The budget at an answer.</summary>
    /// <param name="parameters">The params of the answer; the same evaluator in every call.</param>
    /// <param name="point">The answer.</param>
    /// <param name="fit">Its statistics, if it is a fit.</param>
    /// <param name="shouldStop">Asked between solves.</param>
    public UncertaintyBudget BudgetAt(Evaluator parameters, ReadOnlySpan<double> point, FitStatistics? fit, Func<bool> shouldStop)
    {
        (VarianceSums sums, string? obstacle, int kink) = Propagate(parameters, point, fit, shouldStop);
        string?[] remarks =
        [
            kink != Node.None ? PropagationWording.Kink(_bound, kink) : obstacle,
            kink == Node.None && obstacle is null ? RemarkOnSlopes(sums) : null,
            fit is not null && ReadingsAreParameters(_bound) ? PropagationWording.ReadingsAreParameters : null,
        ];
        return new UncertaintyBudget([.. model.Outputs], sums, NameOfSource, string.Join(' ', remarks.OfType<string>()))
        {
            IsSingular = obstacle == PropagationWording.NotIsolated,
        };
    }

    /// <summary>Writes only the uncertainties, in the order of <see cref="DerivedModel.Outputs"/>.</summary>
    public void Write(Evaluator parameters, ReadOnlySpan<double> point, FitStatistics? fit, Span<double> values) =>
        Propagate(parameters, point, fit, static () => false).Sums.Totals.CopyTo(values);

    /// <summary>
    /// Whether a fit without <c>±</c> has an uncertain param for each reading. Their scatter then comes from those uncertainties, and
    /// to add it would count them twice.
    /// </summary>
    public static bool ReadingsAreParameters(BoundModel bound)
    {
        var seen = new HashSet<int>();
        return !bound.HasUncertainReadings && Array.TrueForAll(bound.Readings, reading => IsNew(reading.Left) || IsNew(reading.Right));

        bool IsNew(int side)
        {
            int node = WithoutConversion(bound.Graph, side);
            return bound.Graph[node].Op == Op.Parameter && bound.Parameters[bound.Graph[node].Index].IsUncertain && seen.Add(node);
        }
    }

    // A reading that is shifted or scaled by constants, as by a change of unit, is still that reading.
    private static int WithoutConversion(ExpressionGraph graph, int id)
    {
        while (graph[id] is { Op: Op.Add or Op.Subtract or Op.Multiply or Op.Divide } node)
        {
            if (graph[node.B].Op == Op.Constant)
                id = node.A;
            else if (graph[node.A].Op == Op.Constant && node.Op != Op.Divide)
                id = node.B;
            else
                break;
        }

        return id;
    }

    private string NameOfSource(int source) =>
        source < model.Parameters.Length ? _bound.ParameterNames[model.Parameters[source]] : Contribution.Readings;

    private (VarianceSums Sums, string? Obstacle, int Kink) Propagate(
        Evaluator parameters, ReadOnlySpan<double> point, FitStatistics? fit, Func<bool> shouldStop)
    {
        var sums = new VarianceSums(_results, _deviations.Length + (fit is null ? 0 : 1));
        MoveTo(parameters, point);
        _slopes ??= SolutionSlopes.For(_point, fit);
        string? obstacle = Prepare(_slopes, parameters, fit);
        if (obstacle is null && !AddParameters(_slopes, sums, shouldStop))
            obstacle = PropagationWording.Stopped;
        int kink = obstacle is null ? RemoveKinked(parameters, sums.Totals) : Node.None;
        if (obstacle is not null)
            Array.Fill(sums.Totals, double.NaN);
        if (fit is not null && !ReadingsAreParameters(_bound))
            AddReadings(parameters, point, fit, sums);
        return (sums, obstacle, kink);
    }

    private void MoveTo(Evaluator parameters, ReadOnlySpan<double> point)
    {
        if (_inspected != parameters)
        {
            _inspected = parameters;
            _inspector = new GraphInspector(parameters);
            _kinks = new Kinks(_bound, _inspector);
        }

        _inspector!.Inspect(point, []);
        _point.MoveTo(parameters, point);
        Array.Clear(_hasEffect);
        for (int k = 0; k < _deviations.Length; k++)
            _deviations[k] = Math.Abs(parameters.ValueOf(_bound.Parameters[model.Parameters[k]].Uncertainty));
    }

    // Gives the reason why the unknowns have no slopes, if there is one.
    private string? Prepare(SolutionSlopes slopes, Evaluator parameters, FitStatistics? fit)
    {
        if (_unknowns == 0)
            return null;
        string? obstacle = fit?.Indistinguishable.Count > 0 ? SolutionSlopes.NotIsolated : slopes.Prepare();
        if (obstacle is null && slopes is RootSlopes root && !root.IsSimple(parameters, ErrorOfRow))
            obstacle = SolutionSlopes.NotIsolated;
        return obstacle == SolutionSlopes.NotIsolated ? PropagationWording.NotIsolated : obstacle;
    }

    private double ErrorOfRow(int row) => Math.Abs(_point.Residuals[row]) + _inspector!.BlurOf(_bound.Relations[row].Residual);

    // One solve for each result, or one for each param, whichever are fewer. False if it was stopped.
    private bool AddParameters(SolutionSlopes slopes, VarianceSums sums, Func<bool> shouldStop)
    {
        RootSlopes? adjoint = slopes is RootSlopes { HasAdjoint: true } root && _results < _deviations.Length ? root : null;
        double[] row = new double[adjoint is null ? 0 : _deviations.Length];
        for (int k = 0; k < (adjoint is null ? _deviations.Length : _results); k++)
        {
            if (shouldStop())
                return false;
            if (adjoint is not null)
                AddResult(adjoint, k, row, sums);
            else
                AddParameter(k, _unknowns > 0 ? slopes.By(k) : [], sums);
        }

        return true;
    }

    private void AddParameter(int parameter, ReadOnlySpan<double> slopes, VarianceSums sums)
    {
        for (int result = 0; result < _results; result++)
            Add(result, parameter, result < _unknowns ? slopes[result] : _point.Change(RowOf(result), slopes, parameter), sums);
    }

    private void AddResult(RootSlopes adjoint, int result, double[] slopes, VarianceSums sums)
    {
        bool isShown = result >= _unknowns;
        if (isShown)
            adjoint.Of(_point.Columns(RowOf(result))[.._point.OwnCount(RowOf(result))], _point.Values(RowOf(result)), slopes);
        else
            adjoint.Of([result], [1], slopes);
        for (int k = 0; k < slopes.Length; k++)
            Add(result, k, slopes[k] + (isShown ? _point.Partial(RowOf(result), k) : 0), sums);
    }

    // An exact param adds nothing, whatever its slope. An infinite slope is no first order.
    private void Add(int result, int parameter, double slope, VarianceSums sums)
    {
        _hasEffect[parameter] |= slope != 0;
        sums.Add(result, parameter, _deviations[parameter] == 0 ? 0 : double.IsFinite(slope) ? slope * _deviations[parameter] : double.NaN);
    }

    private void AddReadings(Evaluator parameters, ReadOnlySpan<double> point, FitStatistics fit, VarianceSums sums)
    {
        foreach ((int result, double error) in fit.StandardErrors.Concat(_shown.ErrorsAt(parameters, point, fit).Values).Index())
        {
            if (!double.IsNaN(sums.Totals[result]))
                sums.Add(result, _deviations.Length, error);
        }
    }

    // The row of the perturbed model that holds a shown name.
    private int RowOf(int result) => _bound.Relations.Length + result - _unknowns;

    private bool ReadsUnknowns(int result) => result < _unknowns || _point.OwnCount(RowOf(result)) > 0;

    // Gives the first node with a corner or a jump that matters.
    private int RemoveKinked(Evaluator parameters, double[] totals)
    {
        _kinks!.Find(Moves, parameters);
        int inRelations = Node.None;
        for (int row = 0; row < _bound.Relations.Length && inRelations == Node.None; row++)
        {
            if (_bound.Relations[row].Kind is RelationKind.Equal or RelationKind.Fit or RelationKind.Objective)
                inRelations = _kinks.CauseAt(_bound.Relations[row].Residual);
        }

        int first = Node.None;
        for (int result = _results - 1; result >= 0; result--)
        {
            int cause = ReadsUnknowns(result) ? inRelations : Node.None;
            if (cause == Node.None && result >= _unknowns)
                cause = _kinks.CauseAt(model.ShownNodes[result - _unknowns]);
            if (cause == Node.None)
                continue;
            totals[result] = double.NaN;
            first = cause;
        }

        return first;

        bool Moves(Node leaf) => leaf.Op == Op.Variable
            ? totals[leaf.Index] != 0
            : Array.BinarySearch(model.Parameters, leaf.Index) is >= 0 and int k && _deviations[k] != 0;
    }

    private string? RemarkOnSlopes(VarianceSums sums)
    {
        if (Array.Exists(sums.Totals, double.IsNaN))
            return PropagationWording.NoSlope;

        // A param that only names which are not shown depend on needs no word.
        int[] roots = [.. _bound.Relations.Select(relation => relation.Residual), .. model.ShownNodes];
        bool[] isRead = Reachable.Flags(_bound.Graph, roots, Following.Definitions);
        bool IsFlat(int k) => !_hasEffect[k] && _deviations[k] > 0 && isRead[_bound.Parameters[model.Parameters[k]].Node];
        string[] flat = [.. Enumerable.Range(0, _deviations.Length).Where(IsFlat).Select(NameOfSource)];
        return flat.Length > 0 ? PropagationWording.Flat(flat) : null;
    }
}
