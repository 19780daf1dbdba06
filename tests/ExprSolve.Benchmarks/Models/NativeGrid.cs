using System.Runtime.InteropServices;

namespace ExprSolve.Benchmarks.Models;

/// <summary>A <see cref="PowerGrid"/> as <c>struct grid</c> of peers/models.h, in memory that lasts as long as the process.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct NativeGrid(PowerGrid grid)
{
    public readonly int Buses = grid.Angles.Length;
    public readonly int* Starts = Copy(grid.Starts), Neighbours = Copy(grid.Neighbours);
    public readonly int* AngleUnknown = Copy(grid.AngleUnknown), VoltageUnknown = Copy(grid.VoltageUnknown);
    public readonly double* G = Copy(grid.G), B = Copy(grid.B), P = Copy(grid.P), Q = Copy(grid.Q);
    public readonly double* Angles = Copy(grid.Angles), Voltages = Copy(grid.Voltages);

    private static T* Copy<T>(T[] values)
        where T : unmanaged
    {
        var memory = (T*)NativeMemory.Alloc((nuint)values.Length, (nuint)sizeof(T));
        values.CopyTo(new Span<T>(memory, values.Length));
        return memory;
    }
}
