using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>
/// C −= A·B for three blocks of one column-major matrix, at the widest vector that the machine has. The arithmetic for an element of C
/// depends only on the depth, so a product may be cut into any rows and columns without changing a bit.
/// </summary>
internal static unsafe class MatrixProduct
{
    /// <summary>The multiplications, some ten microseconds' worth, from which handing part of them to another thread gains.</summary>
    public const long WorkWorthSharing = 400_000;

    // The runtime avoids 512 bits on processors that slow their clock for them. From this many multiplications they gain even there.
    private const long WorkWorthWidestLanes = 30_000;

    // A whole number of strips at every width, and the block of rows at the widest.
    private const int RowGrain = 24, LongestShare = 192;

    public static void Subtract(int rows, int columns, int depth, double* a, double* b, double* c, nint stride, ThreadTeam? team = null) =>
        Subtract(rows, columns, depth, a, b, c, stride, reach: columns, team);

    /// <summary>The same on and below the diagonal of C. Some elements above it change too.</summary>
    public static void SubtractLower(int rows, int columns, int depth, double* a, double* b, double* c, nint stride, ThreadTeam? team) =>
        Subtract(rows, columns, depth, a, b, c, stride, reach: 0, team);

    // Only large blocks come here, so small solves never wait for the just-in-time compiler to pick a width.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Subtract(
        int rows, int columns, int depth, double* a, double* b, double* c, nint stride, int reach, ThreadTeam? team)
    {
        long work = (long)rows * columns * depth;
        if (team is not null && work >= WorkWorthSharing)
            Share(rows, columns, depth, a, b, c, stride, reach, team);
        else if (Vector512.IsHardwareAccelerated || (Avx512F.IsSupported && work >= WorkWorthWidestLanes))
            LaneProduct<Lanes512, Vector512<double>>.Subtract(rows, columns, depth, a, b, c, stride, reach);
        else if (Vector256.IsHardwareAccelerated)
            LaneProduct<Lanes256, Vector256<double>>.Subtract(rows, columns, depth, a, b, c, stride, reach);
        else
            LaneProduct<Lanes128, Vector128<double>>.Subtract(rows, columns, depth, a, b, c, stride, reach);
    }

    // By rows, so that no part of A is packed twice; and from the bottom, where a triangle has its long rows.
    private static void Share(int rows, int columns, int depth, double* a, double* b, double* c, nint stride, int reach, ThreadTeam team) =>
        team.Split(rows, RowGrain, LongestShare, (first, end) =>
        {
            int top = rows - end;
            Subtract(end - first, columns, depth, a + top, b, c + top, stride, reach + top, team: null);
        });
}
