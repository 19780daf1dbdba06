namespace ExprSolve.Solvers.Methods;

/// <summary>The ways in which one run of a published method ends without a solution, and the words for each.</summary>
/// <param name="context">Receives the message.</param>
/// <param name="rule">Whether the paper's own rule ends the run.</param>
/// <param name="defaultIterations">The limit where the user has set none.</param>
internal sealed class Verdict(SolveContext context, StoppingRule rule, int defaultIterations)
{
    private string _paperRuleMet = "";

    /// <summary>Whether a limit has ended the run.</summary>
    public bool IsSpent()
    {
        if (context.Options.MaxIterations is not null || context.Iterations < defaultIterations)
            return context.ShouldStop;
        Fail($"The method's limit of {defaultIterations} iterations ended the search.");
        return true;
    }

    /// <summary>Notes that the paper's rule holds at a point that failed the success test. True if that ends the run.</summary>
    public bool StopsByPaper(string quantity, double value, double threshold)
    {
        if (_paperRuleMet.Length == 0)
        {
            _paperRuleMet = FormattableString.Invariant(
                $"The paper's stopping rule was met at iteration {context.Iterations}, with {quantity} = {value:g3} against {threshold:g3}")
                + ", but the point does not pass the success test.";
        }

        if (rule == StoppingRule.Paper)
            context.Message = _paperRuleMet;
        return rule == StoppingRule.Paper;
    }

    /// <summary>Records why the run ends, and returns false.</summary>
    public bool Fail(FormattableString reason)
    {
        context.Message = $"{FormattableString.Invariant(reason)} {_paperRuleMet}".TrimEnd();
        return false;
    }

    public bool UndefinedStart() => Fail($"The model is undefined at the start, or its sum of squares overflows there.");
}
