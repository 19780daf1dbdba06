using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>The units that the headers give to the columns which a model reads.</summary>
internal sealed class ColumnUnits
{
    private readonly Dictionary<string, Unit?> _byText = [];

    // By the number of a reference; empty in a model with no table.
    private readonly Unit?[] _units = [];

    /// <summary>Warns of each header that has something in the place of a unit which is none.</summary>
    public ColumnUnits(ResolvedSyntax resolved, DiagnosticBag diagnostics)
    {
        CompactSyntax syntax = resolved.Syntax;
        if (!resolved.Tables.HasAny)
            return;
        _units = new Unit?[syntax.References.Count];
        for (int address = 0; address < syntax.Count; address++)
        {
            if (syntax[address] is not { Code: Code.Element } use || syntax.References[use.Argument] is not { Target: >= 0 } cell
                || syntax.Declarations[cell.Target].Kind != DeclarationKind.Table)
            {
                continue;
            }

            Table table = resolved.Tables[cell.Target];
            string text = Headers.UnitOf(table, cell.Column);
            if (text.Length == 0 || _byText.TryGetValue(text, out _units[use.Argument]))
                continue;
            _units[use.Argument] = _byText[text] = UnitReader.Read(text, out string? fault);
            Passage column = syntax.Source.At(use.Span);
            if (_units[use.Argument] is { } unit)
                All.Add(unit);
            else if (syntax[address + 1].Code != Code.Unit)
                diagnostics.Report(use.Span, DimensionMessages.HeaderWithoutUnit(column, table.Headers[cell.Column], fault!));
        }
    }

    public List<Unit> All { get; } = [];

    /// <summary>The unit of the cells that a reference reads; null if they are pure numbers.</summary>
    public Unit? this[int reference] => _units[reference];
}
