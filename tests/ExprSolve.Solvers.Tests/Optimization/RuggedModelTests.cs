namespace ExprSolve.Solvers.Tests.Optimization;

/// <summary>Models with many local optima, which differ in the bounds that they lie on.</summary>
public class RuggedModelTests
{
    private const int Size = 12;

    // The objective is linear in each unknown, so it is least at a corner of the box, and all corners can be tried.
    [Test]
    public void ASpinGlassReachesItsGroundState()
    {
        (int I, int J)[] pairs = [.. Enumerable.Range(0, Size).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)))];
        static int Coupling((int I, int J) pair) => (7 * pair.I * pair.I + 13 * pair.J + pair.I * pair.J) % 19 - 9;
        static int Spin(int corner, int i) => 2 * (corner >> i & 1) - 1;
        int least = Enumerable.Range(0, 1 << Size)
            .Min(corner => pairs.Sum(pair => Coupling(pair) * Spin(corner, pair.I) * Spin(corner, pair.J)));
        string energy = string.Join(" + ", pairs.Select(pair => $"({Coupling(pair)})*x[{pair.I + 1}]*x[{pair.J + 1}]"));

        SolveResult result = Model.Parse($"var x[1..{Size}] in [-1, 1]; minimize {energy}").Solve();

        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Objective, Is.EqualTo(least).Within(1e-9));
    }
}
