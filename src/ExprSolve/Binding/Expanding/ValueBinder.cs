using ExprSolve.Binding.Resolving;
using ExprSolve.Binding.Values;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Expanding;

/// <summary>
/// Gives each element of a param or a let its value, once: from its code, or from what the host has set. If that code gives an array, it
/// gives all the elements at once, and a declaration without ranges takes its shape.
/// </summary>
internal sealed class ValueBinder(
    ResolvedSyntax resolved,
    Definitions definitions,
    CallStack calls,
    ValueStack stack,
    NodeFactory nodes,
    ExpansionErrors errors,
    ParameterOverrides? overrides,
    NodeOrigins? origins)
{
    private readonly CompactSyntax _syntax = resolved.Syntax;

    // By declaration: what the host has set, for each real scalar.
    private Dictionary<int, double?[]?>? _given;

    // The declarations whose list has arrays for items, and so runs as one expression.
    private HashSet<int>? _stacks;

    /// <summary>Whether an array turned out to be complex after one of its elements was taken as real.</summary>
    public bool HasWidenedLate { get; private set; }

    /// <summary>Makes room for the values of a declaration whose shape has just been found.</summary>
    public void Allocate(int declaration)
    {
        ref Definition definition = ref definitions[declaration];
        definition.Values = new Value[definition.Shape!.Count * definition.Width];
        if (overrides is not null)
            Override(declaration);
    }

    /// <summary>Begins on an element, and gives the address of its code.</summary>
    public int Enter(int declaration, int offset, int returnAddress)
    {
        ref Declaration declared = ref _syntax.Declarations[declaration];
        ref Definition definition = ref definitions[declaration];
        definition.Values![offset * definition.Width] = new Value(ValueKind.Pending, double.NaN);
        calls.EnterElement(FrameKind.Value, declaration, definition.Shape!, offset, returnAddress);
        return declared.IsList ? _syntax.Lists[declared.Body].Addresses[offset] : declared.Body;
    }

    /// <summary>Takes the element's value from the stack, and gives the address at which to go on.</summary>
    public int Leave()
    {
        if (stack.ArePlain(1) && !definitions[calls.Top.Declaration].IsComplex)
            Store(calls.Top.Declaration, calls.Top.Offset, stack.Pop());
        else
            StoreCompound(calls.Top.Declaration, calls.Top.Offset, stack.PopTensor());
        return calls.Leave();
    }

    /// <summary>Ends an item of a declaration's list. That is an element, unless the list's first item is an array.</summary>
    public int LeaveItem(int next)
    {
        int declaration = calls.Top.Declaration;
        if (_stacks?.Contains(declaration) == true)
            return next;
        return stack.ArePlain(1) ? Leave() : LeaveCompoundItem(declaration, next);
    }

    /// <summary>Every param of the finished model.</summary>
    public BoundParameter[] Parameters()
    {
        var parameters = new BoundParameter[definitions.ElementCount(DeclarationKind.Parameter)];
        for (int declaration = 0, index = 0; index < parameters.Length; declaration++)
        {
            ref Declaration declared = ref _syntax.Declarations[declaration];
            if (declared.Kind != DeclarationKind.Parameter)
                continue;
            foreach (Value value in definitions[declaration].Values!)
                parameters[index++] = new(value.Node, nodes.IsStructural(value.Node), declared.Span, nodes.SetsCount(value.Node));
        }

        return parameters;
    }

    /// <summary>The node of every let of the finished model, in its unit. One that is a plain number gets its node only here.</summary>
    public int[] Lets(ExpressionGraph graph, UnitConverter? units)
    {
        int[] lets = new int[definitions.ElementCount(DeclarationKind.Let)];
        for (int declaration = 0, index = 0; index < lets.Length; declaration++)
        {
            ref Declaration declared = ref _syntax.Declarations[declaration];
            if (declared.Kind != DeclarationKind.Let)
                continue;
            foreach (Value value in units?.Shown(declaration) ?? definitions[declaration].Values!)
                lets[index++] = value.HasNode ? value.Node : graph.Constant(value.Number, value.Kind == ValueKind.Exact);
            origins?.Note(declared.Span);
        }

        return lets;
    }

    private int LeaveCompoundItem(int declaration, int next)
    {
        Tensor item = stack.PopTensor();
        bool isFirst = calls.Top.Offset == 0 && _syntax.Declarations[declaration].Dimensions == Declaration.None;
        if (item.Rank > 0 && !isFirst)
            item = Tensor.Of(errors.Refuse(SyntaxMessages.UnevenNesting));
        stack.Push(item);
        if (item.Rank == 0)
            return Leave();

        (_stacks ??= []).Add(declaration);
        Reshape(declaration, IndexSet.Scalar);
        definitions[declaration].Values![0] = new Value(ValueKind.Pending, double.NaN);
        return next;
    }

    private void StoreCompound(int declaration, int offset, Tensor value)
    {
        if (value.Rank == 0)
        {
            StoreElements(declaration, offset, value);
            return;
        }

        // The elements are read while the declaration is still pending, and has the shape that its frame knows.
        Tensor elements = stack.Algebra.Tensors.Computed(value);
        IndexSet shape = definitions[declaration].Shape!;
        if (_syntax.Declarations[declaration].Dimensions == Declaration.None)
        {
            Reshape(declaration, IndexSet.CountedFromOne(value.Sizes));
        }
        else if (calls.UsesIndices(declaration))
        {
            RefuseArray(declaration, ValueMessages.ArrayForElement(errors.NameOf(calls.Top), value.Sizes));
            return;
        }
        else if (!value.Fills(shape))
        {
            RefuseArray(declaration, ValueMessages.ValueOfWrongSize(_syntax.NameOfDeclaration(declaration), shape, value.Sizes));
            return;
        }

        StoreElements(declaration, 0, elements);
        definitions[declaration].IsComplete = true;
    }

    private void RefuseArray(int declaration, DiagnosticMessage reason)
    {
        if (errors.IsFirstFailure())
            errors.Report(_syntax.Declarations[declaration].Span, reason);
        Array.Fill(definitions[declaration].Values!, Value.Invalid);
        definitions[declaration].IsComplete = true;
    }

    private void Reshape(int declaration, IndexSet shape)
    {
        nodes.Spend((double)shape.Count * definitions[declaration].Width);
        definitions[declaration].Shape = shape;
        Allocate(declaration);
    }

    private void StoreElements(int declaration, int first, Tensor elements)
    {
        ref Definition definition = ref definitions[declaration];
        for (int k = 0; k < elements.Count && !definition.IsComplex; k++)
        {
            if (elements[k].IsComplex)
                Widen(declaration);
        }

        for (int k = 0; k < elements.Count; k++)
        {
            Store(declaration, (first + k) * definition.Width, elements[k].Re);
            if (definition.IsComplex)
                Store(declaration, 2 * (first + k) + 1, elements[k].Im);
        }
    }

    // Makes a declaration complex. Only a rehearsal does that; the graph is built knowing which are.
    private void Widen(int declaration)
    {
        ref Definition definition = ref definitions[declaration];
        Value[] reals = definition.Values!;
        nodes.Spend(2.0 * reals.Length);
        (definitions.Complex ??= []).Add(declaration);
        definition.IsComplex = true;
        Allocate(declaration);
        for (int offset = 0; offset < reals.Length; offset++)
        {
            HasWidenedLate |= reals[offset].Kind > ValueKind.Pending;
            definition.Values![2 * offset] = reals[offset];
            definition.Values[2 * offset + 1] = Value.Exact(0);
        }
    }

    // A value that is set spares its code, unless that may be needed for the param's shape or for its other part.
    private void Override(int declaration)
    {
        Declaration declared = _syntax.Declarations[declaration];
        double?[]? numbers = declared.Kind == DeclarationKind.Parameter
            ? overrides!.For(declared.Symbol, definitions[declaration].Scalars)
            : null;
        if (resolved.HasCompounds)
        {
            (_given ??= [])[declaration] = numbers;
            return;
        }

        for (int scalar = 0; scalar < numbers?.Length; scalar++)
        {
            if (numbers[scalar] is { } number)
                Store(declaration, scalar, Value.Given(number));
        }
    }

    private void Store(int declaration, int scalar, Value value)
    {
        ref Declaration declared = ref _syntax.Declarations[declaration];
        ref Definition definition = ref definitions[declaration];
        if (_given?[declaration]?[scalar] is { } number)
            value = Value.Given(number);
        definition.Values![scalar] = declared.Kind == DeclarationKind.Parameter ? nodes.Parameter(definition.First + scalar, value) : value;
        if (declared.IsUncertain || nodes.UndecidedParameters?.Contains(declared.Span) == true)
            nodes.MarkUncertain(definition.Values[scalar]);
        origins?.Note(declared.Span);
    }
}
