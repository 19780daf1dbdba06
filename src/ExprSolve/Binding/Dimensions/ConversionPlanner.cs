using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>Once the dimensions agree, gives each name and each row its unit, and plans the conversions that follow from those.</summary>
internal sealed class ConversionPlanner
{
    private readonly CompactSyntax _syntax;
    private readonly CheckParts _check;
    private readonly NamedTerms _names;
    private readonly UnitChoice _choice;
    private readonly Unit?[] _units;
    private readonly ConversionPlan _plan;

    public ConversionPlanner(ResolvedSyntax resolved, CheckParts check, NamedTerms names)
    {
        _syntax = resolved.Syntax;
        _check = check;
        _names = names;
        _choice = new UnitChoice(_syntax, check, names);
        _units = new Unit?[_syntax.Declarations.Count];
        _plan = new ConversionPlan(_syntax.Count, new ModelUnits(resolved.Names.PublicSymbols, _syntax.RelationCount));
    }

    public ConversionPlan Plan()
    {
        for (int declaration = 0; declaration < _units.Length; declaration++)
        {
            ref Declaration declared = ref _syntax.Declarations[declaration];
            if (declared.Kind is DeclarationKind.Unknown or DeclarationKind.Parameter or DeclarationKind.Let)
                _plan.Units.SetName(declared.Symbol, _units[declaration] = UnitOfName(declaration));
        }

        PlanReads();
        PlanDeclarations();
        PlanRelations();
        PlanComparisons();
        foreach (ResultSite result in _check.Sites.Results)
        {
            Unit? unit = _choice.For(result.Value);
            _plan.Redirect(result.Value.Address, unit);
            _plan.Units.AddRow(_syntax[result.Address].Start, unit);
            _plan.Units.HasObjective |= _syntax[result.Address].Code == Code.Objective;
        }

        return _plan;
    }

    private Unit? UnitOfName(int declaration)
    {
        Term term = _names.Read(declaration);
        ref NamedTerm name = ref _names[declaration];
        ref Declaration declared = ref _syntax.Declarations[declaration];
        if (name.BareAttribute.Length > 0)
            return UnitForBareBounds(declared, name.BareAttribute, term.Form);
        if (name.Stated is not null)
            return name.Stated;
        Unit? unit = _choice.For(term);
        if (unit is { HasOffset: true } && name.Variable is not null && _syntax.Source[name.Definition] is "0")
            _check.Findings.Report(name.Definition, DimensionMessages.AbsoluteZero);
        if (unit is null && term.Form is { IsKnown: true, IsPure: false } && !term.FitsAny && declared.Kind != DeclarationKind.Let)
            _check.Findings.Report(declared.Span, DimensionMessages.UnitFollowsExponent);
        return unit;
    }

    // With no unit declared, bare bounds can only be in SI. The unknown is then shown so too.
    private Unit? UnitForBareBounds(Declaration unknown, TextSpan bound, DimensionForm form)
    {
        Unit? unit = _choice.InSi(form);
        if (unit is not null)
            _check.Findings.Report(bound, number => DimensionMessages.BareBound(number, _syntax.Source.At(unknown.Span), unit));
        return unit;
    }

    // A number with a unit, a cell, an unknown and a param enter SI where they are read. A let is in SI already.
    private void PlanReads()
    {
        int[] ofNames = new int[_units.Length], ofUnits = new int[_syntax.Units!.Count];
        for (int declaration = 0; declaration < ofNames.Length; declaration++)
            ofNames[declaration] = _syntax.Declarations[declaration].Kind == DeclarationKind.Let ? 0 : _plan.Find(_units[declaration]);
        for (int unit = 0; unit < ofUnits.Length; unit++)
            ofUnits[unit] = _plan.Find(_syntax.Units[unit]);
        for (int address = 0; address < _syntax.Count; address++)
        {
            Instruction step = _syntax[address];
            if (step.Code is Code.Name or Code.Whole)
                _plan.Set(address, ofNames[step.Argument]);
            else if (step.Code == Code.Unit)
                _plan.Set(address, ofUnits[step.Argument]);
            else if (step.Code == Code.Element && _syntax.References[step.Argument].Target is int target)
                _plan.Set(address, IsTable(target) ? _plan.Find(_check.Columns[step.Argument]) : ofNames[target]);
            else if (step.Code == Code.Derivative)
                PlanDerivative(address);
        }
    }

    private bool IsTable(int declaration) => _syntax.Declarations[declaration].Kind == DeclarationKind.Table;

