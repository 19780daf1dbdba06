using System.Runtime.CompilerServices;
using ExprSolve.Binding.Dimensions;
using ExprSolve.Binding.Resolving;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Expanding;

/// <summary>
/// Expands loops, functions and arrays by running the resolved code on a stack machine. This is the machine's main loop: it hands each
/// instruction to the part that it concerns. A part that can jump gives the address of the next instruction.
/// </summary>
internal sealed class Expander
{
    private readonly CompactSyntax _syntax;
    private readonly DeclaredNames _declared;
    private readonly ParseOptions _options;
    private readonly Definitions _definitions;
    private readonly NodeOrigins? _origins;
    private readonly NodeFactory _nodes;
    private readonly ValueStack _stack;
    private readonly CallStack _calls;
    private readonly ExpansionErrors _errors;
    private readonly ShapeBinder _shapes;
    private readonly LoopRunner _loops;
    private readonly NameReader _names;
    private readonly StepMeter _steps;
    private readonly LibraryCall _library;
    private readonly bool _converts;

    /// <summary>A rehearsal finds sizes and errors, and without a <paramref name="graph"/> only counts nodes.</summary>
    public Expander(
        ResolvedSyntax resolved,
        ConversionPlan? conversions,
        Definitions definitions,
        ExpressionGraph? graph,
        bool isRehearsal,
        ParameterOverrides? overrides,
        NodeOrigins? origins,
        ParseOptions options,
        DiagnosticBag diagnostics)
    {
        _syntax = resolved.Syntax;
        _declared = resolved.Names;
        _options = options;
        _definitions = definitions;
        _origins = origins;
        _nodes = new NodeFactory(graph, options.MaxNodes, isRehearsal) { UndecidedParameters = options.UndecidedParameters };
        _steps = new StepMeter(options, _syntax.Count);
        _calls = new CallStack(_syntax, _nodes);
        _library = new LibraryCall(_syntax, _calls, _nodes);
        _errors = new ExpansionErrors(_syntax, _calls, definitions, diagnostics);
        _stack = new ValueStack(_calls, _nodes, _steps, _errors, origins);
        Values = new ValueBinder(resolved, definitions, _calls, _stack, _nodes, _errors, overrides, origins);
        Unknowns = new UnknownBinder(_syntax, definitions, _calls, _stack, _nodes, _errors);
        Readings = new ReadingBinder(_syntax, _stack, _nodes, _errors);
        Rows = new RowBinder(resolved, _calls, _stack, _nodes, Readings, _errors);
        _shapes = new ShapeBinder(_syntax, resolved.Tables, definitions, _calls, _nodes, Values, diagnostics);
        _loops = new LoopRunner(_syntax, _calls, _stack, _nodes, _shapes, _errors);
        _names = new NameReader(resolved, definitions, _calls, _stack, _nodes, _shapes, Values, _errors);
        Units = conversions is null ? null : new UnitConverter(_syntax, conversions, definitions, _calls, _stack, _nodes);
        _converts = Units is { HasWork: true };
    }

    /// <summary>Null for a model with no unit.</summary>
    public UnitConverter? Units { get; }

    public ValueBinder Values { get; }

    public UnknownBinder Unknowns { get; }

    public RowBinder Rows { get; }

    public ReadingBinder Readings { get; }

    /// <summary>Every param with its uncertainty, once <see cref="Expand"/> has built a graph.</summary>
    public BoundParameter[] Parameters { get; private set; } = [];

    private CalculusBinder Calculus => field ??= new CalculusBinder(_syntax, _calls, _stack, _nodes, _errors);

    private TableBinder Tables => field ??= new TableBinder(_syntax, _calls, _stack, _nodes, _errors);

    /// <summary>Runs each declaration, and then the relations. Progress is reported if any steps are expected.</summary>
    /// <exception cref="FatalErrorException">The model is past a limit.</exception>
    public void Expand(long expectedSteps)
    {
        _steps.Expected = expectedSteps;
        try
        {
            for (int declaration = 0; declaration < _definitions.Count; declaration++)
                Define(declaration);
            _calls.Enter(FrameKind.Relations, Declaration.None, 0, CallStack.Stop);
            Run(0);
            if (!_nodes.OnlyCounts && !_errors.HasAny)
                Parameters = Values.Parameters();
            if (Parameters.Length > 0 && _nodes.Uncertain is not null)
                new UncertaintyBinder(_syntax, _definitions, _nodes, _errors, _origins).AddTo(Parameters);
        }
        catch (GraphLimitException)
        {
            throw new FatalErrorException(LimitMessages.NodeLimit(_options.MaxNodes), _errors.OutermostExpansion());
        }
    }

