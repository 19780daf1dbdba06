using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExprSolve.Evaluation;

/// <summary>Working memory for one thread, which starts on a cache line. It lives on the pinned heap, so its address holds.</summary>
internal sealed unsafe class Scratch
{
    private const int LineBytes = 64;

    private double[] _memory = [];
    private double* _start;
    private int _length;

    /// <summary>As many doubles as were ever reserved.</summary>
    public double* Start => _start;

    /// <summary>At least that many doubles. The caller keeps this object alive while it uses them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Reserve(int length) => length <= _length ? _start : Grow(length);

    private double* Grow(int length)
    {
        // The spare line at the end keeps another thread's scratch space off our last line.
        _memory = GC.AllocateArray<double>(length + 2 * LineBytes / sizeof(double), pinned: true);
        _length = length;
        nint address = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(_memory));
        return _start = (double*)((address + LineBytes - 1) & -LineBytes);
    }
}
