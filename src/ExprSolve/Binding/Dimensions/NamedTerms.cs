using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>What is known of one declared name.</summary>
internal struct NamedTerm
{
    /// <summary>What a use of it gives, once <see cref="IsDefined"/>.</summary>
    public Term Term;

    /// <summary>The unit that the text gives it, on its name or on its value.</summary>
    public Unit? Stated;

    /// <summary>Its dimension, if only its uses can tell that.</summary>
    public OpenDimension? Variable;

    /// <summary>The value that it has its dimension from, if it has it from one.</summary>
    public TextSpan Definition;

    /// <summary>For an unknown with no unit: a bound or a start that is a bare number other than 0.</summary>
    public TextSpan BareAttribute;

    public bool IsEntered;
    public bool IsDefined;
}

/// <summary>Gives each name its term, and holds the values, uncertainties, bounds and starts of a declaration to its unit.</summary>
/// <param name="resolved">The model.</param>
/// <param name="check">The parts of the check.</param>
/// <param name="values">What the host has set the params to, if their present values count in exponents; else null.</param>
internal sealed class NamedTerms(ResolvedSyntax resolved, CheckParts check, IReadOnlyDictionary<string, double>? values)
{
    private readonly CompactSyntax _syntax = resolved.Syntax;
    private readonly NamedTerm[] _names = new NamedTerm[resolved.Syntax.Declarations.Count];

    // The bare bounds and starts of the unknown in progress, if it is declared with no unit. Another of them may give it one.
    private readonly List<Term> _bareAttributes = [];

    public ref NamedTerm this[int declaration] => ref _names[declaration];

    /// <summary>The names of the libraries are taken at their word, so that no model pays for checking them.</summary>
    public bool IsStandard(int declaration) =>
        _syntax.Source.IncludedAt(_syntax.Declarations[declaration].Span.Start) is { IsStandard: true };

    public Unit? DeclaredUnit(int declaration) => _syntax.Declarations[declaration].Unit is >= 0 and int unit ? _syntax.Units![unit] : null;

    /// <summary>Whether the code of a name has to be walked before it can be read.</summary>
    public bool NeedsWalk(int declaration) =>
        !_names[declaration].IsEntered && _syntax.Declarations[declaration].Kind != DeclarationKind.Unknown && !IsStandard(declaration);

    /// <summary>The term of a use. A name that is still being defined, as in a recurrence, is read as an unknown is.</summary>
    public ref readonly Term Read(int declaration)
    {
        ref NamedTerm name = ref _names[declaration];
        if (!name.IsDefined)
            Open(declaration);
        if (!name.Term.Form.IsKnown)
        {
            name.Term.Form = check.Solver.Resolved(name.Term.Form);
            name.Term.Hint ??= name.Variable?.Hint;
            if (name.Variable?.Hint is { } hint && name.Term.Angle == default)
                name.Term.Angle = AngleForm.Of(hint);
        }

        return ref name.Term;
    }

    /// <summary>For the sides of a relation. An unknown with no unit that equals an angle in degrees is one, and so in radians.</summary>
    public void ShareAngle(in Term side, in Term other)
    {
        if (other.Angle.Kind != AngleKind.Degrees || !other.Form.IsPure)
            return;
        if (NameResolver.DeclarationReadBy(_syntax, side.Address) is >= 0 and int declaration && _names[declaration].Variable is not null)
            _names[declaration].Term.Angle = other.Angle;
    }

    public void Define(int declaration, Term value)
    {
        ref Declaration declared = ref _syntax.Declarations[declaration];
        if (declared.Kind == DeclarationKind.Uncertainty)
        {
            DefineUncertainty(declaration - 1, declaration, value);
            return;
        }

        ref NamedTerm name = ref _names[declaration];
        bool isParameter = declared.Kind == DeclarationKind.Parameter;
        Unit? unit = DeclaredUnit(declaration) ?? UnitOfUncertainty(declaration, value);
        bool isBare = unit is not null && value.IsBareIn(unit);
        if (isBare && !isParameter)
            ReadLetInUnit(declaration, value, unit!);
        else if (isParameter && !isBare)
            check.Sites.AddValue(declaration, declaration, value.Address);
        if (isBare)
            value.Number = new Conversion(unit, null).Apply(value.Number);

        // A param that is 0 may be set to anything, so its uses give it a dimension.
        name.Stated = unit ?? value.DirectUnit;
        name.Definition = unit is null ? value.Span : default;
        if (name.IsDefined || unit is not null || (isParameter && value.FitsAny))
        {
            Term own = Read(declaration) with { Span = declared.Span };
            if (!isBare)
                check.Algebra.Match(ref own, value, Demand.Definition);
            name.Term.Flags |= value.Flags & TermFlags.Inherited;
        }
        else
        {
            check.Temperatures.CheckValue(value);
            name.Term = AsName(value, _syntax.Symbols[declared.Symbol]);
            name.IsDefined = true;
        }

        if (value.Has(TermFlags.ComputedOffset) || (value.Has(TermFlags.Offset) && value.DirectUnit is not { HasOffset: true }))
            name.Term.Flags |= TermFlags.ComputedOffset;
        if (name.Stated is not null)
            check.Temperatures.CheckDeclaredName(declared, name.Stated);
        name.Term.Number = isParameter ? NumberOfParameter(declaration, value.Number) : value.Number;
        name.Term.Flags |= isParameter ? TermFlags.Changeable : value.Flags & TermFlags.Changeable;
    }

