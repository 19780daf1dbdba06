using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using OxyPlot;

namespace ExprSolve.Cli.Plots;

/// <summary>A fit over its data, with the residuals in a panel below.</summary>
internal static class FitPlot
{
    private const int MostSeries = 8;
    private const int MostEstimates = 4;

    public static Figure Draw(string title, BoundModel model, SolveResult result, List<FitSeries> all)
    {
        IEnumerable<string> estimates =
            result.Unknowns.Zip(result.Best, (name, value) => $"{name} = {Words.Number(value, 5)}{model.Suffix(name)}");
        string subtitle = (result.IsSuccess ? "" : "not fitted; the closest point is ") + string.Join(", ", estimates.Take(MostEstimates));
        var figure = new Figure(title, result.Best.Count > MostEstimates ? subtitle + ", …" : subtitle) { Height = 600 };
        List<FitSeries> drawn = [.. all.Take(MostSeries)];
        var across = figure.AddXAxis(string.Join(", ", drawn.Select(series => series.Across).Distinct()));
        across.MinimumPadding = 0.03;
        across.MaximumPadding = 0.03;

        figure.AddPanel(drawn.Count == 1 ? drawn[0].Name : "value", from: 0.27);
        foreach ((int k, FitSeries series) in drawn.Index())
        {
            OxyColor colour = Figure.Colour(drawn.Count == 1 ? 1 : k);
            bool hasBars = series.Errors.Length > 0;
            string data = hasBars ? "data ± σ" : "data";
            figure.AddBand(drawn.Count == 1 ? "95% confidence band" : null, series.Curve, series.Band, colour);
            figure.AddErrorBars(series.Observed, series.Errors, Figure.Colour(k));
            figure.AddDots(drawn.Count == 1 ? data : series.Name, series.Observed, Figure.Colour(k), radius: hasBars ? 3 : 4);
            figure.AddLine(drawn.Count == 1 ? "fit" : null, series.Curve, colour);
        }

        figure.AddPanel("data − fit", to: 0.22).IntervalLength = 30;
        figure.AddRule(0);
        foreach ((int k, FitSeries series) in drawn.Index())
        {
            figure.AddErrorBars(series.Misfit, series.Errors, Figure.Colour(k));
            figure.AddDots(null, series.Misfit, Figure.Colour(k), radius: 3);
        }

        return figure;
    }
}
