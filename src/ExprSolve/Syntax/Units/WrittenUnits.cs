namespace ExprSolve.Syntax.Units;

/// <summary>The units of a text, each read once, numbered in the order in which they first stand.</summary>
internal sealed class WrittenUnits
{
    private readonly Symbols _texts = new();
    private readonly List<Unit?> _units = [];

    // By the offset of a function's name.
    private Dictionary<int, List<Unit?>>? _formals;

    /// <summary>Whether one stands outside the standard libraries. Only then is the model checked and converted.</summary>
    public bool AreInUse { get; private set; }

    /// <summary>The units outside the standard libraries, once each.</summary>
    public List<Unit> Own { get; } = [];

    public int Count => _units.Count;

    public Unit this[int number] => _units[number]!;

    /// <summary>Reads a token with its brackets, and gives the number of its unit; <see cref="Declaration.None"/> after an error.</summary>
    public int Add(Token token, SourceText source, StatementErrors errors)
    {
        var inside = TextSpan.FromBounds(token.Start + 1, token.End - 1);
        int number = _texts.Intern(source[inside]);
        if (number == _units.Count)
            _units.Add(null);
        bool isNew = _units[number] is null;
        if (isNew)
        {
            _units[number] = UnitReader.Read(source, inside, out PlacedMessage? fault);
            if (fault is not null)
                errors.Report(fault);
        }

        if (_units[number] is not { } unit)
            return Declaration.None;
        if (source.IncludedAt(token.Start) is not { IsStandard: true } && (isNew || !Own.Contains(unit)))
        {
            AreInUse = true;
            Own.Add(unit);
        }

        return number;
    }

    /// <summary>Notes the unit of a function's argument.</summary>
    public void SetFormal(Declaration function, int slot, int number)
    {
        _formals ??= [];
        if (!_formals.TryGetValue(function.Span.Start, out List<Unit?>? units))
            _formals[function.Span.Start] = units = [];
        while (units.Count < slot)
            units.Add(null);
        units.Add(_units[number]);
    }

    public Unit? FormalOf(Declaration function, int slot) =>
        _formals is not null && _formals.TryGetValue(function.Span.Start, out List<Unit?>? units) && slot < units.Count ? units[slot] : null;
}
