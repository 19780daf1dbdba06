using ExprSolve.Binding;
using ExprSolve.Differentiation;
using ExprSolve.Graph;
using ExprSolve.Printing;

namespace ExprSolve;

public sealed partial class Formula
{
    // A derivative is evaluated as the chain rule gave it, which keeps its range and accuracy, and is only printed simplified.
    private bool IsDerivative { get; init; }

    /// <summary>
    /// The exact partial derivative, with the same <see cref="Variables"/>. It is zero for a name that the formula does not use.
    /// </summary>
    /// <param name="variable">A variable, or an element such as <c>u[3]</c>.</param>
    /// <exception cref="ArgumentException">The name is that of a param, a let or a whole array.</exception>
    public Formula Derivative(string variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        int index = Bound.UnknownNames.IndexOf(variable);
        string name = NameTable.Split(variable).Name;
        if (index < 0
            && new[] { Bound.UnknownNames, Bound.ParameterNames, Bound.LetNames }.Any(names => names.TryGetRange(name, out _, out _)))
        {
            throw new ArgumentException($"'{variable}' is not one of the formula's variables.", nameof(variable));
        }

        (ExpressionGraph graph, int root) = WithoutParameters();
        root = Symbolic.Derivative(graph, root, index);
        graph.Freeze();
        var derivative = new BoundModel
        {
            Graph = graph,
            Unknowns = [.. Bound.Unknowns.Select(_ => new BoundUnknown(Node.None, Node.None, Node.None))],
            UnknownNames = Bound.UnknownNames,
            Relations = [new BoundRelation(root, RelationKind.Equal, IsExpression: true)],
        };
        return new Formula(derivative) { IsDerivative = true };
    }

    /// <summary>
    /// The formula as text that parses back to the same values. A derivative is simplified first, so its text may round differently
    /// and be defined at more points. Parts that recur very often are named by <c>let</c> statements before the expression.
    /// </summary>
    public override string ToString() => string.Concat(Bound.UnknownNames.BaseNames.Select(Declaration)) + Print(Style.Text);

    /// <summary>The same as <see cref="ToString"/>, as LaTeX for math mode with the amsmath package.</summary>
    public string ToLatex() => Print(LatexStyle.Latex);

    /// <summary>An array needs its ranges to be read back, and a variable named e must not turn into the constant.</summary>
    private string Declaration(string name)
    {
        Bound.UnknownNames.TryGetRange(name, out int first, out int count);
        if (count == 0 || Bound.UnknownNames.ArrayOf(first).Shape is not { Rank: > 0 } shape)
            return name == "e" ? "var e; " : "";
        IEnumerable<string> ranges = Enumerable.Range(0, shape.Rank)
            .Select(dimension => Enumerable.Range(0, count).Select(element => shape.IndexAt(element, dimension)))
            .Select(indices => $"{NumberText.Of(indices.Min())}..{NumberText.Of(indices.Max())}");
        return $"var {name}[{string.Join(", ", ranges)}]; ";
    }

    private string Print(Style style)
    {
        (ExpressionGraph graph, int root) = IsDerivative
            ? Simplifier.Simplify(Bound.Graph, Bound.Relations[0].Residual)
            : WithoutParameters();
        return new ExpressionPrinter(style, leaf => Variables[leaf.Index]).Print(graph, root);
    }

    private (ExpressionGraph Graph, int Root) WithoutParameters()
    {
        var copy = new OpenCopy(Bound.Graph, (_, _, definition) => definition);
        return (copy.Graph, copy[Bound.Relations[0].Residual]);
    }
}
