using System.Runtime.ExceptionServices;
using ExprSolve.Solvers.Local;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// Short local runs from a sequence of starts, on several threads. A run depends only on its number and on the closest point at the
/// beginning of its batch, and runs are counted in order, so the answer is the same at any thread count.
/// </summary>
internal sealed class Restarts(SolveContext context, StartingPoints points, Predicate<double[]> isWanted)
{
    private const int BatchSize = 55;

    // Each thread holds its own factorisations.
    private const double LargestForThreads = 3e5;

    private readonly List<LocalMethods> _lanes = [];
    private double[] _closest = [];
    private int _next;

    private sealed record Outcome(bool IsSolved, double[]? Point, int Iterations, double Work, EvaluationCounts Counts);

    /// <param name="x">Receives the solution.</param>
    /// <param name="limit">The count of work at which to stop. A later call goes on with the sequence.</param>
    public bool Run(double[] x, double limit)
    {
        context.Stage = Stages.Restarts;
        while (context.Work < limit && !context.ShouldStop)
        {
            if (_next % BatchSize == 0 && double.IsFinite(context.BestNorm))
                _closest = context.Best.ToArray();
            foreach (Outcome? outcome in UsesThreads() ? RunBatch(limit - context.Work) : [RunOne(Lane(0), _next)])
            {
                if (outcome is null || context.Work >= limit)
                    break;
                if (Count(outcome, x))
                    return true;
            }
        }

        return false;
    }

    // Most searches end before threads would have paid for their start.
    private bool UsesThreads() => context.Work > 2e7 && context.Options is { MaxThreads: > 1, Trace: null, MaxIterations: null }
        && context.Problem.IsThreadSafe && context.Problem.OperationCount < LargestForThreads;

    private bool Count(Outcome outcome, double[] x)
    {
        _next++;
        context.Add(outcome.Iterations, outcome.Work, outcome.Counts);
        if (outcome.IsSolved)
            outcome.Point!.CopyTo(x, 0);
        else if (outcome.Point is not null)
            context.Offer(outcome.Point);
        context.ReportProgress();
        return outcome.IsSolved;
    }

    private Outcome?[] RunBatch(double workLeft)
    {
        var outcomes = new Outcome?[BatchSize - _next % BatchSize];
        int threads = Math.Min(context.Options.MaxThreads, outcomes.Length), taken = -1;
        long spent = 0;
        bool isDone = false;
        Lane(threads - 1);

        // Runs are taken in order and never abandoned, so those that finish are a prefix of the batch.
        void Work(int thread)
        {
            while (!Volatile.Read(ref isDone) && Interlocked.Increment(ref taken) is int k && k < outcomes.Length)
            {
                Outcome outcome = outcomes[k] = RunOne(_lanes[thread], _next + k);
                if (outcome.IsSolved || Interlocked.Add(ref spent, (long)outcome.Work) >= workLeft || context.Clock.IsOver)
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

        return outcomes;
    }

    private LocalMethods Lane(int number)
    {
        while (_lanes.Count <= number)
            _lanes.Add(new LocalMethods(new SolveContext(context.Problem.Fork(), context) { Weights = context.Weights }));
        return _lanes[number];
    }

    private Outcome RunOne(LocalMethods methods, int index)
    {
        SolveContext lane = methods.Context;
        lane.Begin();
        double[] x = new double[lane.Problem.UnknownCount];
        bool isSolved = points.Draw(index, _closest, lane, x, new double[lane.Problem.RelationCount]) && Descend(methods, index, x)
            && isWanted(x);
        double[]? point = isSolved ? x : double.IsFinite(lane.BestNorm) ? lane.Best.ToArray() : null;
        return new Outcome(isSolved, point, lane.Iterations, lane.Work + 500, lane.Problem.Counts);
    }

    private static bool Descend(LocalMethods methods, int index, double[] x) => (index % 5) switch
    {
        0 or 3 when methods.IsSquare => methods.Newton.Run(x, iterations: 80, patience: 20),
        1 or 3 => methods.Marquardt.Run(x, Metric.Adaptive, iterations: 80, patience: 8),
        2 => methods.Marquardt.Run(x, Metric.Logarithmic, iterations: 80, patience: 8),
        _ => methods.Marquardt.Run(x, Metric.Steady, iterations: 100, patience: 6),
    };
}
