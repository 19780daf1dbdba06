namespace ExprSolve.Evaluation.Tapes;

/// <summary>
/// What emitted code writes with one instruction: a store, and that of the next element if it has <see cref="NextSlot"/>. A short tape
/// is limited by its stores, of which many processors finish only one a cycle.
/// </summary>
internal readonly record struct StoreGroup(Transfer First, int NextSlot = -1)
{
    // A result that waits for more steps than this would be pushed out of its register.
    private const int LongestWait = 16;

    /// <summary>The slot after which both values are known.</summary>
    public int LastSlot => Math.Max(First.Slot, NextSlot);

    /// <summary>The stores of a tape in the order in which their values are made. Those of constants and inputs come last.</summary>
    public static StoreGroup[] Of(Tape tape)
    {
        Transfer[] stores = [.. tape.Stores.OrderBy(store => (long)store.Buffer << 32 | (uint)store.Index)];
        var groups = new List<StoreGroup>();
        for (int k = 0; k < stores.Length; k++)
        {
            Transfer store = stores[k];
            bool hasNext = k + 1 < stores.Length && GoTogether(tape, store, stores[k + 1]);
            groups.Add(hasNext ? new StoreGroup(store, stores[++k].Slot) : new StoreGroup(store));
        }

        return [.. groups.OrderBy(group => group.LastSlot < tape.FirstResult ? int.MaxValue : group.LastSlot)];
    }

    private static bool GoTogether(Tape tape, Transfer first, Transfer next) =>
        next.Buffer == first.Buffer && next.Index == first.Index + 1
        && (Math.Min(first.Slot, next.Slot) < tape.FirstResult || Math.Abs(first.Slot - next.Slot) <= LongestWait);
}
