using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Fitting;
using OxyPlot;

namespace ExprSolve.Cli.Plots;

/// <summary>The points of one <c>~</c> statement, against the quantity called <paramref name="Across"/>.</summary>
internal sealed record FitSeries(string Name, string Across, DataPoint[] Observed, DataPoint[] Curve, DataPoint[] Misfit)
{
    /// <summary>The standard deviation of each reading; empty if they have no weights.</summary>
    public double[] Errors { get; init; } = [];

    /// <summary>How far the confidence band reaches to each side of each point of the curve; NaN where there is none.</summary>
    public double[] Band { get; init; } = [];
}

/// <summary>
/// Finds what each <c>~</c> statement is a function of. A data column or param array is that quantity if moving each of its values
/// to the next larger one moves each fitted value to that row's; moving them part of the way then gives the curve in between.
/// </summary>
/// <param name="model">The fitted model.</param>
/// <param name="point">The estimates.</param>
/// <param name="options">What the model was parsed with.</param>
/// <param name="tables">Its tables, by name.</param>
/// <param name="fit">The statistics of the estimates, if the fit succeeded.</param>
internal sealed class FitSampler(
    Model model, double[] point, ParseOptions options, IReadOnlyDictionary<string, Table> tables, FitStatistics? fit = null)
{
    private const int CurvePoints = 400;
    private const int MostSteps = 24;

    private readonly CompiledSystem _system = model.Compile();
    private readonly FittedCurve _fitted = new(model.Compile().CreateEvaluator(), point);

    public List<FitSeries> Sample()
    {
        BoundRelation[] relations = model.Bound.Relations;
        int[] rows = [.. Enumerable.Range(0, relations.Length).Where(row => relations[row].Kind == RelationKind.Fit)];

        // Relations that are written out one by one form one series. The two parts of a complex one form two.
        RowLabels labels = model.Bound.Labels;
        (int, int?) SeriesKey(int row) => (labels.IsRepeated(row) ? relations[row].Span.Start : -1, labels.PartOf(row));
        var statements = Enumerable.Range(0, rows.Length).GroupBy(reading => SeriesKey(rows[reading]));
        return [.. statements.Select(readings => SeriesOf([.. readings], rows[readings.First()]))];
    }

    private static DataPoint[] Points(IEnumerable<double> x, IEnumerable<double> y) => [.. x.Zip(y, (a, b) => new DataPoint(a, b))];

    private FitSeries SeriesOf(int[] readings, int firstRow)
    {
        Observation[] observations = Array.ConvertAll(readings, k => _fitted.Observations[k]);
        double[] data = Array.ConvertAll(observations, observation => observation.Reading);
        double[] misfit = [.. data.Zip(_fitted.At(readings), (a, b) => a - b)];
        List<Regressor> regressors = [.. Columns(data.Length).Concat(Arrays(data.Length)).Where(c => c.Values.All(double.IsFinite))];
        string name = regressors.Find(c => c.Values.SequenceEqual(data))?.Name
            ?? UnitWords.Heading(TextOfReading(readings[0], firstRow), model.Bound.UnitOfRow(firstRow)?.Text);
        (string across, double[] x, List<BandPoint> curve) = Abscissa(regressors.OrderBy(c => c.Values.SequenceEqual(data)), readings);
        return new FitSeries(name, across, Points(x, data), [.. curve.Select(at => new DataPoint(at.X, at.Y))], Points(x, misfit))
        {
            Errors = ErrorsOf(observations),
            Band = [.. curve.Select(at => at.Reach)],
        };
    }

    // The side that holds no unknown, or else the left. Where a weight is written into it, it is not what is drawn.
    private string TextOfReading(int reading, int row)
    {
        BoundReading sides = model.Bound.Readings[reading];
        bool isLeft = !model.Bound.Graph[sides.Left].Varies || model.Bound.Graph[sides.Right].Varies;
        if (_fitted.Observations[reading].Curve != (isLeft ? sides.Right : sides.Left))
            return "reading";
        string relation = model.Bound.Source.Quote(model.Bound.Relations[row].Span, 400).Split(["±", "+/-"], StringSplitOptions.None)[0];
        return relation.Split('~')[isLeft ? 0 : ^1].Trim() + IndexSet.PartSuffix(model.Bound.Labels.PartOf(row));
    }

    // Weights that are written into the relation are only relative, so they are scaled to the scatter, as the standard errors are.
    private double[] ErrorsOf(Observation[] observations)
    {
        if (!model.Bound.HasUncertainReadings && (fit is null || Array.TrueForAll(observations, observation => observation.Weight == 1)))
            return [];
        return Array.ConvertAll(observations, observation => (fit?.Covariance.Noise ?? 1) / observation.Weight);
    }

    private (string Name, double[] Values, List<BandPoint> Curve) Abscissa(IEnumerable<Regressor> regressors, int[] readings)
    {
        foreach (bool holdsEnds in (bool[])[false, true])
        {
            foreach (Regressor regressor in regressors)
            {
                if (CurveAlong(regressor, readings, holdsEnds) is { } curve)
                    return (regressor.Name, regressor.Values, curve);
            }
        }

        double[] numbers = [.. readings.Select((_, k) => k + 1.0)];
        return ("row", numbers, PointsOn(_fitted, readings, numbers));
    }

    private List<BandPoint> PointsOn(FittedCurve? curve, int[] readings, double[] x) => curve is null
        ? []
        : [.. x.Zip(curve.At(readings), curve.BandAt(readings, fit)).Select(at => new BandPoint(at.First, at.Second, at.Third))];

    // A formula such as t[i] - t[1] also depends on the first, last, least or greatest value. If those rows are held still, the gap
    // above each has to be filled from the other side.
    private List<BandPoint>? CurveAlong(Regressor regressor, int[] readings, bool holdsEnds)
    {
        int[] order = [.. Enumerable.Range(0, readings.Length).OrderBy(k => regressor.Values[k])];
        int[] held = holdsEnds ? [0, order.Length - 1, order[0], order[^1]] : [];
        if (Slide(regressor, readings, order, held) is not { } curve)
            return null;
        if (holdsEnds)
            curve.AddRange(Slide(regressor, readings, [.. Enumerable.Reverse(order)], held) ?? []);
        return [.. curve.OrderBy(point => point.X)];
    }

    private List<BandPoint>? Slide(Regressor regressor, int[] readings, int[] order, int[] held)
    {
        double[] x = regressor.Values;
        double[] fitted = _fitted.At(readings);
        int[] next = new int[x.Length];
        for (int k = 0; k < order.Length; k++)
            next[order[k]] = held.Contains(order[k]) ? order[k] : order[Math.Min(k + 1, order.Length - 1)];
        double slack = 1e-9 * fitted.Max(Math.Abs);
        if (Moved(1).SequenceEqual(x)
            || regressor.FittedAt(Moved(1))?.At(readings).Index().All(f => Math.Abs(f.Item - fitted[next[f.Index]]) <= slack) != true)
        {
            return null;
        }

        List<BandPoint> curve = PointsOn(_fitted, readings, x);
        int steps = Math.Min(MostSteps, CurvePoints / x.Length);
        for (int step = 1; step < steps; step++)
        {
            double[] moved = Moved((double)step / steps);
            curve.AddRange(PointsOn(regressor.FittedAt(moved), readings, moved));
        }

        return curve;

        double[] Moved(double share) => [.. x.Select((value, k) => (1 - share) * value + share * x[next[k]])];
    }

    private IEnumerable<Regressor> Columns(int count)
    {
        foreach ((string name, Table table) in tables.Where(pair => pair.Value.RowCount == count))
        {
            IEnumerable<int> rows = Enumerable.Range(0, count);
            double[][] columns = [.. table.Headers.Select((_, column) => rows.Select(row => table[row, column]).ToArray())];
            foreach ((int column, string header) in table.Headers.Index())
            {
                yield return new Regressor(header, columns[column], values =>
                {
                    var changed =
                        new Table([.. table.Headers], [.. columns.Select((old, k) => k == column ? values : old)], count, table.Explain)
                        {
                            UnitsRow = table.UnitsRow,
                        };
                    var source = new GivenTables(new(tables) { [name] = changed });
                    return Model.TryParse(model.Bound.Source.Own.Text, out Model? other, out _,
                        options with { Tables = source, Progress = null })
                        && other.Relations.Count == model.Relations.Count
                        && other.Bound.Readings.Length == model.Bound.Readings.Length
                        ? new FittedCurve(other.Compile().CreateEvaluator(), point)
                        : null;
                });
            }
        }
    }

    private IEnumerable<Regressor> Arrays(int length)
    {
        foreach (string name in model.Bound.ParameterNames.BaseNames)
        {
            model.Bound.ParameterNames.TryGetRange(name, out int first, out int count);
            BoundParameter[] elements = model.Bound.Parameters[first..(first + count)];
            if (count != length || elements.Any(element => element.IsStructural))
                continue;
            yield return new Regressor(model.Bound.Heading(name), [.. elements.Select(element => _fitted.ValueOf(element.Node))], values =>
            {
                Evaluator evaluator = _system.CreateEvaluator();
                foreach ((int k, double value) in values.Index())
                    evaluator.SetParameter(first + k, value);
                return new FittedCurve(evaluator, point);
            });
        }
    }

    /// <summary>A value for each row, and the fit if these were others; null if the model then changes shape.</summary>
    private sealed record Regressor(string Name, double[] Values, Func<double[], FittedCurve?> FittedAt);

    /// <summary>A point of the curve, and how far the confidence band reaches to each side of it.</summary>
    private sealed record BandPoint(double X, double Y, double Reach);

    private sealed class GivenTables(Dictionary<string, Table> tables) : ITableSource
    {
        public Table Open(string path, CancellationToken cancellationToken) => throw new NotSupportedException();

        public Table Open(string path, TableOptions options, CancellationToken cancellationToken) => tables[options.Name];
    }
}
