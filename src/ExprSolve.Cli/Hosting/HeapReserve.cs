using System.Runtime.InteropServices;

namespace ExprSolve.Cli.Hosting;

/// <summary>
/// Makes fresh memory cheap for a large model, by starting a region with no collections. Nearly all that reading and compiling allocate
/// stays alive, so those would be wasted. The region also commits its budget at once, where the collector would go in small steps. Linux
/// can then use huge pages, each of which spares 511 page faults, and another thread can take those that remain.
/// </summary>
/// <remarks>
/// Only speed depends on what is assumed here of the collector: the advice changes no byte of memory. What is never touched costs nothing,
/// and once the budget is spent the collector goes on as usual. In the native build, build/native/huge_pages.c gets huge pages for
/// those small steps too.
/// </remarks>
internal static class HeapReserve
{
    private const int Megabyte = 1 << 20;

    // Below this, the faults cost less than the collection with which the region starts.
    private const long LeastExpectedBytes = 8 * Megabyte;

    // Enough to read, compile and solve some 20,000 long equations. More would let the garbage of a larger model raise its peak.
    private const long SmallObjectBytes = 32 * Megabyte, LargeObjectBytes = 128 * Megabyte;

    // Under a tight limit, as in a small container, committed memory counts as used.
    private const long LeastAvailableBytes = 8 * (SmallObjectBytes + LargeObjectBytes);

    // The collector's first segment for large objects, less its header. It is used before the region, and is not committed with it.
    private const int FirstSegmentBytes = 32 * Megabyte - (64 << 10);

    private const int HugePageBytes = 2 * Megabyte;

    // MADV_HUGEPAGE and MADV_POPULATE_WRITE.
    private const int UseHugePages = 14, TouchPages = 23;

    private static bool _isMade;

    /// <summary>Only the first call that expects much does anything.</summary>
    /// <param name="expectedBytes">About how much the rest of the run will allocate.</param>
    /// <param name="mayUseThread">Whether a second thread may take the faults ahead of this one.</param>
    public static void Make(long expectedBytes, bool mayUseThread)
    {
        if (_isMade || expectedBytes < LeastExpectedBytes || !OperatingSystem.IsLinux() || !Environment.Is64BitProcess)
            return;
        _isMade = true;
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (available < LeastAvailableBytes || !TryStartRegion(available))
            return;
        if (!mayUseThread || Environment.ProcessorCount == 1)
            return;
        long start = HugePageOf(GC.AllocateUninitializedArray<byte>(Megabyte));
        new Thread(() => Touch(start, Math.Min(expectedBytes, LargeObjectBytes))) { IsBackground = true }.Start();
    }

    private static bool TryStartRegion(long availableBytes)
    {
        byte[] filler = GC.AllocateUninitializedArray<byte>(FirstSegmentBytes);
        bool isStarted = GC.TryStartNoGCRegion(SmallObjectBytes + LargeObjectBytes, LargeObjectBytes, disallowFullBlockingGC: true);
        GC.KeepAlive(filler);

        // The heap is one reserved range, larger than the memory, that fills from its start. Where the system refuses, pages stay small.
        _ = Advise(HugePageOf(new byte[1]), availableBytes, UseHugePages);
        return isStarted;
    }

    // A page at a time, since the system holds up other changes to the memory map meanwhile.
    private static void Touch(long start, long length)
    {
        for (long page = start; page < start + length; page += HugePageBytes)
        {
            if (Advise(page, HugePageBytes, TouchPages) != 0)
                return;
        }
    }

    private static long HugePageOf(byte[] array) => (long)Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & -HugePageBytes;

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(long start, long length, int advice);
}
