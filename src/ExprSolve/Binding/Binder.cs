using System.Globalization;
using System.Runtime.CompilerServices;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>
/// Expands loops, functions and arrays into a graph, by running the resolved code on a stack machine. Calls, and definitions that
/// are needed before their turn, become frames on the heap, so no text can overflow the stack.
/// </summary>
internal sealed partial class Binder
{
    private const int StepsPerCheckpoint = 1 << 16;

    // Index arithmetic and filters add no nodes, so the steps have a limit of their own, in proportion.
    private const int StepsPerNode = 4;
    private const int Stop = -1;

    private readonly ResolvedSyntax _resolved;
    private readonly CompactSyntax _syntax;
    private readonly ParseOptions _options;
    private readonly DiagnosticBag _diagnostics;
    private readonly ExpressionGraph? _graph;
    private readonly NodeFactory _nodes;
    private readonly ValueList<Value> _stack = new();
    private readonly ValueList<Value> _locals = new();
    private readonly ValueList<ActiveLoop> _loops = new();
    private readonly ValueList<Frame> _frames = new();
    private readonly long _expectedSteps;
    private HashSet<int>? _reported;
    private int _address;
    private int _localBase;
    private long _steps;

    private Binder(
        ResolvedSyntax resolved, ParseOptions options, DiagnosticBag diagnostics,
        ValueList<TextSpan>? origins, Binder? rehearsal, bool builds)
    {
        (_resolved, _syntax, _options, _diagnostics, _origins) = (resolved, resolved.Syntax, options, diagnostics, origins);
        _expectedSteps = rehearsal?._steps ?? _syntax.Count;
        _entities = new Entity[_syntax.Declarations.Count];
        _graph = builds ? StartGraph(rehearsal) : null;
        _nodes = new NodeFactory(_graph, options.MaxNodes);
        _publicSymbols = options.Spellings is { Count: > 0 } spellings ? _syntax.Symbols.Respelt(spellings) : _syntax.Symbols;
        _labels = new RowLabels(_publicSymbols);
        _overrides = ParameterOverrides.Of(options.Parameters, _publicSymbols);
    }

    /// <summary>Gives the model, or null after errors. <paramref name="origins"/> receives the span of each node.</summary>
    /// <exception cref="LimitException">The model is past a limit.</exception>
    public static BoundModel? Bind(
        ResolvedSyntax resolved, ParseOptions options, DiagnosticBag diagnostics, ValueList<TextSpan>? origins = null)
    {
        // A model that expands is first run with no graph, which finds its sizes and its errors and holds it to the limit.
        Binder? rehearsal = null;
        if (resolved.Expands || diagnostics.HasErrors)
        {
            rehearsal = new Binder(resolved, options, diagnostics, origins: null, rehearsal: null, builds: false);
            rehearsal.RunAll();
        }

        if (diagnostics.HasErrors)
            return null;
        var binder = new Binder(resolved, options, diagnostics, origins, rehearsal, builds: true);
        binder.RunAll();
        return diagnostics.HasErrors ? null : binder.Finish();
    }

