using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExprSolve.Syntax;

/// <summary>Numbers the distinct names of a text from zero, with no object per name. Read-only use is thread-safe.</summary>
internal sealed class Symbols
{
    public const int None = -1;

    // 2⁶⁴ over the golden ratio, which spreads neighbouring numbers evenly.
    private const ulong Multiplier = 0x9E3779B97F4A7C15;

    // Odd, so that it reaches every slot, and longer than the run of ten neighbours that HashOf makes.
    private const int ProbeStep = 11;

    // Differs in each process, so that no text can be written to collide. The framework's own hash takes three times as long.
    private readonly ulong _seed = (ulong)"".GetHashCode() * Multiplier;
    private char[] _characters = new char[64];
    private int[] _starts = new int[16];

    // Open addressing. An entry is hash << 32 | (symbol + 1).
    private long[] _table = new long[32];

    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int symbol] => _characters.AsSpan(_starts[symbol], _starts[symbol + 1] - _starts[symbol]);

    public int Find(ReadOnlySpan<char> name) => (int)_table[SlotOf(name, HashOf(name))] - 1;

    public int Intern(ReadOnlySpan<char> name)
    {
        int hash = HashOf(name);
        int slot = SlotOf(name, hash);
        if (_table[slot] != 0)
            return (int)_table[slot] - 1;

        int start = _starts[Count];
        if (start + name.Length > _characters.Length)
            Array.Resize(ref _characters, (int)Math.Min(2L * (start + name.Length), Array.MaxLength));
        if (Count + 2 > _starts.Length)
            Array.Resize(ref _starts, 2 * _starts.Length);
        name.CopyTo(_characters.AsSpan(start));
        Count++;
        _starts[Count] = start + name.Length;
        _table[slot] = (long)hash << 32 | (uint)Count;
        if (Count > _table.Length / 2)
            Grow();
        return Count - 1;
    }

    /// <summary>The same symbols with some spelt otherwise. All the spellings must stay distinct.</summary>
    public Symbols Respelt(Dictionary<string, string> spellings)
    {
        var respelt = new Symbols();
        for (int symbol = 0; symbol < Count; symbol++)
            respelt.Intern(spellings.TryGetValue(this[symbol].ToString(), out string? spelling) ? spelling : this[symbol]);
        return respelt;
    }

    // Names such as x120 to x129 get neighbouring slots, and so share cache lines.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HashOf(ReadOnlySpan<char> name)
    {
        int last = name is [.., >= '0' and <= '9'] ? name[^1] : 0;
        ulong hash = _seed;
        foreach (char c in last == 0 ? name : name[..^1])
            hash = BitOperations.RotateLeft((hash + c) * Multiplier, 32);
        return (int)(hash * Multiplier >> 32) + last;
    }

    private int SlotOf(ReadOnlySpan<char> name, int hash)
    {
        int mask = _table.Length - 1;
        int slot = hash & mask;
        while (true)
        {
            long entry = _table[slot];
            if (entry == 0 || ((int)(entry >> 32) == hash && IsSpelt((int)entry - 1, name)))
                return slot;
            slot = (slot + ProbeStep) & mask;
        }
    }

    // Names are so short that a call of SequenceEqual costs more than this loop.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSpelt(int symbol, ReadOnlySpan<char> name)
    {
        ReadOnlySpan<char> spelling = this[symbol];
        if (spelling.Length != name.Length)
            return false;
        int differences = 0;
        for (int k = 0; k < name.Length; k++)
            differences |= spelling[k] ^ name[k];
        return differences == 0;
    }

    private void Grow()
    {
        long[] old = _table;
        _table = new long[2 * old.Length];
        foreach (long entry in old)
        {
            if (entry != 0)
                _table[SlotOf(this[(int)entry - 1], (int)(entry >> 32))] = entry;
        }
    }
}
