using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Steps;

/// <summary>
/// L = f + Σ λᵢcᵢ and its derivatives at one point, with the sizes of their terms. Whatever is measured against those sizes keeps its
/// value when the objective or a relation is multiplied by a number.
/// </summary>
internal sealed class Lagrangian(SolveContext context)
{
    // The multipliers come from one linear system, so each may be off by some hundred ulps of the largest.
    private const double MultiplierNoise = 1e-13;

    private readonly Problem _problem = context.Problem;
    private readonly SparsityPattern _pattern = context.Problem.JacobianPattern;

    // For each unknown j: Σ|λᵢ·∂cᵢ/∂xⱼ| with the objective's slope, Σ|Hⱼₖ·xₖ|, Σ|Hⱼₖ|·unitₖ, and the slope if each λ were typical.
    private readonly double[] _terms = new double[context.Problem.UnknownCount];
    private readonly double[] _sway = new double[context.Problem.UnknownCount];
    private readonly double[] _stiffness = new double[context.Problem.UnknownCount];
    private readonly double[] _typicalTerms = new double[context.Problem.UnknownCount];

    // |Hⱼⱼ|.
    private readonly double[] _ownCurvature = new double[context.Problem.UnknownCount];

    public double[] Point { get; } = new double[context.Problem.UnknownCount];

    /// <summary>λ by row: 1 for the objective, and 0 for a row that is not active.</summary>
    public double[] Multipliers { get; } = new double[context.Problem.RelationCount];

    /// <summary>The rows that are taken to hold with equality.</summary>
    public bool[] IsActive { get; } = new bool[context.Problem.RelationCount];

    /// <summary>The unknowns that are taken to stay on their bounds.</summary>
    public bool[] IsHeld { get; } = new bool[context.Problem.UnknownCount];

    public double[] Residuals { get; } = new double[context.Problem.RelationCount];

    /// <summary>With zero for each entry that is not finite, as in <see cref="Hessian"/>.</summary>
    public double[] Jacobian { get; } = new double[context.Problem.JacobianPattern.Count];

    public double[] Hessian { get; } = new double[context.Problem.HessianPattern.Count];

    /// <summary>∂L/∂x. It may be infinite, as that of sqrt(x) is on the bound 0.</summary>
    public double[] Slopes { get; } = new double[context.Problem.UnknownCount];

    /// <summary>The magnitude of each unknown, or its typical one where that is more.</summary>
    public double[] Units { get; } = new double[context.Problem.UnknownCount];

    /// <summary>Σ|∂c/∂x|·unit of each row.</summary>
    public double[] RowUnits { get; } = new double[context.Problem.RelationCount];

    /// <summary>|c| + Σ|∂c/∂x·x| of each row, of which rounding leaves a few ulps.</summary>
    public double[] RowSizes { get; } = new double[context.Problem.RelationCount];

    /// <summary>The unit of L: the most that the terms in one unknown change over its magnitude.</summary>
    public double Scale { get; private set; }

    /// <summary>The same with the curvature over whole units, so that it does not vanish at the origin. It is positive.</summary>
    public double WideScale { get; private set; }

    /// <summary>Whether the second derivatives in the unknowns that are not held were all finite.</summary>
    public bool IsSmooth { get; private set; }

    /// <summary>Evaluates at <see cref="Point"/>. False if a value, or the slope in an unknown that is not held, is not finite.</summary>
    public bool Evaluate()
    {
        context.Work += 3 * Costs.Iteration(_problem);
        _problem.ResidualsAndJacobian(Point, Residuals, Jacobian);
        if (double.IsNaN(_problem.LargestViolation(Residuals)))
            return false;
        for (int j = 0; j < Point.Length; j++)
            Units[j] = UnitOf(j, Point[j]);
        SumSlopes();
        _problem.Hessian(Point, Multipliers, Hessian);
        SumCurvatures();
        FindScales();
        for (int j = 0; j < Point.Length; j++)
        {
            if (!IsHeld[j] && !double.IsFinite(Slopes[j]))
                return false;
        }

        return double.IsFinite(WideScale);
    }

    public double UnitOf(int j, double value) => Math.Max(Math.Abs(value), context.Scale[j]);

    /// <summary>The slope of L in an unknown that is explained if its terms, and all unknowns, are off by a share of themselves.</summary>
    public double Explained(int j, double share) => share * (_terms[j] + _sway[j]) + MultiplierNoise * _typicalTerms[j]
        + _problem.SlopeError * (_terms[j] + _stiffness[j] + Math.Abs(Residuals[_problem.ObjectiveRow]) / Units[j]);

    /// <summary>Σ|Hⱼₖ|·unitₖ: the most that the slope in an unknown changes when each moves by its unit.</summary>
    public double Stiffness(int j) => _stiffness[j];

