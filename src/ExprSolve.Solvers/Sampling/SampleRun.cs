using ExprSolve.Binding;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Sensitivity;
using ExprSolve.Solvers.Sweeps;

namespace ExprSolve.Solvers.Sampling;

/// <summary>
/// Solves all samples of a <see cref="DrawnModel"/>. Threads take chunks whose limits depend on the model alone, and each sample has its
/// own draws and its own place in the table, so the values do not depend on the threads.
/// </summary>
internal sealed class SampleRun
{
    // With more slopes than this, a guess from the tangent costs more than the steps that it saves.
    private const long MostTangentEntries = 1_000_000;

    private readonly SweepPlan _plan;
    private readonly Anchor _answer = new();
    private readonly double[][]? _tangents;
    private readonly SolveClock _clock;
    private readonly int _threads;

    // By result and then by sample.
    private readonly double[][] _values;
    private readonly SampleState[] _states;
    private int _chunksTaken;

    public SampleRun(BoundModel drawn, double[] answer, SolverOptions options, SolveClock clock)
    {
        var rows = new SolverOptions { Tolerance = options.Tolerance, Seed = options.Seed, Show = drawn.LetNames };
        _plan = new SweepPlan(new Model(drawn), SweepCases.Rows(drawn.ParameterNames, []), new SweepOptions { Solver = rows });
        _answer.Set(new double[drawn.Parameters.Length], answer);
        _tangents = FindTangents(drawn, answer);
        _clock = clock;
        _threads = options.MaxThreads;
        _values = [.. Enumerable.Range(0, answer.Length + drawn.Lets.Length).Select(_ => new double[options.Samples])];
        _states = new SampleState[options.Samples];
    }

    private enum SampleState : byte
    {
        NotDrawn,
        Solved,
        Failed,
    }

    public int Solved { get; private set; }

    public int Failed { get; private set; }

    /// <summary>Solves until all samples are done or the clock runs out.</summary>
    public void Run()
    {
        int chunks = (_states.Length - 1) / _plan.ChunkRows + 1;
        Task[] others = [.. Enumerable.Range(1, Math.Min(_threads, chunks) - 1).Select(_ => Task.Run(Work))];
        try
        {
            Work();
        }
        finally
        {
            // An exception, as from a host's function, ends the other threads too.
            Interlocked.Exchange(ref _chunksTaken, chunks);
            Task.WhenAll(others).GetAwaiter().GetResult();
        }

        foreach (SampleState state in _states)
        {
            Solved += state == SampleState.Solved ? 1 : 0;
            Failed += state == SampleState.Failed ? 1 : 0;
        }
    }

    /// <summary>The values of one result in the samples that were solved. Call it once for each.</summary>
    public Span<double> TakeValues(int result)
    {
        double[] values = _values[result];
        for (int sample = 0, kept = 0; kept < Solved; sample++)
        {
            if (_states[sample] == SampleState.Solved)
                values[kept++] = values[sample];
        }

        return values.AsSpan(0, Solved);
    }

    private double[][]? FindTangents(BoundModel drawn, double[] answer)
    {
        int draws = drawn.Parameters.Length;
        bool isSystem = !_plan.Base.IsFit && drawn.ObjectiveRow < 0;
        if (!isSystem || answer.Length == 0 || draws == 0 || (long)answer.Length * draws > MostTangentEntries)
            return null;
        double[] slopes = new double[answer.Length * draws];
        DerivedEvaluator derived = DerivedModel.For(drawn, new SolverOptions { Sensitivity = true })!.CreateEvaluator();
        return derived.Differentiate(_plan.Base.System.CreateEvaluator(), answer, null, slopes) == "" ? [.. slopes.Chunk(draws)] : null;
    }

    private void Work()
    {
        var solver = new SampleSolver(_plan, _answer, _tangents);
        double[] row = new double[_values.Length];
        for (long first; (first = (Interlocked.Increment(ref _chunksTaken) - 1L) * _plan.ChunkRows) < _states.Length;)
        {
            solver.Forget();
            for (int sample = (int)first; sample < Math.Min(first + _plan.ChunkRows, _states.Length); sample++)
            {
                bool isSolved = solver.Solve(sample, row, _clock.Token);
                if (_clock.IsOver)
                    return;
                _states[sample] = isSolved ? SampleState.Solved : SampleState.Failed;
                for (int result = 0; result < row.Length; result++)
                    _values[result][sample] = row[result];
            }
        }
    }
}
