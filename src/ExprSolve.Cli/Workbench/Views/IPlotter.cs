namespace ExprSolve.Cli.Workbench.Views;

/// <summary>A plot that the page asks for.</summary>
/// <param name="Uri">The document.</param>
/// <param name="Kind">As <c>plot --kind</c> has it: curves, fit, sweep or follow.</param>
/// <param name="Title">The plot's title.</param>
/// <param name="Parameter">What a sweep or a followed curve varies.</param>
/// <param name="From">Its first value.</param>
/// <param name="To">Its last value.</param>
/// <param name="Show">The quantity to draw; null for the unknowns.</param>
internal sealed record PlotRequest(
    string Uri, string Kind, string Title = "", string Parameter = "", double From = 0, double To = 1, string? Show = null);

/// <summary>A picture, what it shows in a few words, and what a reader of it could overlook.</summary>
internal sealed record PlotView(string Svg, string Summary, List<ReportBlock> Notes);

/// <summary>The jobs behind <c>plot</c>, <c>sweep</c> and <c>follow</c>, which lie with the commands.</summary>
internal interface IPlotter
{
    /// <param name="request">What to draw.</param>
    /// <param name="model">The model.</param>
    /// <param name="options">What would read its text again. A fit's curve is drawn by doing so with other tables.</param>
    /// <param name="cancellation">Stops the job, which may then draw what it has.</param>
    PlotView Draw(PlotRequest request, Model model, ParseOptions options, CancellationToken cancellation);

    /// <summary>The rows of a sweep or of a followed curve, as CSV.</summary>
    string Tabulate(PlotRequest request, Model model, CancellationToken cancellation);
}
