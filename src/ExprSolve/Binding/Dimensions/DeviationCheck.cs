using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>Holds what follows a <c>±</c> to the value that it is the uncertainty of.</summary>
internal sealed class DeviationCheck(CompactSyntax syntax, DimensionSolver solver, TermAlgebra algebra, UnitFindings findings)
{
    /// <summary>Checks it, and tells whether it needs converting to the unit of its value.</summary>
    /// <param name="value">What it is the uncertainty of.</param>
    /// <param name="deviation">The term after the sign.</param>
    /// <param name="isRelative">Whether a <c>[%]</c> ends that.</param>
    public bool Check(in Term value, in Term deviation, bool isRelative)
    {
        if (isRelative)
        {
            algebra.RequirePure(deviation, Demand.Percentage, value.Span);
            if (deviation.Has(TermFlags.Percentage))
                findings.Report(deviation.Span, DimensionMessages.MisplacedPercentage);
            else if (value.DirectUnit is { } scale && (scale.HasOffset || scale.IsPercent))
                findings.Report(deviation.Span, percent => DimensionMessages.PercentOf(percent, scale));
            return false;
        }

        if (value.DirectUnit is { } unit && deviation.IsBareIn(unit))
            return false;
        if (deviation.Has(TermFlags.Percentage) && value.ScaledUnit is not { IsPercent: true })
            findings.Report(deviation.Span, DimensionMessages.MisplacedPercentage);
        else if (!deviation.FitsAny && !value.FitsAny)
            solver.Require(value, deviation, Demand.Uncertainty);
        if (value.ScaledUnit is { } scaled && Math.Abs(deviation.PlainNumber) > 0)
            findings.Report(deviation.Span, number => DimensionMessages.PlainNumberBeside(number, scaled));
        if (deviation.Has(TermFlags.Offset) && deviation.Form.Is(Dimension.Temperature) && !IsReadAsDifference(deviation))
            findings.Report(deviation.Span, DimensionMessages.OffsetInUncertainty);
        return true;
    }

    // A number, a param or a column in degC is read as a difference here. Inside a formula it cannot be.
    private bool IsReadAsDifference(in Term deviation)
    {
        if (deviation.DirectUnit is not { HasOffset: true } || deviation.Has(TermFlags.ComputedOffset))
            return false;
        int read = NameResolver.DeclarationReadBy(syntax, deviation.Address);
        return read < 0 ? syntax[deviation.Address].Code == Code.Unit : syntax.Declarations[read].Kind != DeclarationKind.Let;
    }
}
