using ExprSolve.Cli.Editing.Names;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>The questions about a place that need no look beyond its own model.</summary>
internal static class Navigation
{
    /// <summary>Where the name at the caret is declared, or else first used; for the path of an include, the top of that file.</summary>
    public static DocumentSpan? Definition(DocumentView view, int caret)
    {
        if (view.Document.Index.UseAt(caret) is { } use)
            return view.Names.HomeOf(use)?.Place;
        IncludedPath? include = view.Document.Includes.FirstOrDefault(path => path.Span.Start <= caret && caret <= path.Span.End);
        return include is not null && view.Set.Included(view.Document, include) is { } file ? new DocumentSpan(file, default) : null;
    }

    /// <summary>The uses in this document of the name at the caret.</summary>
    public static IEnumerable<NameUse> Highlights(DocumentView view, int caret) =>
        view.Document.Index.UseAt(caret) is { } use ? view.Names.UsesLike(use, view.Names.KindOf(use), view.Document) : [];
}
