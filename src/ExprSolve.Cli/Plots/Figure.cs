using System.Globalization;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ExprSolve.Cli.Plots;

/// <summary>The look that all plots share: one x axis under a stack of panels, and a legend below.</summary>
internal sealed class Figure
{
    public static readonly OxyColor Ink = OxyColor.FromRgb(0x22, 0x22, 0x22);
    public static readonly OxyColor Muted = OxyColor.FromRgb(0x70, 0x70, 0x70);

    private const int Width = 760;
    private const int MostPoints = 4000;
    private const int MostErrorBars = 500;
    private const int LongestTitle = 44;
    private const int TallestDrawing = 760, Layouts = 2;

    // Okabe and Ito's colours, which readers with colour blindness can tell apart.
    private static readonly uint[] Palette =
        [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9, 0xFF555555, 0xFF882255];

    private readonly PlotModel _plot;
    private string? _panel;

    public Figure(string title, string subtitle)
    {
        _plot = new PlotModel
        {
            Title = Label(title, 60),
            Subtitle = Label(subtitle, 90),
            TitleFontSize = 16,
            TitlePadding = 10,
            SubtitleFontSize = 13,
            SubtitleColor = Muted,
            TextColor = Ink,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Background = OxyColors.White,
            PlotAreaBorderColor = Muted,
            Padding = new OxyThickness(12, 12, 28, 10),
        };
        _plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendItemSpacing = 20,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 22,
            LegendLineSpacing = 4,
            LegendFontSize = 13,
        });
        Summary = subtitle;
    }

    /// <summary>What the picture shows, in a few words.</summary>
    public string Summary { get; }

    public int Height { get; init; } = 560;

    /// <summary>The height of the drawing over its width, where that matters more than <see cref="Height"/>.</summary>
    public double? Aspect { get; init; }

    public static OxyColor Colour(int series) => OxyColor.FromUInt32(Palette[series % Palette.Length]);

    public Axis AddXAxis(string title, bool logarithmic = false) => AddAxis(title, AxisPosition.Bottom, logarithmic);

    /// <summary>Starts a panel over a share of the height, counted from the bottom. What is drawn next goes into it.</summary>
    public Axis AddPanel(string title, double from = 0, double to = 1, bool logarithmic = false)
    {
        Axis axis = AddAxis(title, AxisPosition.Left, logarithmic);
        _panel = Words.Whole(_plot.Axes.Count);
        axis.StartPosition = from;
        axis.EndPosition = to;
        axis.Key = _panel;
        if (from > 0)
            _plot.Annotations.Add(new PanelFloor { YAxisKey = _panel });
        axis.MinimumPadding = 0.06;
        axis.MaximumPadding = 0.06;
        axis.IntervalLength = 45;
        return axis;
    }

    /// <summary>Draws a line, which breaks at each point that is not finite.</summary>
    public LineSeries AddLine(string? title, IReadOnlyList<DataPoint> points, OxyColor colour, LineStyle style = LineStyle.Solid)
    {
        var line = new LineSeries
        {
            Title = Label(title),
            YAxisKey = _panel,
            Color = colour,
            LineStyle = style,
            StrokeThickness = style == LineStyle.Solid ? 2 : 1.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            MinimumSegmentLength = 1.5,
            MarkerFill = colour,
            Dashes = style.GetDashArray()?.Select((length, k) => k % 2 == 0 ? 2 * length : 4).ToArray(),
        };
        line.Points.AddRange(points.Select(point => double.IsFinite(point.X) && double.IsFinite(point.Y) ? point : DataPoint.Undefined));
        _plot.Series.Add(line);
        return line;
    }

    /// <summary>Draws dots; of very many, an even sample.</summary>
    public void AddDots(string? title, IReadOnlyList<DataPoint> points, OxyColor colour, bool hollow = false, double radius = 4)
    {
        if (points.Count == 0)
            return;
        var dots = new ScatterSeries
        {
            Title = Label(title),
            MarkerType = MarkerType.Circle,
            MarkerSize = points.Count > 150 ? 1.8 : radius,
            YAxisKey = _panel,
            MarkerFill = hollow ? OxyColors.White : colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = hollow ? 1.5 : 0,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        int stride = (points.Count + MostPoints - 1) / MostPoints;
        dots.Points.AddRange(points.Where((point, k) => k % stride == 0 && double.IsFinite(point.Y))
            .Select(p => new ScatterPoint(p.X, p.Y)));
        _plot.Series.Add(dots);
    }

    /// <summary>Draws an upright bar through each point, as far as its error to each side; of very many points, none.</summary>
    public void AddErrorBars(IReadOnlyList<DataPoint> points, IReadOnlyList<double> errors, OxyColor colour)
    {
        if (errors.Count is 0 or > MostErrorBars)
            return;
        DataPoint[] Bar(DataPoint at, double error) => [new(at.X, at.Y - error), new(at.X, at.Y + error), DataPoint.Undefined];
        LineSeries bars = AddLine(null, [.. points.Zip(errors, Bar).SelectMany(bar => bar)], colour);
        bars.StrokeThickness = 1.2;
        bars.MinimumSegmentLength = 0;
    }

    /// <summary>Shades a band along a curve, as far as its reach to each side.</summary>
    public void AddBand(string? title, IReadOnlyList<DataPoint> curve, IReadOnlyList<double> reaches, OxyColor colour)
    {
        int stride = (reaches.Count + MostPoints - 1) / MostPoints;
        int[] drawn = [.. Enumerable.Range(0, reaches.Count).Where(k => k % stride == 0 && double.IsFinite(curve[k].Y + reaches[k]))];
        if (drawn.Length < 2)
            return;
        var band = new AreaSeries
        {
            Title = Label(title),
            YAxisKey = _panel,
            Fill = OxyColor.FromAColor(55, colour),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        band.Points.AddRange(drawn.Select(k => new DataPoint(curve[k].X, curve[k].Y + reaches[k])));
        band.Points2.AddRange(drawn.Select(k => new DataPoint(curve[k].X, curve[k].Y - reaches[k])));
        _plot.Series.Add(band);
    }

    /// <summary>Shades the inside of closed outlines. A hole must run the other way round.</summary>
    public void AddRegion(string title, IReadOnlyList<IReadOnlyList<DataPoint>> outlines)
    {
        if (outlines.Count == 0)
            return;

        // One polygon visits each outline from a common point and returns the same way, which encloses nothing more.
        OxyColor shade = OxyColor.FromAColor(45, Colour(2));
        var region =
            new PolygonAnnotation { Fill = shade, Layer = AnnotationLayer.BelowSeries, MinimumSegmentLength = 0, YAxisKey = _panel };
        foreach (IReadOnlyList<DataPoint> outline in outlines)
            region.Points.AddRange([.. outline, outline[0], outlines[0][0]]);
        _plot.Annotations.Add(region);
        AddLine(title, [], shade).StrokeThickness = 12;
    }

    /// <summary>Writes a small text, centred on a point.</summary>
    public void AddText(string text, DataPoint place) => _plot.Annotations.Add(new TextAnnotation
    {
        Text = text,
        TextPosition = place,
        YAxisKey = _panel,
        TextColor = Muted,
        FontSize = 11,
        Background = OxyColor.FromAColor(200, OxyColors.White),
        StrokeThickness = 0,
        Padding = new OxyThickness(1),
        TextVerticalAlignment = VerticalAlignment.Middle,
    });

    /// <summary>Draws a thin line across the panel: at a height, or if <paramref name="upright"/> at a value of x.</summary>
    public void AddRule(double value, bool upright = false) => _plot.Annotations.Add(new LineAnnotation
    {
        Type = upright ? LineAnnotationType.Vertical : LineAnnotationType.Horizontal,
        X = value,
        Y = value,
        YAxisKey = _panel,
        Color = Muted,
        LineStyle = upright ? LineStyle.Dash : LineStyle.Solid,
        Layer = AnnotationLayer.BelowSeries,
    });

    public string ToSvg()
    {
        double height = Height;
        string svg = Export(height);

        // Another height may bring other labels, and so another width. A tall drawing is made narrower, rather than taller still.
        for (int pass = 0; pass < Layouts && Aspect is { } aspect; pass++)
        {
            double width = Math.Min(_plot.PlotArea.Width, TallestDrawing / aspect), spare = (_plot.PlotArea.Width - width) / 2;
            OxyThickness padding = _plot.Padding;
            _plot.Padding = new OxyThickness(padding.Left + spare, padding.Top, padding.Right + spare, padding.Bottom);
            height = Math.Round(height + aspect * width - _plot.PlotArea.Height);
            svg = Export(height);
        }

        // OxyPlot would draw the exception's stack trace in place of the plot.
        if (_plot.GetLastPlotException() is { } failure)
            throw new UsageException($"The values cannot be drawn: {failure.Message}", "Choose another window with --range.");
        return svg.Trim('\uFEFF').ReplaceLineEndings("\n") + "\n";
    }

    // OxyPlot reads ^{ and _{ as markup, and XML has no control characters.
    private static string? Label(string? text, int most = LongestTitle)
    {
        text = text is null ? null : string.Concat(text.Where(c => !char.IsControl(c))).Replace("^{", "^ {").Replace("_{", "_ {");
        return text?.Length > most ? text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…" : text;
    }

    private string Export(double height) => new SvgExporter
    {
        Width = Width,
        Height = height,
        IsDocument = false,
        UseVerticalTextAlignmentWorkaround = true,
        TextMeasurer = new WideText(),
    }.ExportToString(_plot);

    private Axis AddAxis(string title, AxisPosition position, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Title = Label(title);
        axis.Position = position;
        axis.AxisTitleDistance = 10;
        axis.TitleFontSize = 14;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(0xEA, 0xEA, 0xEA);
        axis.TicklineColor = Muted;
        axis.MinorTickSize = 0;
        axis.MajorTickSize = 4;
        axis.IntervalLength = 70;
        axis.LabelFormatter = value => Words.Number(!logarithmic && Math.Abs(value) < 1e-6 * axis.ActualMajorStep ? 0 : value, 12);
        _plot.Axes.Add(axis);
        return axis;
    }

    /// <summary>The line between a panel and the one below it.</summary>
    private sealed class PanelFloor : Annotation
    {
        public override void Render(IRenderContext rc)
        {
            double y = YAxis!.Transform(YAxis.ActualMinimum) - 0.5;
            rc.DrawLine([new(PlotModel.PlotArea.Left, y), new(PlotModel.PlotArea.Right, y)], Muted, 1, EdgeRenderingMode.PreferSharpness);
        }
    }

    /// <summary>The viewer chooses the font, so text gets room for a wide one.</summary>
    private sealed class WideText() : PdfRenderContext(Width, Width, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * text.Sum(EmsOf), 1.15 * fontSize);

        private static double EmsOf(char c) => c >= '\u2E80' ? 1 : " .,il-".Contains(c) ? 0.36 : char.IsLetterOrDigit(c) ? 0.64 : 0.8;
    }
}
