using ExprSolve.Binding;
using ExprSolve.Cli.Editing;
using ExprSolve.Printing;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Workbench.Views;

/// <summary>A statement as LaTeX, and its span. One that is too long to typeset has no LaTeX.</summary>
internal sealed record EquationView(string? Label, string? Latex, int From, int Length);

/// <summary>What the page can show of a text without solving it.</summary>
/// <param name="Equations">Its first valid statements, even if others have errors.</param>
/// <param name="MoreEquations">How many were left out.</param>
/// <param name="Model">Null if the text has errors or no relations.</param>
internal sealed record OutlineView(EquationView[] Equations, int MoreEquations, ModelView? Model)
{
    private const int MostEquations = 100;

    public static OutlineView Of(string text, Model? model, CancellationToken cancellation)
    {
        var tree = SyntaxTree.Parse(text, new ParseOptions { MaxLength = EditorLimits.MostCharacters, CancellationToken = cancellation });
        var printer = new StatementLatex(tree);
        var statements = StatementLatex.Typesettable(tree).ToList();
        EquationView[] equations = [.. statements.Take(MostEquations).Select(each => new EquationView(
            each.Statement.Label, printer.Print(each.Statement, each.Loops), each.Statement.Span.Start, each.Statement.Span.Length))];
        return new OutlineView(equations, statements.Count - equations.Length, model is null ? null : ModelView.Of(model.Bound, tree));
    }
}

/// <summary>What can be varied and drawn of a valid model.</summary>
/// <param name="Sliders">Its sliders.</param>
/// <param name="Quantities">The first of the names that a plot can draw.</param>
/// <param name="Unknowns">How many it has.</param>
/// <param name="IsFit">Whether it has a <c>~</c> relation.</param>
/// <param name="HasObjective">Whether it has a <c>minimize</c> or a <c>maximize</c>.</param>
internal sealed record ModelView(List<Slider> Sliders, string[] Quantities, int Unknowns, bool IsFit, bool HasObjective)
{
    private const int MostQuantities = 200;

    public static ModelView Of(BoundModel model, SyntaxTree tree) => new(
        Slider.AllOf(model, tree),
        [.. model.UnknownNames.Take(MostQuantities), .. AnswerView.ShownLets(model).Where(name => model.LetNames.IndexOf(name) >= 0)],
        model.Unknowns.Length,
        model.Readings.Length > 0,
        model.ObjectiveRow >= 0);
}
