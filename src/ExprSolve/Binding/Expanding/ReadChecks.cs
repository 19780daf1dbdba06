using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Expanding;

/// <summary>The checks on reading a number: its indices exist, its cell holds one, and it is no unknown where none may be.</summary>
internal sealed class ReadChecks(ResolvedSyntax resolved, CallStack calls, NodeFactory nodes, ExpansionErrors errors)
{
    public const int NoElement = -1;

    private readonly CompactSyntax _syntax = resolved.Syntax;
    private readonly ValueList<int> _indices = new();

    // An argument was checked as it was passed. If a local varies here, it is the variable of an integral or of a der.
    private bool ReadsLocal => _syntax[calls.Address].Code is Code.Local or Code.LocalElement;

    /// <summary>The value as it may be used here. In an index, that is its number alone.</summary>
    public Value Admit(Value value)
    {
        if (value.Varies && (nodes.FixedDepth > 0 || (calls.Top.ForbidsUnknowns && !ReadsLocal)))
            value = RefuseUnknown();
        return nodes.FixedDepth > 0 ? nodes.Pin(value) : value;
    }

    /// <summary>The element that some indices pick, or <see cref="NoElement"/> after an error.</summary>
    public int OffsetOf(Reference element, ReadOnlySpan<Value> indices, IndexSet shape, bool isCell)
    {
        _indices.Count = 0;
        foreach (Value index in indices)
        {
            if (!double.IsInteger(index.Number))
                return RefuseFraction(index);
            _indices.Add((int)index.Number);
        }

        int offset = shape.OffsetOf(_indices.From(0));
        return offset >= 0 ? offset : RefuseOutOfRange(element, indices, shape, isCell);
    }

    public Value Cell(Reference cell, int row)
    {
        Table table = resolved.Tables[cell.Target];
        double number = table[row, cell.Column];
        if (!double.IsNaN(number))
            return Value.Given(number);
        if (errors.IsFirstFailure())
            errors.Report(BindingMessages.CellWithoutNumber(table.Explain(row, cell.Column), errors.CurrentText, errors.IndexValues()));
        return Value.Invalid;
    }

    private int RefuseFraction(Value index)
    {
        if (!index.IsInvalid && errors.IsFirstFailure())
            errors.Report(BindingMessages.FractionalIndex(errors.CurrentText, index.Number, errors.IndexValues()));
        return NoElement;
    }

    private int RefuseOutOfRange(Reference element, ReadOnlySpan<Value> indices, IndexSet shape, bool isCell)
    {
        if (!errors.IsFirstFailure())
            return NoElement;
        string name = _syntax.NameOf(element.Symbol);
        string extent = isCell ? BindingMessages.Rows(name, shape.Count) : BindingMessages.Elements(name, shape);
        IEnumerable<double> numbers = indices.ToArray().Select(index => index.Number);
        errors.Report(BindingMessages.IndexOutOfRange(errors.CurrentText, numbers, extent, errors.IndexValues()));
        return NoElement;
    }

    private Value RefuseUnknown()
    {
        if (!errors.IsFirstFailure())
            return Value.Invalid;
        int declaration = NameResolver.DeclarationReadBy(_syntax, calls.Address);
        string text = errors.CurrentText;
        bool isInIndex = nodes.FixedDepth > 0;
        bool isUnknown = declaration != Declaration.None && _syntax.Declarations[declaration].Kind == DeclarationKind.Unknown;
        if (!isInIndex && ImplicitParameters.IsOne(_syntax, calls.Top.Declaration))
        {
            errors.Report(ValueMessages.UnknownInList(_syntax.NameOfDeclaration(calls.Top.Declaration), text));
            return Value.Invalid;
        }

        errors.Report(isUnknown && !resolved.Names.IsWritten(declaration)
            ? DiagnoseUndeclared(text, isInIndex)
            : BindingMessages.UnknownWhereFixed(text, isInIndex, isUnknown));
        return Value.Invalid;
    }

    private DiagnosticMessage DiagnoseUndeclared(string name, bool isInIndex) =>
        !isInIndex && ForeignNotation.OfSuffix(_syntax.Source, _syntax[calls.Address].Span) is { } suffix
            ? BindingMessages.SuffixWhereFixed(suffix)
            : BindingMessages.UndeclaredWhereFixed(name, isInIndex, resolved.Names.Nearest(name));
}
