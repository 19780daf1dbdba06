using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>What each operator and function demands of its operands' dimensions, and what it gives. A result replaces the first.</summary>
internal sealed class TermAlgebra(DimensionSolver solver, TemperatureLevels levels, UnitMistakes mistakes, bool hasOffsets)
{
    private const Traits Angular = Traits.Degrees | Traits.Turns | Traits.Radians | Traits.Cycles;

    /// <summary>The exponents that a param or an unknown enters, by their addresses, with the dimensions of their bases.</summary>
    public List<KeyValuePair<int, Term>> ChangeableExponents { get; } = [];

    public void RequirePure(in Term term, Demand demand, TextSpan asker)
    {
        if (!term.IsWild && !term.Form.IsPure)
            solver.Require(term, Term.Pure with { Span = asker }, demand);
    }

    /// <summary>For two terms of which either may be the value, or which are compared or set equal.</summary>
    public void Match(ref Term a, in Term b, Demand demand)
    {
        mistakes.CheckLike(a, b);
        levels.Equate(a.Warmth, b.Warmth);
        Warmth warmth = a.IsWild || (float.IsNaN(a.Warmth.Weight) && (a.Warmth.Level == Warmth.NoLevel || !float.IsNaN(b.Warmth.Weight)))
            ? b.Warmth
            : a.Warmth;
        Unit? shared = a.DirectUnit == b.DirectUnit ? a.DirectUnit : null;
        Unite(ref a, b, demand);
        a.Warmth = warmth;
        a.Number = double.NaN;
        if (shared is null)
            return;
        a.Hint = shared;
        a.Makeup |= Makeup.Direct;
    }

    public void Add(ref Term a, in Term b, bool subtracts, int address)
    {
        // One warning is enough, so after it the sum counts as the temperature that was meant.
        bool keepsWarmth = !hasOffsets || b.IsWild || (!subtracts && mistakes.CheckSum(a, b, address));
        Warmth left = a.IsWild ? Warmth.Weighing(0) : a.Warmth;
        Warmth warmth = keepsWarmth ? a.Warmth : subtracts ? levels.Difference(left, b.Warmth) : TemperatureLevels.Sum(left, b.Warmth);
        Unite(ref a, b, subtracts ? Demand.Difference : Demand.Sum);
        a.Warmth = warmth;
        a.Number += subtracts ? -b.Number : b.Number;
    }

    public static void Negate(ref Term a)
    {
        a.Number = -a.Number;
        a.Warmth = Warmth.Weighing(-a.Warmth.Weight);
        Derive(ref a, a);
    }

    public void Multiply(ref Term a, in Term b, bool divides, TextSpan span)
    {
        if (!divides && (a.Traits | b.Traits) != Traits.None)
            mistakes.CheckProduct(a, b, span);
        if (hasOffsets)
        {
            levels.UseAsFactor(a.Warmth);
            levels.UseAsFactor(b.Warmth);
        }

        a.Warmth = hasOffsets ? Warmth.Weighing((float)WeightOfProduct(a, b, divides)) : Warmth.Unknown;
        Traits traits = (a.Traits | b.Traits) == Traits.None ? Traits.None : TraitsOfProduct(a.Traits, b.Traits, divides);

        // A pure number over π is half of the way from radians to degrees, as in asin(x)*180/pi.
        if (divides && b.Constant == Math.PI && a.Form.Known.IsNone && !a.Has(Makeup.Bare))
            traits |= Traits.CountOfDegrees;

        // Once π or a turn has made a frequency of a speed, or the other way round, neither is shown in the other's unit.
        if (((a.Traits | (divides ? Traits.None : b.Traits)) & ~traits & (Traits.Turns | Traits.Radians | Traits.Cycles)) != 0)
            a.Hint = null;
        else if (a.Hint is null || (a.Form.IsPure && b.Hint is not null))
            a.Hint = b.Hint;
        a.Traits = traits;
        a.Form = solver.Product(a.Form, b.Form, divides ? -1 : 1);
        a.Number = divides ? a.Number / b.Number : a.Number * b.Number;
        Makeup wild = (a.Makeup | b.Makeup) & Makeup.Wild;
        Derive(ref a, b);
        a.Makeup |= wild;
    }

    /// <summary>An exponent that is no known number, such as a loop's index, needs a pure base.</summary>
    public void Raise(ref Term a, in Term exponent)
    {
        RequirePure(exponent, Demand.Exponent, a.Span);
        bool isWild = a.IsWild && exponent.Constant > 0;
        if (!double.IsFinite(exponent.Number))
            RequirePure(a, Demand.Base, exponent.Span);
        else if (exponent.Has(Makeup.Changeable) && !a.Form.IsPure)
            ChangeableExponents.Add(new(exponent.Address, a));
        a.Form = double.IsFinite(exponent.Number) ? solver.Product(DimensionForm.Pure, a.Form, exponent.Number) : DimensionForm.Pure;
        a.Number = Math.Pow(a.Number, exponent.Number);
        a.Traits &= Traits.PerDegree;
        a.Warmth = Warmth.Unknown;
        Derive(ref a, exponent);
        a.Makeup = isWild ? a.Makeup | Makeup.Wild : a.Makeup & ~Makeup.Wild;
    }

