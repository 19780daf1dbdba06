using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// What a multifrontal factorisation does within one front. A struct implements it, so that the walk inlines it, and each part of the
/// plan is factored by a copy.
/// </summary>
internal unsafe interface IFrontKernel
{
    /// <summary>Where the labels of the next front go.</summary>
    int LabelCount { get; }

    /// <summary>The room that the columns before one take, in a packed Schur complement with so many rows.</summary>
    static abstract long PackedOffset(nint count, nint column);

    /// <summary>Packs the columns from first to end of a Schur complement, which lie <paramref name="size"/> apart.</summary>
    static abstract void Pack(double* source, nint count, nint size, double* target, nint first, nint end);

    /// <summary>Adds some columns of a packed Schur complement to the rows and columns of a front at the given places.</summary>
    static abstract void ExtendAdd(double* source, nint count, int* places, double* target, nint size, nint first, nint end);

    /// <summary>Clears the factors of a part, which then receive what follows.</summary>
    void Begin(int part);

    /// <summary>Makes room in the factors for a front that is larger than planned.</summary>
    void Reserve(int size, int candidates);

    /// <summary>Copies labels from the factors of any part so far.</summary>
    void CopyLabels(int part, int from, int to, int count);

    /// <summary>Eliminates what it can of an assembled front, and appends that to the factors. The scratch has room for each row.</summary>
    /// <returns>The number of pivots, or a negative number if the factorisation cannot go on.</returns>
    int Eliminate(double* matrix, int size, int delayed, in FrontalPlan.Front shape, int[] scratch, ThreadTeam? team);
}
