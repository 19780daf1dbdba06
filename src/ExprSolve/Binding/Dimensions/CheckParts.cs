using ExprSolve.Syntax;

namespace ExprSolve.Binding.Dimensions;

/// <summary>The parts that one check of a model's units shares.</summary>
internal sealed class CheckParts
{
    public CheckParts(CompactSyntax syntax, ColumnUnits columns)
    {
        Columns = columns;
        Sites = new ConversionSites(syntax.RelationCount);
        HasOffsets = syntax.Units!.Own.Exists(unit => unit.HasOffset) || columns.All.Exists(unit => unit.HasOffset);
        Findings = new UnitFindings(syntax.Source);
        Temperatures = new TemperatureMistakes(syntax, Levels, Findings);
        Numbers = new NumberMistakes(Findings);
        Algebra = new TermAlgebra(Solver, Levels, Temperatures, Numbers, HasOffsets);
        Deviations = new DeviationCheck(syntax, Solver, Algebra, Findings);
    }

    public DimensionSolver Solver { get; } = new();

    public TemperatureLevels Levels { get; } = new();

    public UnitFindings Findings { get; }

    public TemperatureMistakes Temperatures { get; }

    public NumberMistakes Numbers { get; }

    public TermAlgebra Algebra { get; }

    public DeviationCheck Deviations { get; }

    public ColumnUnits Columns { get; }

    public ConversionSites Sites { get; }

    /// <summary>Whether the model has degC or degF. If not, temperatures need no care.</summary>
    public bool HasOffsets { get; }
}
