using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification;

/// <summary>Decides whether a point is a solution.</summary>
internal sealed class SuccessTest(SolveContext context)
{
    public const double NarrowGate = 1e-9;
    public const double WideGate = 1e-5;

    public bool Accept(Span<double> x, double gate = NarrowGate)
    {
        Problem problem = context.Problem;
        SparsityPattern pattern = problem.JacobianPattern;
        double[] f = new double[problem.RelationCount], jacobian = new double[pattern.Count];
        EvaluationCounts counts = problem.Counts;
        problem.ResidualsAndJacobian(x, f, jacobian);
        problem.Counts = counts;
        for (int row = 0; row < f.Length; row++)
        {
            double size = 0;
            for (int k = pattern.RowStarts[row]; k < pattern.RowStarts[row + 1]; k++)
                size += Math.Abs(jacobian[k] * x[pattern.Columns[k]]);
            if (!(Math.Abs(problem.Violation(row, f[row])) <= Math.Min(gate, 1e-14) * size))
                return false;
        }

        return problem.Contains(x);
    }
}
