using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Workbench.Views;

/// <summary>
/// A param whose value stands in the text. Its slider rewrites that number and leaves its unit, so the answer is always that of what the
/// editor shows. A param that is defined from other names has none, and follows theirs.
/// </summary>
/// <param name="Name">A scalar's, or an element's such as <c>w[2]</c>.</param>
/// <param name="Value">As written.</param>
/// <param name="Unit">That of <paramref name="Value"/>; may be empty.</param>
/// <param name="IsWhole">Whether it sets a size or an index.</param>
/// <param name="From">The start of the value in the text.</param>
/// <param name="Length">Its length.</param>
internal sealed record Slider(string Name, double Value, string Unit, bool IsWhole, int From, int Length)
{
    private const int MostSliders = 100;

    // A longer list is a table of data.
    private const int MostElements = 6;

    /// <summary>The name with the param's own unit, in which a sweep takes its range.</summary>
    public required string Heading { get; init; }

    /// <summary>The value in that unit. It differs for <c>param D [m] = 50 [mm]</c>.</summary>
    public required double OwnValue { get; init; }

    /// <summary>In the order of the text, but with the elements of lists last.</summary>
    public static List<Slider> AllOf(BoundModel model, SyntaxTree tree) =>
    [
        .. tree.Root.Children.Where(node => node.Kind == SyntaxKind.Parameter)
            .SelectMany(declaration => Of(model, tree.Text, declaration.Children[0].Name!, declaration.Children[1]))
            .Take(MostSliders).OrderBy(slider => slider.Name.EndsWith(']')),
    ];

    private static IEnumerable<Slider> Of(BoundModel model, string text, string name, SyntaxNode definition)
    {
        (SyntaxNode bare, string? listUnit) = WithoutUnit(definition);
        IReadOnlyList<SyntaxNode> values = bare.Kind == SyntaxKind.List ? bare.Children : [definition];
        if (!model.ParameterNames.TryGetRange(name, out int first, out int count) || count != values.Count || count > MostElements)
            return [];

        // A list of indices says what is joined to what.
        return values.Select((value, k) => Of(model, text, first + k, value, listUnit)).OfType<Slider>()
            .Where(slider => !slider.IsWhole || count == 1);
    }

    private static Slider? Of(BoundModel model, string text, int parameter, SyntaxNode definition, string? listUnit)
    {
        // A unit binds more tightly than a sign.
        SyntaxNode unsigned = definition is { Kind: SyntaxKind.Unary, Name: "-" or "+" } ? definition.Children[0] : definition;
        (SyntaxNode bare, string? written) = WithoutUnit(unsigned);
        TextSpan span = bare == unsigned ? definition.Span
            : unsigned == definition ? bare.Span
            : TextSpan.FromBounds(definition.Span.Start, bare.Span.End);
        string name = model.ParameterNames[parameter];
        Unit? own = model.UnitOf(name);
        if (!IsArithmetic(bare, allowsAngles: own is null) || !Formula.TryParse(text[span.Start..span.End], out Formula? formula, out _))
            return null;

        double value = formula.Evaluate();
        written ??= listUnit;
        Unit? unit = written is null ? own : UnitReader.Read(written == "°" ? "deg" : written, out _);
        bool isWhole = model.Parameters[parameter].IsWhole;
        return !double.IsFinite(value) ? null : new Slider(name, value, written ?? own?.Text ?? "", isWhole, span.Start, span.Length)
        {
            Heading = model.Heading(name),
            OwnValue = unit is null ? value : new Conversion(unit, own).Apply(value),
        };
    }

    private static (SyntaxNode Bare, string? Unit) WithoutUnit(SyntaxNode node) => node switch
    {
        { Kind: SyntaxKind.Unit, Children: [var value] } => (value, node.Name),
        { Kind: SyntaxKind.Binary, Children: [var angle, var sign] } when sign.ToString() == "°" => (angle, "°"),
        _ => (node, null),
    };

    // A call may be of the model's own function, which may read other params. With π or °, a value is in radians whatever the param's
    // unit, and a plain number in its place would not be.
    private static bool IsArithmetic(SyntaxNode node, bool allowsAngles) => node.DescendantsAndSelf().All(part => part.Kind switch
    {
        SyntaxKind.Number => allowsAngles || part.ToString() is not ("pi" or "π" or "°"),
        SyntaxKind.Unary or SyntaxKind.Binary => true,
        _ => false,
    });
}
