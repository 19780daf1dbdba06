using ExprSolve.Syntax;

namespace ExprSolve.Binding.Dimensions;

/// <summary>The parts that one check of a model's units shares.</summary>
internal sealed class CheckParts
{
    public CheckParts(CompactSyntax syntax, ColumnUnits columns)
    {
        Columns = columns;
        HasOffsets = syntax.Units!.Own.Exists(unit => unit.HasOffset) || columns.All.Exists(unit => unit.HasOffset);
        Mistakes = new UnitMistakes(syntax);
        Algebra = new TermAlgebra(Solver, Levels, Mistakes, HasOffsets);
    }

    public DimensionSolver Solver { get; } = new();

    public TemperatureLevels Levels { get; } = new();

    public UnitMistakes Mistakes { get; }

    public TermAlgebra Algebra { get; }

    public ColumnUnits Columns { get; }

    public ConversionSites Sites { get; } = new();

    /// <summary>Those that are no clash of two dimensions.</summary>
    public List<PlacedMessage> Errors { get; } = [];

    /// <summary>Whether the model has degC or degF. If not, temperatures need no care.</summary>
    public bool HasOffsets { get; }
}
