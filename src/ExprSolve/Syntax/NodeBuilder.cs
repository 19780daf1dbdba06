using ExprSolve.Graph;

namespace ExprSolve.Syntax;

/// <summary>
/// Makes the <see cref="SyntaxNode"/>s of one statement from its postfix code. A node's children are the finished nodes that start
/// inside it, so code that an error has cut short gives the parts that were complete.
/// </summary>
internal sealed class NodeBuilder(CompactSyntax syntax, string originalText)
{
    // In the order of Code, from Add to GreaterOrEqual.
    private static readonly string[] BinaryNames = ["+", "-", "*", "/", "^", "and", "or", "==", "!=", "<", "<=", ">", ">="];

    private readonly List<SyntaxNode> _finished = [];
    private string? _label;

    /// <summary>The outermost nodes of the code from an address to its end, and the label in that code.</summary>
    public SyntaxNode[] Build(int firstAddress, out string? label)
    {
        _finished.Clear();
        _label = null;
        for (int address = firstAddress; address < syntax.Count; address++)
        {
            Instruction step = syntax[address];
            if (step.Code == Code.Label)
                _label = syntax.NameOf(step.Argument);
            else if (Describe(step) is var (kind, name))
                Add(step, kind, name);
        }

        label = _label;
        return [.. _finished];
    }

    private (SyntaxKind Kind, string? Name)? Describe(Instruction step) => step.Code switch
    {
        <= Code.Infinity => (SyntaxKind.Number, null),
        Code.Name => (SyntaxKind.Name, syntax.NameOf(step.Argument)),
        Code.Local => (SyntaxKind.Local, syntax.Source[step.Span].ToString()),
        Code.Element or Code.LocalElement => (SyntaxKind.Element, syntax.NameOf(syntax.References[step.Argument].Symbol)),
        Code.Call => (SyntaxKind.Call, syntax.NameOf(syntax.References[step.Argument].Symbol)),
        Code.Plus => (SyntaxKind.Unary, "+"),
        Code.Negate => (SyntaxKind.Unary, "-"),
        Code.Not => (SyntaxKind.Unary, "not"),
        >= Code.Add and <= Code.GreaterOrEqual => (SyntaxKind.Binary, BinaryNames[step.Code - Code.Add]),
        Code.If => (SyntaxKind.If, null),
        Code.Range => (SyntaxKind.Range, syntax.Loops[step.Argument].Symbol is >= 0 and int index ? syntax.NameOf(index) : null),
        Code.Where => (SyntaxKind.Where, null),
        Code.Reduction => (SyntaxKind.Reduction, (Op)step.Argument switch
        {
            Op.Add => "sum",
            Op.Multiply => "prod",
            Op.Min => "min",
            _ => "max",
        }),
        Code.Limits => (SyntaxKind.Range, syntax.NameOf(step.Argument)),
        Code.Integral => (SyntaxKind.Reduction, "integral"),
        Code.Slice => (SyntaxKind.Range, null),
        Code.Part => (SyntaxKind.Unary, step.Argument == 0 ? ".re" : ".im"),
        Code.MatrixProduct => (SyntaxKind.Binary, "@"),
        Code.Relation or Code.Link => (SyntaxKind.Relation, _label),
        Code.Expression => (SyntaxKind.Expression, _label),
        Code.Objective => (step.Argument == 0 ? SyntaxKind.Minimize : SyntaxKind.Maximize, _label),
        Code.Uncertainty => (SyntaxKind.Uncertainty, step.Argument != 0 ? "%" : null),
        Code.Unit or Code.DeclaredUnit => (SyntaxKind.Unit, step.Argument < 0 ? null : syntax.Units![step.Argument].Text),
        Code.Bounds => (SyntaxKind.Bounds, null),
        Code.Start => (SyntaxKind.Start, null),
        Code.List => (SyntaxKind.List, null),
        Code.Formal => (SyntaxKind.Argument, syntax.NameOf(step.Argument)),
        Code.Declarator => (SyntaxKind.Declarator, syntax.NameOf(step.Argument)),
        Code.Variables => (SyntaxKind.Variables, null),
        Code.Parameter => (SyntaxKind.Parameter, null),
        Code.Let => (SyntaxKind.Let, null),
        Code.Include => (SyntaxKind.Include, syntax.NameOf(step.Argument)),
        Code.Data => (SyntaxKind.Data, syntax.NameOf(step.Argument)),
        _ => null,
    };

    private void Add(Instruction step, SyntaxKind kind, string? name)
    {
        TextSpan span = syntax.Source.ToOriginal(step.Span);
        int first = _finished.Count;
        while (first > 0 && _finished[first - 1].Span.Start >= span.Start)
            first--;
        if (step.Code == Code.Element && syntax.References[step.Argument].Column is >= 0 and int column)
            _finished.Insert(first, ColumnOf(step, column));
        SyntaxNode[] children = [.. _finished[first..]];
        _finished.RemoveRange(first, children.Length);

        // An instruction cuts a very long span short.
        if (children.Length > 0 && children[^1].Span.End > span.End)
            span = TextSpan.FromBounds(span.Start, children[^1].Span.End);
        _finished.Add(new SyntaxNode(kind, originalText, span, name, children)
        {
            Value = ValueOf(step),
            RelationKind = kind == SyntaxKind.Relation ? (RelationKind)step.Argument : null,
        });

        // The next link of a chain shares the right side.
        if (step.Code == Code.Link || (step.Code is >= Code.Equal and <= Code.GreaterOrEqual && step.Argument != 0))
            _finished.Add(children[^1]);
    }

    private SyntaxNode ColumnOf(Instruction cell, int column)
    {
        var scanner = new Scanner(syntax.Source.Text, cell.Start);
        while (scanner.Next().Type != Grammar.NleParser.DOT)
            continue;
        return new SyntaxNode(SyntaxKind.Column, originalText, syntax.Source.ToOriginal(scanner.Next().Span), syntax.NameOf(column), []);
    }

    private double? ValueOf(Instruction step) => step.Code switch
    {
        Code.Integer => step.Argument,
        Code.Exact or Code.Rounded => syntax.Numbers[step.Argument],
        Code.Pi => Math.PI,
        Code.Infinity => double.PositiveInfinity,
        _ => null,
    };
}
