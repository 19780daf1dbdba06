using ExprSolve.Binding;
using ExprSolve.Cli.Editing.Names;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>What to say about a span: some lines in the model's language, and then plain prose, which may be empty.</summary>
internal sealed record HoverText(TextSpan Span, IReadOnlyList<string> Code, string Prose);

/// <summary>Describes the name at the caret: its declaration, its value and bounds, and its author's comment.</summary>
internal static class Hovers
{
    private const int Digits = 10, MostElements = 12, LongestDeclaration = 200;

    /// <summary>The view's <see cref="Analysis.SoundModel"/> must be ready.</summary>
    public static HoverText? At(DocumentView view, int caret, CancellationToken cancellation)
    {
        FileIndex index = view.Document.Index;
        if (index.UseAt(caret) is not { } use)
            return index.TokenAt(caret) is { } token ? OfToken(token) : null;
        NameUse? home = view.Names.HomeOf(use);
        return view.Names.KindOf(use) switch
        {
            NameKind.BuiltIn => OfBuiltIn(use.Span, use.Name),
            NameKind.Euler => new(use.Span, [$"e = {Words.Exact(Math.E)}"], "Euler's number, since the model declares no e."),
            NameKind.Setting => Keywords.Settings.TryGetValue(use.Name, out string? meaning) ? new(use.Span, [use.Name], meaning) : null,
            _ when home is null => null,
            NameKind.Member => home.Kind == NameKind.Table ? OfColumn(view, use, home, cancellation) : null,
            NameKind.Local => new(use.Span, [HeadOf(home)], use.Local!.IsArgument ? "An argument of this function." : "An index."),
            NameKind.Label => null,
            NameKind.Table => new(use.Span, [HeadOf(home)], Sentences(Contents(view.Set.TableOf(home, cancellation)), Comments.Of(home))),
            NameKind.Function =>
                new(use.Span, [home.Document.IsLibrary ? FunctionHelp.Of(home).Label : HeadOf(home)], Origin(view, home)),
            _ => OfValue(view, use, home),
        };
    }

    private static HoverText? OfToken(SyntaxToken token) => token.Kind switch
    {
        SyntaxTokenKind.Unit when UnitHelp.Definition(token.Text[1..^1].ToString()) is { } size => new(token.Span, [size], ""),
        _ when Keywords.Meanings.TryGetValue(token.ToString(), out string? meaning) => new(token.Span, [token.ToString()], meaning),
        SyntaxTokenKind.Keyword => OfBuiltIn(token.Span, token.ToString()),
        _ => null,
    };

    private static HoverText? OfBuiltIn(TextSpan span, string name) => FunctionHelp.Named(name).ToArray() is [_, ..] forms
        ? new HoverText(span, [.. forms.Select(form => form.Signature)], forms[0].Summary)
        : null;

    private static HoverText OfValue(DocumentView view, NameUse use, NameUse home)
    {
        Model? model = view.Analysis.SoundModel.Result;
        NameValues? values = model is null ? null : new NameValues(model, view.Analysis.Answer, Digits, MostElements);
        bool isDeclared = home.IsDeclaration || home.IsSetToList;
        string? value = values?.Of(use.Name) ?? (model?.Bound.UnitOf(use.Name) is { } unit ? $"{use.Name} [{unit.Text}]" : null);
        string?[] code = [isDeclared ? HeadOf(home) : $"var {use.Name}", value, values?.BoundsOf(use.Name)];
        string prose = isDeclared ? Origin(view, home) : "An unknown, since nothing declares it.";
        return new HoverText(use.Span, [.. code.OfType<string>()], prose);
    }

    private static HoverText? OfColumn(DocumentView view, NameUse use, NameUse home, CancellationToken cancellation)
    {
        Table? table = view.Set.TableOf(home, cancellation);
        if (table is null || Headers.Find(table.Headers, use.Name, out _) is not (>= 0 and int column))
            return null;
        return new HoverText(use.Span, [$"{home.Name}.\"{table.Headers[column]}\""], $"Column {Words.Whole(column + 1)} of the table.");
    }

    private static string HeadOf(NameUse use) => SourceText.Quote(use.Document[FileIndex.HeadOf(use.Statement)], LongestDeclaration);

    private static string Contents(Table? table) =>
        table is null ? "" : $"{Words.Count(table.RowCount, "row")} of {Words.List(table.Headers, most: MostElements)}.";

    private static string Origin(DocumentView view, NameUse home) =>
        Sentences(Comments.Of(home), home.Document == view.Document ? "" : $"(from {home.Document.Name})");

    private static string Sentences(string first, string second) => $"{first} {second}".Trim();
}
