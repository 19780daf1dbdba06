using System.Runtime.CompilerServices;
using ExprSolve.Binding.Expanding;
using ExprSolve.Binding.Resolving;
using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Runs the resolved code on <see cref="Term"/>s in place of values. It takes both branches of every <c>if</c> and one pass of every loop,
/// so its cost is that of the text and not of the expanded model. A function is walked anew at each call, and so takes any dimensions.
/// </summary>
internal sealed class DimensionWalk(ResolvedSyntax resolved, CheckParts check, NamedTerms names, ParseOptions options)
{
    private readonly CompactSyntax _syntax = resolved.Syntax;
    private readonly TermAlgebra _algebra = check.Algebra;
    private readonly StepMeter _steps = new(options, resolved.Syntax.Count);
    private readonly ValueList<Term> _stack = new();
    private readonly ValueList<Term> _locals = new();
    private readonly ValueList<WalkFrame> _frames = new();
    private Instruction _step;
    private int _address;

    // What follows the ± of the relation in progress.
    private Term? _deviation;

    private bool IsBetweenStatements => _stack.Count == 0 && _frames.Count == 1;

    /// <param name="takesShortCut">False only to test <see cref="PlainRelationCheck"/> against the walk.</param>
    /// <exception cref="GraphLimitException">Its functions expand past the limit.</exception>
    public void Run(bool takesShortCut)
    {
        for (int declaration = 0; declaration < resolved.Names.DeclaredCount; declaration++)
        {
            ref Declaration declared = ref _syntax.Declarations[declaration];
            if (declared.Kind is DeclarationKind.Function or DeclarationKind.Table || names.IsStandard(declaration))
                continue;
            if (declared.Dimensions != Declaration.None)
                Run(Enter(FrameKind.Shape, declaration, CallStack.Stop, declared.Dimensions));
            if (declared.Body != Declaration.None && !names[declaration].IsEntered)
                Run(EnterBody(declaration, CallStack.Stop));
        }

        PlainRelationCheck? shortCut = takesShortCut && !check.HasOffsets ? new PlainRelationCheck(_syntax, check, names) : null;
        Run(Enter(FrameKind.Relations, Declaration.None, CallStack.Stop, 0), shortCut);
    }

    private void Run(int address, PlainRelationCheck? shortCut = null)
    {
        while (address != CallStack.Stop)
        {
            if (shortCut is not null && IsBetweenStatements)
                address = PassPlainRelations(shortCut, address);
            _steps.Take();
            _address = address;
            _step = _syntax[address];
            address = Step(_step.Code, _step.Argument, address + 1);
        }
    }

    private int PassPlainRelations(PlainRelationCheck shortCut, int address)
    {
        for (int next = shortCut.TryCheck(address); next != address; next = shortCut.TryCheck(address))
        {
            _steps.Take(next - address);
            address = next;
        }

        return address;
    }

    private int Step(Code code, int argument, int next)
    {
        switch (code)
        {
            case Code.Integer: PushPlain(argument); break;
            case Code.Euler: PushPlain(Math.E); break;
            case Code.Infinity: PushPlain(double.PositiveInfinity); break;

            case Code.Name or Code.Whole: return Read(argument, indexCount: 0, next);
            case Code.Element: return ReadElement(argument, next);
            case Code.Local: Push(_locals[_frames.Last.LocalBase + argument]); break;

            case Code.Negate: TermAlgebra.Negate(ref _stack.Last); Mark(); break;
            case Code.Add or Code.Subtract: _algebra.Add(ref First(), _stack.Last, code == Code.Subtract); DropSecond(); break;
            case Code.Multiply or Code.MatrixProduct: _algebra.Multiply(ref First(), _stack.Last, false, _step.Span); DropSecond(); break;
            case Code.Divide: _algebra.Multiply(ref First(), _stack.Last, divides: true, _step.Span); DropSecond(); break;
            case Code.Power: _algebra.Raise(ref First(), _stack.Last); DropSecond(); break;

            case Code.LetCall: return CallLet(_syntax.References[argument], next);

            case Code.Where: _stack.Count--; break;
            case Code.Next: _locals.Count--; break;

            case Code.Relation or Code.Link: Relate(isLink: code == Code.Link); break;
            case Code.Bounds: TakeAttributes(2, unit: argument); break;
            case Code.Start: TakeAttributes(1, Declaration.None); break;
            case Code.Skip: return argument;
            case Code.Return: return Leave();
            default: StepOther(code, argument); break;
        }

        return next;
    }

