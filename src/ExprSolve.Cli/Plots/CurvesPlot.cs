using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using OxyPlot;
using OxyPlot.Axes;

namespace ExprSolve.Cli.Plots;

/// <summary>A root to draw, with its values in the order of the unknowns.</summary>
internal sealed record RootMark(IReadOnlyList<double> Values, bool IsProved);

/// <summary>The curves, feasible region and roots of a model in one or two unknowns.</summary>
/// <param name="system">The model.</param>
/// <param name="window">The horizontal extent, and for two unknowns the vertical one.</param>
/// <param name="across">The unknown on the horizontal axis.</param>
/// <param name="cancellation">Stops the drawing.</param>
internal sealed class CurvesPlot(CompiledSystem system, Extent[] window, int across, CancellationToken cancellation)
{
    public const int MostCurves = 8;

    private const int Samples = 1400;

    // A level with no more points than this only rings one node of the grid.
    private const int FewestPoints = 8;

    private readonly BoundModel _model = system.Bound;
    private readonly Evaluator _evaluator = system.CreateEvaluator();
    private readonly double[] _residuals = new double[system.RelationCount];
    private readonly int _objectiveRow = system.Bound.ObjectiveRow;
    private readonly int[] _inequalities =
    [
        .. Enumerable.Range(0, system.RelationCount)
            .Where(row => !IsEquation(system.Bound, row) && system.Bound.Relations[row].Kind != RelationKind.Objective),
    ];

    /// <summary>Whether axes with this ratio of lengths get one scale, so that a circle is round. Others measure unlike things.</summary>
    public static bool HasOneScale(BoundModel model, double aspect) =>
        aspect is >= 1 / 3.0 and <= 3 && model.Suffix(model.UnknownNames[0]) == model.Suffix(model.UnknownNames[1]);

    /// <param name="title">The picture's.</param>
    /// <param name="subtitle">What it shows, in words.</param>
    /// <param name="roots">To be marked.</param>
    /// <param name="optimum">To be marked, if there is an objective and it has one.</param>
    public Figure Draw(string title, string subtitle, IReadOnlyList<RootMark> roots, IReadOnlyList<double>? optimum = null)
    {
        int[] equations = [.. Enumerable.Range(0, system.RelationCount).Where(row => IsEquation(_model, row))];
        int[] rows = [.. equations.Concat(_inequalities).Take(MostCurves)];
        subtitle += rows.Length < equations.Length + _inequalities.Length ? $"; the first {Words.Count(rows.Length, "curve")}" : "";

        double aspect = window[^1].Length / window[0].Length;
        var figure = new Figure(title, subtitle) { Aspect = window.Length == 2 && HasOneScale(_model, aspect) ? aspect : null };
        Show(figure.AddXAxis(_model.Heading(_model.UnknownNames[across])), window[0]);
        DataPoint? best = optimum is null ? null : new DataPoint(optimum[across], optimum.ElementAtOrDefault(1 - across));
        if (window.Length == 1 && _objectiveRow >= 0)
            DrawObjective(figure, best);
        else if (window.Length == 1)
            DrawResiduals(figure, rows);
        else
            DrawCurves(figure, rows, best);
        foreach (bool proved in (bool[])[true, false])
        {
            DataPoint[] points = [.. roots.Where(root => root.IsProved == proved)
                .Select(root => new DataPoint(root.Values[across], root.Values.ElementAtOrDefault(1 - across)))];
            figure.AddDots(proved ? "root" : "root, not proved", points, Figure.Ink, hollow: !proved, radius: 4.5);
        }

        if (best is { } place)
            figure.AddDots("optimum", [window.Length == 1 ? new DataPoint(place.X, Objective(place)) : place], Figure.Ink, radius: 4.5);
        return figure;
    }

    private static bool IsEquation(BoundModel model, int row) => model.Relations[row].Kind is RelationKind.Equal or RelationKind.Fit;

    private static void Show(Axis axis, Extent extent) => (axis.Minimum, axis.Maximum) = (extent.From, extent.To);

    /// <summary>The heights to show: all of them, unless a few, as near a pole, would flatten the rest; and always an anchor.</summary>
    private static Extent Heights(IEnumerable<DataPoint> points, double anchor = 0)
    {
        double[] sorted = [.. points.Select(point => point.Y).Where(y => Math.Abs(y) < 1e300).Append(anchor).Order()];
        double low = Math.Min(anchor, sorted[sorted.Length / 8]), high = Math.Max(anchor, sorted[^(sorted.Length / 8 + 1)]);
        double reach = high > low ? 1.5 * (high - low) : double.PositiveInfinity;
        low = Math.Max(sorted[0], low - reach);
        high = Math.Min(sorted[^1], high + reach);
        double margin = high > low ? 0.06 * (high - low) : Math.Max(1, 0.06 * Math.Abs(anchor));
        return new Extent(low - margin, high + margin);
    }

    private void DrawCurves(Figure figure, int[] rows, DataPoint? optimum)
    {
        Show(figure.AddPanel(_model.Heading(_model.UnknownNames[1 - across])), window[1]);
        if (_objectiveRow >= 0)
            DrawContours(figure, optimum);
        foreach ((int series, int row) in rows.Index())
            AddCurve(figure, series, row, Outlines.Zeros(Outlines.Trace(point => Residuals(point)[row], window[0], window[1])));
        ShadeFeasible(figure, window[1]);
    }

