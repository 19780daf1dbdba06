using System.Globalization;
using ExprSolve.Numerics.Special;

namespace ExprSolve.Syntax.Units;

/// <summary>
/// Reads what stands between the brackets of a unit: names with powers, joined by products and quotients. A product is written with
/// <c>*</c>, a dot, a hyphen or a space, and a power as <c>m^2</c>, <c>m^(1/2)</c>, <c>m²</c>, <c>m2</c> or <c>s-1</c>.
/// </summary>
internal sealed class UnitReader
{
    // No real unit comes near this, and it bounds the recursion through brackets.
    private const int LongestUnit = 200;

    // Far beyond the powers of physics, and small enough for a scale to be raised to it quickly.
    private const int LargestPower = 200;

    private readonly SourceText _source;
    private readonly TextSpan _whole;
    private int _at;
    private PlacedMessage? _fault;

    private UnitReader(SourceText source, TextSpan text)
    {
        _source = source;
        _whole = text;
        _at = text.Start;
    }

    private char Next => _at < _whole.End ? _source.Text[_at] : '\0';

    /// <summary>The unit in a span of a text, or null and the reason.</summary>
    public static Unit? Read(SourceText source, TextSpan span, out PlacedMessage? fault)
    {
        var reader = new UnitReader(source, span);
        Unit? unit = reader.ReadAll();
        fault = reader._fault;
        return unit;
    }

    /// <inheritdoc cref="Read(SourceText, TextSpan, out PlacedMessage?)"/>
    public static Unit? Read(string text, out string? fault)
    {
        var source = new SourceText(text, "unit");
        Unit? unit = Read(source, new TextSpan(0, source.Text.Length), out PlacedMessage? placed);
        fault = placed?.Message.Text;
        return unit;
    }

    /// <summary>A unit that the product itself has written.</summary>
    public static Unit Known(string text) => Read(text, out string? fault) ?? throw new ArgumentException(fault, nameof(text));

    private static bool IsNamePart(char c) => char.IsLetter(c) || c is '_' or '°' or '%' or '℃' or '℉';

    private static bool IsMinus(char c) => c is '-' or '−' or '–';

    // In a product or a power, a temperature is a difference.
    private static Unit Times(Unit a, Unit b, double power)
    {
        DoubleDouble scale = double.IsInteger(power) ? b.Scale.Power((int)Math.Abs(power)) : (b.Scale.Log() * Math.Abs(power)).Exp();
        bool isDegree = b.HasOffset || b.Has(UnitTraits.Difference);
        UnitTraits traits = a.Traits | b.Traits;
        if (isDegree)
            traits |= power < 0 ? UnitTraits.Difference | UnitTraits.PerDegree : UnitTraits.Difference;
        return new Unit("", a.Dimension.Times(b.Dimension, power), power < 0 ? a.Scale / scale : a.Scale * scale, traits);
    }

    private Unit? ReadAll()
    {
        string text = _source[_whole].Trim().ToString();
        if (text.Length > LongestUnit)
            return Fail(_whole, UnitMessages.TooLong(LongestUnit));
        if (text is "-" or "–")
            return new Unit("-", Dimension.None, 1);
        if (ReadProduct() is not { } unit)
            return null;
        if (_at < _whole.End)
            return Fail(new TextSpan(_at, 1), UnitMessages.Malformed);
        if (unit.Has(UnitTraits.Degrees) && unit.Dimension.IsSameAs(Dimension.Temperature))
            return Fail(_whole, UnitMessages.AngleTimesTemperature);
        return double.IsNormal(unit.Scale.Value) ? unit.Named(text) : Fail(_whole, UnitMessages.OutOfRange);
    }

    private Unit? ReadProduct()
    {
        var one = new Unit("", Dimension.None, 1);
        SkipSpaces();
        Unit? unit = Next == '/' ? one : ReadPower();
        int? divisor = null;
        while (unit is not null && SkipSpaces() is not ('\0' or ')'))
        {
            bool divides = Next is '/' or '∕';
            if (!divides && divisor is { } start)
                return FailOnProductAfterSlash(start);
            if (divides || IsMinus(Next) || Next is '*' or '·' or '⋅' or '∙' or '×' or '.')
                _at++;
            divisor = divides ? _at : null;
            unit = ReadPower() is { } factor ? Times(Times(one, unit, 1), factor, divides ? -1 : 1) : null;
            if (divisor is { } below && _source.Text.AsSpan(below.._at).Trim(" ()") is "mK")
                return Fail(TextSpan.FromBounds(below, _at), UnitMessages.PerMetreKelvin(_source.At(below, _at)));
        }

        return unit;
    }

