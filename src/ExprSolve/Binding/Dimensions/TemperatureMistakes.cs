using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Finds the temperatures that are likely to be off by the offset of degC or degF, which no dimension shows. What depends on the rest of an
/// expression or of the model is noted as a suspicion, and judged once after the walk.
/// </summary>
internal sealed class TemperatureMistakes(CompactSyntax syntax, TemperatureLevels levels, UnitFindings findings)
{
    // The zeros of the two scales in K and degR, and how far people round them: 273 and 460.
    private const double CelsiusZero = 273.15, FahrenheitZero = 459.67, RoundingOfZero = 0.35;

    // The sums that are mistakes if their level is one of points, in the order of the walk.
    private readonly List<Suspicion> _sums = [];

    // The latest product of a point and a coefficient, and the points of those that the present statement has added to something.
    private LinearTerm _linearTerm;
    private readonly List<TextSpan> _pointsOfLines = [];

    /// <summary>Whether a term is the zero of the Celsius or the Fahrenheit scale, as a bare number or one in K or degR.</summary>
    public bool IsZeroOfScale(in Term term)
    {
        Unit? unit = syntax[term.Address].Code == Code.Unit ? term.DirectUnit : null;
        if (unit is null ? !term.Has(TermFlags.Bare) : unit.HasOffset || !unit.Dimension.IsSameAs(Dimension.Temperature))
            return false;
        double number = term.Constant / (unit?.Scale.Value ?? 1);
        return Math.Abs(number - CelsiusZero) <= RoundingOfZero || Math.Abs(number - FahrenheitZero) <= RoundingOfZero;
    }

    /// <summary>For a + b. It tells whether it has reported an error that explains why their dimensions differ.</summary>
    public bool CheckSum(in Term a, in Term b)
    {
        if (b.Form.Is(Dimension.Temperature) || a.Form.Is(Dimension.Temperature))
        {
            if (CheckAddedZero(a, b) || CheckAddedZero(b, a))
                return true;
        }

        // People write the increment second, so what stands before it in K is a point too.
        bool isInKelvin = a.DirectUnit is not null && !a.Temperature.IsKnown && a.Temperature.NamedDifference == 0;
        if (IsWrittenPoint(b))
            Suspect(b.Span, isInKelvin ? TemperatureForm.Absolute : LevelOfOperand(a), DimensionMessages.AddedTemperature);
        else if (IsWrittenPoint(a))
            Suspect(a.Span, LevelOfOperand(b), DimensionMessages.AddedTemperature);
        return false;
    }

    /// <summary>For a ± b, of which one may be the constant of a straight line over a temperature.</summary>
    public void CheckLine(in Term a, in Term b)
    {
        if (a.Span != _linearTerm.Product && b.Span != _linearTerm.Product)
            return;

        // In k·T1 − k·T2 the offsets cancel.
        ref readonly Term constant = ref a.Span == _linearTerm.Product ? ref b : ref a;
        if (constant.FitsAny || constant.Has(TermFlags.Offset))
            return;
        if (constant.Constant == 1 && _linearTerm.IsPure)
            findings.Report(_linearTerm.Point, DimensionMessages.LineFromAbsoluteZero);
        else if (_linearTerm.HasUnknownSlope)
            _pointsOfLines.Add(_linearTerm.Point);
    }

    /// <summary>A fit finds the constant of a line, and people expect its value at the zero of their scale.</summary>
    public void EndRelation(bool isFit)
    {
        for (int k = 0; isFit && k < _pointsOfLines.Count; k++)
            findings.Report(_pointsOfLines[k], DimensionMessages.LineFromAbsoluteZero);
        _pointsOfLines.Clear();
    }

    public void CheckProduct(in Term a, in Term b, TextSpan product)
    {
        CheckFactor(a, b, product);
        CheckFactor(b, a, product);
    }

    public void CheckQuotient(in Term a, in Term b)
    {
        if (b.Form.IsPure && Math.Abs(b.Constant) > 1)
            Excuse(a.Span);
        else if (IsOneDegree(b))
            ReportDivisionByDegree(a.Span, b.Span, b.DirectUnit!);
        else if (IsWrittenPoint(b) && (a.Temperature.IsDifference || a.Temperature.Subtrahend != TemperatureForm.NoLevel))
            findings.Report(b.Span, DimensionMessages.TemperatureAsDifference);
    }

    /// <summary>For two terms that are set equal or compared.</summary>
    public void CheckLike(in Term a, in Term b)
    {
        if (a.Temperature.Weighs(b.Temperature.Weight) && !a.Temperature.IsPoint)
        {
            Excuse(b.Span);
            Excuse(a.Span);
        }

        CheckSide(b, a);
        CheckSide(a, b);
    }

    /// <summary>For a value that is to be a point or a difference, whichever it is.</summary>
    public void CheckValue(in Term term)
    {
        if (_sums.Count > 0 && Contains(term.Span, _sums[^1].Span))
            return;
        if (term.Temperature.Kind == TemperatureKind.Neither)
            findings.Report(term.Span, DimensionMessages.NoTemperature);
        else if (syntax[term.Address].Code == Code.Add)
            Suspect(term.Span, term.Temperature.Addend, DimensionMessages.NoTemperature);
    }

