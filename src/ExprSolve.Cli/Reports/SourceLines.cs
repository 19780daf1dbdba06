using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Reports;

/// <summary>How reports point at the model's text.</summary>
internal static class SourceLines
{
    /// <summary>Writes source lines and the carets under them.</summary>
    public static void WriteExcerpt(Page page, string excerpt, Tint tint, string remark = "")
    {
        string[] lines = excerpt.Split('\n');
        for (int k = 0; k < lines.Length; k++)
        {
            int carets = lines[k].AsSpan().TrimStart() is ['|', ..] ? lines[k].IndexOf('^') : lines[k].Length;
            string ending = k == lines.Length - 1 && remark.Length > 0 ? " " + remark : "";
            page.Write(lines[k][..carets]).Line(lines[k][carets..] + ending, tint);
        }
    }

    /// <summary>A relation's label, or else its line and the values of the loops around it.</summary>
    public static string NameOf(BoundModel model, int row) => model.Labels.Label(row)
        ?? $"{model.LineNameOf(row)}{(model.Labels.LoopValues(row) is { } values ? $" ({values})" : "")}";

    /// <summary>A relation as written, shortened to fit a line.</summary>
    public static string TextOf(BoundModel model, int row) => model.Source.Quote(model.Relations[row].Span, 72);

    /// <summary>Writes the edits that would cure a fault.</summary>
    public static JsonWriter Fixes(this JsonWriter json, IReadOnlyList<DiagnosticFix> fixes)
    {
        json.Array("fixes");
        foreach (DiagnosticFix fix in fixes)
        {
            json.Object().Text("title", fix.Title).Whole("start", fix.Span.Start).Whole("length", fix.Span.Length);
            json.Text("newText", fix.NewText).End();
        }

        return json.End();
    }

    /// <summary>Writes the fields that identify a relation. A bare expression has no sign.</summary>
    public static JsonWriter Identify(this JsonWriter json, BoundModel model, int row) => json
        .Text("label", model.Labels.Label(row)).Whole("line", model.LineOf(row))
        .Text("file", model.Source.NameAt(model.Relations[row].Span.Start))
        .Text("relation", model.Relations[row].IsExpression ? null : model.Relations[row].Kind switch
        {
            RelationKind.Equal => "=",
            RelationKind.LessOrEqual => "<=",
            RelationKind.GreaterOrEqual => ">=",
            RelationKind.Less => "<",
            RelationKind.Greater => ">",
            RelationKind.Objective => model.Relations[row].IsMaximum ? "maximize" : "minimize",
            _ => "~",
        });
}
