using OxyPlot;

namespace ExprSolve.Cli.Plots;

/// <summary>A level curve, as one line with breaks.</summary>
internal sealed record Contour(double Level, List<DataPoint> Points);

/// <summary>The level curves of a function of two unknowns.</summary>
internal static class Contours
{
    private const int SamplesPerSide = 41;

    // The shares of the window that are better than each level. They crowd towards the best, to ring an optimum.
    private static readonly double[] Quantiles = [0.004, 0.02, 0.07, 0.16, 0.28, 0.42, 0.56, 0.7, 0.84, 0.95];

    public static Contour At(double level, Func<DataPoint, double> f, Extent x, Extent y) =>
        new(level, Outlines.Zeros(Outlines.Trace(point => f(point) - level, x, y)));

    /// <summary>The levels are round numbers near quantiles, so the curves spread over the window however steep f is.</summary>
    public static Contour[] Of(Func<DataPoint, double> f, bool isMaximum, Extent x, Extent y)
    {
        double[] shares = [.. Enumerable.Range(0, SamplesPerSide).Select(k => (k + 0.5) / SamplesPerSide)];
        double[] values = [.. shares.SelectMany(u => shares.Select(v => f(new(x.At(u), y.At(v))))).Where(double.IsFinite).Order()];
        if (values.Length == 0)
            return [];
        double[] levels = [.. Quantiles.Select(share => values[(int)((isMaximum ? 1 - share : share) * values.Length)]).Distinct()];
        double Room(double level) => levels.Where(other => other != level).Select(other => Math.Abs(other - level)).DefaultIfEmpty().Min();
        return [.. levels.Select(level => Rounded(level, Room(level))).Distinct().Select(level => At(level, f, x, y))];
    }

    /// <summary>A place for each curve's label: well inside the window, and as far as it can be from the labels before it.</summary>
    public static IEnumerable<(double Level, DataPoint Place)> Labels(Contour[] contours, Extent x, Extent y, DataPoint? taken)
    {
        // Shares of the window: the room that a label needs, and that beyond which it is clear of the others.
        const double Margin = 0.04, Clear = 0.1;
        List<DataPoint> places = taken is { } mark ? [mark] : [];
        double Edge(double value, Extent extent) => Math.Min(value - extent.From, extent.To - value) / extent.Length;
        double Room(DataPoint point) => places.Select(other => double.Hypot((point.X - other.X) / x.Length, (point.Y - other.Y) / y.Length))
            .Append(Edge(point.X, x)).Append(Edge(point.Y, y)).Append(Clear).Min();
        foreach (Contour contour in contours)
        {
            DataPoint[] roomy = [.. contour.Points.Where(point => point.IsDefined() && Room(point) >= Margin)];
            if (roomy is [])
                continue;
            places.Add(roomy.MaxBy(Room));
            yield return (contour.Level, places[^1]);
        }
    }

    // To the power of ten that moves it by at most a quarter of the room.
    private static double Rounded(double level, double room)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(room / 2)));
        return double.IsNormal(unit) ? Math.Round(level / unit) * unit + 0.0 : level;
    }
}
