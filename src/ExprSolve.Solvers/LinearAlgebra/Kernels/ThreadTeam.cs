using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>
/// Shares one stage of a factorisation between the calling thread and threads of the pool. The caller never waits for a thread to start,
/// only for shares that one has taken, so a busy pool does not hold it up. Stages follow each other within microseconds, which is less
/// than it takes to wake a thread, so a helper waits a moment for the next stage before it returns to the pool.
/// </summary>
internal sealed class ThreadTeam
{
    // Waiting spins and does not yield: on a busy machine each yield costs a time slice, and there are thousands of stages.
    private const double SecondsBeforeLeaving = 3e-4, SecondsBeforeSleeping = 5e-3;
    private const int SpinsPerLook = 8;

    // More ranges than threads even out a thread that starts late or is interrupted.
    private const int RangesPerThread = 2;

    private readonly Helper[] _helpers;
    private volatile Round? _round;

    private ThreadTeam(int size)
    {
        _helpers = new Helper[size - 1];
        for (int member = 1; member < size; member++)
            _helpers[member - 1] = new Helper(this, member);
    }

    public int Size => _helpers.Length + 1;

    /// <summary>A team of so many threads, the caller included; null for one.</summary>
    public static ThreadTeam? Of(int threads) => threads > 1 ? new ThreadTeam(threads) : null;

    /// <summary>Does every share, beginning them in their order. The work must not use the team itself.</summary>
    /// <param name="shares">How many there are.</param>
    /// <param name="work">Gets a share, and the number of the thread within the team, which is 0 for the caller.</param>
    public void Run(int shares, Action<int, int> work)
    {
        var round = new Round(shares, work);
        Interlocked.Exchange(ref _round, round);
        for (int k = 0; k < Math.Min(_helpers.Length, shares - 1); k++)
            _helpers[k].Start();
        round.TakeShares(member: 0);
        round.WaitForAll();
        _round = null;
        round.Failure?.Throw();
    }

    /// <summary>Cuts the numbers below a count into ranges, each of which starts at a multiple of the grain.</summary>
    /// <param name="count">The end of the last range.</param>
    /// <param name="grain">The least length that is worth handing over.</param>
    /// <param name="longest">The length beyond which a longer range is no more efficient.</param>
    /// <param name="work">Gets the first number of a range, and its end.</param>
    public void Split(int count, int grain, int longest, Action<int, int> work)
    {
        int length = Math.Clamp(count / (RangesPerThread * Size) + 1, grain, longest);
        length = (length + grain - 1) / grain * grain;
        Run((count + length - 1) / length, (share, _) => work(share * length, Math.Min(count, (share + 1) * length)));
    }

    /// <summary>Waits a fraction of a microsecond. False once the wait has lasted so many seconds.</summary>
    private static bool TrySpin(long since, double seconds)
    {
        Thread.SpinWait(SpinsPerLook);
        return Stopwatch.GetTimestamp() - since < seconds * Stopwatch.Frequency;
    }

    private sealed class Round(int shares, Action<int, int> work)
    {
        private int _taken, _finished;

        public bool HasShares => Volatile.Read(ref _taken) < shares;

        /// <summary>An exception on a thread of the pool would end the process, so it is kept for the caller.</summary>
        public ExceptionDispatchInfo? Failure { get; private set; }

        public void TakeShares(int member)
        {
            for (int share = TakeNext(); share < shares; share = TakeNext())
            {
                try
                {
                    if (Failure is null)
                        work(share, member);
                }
                catch (Exception failure)
                {
                    Failure = ExceptionDispatchInfo.Capture(failure);
                }

                Interlocked.Increment(ref _finished);
            }
        }

        /// <summary>Shares write through pointers that the caller has pinned, so not even an interrupt may end this wait early.</summary>
        public void WaitForAll()
        {
            long since = Stopwatch.GetTimestamp();
            while (Volatile.Read(ref _finished) < shares)
            {
                if (TrySpin(since, SecondsBeforeSleeping))
                    continue;
                try
                {
                    Thread.Sleep(1);
                }
                catch (ThreadInterruptedException interrupt)
                {
                    Failure = ExceptionDispatchInfo.Capture(interrupt);
                }
            }
        }

        private int TakeNext() => Interlocked.Increment(ref _taken) - 1;
    }

    private sealed class Helper(ThreadTeam team, int member) : IThreadPoolWorkItem
    {
        private int _busy;

        public void Start()
        {
            if (Interlocked.Exchange(ref _busy, 1) == 0)
                ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        public void Execute()
        {
            for (long since = Stopwatch.GetTimestamp(); TrySpin(since, SecondsBeforeLeaving);)
            {
                if (team._round is not { HasShares: true } round)
                    continue;
                round.TakeShares(member);
                since = Stopwatch.GetTimestamp();
            }

            // A round that began just now has taken this helper for present.
            Interlocked.Exchange(ref _busy, 0);
            if (team._round is { HasShares: true })
                Start();
        }
    }
}