    // Apart from Step, whose frame would else hold the terms of all these cases, and be cleared at every instruction.
    // An instruction that only steers the binder, or that leaves its operand's dimension as it is, has no case.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StepOther(Code code, int argument)
    {
        switch (code)
        {
            case Code.Pi: Push(Term.OfAngle(Math.PI, AngleForm.Pi)); break;
            case Code.Count: Push(Term.Pure); break;
            case Code.Slice: DropIndices(2); Push(Term.Pure); break;
            case Code.Part: Replace(1, _algebra.Call(ValueFunction.Re, Last(1), _step.Span)); break;
            case Code.And or Code.Or: Replace(2, Term.Pure); break;
            case Code.If: MatchLast(2, Demand.Branches); Replace(2, _stack.Last); break;
            case Code.Range: DropIndices(2); _locals.Add(new Term(DimensionForm.Pure, TermFlags.Bare)); break;
            case Code.Uncertainty: _deviation = _stack.Pop(); break;
            case Code.Exact or Code.Rounded: PushNumber(_syntax.Numbers[argument]); break;
            case Code.Unit: GiveUnit(_syntax.Units![argument]); break;
            case Code.LocalElement: ReadOfLocal(_syntax.References[argument]); break;
            case Code.List: MatchLast(argument, Demand.Items); break;
            case Code.BuiltInCall or Code.ValueCall or Code.SpecialCall or Code.HostCall: Call(code, _syntax.References[argument]); break;
            case Code.Interpolation or Code.Spline: Interpolate(_syntax.References[argument].Count); break;
            case Code.Limits: BeginIntegral(); break;
            case Code.Integral: EndIntegral(); break;
            case Code.Derivative: Differentiate(); break;
            case Code.Reduction: Reduce((Op)argument); break;
            case Code.Expression or Code.Objective: TakeResult(); break;
            case >= Code.Equal and <= Code.GreaterOrEqual: Compare(keepsRight: argument != 0); break;
        }
    }

    private ref Term First() => ref _stack[_stack.Count - 2];

    private Span<Term> Last(int count) => _stack.From(_stack.Count - count);

    private void Push(in Term term)
    {
        _stack.Extend() = term;
        Mark();
    }

    // Kept off the frame of Step, like StepOther.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PushPlain(double number) => Push(Term.OfNumber(number));

    private void Replace(int count, Term result)
    {
        foreach (ref Term operand in Last(count))
            result.Flags |= operand.Flags & TermFlags.Inherited;
        _stack.Count -= count;
        Push(result);
    }

    private void DropSecond()
    {
        _stack.Count--;
        Mark();
    }

    // Makes the top term that of the present instruction. In a pure number, such as T/T0, an offset was meant.
    private void Mark()
    {
        ref Term top = ref _stack.Last;
        top.Span = _step.Span;
        top.Address = _address;
        if (top.Has(TermFlags.Offset) && top.Form.IsPure)
            top.Flags &= ~TermFlags.Offset;
    }

    // Leaves nothing of the top term but its dimension, for an operation that changes its value in a way that is not followed here.
    private void KeepOnlyDimension() =>
        Replace(1, new Term(_stack.Last.Form, _stack.Last.Flags & TermFlags.AnyDimension) { Hint = DimensionalHint(_stack.Last) });

