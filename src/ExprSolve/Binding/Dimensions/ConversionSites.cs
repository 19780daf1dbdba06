using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>A value that belongs to a declaration, and is wanted in the unit of its <paramref name="Owner"/>.</summary>
internal readonly record struct ValueSite(int Declaration, int Owner, int Address);

/// <summary>A relation: the addresses of its instruction and of its two sides' last ones, and the dimension that they share.</summary>
internal readonly record struct RelationSite(int Address, int Left, int Right, DimensionForm Form)
{
    /// <summary>The address of an uncertainty that has to be converted, or <see cref="Declaration.None"/>.</summary>
    public int Deviation { get; init; } = Declaration.None;

    public bool IsWeighted { get; init; }

    /// <summary>The unit of the side that is read, if that is just a name, a column or a number.</summary>
    public Unit? UnitOfReading { get; init; }
}

/// <summary>A comparison in a condition: the addresses of its two sides' last instructions.</summary>
internal readonly record struct ComparisonSite(int Left, int Right);

/// <summary>An objective or a bare expression, with the address of its instruction.</summary>
internal sealed record ResultSite(int Address, Term Value);

/// <summary>The places at which a value leaves SI. The check collects them, and their units are known only after it.</summary>
internal sealed class ConversionSites(int relationCount)
{
    public ValueList<ValueSite> Values { get; } = new();

    /// <summary>The lets whose value is a bare number in their unit.</summary>
    public ValueList<ValueSite> BareLets { get; } = new();

    /// <summary>The addresses of the bounds in <c>[0, 5] [m]</c>, with that unit.</summary>
    public List<KeyValuePair<int, Unit>> BareBounds { get; } = [];

    public ValueList<RelationSite> Relations { get; } = new(relationCount);

    public ValueList<ComparisonSite> Comparisons { get; } = new();

    public List<ResultSite> Results { get; } = [];

    public void AddValue(int declaration, int owner, int address) => Values.Add(new ValueSite(declaration, owner, address));

    public void AddBareLet(int declaration, int address) => BareLets.Add(new ValueSite(declaration, declaration, address));
}
