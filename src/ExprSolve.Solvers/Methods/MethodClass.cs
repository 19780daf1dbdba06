using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Methods;

/// <summary>Refuses a problem outside a method's class, and names a method that fits it.</summary>
internal static class MethodClass
{
    public static void RequireEquationsOnly(Problem problem, string method)
    {
        if (problem.InequalityCount > 0)
            throw new NotSupportedException($"The method {method} takes no inequalities. Use auto, lm, filled or ffcop.");
    }

    public static void RequireSquare(Problem problem, string method)
    {
        if (problem.EquationCount != problem.UnknownCount)
        {
            throw new NotSupportedException(FormattableString.Invariant(
                $"The method {method} needs as many equations as unknowns, not {problem.EquationCount} and {problem.UnknownCount}. ")
                + "Use auto or lm.");
        }
    }

    /// <summary>For a method that keeps dense square matrices.</summary>
    public static void RequireAtMost(int unknowns, Problem problem, string method)
    {
        if (problem.UnknownCount > unknowns)
        {
            throw new NotSupportedException(FormattableString.Invariant(
                $"The method {method} keeps dense matrices and takes at most {unknowns} unknowns, not {problem.UnknownCount}. ")
                + "Use auto or lm.");
        }
    }
}
