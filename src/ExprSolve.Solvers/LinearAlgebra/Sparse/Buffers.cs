using System.Runtime.CompilerServices;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

internal static class Buffers
{
    /// <summary>Lengthens an array that is too short, keeping its contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (array.Length < length)
            Array.Resize(ref array, Math.Max(FrontalPlan.ArrayLength(length), (int)Math.Min(array.Length * 3L / 2, Array.MaxLength)));
    }
}