    // The graph can be differentiated only by the name itself, which is in its own unit.
    private void PlanDerivative(int address)
    {
        if (_syntax[address - 1].Code == Code.Unit || _plan.UnitAt(address - 1) is not { } unit)
            return;
        _plan.Set(address - 1, 0);
        _plan.Slopes[address] = new Conversion(null, unit, isDifference: true);
    }

    private void PlanDeclarations()
    {
        foreach ((int address, Unit unit) in _check.Sites.BareBounds)
            _plan.Set(address, _plan.Find(unit));
        foreach (ValueSite site in _check.Sites.BareLets.From(0))
        {
            foreach (int address in ValuesOf(site))
                _plan.Set(address, _plan.Find(_units[site.Owner]));
        }

        foreach (ValueSite site in _check.Sites.Values.From(0))
        {
            if (_syntax.Declarations[site.Declaration].Kind == DeclarationKind.Unknown)
            {
                _plan.Attributes.TryAdd(site.Declaration, []);
                _plan.Attributes[site.Declaration].Add(new(site.Address, new Conversion(_plan.UnitAt(site.Address), _units[site.Owner])));
                continue;
            }

            foreach (int address in ValuesOf(site))
                _plan.Redirect(address, _units[site.Owner], isDifference: site.Declaration != site.Owner);
        }
    }

    // Each item of a declaration's list is code of its own, which ends before the first marker that names its start.
    private int[] ValuesOf(ValueSite site)
    {
        if (_syntax.Declarations[site.Declaration] is not { IsList: true } declared)
            return [site.Address];
        int[] ends = [.. _syntax.Lists[declared.Body].Addresses];
        foreach (ref int end in ends.AsSpan())
        {
            int start = end;
            while (_syntax[end + 1].Code != Code.LiteralItem || _syntax[end + 1].Argument != start)
                end++;
        }

        return ends;
    }

    // A relation is in the unit of a side that is just a number or a name. So `T = 20 [degC]` holds exactly, and a residual reads well.
    private void PlanRelations()
    {
        Span<RelationSite> sites = _check.Sites.Relations.From(0);
        Unit? fitUnit = UnitOfFit(sites);
        Unit? unit = null;
        for (int k = 0; k < sites.Length; k++)
        {
            RelationSite site = sites[k];
            Instruction relation = _syntax[site.Address];
            bool isFit = (RelationKind)relation.Argument == RelationKind.Fit;
            if (isFit)
                unit = site.IsWeighted ? site.UnitOfReading : fitUnit;
            else if (k == 0 || _syntax[sites[k - 1].Address].Code != Code.Link)
                unit = _plan.UnitAt(site.Right) ?? _plan.UnitAt(site.Left);
            if (unit is not null)
                ConvertSides(site, unit);
            if (site.Deviation != Declaration.None)
                _plan.Redirect(site.Deviation, unit, isDifference: true);
            _plan.Units.AddRow(relation.Start, unit ?? _choice.InSi(site.Form));
        }
    }

    // Two plain values are compared in the unit of one, so that 3 [ft] == 1 [yd] holds. A chain keeps the unit of its first link.
    private void PlanComparisons()
    {
        var unitOfLink = new Dictionary<int, Unit?>();
        foreach ((int left, int right) in _check.Sites.Comparisons.From(0))
        {
            if (!unitOfLink.TryGetValue(left, out Unit? unit))
                unit = _plan.UnitAt(left) is null ? null : _plan.UnitAt(right);
            unitOfLink[right] = unit;
            _plan.Redirect(left, unit);
            _plan.Redirect(right, unit);
        }
    }

    private void ConvertSides(RelationSite site, Unit unit)
    {
        _plan.Redirect(site.Left, unit);
        _plan.Redirect(site.Right, unit);
    }

    // Readings without ± are summed as they are, so all must be in one unit. If their dimensions differ, only SI is no one's choice.
    private Unit? UnitOfFit(Span<RelationSite> sites)
    {
        Unit? unit = null;
        Dimension? shared = null;
        foreach (RelationSite site in sites)
        {
            if ((RelationKind)_syntax[site.Address].Argument != RelationKind.Fit || site.IsWeighted)
                continue;
            Dimension dimension = _check.Solver.Resolved(site.Form).Known;
            if (shared?.IsSameAs(dimension) == false)
            {
                _check.Findings.Report(_syntax[site.Address].Span, DimensionMessages.UnlikeReadings);
                return null;
            }

            shared = dimension;
            unit ??= site.UnitOfReading;
        }

        return unit;
    }
}
