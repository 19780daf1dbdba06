using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding;

/// <summary>
/// The unit of each name and each row of a model that has units. The graph's unknowns, params, lets and residuals are numbers in these, so
/// a report only has to name them. They go by name and by place in the text, which no change of roles moves. Read-only use is thread-safe.
/// </summary>
internal sealed class ModelUnits(Symbols symbols, int relationCount)
{
    private readonly Unit?[] _bySymbol = new Unit?[symbols.Count];
    private readonly ValueList<int> _rowStarts = new(relationCount);
    private readonly List<Unit> _rowUnits = new(relationCount);
    private Dictionary<int, Unit>? _byStart;

    /// <summary>Whether the text has an objective, which spares other models the search for its row.</summary>
    public bool HasObjective { get; set; }

    public void SetName(int symbol, Unit? unit) => _bySymbol[symbol] = unit;

    public Unit? OfSymbol(int symbol) => _bySymbol[symbol];

    /// <summary>Notes the unit of the relation, the objective or the expression whose text starts at an offset.</summary>
    public void AddRow(int start, Unit? unit)
    {
        if (unit is null)
            return;
        _rowStarts.Add(start);
        _rowUnits.Add(unit);
    }

    /// <summary>The unit of a name or of an element such as <c>T[2]</c>; null for a pure number, and for any other text.</summary>
    public Unit? Of(string name) => symbols.Find(NameTable.Split(name).Name) is >= 0 and int symbol ? _bySymbol[symbol] : null;

    /// <summary>The unit of a row's sides.</summary>
    public Unit? Of(BoundRelation row) => OfRowAt(row.Span.Start);

    public Unit? OfRowAt(int start) => LazyInitializer.EnsureInitialized(ref _byStart, IndexRows).GetValueOrDefault(start);

    private Dictionary<int, Unit> IndexRows()
    {
        var byStart = new Dictionary<int, Unit>(_rowUnits.Count);
        for (int k = 0; k < _rowUnits.Count; k++)
            byStart[_rowStarts[k]] = _rowUnits[k];
        return byStart;
    }
}
