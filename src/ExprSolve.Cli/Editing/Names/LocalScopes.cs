namespace ExprSolve.Cli.Editing.Names;

/// <summary>The locals that are visible at a point of a walk through a text. Closing one records where it was visible.</summary>
internal sealed class LocalScopes
{
    private readonly Stack<(LocalName Local, int Start, LocalName? Hidden)> _open = new();
    private readonly Dictionary<string, LocalName?> _visible = [];

    public int Depth => _open.Count;

    /// <summary>Those that were opened at a depth or later, outermost first.</summary>
    public LocalName[] From(int depth) => [.. _open.Take(Depth - depth).Select(entry => entry.Local).Reverse()];

    public LocalName? Find(string name) => _visible.GetValueOrDefault(name);

    public void Open(LocalName local, int offset)
    {
        _open.Push((local, offset, Find(local.Name)));
        _visible[local.Name] = local;
    }

    public void CloseTo(int depth, int offset)
    {
        while (Depth > depth)
        {
            (LocalName local, int start, LocalName? hidden) = _open.Pop();
            local.Scopes.Add(TextSpan.FromBounds(start, offset));
            _visible[local.Name] = hidden;
        }
    }
}
