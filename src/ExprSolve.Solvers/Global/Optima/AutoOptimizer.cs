using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>The default method for a problem with an objective. It works through the table of <see cref="OptimumStage.All"/>.</summary>
internal sealed class AutoOptimizer(SolveContext outer) : IOptimizer
{
    // The search narrows the bounds, so it gets a problem of its own.
    private readonly LocalOptimizer _local = new(new SolveContext(outer.Problem.Fork(), outer));

    public Optimized? Answer { get; private set; }

    /// <summary>What the last run proved, if the options ask for a global optimum.</summary>
    public GlobalCertificate? Certificate { get; private set; }

    public Outcome Run(Span<double> x)
    {
        SolveContext context = _local.Context;
        context.Problem.Adopt(outer.Problem);
        context.Begin();
        if (context.Problem is CompiledProblem compiled)
        {
            compiled.Evaluator.MaxThreads = context.Options.MaxThreads;

            // An inequality stays a row, so that its multiplier is its own.
            Domains.Tighten(compiled, byInequalities: false);
        }

        _local.Begin();
        var search = new ObjectiveSearch(_local);
        foreach (OptimumStage stage in OptimumStage.All)
        {
            if (context.ShouldStop || search.Best.IsDecided)
                break;
            if (!stage.AppliesTo(search) || context.Options.SkipsStage?.Invoke(stage.Name) == true)
                continue;
            context.Stage = stage.Label;
            stage.Run(search);
        }

        Certificate = context.Options.ProveGlobal ? GlobalSearch.Run(search) : null;
        Answer = search.Best.Answer;
        outer.Stage = search.Best.Verdict.IsSuccess ? search.Best.FoundBy : MethodTable.NameOf(SolveMethod.Auto);
        outer.Absorb(context);
        Answer?.Point.CopyTo(x);
        if (Answer is null && context.HasBest)
            outer.Offer(context.Best);
        return _local.Explain(search.Best.Verdict);
    }
}
