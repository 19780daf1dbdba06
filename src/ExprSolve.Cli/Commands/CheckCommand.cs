using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Data;

namespace ExprSolve.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    public override string Name => "check";

    public override string Summary => "Report sizes, missing or surplus equations, trouble at the start, and how tables were read.";

    public override ToolOption[] Options => [];

    public override string[] Examples => ["check reactor.nle", "check -e \"x + y = 1; ln(x) = z\" --start x=-1"];

    public override ExitCode Run(Invocation run)
    {
        Model model = run.LoadModel();
        Solver solver = run.CreateSolver(model, run.SolverOptions);
        CheckResult result = run.Clock.Time(Phase.Solve, () => solver.Check(run.Cancellation));
        List<(string Path, Dialect Dialect)> tables = run.Loader.Tables.Dialects;
        if (run.WantsJson)
            run.Reporter.WriteJson(result.IsOk ? "ok" : "faulty", json => CheckReport.Write(json, model, result, tables));
        else
            CheckReport.Write(run.Out, model, result, tables);
        return result.IsOk ? ExitCode.Succeeded : ExitCode.Failed;
    }
}
