using ExprSolve.Solvers.Graphs;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Verification;
using ExprSolve.Solvers.Verification.Kinks;

namespace ExprSolve.Solvers.Sensitivity;

/// <summary>
/// The derivative of an optimum's first-order conditions, with sparse matrices. With H the Hessian of the Lagrangian f + λᵀc, and c the
/// equations and the active inequalities and bounds: H·dx + Aᵀ·dλ = −∂²L/∂x∂p and A·dx = −∂c/∂p.
/// </summary>
internal sealed class OptimumSlopes(PerturbedPoint point) : SolutionSlopes
{
    private const string OnKink = "The optimum lies on a kink, so its derivatives are not computed.";
    private const string Dependent = "The optimum is not isolated, or its active relations are dependent, so it has no derivatives.";
    private const string Weak = "An inequality or a bound is only just active at the optimum, so the derivatives differ on its two sides.";

    // An inequality is active, and a kink is met, within this share of their terms.
    private const double LevelShare = 1e-10;

    private readonly int _size = point.Size;
    private readonly Estimate[] _rows = new Estimate[point.Bound.Relations.Length];
    private int[] _active = [];
    private double[] _mixed = [], _right = [], _solution = [];
    private Linearization? _factors;

    public override string? Prepare()
    {
        new GraphInspector(point.Evaluator).Inspect(point.Point, _rows);
        if (new KinkFinder(point.Evaluator).Near(point.Point, j => j < _size ? LevelShare * Math.Abs(point.Point[j]) : 0) is not [])
            return OnKink;
        _active = [.. Enumerable.Range(0, point.Residuals.Length).Where(IsActive)];
        _mixed = new double[point.ParameterCount * _size];
        _right = new double[_size + _active.Length];
        _solution = new double[_right.Length];

        // With the identity in the place of H, the right side −∇f gives the least-squares multipliers.
        if (!Factor(Enumerable.Range(0, _size).Select(j => (j, j, 1.0))))
            return Dependent;
        double[] multipliers = Multipliers();
        List<(int Row, int Column, double Value)> hessian = Curvatures(multipliers);
        if (!Factor(hessian) || !_factors!.HasFullColumnRank(_solution))
            return Dependent;
        return IsReleasedByAParam(WeaklyActive(multipliers, hessian)) ? Weak : null;
    }

    public override ReadOnlySpan<double> By(int parameter)
    {
        for (int row = 0; row < _right.Length; row++)
            _right[row] = row < _size ? _mixed[parameter * _size + row] : point.Partial(_active[row - _size], parameter);
        _factors!.Solve(-1, _right, _solution);
        return _solution.AsSpan(0, _size);
    }

    // The last rows are x − bound, in pairs. Of two equal bounds one is enough.
    private bool IsActive(int row)
    {
        int bound = row - (point.Residuals.Length - 2 * _size);
        if (row >= _rows.Length)
            return bound >= 0 && point.Residuals[row] == 0 && (bound % 2 == 0 || point.Residuals[row - 1] != 0);
        RelationKind kind = point.Bound.Relations[row].Kind;
        return kind == RelationKind.Equal || (kind != RelationKind.Objective && _rows[row].Value >= -LevelShare * _rows[row].Size);
    }

    /// <summary>The places in the active set of the inequalities and bounds whose multipliers are zero but for rounding.</summary>
    private int[] WeaklyActive(double[] multipliers, List<(int Row, int Column, double Value)> hessian)
    {
        // The size of the terms of each slope of the Lagrangian.
        double[] terms = new double[_size];
        foreach ((int i, int j, double value) in hessian)
        {
            terms[i] += Math.Abs(value * point.Point[j]);
            terms[j] += i == j ? 0 : Math.Abs(value * point.Point[i]);
        }

        foreach ((int row, int j, double slope) in Gradients())
            terms[j] += Math.Abs(multipliers[_active[row - _size]] * slope);
        bool[] isFirm = Array.ConvertAll(_active, HoldsBothWays);
        foreach ((int row, int j, double slope) in Gradients())
            isFirm[row - _size] |= Math.Abs(multipliers[_active[row - _size]] * slope) > LevelShare * terms[j];
        return [.. Enumerable.Range(0, _active.Length).Where(k => !isFirm[k])];
    }

    // An equation, or the first of two equal bounds.
    private bool HoldsBothWays(int row) => row < _rows.Length
        ? point.Bound.Relations[row].Kind == RelationKind.Equal
        : (point.Residuals.Length - row) % 2 == 0 && point.Residuals[row + 1] == 0;

    // A multiplier that is zero and changes with a param would turn negative on one side, where the constraint lets go instead.
    private bool IsReleasedByAParam(int[] weak)
    {
        for (int parameter = 0; parameter < point.ParameterCount && weak.Length > 0; parameter++)
        {
            By(parameter);
            if (Array.Exists(weak, k => _solution[_size + k] != 0))
                return true;
        }

        return false;
    }

    private double[] Multipliers()
    {
        int objective = point.Bound.ObjectiveRow;
        for (int entry = 0; entry < point.OwnCount(objective); entry++)
            _right[point.Columns(objective)[entry]] = point.Values(objective)[entry];
        _factors!.Solve(-1, _right, _solution);
        double[] multipliers = new double[point.Residuals.Length];
        multipliers[objective] = 1;
        for (int k = 0; k < _active.Length; k++)
            multipliers[_active[k]] = _solution[_size + k];
        return multipliers;
    }

    /// <summary>The lower triangle of H. The entries that mix an unknown with a param are put by.</summary>
    private List<(int Row, int Column, double Value)> Curvatures(double[] multipliers)
    {
        (SparsityPattern pattern, double[] values) = point.Hessian(multipliers);
        var entries = new List<(int, int, double)>();
        for (int i = 0; i < pattern.RowCount; i++)
        {
            for (int entry = pattern.RowStarts[i]; entry < pattern.RowStarts[i + 1]; entry++)
            {
                int j = pattern.Columns[entry];
                if (i < _size)
                    entries.Add((i, j, values[entry]));
                else if (j < _size)
                    _mixed[(i - _size) * _size + j] = values[entry];
            }
        }

        return entries;
    }

    /// <summary>Factors [H, Aᵀ; A, 0]. The rows of the lower triangle come in ascending order, and so each row's columns do.</summary>
    private bool Factor(IEnumerable<(int Row, int Column, double Value)> hessian)
    {
        var rows = new List<(int Column, double Value)>[_right.Length];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = [];
        foreach ((int i, int j, double value) in hessian.Concat(Gradients()))
        {
            rows[i].Add((j, value));
            if (j != i)
                rows[j].Add((i, value));
        }

        int[][] columns = Array.ConvertAll(rows, row => row.Select(entry => entry.Column).ToArray());
        double[] values = [.. rows.SelectMany(row => row.Select(entry => entry.Value))];
        _factors = new Linearization(Patterns.OfRows(rows.Length, rows.Length, i => columns[i]));
        _factors.Equilibrate(values);
        return _factors.Factor(values) && _factors.IsRegular;
    }

    private IEnumerable<(int Row, int Column, double Value)> Gradients() => _active.SelectMany((row, k) =>
        Enumerable.Range(0, point.OwnCount(row)).Select(entry => (_size + k, point.Columns(row)[entry], point.Values(row)[entry])));
}
