using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>A curve of solutions as CSV, as JSON, and in a few lines for a person.</summary>
internal sealed class CurveReport(BoundModel model, SolutionCurve curve)
{
    private const int MostEventsListed = 12, MostValuesListed = 4;

    public string Status => curve.End switch
    {
        CurveEnd.Limit => "limit",
        CurveEnd.NoStart => "not-found",
        _ => curve.IsComplete ? "complete" : "incomplete",
    };

    /// <summary>Such as "61 points, 2 folds".</summary>
    public string Counts => string.Join(", ", curve.Events.CountBy(point => point.Event)
        .Select(kind => Words.Count(kind.Value, NounOf(kind.Key))).Prepend(Words.Count(curve.Points.Count, "point")));

    public static string NounOf(CurveEvent kind) => kind == CurveEvent.Fold ? "fold" : "branch point";

    public void WriteCsv(TextWriter writer)
    {
        foreach (string name in curve.Names)
            CsvCells.WriteText(writer, model.Heading(name));
        writer.Write(curve.Names.Contains("event") ? "event (2)\n" : "event\n");
        foreach (CurvePoint point in curve.Points)
        {
            foreach (double value in point.Values)
                CsvCells.WriteNumber(writer, value);
            writer.Write(KindOf(point) + "\n");
        }
    }

    public void WriteTo(JsonWriter json, bool withPoints)
    {
        string end = curve.End == CurveEnd.NoStart ? "no-start" : curve.End.ToString().ToLowerInvariant();
        json.Text("parameter", curve.Names[0]).Text("end", end).Text("message", curve.Message).Units(model, curve.Names).Array("events");
        foreach ((int index, CurvePoint point) in curve.Points.Index().Where(entry => entry.Item.Event != CurveEvent.None))
            json.Object().Text("kind", KindOf(point)).Whole("index", index).Numbers("values", curve.Names, point.Values).End();
        json.End();
        if (!withPoints)
            return;
        json.Array("points");
        foreach (CurvePoint point in curve.Points)
            json.Object().Text("event", KindOf(point)).Numbers("values", curve.Names, point.Values).End();
        json.End();
    }

    /// <summary>The events and the end, which a reader of the rows could overlook.</summary>
    public void Summarise(Page page)
    {
        foreach (CurvePoint point in curve.Events.Take(MostEventsListed))
        {
            int listed = curve.Names.Count <= MostValuesListed ? curve.Names.Count : 1;
            IEnumerable<string> values =
                curve.Names.Take(listed).Select((name, k) => $"{name} = {Words.Number(point.Values[k], 10)}{model.Suffix(name)}");
            page.Line($"A {NounOf(point.Event)} at {string.Join(", ", values)}");
        }

        if (curve.Events.Count > MostEventsListed)
            page.Line($"and {Words.Whole(curve.Events.Count - MostEventsListed)} more; see the event column.");
        page.Paragraph(curve.Message, curve.IsComplete ? Tint.None : Tint.Warning);
        if (curve.End == CurveEnd.NoStart)
            page.Paragraph($"solve with --set {curve.Names[0]}=VALUE explains why, and --start may help it.");
    }

    private static string? KindOf(CurvePoint point) => point.Event switch
    {
        CurveEvent.Fold => "fold",
        CurveEvent.Branch => "branch",
        _ => null,
    };
}
