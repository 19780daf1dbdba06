using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Optimization.Interior;

/// <summary>
/// A problem in standard form: its free unknowns, a slack s ≥ 0 that makes each inequality r ≤ 0 the row r + s = 0, and the objective
/// and each row scaled by its gradient at the start (section 3.8). The problem is only evaluated inside its bounds.
/// </summary>
internal sealed class ScaledForm : StandardForm
{
    // A function is scaled so that its largest slope lies in this range.
    private const double SmallestSlope = 1e-3, LargestSlope = 100;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly double[] _x, _residuals, _jacobian, _hessian, _weights, _rowScales;

    public ScaledForm(SolveContext context)
    {
        _context = context;
        _problem = context.Problem;
        Part = new FreePart(_problem);
        _x = new double[_problem.UnknownCount];
        _residuals = new double[_problem.RelationCount];
        _weights = new double[_problem.RelationCount];
        _jacobian = new double[_problem.JacobianPattern.Count];
        _hessian = new double[_problem.HessianPattern.Count];
        _rowScales = new double[RowCount];
        Slacks = [.. Enumerable.Range(0, RowCount).Where(row => _problem.IsInequality(Part.Rows[row])).Select(row => (row, 1.0))];
        Bounds = new BarrierBound[Part.Unknowns.Count(Part.HasLower) + Part.Unknowns.Count(Part.HasUpper) + Slacks.Length];
    }

    public FreePart Part { get; }

    public override SparsityPattern JacobianPattern => Part.Jacobian;

    public override SparsityPattern HessianPattern => Part.Hessian;

    /// <summary>Inequalities give way by this much, so that a pair such as r ≤ 0 and r ≥ 0 still has an interior (section 3.5).</summary>
    public double Relaxation { get; set; }

    public double ObjectiveScale { get; private set; }

    public ReadOnlySpan<double> RowScales => _rowScales;

    /// <summary>The factor that brings a function's largest slope into the range that the method's constants assume.</summary>
    public static double ScaleFor(double slope) => double.IsNormal(slope) ? Math.Clamp(slope, SmallestSlope, LargestSlope) / slope : 1;

    /// <summary>Chooses the scales at a start inside the bounds, and writes its variables. False if the model is undefined there.</summary>
    public bool Begin(ReadOnlySpan<double> x, double push, double[] variables)
    {
        x.CopyTo(_x);
        _problem.ResidualsAndJacobian(_x, _residuals, _jacobian);
        _context.Work += Costs.Iteration(_problem);
        if (!double.IsFinite(Vectors.MaxNorm(_residuals)) || !ChooseScales())
            return false;
        ListBounds();
        for (int column = 0; column < UnknownCount; column++)
            variables[column] = x[Part.Unknowns[column]];
        for (int k = 0; k < Slacks.Length; k++)
        {
            // A slack that is small beside its row's violation would cut the first steps short.
            double residual = _rowScales[Slacks[k].Row] * _residuals[Part.Rows[Slacks[k].Row]];
            variables[UnknownCount + k] = Math.Max(-residual, push * Math.Max(1, residual));
        }

        return true;
    }

    /// <summary>The problem's unknowns for some variables. The next call of any member overwrites them.</summary>
    public ReadOnlySpan<double> PointOf(double[] variables)
    {
        int[] unknowns = Part.Unknowns;
        for (int column = 0; column < unknowns.Length; column++)
            _x[unknowns[column]] = variables[column];
        _problem.Clamp(_x);
        return _x;
    }

    /// <summary>The problem's own residuals for some variables. The next call of any member overwrites them.</summary>
    public ReadOnlySpan<double> ResidualsAt(double[] variables)
    {
        _problem.Residuals(PointOf(variables), _residuals);
        _context.Work += Costs.Trial(_problem);
        return _residuals;
    }

    public override double Evaluate(double[] variables, double[] constraints)
    {
        ReadOnlySpan<double> residuals = ResidualsAt(variables);
        int[] rows = Part.Rows;
        for (int row = 0; row < rows.Length; row++)
            constraints[row] = _rowScales[row] * residuals[rows[row]];
        for (int k = 0, first = UnknownCount; k < Slacks.Length; k++)
            constraints[Slacks[k].Row] += variables[first + k];
        return _problem.HasObjective ? ObjectiveScale * residuals[_problem.ObjectiveRow] : 0;
    }

