namespace ExprSolve.Solvers.Roots.Search;

/// <summary>Shares the shifts of one round among threads.</summary>
internal static class Crew
{
    /// <param name="shifts">How many there are. They are begun in their order.</param>
    /// <param name="threads">How many workers there are. Worker 0 is the calling thread.</param>
    /// <param name="run">Gets a worker and a shift.</param>
    /// <param name="onCallingThread">Follows each shift of worker 0.</param>
    public static void Share(int shifts, int threads, Action<int, int> run, Action? onCallingThread = null)
    {
        int taken = -1;
        if (threads == 1)
            TakeShifts(0);
        else
            RunOnThreads(TakeShifts, threads);

        void TakeShifts(int worker)
        {
            for (int next; (next = Interlocked.Increment(ref taken)) < shifts;)
            {
                run(worker, next);
                if (worker == 0)
                    onCallingThread?.Invoke();
            }
        }
    }

    private static void RunOnThreads(Action<int> work, int threads)
    {
        var helpers = new Task[threads - 1];
        for (int k = 0; k < helpers.Length; k++)
        {
            int worker = k + 1;
            helpers[k] = Task.Run(() => work(worker));
        }

        try
        {
            work(0);
        }
        finally
        {
            Task.WhenAll(helpers).GetAwaiter().GetResult();
        }
    }
}
