using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>Syntax whose names and calls have been replaced by what they mean.</summary>
internal sealed class ResolvedSyntax(CompactSyntax syntax)
{
    // Each suggestion compares a name with every declared one, so a large model with many slips gets only the first few.
    private long _comparisonsLeft = 2_000_000;

    public CompactSyntax Syntax { get; } = syntax;

    /// <summary>The declarations from here on are the undeclared unknowns, in order of first use.</summary>
    public int DeclaredCount { get; } = syntax.Declarations.Count;

    /// <summary>The tables that could be read, by declaration.</summary>
    public Dictionary<int, Table> Tables => field ??= [];

    /// <summary>Whether the model has loops, arrays or functions, and so can be larger than its text.</summary>
    public bool Expands { get; set; }

    /// <summary>A sentence that names the nearest declared name, with a space before it; or nothing.</summary>
    public string Suggest(string name, bool howeverFar = false)
    {
        if (_comparisonsLeft <= 0)
            return "";
        _comparisonsLeft -= DeclaredCount;
        var declared = Enumerable.Range(0, DeclaredCount).Select(k => Syntax.NameOf(Syntax.Declarations[k].Symbol));
        return Spelling.Nearest(name, declared, howeverFar) is { } nearest ? $" The nearest declared name is '{nearest}'." : "";
    }
}

/// <summary>
/// Finds what each name and call means, in one pass over the code. It reports the misuses that no param's value could cure, so they
/// are found in unused functions and dropped branches too.
/// </summary>
internal sealed partial class Resolver
{
    private readonly CompactSyntax _syntax;
    private readonly ResolvedSyntax _resolved;
    private readonly ParseOptions _options;
    private readonly DiagnosticBag _diagnostics;
    private readonly TableCache _tables;

    // By symbol: its declaration plus one, or zero.
    private readonly int[] _declarations;

    private Resolver(CompactSyntax syntax, ParseOptions options, TableCache tables, DiagnosticBag diagnostics)
    {
        (_syntax, _options, _tables, _diagnostics) = (syntax, options, tables, diagnostics);
        _resolved = new ResolvedSyntax(syntax) { Expands = syntax.Loops.Count > 0 || syntax.Lists.Count > 0 };
        _declarations = new int[syntax.Symbols.Count];
    }

    public static ResolvedSyntax Resolve(CompactSyntax syntax, ParseOptions options, TableCache tables, DiagnosticBag diagnostics)
    {
        var resolver = new Resolver(syntax, options, tables, diagnostics);
        resolver.Declare();
        resolver.ResolveCode();
        if (resolver._callsLets)
            resolver.RefuseRecursion();
        new NameWarnings(resolver._resolved, resolver._declarations, diagnostics).Report();
        return resolver._resolved;
    }

    private static string Noun(Declaration declared) => declared.Kind switch
    {
        DeclarationKind.Unknown => "an unknown",
        DeclarationKind.Parameter => "a param",
        DeclarationKind.Let => "a let",
        DeclarationKind.Function => "a function",
        _ => "a table",
    };

    private int DeclarationOf(int symbol) => _declarations[symbol] - 1;

    private bool IsDoubtful(int symbol) => _syntax.Doubtful?.Contains(symbol) == true;

    private void Declare()
    {
        for (int declaration = 0; declaration < _syntax.Declarations.Count; declaration++)
        {
            ref Declaration declared = ref _syntax.Declarations[declaration];
            if (DeclarationOf(declared.Symbol) is >= 0 and int earlier)
                ReportDuplicate(declared, _syntax.Declarations[earlier]);
            else
                _declarations[declared.Symbol] = declaration + 1;
            if (declared.Kind == DeclarationKind.Table)
                OpenTable(declaration, declared);
        }
    }

    private void ReportDuplicate(Declaration again, Declaration first) => _diagnostics.Report(DiagnosticCode.Duplicate, again.Span,
        FormattableString.Invariant($"'{_syntax.NameOf(first.Symbol)}' is already declared as {Noun(first)} on line ") +
        FormattableString.Invariant($"{_syntax.Source.Locate(first.Span.Start).Line}. Remove one of the two, or rename it."));

    private void OpenTable(int declaration, Declaration declared)
    {
        (Table table, string? problem) = _tables.Open(_syntax.NameOf(declared.Body), _options);
        _resolved.Tables[declaration] = table;
        if (problem is not null)
            _diagnostics.Report(DiagnosticCode.TableUnavailable, declared.Span, problem);
    }

    private void ResolveCode()
    {
        for (int address = 0; address < _syntax.Count; address++)
        {
            ref Instruction step = ref _syntax[address];
            if (step.Code == Code.Name)
                step = ResolveName(step, address);
            else if (step.Code == Code.Element)
                ResolveElement(ref step, ref _syntax.References[step.Argument], address);
            else if (step.Code == Code.Call)
                step = step.With(ResolveCall(step.Span, ref _syntax.References[step.Argument]), step.Argument);
        }
    }

    private Instruction ResolveName(Instruction use, int address)
    {
        int declaration = DeclarationOf(use.Argument);
        if (declaration < 0)
            return ResolveUndeclared(use, address);
        ref Declaration declared = ref _syntax.Declarations[declaration];
        if (declared.Rank == 0 && declared.Kind <= DeclarationKind.Let)
            return use.With(Code.Name, declaration);
        if (declared.Kind != DeclarationKind.Function && TakeCount(address))
            return Counting(use, declaration);

        string name = _syntax.NameOf(use.Argument);
        _diagnostics.Report(DiagnosticCode.IndexCount, use.Span, declared.Kind switch
        {
            DeclarationKind.Function => $"'{name}' is a function. Call it, as in {name}({(declared.Rank > 0 ? "…" : "")}).",
            DeclarationKind.Table => $"'{name}' is a table. Read a cell, as in {name}.column[i], or its number of rows with count({name}).",
            _ => $"'{name}' is an array with {Spelling.Counted(declared.Rank, "index", "indices")}. Use one element, a 'for' or a 'sum'.",
        });
        return use.With(Code.Invalid, 0);
    }

