using System.Buffers;
using ExprSolve.Binding;
using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>Tells from the tokens before the caret what kind of thing is being typed, and lists those.</summary>
internal sealed class Completer(DocumentView view, int caret, CancellationToken cancellation)
{
    // More than anyone scrolls through, and few enough to send at each key.
    private const int MostItems = 500;

    private static readonly SearchValues<char> Quotes = SearchValues.Create("\"“”„");

    private readonly FileIndex _index = view.Document.Index;

    private string Text => view.Document.Text;

    /// <param name="wantsNames">False after a sign that opens a list only in a path, a unit or a column, as <c>/</c> does.</param>
    public Suggestions Complete(bool wantsNames)
    {
        if (OpenQuote() is { } quote)
            return InQuotes(quote);
        SyntaxToken? last = _index.TokenAt(caret - 1);
        if (last is { Kind: SyntaxTokenKind.Comment })
            return None;
        bool isInWord = last is { Text: "pi" or "inf" }
            or { Kind: SyntaxTokenKind.Name or SyntaxTokenKind.Function or SyntaxTokenKind.Label or SyntaxTokenKind.Keyword };
        int start = isInWord ? last!.Span.Start : caret;
        if (TokensOfLineBefore(caret) is [.., var first] && UnitHelp.StartOfName(Text.AsSpan(first.Span.Start..caret)) is { } name)
            return From(first.Span.Start + name, UnitHelp.Suggestions);
        SyntaxToken[] before = TokensOfLineBefore(start);
        return before switch
        {
            [{ Text: "." }, var owner, ..] => From(start, Members(owner, areQuoted: false)),
            _ when !wantsNames || (!isInWord && last is { Kind: SyntaxTokenKind.Number or SyntaxTokenKind.Quoted }) => None,
            [{ Text: "with" or "," }, .., { Text: "data" }] =>
                From(start, Keywords.Settings.Select(option => new Suggestion(option.Key, SuggestionKind.Keyword, null, option.Value))),
            [{ Text: "var" or "param" or "let" }, ..] => From(start, ModelsOwn(start).Where(item => item.Detail is null)),
            [{ Text: "data" or "for" }, ..] => None,
            _ => From(start, Locals().Concat(ModelsOwn(start)).Concat(LanguagesOwn()).DistinctBy(item => item.Text)),
        };
    }

    private Suggestions None => new(new TextSpan(caret, 0), []);

    private static IEnumerable<Suggestion> LanguagesOwn() =>
    [
        .. FunctionHelp.BuiltIn.Where(form => !form.IsDerivative)
            .Select(form => new Suggestion(form.Name, SuggestionKind.BuiltIn, form.Signature, form.Summary)),
        .. Keywords.Meanings.Select(word => new Suggestion(word.Key, SuggestionKind.Keyword, null, word.Value)),
    ];

    private static Suggestion Describe(NameUse home, NameKind kind)
    {
        if (!home.IsDeclaration && !home.IsSetToList)
            return new Suggestion(home.Name, SuggestionKind.Unknown);
        string declaration = SourceText.Quote(home.Document.Text.AsSpan(home.Statement.Span.Start, home.Statement.Span.Length));
        SuggestionKind shown = kind switch
        {
            NameKind.Unknown => SuggestionKind.Unknown,
            NameKind.Parameter => SuggestionKind.Parameter,
            NameKind.Function => SuggestionKind.Function,
            NameKind.Table => SuggestionKind.Table,
            _ => SuggestionKind.Let,
        };
        string detail = kind == NameKind.Function ? FunctionHelp.Of(home).Label : declaration;
        return new Suggestion(home.Name, shown, detail, Comments.Of(home));
    }

    // The editor matches what is typed in its own way, so a list is narrowed only if it is too long.
    private Suggestions From(int start, IEnumerable<Suggestion> all)
    {
        var span = TextSpan.FromBounds(start, caret);
        Suggestion[] first = [.. all.Take(MostItems + 1)];
        if (first.Length <= MostItems)
            return new Suggestions(span, first);
        string typed = Text[start..caret];
        IEnumerable<Suggestion> matches = all.Where(item => item.Text.StartsWith(typed, StringComparison.OrdinalIgnoreCase));
        return new Suggestions(span, [.. matches.Take(MostItems)], IsCut: true);
    }

    // A statement that has ended on an earlier line says nothing about this one.
    private SyntaxToken[] TokensOfLineBefore(int offset) => _index.TokensBefore(offset) is [var last, ..] tokens
        && !SourceText.HasLineBreak(Text.AsSpan(last.Span.End..Math.Max(offset, last.Span.End)))
            ? tokens
            : [];

    // A quote that is not closed yet is a token of its own, and what follows it is read as code.
    private int? OpenQuote()
    {
        TextSpan line = view.Document.Lines.Line(view.Document.Lines.PositionOf(caret).Line);
        return _index.Tree.TokensIn(TextSpan.FromBounds(line.Start, caret)).LastOrDefault(token => Quotes.Contains(token.Text[0])
            && (token.Kind == SyntaxTokenKind.Invalid || caret < token.Span.End))?.Span.Start;
    }

    private Suggestions InQuotes(int quote)
    {
        int start = quote + 1 + Text.AsSpan((quote + 1)..caret).LastIndexOfAny('/', '\\') + 1;
        string folder = Text[(quote + 1)..start];
        return TokensOfLineBefore(quote) switch
        {
            [{ Text: "include" }, ..] => From(start, PathSuggestions.OfModels(view, folder)),
            [{ Text: "=" }, _, { Text: "data" }, ..] => From(start, PathSuggestions.OfTables(view, folder)),
            [{ Text: "." }, var owner, ..] => From(quote + 1, Members(owner, areQuoted: true)),
            _ => None,
        };
    }

    private IEnumerable<Suggestion> Members(SyntaxToken owner, bool areQuoted)
    {
        NameUse? home = view.Names.HomeOf(StatementWalk.NameOf(owner));
        if (home is not { Kind: NameKind.Table })
        {
            return areQuoted || (home is not { IsDeclaration: true } && owner.Text is not "]")
                ? []
                : [new("re", SuggestionKind.Column, null, "The real part."), new("im", SuggestionKind.Column, null, "The imaginary part.")];
        }

        IReadOnlyList<string> headers = view.Set.TableOf(home, cancellation)?.Headers ?? [];
        return headers.Take(MostItems).Index().Where(header => header.Item.Length > 0).Select(header =>
            new Suggestion(areQuoted ? header.Item : Headers.SpellingOf(headers, header.Index), SuggestionKind.Column, header.Item));
    }

    private IEnumerable<Suggestion> Locals() => _index.Uses.Where(use => use.IsDeclaration && use.Local?.IsVisibleAt(caret) == true)
        .Select(use => new Suggestion(use.Name, SuggestionKind.Local, use.Local!.IsArgument ? "argument" : "index"));

    // The word that is being typed counts as a name of the model, but is no suggestion unless it also stands elsewhere.
    private IEnumerable<Suggestion> ModelsOwn(int start) => view.Names.Homes
        .Where(home => !(home.Document.IsLibrary && StandardLibrary.IsPrivate(home.Name)))
        .Where(home => home.Document != view.Document || home.Span.Start != start || _index.Uses.Count(use => use.Name == home.Name) > 1)
        .Select(home => Describe(home, view.Names.KindOf(home)));
}
