using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Solvers.Global.Optima;
using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Fitting;

/// <summary>A fit of any size: its sum of squares becomes an objective, for the interior-point method and the test of an optimum.</summary>
internal sealed class SparseFit(SolveContext context, CompiledProblem whole) : IFitMethod
{
    // The square of a residual joins all its unknowns in the Hessian. One with more than this many becomes an unknown itself.
    private const int WidestSquare = 40;

    private readonly int[] _wideRows = [.. Enumerable.Range(0, whole.RelationCount)
        .Where(row => whole.Kinds[row] == RelationKind.Fit && whole.JacobianPattern.ColumnsOf(row).Length > WidestSquare)];

    public Outcome Run(Span<double> x)
    {
        // As in a small fit, the minimum from the user's own start is the answer. That of a linear fit is the only one.
        bool searches = Array.Exists(whole.Start, double.IsNaN) && !Domains.IsLinear(whole, withInequalities: true);
        CompiledProblem problem = Compile();
        var lane = new SolveContext(problem, searches ? context.Options : context.Options with { Effort = 0 }, context.Clock)
        {
            Prover = context.Prover,
            Stage = context.Stage,
            Threads = context.Threads,
        };
        double[] residuals = new double[whole.RelationCount], point = new double[problem.UnknownCount];
        whole.Residuals(x, residuals);
        foreach ((int k, int row) in _wideRows.Index())
            problem.Start[x.Length + k] = double.IsFinite(residuals[row]) ? residuals[row] : 0;
        Starts.Choose(problem, point, lane.Scale);

        IOptimizer optimizer = context.Options.Method == SolveMethod.Auto
            ? new AutoOptimizer(lane)
            : new InteriorMethod(lane, new SuccessTest(lane));
        Outcome outcome = optimizer.Run(point);
        context.Stage = lane.Stage;
        context.Absorb(lane);
        point.AsSpan(0, x.Length).CopyTo(x);
        return AsFit(outcome);
    }

    public FitStatistics Describe(double[] point) => FitSummary.OfSparse(whole, point);

    // The params were rounded to numbers, so a proof about the rewritten model is none about the user's.
    private static Outcome AsFit(Outcome outcome) => outcome switch
    {
        { Reason: StopReason.RegularOptimum } => new Outcome(StopReason.RegularMinimum),
        { Reason: StopReason.DegenerateOptimum } => new Outcome(StopReason.DegenerateMinimum),
        { Reason: StopReason.NotOptimal or StopReason.Unbounded or StopReason.RanAway } => new Outcome(StopReason.StillFalling),
        { Reason: StopReason.Refused, Subject: RootRule.Strict } => new Outcome(StopReason.OnStrictInequality),
        { Reason: StopReason.ProvedEmpty } => new Outcome(StopReason.Infeasible),
        _ => outcome,
    };

    private CompiledProblem Compile()
    {
        var model = new ExtendedModel(whole, _wideRows.Length);
        ExpressionGraph graph = model.Graph;
        var rows = new List<BoundRelation>();
        int sum = ExpressionGraph.Zero;
        foreach ((int row, BoundRelation relation) in model.CopyRows().Index())
        {
            if (relation.Kind != RelationKind.Fit)
            {
                rows.Add(relation);
                continue;
            }

            int residual = relation.Residual;
            if (Array.BinarySearch(_wideRows, row) is >= 0 and int k)
            {
                residual = model.FurtherUnknown(k);
                rows.Add(new BoundRelation(graph.Apply(Op.Subtract, relation.Residual, residual), RelationKind.Equal));
            }

            sum = graph.Apply(Op.Add, sum, graph.Apply(Op.Power, residual, graph.Constant(2)));
        }

        rows.Add(new BoundRelation(sum, RelationKind.Objective));
        return model.Compile(rows);
    }
}
