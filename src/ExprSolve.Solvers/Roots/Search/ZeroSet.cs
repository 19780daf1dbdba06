using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Proof;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>The zeros found so far, each once. They are sorted by a key, so that a duplicate is found among a few neighbours.</summary>
internal sealed class ZeroSet
{
    private readonly SortedSet<KeyedZero> _entries = [];
    private double _widestKey;

    public int Count => _entries.Count;

    /// <summary>Adds a zero in logarithmic time. False if it was merged with one that is known.</summary>
    public bool Add(IsolatedZero zero)
    {
        Interval key = KeyOf(zero.Box);
        var first = new KeyedZero(key.Lo - 2 * _widestKey, 0, zero);
        var last = new KeyedZero(key.Hi, int.MaxValue, zero);
        foreach (KeyedZero known in _entries.GetViewBetween(first, last))
        {
            if (Boxes.Meet(known.Zero.Box, zero.Box))
            {
                known.Zero = Reconcile(known.Zero, zero);
                return false;
            }
        }

        _entries.Add(new KeyedZero(key.Lo, Count, zero));
        _widestKey = Math.Max(_widestKey, key.Width);
        return true;
    }

    /// <summary>The zeros, in the order of their keys.</summary>
    public List<IsolatedZero> ToList()
    {
        var zeros = new List<IsolatedZero>(Count);
        foreach (KeyedZero entry in _entries)
            zeros.Add(entry.Zero);
        return zeros;
    }

    // A projection along a direction that no model is likely to share. Boxes that meet have keys that meet.
    private static Interval KeyOf(Interval[] box)
    {
        Interval key = 0;
        for (int j = 0; j < box.Length; j++)
            key += box[j] * (1 / (box.Length * (1 + 0.6180339887498949 * (j + 1) % 1)));
        return key;
    }

    // Two enclosures of one zero meet. That they are of one zero is certain once either lies in the other's region.
    private static IsolatedZero Reconcile(IsolatedZero known, IsolatedZero found)
    {
        if (Boxes.Contains(known.Region, found.Box) || Boxes.Contains(found.Region, known.Box))
            return known.Verdict == Verdict.Proved || found.Verdict != Verdict.Proved ? known : found;
        return known with { Box = Boxes.Hull(known.Box, found.Box), Verdict = Verdict.Open };
    }

    // The number tells equal keys apart.
    private sealed class KeyedZero(double key, int number, IsolatedZero zero) : IComparable<KeyedZero>
    {
        private readonly double _key = key;
        private readonly int _number = number;

        public IsolatedZero Zero { get; set; } = zero;

        public int CompareTo(KeyedZero? other) => _key == other!._key ? _number.CompareTo(other._number) : _key.CompareTo(other._key);
    }
}
