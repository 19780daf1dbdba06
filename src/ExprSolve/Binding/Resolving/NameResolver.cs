using System.Runtime.CompilerServices;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Resolving;

/// <summary>
/// Resolves the uses of names, elements and cells. A name means a declaration of the model, else a constant of the host, else Euler's
/// number if it is <c>e</c>, else a new unknown.
/// </summary>
internal sealed class NameResolver(
    CompactSyntax syntax,
    DeclaredNames names,
    DeclaredTables tables,
    CallResolver calls,
    IReadOnlyDictionary<string, double>? constants,
    DiagnosticBag diagnostics)
{
    // By symbol: the declaration plus one, once the name has turned out to be a real scalar.
    private readonly int[] _scalars = new int[syntax.Symbols.Count];

    /// <summary>The declaration that a resolved instruction reads a value of, or <see cref="Declaration.None"/>.</summary>
    public static int DeclarationReadBy(CompactSyntax syntax, int address) => syntax[address] switch
    {
        { Code: Code.Name or Code.Whole } name => name.Argument,
        { Code: Code.Element } element => syntax.References[element.Argument].Target,
        _ => Declaration.None,
    };

    /// <summary>Gives the instruction that takes the place of the <see cref="Code.Name"/> at an address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Instruction ResolveName(Instruction use, int address)
    {
        if (_scalars[use.Argument] > 0)
            return use.With(Code.Name, _scalars[use.Argument] - 1);
        Instruction resolved = ResolveAfresh(use, address);
        if (resolved.Code == Code.Name)
            _scalars[use.Argument] = resolved.Argument + 1;
        return resolved;
    }

    /// <summary>Sets the target of the <see cref="Code.Element"/> at an address, and gives the instruction that takes its place.</summary>
    public Instruction ResolveElement(Instruction use, int address)
    {
        ref Reference element = ref syntax.References[use.Argument];
        element.Target = Declaration.None;
        int declaration = names.Find(element.Symbol);
        bool isAlreadyReported = declaration == Declaration.None ? names.IsDoubtful(element.Symbol) : tables.IsUnreadable(declaration);
        bool isCounted = element.Count == 0 && (isAlreadyReported || IsTable(declaration)) && calls.TryAbsorbCount(address);
        if (isAlreadyReported)
            return use;
        if (isCounted)
            return tables.TryResolveColumn(declaration, ref element, use.Span) ? use.With(Code.Count, declaration) : use;

        if (DiagnoseUnit(use, address, element) is { } unit)
            diagnostics.Report(use.Span, unit);
        else if (!Fits(element, declaration))
            diagnostics.Report(use.Span, DiagnoseElement(element, declaration, use.Span));
        else if (!IsTable(declaration) || tables.TryResolveColumn(declaration, ref element, use.Span))
            element.Target = declaration;
        if (element.Target != Declaration.None && !IsTable(declaration) && element.Column != Symbols.None)
            element.Column = ValueFunctions.PartNamed(syntax.Symbols[element.Column])!.Value;
        return use;
    }

    private Instruction ResolveAfresh(Instruction use, int address)
    {
        int declaration = names.Find(use.Argument);
        if (declaration == Declaration.None)
            return ResolveUndeclared(use, address);
        ref Declaration declared = ref syntax.Declarations[declaration];
        if (declared.Rank == 0 && declared.Kind is DeclarationKind.Unknown or DeclarationKind.Parameter or DeclarationKind.Let)
            return use.With(declared.IsComplex ? Code.Whole : Code.Name, declaration);
        if (declared.Kind != DeclarationKind.Function && calls.TryAbsorbCount(address))
            return use.With(tables.IsUnreadable(declaration) ? Code.Invalid : Code.Count, declaration);
        if (declared.Kind is not (DeclarationKind.Function or DeclarationKind.Table))
            return use.With(Code.Whole, declaration);
        diagnostics.Report(use.Span, DiagnoseWhole(declared));
        return use.With(Code.Invalid, 0);
    }

    // In `x [m]` the bracket is an index, and one that has no declaration can be none.
    private DiagnosticMessage? DiagnoseUnit(Instruction use, int address, Reference element)
    {
        if (element.Count != 1 || syntax.Source[use.Span] is not [.., ']'] text || text.LastIndexOf(" [") is not (> 0 and int space))
            return null;
        int bracket = use.Start + space + 1, first = address;
        while (syntax[first - 1].Start > bracket)
            first--;
        if (syntax[first] is not { Code: Code.Name } index || names.IsWritten(index.Argument))
            return null;
        Passage unit = syntax.Source.At(bracket, use.Span.End), name = syntax.Source.At(use.Start, bracket - 1);
        if (UnitReader.Read(unit.Text[1..^1], out _) is null)
            return null;

        // The names in it need no errors of their own.
        for (int inner = first; inner < address; inner++)
            syntax[inner] = syntax[inner].Code == Code.Name ? syntax[inner].With(Code.Invalid, 0) : syntax[inner];
        return UnitMessages.AfterName(name, unit);
    }

    private bool IsTable(int declaration) => declaration >= 0 && syntax.Declarations[declaration].Kind == DeclarationKind.Table;

    private Instruction ResolveUndeclared(Instruction use, int address)
    {
        if (names.IsDoubtful(use.Argument))
        {
            calls.TryAbsorbCount(address);
            return use.With(Code.Invalid, 0);
        }

        if (constants is not null && constants.TryGetValue(syntax.NameOf(use.Argument), out double value))
            return use.With(NumberLiteral.IsShortBinary(value) ? Code.Exact : Code.Rounded, syntax.Numbers.Add(value));
        if (syntax.Symbols[use.Argument] is "e")
            return ResolveEuler(use);
        return use.With(Code.Name, names.AddUnknown(use.Argument, use.Span));
    }

    // Only in e^x is it sure that the number is meant.
    private Instruction ResolveEuler(Instruction use)
    {
        Token next = new Scanner(syntax.Source.Text, use.Span.End).Next();
        if (next.Type is not (Grammar.NleParser.POWER or Grammar.NleParser.SUPERSCRIPT))
            diagnostics.Report(use.Span, BindingMessages.BareE(syntax.Source.At(use.Span)));
        else if (PrintedNumbers.RaisedExponent(syntax.Source, use.Span) is { } exponent)
            diagnostics.Report(exponent);
        return use.With(Code.Euler, 0);
    }

    // A table takes a column and at most one index. An array takes an index for each dimension, or a part, or both.
    private bool Fits(Reference element, int declaration)
    {
        if (!names.IsWritten(declaration))
            return false;
        ref Declaration declared = ref syntax.Declarations[declaration];
        return declared.Kind switch
        {
            DeclarationKind.Function => false,
            DeclarationKind.Table => element is { Column: not Symbols.None, Count: <= 1 },
            _ when element.Column != Symbols.None && !IsPart(element) => false,

            // Without ranges, a param or a let has the indices of its value, which is not known yet.
            not DeclarationKind.Unknown when declared.Dimensions == Declaration.None =>
                element.Count == 0 || element.Count >= declared.Rank,
            _ => element.Count == 0 || element.Count == declared.Rank,
        };
    }

    private bool IsPart(Reference element) => ValueFunctions.PartNamed(syntax.Symbols[element.Column]) is not null;

    // For a name that stands alone but has no value.
    private DiagnosticMessage DiagnoseWhole(Declaration declared)
    {
        string name = syntax.NameOf(declared.Symbol);
        return declared.Kind == DeclarationKind.Function
            ? BindingMessages.FunctionAsValue(name, declared.Rank)
            : BindingMessages.TableAsValue(name);
    }

    private DiagnosticMessage DiagnoseElement(Reference element, int declaration, TextSpan span)
    {
        string name = syntax.NameOf(element.Symbol);
        if (IsTable(declaration))
            return BindingMessages.MalformedCell(name);
        if (element.Column != Symbols.None && IsPart(element) && !names.IsWritten(declaration))
            return ValueMessages.UndeclaredComplex(name);
        if (element.Column != Symbols.None && !IsPart(element))
        {
            return element.Count == 0 && ForeignNames.Prefixed(name, syntax.NameOf(element.Column), isCall: false) is { } foreign
                ? BindingMessages.PrefixedConstant(foreign, syntax.Source.At(span))
                : BindingMessages.NotATable(name);
        }

        if (!names.IsWritten(declaration))
        {
            return BuiltIns.FindElementary(name) is null
                ? BindingMessages.UndeclaredArray(name, names.Nearest(name))
                : BindingMessages.FunctionWithIndex(new CallText(syntax.Source, span));
        }

        return syntax.Declarations[declaration] switch
        {
            { Kind: DeclarationKind.Function } => BindingMessages.FunctionWithIndex(new CallText(syntax.Source, span)),
            { Rank: 0 } => BindingMessages.ScalarWithIndex(name),
            { Rank: int rank } => BindingMessages.WrongRank(name, rank),
        };
    }
}