    private static string Show(double number) => number switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => number.ToString(CultureInfo.InvariantCulture),
    };

    private void RunAll()
    {
        try
        {
            for (int declaration = 0; declaration < _entities.Length; declaration++)
                Define(declaration);
            Enter(FrameKind.Relations, Declaration.None, 0, Stop);
            Run(0);
        }
        catch (GraphLimitException)
        {
            throw LimitException.TooManyNodes(_options.MaxNodes, OutermostExpansion());
        }
    }

    private void Run(int address)
    {
        while (address != Stop)
        {
            _address = address;
            if (++_steps % StepsPerCheckpoint == 0)
                Checkpoint();
            Instruction instruction = _syntax[address];
            address = Step(instruction.Code, instruction.Argument, address + 1);
            if (_origins is not null)
                NoteOrigins(instruction.Span);
        }
    }

    // Runs one instruction and gives the address of the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Step(Code code, int argument, int next)
    {
        switch (code)
        {
            case Code.Integer: _stack.Add(Value.Exact(argument)); break;
            case Code.Exact: _stack.Add(Value.Exact(_syntax.Numbers[argument])); break;
            case Code.Rounded: _stack.Add(new Value(ValueKind.Rounded, _syntax.Numbers[argument])); break;
            case Code.Pi: _stack.Add(new Value(ValueKind.Rounded, Math.PI)); break;
            case Code.Euler: _stack.Add(new Value(ValueKind.Euler, Math.E)); break;
            case Code.Infinity: _stack.Add(Value.Exact(double.PositiveInfinity)); break;
            case Code.Invalid: _stack.Add(Value.Invalid); break;
            case Code.Empty: _stack.Add(new Value(ValueKind.Empty, 0)); break;
            case Code.Local: Push(_locals[_localBase + argument]); break;
            case Code.Name: return Load(argument, 0, 0, next);
            case Code.Element: return LoadElement(_syntax.References[argument], next);
            case Code.Count: return LoadCount(argument, next);

            case Code.Negate: _stack.Last = _nodes.Apply(Op.Negate, _stack.Last); break;
            case Code.Not: _stack.Last = _nodes.Apply(Op.Not, _stack.Last); break;
            case Code.Add: Combine(Op.Add); break;
            case Code.Subtract: Combine(Op.Subtract); break;
            case Code.Multiply: Combine(Op.Multiply); break;
            case Code.Divide: Combine(Op.Divide); break;
            case Code.Power: Combine(Op.Power); break;
            case Code.And or Code.Or: Join(code == Code.And ? Op.And : Op.Or); break;
            case >= Code.Equal and <= Code.GreaterOrEqual: Compare(code, keepsRight: argument != 0); break;
            case Code.Call or Code.BuiltInCall or Code.HostCall: Call(code, _syntax.References[argument]); break;
            case Code.LetCall: return CallLet(_syntax.References[argument], next);

            case Code.AndThen or Code.OrElse: return IsSettled(_stack.Last, code == Code.OrElse) ? argument : next;
            case Code.Then: return SkipBranch(IsSettled(_stack.Last, false), argument, next);
            case Code.Else: return SkipBranch(IsSettled(_stack[_stack.Count - 2], true), argument, next);
            case Code.If: Select(); break;

            case Code.Fixed: _nodes.FixedDepth++; break;
            case Code.Range: return EnterLoop(argument, next);
            case Code.Where: return Filter(next);
            case Code.Next: return NextPass(next);
            case Code.AddTerm or Code.MultiplyFactor: Accumulate(code == Code.AddTerm ? Op.Add : Op.Multiply); break;
            case Code.Sum when _stack.Last.Kind == ValueKind.Empty: _stack.Last = Value.Exact(0); break;
            case Code.Product when _stack.Last.Kind == ValueKind.Empty: _stack.Last = Value.Exact(1); break;

            case Code.Label: _label = argument; break;
            case Code.Relation or Code.Link: Relate((RelationKind)argument, isLink: code == Code.Link); break;
            case Code.Expression: AddRow(_stack.Pop(), RelationKind.Equal, isExpression: true); _label = Symbols.None; break;
            case Code.Tuple: return AddTuple(next);
            case Code.Bounds: SetBounds(); break;
            case Code.Start: SetStart(); break;
            case Code.Skip: return argument;
            case Code.Return: return Leave();
        }

        return next;
    }

    private static bool IsSettled(Value condition, bool outcome) => condition.IsInvalid || condition.Number == (outcome ? 1 : 0);

    private int SkipBranch(bool isRuledOut, int target, int next)
    {
        if (!isRuledOut)
            return next;
        _stack.Add(Value.Exact(0));
        return target;
    }

    private void Combine(Op op)
    {
        Value right = _stack.Pop();
        _stack.Last = _nodes.Apply(op, _stack.Last, right);
    }

    private void Join(Op op)
    {
        Value right = _stack.Pop();
        _stack.Last = _nodes.Join(op, _stack.Last, right);
    }

    private void Compare(Code code, bool keepsRight)
    {
        Value right = _stack.Pop(), left = _stack.Last;
        _stack.Last = code switch
        {
            Code.Equal => _nodes.Compare(Op.Equal, left, right),
            Code.NotEqual => _nodes.Compare(Op.NotEqual, left, right),
            Code.Less => _nodes.Compare(Op.Less, left, right),
            Code.LessOrEqual => _nodes.Compare(Op.LessEqual, left, right),
            Code.Greater => _nodes.Compare(Op.Less, right, left),
            _ => _nodes.Compare(Op.LessEqual, right, left),
        };
        if (keepsRight)
            _stack.Add(right);
    }

    private void Select()
    {
        Value otherwise = _stack.Pop(), then = _stack.Pop();
        _stack.Last = _nodes.Select(_stack.Last, then, otherwise);
    }

    private void Accumulate(Op op)
    {
        Value term = _stack.Pop();
        _stack.Last = _stack.Last.Kind == ValueKind.Empty ? term : _nodes.Apply(op, _stack.Last, term);
    }

    private void Call(Code code, Reference call)
    {
        ReadOnlySpan<Value> arguments = _stack.From(_stack.Count - call.Count);
        Value result = Value.Invalid;
        if (code == Code.HostCall)
        {
            result = _nodes.Call(_options.Callees[call.Target], arguments);
        }
        else if (code == Code.BuiltInCall)
        {
            result = call.Count == 1 ? _nodes.Apply((Op)call.Target, arguments[0]) : arguments[0];
            foreach (Value argument in arguments[1..])
                result = _nodes.Apply((Op)call.Target, result, argument);
        }

        _stack.Count -= call.Count;
        _stack.Add(result);
    }

    private int CallLet(Reference call, int next)
    {
        Enter(FrameKind.Call, call.Target, 0, next);
        foreach (Value argument in _stack.From(_stack.Count - call.Count))
            _locals.Add(argument);
        _stack.Count -= call.Count;
        _nodes.Spend(1);
        return _syntax.Declarations[call.Target].Body;
    }

    private void Checkpoint()
    {
        _options.CancellationToken.ThrowIfCancellationRequested();
        if (_steps > (long)StepsPerNode * _options.MaxNodes + _syntax.Count)
            throw new GraphLimitException(_options.MaxNodes);
        if (_graph is not null)
            _options.Progress?.Report(0.5 + 0.5 * Math.Min(1, (double)_steps / _expectedSteps));
    }

    // What to blame for a model that is too large.
    private TextSpan OutermostExpansion() =>
        _loops.Count > 0 ? _syntax[_loops[0].Body - 1].Span
        : _frames.Count > 0 && _frames[0].Declaration != Declaration.None ? _syntax.Declarations[_frames[0].Declaration].Span
        : _syntax[_frames.Count > 1 ? _frames[1].Return - 1 : _address].Span;

    /// <summary>Whether the current instruction has not had an error yet. In a loop, only the first failing pass is reported.</summary>
    private bool IsFirstFailure() => (_reported ??= []).Add(_address);

    private void Report(DiagnosticCode code, string message) => _diagnostics.Report(code, _syntax[_address].Span, message);

    private string CurrentText() => _syntax.Source.Quote(_syntax[_address].Span);
}
