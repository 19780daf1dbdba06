namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>A binary heap of whole numbers. Unlike the framework's generic one, it is compiled ahead of time.</summary>
internal sealed class MinHeap
{
    private long[] keys = new long[64];
    private int count;

    public void Clear() => count = 0;

    /// <summary>Adds an item that is not negative. Among equal priorities the lowest item leaves first.</summary>
    public void Push(int priority, int item)
    {
        if (count == keys.Length)
            Array.Resize(ref keys, 2 * count);
        long key = (long)priority << 32 | (uint)item;
        int place = count++;
        for (; place > 0 && keys[(place - 1) / 2] > key; place = (place - 1) / 2)
            keys[place] = keys[(place - 1) / 2];
        keys[place] = key;
    }

    public bool TryPop(out int priority, out int item)
    {
        (priority, item) = ((int)(keys[0] >> 32), (int)keys[0]);
        if (count == 0)
            return false;
        long key = keys[--count];
        int place = 0;
        for (int child = 1; child < count; place = child, child = 2 * child + 1)
        {
            child += keys[child + 1] < keys[child] ? 1 : 0;
            if (keys[child] >= key)
                break;
            keys[place] = keys[child];
        }
        keys[place] = key;
        return true;
    }
}
