namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>In the order in which a list offers them.</summary>
internal enum SuggestionKind
{
    Local,
    Unknown,
    Parameter,
    Let,
    Function,
    Table,
    Column,
    Unit,
    File,
    Folder,
    Library,
    BuiltIn,
    Keyword,
}

/// <summary>One thing that could be typed.</summary>
/// <param name="Text">What it inserts.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Detail">A few words beside it, such as a signature.</param>
/// <param name="Summary">A line of documentation.</param>
internal sealed record Suggestion(string Text, SuggestionKind Kind, string? Detail = null, string? Summary = null);

/// <summary>What could take the place of the span before the caret.</summary>
/// <param name="Span">What has been typed of it.</param>
/// <param name="Items">The suggestions.</param>
/// <param name="IsCut">Whether there were too many, so that the editor must ask again as more is typed.</param>
internal sealed record Suggestions(TextSpan Span, IReadOnlyList<Suggestion> Items, bool IsCut = false);
