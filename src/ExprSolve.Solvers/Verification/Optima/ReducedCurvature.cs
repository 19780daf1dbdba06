using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>The second-order conditions: the curvature of the Lagrangian along the moves that the active constraints allow.</summary>
internal sealed class ReducedCurvature(SolveContext context, OptimumEvidence evidence, Lagrangian at, ActiveSetSystem system)
{
    /// <summary>Curvature below this share of its terms may be the rounding of the factorisation.</summary>
    public const double LeastCurvature = 1e-11;

    // Above this share, none of it is.
    private const double ClearCurvature = 1e-6;

    // The Hessian is compared with that at this relative distance: ten times the √ε within which rounding hides the slope of a cube.
    private const double Drift = 2e-7;

    // An unknown that is zero but for rounding has no share of itself to go by, and is moved by this much of its typical magnitude.
    private const double DriftOfZero = 1e-11;

    // Newton's step is negligible at this share of the drift.
    private const double StepShare = 0.01;

    private readonly Problem _problem = context.Problem;
    private readonly double[] _moved = new double[context.Problem.UnknownCount];
    private readonly double[] _movedHessian = new double[context.Problem.HessianPattern.Count];
    private readonly double[] _doubt = new double[context.Problem.UnknownCount];

    /// <summary>
    /// Whether the curvature is positive by more than it changes nearby, and Newton's step is negligible. The two together are the premise
    /// of Kantorovich's theorem, by which an exact strict minimum lies within that step. An inflection or an asymptote misses one of them.
    /// </summary>
    public bool IsClearlyPositive()
    {
        if (!evidence.IsSmooth || !DifferentiateOnFirmSet())
            return false;
        MeasureDoubt();
        if (!system.Factor(j => -LeastCurvature * at.Metric(j) - _doubt[j]))
            return false;
        system.Solve(Estimate.Epsilon);
        for (int j = 0; j < _moved.Length; j++)
        {
            if (!(Math.Abs(system.Step[j]) <= StepShare * Distance(j)))
                return false;
        }

        return true;
    }

    /// <summary>Whether some direction may be flat, even with an unknown held if one is given.</summary>
    public bool MayBeFlat(int? held = null)
    {
        if (!DifferentiateOnFirmSet() || !at.IsSmooth)
            return true;
        if (held is { } unknown)
            at.IsHeld[unknown] = true;
        return !system.Factor(j => -ClearCurvature * at.Metric(j));
    }

    /// <summary>Whether the curvature is clearly negative. That rules out a minimum only where the multipliers are unique.</summary>
    public bool IsSaddle() => evidence.IsSmooth && evidence.Differentiate()
        && !system.Factor(j => ClearCurvature * at.Metric(j)) && system.HasIndependentGradients();

    /// <summary>Whether the active gradients are dependent, or one vanishes, so that there may be no multipliers.</summary>
    public bool HasDependentGradients() => evidence.Differentiate() && !system.HasIndependentGradients();

    // A bound or an inequality that bears no clear weight does not keep a move from leaving it.
    private bool DifferentiateOnFirmSet()
    {
        if (!evidence.Differentiate())
            return false;
        for (int j = 0; j < _moved.Length; j++)
            at.IsHeld[j] &= IsFirm(j);
        for (int row = 0; row < at.IsActive.Length; row++)
            at.IsActive[row] &= !_problem.IsInequality(row) || at.Weight(row) > OptimumEvidence.FirmShare;
        return true;
    }

    private bool IsFirm(int j) =>
        _problem.Lower[j] == _problem.Upper[j]
        || Math.Abs(at.Slopes[j]) > at.Explained(j, OptimumEvidence.FirmShare) + DriftOfZero * at.Stiffness(j);

    private double Distance(int j) => Drift * Math.Abs(at.Point[j]) + DriftOfZero * at.Units[j];

    // By Gershgorin's theorem, subtracting the row sums of a change from the diagonal outweighs that change in every direction.
    private void MeasureDoubt()
    {
        for (int j = 0; j < _moved.Length; j++)
        {
            double move = at.IsHeld[j] ? 0 : Distance(j) * Irregular.Signed(j);
            _moved[j] = at.Point[j] + move < _problem.Lower[j] || at.Point[j] + move > _problem.Upper[j]
                ? at.Point[j] - move
                : at.Point[j] + move;
        }

        _problem.Clamp(_moved);
        _problem.Hessian(_moved, at.Multipliers, _movedHessian);
        Array.Clear(_doubt);
        SparsityPattern pattern = _problem.HessianPattern;
        for (int i = 0; i < _moved.Length; i++)
        {
            for (int k = pattern.RowStartArray[i]; k < pattern.RowStartArray[i + 1]; k++)
            {
                int j = pattern.ColumnArray[k];
                double change = at.IsHeld[i] || at.IsHeld[j] ? 0 : Math.Abs(_movedHessian[k] - at.Hessian[k]);
                _doubt[i] += change * at.Units[j] / at.Units[i];
                _doubt[j] += i == j ? 0 : change * at.Units[i] / at.Units[j];
            }
        }
    }
}
