using ExprSolve.Evaluation;
using ExprSolve.Graph;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Exporting;
using ExprSolve.Solvers.Exporting.Writers;

namespace ExprSolve;

/// <summary>Writes a model as source code for a host that cannot load this library. Safe to call from several threads.</summary>
public static class ModelExporting
{
    /// <summary>
    /// Gives one file with the model's residuals, Jacobian and Hessian, and for a square system a Newton solver. The model may be solved
    /// first, to record a start.
    /// </summary>
    /// <exception cref="ModelException">The model calls a function that the language cannot express.</exception>
    /// <exception cref="ArgumentException">The name cannot be used, or a name to show is not the model's.</exception>
    /// <exception cref="InsufficientMemoryException">A derivative is too large for <see cref="ParseOptions.MaxNodes"/>.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static ExportedCode Export(
        this Model model, ExportLanguage language, ExportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (!Enum.IsDefined(language))
            throw new ArgumentOutOfRangeException(nameof(language), language, "There is no such language.");
        options ??= new ExportOptions();
        if (NameRules.Objection(options.Name) is { } objection)
            throw new ExportNameException(objection);

        CompiledSystem system = model.Compile();
        try
        {
            var plan = new ExportPlan(system, options, () => Record(system, options, cancellationToken), cancellationToken);
            return SourceWriter.For(language, plan).Write();
        }
        catch (GraphLimitException)
        {
            throw RoutineSet.TooLarge(system.Options.LargestDerivative);
        }
    }

    private static RecordedAnswer Record(CompiledSystem system, ExportOptions options, CancellationToken cancellation)
    {
        double[] point = new double[system.UnknownCount];
        SolveStatus status = new Solver(system, options.SolverOptions).Solve(options.Starts, point, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return new RecordedAnswer(point, status is SolveStatus.Solved or SolveStatus.Fitted or SolveStatus.Optimal);
    }
}
