using ExprSolve.Syntax;

namespace ExprSolve.Printing;

/// <summary>Typesets the statements of a text as they were written: a loop is one line, and a let keeps its name.</summary>
internal sealed class StatementLatex(SyntaxTree tree)
{
    // Far more than fits a page. It also bounds the depth of the LaTeX, and the cost of joining its parts.
    private const int LongestStatement = 2000;

    private readonly SyntaxLatex _expressions =
        new([.. tree.Root.Children.Where(node => node.Kind == SyntaxKind.Let).Select(let => let.Children[0].Name!)]);

    /// <summary>The valid relations, objectives and lets in source order, each with the loops around it, outermost first.</summary>
    public static IEnumerable<(SyntaxStatement Statement, SyntaxNode[] Loops)> Typesettable(SyntaxTree tree)
    {
        var pending = new Stack<(SyntaxStatement Statement, SyntaxNode[] Loops)>();
        foreach (SyntaxStatement outermost in tree.Statements.Reverse())
            pending.Push((outermost, []));
        while (pending.TryPop(out var next))
        {
            if (next.Statement.Kind is SyntaxKind.Relation or SyntaxKind.Minimize or SyntaxKind.Maximize or SyntaxKind.Let)
                yield return next;
            if (next.Statement.Kind != SyntaxKind.For)
                continue;
            SyntaxNode[] loops = [.. next.Loops, next.Statement.Nodes[0]];
            foreach (SyntaxStatement inner in next.Statement.Body.Reverse())
                pending.Push((inner, loops));
        }
    }

    /// <summary>Null for a statement that is too long.</summary>
    public string? Print(SyntaxStatement statement, SyntaxNode[] loops)
    {
        SyntaxNode first = statement.Nodes[0];
        IEnumerable<SyntaxNode> owners = first.Kind == SyntaxKind.Let ? [first.Children[0]] : loops;
        SyntaxNode[] ranges =
            [.. owners.SelectMany(owner => owner.Children).Where(part => part.Kind is SyntaxKind.Range or SyntaxKind.Where)];
        if (statement.Span.Length + ranges.Sum(range => range.Span.Length) > LongestStatement)
            return null;
        string body = first.Kind switch
        {
            SyntaxKind.Let => $"{Head(first, ranges)} := {_expressions.Print(first.Children[^1])}",
            SyntaxKind.Minimize => $@"\text{{minimize}} \quad {_expressions.Print(first.Children[0])}",
            SyntaxKind.Maximize => $@"\text{{maximize}} \quad {_expressions.Print(first.Children[0])}",
            _ => _expressions.Print(first.Children[0]) + string.Concat(statement.Nodes.Select(SignAndRightSide)),
        };
        return ranges.Length == 0 ? body : $@"{body}, \qquad {string.Join(@", \; ", ranges.Select(_expressions.Print))}";
    }

    private static string SignOf(RelationKind? kind) => kind switch
    {
        RelationKind.LessOrEqual => @"\le",
        RelationKind.GreaterOrEqual => @"\ge",
        RelationKind.Less => "<",
        RelationKind.Greater => ">",
        RelationKind.Fit => @"\sim",
        _ => "=",
    };

    // An uncertainty follows the right side.
    private string SignAndRightSide(SyntaxNode relation) =>
        $" {SignOf(relation.RelationKind)} {string.Join(' ', relation.Children.Skip(1).Select(_expressions.Print))}";

    private static string Head(SyntaxNode let, SyntaxNode[] ranges)
    {
        string name = LatexStyle.Latex.Name(let.Children[0].Name!);
        string indices = NamesOf(ranges.Where(range => range.Name is not null));
        string arguments = NamesOf(let.Children.Where(child => child.Kind == SyntaxKind.Argument));
        return (indices.Length == 0 ? name : $"{{{name}}}_{{{indices}}}") + (arguments.Length == 0 ? "" : $@"\left({arguments}\right)");

        static string NamesOf(IEnumerable<SyntaxNode> nodes) => string.Join(", ", nodes.Select(node => LatexStyle.Latex.Name(node.Name!)));
    }
}