    /// <summary>Takes a bound or the start of an unknown.</summary>
    public void TakeAttribute(int declaration, in Term value)
    {
        ref readonly Term read = ref Read(declaration);
        ref NamedTerm name = ref _names[declaration];
        if (DeclaredUnit(declaration) is { } unit && value.IsBareIn(unit))
            return;
        if (DeclaredUnit(declaration) is null && value.Has(TermFlags.Bare))
        {
            _bareAttributes.Add(value);
            return;
        }

        check.Sites.AddValue(declaration, declaration, value.Address);
        Term own = read with { Span = _syntax.Declarations[declaration].Span };
        check.Algebra.Match(ref own, value, Demand.Bound);
        if (name.Stated is null && value.DirectUnit is { } direct)
        {
            name.Stated = direct;
            name.Term.Angle = value.Angle;
            name.Term.ScaledUnit = value.ScaledUnit;
        }
    }

    /// <summary>Reads the bare bounds and start of an unknown in the unit that the others have given it, if any has.</summary>
    public void EndAttributes(int declaration)
    {
        ref NamedTerm name = ref _names[declaration];
        foreach (Term value in _bareAttributes)
        {
            if (name.Stated is not null && value.IsBareIn(name.Stated))
                continue;
            check.Sites.AddValue(declaration, declaration, value.Address);
            if (name.Stated is null && !value.FitsAny)
                name.BareAttribute = value.Span;
        }

        _bareAttributes.Clear();
    }

    // The sines of whole numbers have no linear relation with rational weights, so what holds for these holds for any values.
    private static double GenericNumber(int declaration) => 1.5 + Math.Sin(declaration + 1) / 3;

    private Term AsName(Term value, ReadOnlySpan<char> name)
    {
        value.Flags &= ~TermFlags.Bare;

        // Angles and speeds stay so under a name. What is made of them, such as an arc or a power, does not.
        if (!value.Form.IsPure && !value.Form.Is(Dimension.Rate) && !value.Has(TermFlags.Direct))
            value.Angle = default;

        // A sum of points has had its warning, and one is enough.
        if (value.Temperature.Kind == TemperatureKind.Neither)
            value.Temperature = TemperatureForm.Unknown;
        bool isOpen = check.HasOffsets && value.Temperature == TemperatureForm.Unknown && value.Form.Is(Dimension.Temperature);
        if (isOpen && TemperatureLevels.NamesDifference(name))
            value.Temperature = check.Levels.AddName(name);
        return value;
    }

    private void Open(int declaration)
    {
        ref NamedTerm name = ref _names[declaration];
        ref Declaration declared = ref _syntax.Declarations[declaration];
        name.IsDefined = true;
        name.Stated ??= DeclaredUnit(declaration);
        if (name.Stated is not null)
            name.Term = Term.OfUnit(name.Stated);
        else if (IsStandard(declaration))
            name.Term = Term.Pure;
        else
            name.Term = new Term((name.Variable = check.Solver.AddVariable()).Form);

        bool mayBeTemperature = check.HasOffsets && (name.Variable is not null || name.Term.Form.Is(Dimension.Temperature));
        if (mayBeTemperature && !name.Term.Temperature.IsKnown)
            name.Term.Temperature = check.Levels.AddName(_syntax.Symbols[declared.Symbol]);
        if (declared.Kind != DeclarationKind.Unknown)
            return;
        name.Term.Flags |= TermFlags.Changeable | TermFlags.Varies;
        name.Term.Number = declared is { Rank: 0, IsComplex: false } ? GenericNumber(declaration) : double.NaN;
        if (name.Stated is not null)
            check.Temperatures.CheckDeclaredName(declared, name.Stated);
    }

    private double NumberOfParameter(int declaration, double written)
    {
        if (double.IsNaN(written) || _syntax.Declarations[declaration].Rank > 0)
            return double.NaN;
        if (values is null)
            return GenericNumber(declaration);
        return values.TryGetValue(_syntax.NameOfDeclaration(declaration), out double set)
            ? new Conversion(_names[declaration].Stated, null).Apply(set)
            : written;
    }

    // In 2 ± 0.01 [m], the unit is that of both numbers. A percentage is not, since it could be a share of the value.
    private Unit? UnitOfUncertainty(int declaration, in Term value)
    {
        if (!_syntax.Declarations[declaration].IsUncertain || _syntax.Declarations[declaration + 1] is not { IsList: false } uncertainty)
            return null;
        int end = uncertainty.Body;
        while (_syntax[end].Code != Code.Return)
            end++;
        Unit? unit = value.Has(TermFlags.Bare) && _syntax[end - 1] is { Code: Code.Unit } last ? _syntax.Units![last.Argument] : null;
        return unit is { IsPercent: true } ? null : unit;
    }

    // The unit of a let says how to show it. So 0.5 for a let in % could be 50 % as well as 0.5 %.
    private void ReadLetInUnit(int declaration, in Term value, Unit unit)
    {
        if (unit.IsScaledNumber && !value.FitsAny)
            check.Findings.Report(value.Span, number => DimensionMessages.BareLet(number, unit));
        check.Sites.AddBareLet(declaration, value.Address);
    }

    private void DefineUncertainty(int parameter, int declaration, in Term deviation)
    {
        Term value = Read(parameter) with { Span = _syntax.Declarations[parameter].Span };
        if (check.Deviations.Check(value, deviation, _syntax.Declarations[declaration].IsRelative))
            check.Sites.AddValue(declaration, parameter, deviation.Address);
    }
}
