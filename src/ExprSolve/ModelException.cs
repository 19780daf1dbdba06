namespace ExprSolve;

/// <summary>A text is not a valid model or formula.</summary>
public sealed class ModelException : Exception
{
    internal ModelException(IReadOnlyList<Diagnostic> diagnostics)
        : base(string.Join('\n', diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error).Select(d => d.Render()))) =>
        Diagnostics = diagnostics;

    /// <summary>Every error and warning, in source order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }
}
