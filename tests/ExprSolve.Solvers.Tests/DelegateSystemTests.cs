namespace ExprSolve.Solvers.Tests;

public class DelegateSystemTests
{
    private static readonly TestCaseData[] WithoutRoots =
    [
        Scalar("exp(-x)", x => Math.Exp(-x), x => -Math.Exp(-x)),
        Scalar("tanh(x) - 1", x => Math.Tanh(x) - 1, x => Math.Pow(Math.Cosh(x), -2)),
        Scalar("x + 1 - x", x => x + 1 - x, _ => 0),
        Scalar("1/(x - 2)", x => 1 / (x - 2), x => -Math.Pow(x - 2, -2)),
        Scalar("x + floor(x) - 1", x => x + Math.Floor(x) - 1, _ => 1),
        Scalar("x^2 + 1e-20", x => x * x + 1e-20, x => 2 * x),
        Scalar("sin(x) - 2", x => Math.Sin(x) - 2, Math.Cos),
    ];

    private static TestCaseData Scalar(string name, Func<double, double> value, Func<double, double> slope) =>
        new TestCaseData(value, slope).SetArgDisplayNames(name);

    private static void Circle(ReadOnlySpan<double> x, Span<double> f) => (f[0], f[1]) = (x[0] * x[0] + x[1] * x[1] - 25, x[0] - x[1] + 1);

    [Test]
    public void ResidualsAloneAreEnough()
    {
        SolveResult result =
            new Solver(new DelegateSystem(2, 2, Circle) { Unknowns = ["a", "b"], UpperBounds = [0, double.PositiveInfinity] }).Solve();
        Assert.That(new[] { result["a"], result["b"] }, Is.EqualTo(new[] { -4.0, -3 }).Within(1e-13));
    }

    [TestCase(SolveMethod.Newton)]
    [TestCase(SolveMethod.LevenbergMarquardt)]
    [TestCase(SolveMethod.Filled)]
    [TestCase(SolveMethod.Filter)]
    public void MethodsTakeAHostsDerivatives(SolveMethod method)
    {
        var system = new DelegateSystem(2, 2, Circle)
        {
            Jacobian = (x, values) => (values[0], values[1], values[2], values[3]) = (2 * x[0], 2 * x[1], 1, -1),
            Hessian = (_, w, values) => (values[0], values[2]) = (2 * w[0], 2 * w[0]),
            Start = [3.1, 3.9],
        };
        SolveResult result = new Solver(system, new SolverOptions { Method = method }).Solve();
        Assert.That(new[] { result["x[0]"], result["x[1]"] }, Is.EqualTo(new[] { 3.0, 4 }).Within(1e-12));
    }

    [Test]
    public void ABandedPatternNeedsFewDifferences()
    {
        const int N = 1000;
        int[][] rows = [.. Enumerable.Range(0, N).Select(i => Enumerable.Range(i - 1, 3).Where(j => j is >= 0 and < N).ToArray())];
        int[] starts = [0, .. Enumerable.Range(1, N).Select(i => Math.Min(3 * i - 1, 3 * N - 2))];
        static void Broyden(ReadOnlySpan<double> x, Span<double> f)
        {
            for (int i = 0; i < N; i++)
                f[i] = (3 - 2 * x[i]) * x[i] - (i > 0 ? x[i - 1] : 0) - 2 * (i < N - 1 ? x[i + 1] : 0) + 1;
        }

        var solver = new Solver(new DelegateSystem(N, N, Broyden)
        {
            JacobianPattern = new SparsityPattern(N, N, starts, [.. rows.SelectMany(row => row)]),
            Start = [.. Enumerable.Repeat(-1.0, N)],
        });
        SolveResult result = solver.Solve();
        Assert.That(result.Best[N / 2], Is.EqualTo(-Math.Sqrt(0.5)).Within(1e-14));
        Assert.That(result.Evaluations.Residual, Is.LessThan(60));
    }

    [TestCaseSource(nameof(WithoutRoots))]
    public void NoFalseRootIsClaimed(Func<double, double> value, Func<double, double> slope)
    {
        foreach (PointFunction jacobian in new PointFunction[] { null, (x, values) => values[0] = slope(x[0]) })
        {
            var system = new DelegateSystem(1, 1, (x, f) => f[0] = value(x[0])) { Jacobian = jacobian };
            Assert.That(new Solver(system, new SolverOptions { Effort = 0.05 }).Solve().Status, Is.EqualTo(SolveStatus.NotFound));
        }
    }

    [Test]
    public void AMultipleRootIsAccepted() =>
        Assert.That(new Solver(new DelegateSystem(1, 1, (x, f) => f[0] = x[0] * x[0] - 6 * x[0] + 9)).Solve()["x[0]"],
            Is.EqualTo(3).Within(1e-6));

    [Test]
    public void TheHostIsCalledOnlyInsideTheBoundsAndOnItsOwnThread()
    {
        int thread = Environment.CurrentManagedThreadId, strays = 0;
        void Residuals(ReadOnlySpan<double> x, Span<double> f)
        {
            strays += x[0] is < 0 or > 1 || x[1] is < 0 or > 1 || Environment.CurrentManagedThreadId != thread ? 1 : 0;
            (f[0], f[1]) = (x[0] + x[1] - 3, x[0] * x[1] - 0.5);
        }

        var system = new DelegateSystem(2, 2, Residuals)
        {
            LowerBounds = [0, 0],
            UpperBounds = [1, 1],
            Kinds = [RelationKind.Equal, RelationKind.LessOrEqual],
        };
        SolveResult result = new Solver(system, new SolverOptions { Effort = 0.2 }).Solve();
        Assert.That((result.Status, strays), Is.EqualTo((SolveStatus.NotFound, 0)));
    }

    [Test]
    public void MistakesAreNamed()
    {
        Assert.That(() => new DelegateSystem(2, 2, Circle) { Start = [1] },
            Throws.ArgumentException.With.Message.Contains("Start has 1 entries"));
        Assert.That(() => new DelegateSystem(2, 2, Circle) { Unknowns = ["a", "a"] },
            Throws.ArgumentException.With.Message.Contains("distinct"));
        var solver = new Solver(new DelegateSystem(1, 1, (_, _) => throw new FormatException()));
        Assert.That(() => solver.Solve(), Throws.TypeOf<FormatException>());
    }
}
