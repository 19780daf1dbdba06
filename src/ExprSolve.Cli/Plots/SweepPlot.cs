using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using OxyPlot;
using OxyPlot.Series;

namespace ExprSolve.Cli.Plots;

/// <summary>
/// Quantities against the last param of a sweep, in a panel each, with a line for each value of the other params. A line breaks
/// at a row that failed, and at a jump to another branch.
/// </summary>
internal sealed class SweepPlot(BoundModel model, IReadOnlyList<string> parameters, IReadOnlyList<string> quantities)
{
    public const int MostPanels = 6;
    public const int MostLines = 8;

    private const int MostMarked = 40;

    private readonly OrderedDictionary<string, List<DataPoint>[]> _lines = [];
    private readonly List<double> _jumps = [];

    public long Solved { get; private set; }

    public long Failed { get; private set; }

    public void Add(SweepRow row)
    {
        double x = row.Inputs[^1];
        string name = string.Join(", ", row.Inputs[..^1].ToArray()
            .Select((value, k) => $"{parameters[k]} = {Words.Number(value, 6)}{model.Suffix(parameters[k])}"));
        if (!_lines.TryGetValue(name, out List<DataPoint>[]? panels))
            _lines[name] = panels = [.. quantities.Select(_ => new List<DataPoint>())];
        if (row.IsJump && panels[0] is [.., var last])
            _jumps.Add(last.X / 2 + x / 2);
        foreach ((int k, string quantity) in quantities.Index())
        {
            if (row.IsJump)
                panels[k].Add(DataPoint.Undefined);
            panels[k].Add(new DataPoint(x, row.IsSuccess && row.Names.Contains(quantity) ? row[quantity] : double.NaN));
        }

        if (row.IsSuccess)
            Solved++;
        else
            Failed++;
    }

    public Figure Draw(string title, bool logarithmic)
    {
        string subtitle = Words.Count(Solved, "row") + " solved" + (Failed > 0 ? $", {Words.Whole(Failed)} failed" : "")
            + (_jumps.Count > 0 ? $"; {Words.Count(_jumps.Count, "jump")} to another branch" : "");
        var figure = new Figure(title, subtitle) { Height = Math.Max(480, 160 + 170 * quantities.Count) };
        double[] inputs = [.. _lines.Values.SelectMany(panels => panels[0]).Select(point => point.X).Where(double.IsFinite)];
        var across = figure.AddXAxis(model.Heading(parameters[^1]), logarithmic && inputs.All(x => x > 0));
        if (inputs.Length > 0 && inputs.Min() < inputs.Max())
        {
            across.Minimum = inputs.Min();
            across.Maximum = inputs.Max();
        }

        double gap = 0.04, height = (1 + gap) / quantities.Count;
        foreach ((int k, string quantity) in quantities.Index())
        {
            figure.AddPanel(model.Heading(quantity), Math.Max(0, 1 + gap - (k + 1) * height), 1 - k * height);
            if (_lines.Count == 1)
                _jumps.Take(MostMarked).ToList().ForEach(x => figure.AddRule(x, upright: true));
            foreach ((int series, (string name, List<DataPoint>[] panels)) in _lines.Index())
            {
                LineSeries line = figure.AddLine(k == 0 && name.Length > 0 ? name : null, panels[k], Figure.Colour(series));
                line.MarkerType = panels[k].Count > MostMarked ? MarkerType.None : MarkerType.Circle;
                line.MarkerSize = 3;
            }
        }

        return figure;
    }
}
