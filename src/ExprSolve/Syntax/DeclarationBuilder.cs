using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>Turns the parser's walk through a declaration into <see cref="Declaration"/>s and their code.</summary>
internal sealed class DeclarationBuilder(
    CompactSyntax syntax,
    TokenStream tokens,
    Scope scope,
    Identifiers identifiers,
    OperandStack operands,
    StatementErrors errors,
    bool isForTree)
{
    private const int MostIndices = 32;

    // The index names of the declarators so far, end to end.
    private readonly ValueList<int> _indices = new();
    private Token _keyword;
    private TableSettings? _settings;

    // The statement's first declaration, and the address of the code that all its names share.
    private int _first;
    private int _body;

    // Where the bounds or the start began in the text.
    private int _partStart;
    private int _unitOfBounds;

    // The scope's count of uses when the dimensions or the body began. If it rises, they use an index.
    private int _scopeUses;

    private ref Declaration Current => ref syntax.Declarations.Last;

    public void Enter(int rule)
    {
        switch (rule)
        {
            case RULE_variables or RULE_parameter or RULE_definition or RULE_table:
                EnterStatement();
                break;
            case RULE_dimensions:
                Current.Dimensions = syntax.Count;
                _scopeUses = scope.Uses;
                break;
            case RULE_formals:
                EnterFormals();
                break;
            case RULE_bounds or RULE_startValue:
                _partStart = tokens.Current.Start;
                _unitOfBounds = Declaration.None;
                EnterBody();
                break;
            case RULE_value:
                EnterBody();
                break;
        }
    }

    public void Take(int rule, Token token)
    {
        if (token.Type == WITH)
        {
            _settings = new TableSettings(syntax.Source, errors);
            (syntax.TableOptions ??= [])[Current.Span.Start] = _settings.Options;
        }
        else if (rule == RULE_setting)
        {
            _settings!.Take(token);
        }
        else if (rule == RULE_inclusion)
        {
            TakeInclusion(token);
        }
        else if (token.Type == NAME && rule == RULE_declarator)
        {
            syntax.Declarations.Add(new Declaration(KindOf(_keyword), identifiers.Intern(token), token.Span));
        }
        else if (token.Type == NAME)
        {
            scope.Open(identifiers.Intern(token));
            EmitForTree(Code.Formal, scope.SymbolAt(scope.Depth - 1), token.Start);
        }
        else if (token.Type == STRING)
        {
            Current.Body = identifiers.InternQuoted(token);
        }
        else if (token.Type == UNIT)
        {
            TakeUnit(rule, token);
        }
        else if (token.Type == PLUS_MINUS)
        {
            BeginUncertainty(token);
        }
        else if (token.Type == PERCENT)
        {
            Current.IsRelative = true;
        }
        else if (token.Type == COMPLEX)
        {
            foreach (ref Declaration unknown in syntax.Declarations.From(_first))
                unknown.IsComplex = true;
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
                identifiers.CheckDistinct(0, SpanFrom(Current.Span.Start));
                break;
            case RULE_declarator:
                EmitForTree(Code.Declarator, Current.Symbol, Current.Span.Start);
                break;
            case RULE_bounds:
                operands.PopNumber();
                operands.PopNumber();
                syntax.Emit(Code.Bounds, _unitOfBounds, _partStart, tokens.Previous.End);
                break;
            case RULE_startValue:
                syntax.Emit(Code.Start, 0, _partStart, operands.PopNumber().End);
                break;
            case RULE_value:
                operands.PopNumber();
                syntax.Emit(Code.Return);
                break;
            case RULE_variables:
                ExitVariables();
                break;
            case RULE_parameter or RULE_definition:
                ExitDefinition();
                break;
            case RULE_table:
                if (Current.Rank > 0)
                    errors.Report(Current.Span, SyntaxMessages.IndexedTable);
                EmitForTree(Code.Data, Current.Body, _keyword.Start);
                break;
        }
    }

    public static DeclarationKind KindOf(Token keyword) => keyword.Type switch
    {
        VAR => DeclarationKind.Unknown,
        PARAM => DeclarationKind.Parameter,
        LET => DeclarationKind.Let,
        _ => DeclarationKind.Table,
    };

    private TextSpan SpanFrom(int start) => TextSpan.FromBounds(start, tokens.Previous.End);

    private void EmitForTree(Code code, int argument, int start)
    {
        if (isForTree)
            syntax.Emit(code, argument, start, tokens.Previous.End);
    }

    private void EnterStatement()
    {
        _keyword = tokens.Current;
        _first = syntax.Declarations.Count;
        _body = Declaration.None;
        _indices.Count = 0;
    }

    private void TakeInclusion(Token token)
    {
        if (token.Type == INCLUDE)
            _keyword = token;
        else
            EmitForTree(Code.Include, identifiers.InternQuoted(token), _keyword.Start);
    }

    private void TakeUnit(int rule, Token token)
    {
        int unit = syntax.AddUnit(token, errors);
        EmitForTree(Code.DeclaredUnit, unit, token.Start);
        if (unit == Declaration.None)
            return;
        if ((rule == RULE_formals || tokens.Current.Type == OPEN_ROUND) && syntax.Units![unit].IsScaledNumber)
            errors.Report(token.Span, UnitMessages.OnFunction(syntax.Source.At(token.Span)));

        if (rule == RULE_bounds)
            _unitOfBounds = unit;
        else if (rule == RULE_formals && tokens.Brackets.Count > 0)
            syntax.Units!.SetFormal(Current, scope.Depth - 1, unit);
        else
            ShareUnit(unit);
    }

    // As bounds do, a unit holds for the names before it too, back to the last that has one.
    private void ShareUnit(int unit)
    {
        for (int k = syntax.Declarations.Count - 1; k >= _first && syntax.Declarations[k].Unit == Declaration.None; k--)
            syntax.Declarations[k].Unit = unit;
    }

    private void EnterFormals()
    {
        if (Current.Rank > 0)
            errors.Report(tokens.Current.Span, SyntaxMessages.IndexedFunction);
        Current.Kind = DeclarationKind.Function;
        Current.Rank = 0;
    }

    private void ExitDimensions()
    {
        Current.Rank = scope.Depth;
        if (Current.Rank > MostIndices)
            errors.Report(Current.Span, SyntaxMessages.TooManyIndices(MostIndices));
        Current.IsRagged = scope.Uses != _scopeUses;
        for (int address = Current.Dimensions; address < syntax.Count; address++)
            Current.IsRagged |= syntax[address].Code == Code.Where;
        for (int slot = 0; slot < scope.Depth; slot++)
            _indices.Add(scope.SymbolAt(slot));
        identifiers.CheckDistinct(0, SpanFrom(Current.Span.Start));
        syntax.Emit(Code.Tuple, 0, Current.Span.Start, tokens.Previous.End);
        scope.Close(0);
        syntax.Emit(Code.Return);
    }

    // What follows the names sees the indices of the last of them.
    private void EnterBody()
    {
        if (_body != Declaration.None)
            return;
        _body = syntax.Count;
        _scopeUses = scope.Uses;
        if (Current.Kind == DeclarationKind.Function)
            return;
        foreach (int symbol in _indices.From(_indices.Count - Current.Rank))
            scope.Open(symbol);
    }

    private void ExitVariables()
    {
        if (_body != Declaration.None)
        {
            syntax.Emit(Code.Return);
            for (int k = _first; k < syntax.Declarations.Count; k++)
                syntax.Declarations[k].Body = _body;
            if (scope.Uses != _scopeUses)
                CheckSameIndices();
            scope.Close(0);
        }

        EmitForTree(Code.Variables, 0, _keyword.Start);
    }

    // The names share one piece of code, in which an index is known by its slot.
    private void CheckSameIndices()
    {
        ReadOnlySpan<int> last = _indices.From(_indices.Count - Current.Rank);
        int at = 0;
        foreach (Declaration other in syntax.Declarations.From(_first))
        {
            if (!_indices.From(at)[..other.Rank].SequenceEqual(last))
                errors.Report(other.Span, SyntaxMessages.UnlikeIndices(syntax.NameOf(other.Symbol), syntax.NameOf(Current.Symbol)));
            at += other.Rank;
        }
    }

    private void BeginUncertainty(Token sign)
    {
        int indexCount = Current.Rank;
        EndValue();
        Current.IsUncertain = true;
        syntax.Declarations.Add(new Declaration(DeclarationKind.Uncertainty, Current.Symbol, sign.Span)
        {
            Dimensions = Current.Dimensions,
            IsRagged = Current.IsRagged,
            Rank = indexCount,
        });
        _body = Declaration.None;
    }

    private void ExitDefinition()
    {
        EndValue();
        if (Current.Kind == DeclarationKind.Uncertainty)
            EmitForTree(Code.Uncertainty, Current.IsRelative ? 1 : 0, Current.Span.Start);
        EmitForTree(_keyword.Type == PARAM ? Code.Parameter : Code.Let, 0, _keyword.Start);
    }

    private void EndValue()
    {
        Current.Body = _body;
        if (Current.Kind != DeclarationKind.Function && !errors.HasAny)
            ListLiterals.Adopt(syntax, ref Current, last: syntax.Count - 2);
        scope.Close(0);
    }
}
