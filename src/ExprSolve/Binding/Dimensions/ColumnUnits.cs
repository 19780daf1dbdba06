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

    /// <summary>Warns of each header whose unit is none, or is a temperature where its name is that of a difference.</summary>
    public ColumnUnits(ResolvedSyntax resolved, DiagnosticBag diagnostics)
    {
        CompactSyntax syntax = resolved.Syntax;
        if (!resolved.Tables.HasAny)
            return;
        _units = new Unit?[syntax.References.Count];
        for (int address = 0; address < syntax.Count; address++)
        {
            if (CellAt(syntax, address) is not { } cell)
                continue;
            Instruction use = syntax[address];
            Table table = resolved.Tables[cell.Target];
            string text = Headers.UnitOf(table, cell.Column), header = table.Headers[cell.Column];
            if (text.Length > 0 && !_byText.TryGetValue(text, out _units[use.Argument]))
            {
                _units[use.Argument] = _byText[text] = UnitReader.Read(text, out string? fault);
                if (_units[use.Argument] is { } unit)
                    All.Add(unit);
                else if (syntax[address + 1].Code != Code.Unit)
                    diagnostics.Report(use.Span, DimensionMessages.HeaderWithoutUnit(syntax.Source.At(use.Span), header, fault!));
            }

            bool isMisnamed = _units[use.Argument] is { HasOffset: true } && TemperatureLevels.NamesDifference(Headers.WithoutUnit(header));
            if (isMisnamed && !IsReadAsDifference(syntax, address))
                diagnostics.Report(use.Span, DimensionMessages.ColumnOfDifferences(syntax.Source.At(use.Span), _units[use.Argument]!));
        }
    }

    private ColumnUnits()
    {
    }

    /// <summary>For a model whose headers give no units.</summary>
    public static ColumnUnits None => new();

    public List<Unit> All { get; } = [];

    /// <summary>The unit of the cells that a reference reads; null if they are pure numbers.</summary>
    public Unit? this[int reference] => _units.Length == 0 ? null : _units[reference];

    /// <summary>The cells of a table that an instruction reads; null if it reads none.</summary>
    public static Reference? CellAt(CompactSyntax syntax, int address) =>
        syntax[address] is { Code: Code.Element } use && syntax.References[use.Argument] is { Target: >= 0 } cell
        && syntax.Declarations[cell.Target].Kind == DeclarationKind.Table
            ? cell
            : null;

    // As in `± d.dT` and `d.dT - 0 [degC]`.
    private static bool IsReadAsDifference(CompactSyntax syntax, int address) =>
        syntax[address + 1].Code == Code.Uncertainty
        || (syntax[address + 1] is { Code: Code.Integer, Argument: 0 } && syntax[address + 2].Code == Code.Unit);
}
