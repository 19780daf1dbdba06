using ExprSolve.Solvers.Global.Optima;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Tests.Optimization;

public class LinearConflictTests
{
    private const int Unknowns = 4, Rows = 6;

    [TestCase("minimize x + y + z; x - y >= 1; y - z >= 1; z - x >= 1")]
    [TestCase("var x, y, z in [0, inf]; minimize x + y + z; x - y >= 0.1; 3*y - 3*z >= 1; z - x >= 0.7")]
    [TestCase("minimize x^2 + y^2; x - y = 1; y - z = 1; x - z = 3")]
    public void RelationsThatAddUpToAContradictionHaveNoSolution(string text) =>
        Assert.That(Model.Parse(text).Solve(new SolverOptions { Effort = 0.1 }).Status, Is.EqualTo(SolveStatus.NoSolution));

    // All rows hold with equality at one point, and the last is a weighted sum of the others, turned round. So it has no room to give.
    [Test]
    public void TheLeastExcessIsAConflictAndNoneIsNot([Values(0, 1.0 / (1 << 30))] double excess)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            double[] Draw(int count, int from) => [.. Enumerable.Range(0, count).Select(_ => random.Next(from, 9) / 4.0)];
            double[] point = Draw(Unknowns, -8), weights = Draw(Rows, 1);
            double[][] rows = [.. weights.Select(_ => Draw(Unknowns, -8))];
            double[] last = [.. Enumerable.Range(0, Unknowns).Select(j => -rows.Zip(weights, (row, weight) => weight * row[j]).Sum())];
            string Relation(double[] row, double shift) => string.Join(" + ", row.Select((a, j) => $"({Exact(a)})*x{j}"))
                + $" <= {Exact(row.Zip(point, (a, x) => a * x).Sum() - shift)}\n";
            string text = string.Concat(rows.Select(row => Relation(row, 0))) + Relation(last, excess);

            var context = new SolveContext(new CompiledProblem(Model.Parse(text).Compile()), SolverOptions.Default);

            Assert.That(LinearConflict.Exists(context), Is.EqualTo(excess > 0), text);
        }
    }

    private static string Exact(double value) => $"{(long)(value * (1 << 30))}/{1 << 30}";
}
