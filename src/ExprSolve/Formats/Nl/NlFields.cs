using ExprSolve.Syntax;

namespace ExprSolve.Formats.Nl;

/// <summary>
/// The fields of an .nl file (D. M. Gay, "Writing .nl Files"). Its text form and its binary form hold the same fields in the same order,
/// so one reader serves both. The format has no place to pick up again after a fault, so each is thrown.
/// </summary>
internal abstract class NlFields
{
    /// <summary>The number of the current line. In a binary file, the number that it would have in the text form.</summary>
    public int Line { get; protected set; }

    /// <summary>The size of the file, which no count of its parts can exceed.</summary>
    public abstract int Length { get; }

    /// <summary>What a diagnostic about the current line underlines.</summary>
    public abstract TextSpan Span { get; }

    /// <summary>An error on the current line.</summary>
    public abstract FatalErrorException Error(DiagnosticMessage reason);

    /// <summary>Moves to the next line that is not empty.</summary>
    public abstract bool TryNextLine();

    public NlFields NextLine() => TryNextLine() ? this : throw Error(NlMessages.EndsTooSoon);

    /// <summary>Refuses anything that is left on the line.</summary>
    public abstract void EndLine();

    /// <summary>The letter that starts a segment or a node.</summary>
    public abstract char Letter();

    public abstract string Word();

    /// <summary>A whole number from zero to below a limit.</summary>
    public abstract int Whole(int limit = int.MaxValue);

    /// <summary>The digit, below a limit, that says which bounds follow.</summary>
    public virtual int Digit(int limit) => Whole(limit);

    public virtual NlOpcode Opcode() => (NlOpcode)Whole();

    /// <summary>A count of things that each take room in the file, so that a false one cannot claim memory.</summary>
    public int Count() => Whole() is int count && count <= Length ? count : throw Error(NlMessages.CountTooLarge);

    /// <param name="kind">As in an expression: n for a double, l for a whole number of 32 bits, and s for one of 16.</param>
    public abstract double Number(char kind = 'n');
}
