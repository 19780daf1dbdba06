using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>Turns the parser's walk through a declaration into <see cref="Declaration"/>s and their code.</summary>
internal sealed class DeclarationBuilder(
    CompactSyntax syntax, TokenStream tokens, Scope scope, ExpressionBuilder expressions, bool keepsOutline)
{
    private const int MostIndices = 32;

    // The index names of the declarators so far, end to end.
    private readonly ValueList<int> _indices = new();
    private readonly ListBuilder _list = new(syntax, expressions);
    private Token _keyword;
    private int _first;
    private int _partStart;
    private int _scopeUses;
    private int _body;

    private ref Declaration Current => ref syntax.Declarations.Last;

    public void Enter(int rule)
    {
        switch (rule)
        {
            case RULE_variables or RULE_parameter or RULE_definition or RULE_table:
                (_keyword, _first, _body, _indices.Count) = (tokens.Current, syntax.Declarations.Count, Declaration.None, 0);
                _list.Reset();
                break;
            case RULE_dimensions:
                (Current.Dimensions, _scopeUses) = (syntax.Count, scope.Uses);
                break;
            case RULE_formals:
                EnterFormals();
                break;
            case RULE_bounds or RULE_startValue:
                _partStart = tokens.Current.Start;
                EnterBody();
                break;
            case RULE_value:
                EnterBody();
                _list.EnterValue(tokens.Current);
                break;
        }
    }

    public void Take(int rule, Token token)
    {
        if (token.Type == NAME && rule == RULE_declarator)
        {
            syntax.Declarations.Add(new Declaration(KindOf(_keyword), expressions.Intern(token), token.Span));
        }
        else if (token.Type == NAME)
        {
            scope.Open(expressions.Intern(token));
            Outline(Code.Formal, scope.SymbolAt(scope.Depth - 1), token.Start);
        }
        else if (token.Type == STRING)
        {
            Current.Body = expressions.InternQuoted(token);
        }
        else if (token.Type == COMMA && rule == RULE_list)
        {
            expressions.Commas.Take(token, tokens.Current);
        }
    }

    public void Exit(int rule)
    {
        switch (rule)
        {
            case RULE_dimensions:
                ExitDimensions();
                break;
            case RULE_formals:
                Current.Rank = scope.Depth;
                expressions.CheckDistinct(0, SpanFrom(Current.Span.Start));
                break;
            case RULE_declarator:
                Outline(Code.Declarator, Current.Symbol, Current.Span.Start);
                break;
            case RULE_bounds:
                expressions.PopNumber();
                expressions.PopNumber();
                syntax.Emit(Code.Bounds, 0, _partStart, tokens.Previous.End);
                break;
            case RULE_startValue:
                syntax.Emit(Code.Start, 0, _partStart, expressions.PopNumber().End);
                break;
            case RULE_value:
                _list.ExitValue();
                break;
            case RULE_list:
                Outline(Code.List, 0, _list.ExitList(tokens.Previous));
                break;
            case RULE_variables:
                ExitVariables();
                break;
            case RULE_parameter or RULE_definition:
                ExitDefinition();
                break;
            case RULE_table:
                if (Current.Rank > 0)
                {
                    expressions.Fail(DiagnosticCode.Unexpected, Current.Span,
                        "A table takes no indices. Write: data obs = \"readings.csv\".");
                }

                Outline(Code.Data, Current.Body, _keyword.Start);
                break;
        }
    }

    private static DeclarationKind KindOf(Token keyword) => keyword.Type switch
    {
        VAR => DeclarationKind.Unknown,
        PARAM => DeclarationKind.Parameter,
        LET => DeclarationKind.Let,
        _ => DeclarationKind.Table,
    };

    private TextSpan SpanFrom(int start) => new(start, tokens.Previous.End - start);

    private void Outline(Code code, int argument, int start)
    {
        if (keepsOutline)
            syntax.Emit(code, argument, start, tokens.Previous.End);
    }

    private void EnterFormals()
    {
        if (Current.Rank > 0)
        {
            expressions.Fail(DiagnosticCode.Unexpected, tokens.Current.Span,
                "A let has indices or arguments, not both. Make the indices arguments.");
        }

        (Current.Kind, Current.Rank) = (DeclarationKind.Function, 0);
    }

    private void ExitDimensions()
    {
        Current.Rank = scope.Depth;
        if (Current.Rank > MostIndices)
            expressions.Fail(DiagnosticCode.TooDeep, Current.Span, "An array has at most 32 indices. Combine some of them into one.");
        Current.IsRagged = scope.Uses != _scopeUses;
        for (int address = Current.Dimensions; address < syntax.Count; address++)
            Current.IsRagged |= syntax[address].Code == Code.Where;
        for (int slot = 0; slot < scope.Depth; slot++)
            _indices.Add(scope.SymbolAt(slot));
        expressions.CheckDistinct(0, SpanFrom(Current.Span.Start));
        syntax.Emit(Code.Tuple, 0, Current.Span.Start, tokens.Previous.End);
        scope.Close(0);
        syntax.Emit(Code.Return, 0, 0, 0);
    }

    // What follows the names sees the indices of the last of them.
    private void EnterBody()
    {
        if (_body != Declaration.None)
            return;
        (_body, _scopeUses) = (syntax.Count, scope.Uses);
        if (Current.Kind == DeclarationKind.Function)
            return;
        foreach (int symbol in _indices.From(_indices.Count - Current.Rank))
            scope.Open(symbol);
    }

    private void ExitVariables()
    {
        if (_body != Declaration.None)
        {
            syntax.Emit(Code.Return, 0, 0, 0);
            for (int k = _first; k < syntax.Declarations.Count; k++)
                syntax.Declarations[k].Body = _body;
            if (scope.Uses != _scopeUses)
                CheckSameIndices();
            scope.Close(0);
        }

        Outline(Code.Variables, 0, _keyword.Start);
    }

    // The names share one piece of code, in which an index is known by its slot.
    private void CheckSameIndices()
    {
        ReadOnlySpan<int> last = _indices.From(_indices.Count - Current.Rank);
        for (int k = _first, at = 0; k < syntax.Declarations.Count; at += syntax.Declarations[k++].Rank)
        {
            Declaration other = syntax.Declarations[k];
            if (!_indices.From(at)[..other.Rank].SequenceEqual(last))
            {
                expressions.Fail(DiagnosticCode.IndexCount, other.Span,
                    $"The bounds or start use an index, but '{syntax.NameOf(other.Symbol)}' " +
                    $"does not have the same indices as '{syntax.NameOf(Current.Symbol)}'. Give it a 'var' of its own.");
            }
        }
    }

    private void ExitDefinition()
    {
        Current.Body = _body;
        if (_list.Finish() is { } list)
        {
            if (Current.Kind == DeclarationKind.Function)
            {
                expressions.Fail(DiagnosticCode.BadList, Current.Span,
                    "A function gives one number, not a list. Write one function for each.");
            }

            syntax.Lists.Add(list);
            (Current.IsList, Current.Body) = (true, syntax.Lists.Count - 1);
            Current.Rank = Current.Dimensions == Declaration.None ? list.Sizes.Length : Current.Rank;
        }

        scope.Close(0);
        Outline(_keyword.Type == PARAM ? Code.Parameter : Code.Let, 0, _keyword.Start);
    }
}
