using System.Diagnostics.CodeAnalysis;

namespace ExprSolve.Cli.Editing;

/// <summary>Runs long jobs one at a time, so that those which are slow to notice their cancellation cannot pile up.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore holds nothing to free unless its wait handle is asked for.")]
internal sealed class WorkQueue
{
    // A session has up to eight queues. Each may block a thread of the pool, as may its input, and the pool is slow to add another for a
    // message.
    private const int LeastThreads = 10;

    private readonly SemaphoreSlim _turn = new(1);

    public WorkQueue()
    {
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, LeastThreads), ports);
    }

    /// <param name="job">Its token is also cancelled once it has run for <paramref name="limit"/>.</param>
    /// <param name="limit">The time for the job itself, without the wait for its turn.</param>
    /// <param name="cancellation">Ends the wait or the job.</param>
    public async Task<T> RunAsync<T>(Func<CancellationToken, T> job, TimeSpan limit, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            using var timed = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            timed.CancelAfter(limit);
            return await Task.Run(() => job(timed.Token), cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }
}

/// <summary>A queue for each step of an <see cref="Analysis"/>, so that a slow solve never holds up the errors of the next edit.</summary>
internal sealed record WorkQueues(WorkQueue Binding, WorkQueue Checking, WorkQueue Solving);
