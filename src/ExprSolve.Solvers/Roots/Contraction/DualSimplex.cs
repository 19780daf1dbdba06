using ExprSolve.Intervals;
using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Roots.Contraction;

/// <summary>
/// Minimises one column after another over a <see cref="Polytope"/>, on a dense tableau, in plain floating point. It only proposes
/// multipliers: <see cref="Polytope.Combine"/> turns them into bounds, so an error here costs sharpness and never a solution.
/// </summary>
/// <remarks>
/// The variables are the columns t and the scaled row values s = A·t, and each has two bounds. So any basis becomes dual feasible once
/// the nonbasic variables sit at the ends that their costs favour: there is no first phase, and every iterate gives a valid bound.
/// </remarks>
internal sealed class DualSimplex(Polytope relaxation)
{
    private const double Feasibility = 1e-9;
    private const double SmallestPivot = 1e-11;

    // basic[i] = Σ tableau[i, k]·nonbasic[k]. The row after the last holds the costs.
    private double[] _tableau = [];
    private Variable[] _basic = [];
    private Variable[] _nonbasic = [];
    private double[] _basicValues = [];
    private double[] _nonbasicValues = [];
    private double[] _ratios = [];
    private int[] _candidates = [];
    private int _rows;
    private int _columns;
    private int _conflict;

    public enum Termination
    {
        Optimal,
        Infeasible,
        Unfinished,
    }

    /// <summary>Counts effort as <see cref="Propagator.Work"/> does.</summary>
    public long Work { get; private set; }

    /// <summary>Starts from the relaxation as last built, with the row values basic.</summary>
    public void Load()
    {
        (_rows, _columns) = (relaxation.RowCount, relaxation.ColumnCount);
        Reserve();
        _tableau.AsSpan(0, (_rows + 1) * _columns).Clear();
        for (int k = 0; k < _columns; k++)
            (_nonbasic[k], _nonbasicValues[k]) = (new(k, -1, 1), -1);
        for (int i = 0; i < _rows; i++)
        {
            double scale = 1 / relaxation.Norms[i];
            _basic[i] = new(_columns + i, relaxation.Bounds[i].Lo * scale, relaxation.Bounds[i].Hi * scale);
            for (int entry = relaxation.RowStarts[i]; entry < relaxation.RowStarts[i + 1]; entry++)
                _tableau[i * _columns + relaxation.Columns[entry]] = relaxation.Values[entry] * scale;
        }

        Work += _rows * _columns / 8;
    }

    /// <summary>Minimises sign·t[column] from the current basis.</summary>
    public Termination Minimize(int column, int sign, int mostPivots)
    {
        SetObjective(column, sign);
        for (int pivots = 0; ; pivots++)
        {
            int row = MostViolated(out double violation);
            if (row < 0)
                return Termination.Optimal;
            if (pivots == mostPivots)
                return Termination.Unfinished;
            int entering = ChooseEntering(row, violation);
            if (entering < 0)
            {
                _conflict = row;
                return Termination.Infeasible;
            }

            Pivot(row, entering, violation > 0 ? _basic[row].Lo : _basic[row].Hi);
        }
    }

    /// <summary>The multipliers of the relaxation's rows that give the bound just reached, or show the conflict just found.</summary>
    public void GetMultipliers(Termination outcome, Span<double> multipliers)
    {
        multipliers[.._rows].Clear();
        Span<double> row = Row(outcome == Termination.Infeasible ? _conflict : _rows);
        for (int k = 0; k < _columns; k++)
        {
            if (_nonbasic[k].Id - _columns is >= 0 and int i)
                multipliers[i] = row[k] / relaxation.Norms[i];
        }

        if (outcome == Termination.Infeasible && _basic[_conflict].Id - _columns is >= 0 and int own)
            multipliers[own] = -1 / relaxation.Norms[own];
    }

    /// <summary>The columns at the current vertex.</summary>
    public void GetPoint(Span<double> point)
    {
        for (int k = 0; k < _columns; k++)
        {
            if (_nonbasic[k].Id < _columns)
                point[_nonbasic[k].Id] = _nonbasicValues[k];
        }

        for (int i = 0; i < _rows; i++)
        {
            if (_basic[i].Id < _columns)
                point[_basic[i].Id] = _basicValues[i];
        }
    }

    private Span<double> Row(int i) => _tableau.AsSpan(i * _columns, _columns);

