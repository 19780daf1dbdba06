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
    /// <exception cref="ModelException">
    /// The model calls a function that the language cannot express, or a param that an <c>if</c> reads cannot stay an input.
    /// </exception>
    /// <exception cref="ArgumentException">A name in the options cannot be used, or is not the model's.</exception>
    /// <exception cref="InsufficientMemoryException">The Jacobian is too large for <see cref="ParseOptions.MaxNodes"/>.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static ExportedCode Export(
        this Model model, ExportLanguage language, ExportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (!Enum.IsDefined(language))
            throw new ArgumentOutOfRangeException(nameof(language), language, "There is no such language.");
        options ??= new ExportOptions();
        if ((NameRules.ObjectionToName(options.Name, language) ?? NameRules.ObjectionToNamespace(options.Namespace)) is { } objection)
            throw new ArgumentException(objection, nameof(options));

        try
        {
            return SourceWriter.For(language, new ExportPlan(model, options, cancellationToken), options).Write();
        }
        catch (GraphLimitException)
        {
            throw RoutineSet.TooLarge(model.Compile().Options.LargestDerivative);
        }
    }
}