    private Unit? ReadPower()
    {
        SkipSpaces();
        int name = _at;
        if (ReadFactor() is not { } unit)
            return null;
        int start = _at;
        double? power = ReadExponent();
        if (power is null)
            return unit;
        if (_source.Text.AsSpan(name..start) is [.., 'N', 'm'])
            return Fail(TextSpan.FromBounds(name, _at), UnitMessages.PowerOfNewtonMetre(_source.At(name, start), _source.At(start, _at)));
        return Math.Abs(power.Value) <= LargestPower
            ? Times(new Unit("", Dimension.None, 1), unit, power.Value)
            : Fail(TextSpan.FromBounds(start, _at), UnitMessages.BadPower);
    }

    private Unit? ReadFactor()
    {
        int start = SkipSpaces() == '\0' ? Math.Max(_whole.Start, _at - 1) : _at;
        if (IsNamePart(Next))
            return ReadName();
        if (Next == '(')
        {
            _at++;
            Unit? inner = ReadProduct();
            return inner is null || Take(')') ? inner : Fail(new TextSpan(start, 1), UnitMessages.Malformed);
        }

        if (!Scanner.IsDigit(Next))
            return Fail(new TextSpan(start, 1), UnitMessages.Malformed);
        return ReadDecimal() == 1 && Next is not ('e' or 'E')
            ? new Unit("", Dimension.None, 1)
            : Fail(TextSpan.FromBounds(start, _at), UnitMessages.NumberInUnit);
    }

    private Unit? ReadName()
    {
        int start = _at;
        SkipName();

        // The 2 of mmH2O is no power, and "deg C" is no angle.
        if (Scanner.IsDigit(Next) && _source.Text.AsSpan(_at.._whole.End) is ['2', 'O', ..])
            _at += "2O".Length;
        string name = _source.Text[start.._at];
        if (name is "deg" or "°" or "degree" or "degrees" && Next == ' ')
            name = ReadScale() ?? name;
        return UnitTable.Find(name) ?? Fail(TextSpan.FromBounds(start, _at), UnitMessages.NotAUnit(_source.At(start, _at)));
    }

    // The name of the unit, if a space and the C of "deg C" or the Celsius of "degrees Celsius" are next.
    private string? ReadScale()
    {
        int space = _at++;
        SkipName();
        string word = _source.Text[(space + 1).._at].ToUpperInvariant();
        if (word is "C" or "F" or "K" or "R" or "CELSIUS" or "CENTIGRADE" or "FAHRENHEIT" or "KELVIN" or "RANKINE")
            return "deg" + word[0];
        _at = space;
        return null;
    }

    // Null if there is none, and NaN for one that cannot be read.
    private double? ReadExponent()
    {
        if (Next is '⁻' or '⁺' || Scanner.SuperscriptDigit(Next) >= 0)
            return ReadSuperscript();
        if (Scanner.IsDigit(Next) || (IsMinus(Next) && _at + 1 < _whole.End && Scanner.IsDigit(_source.Text[_at + 1])))
            return ReadSigned();
        int end = _at;
        SkipSpaces();
        if (!Take('^') && !(Take('*') && Take('*')))
        {
            _at = end;
            return null;
        }

        if (!Take('('))
            return ReadSigned();
        double power = ReadSigned();
        power /= Take('/') ? ReadSigned() : 1;
        return Take(')') ? power : double.NaN;
    }

    private double ReadSuperscript()
    {
        double sign = Take('⁻') ? -1 : 1;
        Take('⁺');
        int start = _at;
        double power = 0;
        for (; Scanner.SuperscriptDigit(Next) is >= 0 and int digit; _at++)
            power = 10 * power + digit;
        return _at > start ? sign * power : double.NaN;
    }

    private double ReadSigned()
    {
        bool isNegative = IsMinus(SkipSpaces());
        _at += isNegative ? 1 : 0;
        double size = ReadDecimal();
        SkipSpaces();
        return isNegative ? -size : size;
    }

    // The point of m2.K is a product.
    private double ReadDecimal()
    {
        int start = _at;
        while (Scanner.IsDigit(Next) || (Next == '.' && _at + 1 < _whole.End && Scanner.IsDigit(_source.Text[_at + 1])))
            _at++;
        return double.TryParse(_source.Text.AsSpan(start.._at), CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
    }

    private void SkipName()
    {
        while (IsNamePart(Next))
            _at++;
    }

    private char SkipSpaces()
    {
        while (char.IsWhiteSpace(Next))
            _at++;
        return Next;
    }

    private bool Take(char c)
    {
        if (Next != c)
            return false;
        _at++;
        return true;
    }

    // By the rules of arithmetic the K of W/m*K is above the line, and in most books it is below.
    private Unit? FailOnProductAfterSlash(int divisor)
    {
        int endOfDivisor = _at;
        _at += IsNamePart(Next) || Next == '(' ? 0 : 1;
        int start = _at;
        if (ReadProduct() is null)
            return null;
        Passage below = _source.At(divisor, endOfDivisor), rest = _source.At(start, _at);
        return Fail(_whole, UnitMessages.ProductAfterSlash(_source.At(_whole), below, rest));
    }

    private Unit? Fail(TextSpan span, DiagnosticMessage message)
    {
        _fault ??= message.At(span);
        return null;
    }
}
