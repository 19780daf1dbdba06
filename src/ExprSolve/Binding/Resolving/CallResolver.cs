using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Resolving;

/// <summary>Resolves calls. A call means a let of the model, else a function of the host, else a built-in one.</summary>
internal sealed class CallResolver(
    CompactSyntax syntax, DeclaredNames names, IReadOnlyList<Callee> hostFunctions, DiagnosticBag diagnostics)
{
    // Any two names this short are near each other, so a suggestion for one would be a guess.
    private const int LongestUnguessedName = 2;

    // By symbol: the built-in operation plus one, or zero if that is not known yet.
    private byte[]? _builtIns;

    // The symbols that stood alone in the code that was still to be resolved when this was first needed.
    private HashSet<int>? _laterNames;

    /// <summary>Whether any call so far was of a function that the model defines.</summary>
    public bool CallsLets { get; private set; }

    /// <summary>Sets the target of a <see cref="Code.Call"/>, and gives the instruction for it. One with an error stays as it is.</summary>
    public Instruction Resolve(Instruction use, int address)
    {
        ref Reference call = ref syntax.References[use.Argument];
        if (FindLet(call.Symbol) is >= 0 and int let)
        {
            CallsLets = true;
            call.Target = let;
            return WithArity(use, Code.LetCall, syntax.Declarations[let].Rank);
        }

        if (FindHostFunction(call.Symbol) is >= 0 and int host)
        {
            call.Target = host;
            return WithArity(use, Code.HostCall, hostFunctions[host].Arity);
        }

        if (FindBuiltIn(call.Symbol) is { } op && !(op is Op.Min or Op.Max && call.Count == 1)
            && (op < Op.Sec || !NamesValue(use, address)))
        {
            call.Target = (int)op;
            return WithArity(use, Code.BuiltInCall, BuiltIns.IsVariadic(op) ? Math.Max(2, call.Count) : Operations.Of(op).Arity);
        }

        if (ValueFunctions.Find(syntax.Symbols[call.Symbol]) is { } function)
        {
            call.Target = (int)function;
            return WithArity(use, Code.ValueCall, ValueFunctions.Arity(function));
        }

        if (BuiltIns.Contains(syntax.Symbols[call.Symbol]))
        {
            if (!NamesValue(use, address))
                return WithArity(use, Code.SpecialCall, SpecialCallee.Find(syntax.Symbols[call.Symbol])!.Arity);
            diagnostics.Report(new TextSpan(use.Start, syntax.Symbols[call.Symbol].Length), DiagnoseHidden(use, call.Symbol));
            return use;
        }

        if (FindCalculus(syntax.Symbols[call.Symbol]) is { } code)
            return code == Code.Derivative ? WithArity(use, code, 2) : AsTable(use, code, call.Count);

        if (!names.IsDoubtful(call.Symbol) || names.Find(call.Symbol) != Declaration.None)
            ReportNotAFunction(new CallText(syntax.Source, use.Span), call.Symbol);
        return use;
    }

    /// <summary>
    /// Whether the instruction at an address is the whole argument of the built-in <c>count(…)</c>. If so, that instruction must give the
    /// count itself, and the call is left with nothing to do.
    /// </summary>
    public bool TryAbsorbCount(int address)
    {
        ref Instruction next = ref syntax[address + 1];
        if (next.Code != Code.Call || syntax.References[next.Argument] is not { Count: 1 } call || !IsCount(call.Symbol))
            return false;
        if (FindLet(call.Symbol) >= 0 || FindHostFunction(call.Symbol) >= 0)
            return false;
        next = next.With(Code.Nothing, 0);
        return true;
    }

    private static Code? FindCalculus(ReadOnlySpan<char> name) => name.ToString().ToLowerInvariant() switch
    {
        "der" => Code.Derivative,
        "interp" => Code.Interpolation,
        "spline" => Code.Spline,
        _ => null,
    };

    // A table takes a place and its points for each axis, and then the values.
    private Instruction AsTable(Instruction use, Code code, int count)
    {
        if (count == 3 || (count == 5 && code == Code.Interpolation))
            return use.With(code, use.Argument);
        diagnostics.Report(use.Span, CalculusMessages.TableArguments(isSpline: code == Code.Spline));
        return use;
    }

    private bool IsCount(int symbol) => syntax.Symbols[symbol].Equals("count", StringComparison.OrdinalIgnoreCase);

    private int FindLet(int symbol) =>
        names.Find(symbol) is >= 0 and int found && syntax.Declarations[found].Kind == DeclarationKind.Function ? found : Declaration.None;

    // As with built-in functions any letter case matches, but the exact spelling comes first.
    private int FindHostFunction(int symbol)
    {
        int found = -1;
        for (int k = 0; k < hostFunctions.Count; k++)
        {
            if (syntax.Symbols[symbol].SequenceEqual(hostFunctions[k].Name))
                return k;
            if (found < 0 && syntax.Symbols[symbol].Equals(hostFunctions[k].Name, StringComparison.OrdinalIgnoreCase))
                found = k;
        }

        return found;
    }

    private Op? FindBuiltIn(int symbol)
    {
        _builtIns ??= new byte[syntax.Symbols.Count];
        if (_builtIns[symbol] == 0 && BuiltIns.Find(syntax.Symbols[symbol]) is { } op)
            _builtIns[symbol] = (byte)(op + 1);
        return _builtIns[symbol] == 0 ? null : (Op)(_builtIns[symbol] - 1);
    }

    // Whether the name of a call is also that of a number, an array or a table, be it an unknown that is first used further on.
    private bool NamesValue(Instruction use, int address)
    {
        if (_laterNames is null)
        {
            _laterNames = [];
            for (int later = address + 1; later < syntax.Count; later++)
            {
                if (syntax[later].Code == Code.Name)
                    _laterNames.Add(syntax[later].Argument);
            }
        }

        int symbol = syntax.References[use.Argument].Symbol;
        return names.Find(symbol) != Declaration.None || _laterNames.Contains(symbol) || syntax.CalledLocals?.Contains(use.Start) == true;
    }

    private DiagnosticMessage DiagnoseHidden(Instruction use, int symbol)
    {
        var call = new CallText(syntax.Source, use.Span);
        return BindingMessages.HidesFunction(
            names.IsWritten(names.Find(symbol)) ? DiagnoseNotAFunction(call, symbol) : BindingMessages.NumberCalled(call), call.Name.Text);
    }

    private Instruction WithArity(Instruction use, Code code, int arity)
    {
        if (syntax.References[use.Argument].Count == arity)
            return use.With(code, use.Argument);
        ReportArgumentCount(use, code, arity);
        return use;
    }

    private void ReportArgumentCount(Instruction use, Code code, int arity)
    {
        Reference call = syntax.References[use.Argument];
        Op? builtIn = code == Code.BuiltInCall ? (Op)call.Target : null;
        var text = new CallText(syntax.Source, use.Span);
        ArgumentMistake mistake = builtIn switch
        {
            _ when call.Count < arity => ArgumentMistake.TooFew,
            Op.Ln when call.Count == 2 && (text.DecimalCommas == 0 || !text.Name.Text.Equals("ln", StringComparison.OrdinalIgnoreCase)) =>
                ArgumentMistake.BaseOfLogarithm,
            Op.Atan when call.Count == 2 => ArgumentMistake.AngleOfPoint,
            Op.Normpdf or Op.Normcdf or Op.Norminv when call.Count == 3 => ArgumentMistake.MeanAndDeviation,
            _ when code == Code.ValueCall && (ValueFunction)call.Target is ValueFunction.Mean or ValueFunction.Norm =>
                ArgumentMistake.ItemsWithoutList,
            _ when call.Count - text.DecimalCommas <= arity => ArgumentMistake.DecimalComma,
            _ => ArgumentMistake.TooMany,
        };
        bool isVariadic = builtIn is { } op && BuiltIns.IsVariadic(op);
        diagnostics.Report(use.Span, BindingMessages.WrongArgumentCount(text, arity, isVariadic, mistake));
    }

    private void ReportNotAFunction(CallText call, int symbol) => diagnostics.Report(call.Name.Span, DiagnoseNotAFunction(call, symbol));

    private DiagnosticMessage DiagnoseNotAFunction(CallText call, int symbol)
    {
        int declaration = names.Find(symbol);
        if (!names.IsWritten(declaration))
            return DiagnoseUndeclared(call);
        Declaration declared = syntax.Declarations[declaration];
        return declared.Rank > 0 ? BindingMessages.ArrayCalled(call, declared.Rank) : BindingMessages.ValueCalled(call, declared.Kind);
    }

    private DiagnosticMessage DiagnoseUndeclared(CallText call)
    {
        string name = call.Name.Text;
        if (ForeignFunctions.Renamed(name) is { } builtIn && Takes(builtIn, call.Arguments.Count))
            return BindingMessages.RenamedFunction(call, builtIn);
        if (call.Arguments is [var argument] && ForeignFunctions.Formulas(name, argument.Text, argument.AsFactor) is [_, ..] formulas)
            return BindingMessages.FunctionAsFormula(call, formulas);
        if (call.Arguments is [var first, var second] && ForeignFunctions.Formula(name, first, second) is { } formula)
            return BindingMessages.FunctionAsFormula(call, [formula]);
        if ((ForeignFunctions.Workaround(name) ?? StandardLibrary.AdviceOn(name)) is { } workaround)
            return BindingMessages.MissingFunction(call, workaround);
        return BindingMessages.UndefinedFunction(call, NearestFunction(name, call.Arguments.Count));
    }

    private string? NearestFunction(string name, int count)
    {
        IEnumerable<string> functions = Enumerable.Range(0, names.DeclaredCount)
            .Where(k => syntax.Declarations[k].Kind == DeclarationKind.Function && syntax.Declarations[k].Rank == count)
            .Select(syntax.NameOfDeclaration)
            .Concat(hostFunctions.Where(callee => callee.Arity == count).Select(callee => callee.Name))
            .Concat(BuiltIns.Names.Where(builtIn => Takes(builtIn, count) && !IsVariantOf(builtIn, name)));
        return name.Length > LongestUnguessedName ? Spelling.Nearest(name, functions) : null;
    }

    private static bool Takes(string builtIn, int count) =>
        (BuiltIns.Find(builtIn) is { } op && (BuiltIns.IsVariadic(op) ? count >= 2 : count == Operations.Of(op).Arity))
        || (ValueFunctions.Find(builtIn) is { } function && count == ValueFunctions.Arity(function))
        || count == SpecialCallee.Find(builtIn)?.Arity;

    // Letters after a function's stem name another function, as in cotd, sinpi and log7, unless a key has bounced or two are swapped.
    private static bool IsVariantOf(string builtIn, string name) =>
        name != builtIn + builtIn[^1] && !name.Order().SequenceEqual(builtIn.Order())
        && BuiltIns.Names.Any(stem => name.StartsWith(stem, StringComparison.OrdinalIgnoreCase));
}
