using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// Follows the curve F(x) = s·F(x₀) from s = 1 to s = 0, by arc length, so that it passes the turning points where s has to rise
/// again and where every descent stops. The curve is the same however the equations and unknowns are scaled.
/// </summary>
internal sealed class Homotopy(SolveContext context, Newton newton)
{
    private readonly Problem _problem = context.Problem;
    private readonly EquationRows _equations = new(context.Problem);
    private readonly double[] _f = new double[context.Problem.RelationCount];
    private readonly double[] _jacobian = new double[context.Problem.JacobianPattern.Count];
    private readonly double[] _first = new double[context.Problem.UnknownCount];
    private readonly double[] _slope = new double[context.Problem.UnknownCount];
    private readonly double[] _step = new double[context.Problem.UnknownCount];
    private readonly double[] _tangent = new double[context.Problem.UnknownCount];
    private readonly double[] _units = new double[context.Problem.UnknownCount];
    private readonly double[] _trial = new double[context.Problem.UnknownCount];

    private LinearSolver Lu => field ??= LinearSolver.For(_equations.Pattern);

    /// <param name="x">The start, and then the last point.</param>
    /// <param name="direction">−1 to leave the start with s falling, 1 with s rising.</param>
    /// <param name="steps">The most steps to try.</param>
    public bool Run(Span<double> x, int direction, int steps)
    {
        Lu.Forget();
        if (!Linearize(x, isFirst: true))
            return false;
        double s = 1, length = 0.1, rate = Turn(x, direction);
        for (int count = 0; count < steps && length > 1e-7 && !context.ShouldStop; count++)
        {
            // The end is within reach once a full Newton step is no longer than the next step.
            if (s * rate < 0 && Math.Abs(s) <= length * Math.Abs(rate))
            {
                x.CopyTo(_trial);
                if (newton.Run(_trial, iterations: 30, patience: 1))
                {
                    _trial.CopyTo(x);
                    return true;
                }
            }

            double trialS = s + length * rate;
            int corrections = Follow(x, length, ref trialS);
            if (corrections < 0)
            {
                length /= 3;
                continue;
            }

            _trial.CopyTo(x);
            (s, length, rate) = (trialS, Math.Min(length * (corrections <= 2 ? 2 : 1), 1), Turn(x, 0));
            context.Iterate(x, _f);
            if (context.IsTracing)
                context.Trace("", x, _problem.ViolationNorm(_f), ("s", s), ("step", length));
            if (!(Math.Abs(s) < 1e12))
                break;
        }

        return false;
    }

    /// <summary>Evaluates and factors at a point, and finds dx/ds = J⁻¹F(x₀) there.</summary>
    private bool Linearize(ReadOnlySpan<double> x, bool isFirst = false)
    {
        _problem.ResidualsAndJacobian(x, _f, _jacobian);
        bool isFactored = Lu.Factor(_equations.Select(_jacobian));
        context.Work += Costs.Iteration(_problem) + Costs.Of(Lu);
        for (int k = 0; k < _first.Length && isFirst; k++)
            _first[k] = _f[_equations[k]];
        if (!isFactored)
            return false;
        _first.CopyTo(_slope, 0);
        Lu.Solve(_slope);
        return Vectors.MaxNorm(_slope) is > 0 and < double.PositiveInfinity;
    }

    /// <summary>Sets the unit tangent, pointing the way it did before unless a direction is given, and returns ds along it.</summary>
    private double Turn(ReadOnlySpan<double> x, int direction)
    {
        double largest = 0;
        for (int j = 0; j < x.Length; j++)
        {
            _units[j] = Math.Max(Math.Abs(x[j]), context.Scale[j]);
            _step[j] = _slope[j] / _units[j];
            largest = Math.Max(largest, Math.Abs(_step[j]));
        }

        double rate = (direction != 0 ? direction : Math.CopySign(1, Vectors.Dot(_step, _tangent))) / largest;
        for (int j = 0; j < x.Length; j++)
            _tangent[j] = rate * _step[j];
        return rate;
    }

    /// <summary>Steps along the tangent, and returns to the curve by Newton steps at right angles to it.</summary>
    /// <returns>The number of those, or −1 if they fail.</returns>
    private int Follow(ReadOnlySpan<double> x, double length, ref double s)
    {
        for (int j = 0; j < x.Length; j++)
            _trial[j] = x[j] + length * _tangent[j] * _units[j];
        double limit = 0.5 * length;
        for (int count = 1; count <= 5 && !context.Clock.IsOver; count++)
        {
            _problem.Clamp(_trial);
            if (!Linearize(_trial))
                return -1;
            for (int k = 0; k < _step.Length; k++)
                _step[k] = s * _first[k] - _f[_equations[k]];
            Lu.Solve(_step);

            double change = -AlongTangent(_step) / AlongTangent(_slope), size = 0;
            for (int j = 0; j < x.Length; j++)
                size = Math.Max(size, Math.Abs(_step[j] += change * _slope[j]) / _units[j]);
            s += change;
            if (size < 0.01 * length)
                return x.SequenceEqual(_trial) ? -1 : count;
            if (!(size < limit))
                return -1;
            Vectors.AddScaled(1, _step, _trial);
            limit = 0.6 * size;
        }

        return -1;
    }

    private double AlongTangent(double[] move)
    {
        double sum = 0;
        for (int j = 0; j < move.Length; j++)
            sum += _tangent[j] * move[j] / _units[j];
        return sum;
    }
}
