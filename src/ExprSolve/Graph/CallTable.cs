namespace ExprSolve.Graph;

/// <summary>The distinct calls of a graph, whose argument lists do not fit in a node.</summary>
internal sealed class CallTable
{
    private readonly List<Call> _calls = [];
    private readonly Dictionary<Call, int> _numbers = [];

    public Callee Callee(int number) => _calls[number].Callee;

    public int[] Arguments(int number) => _calls[number].Arguments;

    public int Intern(Callee callee, ReadOnlySpan<int> arguments)
    {
        var call = new Call(callee, arguments.ToArray());
        if (_numbers.TryAdd(call, _calls.Count))
            _calls.Add(call);
        return _numbers[call];
    }

    private sealed record Call(Callee Callee, int[] Arguments)
    {
        public bool Equals(Call? other) => other is not null && Callee == other.Callee && Arguments.AsSpan().SequenceEqual(other.Arguments);

        public override int GetHashCode() => Arguments.Aggregate(Callee.GetHashCode(), HashCode.Combine);
    }
}