    private static Unit? DimensionalHint(in Term term) => term.Hint is { Dimension.IsNone: false } ? term.Hint : null;

    // The sign ° is compiled as a factor.
    private void PushNumber(double number) =>
        Push(_syntax.Source[_step.Span] is "°" ? Term.OfAngle(number, new AngleForm(AngleKind.Degrees)) : Term.OfNumber(number));

    private void GiveUnit(Unit unit)
    {
        Term number = _stack.Last;
        if (!number.Has(TermFlags.Bare))
            _algebra.RequirePure(number, Demand.Unit, TextSpan.FromBounds(_step.Span.End - unit.Text.Length - "[]".Length, _step.Span.End));
        Replace(1, Term.OfUnit(unit));
        _stack.Last.Number = (number.Number + unit.Zero.Value) * unit.Scale.Value;
        _stack.Last.Flags |= number.Flags & TermFlags.Changeable;
    }

    private int Read(int declaration, int indexCount, int next)
    {
        if (names.NeedsWalk(declaration))
            return EnterBody(declaration, _address);
        DropIndices(indexCount);
        Push(names.Read(declaration));
        return next;
    }

    private int ReadElement(int reference, int next)
    {
        Reference element = _syntax.References[reference];
        if (_syntax.Declarations[element.Target].Kind != DeclarationKind.Table)
            return Read(element.Target, element.Count, next);
        DropIndices(element.Count);
        Push(check.Columns[reference] is { } unit ? Term.OfUnit(unit) : Term.Pure);
        return next;
    }

    private void ReadOfLocal(Reference element)
    {
        DropIndices(element.Count);
        Push(_locals[_frames.Last.LocalBase + element.Target]);
    }

    private void DropIndices(int count)
    {
        foreach (ref Term index in Last(count))
            _algebra.RequirePure(index, Demand.Index, default);
        _stack.Count -= count;
    }

    // The span stays that of the first item, which is the one that a later item differs from.
    private void MatchLast(int count, Demand demand)
    {
        Span<Term> terms = Last(count);
        foreach (ref Term other in terms[1..])
        {
            TextSpan span = terms[0].FitsAny ? other.Span : terms[0].Span;
            _algebra.Match(ref terms[0], other, demand);
            terms[0].Span = span;
        }

        terms[0].Number = double.NaN;
        Replace(count, terms[0]);
    }

    private void Compare(bool keepsRight)
    {
        Term right = _stack.Last;
        check.Sites.Comparisons.Add(new ComparisonSite(First().Address, right.Address));
        _algebra.Match(ref First(), right, Demand.Comparison);
        Replace(2, Term.Pure);
        if (keepsRight)
            _stack.Add(right);
    }

    private void Call(Code code, Reference call)
    {
        var name = new TextSpan(_step.Start, _syntax.Symbols[call.Symbol].Length);
        Span<Term> arguments = Last(call.Count);
        if (code == Code.BuiltInCall && NumberMistakes.TakesDegrees(call.Target))
            check.Numbers.CheckCountOfDegrees(arguments[0], NameResolver.DeclarationReadBy(_syntax, arguments[0].Address), name);
        Replace(call.Count, code switch
        {
            Code.BuiltInCall => _algebra.Call((Op)call.Target, arguments, name),
            Code.ValueCall => _algebra.Call((ValueFunction)call.Target, arguments, name),

            // A line shape is a density over its three arguments.
            Code.SpecialCall when SpecialCallee.Find(_syntax.Symbols[call.Symbol]) == SpecialCallee.Voigt =>
                _algebra.Homogeneous(arguments, degree: -1),
            _ => _algebra.OfPureNumbers(arguments, name),
        });
    }

