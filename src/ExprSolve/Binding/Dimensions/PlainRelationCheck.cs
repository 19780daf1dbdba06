using System.Runtime.CompilerServices;
using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// A short cut past <see cref="DimensionWalk"/> for the relations of which a program writes millions: plain arithmetic whose dimensions
/// agree. It follows only dimensions and hints, which is all that such a relation leaves behind, and a test holds the two equal.
/// </summary>
/// <remarks>
/// It words no diagnostic. It leaves the whole relation to the walk at a clash, an angle, a unit such as %, a zero inside a side, a second
/// use of a name whose dimension is open, and any instruction that has no case here. So a new form of the language needs nothing here,
/// while a new warning about plain arithmetic does. A model with degC or degF takes no short cut.
/// </remarks>
internal sealed class PlainRelationCheck(CompactSyntax syntax, CheckParts check, NamedTerms names)
{
    // A relation with more operands waiting at once is left to the walk.
    private const int DeepestStack = 32;

    private readonly PlainTerm[] _stack = new PlainTerm[DeepestStack];
    private int _count;
    private bool _hasOpenName;

    // The requirement that settles the open name. The solver gets it only once the whole relation has passed.
    private Inference? _inference;

    /// <summary>Checks the relation whose code starts at an address, and gives the address after it; else that same address.</summary>
    public int TryCheck(int start)
    {
        _count = 0;
        _hasOpenName = false;
        _inference = null;
        for (int address = start; _count < DeepestStack; address++)
        {
            Instruction step = syntax[address];
            if (step.Code == Code.Relation)
                return (RelationKind)step.Argument != RelationKind.Fit && Relate(address) ? address + 1 : start;
            if (!Step(step.Code, step.Argument, address))
                break;
        }

        return start;
    }

    private static bool IsPlain(in Term term) => !term.MayBeScaled && !term.FitsAny && term.Hint is not { Dimension.IsNone: true };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Step(Code code, int argument, int address) => code switch
    {
        Code.Integer => PushNumber(argument, address),
        Code.Exact or Code.Rounded => syntax.Source[syntax[address].Span] is not "°" && PushNumber(syntax.Numbers[argument], address),
        Code.Unit => DropPureNumbers(1) && PushUnit(syntax.Units![argument], address),
        Code.Name => PushName(argument, address),
        Code.Fixed => true,
        Code.Element => PushElement(syntax.References[argument], address),
        Code.Negate => Mark(address),
        Code.Add => Add(Demand.Sum) && Mark(address),
        Code.Subtract => Add(Demand.Difference) && Mark(address),
        Code.Multiply => Multiply(power: 1) && Mark(address),
        Code.Divide => Multiply(power: -1) && Mark(address),
        Code.Power => Raise(exponent: syntax[address - 1]) && Mark(address),
        Code.BuiltInCall => Call(syntax.References[argument], address),
        _ => false,
    };

    // This and Mark are always true, so that they can end a chain of conditions.
    private bool PushNumber(double number, int address)
    {
        _stack[_count++] = new PlainTerm(DimensionForm.Pure, null, address) { FitsAny = Term.FitsAnyDimension(number) };
        return true;
    }

    private bool Mark(int address)
    {
        _stack[_count - 1].Address = address;
        return true;
    }

    private bool Push(in Term term, int address)
    {
        _stack[_count++] = new PlainTerm(term.Form, term.Hint, address);
        return IsPlain(term);
    }

    // Keeps the large term off the frame of TryCheck.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool PushUnit(Unit unit, int address) => Push(Term.OfUnit(unit), address);

    // The walk reads the same names in the same order, so it loses nothing if it has to read them again.
    private bool PushName(int declaration, int address)
    {
        if (names.NeedsWalk(declaration))
            return false;
        ref readonly Term term = ref names.Read(declaration);
        if (term.Form.Open is { } open)
        {
            if (_hasOpenName || open.Variables.Length > 1)
                return false;
            _hasOpenName = true;
        }

        return Push(term, address);
    }

    private bool PushElement(Reference element, int address) =>
        syntax.Declarations[element.Target].Kind != DeclarationKind.Table
        && DropPureNumbers(element.Count)
        && PushName(element.Target, address);

    private bool Call(Reference call, int address)
    {
        if (!TermAlgebra.IsPlainFunction((Op)call.Target) || !DropPureNumbers(call.Count))
            return false;
        _stack[_count++] = new PlainTerm(DimensionForm.Pure, null, address);
        return true;
    }

    private bool DropPureNumbers(int count)
    {
        for (; count > 0; count--)
        {
            if (!_stack[--_count].Form.IsPure)
                return false;
        }

        return true;
    }

    private bool Add(Demand demand)
    {
        ref PlainTerm b = ref _stack[--_count], a = ref _stack[_count - 1];
        return !a.FitsAny && !b.FitsAny && Unite(ref a, b, demand);
    }

    private bool Multiply(double power)
    {
        ref PlainTerm b = ref _stack[--_count], a = ref _stack[_count - 1];
        if (TermAlgebra.ProductTakesSecondHint(a.Form, a.Hint, b.Hint))
            a.Hint = b.Hint;
        a.Form = check.Solver.Product(a.Form, b.Form, power);
        return !a.FitsAny && !b.FitsAny;
    }

    private bool Raise(Instruction exponent)
    {
        ref PlainTerm b = ref _stack[--_count], a = ref _stack[_count - 1];
        if (exponent.Code != Code.Integer || a.FitsAny || b.FitsAny)
            return false;
        a.Form = check.Solver.Product(DimensionForm.Pure, a.Form, exponent.Argument);
        return true;
    }

    // Only one term of the relation is open, and it is so no longer once it has been set beside a known one.
    private bool Unite(ref PlainTerm a, in PlainTerm b, Demand demand)
    {
        if (!a.Form.IsKnown || !b.Form.IsKnown)
            _inference = new Inference(a, b, demand);
        else if (!a.Form.Is(b.Form.Known))
            return false;
        if (!a.Form.IsKnown)
            a.Form = b.Form;
        if (TermAlgebra.SumTakesSecondHint(a.Form, a.Hint, b.Hint))
            a.Hint = b.Hint;
        return true;
    }

    private bool Relate(int address)
    {
        ref PlainTerm left = ref _stack[0], right = ref _stack[1];
        if (!left.FitsAny && !right.FitsAny && !Unite(ref left, right, Demand.Relation))
            return false;
        if (_inference is { } inference)
            check.Solver.Require(AsTerm(inference.Left), AsTerm(inference.Right), inference.Demand);
        check.Sites.Relations.Add(new RelationSite(address, left.Address, right.Address, left.FitsAny ? right.Form : left.Form));
        return true;
    }

    // A requirement with one open variable cannot clash, so the solver keeps no more of its terms than this.
    private Term AsTerm(in PlainTerm term) => new(term.Form) { Hint = term.Hint, Span = syntax[term.Address].Span };

    /// <summary>The fields of a <see cref="Term"/> that plain arithmetic needs.</summary>
    private struct PlainTerm(DimensionForm form, Unit? hint, int address)
    {
        public DimensionForm Form = form;
        public Unit? Hint = hint;
        public int Address = address;
        public bool FitsAny;
    }

    private readonly record struct Inference(PlainTerm Left, PlainTerm Right, Demand Demand);
}
