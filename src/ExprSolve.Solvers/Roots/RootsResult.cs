namespace ExprSolve.Solvers;

/// <summary>Why a list of roots is, or is not, complete.</summary>
public enum RootsStatus
{
    /// <summary>Every listed root is proved, and the searched box holds no other.</summary>
    Complete,

    /// <summary>The search ran to its end, but some root is not proved or some region is undecided.</summary>
    Undecided,

    /// <summary>The time limit or a cancellation cut the search short.</summary>
    Stopped,

    /// <summary>There are more roots than <see cref="RootsOptions.MaxRoots"/>.</summary>
    TooManyRoots,
}

/// <summary>
/// The outcome of a search for every root. Whatever its status, each solution in <see cref="Searched"/> lies in the box of a root or in
/// an undecided region. Immutable, and safe to share between threads.
/// </summary>
public sealed class RootsResult
{
    internal RootsResult(RootsStatus status, Root[] roots, Box[] undecided, Box searched, string[] unbounded, long boxes)
    {
        (Status, Searched, Boxes) = (status, searched, boxes);
        (Roots, Undecided, Unbounded) = (Array.AsReadOnly(roots), Array.AsReadOnly(undecided), Array.AsReadOnly(unbounded));
    }

    /// <summary>How the search ended.</summary>
    public RootsStatus Status { get; }

    /// <summary>Whether every listed root is proved, and the searched box holds no other.</summary>
    public bool IsComplete => Status == RootsStatus.Complete;

    /// <summary>The roots, each once, sorted by the first unknown, then by the second, and so on.</summary>
    public IReadOnlyList<Root> Roots { get; }

    /// <summary>At most 16 boxes that cover what was neither excluded nor listed. They may also cover listed roots.</summary>
    public IReadOnlyList<Box> Undecided { get; }

    /// <summary>The declared bounds, rounded outward, with ±1e8 where there are none.</summary>
    public Box Searched { get; }

    /// <summary>The unknowns that lack a bound, so that the model may have solutions outside <see cref="Searched"/>.</summary>
    public IReadOnlyList<string> Unbounded { get; }

    /// <summary>How many boxes the search examined.</summary>
    public long Boxes { get; }
}
