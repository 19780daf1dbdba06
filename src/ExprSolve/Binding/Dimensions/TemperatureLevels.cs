using ExprSolve.Syntax;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Finds which names with no unit are temperatures, and so may be shown in degC or degF. A difference of 10 K shown as −263 degC would
/// mislead, while K is right for either, so a name needs evidence: it is equal to a temperature, or their difference is a factor.
/// The names that go together are classes of a union-find structure.
/// </summary>
internal sealed class TemperatureLevels
{
    private static readonly string[] WordsForDifferences =
        ["delta", "deltat", "diff", "difference", "rise", "drop", "lmtd", "approach", "pinch", "superheat", "subcooling"];

    private readonly ValueList<int> _parents = new();

    // The levels that were set equal to a difference, and once all are joined, their roots.
    private readonly ValueList<int> _differences = new();
    private HashSet<int>? _rootsOfDifferences;

    public TemperatureLevels()
    {
        _parents.Add(Warmth.NoLevel);
        _parents.Add(Warmth.Absolute);
    }

    /// <summary>Whether a name reads as a difference, as dT, ΔT, T_rise and LMTD do.</summary>
    public static bool NamesDifference(ReadOnlySpan<char> name)
    {
        if (name is ['d' or 'D', 'T' or 't', ..] or ['d', '_', 'T' or 't', ..] or ['Δ' or 'δ', ..])
            return true;
        foreach (string word in WordsForDifferences)
        {
            // A riser and a diffuser have temperatures.
            int end = name.IndexOf(word, StringComparison.OrdinalIgnoreCase) + word.Length;
            if (end >= word.Length && (end == name.Length || !char.IsLower(name[end])))
                return true;
        }

        return false;
    }

    /// <summary>Of a + b. A temperature plus anything else that is not one is a temperature.</summary>
    public static Warmth Sum(Warmth a, Warmth b)
    {
        if (!float.IsNaN(a.Weight + b.Weight))
            return Warmth.Weighing(a.Weight + b.Weight);
        int level = a.Level == Warmth.NoLevel ? b.Level : b.Level == Warmth.NoLevel ? a.Level : Warmth.NoLevel;
        return new Warmth(float.NaN, a.IsTemperature || b.IsTemperature ? Warmth.Absolute : level);
    }

    public Warmth AddName(ReadOnlySpan<char> name)
    {
        if (NamesDifference(name))
            return new Warmth(float.NaN, Warmth.NoLevel, Minuend: Warmth.Absolute, Subtrahend: Warmth.Absolute);
        int level = _parents.Count;
        _parents.Add(level);
        return new Warmth(float.NaN, level);
    }

    /// <summary>Of a − b. Only a temperature can have one taken from it.</summary>
    public Warmth Difference(Warmth a, Warmth b)
    {
        if (!float.IsNaN(a.Weight - b.Weight))
            return Warmth.Weighing(a.Weight - b.Weight);
        if (b.IsTemperature)
            Join(a.Level, Warmth.Absolute);
        return b.Level == Warmth.NoLevel ? new Warmth(float.NaN, a.Level) : new Warmth(float.NaN, Warmth.NoLevel, a.Level, b.Level);
    }

    /// <summary>Notes a factor of a product, as Th − Tc is in U·A·(Th − Tc).</summary>
    public void UseAsFactor(Warmth factor) => Join(factor.Minuend, factor.Subtrahend);

    public void Equate(Warmth a, Warmth b)
    {
        Join(a.Level, b.Level);
        if (Math.Max(a.Level, b.Level) > Warmth.Absolute && (a.IsDifference || b.IsDifference))
            _differences.Add(Math.Max(a.Level, b.Level));
    }

    public bool IsTemperature(Warmth warmth) => RootOf(warmth.Level) == Warmth.Absolute;

    /// <summary>Ask only after the whole model has been walked.</summary>
    public bool IsDifference(Warmth warmth)
    {
        if (warmth.IsDifference || (RootOf(warmth.Minuend) == Warmth.Absolute && RootOf(warmth.Subtrahend) == Warmth.Absolute))
            return true;
        _rootsOfDifferences ??= [.. Array.ConvertAll(_differences.From(0).ToArray(), RootOf)];
        return !IsTemperature(warmth) && _rootsOfDifferences.Contains(RootOf(warmth.Level));
    }

    private void Join(int a, int b)
    {
        if (a == Warmth.NoLevel || b == Warmth.NoLevel)
            return;
        a = RootOf(a);
        b = RootOf(b);
        _parents[Math.Max(a, b)] = Math.Min(a, b);
    }

    private int RootOf(int level)
    {
        while (_parents[level] != level)
            level = _parents[level] = _parents[_parents[level]];
        return level;
    }
}
