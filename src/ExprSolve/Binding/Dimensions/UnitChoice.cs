using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Chooses the unit in which to show a value that has none: that of a part of it, else the first that the model has for its dimension, else
/// that of the SI. A pure number gets none, since nothing says whether it is an angle or a percentage.
/// </summary>
internal sealed class UnitChoice
{
    // These are what their dimensions nearly always mean. A rate may be a frequency or a speed, and so stays 1/s.
    private static readonly string[] NamedInSi =
    [
        "N", "J", "W", "Pa", "V", "ohm", "S", "coulomb", "farad", "H", "Wb", "T", "J/kg", "J/(kg*K)", "J/K", "J/mol", "J/(mol*K)", "W/K",
        "K/W", "W/m", "W/m^2", "W/(m*K)", "W/(m^2*K)", "Pa*s", "N/m", "Pa/m", "V/m", "ohm*m",
    ];

    private readonly CheckParts _check;

    // Those of names first, since a unit inside a formula may be one that only its constants assume. Then those made for the SI.
    private readonly List<Unit> _candidates = [];
    private readonly List<Unit> _si = [];

    public UnitChoice(CompactSyntax syntax, CheckParts check, NamedTerms names)
    {
        _check = check;
        var seen = new HashSet<Unit>();
        for (int declaration = 0; declaration < syntax.Declarations.Count; declaration++)
        {
            if (names[declaration].Stated is { } unit && !names.IsStandard(declaration) && seen.Add(unit))
                _candidates.Add(unit);
        }

        _candidates.AddRange(check.Columns.All);
        _candidates.AddRange(syntax.Units!.Own);
    }

    /// <summary>Null for a pure number, and for a dimension that stays open or changes with an exponent.</summary>
    public Unit? For(in Term term)
    {
        if (term.DirectUnit is { } direct)
            return direct;
        DimensionForm form = _check.Solver.Resolved(term.Form);
        if (!form.IsKnown || form.Known.IsNone || term.FitsAny)
            return null;
        Dimension dimension = form.Known;
        Unit? hint = term.Hint is { } part && part.Dimension.IsSameAs(dimension) ? part : null;
        if (dimension.IsSameAs(Dimension.Temperature))
            return ForTemperature(term.Temperature, hint);
        return hint ?? Candidate(dimension) ?? InSi(dimension);
    }

    public Unit? InSi(DimensionForm form) =>
        _check.Solver.Resolved(form) is { IsKnown: true, IsPure: false } known ? InSi(known.Known) : null;

    private Unit? Candidate(Dimension dimension)
    {
        foreach (Unit unit in _candidates)
        {
            if (unit.Dimension.IsSameAs(dimension) && !unit.Has(UnitTraits.Angle | UnitTraits.Cycles))
                return unit;
        }

        return null;
    }

    private Unit? ForTemperature(TemperatureForm temperature, Unit? hint)
    {
        List<Unit> scales = _candidates.FindAll(unit => unit.Dimension.IsSameAs(Dimension.Temperature));
        if (hint is not null)
            scales.Insert(0, hint);
        Unit? chosen = _check.Levels.KindOf(temperature) switch
        {
            TemperatureKind.Difference => scales.FirstOrDefault()?.AsDifference,
            TemperatureKind.Point => scales.Find(unit => !unit.Has(UnitTraits.Difference)),
            _ => scales.Find(unit => !unit.HasOffset && !unit.Has(UnitTraits.Difference)),
        };
        return chosen ?? InSi(Dimension.Temperature);
    }

    private Unit? InSi(Dimension dimension)
    {
        foreach (Unit unit in _si)
        {
            if (unit.Dimension.IsSameAs(dimension))
                return unit;
        }

        if (!dimension.IsRational)
            return null;
        _si.Add(NamedFor(dimension) ?? new Unit(dimension.ToString(), dimension, 1));
        return _si[^1];
    }

    // The commonest dimensions have no such name, and are spared the search.
    private static Unit? NamedFor(Dimension dimension) =>
        dimension.ToString() is "m" or "s" or "kg" or "K" or "m^2" or "m^3" or "m/s" or "1/s"
            ? null
            : NamedInSi.Select(UnitReader.Known).FirstOrDefault(unit => unit.Dimension.IsSameAs(dimension));
}
