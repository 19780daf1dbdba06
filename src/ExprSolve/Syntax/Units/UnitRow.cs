namespace ExprSolve.Syntax.Units;

/// <summary>One named unit of the <see cref="UnitTable"/>.</summary>
/// <param name="names">Its spellings, with spaces between them.</param>
/// <param name="size">Decimals and <c>pi</c>, joined by <c>*</c> and <c>/</c> and taken from the left.</param>
/// <param name="of">The unit of which it is that many; empty for a pure number.</param>
internal sealed class UnitRow(string names, string size, string of)
{
    public string[] Names { get; } = names.Split(' ');

    public string Size => size;

    public string Of => of;

    /// <summary>How many of the first names take the prefixes of the SI.</summary>
    public int Prefixed { get; init; }

    public UnitTraits Traits { get; init; }

    /// <summary>For a temperature, how many of its degrees lie between absolute zero and its own.</summary>
    public string Zero { get; init; } = "0";

    /// <summary>The unit, once it has been asked for. A race builds an equal one twice.</summary>
    public Unit? Built { get; set; }
}