    /// <summary>A function of a row of the table. A homogeneous one takes any one dimension, and every other takes pure numbers.</summary>
    public Term Call(Op op, Span<Term> arguments, TextSpan name)
    {
        Term result = arguments[0];
        if (op == Op.Power)
        {
            Raise(ref result, arguments[1]);
            return result;
        }

        double number = arguments.Length > 2 ? double.NaN : Operations.Value(op, result.Number, arguments[^1].Number);
        if (Operations.Of(op).Growth is { Law: GrowthLaw.Homogeneous, Degree: double degree })
            result = Homogeneous(arguments, degree);
        else
            result = OfPureNumbers(arguments, name);
        result.Number = number;
        if (op is Op.Sind or Op.Cosd or Op.Tand && arguments[0].Has(Traits.Degrees))
            mistakes.Warn(name, DimensionMessages.AngleAsCountOfDegrees);
        if (op is Op.Asind or Op.Acosd or Op.Atand)
            result.Traits = Traits.CountOfDegrees;
        return result;
    }

    public Term Call(ValueFunction function, Span<Term> arguments, TextSpan name)
    {
        Term result = arguments[0];
        switch (function)
        {
            case ValueFunction.Count or ValueFunction.Arg:
                return Term.Pure;
            case ValueFunction.Dot or ValueFunction.Cross:
                Multiply(ref result, arguments[1], divides: false, name);
                break;
            case ValueFunction.Complex:
                Match(ref result, arguments[1], Demand.Arguments);
                break;
            case ValueFunction.Polar:
                RequirePure(arguments[1], Demand.Argument, name);
                break;
        }

        result.Number = double.NaN;
        Derive(ref result, arguments[^1]);
        return result;
    }

    /// <summary>A function whose value grows by c^degree when all its arguments grow by c.</summary>
    public Term Homogeneous(Span<Term> arguments, double degree)
    {
        Term result = arguments[0];
        foreach (ref Term other in arguments[1..])
            Match(ref result, other, Demand.Arguments);
        Derive(ref result, result);
        if (degree == 1)
            return result;
        Makeup makeup = degree > 0 ? result.Makeup : result.Makeup & Makeup.Changeable;
        return new Term(solver.Product(DimensionForm.Pure, result.Form, degree), makeup) { Hint = result.Hint };
    }

    public Term OfPureNumbers(Span<Term> arguments, TextSpan name)
    {
        Term result = Term.Pure;
        foreach (ref Term argument in arguments)
        {
            RequirePure(argument, Demand.Argument, name);
            result.Makeup |= argument.Makeup & Makeup.Changeable;
        }

        return result;
    }

    // The result of an operation is bare or wild only if both operands are. It takes no unit such as % from them.
    private static void Derive(ref Term a, in Term b)
    {
        a.Makeup = (a.Makeup & b.Makeup & (Makeup.Bare | Makeup.Wild)) | ((a.Makeup | b.Makeup) & Makeup.Changeable);
        if (a.Hint is { Dimension.IsNone: true })
            a.Hint = null;
    }

    private static double WeightOfProduct(in Term a, in Term b, bool divides)
    {
        if (b.Form.IsPure && !float.IsNaN(a.Warmth.Weight))
            return divides ? a.Warmth.Weight / b.Constant : a.Warmth.Weight * b.Constant;
        return a.Form.IsPure && !divides ? a.Constant * b.Warmth.Weight : double.NaN;
    }

    // A ratio of two angles is no angle. Dividing by π makes a count of an angle, and multiplying by it an angle of a count.
    private static Traits TraitsOfProduct(Traits a, Traits b, bool divides)
    {
        Traits both = a | b;
        if (divides)
        {
            Traits pi = (b & Traits.TimesPi) != 0 ? Traits.OverPi : (b & Traits.OverPi) != 0 ? Traits.TimesPi : Traits.None;
            both = (a & ~(b & Angular)) | pi | ((a & Angular) == 0 ? Traits.None : b & ~a & (Traits.Turns | Traits.Cycles));
        }

        if (!divides && (both & Traits.Turns) != 0 && (b & Traits.OverPi) == 0)
            both &= ~Traits.OverPi;
        if ((both & Traits.OverPi) != 0)
            both &= ~(Traits.Degrees | Traits.Turns | Traits.Radians);
        if ((both & Traits.TimesPi) != 0 || (!divides && (both & (Traits.Turns | Traits.Radians)) != 0))
            both &= ~(Traits.Cycles | Traits.CountOfDegrees);
        return (both & Traits.Degrees) != 0 ? both & ~Traits.CountOfDegrees : both;
    }

    private void Unite(ref Term a, in Term b, Demand demand)
    {
        if (!a.IsWild && !b.IsWild)
            solver.Require(a, b, demand);
        if (a.IsWild || (!a.Form.IsKnown && !b.IsWild))
            a.Form = b.Form;
        if (a.Hint is null || (b.Hint is not null && !a.Form.Is(a.Hint.Dimension)))
            a.Hint = b.Hint;
        a.Traits |= b.Traits;
        Derive(ref a, b);
    }
}
