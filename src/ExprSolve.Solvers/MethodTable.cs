using ExprSolve.Solvers.Global;
using ExprSolve.Solvers.Local;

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
        SolveMethod.Auto => new AutoMethod(context),
        SolveMethod.Newton => new Newton(context),
        _ => throw new ArgumentOutOfRangeException(nameof(context), context.Options.Method, "There is no such method."),
    };
}
