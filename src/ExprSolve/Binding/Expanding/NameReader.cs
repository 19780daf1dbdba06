using System.Runtime.CompilerServices;
using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Expanding;

/// <summary>
/// Pushes the value of a name, an element or a cell. A shape or a value that is not there yet gets a frame, which returns to the
/// instruction that needed it, so that this runs again. Whatever is more than one real number is left to <see cref="ArrayReader"/>.
/// </summary>
internal sealed class NameReader(
    ResolvedSyntax resolved,
    Definitions definitions,
    CallStack calls,
    ValueStack stack,
    NodeFactory nodes,
    ShapeBinder shapes,
    ValueBinder values,
    ExpansionErrors errors)
{
    private readonly CompactSyntax _syntax = resolved.Syntax;
    private readonly ReadChecks _checks = new(resolved, calls, nodes, errors);

    // By declaration: the node of a scalar unknown that has been read, or zero. Unlike the declarations, this stays in the cache.
    private readonly int[] _unknownNodes = new int[definitions.Count];
    private ArrayReader? _arrays;

    private ArrayReader Arrays => _arrays ??= new ArrayReader(_syntax, definitions, calls, stack, nodes, values, _checks, errors);

    public void ReadLocal(int slot)
    {
        if (calls.Local(slot).IsCompound)
            Arrays.ReadLocal(slot);
        else
            stack.Push(_checks.Admit(calls.Local(slot)));
    }

    public void ReadOfLocal(Reference element) => Arrays.ReadOfLocal(element);

    /// <summary>Reads a name that is declared without ranges. Its value may still be an array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ReadScalar(int declaration, int next)
    {
        if (_unknownNodes[declaration] == 0 || nodes.FixedDepth > 0 || calls.Top.ForbidsUnknowns)
            return Read(declaration, offset: 0, indexCount: 0, next);
        stack.Push(new Value(ValueKind.Varying, double.NaN, _unknownNodes[declaration]));
        return next;
    }

    public int ReadWhole(int declaration, int next) =>
        ReadElement(new Reference(_syntax.Declarations[declaration].Symbol, 0, Symbols.None) { Target = declaration }, next);

    /// <summary>Replaces the indices on the stack, if there are any, with the elements or the cells that they pick.</summary>
    public int ReadElement(Reference element, int next)
    {
        if (element.Target == Declaration.None)
            return Replace(element.Count, Value.Invalid, next);
        if (_arrays?.IsResuming == true)
            return _arrays.Read(element, next);
        ref Definition definition = ref definitions[element.Target];
        if (!definition.IsComplete && SettleShape(element.Target, element.Count, next) is { } address)
            return address;
        if (definition.IsBroken)
            return Replace(element.Count, Value.Invalid, next);
        if (element.Count > 0 && element.Count != definition.Shape!.Rank)
            return Replace(element.Count, RefuseRank(element, definition), next);

        bool isCell = _syntax.Declarations[element.Target].Kind == DeclarationKind.Table;
        if (element.Count == 0 || definition.IsComplex || !stack.ArePlain(element.Count) || (element.Column != Symbols.None && !isCell))
            return Arrays.Read(element, next);
        int offset = _checks.OffsetOf(element, stack.Peek(element.Count), definition.Shape!, isCell);
        if (offset == ReadChecks.NoElement)
            return Replace(element.Count, Value.Invalid, next);
        return isCell ? Replace(element.Count, _checks.Cell(element, offset), next) : Read(element.Target, offset, element.Count, next);
    }

    /// <summary>Pushes the number of an array's elements or of a table's rows.</summary>
    public int ReadCount(int declaration, int next)
    {
        ref Definition definition = ref definitions[declaration];
        return SettleShape(declaration, 0, next)
            ?? Replace(0, definition.IsBroken ? Value.Invalid : Value.Exact(definition.Shape!.Count), next);
    }

    // Null if the shape is known; else where to go on. Without ranges, the first value may yet turn out to be an array.
    private int? SettleShape(int declaration, int indexCount, int next)
    {
        ref Definition definition = ref definitions[declaration];
        if (definition.IsShaping)
            return Replace(indexCount, RefuseCycle(declaration, CallFrame.WholeArray), next);
        if (definition.Shape is null)
            return shapes.Enter(declaration, calls.Address);
        if (!resolved.HasCompounds || definition.Values is not [_, ..] || _syntax.Declarations[declaration].Dimensions != Declaration.None)
            return null;
        return definition.StateOf(0) switch
        {
            ValueKind.Unset => values.Enter(declaration, 0, calls.Address),
            ValueKind.Pending when definition.Shape.Rank == 0 => Replace(indexCount, RefuseCycle(declaration, 0), next),
            _ => null,
        };
    }

    private int Read(int declaration, int offset, int indexCount, int next)
    {
        ref Definition definition = ref definitions[declaration];
        if (_syntax.Declarations[declaration].Kind == DeclarationKind.Unknown)
        {
            Value unknown = nodes.Unknown(definition.First + offset);
            if (indexCount == 0)
                _unknownNodes[declaration] = unknown.Node;
            return Replace(indexCount, unknown, next);
        }

        if (definition.Shape is null)
            return shapes.Enter(declaration, calls.Address);
        if (definition.IsComplex || definition.Shape.Rank != indexCount)
            return ReadWhole(declaration, next);
        Value value = definition.Values![offset];
        if (value.Kind == ValueKind.Unset)
            return values.Enter(declaration, offset, calls.Address);
        return Replace(indexCount, value.Kind == ValueKind.Pending ? RefuseCycle(declaration, offset) : value, next);
    }

    // The indices, if there are any, were a stretch in which only numbers were wanted.
    private int Replace(int indexCount, Value value, int next)
    {
        if (indexCount > 0)
        {
            stack.Drop(indexCount);
            nodes.FixedDepth--;
        }

        stack.Push(_checks.Admit(value));
        return next;
    }

    private Value RefuseCycle(int declaration, int offset)
    {
        errors.ReportCycle(declaration, offset);
        return Value.Invalid;
    }

    // A value with an error has no shape to go by.
    private Value RefuseRank(Reference element, Definition definition)
    {
        string name = _syntax.NameOf(element.Symbol);
        int rank = definition.Shape!.Rank;
        if (definition.Values is [{ IsInvalid: true }, ..])
            return Value.Invalid;
        return errors.Refuse(rank == 0 ? BindingMessages.ScalarWithIndex(name) : BindingMessages.WrongRank(name, rank));
    }
}
