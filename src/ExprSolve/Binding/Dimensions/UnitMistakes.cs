using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Warns of what has the right dimension, but is likely to be off by an offset or a factor: degC for a difference, a second conversion
/// of degrees or of rpm, and turns set equal to cycles.
/// </summary>
internal sealed class UnitMistakes(CompactSyntax syntax)
{
    private const int MostWarnings = 100;

    public List<PlacedMessage> Warnings { get; } = [];

    public void Warn(TextSpan span, Func<Passage, DiagnosticMessage> message)
    {
        if (Warnings.Count < MostWarnings && !Warnings.Exists(warning => warning.Span == span))
            Warnings.Add(message(syntax.Source.At(span)).At(span));
    }

    /// <summary>For T + 5 [degC], unless the sum is halved, as in a mean. It tells whether it has warned.</summary>
    public bool CheckSum(in Term a, in Term b, int address)
    {
        bool isSuspect = a.Warmth.IsTemperature && b.Warmth.IsTemperature && syntax[b.Address].Code == Code.Unit
            && (address + 2 >= syntax.Count || syntax[address + 2].Code != Code.Divide);
        if (isSuspect)
            Warn(b.Span, DimensionMessages.AddedTemperature);
        return isSuspect;
    }

    public void CheckProduct(in Term a, in Term b, TextSpan span)
    {
        CheckFactor(a, b, span);
        CheckFactor(b, a, span);
    }

    /// <summary>For two terms that are set equal or compared.</summary>
    public void CheckLike(in Term a, in Term b)
    {
        if (!float.IsNaN(a.Warmth.Weight) || !float.IsNaN(b.Warmth.Weight))
        {
            CheckTemperatures(b, a);
            CheckTemperatures(a, b);
        }

        Traits both = a.Traits | b.Traits;
        if ((both & Traits.Cycles) != 0 && (both & (Traits.Turns | Traits.Radians)) != 0)
            Warn(b.Span, DimensionMessages.TurnsAsCycles);
        else if ((a.Has(Traits.Turns) && b.Has(Traits.OverPi)) || (b.Has(Traits.Turns) && a.Has(Traits.OverPi)))
            Warn(a.Has(Traits.OverPi) ? a.Span : b.Span, DimensionMessages.CountOfTurnsAsSpeed);
        else if ((a.Has(Traits.CountOfDegrees) && b.Has(Traits.Degrees)) || (b.Has(Traits.CountOfDegrees) && a.Has(Traits.Degrees)))
            Warn(a.Has(Traits.CountOfDegrees) ? a.Span : b.Span, DimensionMessages.CountOfDegreesAsAngle);
    }

    /// <summary>For a value that is to be a temperature or a difference, whichever it is.</summary>
    public void CheckTemperature(in Term term)
    {
        if (term.Warmth.IsNeither)
            Warn(term.Span, DimensionMessages.NoTemperature);
    }

    public void CheckDeclaredName(Declaration declared, Unit unit)
    {
        if (unit.HasOffset && TemperatureLevels.NamesDifference(syntax.Symbols[declared.Symbol]))
            Warn(declared.Span, name => DimensionMessages.DifferenceAsTemperature(name, unit));
    }

    private void CheckFactor(in Term factor, in Term other, TextSpan product)
    {
        if (factor.Warmth.IsTemperature && other.Has(Traits.PerDegree))
            Warn(factor.Span, DimensionMessages.TemperatureAsFactor);
        else if (factor.Has(Traits.Degrees | Traits.Turns) && other.Has(Traits.TimesPi))
            Warn(product, DimensionMessages.ConvertedTwice);
    }

    private void CheckTemperatures(in Term term, in Term other)
    {
        if (term.Warmth.Weighs(other.Warmth.Weight))
            return;
        if (term.Warmth.IsTemperature && other.IsWild && other.Number == 0)
            Warn(other.Span, DimensionMessages.AbsoluteZero);
        else if (term.Warmth.IsTemperature && other.Warmth.IsDifference)
            Warn(term.Span, DimensionMessages.TemperatureAsDifference);
        else
            CheckTemperature(term);
    }
}
