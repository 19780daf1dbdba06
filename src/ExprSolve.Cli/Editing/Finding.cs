namespace ExprSolve.Cli.Editing;

internal enum FindingLevel
{
    Error,
    Warning,
    Note,
}

/// <summary>What an editor underlines: a diagnostic, a finding of the check, or why the solve failed.</summary>
internal sealed record Finding(DocumentSpan Place, FindingLevel Level, string? Code, string Message)
{
    public IReadOnlyList<QuickFix> Fixes { get; init; } = [];

    /// <summary>The further places that it is about.</summary>
    public IReadOnlyList<DocumentSpan> Related { get; init; } = [];
}

/// <summary>One cure of a <see cref="Finding"/>.</summary>
internal sealed record QuickFix(string Title, Replacement Edit);
