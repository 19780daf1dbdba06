using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>What each operator and function demands of its operands' dimensions, and what it gives. A result replaces the first.</summary>
internal sealed class TermAlgebra(
    DimensionSolver solver, TemperatureLevels levels, TemperatureMistakes temperatures, NumberMistakes numbers, bool hasOffsets)
{
    /// <summary>The exponents that a param or an unknown enters, by their addresses, with the dimensions of their bases.</summary>
    public List<KeyValuePair<int, Term>> ChangeableExponents { get; } = [];

    public static bool ProductTakesSecondHint(DimensionForm firstFactor, Unit? first, Unit? second) =>
        second is not null && (first is null || firstFactor.IsPure);

    public static bool SumTakesSecondHint(DimensionForm sum, Unit? first, Unit? second) =>
        second is not null && (first is null || !sum.Is(first.Dimension));

    /// <summary>Whether a function takes pure numbers and gives one, and none of them counts degrees.</summary>
    public static bool IsPlainFunction(Op op) =>
        op != Op.Power && Operations.Of(op).Growth is not { Law: GrowthLaw.Homogeneous }
        && !NumberMistakes.TakesDegrees((int)op) && !GivesDegrees(op);

    public void RequirePure(in Term term, Demand demand, TextSpan asker)
    {
        if (!term.FitsAny && !term.Form.IsPure)
            solver.Require(term, Term.Pure with { Span = asker }, demand);
    }

    /// <summary>For two terms of which either may be the value, or which are compared or set equal.</summary>
    public void Match(ref Term a, in Term b, Demand demand)
    {
        if (a.MayBeScaled || b.MayBeScaled)
            numbers.CheckLike(a, b);
        if (hasOffsets)
            temperatures.CheckLike(a, b);
        levels.Equate(a.Temperature, b.Temperature);
        bool saysLess = !a.Temperature.IsKnown && (a.Temperature.Level == TemperatureForm.NoLevel || b.Temperature.IsKnown);
        if (a.FitsAny || saysLess)
            a.Temperature = b.Temperature;
        Unit? shared = a.DirectUnit == b.DirectUnit ? a.DirectUnit : null;
        Unite(ref a, b, demand);
        a.Number = double.NaN;
        a.PlainNumber = Math.MaxMagnitude(a.PlainNumber, b.PlainNumber);
        if (shared is null)
            return;
        a.Hint = shared;
        a.Flags |= TermFlags.Direct;
    }

    public void Add(ref Term a, in Term b, bool subtracts)
    {
        if (a.MayBeScaled || b.MayBeScaled)
            numbers.CheckLike(a, b);
        if (!subtracts && (hasOffsets || a.Has(TermFlags.Bare) || b.Has(TermFlags.Bare)) && temperatures.CheckSum(a, b))
        {
            a = a.Form.IsPure ? b : a;
            return;
        }

        if (hasOffsets && !b.FitsAny)
        {
            temperatures.CheckLine(a, b);
            a.Temperature = TemperatureOfSum(a, b, subtracts);
        }

        Unite(ref a, b, subtracts ? Demand.Difference : Demand.Sum);
        a.Number += subtracts ? -b.Number : b.Number;
        a.PlainNumber += subtracts ? -b.PlainNumber : b.PlainNumber;
        if (subtracts)
            a.Flags &= ~TermFlags.Offset;
    }

    public static void Negate(ref Term a)
    {
        a.Number = -a.Number;
        a.PlainNumber = -a.PlainNumber;
        a.Temperature = TemperatureForm.Weighing(-a.Temperature.Weight);
        Derive(ref a, a, kept: TermFlags.Percentage);
    }

    public void Multiply(ref Term a, in Term b, bool divides, TextSpan span)
    {
        if (hasOffsets)
            MultiplyTemperatures(ref a, b, divides, span);
        else
            a.Temperature = TemperatureForm.Unknown;
        if (ProductTakesSecondHint(a.Form, a.Hint, b.Hint))
            a.Hint = b.Hint;
        if (a.MayBeScaled || b.MayBeScaled)
            MultiplyAngles(ref a, b, divides, span);
        TermFlags flags = (a.Flags | b.Flags) & TermFlags.AnyDimension;
        if ((a.Has(TermFlags.Percentage) || b.Has(TermFlags.Percentage)) && StaysPercentage(a, b, divides))
            flags |= TermFlags.Percentage;
        a.Form = solver.Product(a.Form, b.Form, divides ? -1 : 1);
        a.Number = divides ? a.Number / b.Number : a.Number * b.Number;
        a.PlainNumber = divides ? a.PlainNumber / b.PlainNumber : a.PlainNumber * b.PlainNumber;
        flags |= (a.Flags | (divides ? 0 : b.Flags)) & TermFlags.OfFactors;
        Derive(ref a, b);
        a.Flags = (a.Flags & ~TermFlags.OfFactors) | flags;
    }

    /// <summary>An exponent that is no known number, such as a loop's index, needs a pure base.</summary>
    public void Raise(ref Term a, in Term exponent)
    {
        RequirePure(exponent, Demand.Exponent, a.Span);
        bool staysZero = a.FitsAny && exponent.Constant > 0;
        if (!double.IsFinite(exponent.Number))
            RequirePure(a, Demand.Base, exponent.Span);
        else if (exponent.Has(TermFlags.Changeable) && !a.Form.IsPure)
            ChangeableExponents.Add(new(exponent.Address, a));
        a.Form = double.IsFinite(exponent.Number) ? solver.Product(DimensionForm.Pure, a.Form, exponent.Number) : DimensionForm.Pure;
        a.Number = Math.Pow(a.Number, exponent.Number);
        a.PlainNumber = Math.Pow(a.PlainNumber, exponent.PlainNumber);
        a.Angle = default;
        a.ScaledUnit = null;
        a.Temperature = TemperatureForm.Unknown;
        Derive(ref a, exponent, kept: TermFlags.Percentage);
        a.Flags = staysZero ? a.Flags | TermFlags.AnyDimension : a.Flags & ~TermFlags.AnyDimension;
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
        if (op is Op.Floor or Op.Ceil or Op.Round)
            numbers.CheckRounded(arguments[0]);
        if (GivesDegrees(op))
            result.Angle = new AngleForm(AngleKind.CountOfDegrees);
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
        result.PlainNumber = double.NaN;
        Derive(ref result, arguments[^1], kept: TermFlags.Percentage);
        return result;
    }

    /// <summary>A function whose value grows by c^degree when all its arguments grow by c.</summary>
    public Term Homogeneous(Span<Term> arguments, double degree)
    {
        Term result = arguments[0];
        foreach (ref Term other in arguments[1..])
            Match(ref result, other, Demand.Arguments);
        Derive(ref result, result, kept: TermFlags.Percentage);
        if (degree == 1)
            return result;
        TermFlags flags = degree > 0 ? result.Flags : result.Flags & TermFlags.Changeable;
        return new Term(solver.Product(DimensionForm.Pure, result.Form, degree), flags) { Hint = result.Hint };
    }

    public Term OfPureNumbers(Span<Term> arguments, TextSpan name)
    {
        Term result = Term.Pure;
        foreach (ref Term argument in arguments)
        {
            RequirePure(argument, Demand.Argument, name);
            result.Flags |= argument.Flags & TermFlags.Changeable;
        }

        return result;
    }

    private static bool GivesDegrees(Op op) => op is Op.Asind or Op.Acosd or Op.Atand;

    // The result of an operation is bare or zero only if both operands are. It is not shown in a unit such as % of theirs.
    private static void Derive(ref Term a, in Term b, TermFlags kept = TermFlags.None)
    {
        TermFlags ofBoth = a.Flags & b.Flags & (TermFlags.Bare | TermFlags.AnyDimension);
        TermFlags ofEither = (a.Flags | b.Flags) & (TermFlags.Changeable | TermFlags.OfFactors | TermFlags.Inherited);
        a.Flags = ofBoth | ofEither | (a.Flags & kept);
        if (a.Hint is { Dimension.IsNone: true })
            a.Hint = null;
    }

    private static double WeightOfProduct(in Term a, in Term b, bool divides)
    {
        if (b.Form.IsPure && a.Temperature.IsKnown)
            return divides ? a.Temperature.Weight / b.Constant : a.Temperature.Weight * b.Constant;
        return a.Form.IsPure && !divides ? a.Constant * b.Temperature.Weight : double.NaN;
    }

    // A pure number over π is half of the way from radians to degrees, as in asin(x)*180/pi.
    private static AngleForm AngleOfProduct(in Term a, in Term b, bool divides)
    {
        AngleForm angle = divides ? a.Angle.Over(b.Angle) : a.Angle.Times(b.Angle);
        bool countsDegrees = divides && b.Constant == Math.PI && a.Form.Known.IsNone && !a.Has(TermFlags.Bare);
        return countsDegrees ? angle with { Kind = AngleKind.CountOfDegrees } : angle;
    }

    private static bool IsLost(AngleKind factor, AngleKind product) =>
        factor != product && factor is AngleKind.Turns or AngleKind.Radians or AngleKind.Cycles;

    // Twice an angle is still thought of in degrees, while a multiple of a share is often its conversion, as in 100*share.
    private static Unit? ScaledUnitOfProduct(in Term a, in Term b, bool divides)
    {
        if (a.Angle.IsAngle && !double.IsNaN(b.PlainNumber))
            return a.ScaledUnit;
        return b.Angle.IsAngle && !divides && !double.IsNaN(a.PlainNumber) ? b.ScaledUnit : null;
    }

    // A factor with a name in it may be what the percentage is of. A divisor may not.
    private static bool StaysPercentage(in Term a, in Term b, bool divides) => divides
        ? a.Has(TermFlags.Percentage) && !b.Has(TermFlags.Percentage) && b.Form.IsPure
        : (a.Has(TermFlags.Percentage) && IsPureConstant(b)) || (b.Has(TermFlags.Percentage) && IsPureConstant(a));

    private static bool IsPureConstant(in Term term) => term.Form.IsPure && !double.IsNaN(term.Constant);

    private void MultiplyAngles(ref Term a, in Term b, bool divides, TextSpan span)
    {
        if (divides)
            numbers.CheckQuotient(a, b, span);
        else
            numbers.CheckProduct(a, b, span);
        AngleForm angle = AngleOfProduct(a, b, divides);

        // Once π or a turn has made a frequency of a speed, or the other way round, neither is shown in the other's unit.
        if (IsLost(a.Angle.Kind, angle.Kind) || (!divides && IsLost(b.Angle.Kind, angle.Kind)))
            a.Hint = null;
        a.Angle = angle;
        a.ScaledUnit = ScaledUnitOfProduct(a, b, divides);
    }

    private void MultiplyTemperatures(ref Term a, in Term b, bool divides, TextSpan span)
    {
        if (divides)
            temperatures.CheckQuotient(a, b);
        else
            temperatures.CheckProduct(a, b, span);
        levels.UseAsFactor(a.Temperature);
        levels.UseAsFactor(b.Temperature);
        a.Temperature = TemperatureForm.Weighing((float)WeightOfProduct(a, b, divides));
    }

    // T − 273.15 [K] is the distance from the zero of a scale.
    private TemperatureForm TemperatureOfSum(in Term a, in Term b, bool subtracts)
    {
        TemperatureForm left = a.FitsAny ? TemperatureForm.Difference : a.Temperature;
        if (!subtracts)
            return TemperatureLevels.Add(left, b.Temperature);
        bool isFromZero = b.DirectUnit is not null && temperatures.IsZeroOfScale(b);
        return isFromZero ? TemperatureForm.Difference : levels.Subtract(left, b.Temperature);
    }

    private void Unite(ref Term a, in Term b, Demand demand)
    {
        if (!a.FitsAny && !b.FitsAny)
            solver.Require(a, b, demand);
        if (a.FitsAny || (!a.Form.IsKnown && !b.FitsAny))
            a.Form = b.Form;
        if (SumTakesSecondHint(a.Form, a.Hint, b.Hint))
            a.Hint = b.Hint;
        if (a.MayBeScaled || b.MayBeScaled)
        {
            a.Angle = a.Angle.Or(b.Angle);

            // 1 − efficiency and x − sin(x) are thought of as pure numbers.
            a.ScaledUnit = a.FitsAny ? b.ScaledUnit : b.FitsAny || b.ScaledUnit is not null ? a.ScaledUnit : null;
        }

        Derive(ref a, b, kept: b.FitsAny ? TermFlags.Percentage : b.Flags & TermFlags.Percentage);
    }
}
