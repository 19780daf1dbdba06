using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// Following the 2-D Bratu problem from λ = 0, round its fold and on to u = 2, beside one solve at λ = 6 from zeros. Both have the model
/// compiled and one thread; the curve's time includes compiling the derivatives by λ.
/// </summary>
internal sealed class FollowSuite : Suite
{
    // The fold of the continuous problem is at 6.808124. Central differences on this mesh miss it by a few times h² = 1e-4.
    private const double Fold = 6.808124, MeshError = 5e-4;

    private const string Bratu = """
        param n = 100; param lambda = 6
        let c = lambda/(n + 1)^2
        var u[i in 1..n, j in 1..n] in [-1, 2] start 0
        let at(i, j) = if i < 1 or i > n or j < 1 or j > n then 0 else u[i, j]
        for i in 1..n, j in 1..n { 4*u[i, j] - at(i-1, j) - at(i, j-1) - at(i, j+1) - at(i+1, j) - c*exp(u[i, j]) = 0 }
        """;

    public override string Name => "follow";

    public override string Summary => "the fold of the 2-D Bratu problem on 100 × 100 points, beside one solve";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        Model model = Model.Parse(Bratu);
        var options = new SolverOptions { MaxThreads = 1, Proof = ProofEffort.Never };
        var seconds = Timing.Best(() => Timing.ProcessorSeconds(Follow), () => Timing.ProcessorSeconds(Solve), rounds: 5);
        yield return new Row("Curve of 2-D Bratu round its fold, 10,000 unknowns, processor time", "one solve of ours", seconds, 60);

        void Follow()
        {
            SolutionCurve curve = model.Follow("lambda", 0, 7, new FollowOptions { Solver = options });
            if (curve.Events is not [{ Event: CurveEvent.Fold } fold] || Math.Abs(fold.ParameterValue - Fold) > MeshError)
                throw new BenchmarkException($"The fold was missed. {curve.Message}");
        }

        void Solve()
        {
            if (!model.Solve(options).IsSuccess)
                throw new BenchmarkException("The solve failed.");
        }
    }
}
