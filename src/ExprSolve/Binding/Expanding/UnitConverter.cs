using ExprSolve.Binding.Dimensions;
using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Expanding;

/// <summary>Carries out a <see cref="ConversionPlan"/>. This is all that the expansion knows of units.</summary>
internal sealed class UnitConverter(
    CompactSyntax syntax, ConversionPlan plan, Definitions definitions, CallStack calls, ValueStack stack, NodeFactory nodes)
{
    private readonly bool _hasRareWork = plan.Attributes.Count + plan.Slopes.Count + plan.PinnedExponents.Count > 0;

    /// <summary>False if <see cref="After"/> would never do anything.</summary>
    public bool HasWork => _hasRareWork || plan.ChangesNumbers;

    /// <summary>Converts the value that an instruction has just left, if the plan says so.</summary>
    public void After(int address)
    {
        Conversion? conversion = plan.After(address);
        if (_hasRareWork)
            conversion = DoRareWork(address) ?? conversion;
        if (conversion is not null)
            Convert(conversion);
    }

    /// <summary>The real scalars of a let, in the unit that it is shown in. An imaginary part takes no offset.</summary>
    public Value[] Shown(int declaration)
    {
        Definition let = definitions[declaration];
        if (plan.Units.OfSymbol(syntax.Declarations[declaration].Symbol) is not { } unit)
            return let.Values!;
        Conversion real = new(null, unit), imaginary = new(null, unit, isDifference: true);
        var shown = new Value[let.Values!.Length];
        for (int scalar = 0; scalar < shown.Length; scalar++)
        {
            stack.Push(let.Values[scalar]);
            Convert(let.IsComplex && scalar % 2 == 1 ? imaginary : real);
            shown[scalar] = stack.Pop();
        }

        return shown;
    }

    // Gives the conversion that takes the place of the usual one, if there is any.
    private Conversion? DoRareWork(int address)
    {
        if (plan.PinnedExponents.Contains(address) && stack.ArePlain(1))
            nodes.Pin(stack.Peek(1)[0]);
        if (plan.Slopes.TryGetValue(address, out Conversion? slope))
            Convert(slope);
        return calls.Top.Kind == FrameKind.Attributes && plan.Attributes.TryGetValue(calls.Top.Declaration, out var attributes)
            ? attributes.Find(attribute => attribute.Address == address)?.Conversion
            : null;
    }

    private void Convert(Conversion conversion)
    {
        // A bound of inf must stay no bound, and a side that is 0 must stay out of its residual.
        if (stack.ArePlain(1) && stack.Peek(1)[0] is { Kind: ValueKind.Exact, Number: double number }
            && (double.IsInfinity(number) || (number == 0 && !conversion.Shifts)))
        {
            return;
        }

        if (conversion.Before.Value != 0)
            Apply(Op.Add, conversion.Before);
        if (conversion.Factor.Value != 1)
            Apply(conversion.Divides ? Op.Divide : Op.Multiply, conversion.Factor);
        if (conversion.After.Value != 0)
            Apply(Op.Add, conversion.After);
    }

    private void Apply(Op op, ConversionConstant constant)
    {
        stack.Push(new Value(constant.IsExact ? ValueKind.Exact : ValueKind.Rounded, constant.Value));
        stack.ApplyBinary(op);
    }
}
