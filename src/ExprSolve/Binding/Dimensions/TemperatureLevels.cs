using ExprSolve.Syntax;
using static ExprSolve.Binding.Dimensions.TemperatureForm;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Finds which names with no unit are points, and so may be shown in degC or degF. A difference of 10 K shown as −263 degC would mislead,
/// while K is right for either, so a name needs evidence: it is equal to a point, or their difference is a factor. The names that go
/// together are classes of a union-find structure.
/// </summary>
internal sealed class TemperatureLevels
{
    private static readonly string[] WordsForDifferences =
        ["delta", "deltat", "diff", "difference", "rise", "drop", "lmtd", "approach", "pinch", "superheat", "subcooling"];

    private readonly ValueList<int> _parents = new();

    // The levels that were set equal to a difference, and once all are joined, their roots.
    private readonly ValueList<int> _differences = new();
    private HashSet<int>? _rootsOfDifferences;

    // For each name that reads as a difference, what the relations make of it. Number zero is no such name.
    private readonly List<TemperatureKind> _namedDifferences = [TemperatureKind.Unknown];

    public TemperatureLevels()
    {
        _parents.Add(NoLevel);
        _parents.Add(Absolute);
    }

    /// <summary>Whether a name reads as a difference, as dT, ΔT, T_rise and LMTD do.</summary>
    public static bool NamesDifference(ReadOnlySpan<char> name)
    {
        if (name is ['d' or 'D', 'T' or 't', ..] or ['d', '_', 'T' or 't', ..] or ['Δ' or 'δ', ..])
            return true;
        foreach (string word in WordsForDifferences)
        {
            // A riser, a diffuser and a sunrise have temperatures.
            int start = name.IndexOf(word, StringComparison.OrdinalIgnoreCase), end = start + word.Length;
            bool startsWord = start == 0 || (start > 0 && !(char.IsLower(name[start - 1]) && char.IsLower(name[start])));
            if (startsWord && (end == name.Length || !char.IsLower(name[end])))
                return true;
        }

        return false;
    }

    /// <summary>Of a + b. A point plus anything else that is not one is a point.</summary>
    public static TemperatureForm Add(TemperatureForm a, TemperatureForm b)
    {
        if (a.IsKnown && b.IsKnown)
            return Weighing(a.Weight + b.Weight);
        if (a.IsPoint || b.IsPoint)
            return new TemperatureForm(float.NaN, Absolute) { Addend = a.IsPoint ? b.Level : a.Level };
        return new TemperatureForm(float.NaN, a.Level == NoLevel ? b.Level : b.Level == NoLevel ? a.Level : NoLevel);
    }

    /// <summary>Of a − b. Only a point can have one taken from it.</summary>
    public TemperatureForm Subtract(TemperatureForm a, TemperatureForm b)
    {
        if (a.IsKnown && b.IsKnown)
            return Weighing(a.Weight - b.Weight);
        if (b.IsPoint)
            Join(a.Level, Absolute);
        return b.Level == NoLevel ? new TemperatureForm(float.NaN, a.Level) : Unknown with { Minuend = a.Level, Subtrahend = b.Level };
    }

    /// <summary>The form of a name whose unit does not tell its kind.</summary>
    public TemperatureForm AddName(ReadOnlySpan<char> name)
    {
        if (NamesDifference(name))
        {
            _namedDifferences.Add(TemperatureKind.Difference);
            return Unknown with { NamedDifference = _namedDifferences.Count - 1 };
        }

        int level = _parents.Count;
        _parents.Add(level);
        return new TemperatureForm(float.NaN, level);
    }

    /// <summary>Notes a factor of a product, as Th − Tc is in U·A·(Th − Tc).</summary>
    public void UseAsFactor(TemperatureForm factor) => Join(factor.Minuend, factor.Subtrahend);

    public void Equate(TemperatureForm a, TemperatureForm b)
    {
        Join(a.Level, b.Level);
        if (Math.Max(a.Level, b.Level) > Absolute && (a.IsDifference || b.IsDifference))
            _differences.Add(Math.Max(a.Level, b.Level));
        Overrule(a.NamedDifference, b);
        Overrule(b.NamedDifference, a);
    }

    /// <summary>Ask only after the whole model has been walked.</summary>
    public bool IsOfPoints(int level) => RootOf(level) == Absolute;

    /// <inheritdoc cref="IsOfPoints"/>
    public TemperatureKind KindOf(TemperatureForm form)
    {
        if (form.IsKnown)
            return form.Kind;
        if (form.NamedDifference > 0)
            return _namedDifferences[form.NamedDifference];
        if (IsOfPoints(form.Level))
            return TemperatureKind.Point;
        _rootsOfDifferences ??= [.. Array.ConvertAll(_differences.From(0).ToArray(), RootOf)];
        bool isDifference = (IsOfPoints(form.Minuend) && IsOfPoints(form.Subtrahend)) || _rootsOfDifferences.Contains(RootOf(form.Level));
        return isDifference ? TemperatureKind.Difference : TemperatureKind.Unknown;
    }

    // A relation outranks a name: T_pinch is a point if it equals one, and in doubt if it equals what may be one.
    private void Overrule(int name, TemperatureForm equal)
    {
        if (name > 0 && equal.Level != NoLevel && _namedDifferences[name] != TemperatureKind.Point)
            _namedDifferences[name] = equal.IsPoint ? TemperatureKind.Point : TemperatureKind.Unknown;
    }

    private void Join(int a, int b)
    {
        if (a == NoLevel || b == NoLevel)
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
