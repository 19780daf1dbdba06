using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>Cuts any text, valid or not, into the tokens of a <see cref="SyntaxTree"/>, so that each character is in exactly one.</summary>
internal sealed class Tokenizer
{
    private readonly SourceText _source;
    private readonly string _originalText;
    private readonly List<SyntaxToken> _tokens = [];

    // Where the last token ends in the original text.
    private int _end;

    private Tokenizer(SourceText source, string originalText)
    {
        _source = source;
        _originalText = originalText;
    }

    public static List<SyntaxToken> Tokenize(SourceText source, string originalText)
    {
        var tokenizer = new Tokenizer(source, originalText);
        var scanner = new Scanner(source.Text);
        UnitPlaces unitPlaces = default;
        Token token = scanner.Next();
        while (token.Type != Token.EndOfText)
        {
            Token next = scanner.Next();
            unitPlaces.Track(token);
            if (next.Type is OPEN_SQUARE or PERCENT && unitPlaces.UnitAt(next, token, source.Text) is { } unit)
            {
                next = unit;
                scanner = new Scanner(source.Text, unit.End);
            }

            tokenizer.Take(token, next);
            token = next.IsWith(token, source.Text) ? next.As(WITH) : next.IsComplexWord(token, source.Text) ? next.As(COMPLEX) : next;
        }

        tokenizer.AddSpaceUpTo(originalText.Length);
        return tokenizer._tokens;
    }

    private static SyntaxTokenKind KindOf(Token token, Token next) => token.Type switch
    {
        NUMBER or DEGREE or SUPERSCRIPT or PI or INF => SyntaxTokenKind.Number,
        NAME when next.Type == OPEN_ROUND => SyntaxTokenKind.Function,
        NAME when next.Type == COLON => SyntaxTokenKind.Label,
        NAME => SyntaxTokenKind.Name,
        STRING => SyntaxTokenKind.Quoted,
        UNIT => SyntaxTokenKind.Unit,
        NEWLINE => SyntaxTokenKind.LineBreak,
        LINE_COMMENT or BLOCK_COMMENT or UNCLOSED_COMMENT => SyntaxTokenKind.Comment,
        STRAY => SyntaxTokenKind.Invalid,
        WITH or COMPLEX => SyntaxTokenKind.Keyword,
        _ when token.IsReservedWord => SyntaxTokenKind.Keyword,
        _ => SyntaxTokenKind.Punctuation,
    };

    private void Take(Token token, Token next)
    {
        if (token.Type == WHOLE_THEN_DOTS)
        {
            Add(SyntaxTokenKind.Number, token.WholeBeforeDots);
            Add(SyntaxTokenKind.Punctuation, token.DotsAfterWhole);
        }
        else
        {
            Add(KindOf(token, next), token);
        }
    }

    private void Add(SyntaxTokenKind kind, Token token)
    {
        TextSpan span = _source.ToOriginal(token.Span);
        AddSpaceUpTo(span.Start);
        _tokens.Add(new SyntaxToken(kind, _originalText, span));
        _end = span.End;
    }

    // What the scanner skips, and the invisible characters that it never sees.
    private void AddSpaceUpTo(int offset)
    {
        if (offset > _end)
            _tokens.Add(new SyntaxToken(SyntaxTokenKind.Space, _originalText, TextSpan.FromBounds(_end, offset)));
    }
}
