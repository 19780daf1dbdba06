using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Printing;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Reports;

/// <summary>Derivatives as formulas. One stands alone; several each get a comment, so that the whole output still parses.</summary>
internal sealed class DiffReport(BoundModel model, DerivativeFormulas derivatives, bool asLatex, CancellationToken cancellation)
{
    private readonly ExpressionPrinter _text = derivatives.PrinterFor(Style.Text);
    private readonly ExpressionPrinter? _latex = asLatex ? derivatives.PrinterFor(LatexStyle.Latex) : null;

    // The formulas are in plain numbers, so they hold for these units only.
    private IEnumerable<string> NamesWithUnits =>
        model.UnknownNames.BaseNames.Concat(model.ParameterNames.BaseNames).Where(name => model.UnitOf(name) is not null);

    public void WriteTo(Page page)
    {
        if (model.Units is not null && NamesWithUnits.Any())
            page.Line($"{(asLatex ? '%' : '#')} Numbers in: {string.Join(", ", NamesWithUnits.Select(model.Heading))}", Tint.Faint);
        foreach (DerivativeFormula formula in All())
        {
            if (model.Relations.Length > 1 || derivatives.IsGradient || UnitOf(formula) is not null)
            {
                string by = string.Join(' ', formula.By.Select(name => "d/d" + name));
                string of = model.Relations.Length > 1 ? " of " + SourceLines.NameOf(model, formula.Row) : "";
                page.Line($"{(asLatex ? '%' : '#')} {UnitWords.Heading(by + of, UnitOf(formula))}", Tint.Faint);
            }

            page.Line((_latex ?? _text).Print(formula.Graph, formula.Root));
        }
    }

    public void WriteTo(JsonWriter json)
    {
        json.Units(model, NamesWithUnits).Array("derivatives");
        foreach (DerivativeFormula formula in All())
        {
            json.Object().Identify(model, formula.Row).Texts("by", formula.By).Text("formula", _text.Print(formula.Graph, formula.Root));
            if (_latex is not null)
                json.Text("latex", _latex.Print(formula.Graph, formula.Root));
            json.UnitField(UnitOf(formula)).End();
        }

        json.End();
    }

    private string? UnitOf(DerivativeFormula formula) => formula.By.Aggregate(
        model.UnitOfResidual(formula.Row)?.AsDifference.Text, (unit, name) => Unit.Quotient(unit, model.UnitOf(name)?.AsDifference.Text));

    private IEnumerable<DerivativeFormula> All()
    {
        foreach (DerivativeFormula formula in Enumerable.Range(0, model.Relations.Length).SelectMany(derivatives.Of))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return formula;
        }
    }
}
