using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Optimization;

/// <summary>
/// The method <c>interior</c>: a descent from the start to the first optimum that passes the test. Without an objective it looks for any
/// solution.
/// </summary>
internal sealed class InteriorMethod(SolveContext context, SuccessTest test) : IOptimizer
{
    // The barrier steers a descent. The usual one can push it past an optimum and onto an asymptote, or leave it to jam against bounds.
    // So after a failure the same start is tried with a far smaller one, and then with a far larger.
    private static readonly InteriorSettings[] OtherLaunches = [LocalOptimizer.Warm, InteriorSettings.Wide];

    private InteriorPoint? _interior;

    public Optimized? Answer { get; private set; }

    private LocalOptimizer Local => field ??= new LocalOptimizer(context);

    public Outcome Run(Span<double> x) => context.Problem.HasObjective ? Optimize(x) : Solve(x);

    private Outcome Optimize(Span<double> x)
    {
        Local.Begin();
        var best = new BestOptimum(Local);
        double[] end = x.ToArray();
        Outcome first = Descend(end, InteriorSettings.Default, best);
        if (first.Reason == StopReason.RanAway)
            Local.Admit([.. end]);
        bool mayRetry = first.Reason is StopReason.NotOptimal or StopReason.Refused or StopReason.Infeasible;
        foreach (InteriorSettings settings in OtherLaunches)
        {
            if (mayRetry && !best.HasOptimum && !context.ShouldStop)
                Descend(x.ToArray(), settings, best);
        }

        Answer = best.Answer;
        (Answer?.Point ?? end).CopyTo(x);
        return Local.Explain(best.HasOptimum ? best.Verdict : first);
    }

    private Outcome Descend(double[] x, InteriorSettings settings, BestOptimum best)
    {
        Outcome verdict = Local.Conclude(x, Local.Descend(x, settings));
        best.Report(verdict);
        return verdict;
    }

    private Outcome Solve(Span<double> x)
    {
        Outcome end = (_interior ??= new InteriorPoint(context)).Minimize(x);
        context.Offer(x);
        return test.JudgeEnd(x, end.Reason == StopReason.Stationary ? Outcome.Exhausted : end);
    }
}
