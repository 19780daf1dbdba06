using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// Finds the step that changes the residuals of a <see cref="Candidate"/> by given amounts: by LU where the equations are square, or
/// as the shortest least-squares step over the active rows, with rows and columns scaled so that no unit matters.
/// </summary>
internal sealed class CandidateSteps(SolveContext context, Candidate candidate)
{
    // The unit of an unknown on which no row depends much, in its magnitudes. A safety factor: a step may use such an unknown, but a
    // slope that is only rounding error must not send it far.
    private const double LargestUnit = 1e3;

    // Units this far below the typical magnitude, under √ε, belong to a tail and not to an ordinary small value. Empirical: 1e-10 to 1e-8
    // work, and ASurplusEquationDoesNotSpoilATail needs it.
    private const double TailShare = 1e-9;

    private readonly Problem _problem = context.Problem;
    private readonly SparsityPattern _pattern = context.Problem.JacobianPattern;
    private bool _isSquare;

    /// <summary>The least-squares weight of each row; zero for one that is inactive or flat.</summary>
    public double[] Weights => LeastSquares.RowScales;

    /// <summary>The unit of each unknown in the least-squares step; zero for one that is held on its bound.</summary>
    public double[] Units => LeastSquares.ColumnScales;

    public Linearization LeastSquares => field ??= new Linearization(_pattern, context.Threads);

    public bool FactorSquare()
    {
        _isSquare = true;
        candidate.System.Lu.Forget();
        return candidate.System.Factor();
    }

    /// <param name="holdsBounds">Whether each unknown that lies on a bound stays there.</param>
    /// <param name="holdsZeros">Whether each unknown that is zero stays so.</param>
    public bool FactorLeastSquares(bool holdsBounds = false, bool holdsZeros = false)
    {
        ChooseUnits();
        for (int j = 0; j < Units.Length; j++)
        {
            double x = candidate.Point[j];
            if ((holdsBounds && (x == _problem.Lower[j] || x == _problem.Upper[j])) || (holdsZeros && x == 0))
                Units[j] = 0;
        }

        for (int row = 0; row < _problem.RelationCount; row++)
        {
            double travel = candidate.Predict(row, Units).Travel;
            Weights[row] = candidate.IsActive(row) && travel is > Thresholds.Tiny and < 1 / Thresholds.Tiny ? 1 / travel : 0;
        }

        _isSquare = false;
        bool isFactored = LeastSquares.FactorLeastSquares(candidate.Jacobian);
        context.Work += LeastSquares.FactorCost;
        return isFactored;
    }

    public void Solve(ReadOnlySpan<double> change, Span<double> step)
    {
        if (_isSquare)
            candidate.System.Solve(1, change, step);
        else
            LeastSquares.Solve(1, change, step);
    }

    // An unknown's unit is the least move that changes some relation by the size of its terms.
    private void ChooseUnits()
    {
        for (int j = 0; j < Units.Length; j++)
            Units[j] = LargestUnit * Math.Max(Math.Abs(candidate.Point[j]), context.Scale[j]);
        for (int row = 0; row < _problem.RelationCount; row++)
        {
            double size = candidate.Rows[row].Size;
            if (size == 0 || !candidate.IsActive(row))
                continue;
            for (int k = _pattern.RowStartArray[row]; k < _pattern.RowStartArray[row + 1]; k++)
                Units[_pattern.ColumnArray[k]] = Math.Min(Units[_pattern.ColumnArray[k]], size / Math.Abs(candidate.Jacobian[k]));
        }

        // Zeros in the tail of a solution that dies away take the unit of the last unknowns that are not zero.
        for (int pass = 0; pass < 2 * _problem.RelationCount; pass++)
        {
            int row = pass < _problem.RelationCount ? pass : 2 * _problem.RelationCount - 1 - pass;
            if (candidate.Rows[row].Size == 0 && candidate.IsActive(row))
                ShareTinyUnit(row);
        }
    }

    private void ShareTinyUnit(int row)
    {
        double least = 1;
        foreach (int j in _pattern.ColumnsOf(row))
            least = Math.Min(least, Units[j] / context.Scale[j]);
        if (least >= TailShare)
            return;
        foreach (int j in _pattern.ColumnsOf(row))
            Units[j] = least * context.Scale[j];
    }
}
