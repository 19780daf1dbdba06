using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>A change of unit that the binder makes to a value. Null is SI.</summary>
internal sealed class PlannedConversion(Unit? from, Unit? to, bool isDifference)
{
    public Unit? From => from;

    public Unit? To => to;

    public bool IsDifference => isDifference;

    /// <summary>Null if it changes no number.</summary>
    public Conversion? Conversion { get; } = new Conversion(from, to, isDifference) is { IsIdentity: false } change ? change : null;
}

/// <summary>
/// What the binder must convert, so that each unknown and param is kept in its own unit while all arithmetic is in SI. A conversion follows
/// an instruction, and applies to the value that this leaves. Where a value would enter SI only to leave it, the two steps are one, and so
/// <c>param D = 50 [mm]</c> is exactly 50.
/// </summary>
internal sealed class ConversionPlan(int instructionCount, ModelUnits units)
{
    private const byte Far = byte.MaxValue;

    // By address: a place in the list. Place zero is no conversion at all. The code may be long and few models have many conversions,
    // so a place takes a byte, and those from Far on are kept apart.
    private readonly byte[] _places = new byte[instructionCount];
    private readonly Dictionary<int, int> _farPlaces = [];
    private readonly List<PlannedConversion> _conversions = [new(null, null, false)];
    private readonly Dictionary<object, List<int>> _byFrom = [];

    public ModelUnits Units => units;

    /// <summary>By declaration, for the unknowns whose bounds or start are not in their unit. Several may share that code.</summary>
    public Dictionary<int, List<AttributeConversion>> Attributes { get; } = [];

    /// <summary>By the address of a <c>der</c> by a name with a unit: what takes the slope from that unit to SI.</summary>
    public Dictionary<int, Conversion> Slopes { get; } = [];

    /// <summary>The addresses of the exponents on whose present values the dimensions rest.</summary>
    public HashSet<int> PinnedExponents { get; } = [];

    /// <summary>False if <see cref="After"/> is null everywhere, as in a model that is written in SI.</summary>
    public bool ChangesNumbers => _conversions.Exists(planned => planned.Conversion is not null);

    /// <summary>What follows an instruction; null if nothing does.</summary>
    public Conversion? After(int address) => _conversions[PlaceOf(address)].Conversion;

    /// <summary>The unit of the value that an instruction leaves, before any conversion.</summary>
    public Unit? UnitAt(int address) => _conversions[PlaceOf(address)].From;

    /// <summary>A number by which <see cref="Set"/> knows a conversion.</summary>
    public int Find(Unit? from, Unit? to = null, bool isDifference = false)
    {
        if (from is null && to is null)
            return 0;
        if (!_byFrom.TryGetValue(from ?? (object)this, out List<int>? places))
            _byFrom[from ?? (object)this] = places = [];
        foreach (int place in places)
        {
            if (_conversions[place] is var known && known.To == to && known.IsDifference == isDifference)
                return place;
        }

        _conversions.Add(new PlannedConversion(from, to, isDifference));
        places.Add(_conversions.Count - 1);
        return places[^1];
    }

    public void Set(int address, int conversion)
    {
        _places[address] = (byte)Math.Min(conversion, Far);
        if (conversion >= Far)
            _farPlaces[address] = conversion;
    }

    /// <summary>Has the value of an instruction go to a unit, and not to SI.</summary>
    public void Redirect(int address, Unit? to, bool isDifference = false) => Set(address, Find(UnitAt(address), to, isDifference));

    private int PlaceOf(int address) => _places[address] == Far ? _farPlaces[address] : _places[address];
}

/// <summary>What follows the last instruction of a bound or a start, for one of the unknowns that have it.</summary>
internal sealed record AttributeConversion(int Address, Conversion Conversion);
