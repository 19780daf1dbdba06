using System.Diagnostics;
using ExprSolve.Solvers.Fitting;
using ExprSolve.Solvers.Global;
using ExprSolve.Solvers.Global.Optima;
using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Methods.Filled;
using ExprSolve.Solvers.Methods.Filter;
using ExprSolve.Solvers.Methods.TrustRegion;
using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Driver;

/// <summary>The class of problems, and the code, behind each <see cref="SolveMethod"/>.</summary>
internal static class MethodFactory
{
    /// <exception cref="NotSupportedException">The problem lies outside the method's class.</exception>
    public static IMethod Create(SolveContext context, SuccessTest test)
    {
        SolveMethod method = context.Options.Method;
        if (context.Options.ProveGlobal)
            GlobalSearch.Require(context.Problem, method);
        ClassOf(method).Require(context.Problem, method);
        return method switch
        {
            _ when context.Problem.FitCount > 0 => FitMethod.For(context),
            SolveMethod.Auto when context.Problem.HasObjective => new AutoOptimizer(context),
            SolveMethod.Auto => new AutoMethod(context, test),
            SolveMethod.Newton => new Newton(context, test),
            SolveMethod.LevenbergMarquardt => Descent.LevenbergMarquardt(context, test),
            SolveMethod.Filled => FilledFunctionMethod.Bai(context, test),
            SolveMethod.Ffcop => FilledFunctionMethod.Wan(context, test),
            SolveMethod.Filter => new FilterMethod(context, test),
            SolveMethod.BfgsTrustRegion => new BfgsTrustRegion(context, test, new BfgsModel(context.Problem.UnknownCount)),
            SolveMethod.ZhangWang => new ZhangWang(context, test, new JacobianModel(context)),
            SolveMethod.Interior => new InteriorMethod(context, test),
            _ => throw new UnreachableException(),
        };
    }

    private static MethodClass ClassOf(SolveMethod method) => method switch
    {
        SolveMethod.Auto => new(TakesFits: true, TakesObjective: true),
        SolveMethod.LevenbergMarquardt => new(TakesFits: true),
        SolveMethod.Interior => new(TakesFits: true, TakesObjective: true),
        SolveMethod.Newton => new(NeedsSquare: true),
        SolveMethod.Filled or SolveMethod.Ffcop => new(MostUnknowns: SqpSolver.MostUnknowns),
        SolveMethod.Filter => new(TakesInequalities: false, MostUnknowns: FilterMethod.MostUnknowns),
        SolveMethod.BfgsTrustRegion => new(NeedsSquare: true, TakesInequalities: false, MostUnknowns: BfgsTrustRegion.MostUnknowns),
        SolveMethod.ZhangWang => new(NeedsSquare: true, TakesInequalities: false),
        _ => throw new UnreachableException(),
    };
}
