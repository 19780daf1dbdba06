using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Reports;

/// <summary>Each relation's residual and derivatives at a point.</summary>
internal sealed class EvalReport(PointValues values, bool withHessian, CancellationToken cancellation)
{
    private const int MostUnknowns = 20;

    private readonly BoundModel _model = values.Model;
    private readonly NameTable _names = values.Model.UnknownNames;

    /// <summary>Underlines the expression that makes a relation undefined, if there is one.</summary>
    public static void WriteUndefined(Page page, PointValues values, int row)
    {
        if (values.Undefined(row) is var (span, remark))
            SourceLines.WriteExcerpt(page, values.Model.Source.NamedExcerpt(span), Tint.Bad, remark);
    }

    public void WriteTo(Page page)
    {
        if (values.Point.Length > 0)
        {
            PointReport.Write(page.Line("At", Tint.Strong), _names, values.Point, MostUnknowns, suffix: _model.Suffix);
            if (values.Guessed.Count > 0)
                page.Line($"  (no value or start was given for {Words.List(values.Guessed.Select(j => _names[j]))})", Tint.Warning);
        }

        for (int row = 0; row < _model.Relations.Length; row++)
            WriteRow(row > 0 || values.Point.Length > 0 ? page.Line() : page, row);
    }

    public void WriteTo(JsonWriter json)
    {
        json.Numbers("point", _names, values.Point).Units(_model, _names).Array("equations");
        for (int row = 0; row < _model.Relations.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            json.Object().Identify(_model, row).Number("residual", values.Residual(row)).UnitField(_model.UnitOfResidual(row)?.Text);
            if (values.Undefined(row) is var (span, _))
                json.Text("undefined", _model.Source.Quote(span));
            json.Object("gradient");
            foreach (Slope slope in values.Gradient(row))
                json.Number(_names[slope.First], slope.Value);
            json.End();
            if (withHessian)
                WriteHessian(json, values.Hessian(row));
            json.End();
        }

        json.End();
    }

    private void WriteRow(Page page, int row)
    {
        cancellation.ThrowIfCancellationRequested();
        bool isExpression = _model.Relations[row].IsExpression;
        if (!isExpression || _model.Relations.Length > 1)
            page.Write(SourceLines.NameOf(_model, row) + ": ", Tint.Strong);
        page.Line(SourceLines.TextOf(_model, row));
        List<Slope> slopes = [.. values.Gradient(row), .. withHessian ? values.Hessian(row) : []];
        bool isValue = isExpression || _model.Relations[row].Kind == RelationKind.Objective;
        string[] names = [isValue ? "value" : "residual", .. slopes.Select(slope => slope.Describe(_names))];
        double[] numbers = [values.Residual(row), .. slopes.Select(slope => slope.Value)];
        PointReport.Write(page, names, numbers, joinsParts: false, suffix: _model.Units is null ? null : Suffixes(row, names, slopes));
        WriteUndefined(page, values, row);
    }

    // The first name is that of the value, and the others are those of the slopes.
    private Func<string, string> Suffixes(int row, string[] names, List<Slope> slopes)
    {
        Unit? own = _model.UnitOfResidual(row);
        var units = new Dictionary<string, string?> { [names[0]] = own?.Text };
        foreach ((int k, Slope slope) in slopes.Index())
        {
            string? first = UnitWords.Slope(own, _model.UnitOf(_names[slope.First]));
            units[names[k + 1]] = slope.Second < 0 ? first : Unit.Quotient(first, _model.UnitOf(_names[slope.Second])?.AsDifference.Text);
        }

        return name => UnitWords.After(units[name]);
    }

    private void WriteHessian(JsonWriter json, List<Slope> upper)
    {
        IEnumerable<Slope> lower =
            upper.Where(slope => slope.First != slope.Second).Select(slope => new Slope(slope.Second, slope.First, slope.Value));
        json.Object("hessian");
        foreach (IGrouping<int, Slope> line in lower.Concat(upper).OrderBy(slope => slope.First).GroupBy(slope => slope.First))
        {
            json.Object(_names[line.Key]);
            foreach (Slope slope in line)
                json.Number(_names[slope.Second], slope.Value);
            json.End();
        }

        json.End();
    }
}
