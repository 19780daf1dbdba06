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

    /// <summary>Whether another one is at the same place and has all its cures, as when binding and checking find one typo.</summary>
    public bool Repeats(Finding other) =>
        Place == other.Place && Fixes.Count > 0 && Fixes.All(fix => other.Fixes.Any(known => known.Title == fix.Title));
}

/// <summary>One cure of a <see cref="Finding"/>.</summary>
internal sealed record QuickFix(string Title, Replacement Edit);
