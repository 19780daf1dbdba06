namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>A binary heap of whole numbers. Unlike the framework's generic one, it is compiled ahead of time.</summary>
internal sealed class MinHeap
{
    private long[] _keys = new long[64];
    private int _count;

    public void Clear() => _count = 0;

    /// <summary>Adds an item that is not negative. Among equal priorities the lowest item leaves first.</summary>
    public void Push(int priority, int item)
    {
        if (_count == _keys.Length)
            Array.Resize(ref _keys, 2 * _count);
        long key = (long)priority << 32 | (uint)item;
        int place = _count++;
        for (; place > 0 && _keys[(place - 1) / 2] > key; place = (place - 1) / 2)
            _keys[place] = _keys[(place - 1) / 2];
        _keys[place] = key;
    }

    public bool TryPop(out int priority, out int item)
    {
        (priority, item) = ((int)(_keys[0] >> 32), (int)_keys[0]);
        if (_count == 0)
            return false;
        long key = _keys[--_count];
        int place = 0;
        for (int child = 1; child < _count; place = child, child = 2 * child + 1)
        {
            child += _keys[child + 1] < _keys[child] ? 1 : 0;
            if (_keys[child] >= key)
                break;
            _keys[place] = _keys[child];
        }

        _keys[place] = key;
        return true;
    }
}
