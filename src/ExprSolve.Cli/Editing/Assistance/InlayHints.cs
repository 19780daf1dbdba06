using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>A value to show in the text, at an offset.</summary>
internal sealed record InlayHint(int Offset, string Label);

/// <summary>
/// Puts the value of each unknown, and of each let or param that is computed, after the statement that declares it. An unknown that this
/// document does not declare has its value after its first use.
/// </summary>
internal static class InlayHints
{
    private const int Digits = 6, MostElements = 4, MostNames = 12;

    /// <summary>There are none unless the current text has been solved.</summary>
    public static IEnumerable<InlayHint> In(DocumentView view, TextSpan span)
    {
        if (view.Analysis.Answer is not { } answer)
            return [];
        var values = new NameValues(view.Analysis.Bound.Result!, answer, Digits, MostElements);
        return view.Document.Index.Uses.Where(use => WantsHint(view, use)).DistinctBy(use => use.Name)
            .GroupBy(use => use.Statement.Span.End)
            .Where(statement => span.Start <= statement.Key && statement.Key <= span.End)
            .Select(statement => new InlayHint(statement.Key, LabelOf(statement, values)))
            .Where(hint => hint.Label.Length > 0);
    }

    private static string LabelOf(IEnumerable<NameUse> names, NameValues values)
    {
        string[] shown = [.. names.Select(use => values.Of(use.Name)).OfType<string>().Take(MostNames + 1)];
        return string.Join(", ", shown.Length <= MostNames ? shown : [.. shown[..MostNames], "…"]);
    }

    private static bool WantsHint(DocumentView view, NameUse use) => view.Names.KindOf(use) switch
    {
        NameKind.Unknown => use.IsDeclaration || !IsDeclaredIn(view.Names.HomeOf(use), use.Document),
        NameKind.Let or NameKind.Parameter => use.IsDeclaration && IsComputed(use.Statement),
        _ => false,
    };

    private static bool IsDeclaredIn(NameUse? home, Document document) => home is { IsDeclaration: true } && home.Document == document;

    // A number needs no hint that repeats it.
    private static bool IsComputed(SyntaxStatement declaration) => declaration.Nodes.SelectMany(node => node.DescendantsAndSelf())
        .Any(node => node.Kind is SyntaxKind.Name or SyntaxKind.Element or SyntaxKind.Call or SyntaxKind.Binary or SyntaxKind.Reduction);
}