    private int CallLet(Reference call, int next)
    {
        Declaration function = _syntax.Declarations[call.Target];
        bool isStandard = names.IsStandard(call.Target);
        Span<Term> arguments = Last(call.Count);
        for (int slot = 0; slot < arguments.Length; slot++)
        {
            Unit? unit = _syntax.Units!.FormalOf(function, slot);
            Term formal = isStandard || unit is null ? OfLibrary(unit) : Term.OfUnit(unit);
            formal.Span = new TextSpan(_step.Start, function.Span.Length);
            if (formal.Temperature.Level == TemperatureForm.Absolute)
                formal.Temperature = TemperatureForm.Point;
            if (isStandard || unit is not null)
                _algebra.Match(ref formal, arguments[slot], Demand.Formal);
        }

        if (isStandard)
        {
            Replace(call.Count, OfLibrary(names.DeclaredUnit(call.Target)));
            return next;
        }

        int body = Enter(FrameKind.Call, call.Target, next, function.Body);
        if (check.Solver.Call.Length == 0)
            check.Solver.Call = _step.Span;
        foreach (ref Term argument in arguments)
            _locals.Add(argument);
        _stack.Count -= call.Count;
        return body;
    }

    // The units of a library are no choice of the user's, and its temperatures are no differences.
    private static Term OfLibrary(Unit? unit)
    {
        Term term = unit is null ? Term.Pure : new Term(new DimensionForm(unit.Dimension));
        if (term.Form.Is(Dimension.Temperature))
            term.Temperature = TemperatureForm.Unknown with { Level = TemperatureForm.Absolute };
        return term;
    }

    private void Differentiate()
    {
        _algebra.Multiply(ref First(), _stack.Last, divides: true, _step.Span);
        DropSecond();
        KeepOnlyDimension();
    }

    // The places come first, then the points of each axis, and last the values.
    private void Interpolate(int count)
    {
        Span<Term> arguments = Last(count);
        for (int axis = 0; axis < count / 2; axis++)
            _algebra.Match(ref arguments[axis], arguments[count / 2 + axis], Demand.Place);
        TemperatureForm temperature = _stack.Last.Temperature;
        Replace(count, _stack.Last);
        KeepOnlyDimension();
        _stack.Last.Temperature = temperature;
    }

    // With 0 and inf for limits, only the integrand can tell the variable's dimension.
    private void BeginIntegral()
    {
        MatchLast(2, Demand.Limits);
        Term limits = _stack.Pop();
        DimensionForm form = limits.FitsAny ? check.Solver.AddVariable().Form : limits.Form;
        _locals.Add(new Term(form) { Hint = DimensionalHint(limits), Temperature = limits.Temperature });
    }

    private void EndIntegral()
    {
        _stack.Last.Form = check.Solver.Product(_stack.Last.Form, _locals.Pop().Form, 1);
        KeepOnlyDimension();
    }

    // The number of terms is not known here, so a product of them needs pure numbers.
    private void Reduce(Op op)
    {
        Term term = _stack.Last;
        if (op == Op.Multiply)
            _algebra.RequirePure(term, Demand.Factor, default);
        KeepOnlyDimension();
        if (op is Op.Min or Op.Max)
            _stack.Last.Temperature = term.Temperature;
    }

    private void Relate(bool isLink)
    {
        Term right = _stack.Pop(), left = _stack.Pop(), both = left;
        _algebra.Match(ref both, right, Demand.Relation);
        check.Temperatures.EndRelation(isFit: (RelationKind)_step.Argument == RelationKind.Fit);
        names.ShareAngle(left, right);
        names.ShareAngle(right, left);
        bool readsRight = IsReading(right, left);
        Term reading = readsRight ? right : left;
        var site = new RelationSite(_address, left.Address, right.Address, both.Form)
        {
            UnitOfReading = reading.DirectUnit ?? (_deviation is null ? (readsRight ? left.DirectUnit : right.DirectUnit) : null),
        };
        if (_deviation is { } deviation)
        {
            reading.Form = both.Form;
            reading.Flags = (reading.Flags & ~TermFlags.AnyDimension) | (both.Flags & TermFlags.AnyDimension);
            bool converts = check.Deviations.Check(reading, deviation, isRelative: _syntax[_address - 1].Argument != 0);
            site = site with { IsWeighted = true, Deviation = converts ? deviation.Address : Declaration.None };
            _deviation = null;
        }

        check.Sites.Relations.Add(site);

        // A 0 in the middle of a chain does not free its two ends from each other.
        if (isLink)
            _stack.Add(right.FitsAny ? both with { Span = left.Span, Address = right.Address } : right);
    }

