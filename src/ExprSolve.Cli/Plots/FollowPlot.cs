using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using OxyPlot;

namespace ExprSolve.Cli.Plots;

/// <summary>Quantities along a curve of solutions against its param, in a panel each, with its events marked.</summary>
internal static class FollowPlot
{
    /// <summary>The unknowns if they are few; otherwise the one that varies most.</summary>
    public static List<string> DefaultQuantities(SolutionCurve curve, IReadOnlyList<string> unknowns) =>
        unknowns.Count <= SweepPlot.MostPanels || curve.Points.Count == 0
            ? [.. unknowns.Take(SweepPlot.MostPanels)]
            : [unknowns.MaxBy(name => curve.Points.Max(point => point[name]) - curve.Points.Min(point => point[name]))!];

    public static Figure Draw(string title, BoundModel model, SolutionCurve curve, IReadOnlyList<string> quantities)
    {
        string subtitle = new CurveReport(model, curve).Counts + (curve.IsComplete ? "" : "; not followed to its end");
        var figure = new Figure(title, subtitle) { Height = Math.Max(480, 160 + 200 * quantities.Count) };
        var across = figure.AddXAxis(model.Heading(curve.Names[0]));
        across.MinimumPadding = 0.03;
        across.MaximumPadding = 0.03;
        double gap = 0.04, height = (1 + gap) / quantities.Count;
        foreach ((int k, string quantity) in quantities.Index())
        {
            figure.AddPanel(model.Heading(quantity), Math.Max(0, 1 + gap - (k + 1) * height), 1 - k * height);
            figure.AddLine(null, [.. curve.Points.Select(Place)], Figure.Colour(0));
            foreach (IGrouping<CurveEvent, CurvePoint> events in curve.Events.GroupBy(point => point.Event))
            {
                bool isFold = events.Key == CurveEvent.Fold;
                string? legend = k == 0 ? CurveReport.NounOf(events.Key) : null;
                figure.AddDots(legend, [.. events.Select(Place)], isFold ? Figure.Colour(1) : Figure.Ink, hollow: !isFold, radius: 5);
            }

            DataPoint Place(CurvePoint point) => new(point.ParameterValue, point[quantity]);
        }

        return figure;
    }
}
