using ExprSolve.Binding.Values;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Expanding;

/// <summary>Pushes a whole array or column, a slice of one, or a complex number. An index that is a vector keeps its dimension.</summary>
internal sealed class ArrayReader(
    CompactSyntax syntax,
    Definitions definitions,
    CallStack calls,
    ValueStack stack,
    NodeFactory nodes,
    ValueBinder values,
    ReadChecks checks,
    ExpansionErrors errors)
{
    // A selection keeps an offset for each element, and this many of those take the room of a node.
    private const double OffsetsPerNode = 4;

    // The reads that wait for the value of an element, by the number of frames that they are in.
    private readonly Dictionary<int, Selection> _waiting = [];

    private TensorFactory Tensors => stack.Algebra.Tensors;

    /// <summary>Whether the instruction that is running has already taken its indices, and waited for an element.</summary>
    public bool IsResuming => _waiting.Count > 0 && _waiting.ContainsKey(calls.Frames.Length);

    public void ReadLocal(int slot)
    {
        Tensor local = calls.LocalTensor(slot);
        bool needsCheck = nodes.FixedDepth > 0 || calls.Top.ForbidsUnknowns;
        stack.Push(needsCheck ? Tensors.Defer(local.Sizes, k => Admit(local[k]), local) : local);
    }

    /// <summary>Reads elements of a function's argument, whose indices count from 1.</summary>
    public void ReadOfLocal(Reference element)
    {
        Tensor local = calls.LocalTensor(element.Target);
        string name = syntax.NameOf(element.Symbol);
        if (local.Rank != element.Count)
        {
            DiagnosticMessage reason = local.Rank == 0 ? SyntaxMessages.IndexOnLocal(name) : BindingMessages.WrongRank(name, local.Rank);
            stack.Replace(element.Count, local.IsInvalid ? Value.Invalid : errors.Refuse(reason));
            nodes.FixedDepth--;
            return;
        }

        IndexSet shape = IndexSet.CountedFromOne(local.Sizes);
        if (stack.ArePlain(element.Count))
        {
            ReadOne(element, shape, local);
            return;
        }

        Selection? selection = Select(element, shape, isCell: false);
        Tensor array = Tensors.Computed(local);
        stack.Push(selection is null ? Tensor.Invalid : Tensors.Defer(selection.Sizes, k => Admit(array[selection.OffsetAt(k)])));
    }

    /// <summary>Reads from a declaration whose shape is known, and gives the address at which to go on.</summary>
    public int Read(Reference element, int next)
    {
        ref Definition definition = ref definitions[element.Target];
        DeclarationKind kind = syntax.Declarations[element.Target].Kind;
        bool isCell = kind == DeclarationKind.Table;
        if (!_waiting.Remove(calls.Frames.Length, out Selection? selection))
            selection = Select(element, definition.Shape!, isCell);
        bool mayLackValues = definition is { IsComplete: false, Values: not null };
        if (selection is not null && mayLackValues && FirstMissing(definition, selection) is { } offset)
        {
            if (definition.StateOf(offset) == ValueKind.Unset)
                return Await(element, selection, offset);
            errors.ReportCycle(element.Target, offset);
            selection = null;
        }

        stack.Push(selection is null ? Tensor.Invalid : Tensors.Defer(selection.Sizes, ElementsOf(element, kind, selection)));
        if (!isCell && element.Column != Symbols.None)
            stack.TakePart(element.Column);
        return next;
    }

    // A series reads its coefficients one by one, and a selection for each would be most of the cost of binding it.
    private void ReadOne(Reference element, IndexSet shape, Tensor local)
    {
        int offset = checks.OffsetOf(element, stack.Peek(element.Count), shape, isCell: false);
        stack.Drop(element.Count);
        nodes.FixedDepth--;
        stack.Push(offset == ReadChecks.NoElement ? Tensor.Invalid : Tensor.Of(Admit(Tensors.Computed(local)[offset])));
    }

    private Func<int, Scalar> ElementsOf(Reference element, DeclarationKind kind, Selection selection)
    {
        Definition definition = definitions[element.Target];
        return kind switch
        {
            DeclarationKind.Table => k => checks.Cell(element, selection.OffsetAt(k)),
            DeclarationKind.Unknown => k => Admit(Unknown(definition, selection.OffsetAt(k))),
            _ => k => Admit(definition.ValueAt(selection.OffsetAt(k))),
        };
    }

    private Scalar Unknown(Definition definition, int offset)
    {
        int index = definition.First + offset * definition.Width;
        return definition.IsComplex ? new Scalar(nodes.Unknown(index), nodes.Unknown(index + 1)) : nodes.Unknown(index);
    }

    private Scalar Admit(Scalar value) =>
        value.IsComplex ? new Scalar(checks.Admit(value.Re), checks.Admit(value.Im)) : checks.Admit(value.Re);

    // The first selected element that has no value yet.
    private int? FirstMissing(Definition definition, Selection selection)
    {
        for (; selection.Ready < selection.Count; selection.Ready++)
        {
            Tensors.Step();
            if (definition.StateOf(selection.OffsetAt(selection.Ready)) <= ValueKind.Pending)
                return selection.OffsetAt(selection.Ready);
        }

        return null;
    }

    // The instruction runs again once the element is there, and goes on with the same selection.
    private int Await(Reference element, Selection selection, int offset)
    {
        _waiting[calls.Frames.Length] = selection;
        return values.Enter(element.Target, offset, calls.Address);
    }

    // Takes the indices from the stack, which ends the stretch in which only numbers were wanted. Null after an error.
    private Selection? Select(Reference element, IndexSet shape, bool isCell)
    {
        if (element.Count == 0)
            return new Selection(shape.Sizes, null);
        Tensor[] indices = stack.PopTensors(element.Count);
        int[] sizes = [.. indices.SelectMany(index => index.Sizes)];
        if (Array.Find(indices, index => index.Rank > 1) is { } matrix)
            indices = [Tensor.Of(errors.Refuse(ValueMessages.MatrixAsIndex(matrix.Sizes)))];
        int[]? offsets = Array.Exists(indices, index => index.IsInvalid) ? null : OffsetsOf(element, indices, sizes, shape, isCell);
        nodes.FixedDepth--;
        return offsets is null ? null : new Selection(sizes, offsets);
    }

    // Every combination of the indices, with the last one running fastest.
    private int[]? OffsetsOf(Reference element, Tensor[] indices, int[] sizes, IndexSet shape, bool isCell)
    {
        nodes.Require(Tensor.CountOf(sizes));
        nodes.Spend(Tensor.CountOf(sizes) / OffsetsPerNode);
        int[] offsets = new int[(int)Tensor.CountOf(sizes)];
        var tuple = new Value[indices.Length];
        for (int position = 0; position < offsets.Length; position++)
        {
            for (int k = indices.Length - 1, rest = position; k >= 0; k--)
            {
                tuple[k] = stack.Algebra.Scalars.Real(indices[k][rest % indices[k].Count]);
                rest /= indices[k].Count;
            }

            offsets[position] = checks.OffsetOf(element, tuple, shape, isCell);
            if (offsets[position] == ReadChecks.NoElement)
                return null;
        }

        return offsets;
    }

    // The shape of what is read, and the offset of each element in the declaration; null for all of them in order.
    private sealed class Selection(int[] sizes, int[]? offsets)
    {
        public int[] Sizes => sizes;

        public int Count { get; } = (int)Tensor.CountOf(sizes);

        // How many of the elements are known to have a value.
        public int Ready { get; set; }

        public int OffsetAt(int position) => offsets?[position] ?? position;
    }
}
