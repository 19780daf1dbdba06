using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Local;

/// <summary>The linear model of the violations at a point, with rows and columns scaled so that no unit of the user's matters.</summary>
internal sealed class ScaledModel(SolveContext context)
{
    private readonly Problem _problem = context.Problem;
    private readonly SparsityPattern _pattern = context.Problem.JacobianPattern;

    public double[] F { get; } = new double[context.Problem.RelationCount];

    public double[] Jacobian { get; } = new double[context.Problem.JacobianPattern.Count];

    public double[] Weights { get; } = new double[context.Problem.RelationCount];

    public double[] Units { get; } = new double[context.Problem.UnknownCount];

    /// <summary>
    /// The scaled Jacobian, with zero rows for the inequalities that hold and zero columns for the unknowns that are held.
    /// </summary>
    public double[] Matrix { get; } = new double[context.Problem.JacobianPattern.Count];

    /// <summary>The scaled violations.</summary>
    public double[] Right { get; } = new double[context.Problem.RelationCount];

    /// <summary>Evaluates the Jacobian, for which an infinite slope counts as none.</summary>
    public void Differentiate(ReadOnlySpan<double> x)
    {
        _problem.Jacobian(x, Jacobian);
        context.Work += Costs.Iteration(_problem);
        for (int k = 0; k < Jacobian.Length; k++)
            Jacobian[k] = double.IsFinite(Jacobian[k]) ? Jacobian[k] : 0;
    }

    public void ChooseUnits(ReadOnlySpan<double> x, Metric metric)
    {
        double largest = 0;
        for (int j = 0; j < x.Length; j++)
        {
            Units[j] = metric == Metric.Logarithmic && x[j] != 0 ? Math.Abs(x[j]) : Math.Max(Math.Abs(x[j]), context.Scale[j]);
            largest = Math.Max(largest, Units[j]);
        }

        // Where the units choose among many solutions, those of like magnitude are made equal, so that the nearest is chosen.
        for (int j = 0; j < x.Length && metric == Metric.Steady && _problem.EquationCount < x.Length; j++)
            Units[j] = Math.Min(largest, 30 * Units[j]);
    }

    /// <summary>
    /// Weights each row by 1/‖(slopes·units, residual)‖, so that a scaled residual is a relative distance of at most one.
    /// </summary>
    public void ChooseWeights()
    {
        for (int row = 0; row < Weights.Length; row++)
        {
            double size = double.IsFinite(F[row]) ? Math.Abs(F[row]) : 0;
            for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
                size += Math.Abs(Jacobian[k]) * Units[_pattern.ColumnArray[k]];
            Weights[row] = size == 0 ? 1 : 1 / Math.Clamp(size, 1e-300, 1e300);
        }
    }

    /// <summary>Rescales rows and columns in turn until the largest slope of each is about one, which is what a rank needs.</summary>
    public void Equilibrate()
    {
        double[] largest = new double[Units.Length];
        for (int pass = 0; pass < 4; pass++)
        {
            for (int j = 0; j < Units.Length && pass > 0; j++)
                (Units[j], largest[j]) = (largest[j] > 1e-100 ? Units[j] / largest[j] : Units[j], 0);
            for (int row = 0; row < Weights.Length; row++)
            {
                double size = 0;
                for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
                    size += Math.Abs(Jacobian[k]) * Units[_pattern.ColumnArray[k]];
                Weights[row] = size == 0 ? 1 : 1 / Math.Clamp(size, 1e-300, 1e300);
                for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
                {
                    int j = _pattern.ColumnArray[k];
                    largest[j] = Math.Max(largest[j], Math.Abs(Jacobian[k]) * Units[j] * Weights[row]);
                }
            }
        }
    }

    public void Assemble()
    {
        for (int row = 0; row < Weights.Length; row++)
        {
            double weight = F[row] < 0 && _problem.IsInequality(row) ? 0 : Weights[row];
            Right[row] = weight == 0 ? 0 : weight * F[row];
            for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
                Matrix[k] = weight * Jacobian[k] * Units[_pattern.ColumnArray[k]];
        }
    }

    /// <summary>Takes the unknowns that have a fixed step out of the model; the others have NaN there.</summary>
    public void Hold(ReadOnlySpan<double> fixedSteps)
    {
        for (int row = 0; row < Weights.Length; row++)
        {
            for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
            {
                double step = fixedSteps[_pattern.ColumnArray[k]];
                if (!double.IsNaN(step))
                    (Right[row], Matrix[k]) = (Right[row] + Matrix[k] * step, 0);
            }
        }
    }

    /// <summary>The residuals that the model predicts after a scaled step.</summary>
    public void Predict(ReadOnlySpan<double> step, Span<double> predicted)
    {
        for (int row = 0; row < Weights.Length; row++)
        {
            double sum = F[row];
            for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
                sum += Jacobian[k] * (Units[_pattern.ColumnArray[k]] * step[_pattern.ColumnArray[k]]);

            // An inequality that holds is not in the model, so breaking it counts against the step as a surprise.
            predicted[row] = F[row] < 0 && _problem.IsInequality(row) ? F[row] : sum;
        }
    }
}
