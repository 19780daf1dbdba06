using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Names;

/// <summary>
/// Finds the names of one statement, or of a loop's header, and the scopes of its locals. It reads tokens and not nodes, since the
/// statement under the caret is usually broken. The locals that are open at its end are left for the caller to close.
/// </summary>
internal sealed class StatementWalk(Document document, SyntaxStatement statement, SyntaxToken[] tokens, LocalScopes scopes)
{
    // The statement itself, and then each open bracket.
    private readonly Stack<Bracket> _brackets = new([new Bracket("", scopes.Depth)]);

    // In `var u[i in 1..n], v[i in 1..n] start i`, the three must keep one name, and so are one local.
    private readonly Dictionary<string, LocalName> _indices = [];

    // Those of the last declared name, which its value sees.
    private LocalName[] _lastIndices = [];

    // From the keyword of a declaration up to its value, its bounds or its start.
    private NameKind? _declaring;
    private bool _isInSettings;

    private bool IsOutsideBrackets => _brackets.Count == 1;

    private bool IsInHeaderBracket => _declaring is not null && _brackets.Count == 2;

    /// <summary>A name as the language reads it, without invisible characters.</summary>
    public static string NameOf(SyntaxToken token) =>
        new SourceText(token.Kind == SyntaxTokenKind.Quoted ? token.Text[1..^1].ToString() : token.ToString(), "").Text;

    public void AddNamesTo(List<NameUse> uses)
    {
        for (int k = 0; k < tokens.Length; k++)
        {
            SyntaxToken token = tokens[k];
            bool isWord = token.Kind is SyntaxTokenKind.Name or SyntaxTokenKind.Function or SyntaxTokenKind.Label;
            bool isReserved = token.Kind == SyntaxTokenKind.Keyword || token.Text is "pi" or "inf";
            if (Is(k - 1, ".") && (isWord || isReserved || token.Kind == SyntaxTokenKind.Quoted))
                uses.Add(UseAt(k) with { Kind = NameKind.Member, Owner = k > 1 ? NameOf(tokens[k - 2]) : null });
            else if (isWord)
                uses.Add(Classify(k));
            else if (token.Kind is SyntaxTokenKind.Keyword or SyntaxTokenKind.Punctuation)
                Track(token);
        }
    }

    private bool Is(int k, string text) => k >= 0 && k < tokens.Length && tokens[k].Text.SequenceEqual(text);

    private NameUse UseAt(int k) => new(document, tokens[k].Span, NameOf(tokens[k]), statement);

    private NameUse Classify(int k)
    {
        NameUse use = UseAt(k);
        if (_isInSettings)
            return use with { Kind = NameKind.Setting };
        if (_declaring is { } kind && IsOutsideBrackets && (tokens[k - 1].Kind == SyntaxTokenKind.Keyword || Is(k - 1, ",")))
        {
            _lastIndices = [];
            return use with { Kind = kind == NameKind.Let && Is(k + 1, "(") ? NameKind.Function : kind, IsDeclaration = true };
        }

        if (IsInHeaderBracket && _brackets.Peek().Sign == "(")
            return Declare(use, Argument(use));
        if (Is(k + 1, "in") && (!IsOutsideBrackets || Is(0, "for")))
            return Declare(use, _brackets.Peek().Index = Index(use.Name));
        if (Is(k + 1, ":") && IsOutsideBrackets)
            return use with { Kind = NameKind.Label, IsDeclaration = true };
        if (Is(k + 1, "("))
            return use with { IsCall = true };
        return scopes.Find(use.Name) is { } local
            ? use with { Kind = NameKind.Local, Local = local }
            : use with { IsSetToList = k == 0 && IsListAssignment() };
    }

    private static NameUse Declare(NameUse use, LocalName local) => use with { Kind = NameKind.Local, Local = local, IsDeclaration = true };

    private LocalName Argument(NameUse use)
    {
        var argument = new LocalName(use.Name, isArgument: true);
        scopes.Open(argument, use.Span.End);
        return argument;
    }

    private LocalName Index(string name)
    {
        var index = new LocalName(name, isArgument: false);
        return !IsInHeaderBracket || _indices.TryAdd(name, index) ? index : _indices[name];
    }

    private bool IsListAssignment() => Is(1, "=") && Is(2, "[") && statement.Nodes is [{ Children: [_, var value] }]
        && value.Span.End == statement.Span.End
        && value is { Kind: SyntaxKind.List } or { Kind: SyntaxKind.Unit, Children: [{ Kind: SyntaxKind.List }] }
        && value.DescendantsAndSelf().All(node => node.Kind is not (SyntaxKind.Name or SyntaxKind.Element));

    private void Track(SyntaxToken token)
    {
        switch (token.Text)
        {
            case "var" or "param" or "let" or "data":
                _declaring = KindDeclaredBy(token);
                break;
            case "with":
                _isInSettings = true;
                break;
            case "=" or "==" or "in" or "start" when _declaring is not null && IsOutsideBrackets:
                _declaring = null;
                Array.ForEach(_lastIndices, index => scopes.Open(index, token.Span.End));
                break;
            case "," or "where" or "{":
                EndRange(token);
                break;
            case "(" or "[":
                _brackets.Push(new Bracket(token.ToString(), scopes.Depth));
                break;
            case ")" or "]" when !IsOutsideBrackets:
                CloseBracket(token);
                break;
        }
    }

    private static NameKind KindDeclaredBy(SyntaxToken keyword) => keyword.Text switch
    {
        "var" => NameKind.Unknown,
        "param" => NameKind.Parameter,
        "let" => NameKind.Let,
        _ => NameKind.Table,
    };

    // An index is visible only after its own range.
    private void EndRange(SyntaxToken token)
    {
        if (_brackets.Peek().Index is { } index)
            scopes.Open(index, token.Span.Start);
        _brackets.Peek().Index = null;
    }

    private void CloseBracket(SyntaxToken token)
    {
        EndRange(token);
        bool isInHeader = IsInHeaderBracket;
        Bracket bracket = _brackets.Pop();
        if (isInHeader && bracket.Sign == "(")
            return;
        if (isInHeader)
            _lastIndices = scopes.From(bracket.Depth);
        scopes.CloseTo(bracket.Depth, token.Span.Start);
    }

    private sealed record Bracket(string Sign, int Depth)
    {
        /// <summary>The index whose range is being read.</summary>
        public LocalName? Index { get; set; }
    }
}
