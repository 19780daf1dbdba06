using System.Runtime.CompilerServices;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

internal static class Buffers
{
    /// <summary>An array that is longer than planned by a share. It holds whatever the memory held, so write before reading.</summary>
    public static T[] Uncleared<T>(long plannedLength, double spareShare) =>
        GC.AllocateUninitializedArray<T>(FrontalPlan.ArrayLength(plannedLength + (long)(spareShare * plannedLength)));

    /// <summary>Lengthens an array that is too short, keeping its contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, long length)
    {
        if (array.Length < length)
            Array.Resize(ref array, Math.Max(FrontalPlan.ArrayLength(length), (int)Math.Min(array.Length * 3L / 2, Array.MaxLength)));
    }
}
