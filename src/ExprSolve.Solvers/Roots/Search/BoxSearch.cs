namespace ExprSolve.Solvers.Roots.Search;

/// <summary>
/// The search of one subsystem, in rounds. A round takes the newest pending boxes, gives each to a shift of fixed work, and then merges
/// what they found in their order. So the whole search, limits included, is the same at any number of threads.
/// </summary>
internal sealed class BoxSearch(Subsystem system, Stopper stopper, bool wantsOne = false)
{
    private const long ShiftWork = 1_000_000;
    private const int MostShifts = 128;

    // Starting threads costs about as much as this.
    private const long WorkBeforeThreads = 4_000_000;

    private readonly List<Pending> _pending = [new(system.Domain.AsSpan().ToArray(), 1)];
    private readonly List<BoxWorker> _workers = [];
    private int _shifts = 1;

    public Subsystem System => system;

    public Findings Findings { get; } = new();

    /// <summary>
    /// The boxes not yet searched. Taking the newest first keeps them to a few for each level of the tree and each shift.
    /// </summary>
    public IReadOnlyList<Pending> Pending => _pending;

    public bool IsFinished => _pending.Count == 0;

    /// <summary>Whether the whole box has been excluded.</summary>
    public bool IsEmpty => IsFinished && Findings.ZeroCount == 0 && Findings.Clusters.Count == 0;

    public long Work { get; private set; }

    /// <summary>The share of the tree that is done, if each split is taken to halve it.</summary>
    public double ShareDone { get; private set; }

    /// <summary>Runs one round, and returns the first point in it that looks like a solution, if the search wants only one.</summary>
    public double[]? RunRound(int threads, Action? onCallingThread = null)
    {
        var shifts = new Shift[Math.Min(_shifts, _pending.Count)];
        for (int k = 0; k < shifts.Length; k++)
            shifts[k] = new Shift(_pending[_pending.Count - shifts.Length + k]);
        _pending.RemoveRange(_pending.Count - shifts.Length, shifts.Length);
        Run(shifts, Work < WorkBeforeThreads ? 1 : Math.Min(threads, shifts.Length), onCallingThread);

        double[]? witness = null;
        int abandoned = Findings.Abandoned;
        foreach (Shift shift in shifts)
        {
            Findings.Add(shift);
            _pending.AddRange(shift.Stack);
            (Work, witness) = (Work + shift.Work, witness ?? shift.Witness);
        }

        // A cluster grows by one box a round, and parallel shifts would only start more of them.
        _shifts = Findings.Abandoned > abandoned ? 1 : Math.Min(2 * _shifts, wantsOne ? 8 : MostShifts);
        ShareDone = 1;
        foreach (Pending pending in _pending)
            ShareDone = Math.Max(0, ShareDone - pending.Share);
        if (IsFinished)
            _workers.Clear();
        return witness;
    }

    private void Run(Shift[] shifts, int threads, Action? onCallingThread)
    {
        while (_workers.Count < threads)
            _workers.Add(new BoxWorker(system, Findings, stopper, wantsOne));

        // The oldest boxes are the largest, so they go first.
        Crew.Share(shifts.Length, threads, (worker, shift) => _workers[worker].Run(shifts[shift], ShiftWork), onCallingThread);
    }
}
