using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Roots.Proof;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Proves that an exactly feasible point lies beside one that is feasible to rounding, and bounds its objective. The equations, and the
/// inequalities that are nearly active and are moved inward a little, are solved for as many unknowns, with the others held. Krawczyk's
/// test encloses that solution, and every relation is then checked on the enclosure.
/// </summary>
internal sealed class FeasibilityProof(Epigraph model, Stopper stopper)
{
    // The choice of the unknowns is a dense elimination, with at most this many entries.
    private const int LargestMatrix = 1_000_000;

    // A pivot that elimination has reduced below this share of its row is taken for a dependent row.
    private const double SmallestPivot = 1e-9;

    private const int MostIterations = 8;

    // How far an inequality is moved inward, as a share of its terms. Rounding must not undo it, and the objective pays for it.
    private static readonly double[] Margins = [1e-14, 1e-11];

    private readonly IntervalTape _tape = model.System.AsWritten;
    private readonly BoxEvaluator _evaluator = new(model.System.AsWritten);
    private long _solveWork;

    /// <summary>Counts effort as <see cref="Propagator.Work"/> does.</summary>
    public long Work => _evaluator.Work + _solveWork;

    /// <summary>After a finite <see cref="UpperBound"/>, the box that holds its feasible point.</summary>
    public Interval[] Enclosure { get; private set; } = [];

    private int ObjectiveRow => _tape.Rows.Length - 1;

    /// <summary>Encloses the objective at a point, feasible or not; empty if it may be undefined there.</summary>
    public Interval ObjectiveAt(double[] point)
    {
        _evaluator.Evaluate([.. point, 0]);
        return _evaluator.RegularityOf(ObjectiveRow) >= Regularity.Defined ? _evaluator.Residual(ObjectiveRow) : Interval.Empty;
    }

    /// <summary>An upper bound on the objective at an exactly feasible point; +∞ if none was proved.</summary>
    public double UpperBound(double[] point)
    {
        double[] x = [.. point.Select((value, j) => model.System.CertainDomain[j].Clamp(value)), 0];
        double bound = Check(Boxes.Of(x), solved: []);
        if ((long)Math.Max(_tape.Rows.Length, x.Length) * x.Length > LargestMatrix || !Array.TrueForAll(x, double.IsFinite))
            return bound;
        for (int k = 0; k < Margins.Length && double.IsPositiveInfinity(bound); k++)
            bound = SolveBeside([.. x], Margins[k]);
        return bound;
    }

    private double SolveBeside(double[] x, double margin)
    {
        bool[] isSolvedFor = new bool[x.Length];
        List<int> solved = [];
        List<IntervalRow> rows = ChooseRows(x, margin, isSolvedFor, solved);
        for (int j = 0; j < x.Length; j++)
        {
            if (!isSolvedFor[j])
                rows.Add(new IntervalRow(j, 1, -x[j], RelationKind.Equal));
        }

        Interval[] held = Boxes.Of(x);
        var square = new BoxEvaluator(new IntervalTape(x.Length, [.. _tape.Steps], _tape.Operands, _tape.Weights, [.. rows]));
        var inverse = new ApproximateInverse(square.Tape.Cones.EquationPattern);
        var newton = new LocalNewton(square, inverse);
        newton.Converge(x, model.System.Domain, MostIterations, stopper);
        Krawczyk? krawczyk = newton.Polish(x) && inverse.Exists ? new Krawczyk(square, inverse) : null;
        Interval[]? box = krawczyk?.Isolate(x, stopper);
        _solveWork += square.Work + inverse.Work + (krawczyk?.Work ?? 0);
        if (box is null)
            return double.PositiveInfinity;
        for (int j = 0; j < x.Length; j++)
            box[j] = isSolvedFor[j] ? box[j] : held[j];
        return Check(box, solved);
    }

    // Gaussian elimination, row by row with the equations first. Each independent row takes the unknown with its largest entry.
    private List<IntervalRow> ChooseRows(double[] x, double margin, bool[] isSolvedFor, List<int> solved)
    {
        SparsityPattern pattern = _tape.Cones.Pattern;
        var slopes = new Interval[pattern.Count];
        _evaluator.Evaluate(x);
        _evaluator.Slopes(_evaluator.Ranges, _tape.Rows.Length, slopes);
        List<IntervalRow> rows = [];
        List<(int Column, double[] Entries)> pivots = [];
        for (int row = 0; row < ObjectiveRow; row++)
        {
            IntervalRow relation = _tape.Rows[row];
            double[] entries = new double[x.Length];
            double size = 0;
            for (int entry = pattern.RowStartArray[row]; entry < pattern.RowStartArray[row + 1]; entry++)
            {
                int j = pattern.ColumnArray[entry];
                double term = slopes[entry].Middle * Math.Max(1, Math.Abs(x[j]));
                size += Math.Abs(term);
                entries[j] = HasRoom(j, x[j], margin) ? term : 0;
            }

            double inset = relation.IsEquation ? 0 : margin * size + _evaluator.Residual(row).Width;
            if (!double.IsFinite(inset) || (!relation.IsEquation && _evaluator.Residual(row).Hi < -inset))
                continue;
            int column = Eliminate(entries, pivots);
            if (!(Math.Abs(entries[column]) > SmallestPivot * size))
                continue;
            pivots.Add((column, entries));
            isSolvedFor[column] = true;
            rows.Add(new IntervalRow(relation.Step, relation.Scale, relation.Offset + inset, RelationKind.Equal));
            solved.Add(row);
        }

        return rows;
    }

    // Returns the place of the largest entry that is left.
    private static int Eliminate(double[] entries, List<(int Column, double[] Entries)> pivots)
    {
        foreach ((int column, double[] pivot) in pivots)
        {
            Vectors.AddScaled(-entries[column] / pivot[column], pivot, entries);
            entries[column] = 0;
        }

        return entries.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;
    }

    private bool HasRoom(int unknown, double value, double margin) =>
        model.System.CertainDomain[unknown].Contains(((Interval)value).Widened(margin * Math.Abs(value) + Rounding.Underflow));

    // The box holds a point at which the solved relations hold.
    private double Check(Interval[] box, List<int> solved)
    {
        if (!Boxes.Contains(model.System.CertainDomain, box))
            return double.PositiveInfinity;
        Enclosure = box;
        _evaluator.Evaluate(box);
        for (int row = 0; row < ObjectiveRow; row++)
        {
            if (!_evaluator.Holds(row) && solved.BinarySearch(row) < 0)
                return double.PositiveInfinity;
        }

        return _evaluator.RegularityOf(ObjectiveRow) >= Regularity.Defined ? _evaluator.Residual(ObjectiveRow).Hi : double.PositiveInfinity;
    }
}
