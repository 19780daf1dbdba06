using System.Collections.Concurrent;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>
/// Solves chunks on several threads, though each must start where the one before it ends. A scout strides through a chunk to predict that
/// end, and the next chunk starts from the prediction at once. If the true end is another solution, the chunks after it are solved again.
/// The seed of chunk k + 1 is thus the prediction if it was right and the true end if not, which does not depend on threads or timing.
/// </summary>
internal sealed class ChunkPipeline(SweepPlan plan, CancellationToken cancellation) : IDisposable
{
    private readonly CaseCursor _cursor = plan.Cases.Open();
    private readonly Walker _scout = new(plan);
    private readonly ConcurrentStack<Walker> _idle = new();
    private readonly Queue<Attempt> _running = new();
    private readonly Stack<Chunk> _again = new();
    private readonly int _threads = plan.Options.Solver.MaxThreads;
    private CancellationTokenSource _attempts = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private TaskScheduler? _scheduler;
    private Anchor[] _seed = [.. Enumerable.Range(0, plan.Cases.Depth).Select(_ => new Anchor())];
    private long _read;
    private int _window = 1;
    private bool _isExhausted;

    private sealed record Attempt(Chunk Chunk, Task<Anchor[]> End, Anchor[] Predicted);

    /// <summary>The next chunk, solved; null after the last.</summary>
    public Chunk? Next()
    {
        while (_running.Count < _window && Read() is { } chunk)
            Launch(chunk);
        if (!_running.TryDequeue(out Attempt? attempt))
            return null;

        Anchor[] end = attempt.End.GetAwaiter().GetResult();
        if (end.Zip(attempt.Predicted).All(pair => pair.First.Matches(pair.Second)))
        {
            _window = _threads == 1 || _read < plan.Options.Skip ? 1 : Math.Min(4 * _threads, 2 * _window + 1);
        }
        else
        {
            Abandon();
            (_seed, _window, _attempts) = (end, 1, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        }

        return attempt.Chunk;
    }

    public void Dispose()
    {
        Abandon();
        _cursor.Dispose();
    }

    private Chunk? Read()
    {
        if (_again.TryPop(out Chunk? chunk))
            return chunk;
        if (_isExhausted || plan.Options.Take == 0 || _read - plan.Options.Skip >= plan.Options.Take)
            return null;
        chunk = new Chunk(_read, plan.ChunkRows, plan.Cases.Parameters.Count, _cursor);
        _read += chunk.Count;
        _isExhausted = chunk.Count < plan.ChunkRows;
        return chunk.Count > 0 ? chunk : null;
    }

    private void Launch(Chunk chunk)
    {
        (Anchor[] seed, CancellationToken token) = (_seed, _attempts.Token);
        (_seed, bool isSmooth) = _scout.Scout(chunk, seed, token);

        // A chunk that is skipped needs solving only if the scout met a fold or a failure in it.
        if (isSmooth && chunk.First + chunk.Count <= plan.Options.Skip && !token.IsCancellationRequested)
            return;
        Task<Anchor[]> end = _window == 1 ? Task.FromResult(Solve(chunk, seed, token)) : Task.Factory.StartNew(
            () => Solve(chunk, seed, token), CancellationToken.None, TaskCreationOptions.None,
            _scheduler ??= new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, _threads).ConcurrentScheduler);
        _running.Enqueue(new Attempt(chunk, end, _seed));
    }

    private Anchor[] Solve(Chunk chunk, Anchor[] seed, CancellationToken token)
    {
        Walker walker = _idle.TryPop(out Walker? idle) ? idle : new Walker(plan);
        Anchor[] end = walker.Solve(chunk, seed, token);
        _idle.Push(walker);
        return end;
    }

    private void Abandon()
    {
        if (_running.Count > 0)
            _attempts.Cancel();
        foreach (Attempt attempt in _running.Reverse())
        {
            ((Task)attempt.End).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            _again.Push(attempt.Chunk);
        }

        _running.Clear();
        _attempts.Dispose();
    }
}
