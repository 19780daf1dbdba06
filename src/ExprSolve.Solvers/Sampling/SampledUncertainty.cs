namespace ExprSolve.Solvers;

/// <summary>The spread of an answer by Monte Carlo. Immutable, and safe to share between threads.</summary>
public sealed class SampledUncertainty
{
    internal SampledUncertainty()
    {
    }

    /// <summary>The spread of each unknown, and then of each name of <see cref="SolverOptions.Show"/>.</summary>
    public IReadOnlyDictionary<string, SampleSummary> Summaries { get; internal init; } = new Dictionary<string, SampleSummary>();

    /// <summary>How many samples were drawn; fewer than were asked for after a time limit or a cancellation.</summary>
    public int SampleCount { get; internal init; }

    /// <summary>How many of those have no solution on the answer's branch, or a shown name with no value. They are left out.</summary>
    public int FailedCount { get; internal init; }

    /// <summary>The names whose spread differs from first order by more than chance explains.</summary>
    public IReadOnlyList<string> Disagreeing { get; internal init; } = [];

    /// <summary>Says in words which samples are missing and where first order fails; empty if all is well.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The spread of an unknown or a shown name.</summary>
    /// <exception cref="KeyNotFoundException">The name is neither.</exception>
    public SampleSummary this[string name] => Summaries[name];
}
