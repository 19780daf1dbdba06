using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>A name after a number that a reader would take for a unit or an SI prefix, as in <c>9.81 m/s^2</c> and <c>4.7k</c>.</summary>
/// <param name="Number">The number.</param>
/// <param name="Name">The name that follows it.</param>
/// <param name="Unit">That name with its power and the other units that it is multiplied or divided by.</param>
internal sealed record UnitSuffix(Passage Number, Passage Name, Passage Unit)
{
    /// <summary>The power of ten that the name stands for if it is a prefix alone, as on a resistor.</summary>
    public int? PowerOfTen => Unit.Span == Name.Span ? UnitGuesses.PowerOfPrefix(Name.Text) : null;

    /// <summary>Whether the name may be a unit, and not only a prefix.</summary>
    public bool MayBeUnit => UnitGuesses.IsSuffix(Name.Text);

    /// <summary>Whether a name reads as a unit or as a prefix.</summary>
    public static bool IsSuffix(ReadOnlySpan<char> name) => UnitGuesses.PowerOfPrefix(name) is not null || UnitGuesses.IsSuffix(name);

    /// <summary>The suffix that a name is, if it follows a number.</summary>
    public static UnitSuffix? At(SourceText source, TextSpan name)
    {
        if (!IsSuffix(source[name]) || ImplicitProducts.NumberBefore(source, name.Start) is not { } number)
            return null;
        var scanner = new Scanner(source.Text, name.End);
        int end = name.End;
        while (ContinuesUnit(source, ref scanner) is { } last)
            end = last.End;
        return new UnitSuffix(number, source.At(name), source.At(name.Start, end));
    }

    // The last token of a power, or of a further unit that is joined on with no space.
    private static Token? ContinuesUnit(SourceText source, ref Scanner scanner)
    {
        Token sign = scanner.Next();
        if (sign.Type == SUPERSCRIPT)
            return sign;
        Token next = scanner.Next();
        if (sign.Type == POWER && next.Type == MINUS)
            next = scanner.Next();
        bool isFactor = sign.Type is TIMES or DIVIDE && next.Type == NAME && next.Start == sign.End
            && UnitGuesses.IsSuffix(source[next.Span]);
        return isFactor || (sign.Type == POWER && next.Type == NUMBER) ? next : null;
    }
}
