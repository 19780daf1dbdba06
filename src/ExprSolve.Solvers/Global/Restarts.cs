using System.Runtime.ExceptionServices;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// Short local runs from a sequence of starts, on several threads. A run depends only on its number and on the closest point at the
/// beginning of its batch, and runs are counted in order, so the answer is the same at any thread count.
/// </summary>
internal sealed class Restarts(SolveContext context, StartingPoints points, Predicate<double[]> isWanted)
{
    // Most searches end before threads would have paid for their start.
    private const double LeastWorkForThreads = 2e7;

    // The work of a run apart from its evaluations, so that runs which find no defined start also spend the budget.
    private const double WorkPerRun = 500;

    // Each thread holds its own factorisations.
    private const double LargestForThreads = 3e5;

    // Runs are short, since another start is cheaper than patience. Newton's method has two turns, where the model is square.
    private static readonly RunLimits Wandering = new(Iterations: 80, Patience: 20), Brief = new(Iterations: 80, Patience: 8);
    private static readonly RunLimits Impatient = new(Iterations: 100, Patience: 6);
    private static readonly LocalRun[] Runs =
    [
        new(TriesNewton: true, Metric.Steady, Impatient),
        new(TriesNewton: false, Metric.Adaptive, Brief),
        new(TriesNewton: false, Metric.Logarithmic, Brief),
        new(TriesNewton: true, Metric.Adaptive, Brief),
        new(TriesNewton: false, Metric.Steady, Impatient),
    ];

    // In one batch each kind of run meets each family of starts.
    private static readonly int BatchSize = Runs.Length * StartingPoints.FamilyCount;

    private readonly List<LocalMethods> _lanes = [];
    private double[] _closest = [];
    private int _next;

    private sealed record RestartEnd(Outcome Outcome, double[]? Point, int Iterations, double Work, EvaluationCounts Counts);

    /// <param name="x">Receives the solution.</param>
    /// <param name="limit">The count of work at which to stop. A later call goes on with the sequence.</param>
    public Outcome Run(double[] x, double limit)
    {
        while (context.Work < limit && !context.ShouldStop)
        {
            if (_next % BatchSize == 0 && context.HasBest)
                _closest = context.Best.ToArray();
            foreach (RestartEnd? end in UsesThreads() ? RunBatch(limit - context.Work) : [RunOne(Lane(0), _next)])
            {
                if (end is null || context.Work >= limit)
                    break;
                _next++;
                context.Add(end.Iterations, end.Work, end.Counts);
                if (end.Outcome.IsSuccess)
                {
                    end.Point!.CopyTo(x, 0);
                    return end.Outcome;
                }

                if (end.Point is not null)
                    context.Offer(end.Point);
                context.ReportProgress();
            }
        }

        return Outcome.Exhausted;
    }

    private bool UsesThreads() => context.Work > LeastWorkForThreads && MayUseThreads();

    private bool MayUseThreads() => context.Options is { MaxThreads: > 1, Trace: null, MaxIterations: null }
        && context.Problem is { IsThreadSafe: true, OperationCount: < LargestForThreads };

    private RestartEnd?[] RunBatch(double workLeft)
    {
        var ends = new RestartEnd?[BatchSize - _next % BatchSize];
        int threads = Math.Min(context.Options.MaxThreads, ends.Length), taken = -1;
        long spent = 0;
        bool isDone = false;
        Lane(threads - 1);

        // Runs are taken in order and never abandoned, so those that finish are a prefix of the batch.
        void Work(int thread)
        {
            while (!Volatile.Read(ref isDone) && Interlocked.Increment(ref taken) is int k && k < ends.Length)
            {
                RestartEnd end = ends[k] = RunOne(_lanes[thread], _next + k);
                if (end.Outcome.IsSuccess || Interlocked.Add(ref spent, (long)end.Work) >= workLeft || context.Clock.IsOver)
                    Volatile.Write(ref isDone, true);
            }
        }

        try
        {
            Parallel.For(0, threads, Work);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return ends;
    }

    private LocalMethods Lane(int number)
    {
        while (_lanes.Count <= number)
        {
            int threads = MayUseThreads() ? 1 : context.Threads;
            var lane = new SolveContext(context.Problem.Fork(), context) { Weights = context.Weights, Threads = threads };
            _lanes.Add(new LocalMethods(lane));
        }

        return _lanes[number];
    }

    private RestartEnd RunOne(LocalMethods methods, int index)
    {
        SolveContext lane = methods.Context;
        lane.Begin();
        double[] x = new double[lane.Problem.UnknownCount];
        Outcome outcome = points.Draw(index, _closest, lane, x) ? Runs[index % Runs.Length].From(x, methods) : Outcome.Exhausted;
        if (outcome.IsSuccess && isWanted(x))
            return new RestartEnd(outcome, x, lane.Iterations, lane.Work + WorkPerRun, lane.Problem.Counts);
        double[]? closest = lane.HasBest ? lane.Best.ToArray() : null;
        return new RestartEnd(Outcome.Exhausted, closest, lane.Iterations, lane.Work + WorkPerRun, lane.Problem.Counts);
    }

    /// <summary>Newton's method, or else Levenberg-Marquardt with a metric and limits.</summary>
    private sealed record LocalRun(bool TriesNewton, Metric Metric, RunLimits Limits)
    {
        public Outcome From(double[] x, LocalMethods methods)
        {
            if (!TriesNewton || !methods.Context.Problem.IsSquare)
                return methods.Marquardt.Run(x, Metric, Limits);

            // Among many unknowns some always take a wild step, so full steps from a random start lead nowhere.
            if (AutoMethod.IsLargeSquare(methods.Context.Problem))
                GuardedRuns.Clipped(methods.Context, x, double.PositiveInfinity);
            return methods.Newton.Run(x, Wandering);
        }
    }
}
