using ExprSolve.Solvers.Fitting;
using ExprSolve.Solvers.Global;
using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Methods.Filled;
using ExprSolve.Solvers.Methods.Filter;
using ExprSolve.Solvers.Methods.TrustRegion;

namespace ExprSolve.Solvers;

/// <summary>The names of the methods, and the class behind each.</summary>
internal static class MethodTable
{
    /// <summary>In the order of <see cref="SolveMethod"/>.</summary>
    public static readonly string[] Names = ["auto", "newton", "lm", "filled", "ffcop", "filter", "bfgs-tr", "zhang-wang"];

    public static string NameOf(SolveMethod method) => Names[(int)method];

    public static bool TryParse(string name, out SolveMethod method)
    {
        method = (SolveMethod)Array.IndexOf(Names, name.ToLowerInvariant());
        return method >= 0;
    }

    /// <exception cref="NotSupportedException">The problem lies outside the method's class.</exception>
    public static IMethod Create(SolveContext context) => context.Options.Method switch
    {
        _ when context.Problem.FitCount > 0 => new FitMethod(context),
        SolveMethod.Auto => new AutoMethod(context),
        SolveMethod.Newton => new Newton(context),
        SolveMethod.LevenbergMarquardt => Descent.LevenbergMarquardt(context),
        SolveMethod.Filled => FilledFunctionMethod.Bai(context),
        SolveMethod.Ffcop => FilledFunctionMethod.Wan(context),
        SolveMethod.Filter => new FilterMethod(context),
        SolveMethod.BfgsTrustRegion => TrustRegionMethod.Bfgs(context),
        SolveMethod.ZhangWang => TrustRegionMethod.ZhangWang(context),
        _ => throw new ArgumentOutOfRangeException(nameof(context), context.Options.Method, "There is no such method."),
    };
}
