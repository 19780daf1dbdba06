using ExprSolve.Syntax;

namespace ExprSolve.Cli.Repl;

/// <summary>The names and labels by which a statement of the working model can be replaced or dropped.</summary>
internal static class StatementNames
{
    public static IEnumerable<SyntaxNode> Declarators(this SyntaxStatement statement) =>
        statement.Nodes.SelectMany(node => node.Children).Where(child => child.Kind == SyntaxKind.Declarator);

    /// <summary>The names that it declares.</summary>
    public static IEnumerable<string> Names(this SyntaxStatement statement) => statement.Declarators().Select(node => node.Name!);

    /// <summary>The t of <c>t = [0, 1, 2]</c>, which that declares unless another statement does; null for any other statement.</summary>
    public static string? ListName(this SyntaxStatement statement) =>
        statement is { Label: null, Nodes: [{ RelationKind: RelationKind.Equal, Children: [var left, var right] }] }
        && right is { Kind: SyntaxKind.List } or { Kind: SyntaxKind.Unit, Children: [{ Kind: SyntaxKind.List }] }
        && left.Kind == SyntaxKind.Name && left.Span.Start == statement.Span.Start
            ? left.Name
            : null;

    /// <summary>For a loop, the relations in it at any depth; for a relation, itself.</summary>
    public static IEnumerable<SyntaxStatement> Relations(this SyntaxStatement statement) =>
        statement.DescendantsAndSelf().Where(inner => inner.Kind is SyntaxKind.Relation or SyntaxKind.Expression);

    public static bool IsObjective(this SyntaxStatement statement) => statement.Kind is SyntaxKind.Minimize or SyntaxKind.Maximize;

    /// <summary>Every objective also goes by both keywords, so that a new one replaces the old.</summary>
    public static IEnumerable<string> Labels(this SyntaxStatement statement) => statement.IsObjective()
        ? new[] { statement.Label, "minimize", "maximize" }.OfType<string>()
        : statement.Relations().Select(relation => relation.Label).OfType<string>();

    /// <summary>Whether a model has an unknown, a param, a let, a function or a table of that name.</summary>
    public static bool IsUsed(string name, string model) => SyntaxTree.Parse(model).Root.DescendantsAndSelf()
        .Any(node => node.Kind is SyntaxKind.Declarator or SyntaxKind.Name && node.Name == name);

    public static IEnumerable<string> NamesAndLabels(this SyntaxStatement statement) => statement.Names().Concat(statement.Labels());
}
