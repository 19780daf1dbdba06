using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Optimization;

/// <summary>The method <c>interior</c>: one run from the start, and its finish. Without an objective it looks for any solution.</summary>
internal sealed class InteriorMethod(SolveContext context, SuccessTest test) : IOptimizer
{
    private LocalOptimizer? _local;
    private InteriorPoint? _interior;

    public Optimized? Answer { get; private set; }

    public Outcome Run(Span<double> x) => context.Problem.HasObjective ? Optimize(x) : Solve(x);

    private Outcome Optimize(Span<double> x)
    {
        _local ??= new LocalOptimizer(context);
        _local.Begin();
        double[] point = x.ToArray();
        Outcome outcome = _local.Conclude(point, _local.Descend(point, InteriorSettings.Default), escapes: false);
        if (outcome.Reason == StopReason.RanAway)
            _local.Admit([.. point]);
        Answer = outcome.IsSuccess ? _local.Describe() : _local.BestFeasible;
        (Answer?.Point ?? point).CopyTo(x);
        return _local.Explain(outcome);
    }

    private Outcome Solve(Span<double> x)
    {
        Outcome end = (_interior ??= new InteriorPoint(context)).Minimize(x);
        context.Offer(x);
        return test.JudgeEnd(x, end.Reason == StopReason.Stationary ? Outcome.Exhausted : end);
    }
}