    private void Reserve()
    {
        if (_tableau.Length < (_rows + 1) * _columns)
            _tableau = new double[(_rows + 1) * _columns * 5 / 4];
        if (_basic.Length < _rows)
            (_basic, _basicValues) = (new Variable[2 * _rows], new double[2 * _rows]);
        if (_nonbasic.Length < _columns)
        {
            (_nonbasic, _nonbasicValues) = (new Variable[2 * _columns], new double[2 * _columns]);
            (_ratios, _candidates) = (new double[2 * _columns], new int[2 * _columns]);
        }
    }

    private void SetObjective(int column, int sign)
    {
        Span<double> costs = Row(_rows), values = _nonbasicValues.AsSpan(0, _columns);
        costs.Clear();
        for (int i = 0; i < _rows; i++)
        {
            if (_basic[i].Id == column)
                Vectors.AddScaled(sign, Row(i), costs);
        }

        for (int k = 0; k < costs.Length; k++)
        {
            if (_nonbasic[k].Id == column)
                costs[k] = sign;
            if (Math.Abs(costs[k]) > 1e-13)
                values[k] = costs[k] > 0 ? _nonbasic[k].Lo : _nonbasic[k].Hi;
        }

        for (int i = 0; i < _rows; i++)
            _basicValues[i] = Vectors.Dot(Row(i), values);
        Work += _rows * (8 + _columns / 8) + 3 * _columns;
    }

    // The violation is positive for a variable below its lower bound.
    private int MostViolated(out double violation)
    {
        int worst = -1;
        double largest = Feasibility;
        violation = 0;
        for (int i = 0; i < _rows; i++)
        {
            double below = _basic[i].Lo - _basicValues[i], above = _basicValues[i] - _basic[i].Hi;
            if (below > largest || above > largest)
                (worst, largest, violation) = below > above ? (i, below, below) : (i, above, -above);
        }

        return worst;
    }

    // The long-step ratio test: cheapest first, a variable that cannot cure the violation on its own just moves to its other end.
    private int ChooseEntering(int row, double violation)
    {
        Span<double> entries = Row(row), costs = Row(_rows);
        (double[] ratios, int[] candidates, double[] values) = (_ratios, _candidates, _nonbasicValues);
        int count = 0;
        for (int k = 0; k < entries.Length; k++)
        {
            double size = Math.Abs(entries[k]);

            // The small addition breaks ties in favour of large pivots.
            (candidates[count], ratios[count]) = (k, (Math.Abs(costs[k]) + 1e-12) / size);
            count += size > SmallestPivot & entries[k] * violation * OtherEndStep(k) > 0 ? 1 : 0;
        }

        Work += 3 * _columns;
        for (double left = Math.Abs(violation); count > 0; count--)
        {
            int best = 0;
            for (int c = 1; c < count; c++)
                best = ratios[c] < ratios[best] ? c : best;
            int k = candidates[best];
            double step = OtherEndStep(k);
            left -= Math.Abs(entries[k] * step);
            if (left <= Feasibility)
                return k;
            Move(k, step);
            values[k] = step > 0 ? _nonbasic[k].Hi : _nonbasic[k].Lo;
            (candidates[best], ratios[best]) = (candidates[count - 1], ratios[count - 1]);
            Work += count + _rows;
        }

        return -1;
    }

    private double OtherEndStep(int k) => (_nonbasic[k].Lo - _nonbasicValues[k]) + (_nonbasic[k].Hi - _nonbasicValues[k]);

    private void Move(int k, double step)
    {
        (double[] tableau, double[] values) = (_tableau, _basicValues);
        for (int i = 0, place = k; i < _rows; i++, place += _columns)
            values[i] += step * tableau[place];
    }

    private void Pivot(int row, int k, double leavingValue)
    {
        Span<double> pivotRow = Row(row);
        double inverse = 1 / pivotRow[k], step = (leavingValue - _basicValues[row]) * inverse;
        Move(k, step);
        (_basicValues[row], _nonbasicValues[k]) = (_nonbasicValues[k] + step, leavingValue);
        (_basic[row], _nonbasic[k]) = (_nonbasic[k], _basic[row]);
        for (int c = 0; c < pivotRow.Length; c++)
            pivotRow[c] *= -inverse;
        pivotRow[k] = inverse;
        for (int i = 0; i <= _rows; i++)
        {
            ref double entry = ref _tableau[i * _columns + k];
            double factor = entry;
            if (i == row || factor == 0)
                continue;
            entry = 0;

            // Entries that decay along a band would otherwise end as slow subnormals.
            if (Math.Abs(factor) < 1e-30)
                continue;
            Vectors.AddScaled(factor, pivotRow, Row(i));
            Work += 6 + _columns / 6;
        }

        Work += 3 * _rows + _columns;
    }

    private readonly record struct Variable(int Id, double Lo, double Hi);
}
