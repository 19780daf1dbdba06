using System.Runtime.CompilerServices;

namespace ExprSolve.Syntax;

/// <summary>A list and a stack whose items can be changed in place.</summary>
internal sealed class ValueList<T>(int capacity)
    where T : struct
{
    // Not an empty array: that is a generic static, which start-up would have to compile for each T.
    private T[] _items = new T[Math.Max(capacity, 4)];

    public ValueList()
        : this(capacity: 0)
    {
    }

    /// <summary>May be lowered, to drop the last items.</summary>
    public int Count { get; set; }

    public ref T Last => ref _items[Count - 1];

    public ref T this[int index] => ref _items[index];

    /// <summary>Adds an item and gives its index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(T item)
    {
        if (Count == _items.Length)
            Grow();
        _items[Count] = item;
        return Count++;
    }

    /// <summary>Adds a place for the caller to overwrite, which spares a large item one of its two copies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Extend()
    {
        if (Count == _items.Length)
            Grow();
        return ref _items[Count++];
    }

    public T Pop() => _items[--Count];

    /// <summary>The items from an index to the end.</summary>
    public Span<T> From(int index) => _items.AsSpan(index, Count - index);

    private void Grow()
    {
        var grown = new T[2 * Count];
        Array.Copy(_items, grown, Count);
        _items = grown;
    }
}