    private void DrawContours(Figure figure, DataPoint? optimum)
    {
        Contour[] contours = Contours.Of(Objective, _model.Relations[_objectiveRow].IsMaximum, window[0], window[1]);
        figure.AddLine(_model.ObjectiveName, [.. contours.SelectMany(contour => contour.Points)], Figure.Muted, LineStyle.Dot);
        foreach ((double level, DataPoint place) in Contours.Labels(contours, window[0], window[1], optimum))
            figure.AddText(Words.Number(level, 12), place);

        // Where relations hold the optimum back, its own level touches them.
        if (optimum is { } best && Contours.At(Objective(best), Objective, window[0], window[1]) is { Points.Count: > FewestPoints } own)
            figure.AddLine($"{_model.ObjectiveName} = {Words.Number(own.Level, 6)}", own.Points, Figure.Ink).StrokeThickness = 1;
    }

    private void DrawResiduals(Figure figure, int[] rows)
    {
        List<DataPoint>[] graphs = [.. rows.Select(Graph)];
        Extent heights = Heights(graphs.SelectMany(graph => graph));
        string quantity = _model.Relations.All(relation => relation.IsExpression) ? "value" : "residual";
        string?[] units = [.. _model.Relations.Select((_, row) => _model.UnitOfResidual(row)?.Text).Distinct()];
        Show(figure.AddPanel(UnitWords.Heading(quantity, units is [var shared] ? shared : null)), heights);
        figure.AddRule(0);
        double floor = heights.From - 10 * heights.Length;
        double ceiling = heights.To + 10 * heights.Length;
        foreach ((int series, int row) in rows.Index())
            AddCurve(figure, series, row, graphs[series].ConvertAll(point => new DataPoint(point.X, Math.Clamp(point.Y, floor, ceiling))));
        ShadeFeasible(figure, heights);
    }

    private void DrawObjective(Figure figure, DataPoint? optimum)
    {
        List<DataPoint> graph = Graph(_objectiveRow);
        graph = graph.ConvertAll(point => new DataPoint(point.X, point.IsDefined() ? Objective(point) : double.NaN));
        double anchor = optimum is { } best ? Objective(best) : graph.Select(point => point.Y).FirstOrDefault(y => Math.Abs(y) < 1e300);
        Extent heights = Heights(graph, anchor);
        Show(figure.AddPanel(_model.Heading(_model.ObjectiveName)), heights);
        Extent reach = new(heights.From - 10 * heights.Length, heights.To + 10 * heights.Length);
        graph = graph.ConvertAll(point => new DataPoint(point.X, Math.Clamp(point.Y, reach.From, reach.To)));
        figure.AddLine(null, graph, Figure.Colour(0));
        ShadeFeasible(figure, heights);
    }

    private double Objective(DataPoint point) => (_model.Relations[_objectiveRow].IsMaximum ? -1 : 1) * Residuals(point)[_objectiveRow];

    private void ShadeFeasible(Figure figure, Extent heights)
    {
        List<List<Crossing>> outlines = _inequalities.Length > 0 ? Outlines.Trace(Violation, window[0], heights) : [];
        figure.AddRegion("inequalities hold", [.. outlines.Select(outline => outline.ConvertAll(crossing => crossing.Point))]);
    }

    /// <summary>A residual along the window, with a break wherever it changes sign without passing through zero.</summary>
    private List<DataPoint> Graph(int row)
    {
        var graph = new List<DataPoint>();
        for (int k = 0; k <= Samples; k++)
        {
            double x = window[0].At((double)k / Samples);
            var point = new DataPoint(x, Residual(new DataPoint(x, 0)));
            if (k > 0 && graph[^1] is var last && last.Y <= 0 != point.Y <= 0
                && !Outlines.Refine(Residual, last.Y <= 0 ? last : point, last.Y <= 0 ? point : last).IsZero)
            {
                graph.Add(DataPoint.Undefined);
            }

            graph.Add(point);
        }

        return graph;

        double Residual(DataPoint point) => Residuals(point)[row];
    }

    private void AddCurve(Figure figure, int series, int row, List<DataPoint> points)
    {
        string loop = _model.Labels.LoopValues(row) is { } values ? $"{values}: " : "";
        string title = _model.Labels.Label(row) ?? loop + SourceLines.TextOf(_model, row);
        figure.AddLine(title, points, Figure.Colour(series), IsEquation(_model, row) ? LineStyle.Solid : LineStyle.Dash);
    }

    private double Violation(DataPoint point)
    {
        double[] residuals = Residuals(point);
        return _inequalities.Aggregate(double.NegativeInfinity, (worst, row) => Math.Max(worst, residuals[row]));
    }

    private double[] Residuals(DataPoint point)
    {
        cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<double> x = across == 0 ? [point.X, point.Y] : [point.Y, point.X];
        _evaluator.Residuals(x[..window.Length], _residuals);
        return _residuals;
    }
}