    // The reading is the side with no unknown. A 0 has no unit to offer, and if that leaves both sides, it is the first with a unit.
    private static bool IsReading(in Term right, in Term left)
    {
        if (left.FitsAny || right.FitsAny)
            return left.FitsAny;
        return left.Has(TermFlags.Varies) != right.Has(TermFlags.Varies)
            ? left.Has(TermFlags.Varies)
            : right.Has(TermFlags.Direct) && !left.Has(TermFlags.Direct);
    }

    private void TakeResult()
    {
        check.Temperatures.CheckValue(_stack.Last);
        check.Sites.Results.Add(new ResultSite(_address, _stack.Pop()));
    }

    private void TakeAttributes(int count, int unit)
    {
        foreach (ref Term value in Last(count))
        {
            if (unit != Declaration.None && !value.Has(TermFlags.Bare))
                check.Findings.Report(value.Span, DimensionMessages.UnitOfBounds);
            Term attribute = unit == Declaration.None
                ? value
                : Term.OfUnit(_syntax.Units![unit], value.Span) with { Address = value.Address };
            if (unit != Declaration.None)
                check.Sites.BareBounds.Add(new KeyValuePair<int, Unit>(value.Address, _syntax.Units![unit]));
            names.TakeAttribute(_frames.Last.Declaration, attribute);
        }

        _stack.Count -= count;
    }

    private int EnterBody(int declaration, int returnAddress)
    {
        ref Declaration declared = ref _syntax.Declarations[declaration];
        names[declaration].IsEntered = true;
        int body = declared.IsList ? _syntax.Lists[declared.Body].Addresses[0] : declared.Body;
        Enter(declared.Kind == DeclarationKind.Unknown ? FrameKind.Attributes : FrameKind.Value, declaration, returnAddress, body);
        check.Solver.Call = default;
        for (int k = 0; declared.Dimensions != Declaration.None && k < declared.Rank; k++)
            _locals.Add(new Term(DimensionForm.Pure, TermFlags.Bare));
        return body;
    }

    private int Enter(FrameKind kind, int declaration, int returnAddress, int body)
    {
        _frames.Add(new WalkFrame(kind, declaration, returnAddress, _locals.Count, check.Solver.Call));
        return body;
    }

    private int Leave()
    {
        WalkFrame frame = _frames.Pop();
        if (frame.Kind == FrameKind.Value)
            names.Define(frame.Declaration, _stack.Pop());
        else if (frame.Kind == FrameKind.Call)
            EndCall(frame);
        else if (frame.Kind == FrameKind.Attributes)
            names.EndAttributes(frame.Declaration);
        _locals.Count = frame.LocalBase;
        check.Solver.Call = frame.OuterCall;
        return frame.Return;
    }

    private void EndCall(WalkFrame frame)
    {
        if (names.DeclaredUnit(frame.Declaration) is { } unit)
        {
            Term declared = Term.OfUnit(unit, _syntax.Declarations[frame.Declaration].Span);
            _algebra.Match(ref declared, _stack.Last, Demand.Definition);
            Replace(1, declared);
        }

        _address = frame.Return - 1;
        _step = _syntax[_address];
        _stack.Last.Flags &= ~(TermFlags.Bare | TermFlags.Direct);
        _stack.Last.Hint = DimensionalHint(_stack.Last);
        Mark();
    }

    private readonly record struct WalkFrame(FrameKind Kind, int Declaration, int Return, int LocalBase, TextSpan OuterCall);
}