    private Instruction ResolveUndeclared(Instruction use, int address)
    {
        if (IsDoubtful(use.Argument))
        {
            TakeCount(address);
            return use.With(Code.Invalid, 0);
        }

        if (_options.Constants is { } constants && constants.TryGetValue(_syntax.NameOf(use.Argument), out double value))
            return use.With(NumberLiteral.IsShortBinary(value) ? Code.Exact : Code.Rounded, _syntax.Numbers.Add(value));
        if (_syntax.Symbols[use.Argument] is "e")
        {
            Token next = new Scanner(_syntax.Source.Text, use.Span.End).Next();
            if (next.Type is not (Grammar.NleParser.POWER or Grammar.NleParser.SUPERSCRIPT))
            {
                _diagnostics.Report(DiagnosticCode.EulerNumber, use.Span,
                    "'e' is read as Euler's number, 2.718…. For an unknown, declare 'var e'; for the number, exp(1) gives no warning.");
            }

            return use.With(Code.Euler, 0);
        }

        int declaration = _syntax.Declarations.Add(new Declaration(DeclarationKind.Unknown, use.Argument, use.Span));
        _declarations[use.Argument] = declaration + 1;
        return use.With(Code.Name, declaration);
    }

    // Whether the instruction is the whole argument of count(…), which then has nothing left to do.
    private bool TakeCount(int address)
    {
        ref Instruction next = ref _syntax[address + 1];
        if (next.Code != Code.Call || _syntax.References[next.Argument] is not { Count: 1 } call || !IsCount(call.Symbol)
            || IsLet(call.Symbol) || HostFunctionNamed(call.Symbol) >= 0)
        {
            return false;
        }

        next = next.With(Code.Plus, 0);
        return true;
    }

    private bool IsCount(int symbol) => _syntax.Symbols[symbol].Equals("count", StringComparison.OrdinalIgnoreCase);

    private bool IsUnreadable(int declaration) =>
        _syntax.Declarations[declaration].Kind == DeclarationKind.Table && _resolved.Tables[declaration] == TableCache.Unreadable;

    private Instruction Counting(Instruction use, int declaration) =>
        use.With(IsUnreadable(declaration) ? Code.Invalid : Code.Count, declaration);

    private void ResolveElement(ref Instruction use, ref Reference element, int address)
    {
        element.Target = -1;
        int declaration = DeclarationOf(element.Symbol);
        if (declaration < 0 ? IsDoubtful(element.Symbol) : IsUnreadable(declaration))
        {
            if (element.Count == 0)
                TakeCount(address);
            return;
        }

        bool isTable = declaration >= 0 && _syntax.Declarations[declaration].Kind == DeclarationKind.Table;
        if (isTable && element is { Column: not Symbols.None, Count: 0 } && TakeCount(address))
            use = ResolveColumn(use.Span, ref element, declaration) ? Counting(use, declaration) : use;
        else if (ElementProblem(element, declaration) is { } problem)
            _diagnostics.Report(DiagnosticCode.IndexCount, use.Span, problem);
        else if (!isTable || ResolveColumn(use.Span, ref element, declaration))
            element.Target = declaration;
    }

    private string? ElementProblem(Reference element, int declaration)
    {
        bool hasColumn = element.Column != Symbols.None, isDeclared = declaration >= 0 && declaration < _resolved.DeclaredCount;
        Declaration declared = isDeclared ? _syntax.Declarations[declaration] : default;
        bool isTable = declared.Kind == DeclarationKind.Table;
        if (isDeclared && declared.Kind != DeclarationKind.Function && hasColumn == isTable
            && element.Count == (isTable ? 1 : declared.Rank))
            return null;

        string name = _syntax.NameOf(element.Symbol);
        if (isTable)
            return $"'{name}' is a table, whose cells take a column and one index, as in {name}.column[i].";
        if (hasColumn && element.Count == 0 && BuiltIns.WithoutPrefix(name, _syntax.NameOf(element.Column), isCall: false) is { } advice)
            return advice;
        if (hasColumn)
            return $"'{name}' is not a table. Declare one with: data {name} = \"file.csv\". For a product write '*', and in a name '_'.";
        if (declared.Kind == DeclarationKind.Function || (!isDeclared && BuiltIns.Find(name) is not null))
            return $"'{name}' is a function. Call it with round brackets: {name}(…).";
        if (!isDeclared)
            return $"'{name}' is not declared, and an array must be, as in: var {name}[i in 1..n].{_resolved.Suggest(name)}";
        return declared.Rank == 0
            ? $"'{name}' is a single number, so it takes no index. Declare it with ranges, or write {name}*(…) for a product."
            : $"'{name}' is declared with {Spelling.Counted(declared.Rank, "index", "indices")}. Give it that many.";
    }

    private bool ResolveColumn(TextSpan span, ref Reference element, int declaration)
    {
        string table = _syntax.NameOf(element.Symbol);
        int column = Headers.Find(_resolved.Tables[declaration].Headers, _syntax.NameOf(element.Column), out string? problem, table);
        if (problem is null)
            element.Column = column;
        else
            _diagnostics.Report(DiagnosticCode.NoSuchColumn, span, $"The table '{table}' {problem}");
        return problem is null;
    }
}
