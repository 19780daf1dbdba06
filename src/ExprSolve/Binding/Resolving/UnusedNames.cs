using ExprSolve.Syntax;

namespace ExprSolve.Binding.Resolving;

/// <summary>
/// Takes out of a model what its included files declare and it does not use, before any name is resolved. A let appears in no report
/// unless it is asked for, so an unused one stays, provided that it needs nothing which has gone.
/// </summary>
internal sealed class UnusedNames
{
    private readonly CompactSyntax _syntax;
    private readonly List<IncludedStatement> _statements;
    private readonly ILookup<int, IncludedStatement> _declaring;
    private readonly HashSet<int> _used = [];
    private readonly Stack<int> _work = new();

    private UnusedNames(CompactSyntax syntax)
    {
        _syntax = syntax;
        _statements = syntax.IncludedStatements!;
        _declaring = _statements.SelectMany(Declared, (statement, symbol) => (statement, symbol))
            .ToLookup(pair => pair.symbol, pair => pair.statement);
    }

    public static void Drop(CompactSyntax syntax, ParseOptions options)
    {
        // The libraries hold only lets, which stay anyway.
        if (syntax.IncludedStatements!.TrueForAll(statement => IsStandard(syntax, statement)))
            return;
        var names = new UnusedNames(syntax);
        names.UseWhatIsSet(options);
        names.UseWhatIsRead();
        names.Remove(names.FindDropped());
    }

    private static bool IsStandard(CompactSyntax syntax, IncludedStatement statement) =>
        syntax.Source.IncludedAt(syntax.Declarations[statement.FirstDeclaration].Span.Start) is { IsStandard: true };

    private IEnumerable<int> Declared(IncludedStatement statement) =>
        Enumerable.Range(statement.FirstDeclaration, statement.EndOfDeclarations - statement.FirstDeclaration)
            .Select(declaration => _syntax.Declarations[declaration].Symbol);

    // A call of a name that no included file declares is of a function that is there anyway.
    private IEnumerable<int> Read(int start, int end)
    {
        for (int address = start; address < end; address++)
        {
            Instruction step = _syntax[address];
            if (step.Code == Code.Name)
                yield return step.Argument;
            else if (step.Code == Code.Element || (step.Code == Code.Call && _declaring.Contains(_syntax.References[step.Argument].Symbol)))
                yield return _syntax.References[step.Argument].Symbol;
        }
    }

    private void Use(IEnumerable<int> symbols)
    {
        foreach (int symbol in symbols.Where(_used.Add))
            _work.Push(symbol);
    }

    private void UseWhatIsSet(ParseOptions options)
    {
        RoleChanges roles = options.Roles ?? RoleChanges.None;
        string[] keys = [.. options.Parameters?.Keys ?? [], .. options.TablePaths?.Keys ?? [], .. roles.Fixed.Keys, .. roles.Freed];
        Use(keys.Select(key => _syntax.Symbols.Find(NameTable.Split(key).Name)));
    }

    // The model's own text and every relation count as used, and so does a name that the model declares too, which is an error.
    private void UseWhatIsRead()
    {
        int address = 0;
        foreach (IncludedStatement statement in _statements)
        {
            Use(Read(address, statement.Start));
            address = statement.End;
        }

        Use(Read(address, _syntax.Count));
        Use(_syntax.Declarations.From(0).ToArray().Where(IsOwn).Select(declared => declared.Symbol));
        while (_work.TryPop(out int symbol))
        {
            foreach (IncludedStatement statement in _declaring[symbol])
                Use(Read(statement.Start, statement.End));
        }
    }

    private bool IsOwn(Declaration declared) => declared.Span.Start < _syntax.Source.Own.Text.Length;

    private bool IsLet(IncludedStatement statement) =>
        _syntax.Declarations[statement.FirstDeclaration].Kind is DeclarationKind.Let or DeclarationKind.Function;

    // The unused names that are no lets, declared or not, and then each let that reads a dropped name.
    private HashSet<int> FindDropped()
    {
        ILookup<int, int> readers = _statements.Where(IsLet)
            .SelectMany(statement => Read(statement.Start, statement.End), (statement, read) => (statement, read))
            .ToLookup(pair => pair.read, pair => Declared(pair.statement).First());
        HashSet<int> dropped =
            [.. Enumerable.Range(0, _syntax.Symbols.Count).Where(symbol => !_used.Contains(symbol) && !_declaring[symbol].Any(IsLet))];
        var work = new Stack<int>(dropped);
        while (work.TryPop(out int symbol))
        {
            foreach (int reader in readers[symbol].Where(dropped.Add))
                work.Push(reader);
        }

        return dropped;
    }

    private void Remove(HashSet<int> dropped)
    {
        foreach (IncludedStatement statement in _statements.Where(statement => Declared(statement).All(dropped.Contains)))
        {
            for (int address = statement.Start; address < statement.End; address++)
                _syntax[address] = _syntax[address].With(Code.Nothing, 0);
        }

        int kept = 0;
        foreach (Declaration declared in _syntax.Declarations.From(0))
        {
            if (!dropped.Contains(declared.Symbol))
                _syntax.Declarations[kept++] = declared;
        }

        _syntax.Declarations.Count = kept;
    }
}