    public void CheckDeclaredName(Declaration declared, Unit unit)
    {
        if (unit.HasOffset && TemperatureLevels.NamesDifference(syntax.Symbols[declared.Symbol]))
            findings.Report(declared.Span, name => DimensionMessages.DifferenceAsTemperature(name, unit));
    }

    /// <summary>Judges what had to wait for the whole model.</summary>
    public void Conclude()
    {
        foreach (Suspicion sum in _sums)
        {
            if (levels.IsOfPoints(sum.Level))
                findings.Report(sum.Span, sum.Wording);
        }
    }

    private static bool Contains(TextSpan whole, TextSpan part) => whole.Start <= part.Start && part.End <= whole.End;

    // A heat capacity or a conductance multiplies a difference, and the gas constant a point. In K, only a number is suspect, since
    // a name may be either: T·S and R·T are as common as cp·T.
    private bool WantsDifference(in Term coefficient, in Term point) => coefficient.Has(TermFlags.PerDegree)
        ? !coefficient.Form.IsKnown || coefficient.Form.Known.PowerOfKelvin < 0
        : coefficient.Form.Known.PowerOfKelvin == -1 && !coefficient.Has(TermFlags.PerMole) && IsWrittenPoint(point);

    // A number in degC or degF.
    private bool IsWrittenPoint(in Term term) => term.Temperature.IsPoint && syntax[term.Address].Code == Code.Unit;

    private bool IsOneDegree(in Term term) =>
        IsWrittenPoint(term) && term.DirectUnit is { } unit && term.Constant == (1 + unit.Zero.Value) * unit.Scale.Value;

    // The level of T0 − 2·T1 is that of T0 only if the rest is a difference, and in a second difference it is none.
    private int LevelOfOperand(in Term term) =>
        term.Temperature.IsKnown || syntax[term.Address].Code != Code.Subtract ? term.Temperature.Level : TemperatureForm.NoLevel;

    private void Suspect(TextSpan span, int level, Func<Passage, DiagnosticMessage> wording)
    {
        if (level != TemperatureForm.NoLevel)
            _sums.Add(new Suspicion(span, level, wording));
    }

    // The sums inside a term were meant, as in a mean.
    private void Excuse(TextSpan term)
    {
        while (_sums.Count > 0 && Contains(term, _sums[^1].Span))
            _sums.RemoveAt(_sums.Count - 1);
    }

    private bool CheckAddedZero(in Term temperature, in Term zero)
    {
        if (!IsZeroOfScale(zero))
            return false;
        bool isBare = zero.Has(TermFlags.Bare);
        if (isBare)
            findings.Report(zero.Span, DimensionMessages.BareZeroOfScale);
        else
            Suspect(zero.Span, temperature.Temperature.Level, DimensionMessages.AddedZeroOfScale);
        return isBare;
    }

    private void ReportDivisionByDegree(TextSpan dividend, TextSpan divisor, Unit scale) =>
        findings.Report(divisor, degree => DimensionMessages.DividedByDegree(syntax.Source.At(dividend), degree, scale));

    private void CheckFactor(in Term factor, in Term other, TextSpan product)
    {
        if (other.Form.IsPure && Math.Abs(other.Constant) < 1)
            Excuse(factor.Span);
        if (!factor.Temperature.IsPoint)
            return;
        if (IsOneDegree(factor))
            findings.Report(factor.Span, DimensionMessages.TimesDegree);
        else if (WantsDifference(other, factor))
            findings.Report(factor.Span, DimensionMessages.TemperatureAsFactor);
        else
            NoteLinearTerm(factor, other, product);
    }

    private void NoteLinearTerm(in Term point, in Term slope, TextSpan product)
    {
        bool isPure = !slope.Form.IsKnown || slope.Form.Known.Times(Dimension.Temperature).IsNone;
        _linearTerm = new LinearTerm(product, point.Span, isPure, slope.Has(TermFlags.Varies) && !point.Has(TermFlags.Varies));
    }

    private void CheckSide(in Term side, in Term other)
    {
        if (side.Temperature.Weighs(other.Temperature.Weight))
            return;
        if (side.Temperature.IsPoint && other.FitsAny && other.Number == 0)
            findings.Report(other.Span, DimensionMessages.AbsoluteZero);
        else if (side.Temperature.IsPoint && other.Temperature.IsDifference)
            findings.Report(side.Span, DimensionMessages.TemperatureAsDifference);
        else if (side.Temperature.IsKnown || other.Temperature.Level != TemperatureForm.NoLevel)
            CheckValue(side);
    }

    private readonly record struct Suspicion(TextSpan Span, int Level, Func<Passage, DiagnosticMessage> Wording);

    private readonly record struct LinearTerm(TextSpan Product, TextSpan Point, bool IsPure, bool HasUnknownSlope);
}
