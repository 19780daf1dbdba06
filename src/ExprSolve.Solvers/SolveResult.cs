using ExprSolve.Binding;

namespace ExprSolve.Solvers;

/// <summary>The outcome of one solve. Immutable, and safe to share between threads.</summary>
public sealed class SolveResult
{
    private readonly NameTable _names;

    internal SolveResult(NameTable names) => _names = names;

    /// <summary>How the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Whether <see cref="Best"/> is the answer: a solution, the best fit of a model with <c>~</c>, or an optimum.</summary>
    public bool IsSuccess => Status is SolveStatus.Solved or SolveStatus.Fitted or SolveStatus.Optimal;

    /// <summary>The names of the unknowns, in the order of <see cref="Best"/>.</summary>
    public IReadOnlyList<string> Unknowns => _names;

    /// <summary>The answer after a success, and otherwise the best feasible point or the closest one that the search met.</summary>
    public IReadOnlyList<double> Best { get; internal init; } = [];

    /// <summary>The largest violation of a relation at <see cref="Best"/>; NaN if the model is undefined there.</summary>
    public double Residual { get; internal init; }

    /// <summary>The method as the command line names it; for <c>auto</c>, the stage that found the answer.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The iterations of all stages together.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The evaluations of all stages together. Those of the success test are not counted.</summary>
    public EvaluationCounts Evaluations { get; internal init; }

    /// <summary>Whether interval arithmetic proved that exactly one root lies in a small box around the answer.</summary>
    public bool IsProved { get; internal init; }

    /// <summary>For a solution, the number of unknowns that the equations leave free, so that other solutions lie nearby.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>
    /// An estimate, for each unknown, of how many leading digits rounding has left sure, from 0 to 15. It is computed when first read.
    /// Null unless a model was solved with no degrees of freedom, and its Jacobian has at most 20,000 entries.
    /// </summary>
    public IReadOnlyList<int>? SureDigits => PendingDigits?.Value?.Digits;

    internal Lazy<Verification.DigitCounts?>? PendingDigits { get; init; }

    /// <summary>The sum of squares and the standard errors, if the status is <see cref="SolveStatus.Fitted"/>.</summary>
    public FitStatistics? Fit { get; internal init; }

    /// <summary>The objective at <see cref="Best"/>, if the model has one and that point is feasible, whether optimal or not.</summary>
    public double? Objective { get; internal init; }

    /// <summary>The active relations and their multipliers, if the status is <see cref="SolveStatus.Optimal"/>.</summary>
    public Optimum? Optimum { get; internal init; }

    /// <summary>The bound on the objective, and whether the optimum is global, if <see cref="SolverOptions.ProveGlobal"/> asked.</summary>
    public GlobalCertificate? Certificate { get; internal init; }

    /// <summary>
    /// After a success, the values of the names in <see cref="SolverOptions.Show"/>, with each element of an array listed.
    /// </summary>
    public IReadOnlyDictionary<string, double> Shown { get => field ?? new Dictionary<string, double>(); internal set; }

    /// <summary>After a success, the derivatives by the params, if <see cref="SolverOptions.Sensitivity"/> asked for them.</summary>
    public Sensitivities? Sensitivities { get; internal set; }

    /// <summary>After a success, the standard uncertainties to first order, if some param has <c>±</c>.</summary>
    public UncertaintyBudget? Uncertainty { get; internal set; }

    /// <summary>After a success, the spread by Monte Carlo, if <see cref="SolverOptions.Samples"/> asked for it.</summary>
    public SampledUncertainty? Sampled { get; internal set; }

    /// <summary>Why the search stopped without success, in one sentence; empty after a success.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>After a failure, its likely causes and what to try; after a success, anything that qualifies the answer.</summary>
    public IReadOnlyList<Explanation> Explanations { get; internal init; } = [];

    /// <summary>The value of an unknown in the answer, or of a <see cref="Shown"/> name. An element is named as in <c>u[2,5]</c>.</summary>
    /// <exception cref="InvalidOperationException">The solve did not succeed; <see cref="Best"/> has the closest point.</exception>
    /// <exception cref="KeyNotFoundException">No unknown has that name.</exception>
    public double this[string name]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(name);
            if (!IsSuccess)
            {
                string reasons = string.Concat(Explanations.Select(explanation => " " + explanation.Message));
                throw new InvalidOperationException($"The model was not solved. {Message}{reasons}");
            }

            int index = _names.IndexOf(name);
            return index >= 0 ? Best[index]
                : Shown.TryGetValue(name, out double shown) ? shown
                : throw new KeyNotFoundException(_names.ExplainMissing(name, "unknown"));
        }
    }
}