    public override void Differentiate(double[] variables, double[] gradient, double[] jacobian)
    {
        _problem.Jacobian(PointOf(variables), _jacobian);
        _context.Work += Costs.Iteration(_problem);
        int[] starts = JacobianPattern.RowStartArray, sources = Part.JacobianSources;
        for (int row = 0; row < _rowScales.Length; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                jacobian[entry] = _rowScales[row] * _jacobian[sources[entry]];
        }

        Array.Clear(gradient);
        int[] columns = _problem.JacobianPattern.ColumnArray, columnOf = Part.ColumnOf;
        for ((int entry, int end) = ObjectiveEntries(); entry < end; entry++)
        {
            if (columnOf[columns[entry]] is not FreePart.None and var column)
                gradient[column] = ObjectiveScale * _jacobian[entry];
        }
    }

    public override void Hessian(double[] variables, double[] multipliers, Span<double> values) =>
        Hessian(variables, 1, multipliers, values);

    /// <summary>Writes the Hessian of weight·f + yᵀc. An element that is undefined, as that of x^1.5 at 0 is, counts as zero.</summary>
    public void Hessian(double[] variables, double objectiveWeight, double[] multipliers, Span<double> values)
    {
        for (int row = 0; row < _rowScales.Length; row++)
            _weights[Part.Rows[row]] = _rowScales[row] * multipliers[row];
        if (_problem.HasObjective)
            _weights[_problem.ObjectiveRow] = objectiveWeight * ObjectiveScale;
        _problem.Hessian(PointOf(variables), _weights, _hessian);
        _context.Work += Costs.Iteration(_problem) + 4.0 * _hessian.Length;
        int[] sources = Part.HessianSources;
        for (int entry = 0; entry < sources.Length; entry++)
        {
            double value = sources[entry] == FreePart.None ? 0 : _hessian[sources[entry]];
            values[entry] = double.IsFinite(value) ? value : 0;
        }
    }

    private (int First, int End) ObjectiveEntries() => _problem.HasObjective
        ? (_problem.JacobianPattern.RowStarts[_problem.ObjectiveRow], _problem.JacobianPattern.RowStarts[_problem.ObjectiveRow + 1])
        : default;

    // A slope can be small just because the start is near a stationary point, so nothing is scaled up beyond what its value allows.
    private bool ChooseScales()
    {
        bool isDefined = true;
        for (int row = 0; row < RowCount; row++)
            _rowScales[row] = ScaleOf(Part.Rows[row]);
        ObjectiveScale = _problem.HasObjective ? ScaleOf(_problem.ObjectiveRow) : 1;
        return isDefined;

        double ScaleOf(int relation)
        {
            SparsityPattern pattern = _problem.JacobianPattern;
            double slope = 0;
            for (int entry = pattern.RowStarts[relation]; entry < pattern.RowStarts[relation + 1]; entry++)
            {
                if (Part.ColumnOf[pattern.Columns[entry]] != FreePart.None)
                    slope = Math.Max(slope, Math.Abs(_jacobian[entry]));
            }

            isDefined &= double.IsFinite(slope);
            return ScaleFor(Math.Max(slope, Math.Min(Math.Abs(_residuals[relation]), SmallestSlope)));
        }
    }

    private void ListBounds()
    {
        int count = 0;
        for (int column = 0; column < UnknownCount; column++)
        {
            int j = Part.Unknowns[column];
            if (Part.HasLower(j))
                Bounds[count++] = new BarrierBound(column, 1, _problem.Lower[j], IsAlone: !Part.HasUpper(j));
            if (Part.HasUpper(j))
                Bounds[count++] = new BarrierBound(column, -1, _problem.Upper[j], IsAlone: !Part.HasLower(j));
        }

        for (int k = 0; k < Slacks.Length; k++)
            Bounds[count++] = new BarrierBound(UnknownCount + k, 1, -Relaxation * Math.Min(1, _rowScales[Slacks[k].Row]), IsAlone: true);
    }
}