    /// <summary>Σ|Hⱼₖ·xₖ|: the same when each moves by its own magnitude.</summary>
    public double Sway(int j) => _sway[j];

    /// <summary>Σ|Hⱼₖ|·moveⱼ·moveₖ: the size of the terms of the curvature along a move, given the magnitudes of its parts.</summary>
    public double CurvatureTerms(double[] moves)
    {
        double sum = 0;
        int[] starts = _problem.HessianPattern.RowStartArray, columns = _problem.HessianPattern.ColumnArray;
        for (int i = 0; i < moves.Length; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
                sum += (columns[k] == i ? 1 : 2) * Math.Abs(Hessian[k]) * moves[i] * moves[columns[k]];
        }

        return sum;
    }

    /// <summary>The slope at which a move of one unknown alone, by up to its unit, gains a given amount.</summary>
    public double SlopeThatGains(int j, double gain) => Math.Max(gain / Units[j], Math.Sqrt(2 * gain) * Math.Sqrt(_ownCurvature[j]));

    /// <summary>A positive curvature of the size of an unknown's own terms, in which to measure damping and margins.</summary>
    public double Metric(int j)
    {
        double slope = _terms[j] + _stiffness[j] + _typicalTerms[j];
        return (slope > 0 ? slope : WideScale / Units[j]) / Units[j];
    }

    /// <summary>A row's multiplier as a share of the one with which its terms would be the largest in L.</summary>
    public double Weight(int row) => Multipliers[row] == 0 ? 0 : Multipliers[row] * RowUnits[row] / Scale;

    /// <summary>The slope of L along the moves that an unknown's bounds allow, where that leads down; otherwise 0.</summary>
    public double Pull(int j, double lower, double upper) =>
        (Point[j] == lower && Slopes[j] > 0) || (Point[j] == upper && Slopes[j] < 0) || lower == upper ? 0 : Math.Abs(Slopes[j]);

    private void SumSlopes()
    {
        Array.Clear(Slopes);
        Array.Clear(_terms);
        int[] starts = _pattern.RowStartArray, columns = _pattern.ColumnArray;
        for (int row = 0; row < Residuals.Length; row++)
        {
            double unit = 0, size = Math.Abs(Residuals[row]);
            for (int k = starts[row]; k < starts[row + 1]; k++)
            {
                int j = columns[k];
                Slopes[j] += Multipliers[row] == 0 ? 0 : Multipliers[row] * Jacobian[k];
                Jacobian[k] = double.IsFinite(Jacobian[k]) ? Jacobian[k] : 0;
                _terms[j] += Math.Abs(Multipliers[row] * Jacobian[k]);
                unit += Math.Abs(Jacobian[k]) * Units[j];
                size += Math.Abs(Jacobian[k] * Point[j]);
            }

            RowUnits[row] = unit;
            RowSizes[row] = size;
        }
    }

    private void SumCurvatures()
    {
        Array.Clear(_sway);
        Array.Clear(_stiffness);
        IsSmooth = true;
        int[] starts = _problem.HessianPattern.RowStartArray, columns = _problem.HessianPattern.ColumnArray;
        for (int i = 0; i < Point.Length; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                int j = columns[k];
                if (!double.IsFinite(Hessian[k]))
                {
                    Hessian[k] = 0;
                    IsSmooth &= IsHeld[i] || IsHeld[j];
                }

                AddCurvature(i, j, Math.Abs(Hessian[k]));
                if (j != i)
                    AddCurvature(j, i, Math.Abs(Hessian[k]));
                else
                    _ownCurvature[i] = Math.Abs(Hessian[k]);
            }
        }
    }

    private void AddCurvature(int of, int by, double magnitude)
    {
        _sway[of] += magnitude * Math.Abs(Point[by]);
        _stiffness[of] += magnitude * Units[by];
    }

    private void FindScales()
    {
        Scale = WideScale = 0;
        for (int j = 0; j < Point.Length; j++)
        {
            // The cost of an unknown that sits on a bound says nothing about the others, and may be a penalty of any size.
            if (IsHeld[j])
                continue;
            Scale = Math.Max(Scale, _terms[j] * Units[j] + _sway[j] * Math.Abs(Point[j]));
            WideScale = Math.Max(WideScale, (_terms[j] + _stiffness[j]) * Units[j]);
        }

        if (WideScale == 0)
            WideScale = RowUnits[_problem.ObjectiveRow] > 0 ? RowUnits[_problem.ObjectiveRow] : 1;
        Array.Clear(_typicalTerms);
        int[] starts = _pattern.RowStartArray, columns = _pattern.ColumnArray;
        for (int row = 0; row < Residuals.Length; row++)
        {
            for (int k = starts[row]; k < starts[row + 1] && IsActive[row] && RowUnits[row] > 0; k++)
                _typicalTerms[columns[k]] += Math.Abs(Jacobian[k]) / RowUnits[row] * Scale;
        }
    }
}
