using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Methods.Filter;

/// <summary>
/// Step 6, which the paper leaves open: Levenberg-Marquardt steps on the constraints alone, until the filter takes the point.
/// </summary>
internal sealed class Restoration(SolveContext context, TabooRegion filter)
{
    private const int MostTrials = 200;

    private readonly Problem _problem = context.Problem;
    private readonly DampedLeastSquares _solver = DampedLeastSquares.For(context.Problem.JacobianPattern);
    private readonly double[] _step = new double[context.Problem.UnknownCount], _trial = new double[context.Problem.UnknownCount];
    private readonly double[] _constraints = new double[context.Problem.RelationCount], _trialC = new double[context.Problem.RelationCount];

    /// <summary>
    /// Moves x, with its residuals c, to a point of lower θ outside the filter. Overwrites the Jacobian that it is given.
    /// </summary>
    public bool Run(Groups groups, Span<double> x, Span<double> c, Span<double> jacobian)
    {
        if (!Linearise(groups, c, jacobian))
            return false;
        double theta = groups.Measure(c).Theta, steepest = Vectors.MaxNorm(jacobian), damping = 1e-6 * steepest * steepest;
        for (int trial = 0; trial < MostTrials && damping > 0 && !context.ShouldStop && _solver.Factor(damping); trial++)
        {
            _solver.Solve(_constraints, _step);
            for (int j = 0; j < x.Length; j++)
                _trial[j] = x[j] + _step[j];
            _problem.Clamp(_trial);
            if (x.SequenceEqual(_trial))
                break;
            _problem.Residuals(_trial, _trialC);
            (double Theta, double M) pair = groups.Measure(_trialC);
            if (!(pair.Theta < theta && double.IsFinite(pair.M)))
            {
                damping *= 10;
                continue;
            }

            _trial.CopyTo(x);
            _trialC.CopyTo(c);
            if (!filter.Contains(pair))
                return true;
            (theta, damping) = (pair.Theta, damping / 10);
            _problem.Jacobian(x, jacobian);
            if (!Linearise(groups, c, jacobian))
                break;
        }

        return false;
    }

    private bool Linearise(Groups groups, ReadOnlySpan<double> c, Span<double> jacobian)
    {
        c.CopyTo(_constraints);
        ReadOnlySpan<int> starts = _problem.JacobianPattern.RowStarts;
        foreach (int row in groups.Objective)
        {
            jacobian[starts[row]..starts[row + 1]].Clear();
            _constraints[row] = 0;
        }

        return _solver.SetMatrix(jacobian);
    }
}