    /// <summary>What <see cref="Expand"/> has found the size of the model to be.</summary>
    public ModelSize Size() => new(_definitions.Sizes(), _definitions.Complex, _nodes.OperationCount, _steps.Count);

    // Whatever an earlier declaration has needed of this one is there already.
    private void Define(int declaration)
    {
        DeclarationKind kind = _syntax.Declarations[declaration].Kind;
        if (kind == DeclarationKind.Function)
            return;
        ref Definition definition = ref _definitions[declaration];
        if (definition.Shape is null)
            Run(_shapes.Enter(declaration, CallStack.Stop));
        if (definition.IsBroken || kind == DeclarationKind.Table)
            return;
        for (int offset = 0; offset < definition.Shape!.Count && !definition.IsComplete; offset++)
        {
            if (kind == DeclarationKind.Unknown)
                Run(Unknowns.Enter(declaration, offset));
            else if (definition.StateOf(offset) == ValueKind.Unset)
                Run(Values.Enter(declaration, offset, CallStack.Stop));
        }

        definition.IsComplete = true;
    }

    private void Run(int address)
    {
        while (address != CallStack.Stop)
        {
            _calls.Address = address;
            _steps.Take();
            Instruction instruction = _syntax[address];
            int next = Step(instruction.Code, instruction.Argument, address + 1);

            // An instruction that goes elsewhere has left no value yet.
            if (_converts && next == address + 1)
                Units!.After(address);
            address = next;
            _origins?.Note(_library.Span ?? instruction.Span);
        }
    }

    // Runs one instruction and gives the address of the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Step(Code code, int argument, int next)
    {
        switch (code)
        {
            case Code.Integer: _stack.Push(Value.Exact(argument)); break;
            case Code.Exact: _stack.Push(Value.Exact(_syntax.Numbers[argument])); break;
            case Code.Rounded: _stack.Push(new Value(ValueKind.Rounded, _syntax.Numbers[argument])); break;
            case Code.Pi: _stack.Push(new Value(ValueKind.Rounded, Math.PI)); break;
            case Code.Euler: _stack.Push(new Value(ValueKind.Euler, Math.E)); break;
            case Code.Infinity: _stack.Push(Value.Exact(double.PositiveInfinity)); break;
            case Code.Invalid: _stack.Push(Value.Invalid); break;

            case Code.Local: _names.ReadLocal(argument); break;
            case Code.Name: return _names.ReadScalar(argument, next);
            case Code.Element: return _names.ReadElement(_syntax.References[argument], next);
            case Code.Count: return _names.ReadCount(argument, next);
            case Code.Whole: return _names.ReadWhole(argument, next);
            case Code.LocalElement: _names.ReadOfLocal(_syntax.References[argument]); break;
            case Code.Slice: _loops.Slice(); break;
            case Code.LiteralItem: return Values.LeaveItem(next);
            case Code.List: _stack.MakeList(_syntax, _calls.Address); break;
            case Code.Part: _stack.TakePart(argument); break;

            case Code.Negate: _stack.ApplyUnary(Op.Negate); break;
            case Code.Not: _stack.ApplyUnary(Op.Not); break;
            case Code.Add: _stack.ApplyBinary(Op.Add); break;
            case Code.Subtract: _stack.ApplyBinary(Op.Subtract); break;
            case Code.Multiply: _stack.ApplyBinary(Op.Multiply); break;
            case Code.Divide: _stack.ApplyBinary(Op.Divide); break;
            case Code.Power: _stack.ApplyBinary(Op.Power); break;
            case Code.MatrixProduct: _stack.MultiplyMatrices(); break;
            case Code.And or Code.Or: _stack.Join(code == Code.And ? Op.And : Op.Or); break;
            case >= Code.Equal and <= Code.GreaterOrEqual: _stack.Compare(code, keepsRight: argument != 0); break;
            case Code.Call or Code.BuiltInCall or Code.SpecialCall or Code.HostCall: Call(code, _syntax.References[argument]); break;
            case Code.ValueCall: CallOnValues(_syntax.References[argument]); break;
            case Code.LetCall: return CallLet(_syntax.References[argument], next);

            case Code.AndThen or Code.OrElse: return _stack.IsSettled(outcome: code == Code.OrElse) ? argument : next;
            case Code.Then: return _stack.IsSettled(outcome: false) ? SkipBranch(argument) : next;
            case Code.Else: return _stack.IsSettled(outcome: true, above: 1) ? SkipBranch(argument) : next;
            case Code.If: _stack.Select(); break;

            case Code.Fixed: _nodes.FixedDepth++; break;
            case Code.Range: return _loops.Enter(argument, next);
            case Code.Where: return _loops.Filter(next);
            case Code.Next: return _calls.NextPass(next);
            case Code.Empty: _stack.Push(new Value(ValueKind.Empty, 0)); break;
            case Code.Term: _stack.Accumulate((Op)argument); break;
            case Code.Terms: _stack.AccumulateAll((Op)argument); break;
            case Code.Reduction: _stack.EndReduction((Op)argument); break;

            case Code.Limits: Calculus.BeginIntegral(); break;
            case Code.Integral: Calculus.EndIntegral(variable: argument); break;
            case Code.Derive: Calculus.BeginDerivative(call: argument); break;
            case Code.Derivative: Calculus.EndDerivative(); break;
            case Code.Interpolation or Code.Spline: Tables.Read(_syntax.References[argument].Count, isCubic: code == Code.Spline); break;

            case Code.Label: Rows.SetLabel(argument); break;
            case Code.Uncertainty: Readings.TakeUncertainty(isRelative: argument != 0); break;
            case Code.Relation or Code.Link: Rows.AddRelation((RelationKind)argument, isLink: code == Code.Link); break;
            case Code.Expression: Rows.AddExpression(); break;
            case Code.Objective: Rows.AddObjective(isMaximum: argument != 0); break;
            case Code.Tuple: return _shapes.AddTuple(next);
            case Code.Bounds: Unknowns.TakeBounds(); break;
            case Code.Start: Unknowns.TakeStart(); break;
            case Code.Skip: return argument;
            case Code.Return: return Return();
        }

        return next;
    }

