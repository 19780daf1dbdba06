using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Commands;

internal sealed class SolveCommand : ToolCommand
{
    private static readonly ToolOption Prove = new("--prove", null, "Try to prove the root, however large the model.");
    private static readonly ToolOption Global = new("--global", null, "Find the global optimum, and prove a bound on the objective.");
    private static readonly ToolOption Samples = new("--samples", "N", "Check the uncertainties by solving for N random draws.");
    private static readonly ToolOption Residuals = new("--residuals", null, "Also print the residual of each reading of a fit.");

    public override string Name => "solve";

    public override string Summary => "Find one solution, an optimum, or the best fit of a model with ~.";

    public override ToolOption[] Options =>
        [DerivedOptions.Show, DerivedOptions.Sensitivity, Samples, Residuals, Prove, Global, MethodOptions.Option];

    public override string[] Examples =>
    [
        "solve -e \"x^2 + y^2 = 4; x*y = 1; x >= y\"",
        "solve reactor.nle --set Tcool=310 --start T=400 --show conversion",
        "solve reactor.nle --method newton --trace",
    ];

    /// <summary>Solves with the run's options, start, trace and progress line.</summary>
    public static SolveResult Solve(Invocation run, Model model, SolverOptions options)
    {
        using var progress = new ProgressLine(run.Terminal);
        Solver solver = run.CreateSolver(model, run.Arguments.Has(CommonOptions.Trace)
            ? options with { Trace = options.Trace + new TraceReport(run.Terminal.Error).Write }
            : options with { Progress = progress.For<SolveProgress>(SolutionReport.Describe) });
        return run.Clock.Time(Phase.Solve, () => solver.Solve(run.Cancellation));
    }

    public override ExitCode Run(Invocation run)
    {
        SolverOptions options = run.SolverOptions with { Proof = run.Arguments.Has(Prove) ? ProofEffort.Always : ProofEffort.WhenCheap };
        options = MethodOptions.Apply(options, run.Arguments.Texts(MethodOptions.Option));
        options = options with { Samples = run.Arguments.Whole(Samples, 2) ?? 0, ProveGlobal = run.Arguments.Has(Global) };
        Model model = run.LoadModel();
        if (run.Arguments.Has(Residuals) && model.Bound.Readings.Length == 0)
            throw new UsageException($"{Residuals.Name} needs a fit, and the model has no ~ relation.", "For other residuals, use eval.");
        SolveResult result = run.Result = Solve(run, model, DerivedOptions.Apply(options, run.Arguments, model));
        var report = new SolutionReport(model, result)
        {
            WantsProof = run.Arguments.Has(Prove),
            WantsResiduals = run.Arguments.Has(Residuals),
            MostRows = run.MostRows,
        };
        if (run.WantsJson)
            run.Reporter.WriteJson(SolutionReport.StatusOf(result.Status), report.WriteTo);
        else
            report.WriteTo(run.Out);
        return result.IsSuccess ? ExitCode.Succeeded : ExitCode.Failed;
    }
}
