using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests;

public class SolverTests
{
    private const string Circle = "param r = 2; param k = r/2; x^2 + y^2 = r^2; x*y = k; x >= y";
    private const string Endless = "x*y = 1; x^2*y^2 = 4";

    [Test]
    public void AFailureThrowsOnlyWhenAValueIsAskedFor()
    {
        SolveResult result = Model.Parse("x^2 + 1 = 0").Solve();
        Assert.That(result.Best, Has.Count.EqualTo(1));
        Assert.That(() => result["x"], Throws.InvalidOperationException.With.Message.Contains("cannot hold"));
        Assert.That(() => Model.Parse("speed = 1").Solve()["sped"], Throws.TypeOf<KeyNotFoundException>().With.Message.Contains("'speed'"));
    }

    [Test]
    public void ParamsAndStartsCanChange()
    {
        var solver = new Solver(Model.Parse("param a = 4; param b = 2*a; var x start a; x^2 = b"));
        solver.SetParameter("a", 8);
        Assert.That(solver.Solve()["x"], Is.EqualTo(4));
        solver.SetStart("x", -1);
        Assert.That(solver.Solve()["x"], Is.EqualTo(-4));
        double[] x = [7];
        Assert.That((solver.Solve(x, x), x[0]), Is.EqualTo((SolveStatus.Solved, 4.0)));
        solver.SetParameter(1, 9);
        Assert.That(solver.Solve()["x"], Is.EqualTo(-3));
        solver.SetStart(0, double.NaN);
        Assert.That(solver.Solve()["x"], Is.EqualTo(3));
    }

    [Test]
    public void BoundsFollowParams()
    {
        var solver = new Solver(Model.Parse("param top = 5; var x in [0, top]; x^2 = 9"));
        solver.SetParameter("top", 2);
        Assert.That(solver.Solve().Status, Is.EqualTo(SolveStatus.NoSolution));
        solver.SetParameter("top", -1);
        Assert.That(solver.Solve().Explanations[0].Message, Is.EqualTo("The bounds leave no value for x in [0, -1]."));
        solver.SetParameter("top", 4);
        Assert.That(solver.Solve()["x"], Is.EqualTo(3));
    }

    [Test]
    public void BadCallsAreRefusedClearly()
    {
        var solver = new Solver(Model.Parse("param n = 3; var u[1..n]; for i in 1..n { u[i] = i }"));
        Assert.That(() => solver.SetParameter("n", 4), Throws.InvalidOperationException.With.Message.Contains("'n' sets a size"));
        Assert.That(() => solver.SetParameter("m", 4), Throws.ArgumentException.With.Message.Contains("no param named 'm'"));
        Assert.That(() => solver.SetStart("u[4]", 4), Throws.ArgumentException);
        Assert.That(() => solver.Solve(default, new double[2]), Throws.ArgumentException.With.Message.Contains("3 unknowns"));
        Assert.That(() => new SolverOptions { Tolerance = -1 }, Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    [TestCase(Circle)]
    [TestCase("param p = 1; var x, y start 5; atan(x + y) = p; atan(x - y) = 0")]
    [TestCase("param p = 1; var x, y start 3; (x - p)^2 = 0; y^3 = 0")]
    [TestCase("param p = 1; x^2 + y^2 + z = 5*p; x + y <= 1")]
    public void AWarmSolveAllocatesNothing(string text)
    {
        var solver = new Solver(Model.Parse(text).Compile(new CompileOptions { Backend = Backend.Interpreter }));
        double[] start = [.. solver.Unknowns.Select((_, j) => 3.0 - j)], x = new double[start.Length];
        int solved = 0;
        Round();
        Assert.That(Allocations.Of(Round), Is.Zero);
        Assert.That(solved, Is.EqualTo(40));

        void Round()
        {
            for (int k = 0; k < 20; k++)
            {
                solver.SetParameter(0, 1.2 + k / 100.0);
                solved += solver.Solve(start, x) == SolveStatus.Solved ? 1 : 0;
            }
        }
    }

    [Test]
    public void EightThreadsGiveTheAnswersOfOne()
    {
        CompiledSystem system = Model.Parse("param p = 0; var x, y start 0; x^2 + y^2 = 4 + p; x^3 - 2*x + 2 = y*sin(p)").Compile();
        double[] Answer(Solver solver, int k)
        {
            solver.SetParameter("p", k / 10.0);
            return solver.Solve() is { IsSuccess: true } result ? [.. result.Best] : null;
        }

        double[][] alone = [.. Enumerable.Range(0, 80).Select(k => Answer(new Solver(system), k))], together = new double[80][];
        Thread[] threads =
        [
            .. Enumerable.Range(0, 8).Select(first => new Thread(() =>
            {
                var solver = new Solver(system);
                for (int k = first; k < together.Length; k += 8)
                    together[k] = Answer(solver, k);
            })),
        ];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        Assert.That(together, Is.EqualTo(alone).And.All.Not.Null);
    }

    [Test]
    public void CancellationKeepsTheClosestPoint()
    {
        using var source = new CancellationTokenSource();
        void CancelLate(IterationRecord record)
        {
            if (record.Iteration >= 500)
                source.Cancel();
        }

        SolveResult result = Model.Parse(Endless).Solve(new SolverOptions { Trace = CancelLate }, source.Token);
        Assert.That((result.Status, result.Message), Is.EqualTo((SolveStatus.Limit, "The search was cancelled.")));
        Assert.That(result.Iterations, Is.InRange(500, 502));
        Assert.That(result.Residual, Is.LessThan(3));
    }

    [Test]
    public void LimitsStopTheSearch()
    {
        SolveResult counted = Model.Parse(Endless).Solve(new SolverOptions { MaxIterations = 300 });
        Assert.That((counted.Status, counted.Iterations), Is.EqualTo((SolveStatus.Limit, 300)));
        Assert.That(Model.Parse(Endless).Solve(new SolverOptions { TimeLimit = TimeSpan.Zero }).Message,
            Is.EqualTo("The time limit ended the search."));
        Assert.That(() => Model.Parse(Endless).Check(new CancellationToken(canceled: true)),
            Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    public void ALongSearchReportsProgress()
    {
        using var source = new CancellationTokenSource();
        var listener = new Listener(source);
        Model.Parse(Endless).Solve(new SolverOptions { Progress = listener, Effort = 1000 }, source.Token);
        Assert.That(listener.Report.Elapsed.TotalSeconds, Is.GreaterThanOrEqualTo(0.1));
        Assert.That(listener.Report.Stage, Is.Not.Empty);
        Assert.That(listener.Thread, Is.EqualTo(Environment.CurrentManagedThreadId));
    }

    private sealed class Listener(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public SolveProgress Report { get; private set; }

        public int Thread { get; private set; }

        void IProgress<SolveProgress>.Report(SolveProgress value)
        {
            (Report, Thread) = (value, Environment.CurrentManagedThreadId);
            source.Cancel();
        }
    }
}