    // A branch that is ruled out still leaves a value for the `if` to drop.
    private int SkipBranch(int target)
    {
        _stack.Push(Value.Exact(0));
        return target;
    }

    // A plain Code.Call is one that the resolver refused.
    private void Call(Code code, Reference call)
    {
        if (code == Code.BuiltInCall)
            _stack.CallBuiltIn((Op)call.Target, call.Count);
        else if (code == Code.SpecialCall)
            _stack.CallHost(SpecialCallee.Find(_syntax.Symbols[call.Symbol])!, call.Count);
        else if (code == Code.HostCall)
            _stack.CallHost(_options.Callees[call.Target], call.Count);
        else
            _stack.Replace(call.Count, Value.Invalid);
    }

    // Where Re is a Reynolds number, Re(1 + x) lacks its '*', and must not pass as the real part of a real number.
    private void CallOnValues(Reference call)
    {
        var function = (ValueFunction)call.Target;
        if (function >= ValueFunction.Re && _stack.ArePlain(1) && !_stack.Peek(1)[0].IsInvalid
            && _declared.Find(call.Symbol) is >= 0 and int declaration)
        {
            var text = new CallText(_syntax.Source, _errors.CurrentSpan);
            _stack.Replace(1, _errors.Refuse(BindingMessages.ValueCalled(text, _syntax.Declarations[declaration].Kind)));
            return;
        }

        _stack.Call(function);
    }

    private int CallLet(Reference call, int next)
    {
        _library.Enter(call.Target);
        _calls.Enter(FrameKind.Call, call.Target, 0, next);
        _stack.MoveToLocals(call.Count);
        _nodes.Spend(1);
        return _syntax.Declarations[call.Target].Body;
    }

    private int Return() => _calls.Top.Kind switch
    {
        FrameKind.Shape => _shapes.Leave(),
        FrameKind.Value => Values.Leave(),
        FrameKind.Attributes => Unknowns.Leave(),
        FrameKind.Call when Units is not null => ReturnConverted(),
        _ => _library.Leave(),
    };

    private int ReturnConverted()
    {
        int next = _library.Leave();
        _calls.Address = next - 1;
        Units!.After(_calls.Address);
        return next;
    }
}
