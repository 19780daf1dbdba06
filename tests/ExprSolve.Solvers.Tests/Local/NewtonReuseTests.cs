using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Local;

public class NewtonReuseTests
{
    private const int Size = 100;

    // The mean m of the H-equation's solution obeys m = 1 + c·m²/4 on any mesh, since the kernel and its transpose add up to one.
    private static readonly double MeanOfH = 2 / 0.9 * (1 - Math.Sqrt(1 - 0.9));

    [Test]
    public void ADenseSystemReachesFullPrecisionOnFewFactorisations()
    {
        var (x, factorisations, reuses) = Solve(HEquation(0.9));
        Assert.That(x.Average(), Is.EqualTo(MeanOfH).Within(4e-15));
        Assert.That(factorisations, Is.LessThanOrEqualTo(2));
        Assert.That(reuses, Is.InRange(3, 10));
    }

    [Test]
    public void AMeshReachesFullPrecisionOnFewFactorisations()
    {
        // The five-point Laplacian is exact for s = i·(n + 1 − i)·j·(n + 1 − j)/n⁴, so s is the solution.
        var (x, factorisations, _) = Solve("""
            param n = 40
            var u[i in 1..n, j in 1..n] start 0
            let at(i, j) = if i < 1 or i > n or j < 1 or j > n then 0 else u[i, j]
            let q(i) = i*(n + 1 - i)/n^2
            for i in 1..n, j in 1..n {
              n^2*(4*u[i, j] - at(i-1, j) - at(i, j-1) - at(i, j+1) - at(i+1, j)) + exp(9*u[i, j]) = 2*(q(i) + q(j)) + exp(9*q(i)*q(j))
            }
            """);
        double[] side = [.. Enumerable.Range(1, 40).Select(i => i * (41 - i) / 1600.0)];
        Assert.That(x, Is.EqualTo(side.SelectMany(first => side.Select(second => first * second))).Within(1e-15));
        Assert.That(factorisations, Is.LessThanOrEqualTo(2));
    }

    [Test]
    public void ASingularRootIsStillFound() => Assert.That(Solve(HEquation(1)).X.Average(), Is.EqualTo(2).Within(1e-6));

    [Test]
    public void NoRootIsClaimedPastTheFold()
    {
        var solver = new Solver(Model.Parse(HEquation(1.001)), new SolverOptions { Method = SolveMethod.Newton, MaxIterations = 100 });
        Assert.That(solver.Solve([], new double[Size]), Is.Not.EqualTo(SolveStatus.Solved));
    }

    [Test]
    public void NoStepLeavesTheBounds()
    {
        double largest = 0;
        var options = new SolverOptions { Method = SolveMethod.Newton, Trace = line => largest = Math.Max(largest, line.Point.Max()) };
        var status = new Solver(Model.Parse(HEquation(0.9, "in [0, 1.83]")), options).Solve([], new double[Size]);
        Assert.That(status, Is.Not.EqualTo(SolveStatus.Solved));
        Assert.That(largest, Is.InRange(1.8, 1.83));
    }

    [Test]
    public void ASmallSystemTakesPureNewtonSteps() =>
        Assert.That(Solve("var x start 3; var y start 1; x^2 + y^2 = 4; x*y = 1").Reuses, Is.Zero);

    [Test]
    public void AWarmSolveAllocatesNothingAndRepeatsItself()
    {
        var solver = new Solver(
            Model.Parse(HEquation(0.9)).Compile(new CompileOptions { Backend = Backend.Emitted }), new SolverOptions { MaxThreads = 1 });
        double[] first = new double[Size], second = new double[Size];
        solver.Solve([], first);
        Assert.That(Allocations.Of(() => solver.Solve([], second)), Is.Zero);
        Assert.That(second, Is.EqualTo(first));
    }

    private static string HEquation(double albedo, string bounds = "") => FormattableString.Invariant($$"""
        param n = {{Size}}
        var x[i in 1..n] {{bounds}} start 1
        for i in 1..n { x[i] = 1/(1 - sum(j in 1..n, {{albedo}}/(2*n)*(i - 0.5)/(i + j - 1)*x[j])) }
        """);

    private static (double[] X, int Factorisations, int Reuses) Solve(string text)
    {
        List<string> steps = [];
        var solver = new Solver(Model.Parse(text), new SolverOptions { Method = SolveMethod.Newton, Trace = line => steps.Add(line.Step) });
        double[] x = new double[solver.Unknowns.Count];
        Assert.That(solver.Solve([], x), Is.EqualTo(SolveStatus.Solved));
        return (x, steps.Skip(1).Count(step => step != "reuse"), steps.Count(step => step == "reuse"));
    }
}
