namespace ExprSolve.Testing;

internal static class Allocations
{
    /// <summary>The bytes that an action allocates on this thread. It is exact, since the tests run without background collections.</summary>
    public static long Of(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
