using System.Text;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Printing;

/// <summary>Writes an expression of a <see cref="SyntaxTree"/> in the forms of <see cref="LatexStyle"/>.</summary>
/// <param name="ownNames">The text's lets, which hide any function of the same name.</param>
internal sealed class SyntaxLatex(HashSet<string> ownNames)
{
    private static LatexStyle Latex => LatexStyle.Latex;

    public string Print(SyntaxNode root)
    {
        // In this order, children come before their parents.
        var parts = new Dictionary<SyntaxNode, TypesetPart>();
        foreach (SyntaxNode node in root.DescendantsAndSelf().Reverse())
            parts[node] = Typeset(node, [.. node.Children.Select(child => parts[child])]);
        return parts[root].Text;
    }

    /// <summary>Any text, in which no character is a command.</summary>
    private static TypesetPart Verbatim(string text)
    {
        static string Escape(char c) => c switch
        {
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '#' or '$' or '%' or '&' or '_' or '{' or '}' => $@"\{c}",
            _ => char.IsControl(c) ? " " : c.ToString(),
        };

        return new TypesetPart($@"\text{{{string.Concat(text.Select(Escape))}}}");
    }

    private static TypesetPart Apply(Form form, params TypesetPart[] operands)
    {
        string[] pieces = form.Pattern.Split('#');
        var text = new StringBuilder(pieces[0]);
        foreach (string piece in pieces.Skip(1))
        {
            int operand = piece[0] - '1';
            text.Append(operands[operand].At(operand == 0 ? form.First : form.Rest)).Append(piece.AsSpan(1));
        }

        // A product whose first factor has a sign has that sign.
        bool leadsWithWeaker = form.Pattern[0] == '#' && operands[0].Level >= form.First && operands[0].Level < form.Level;
        return new TypesetPart(text.ToString(), leadsWithWeaker ? operands[0].Level : form.Level);
    }

    private static string Join(IEnumerable<TypesetPart> parts) => string.Join(", ", parts.Select(part => part.Text));

    private static TypesetPart Number(SyntaxNode node)
    {
        if (node.ToString().EndsWith(')'))
            return Verbatim(node.ToString());
        (string text, Level level) = Latex.Number(Math.Abs(node.Value!.Value));
        return node.Value < 0 ? new TypesetPart("-" + text, Level.Signed) : new TypesetPart(text, level);
    }

    private static TypesetPart Element(SyntaxNode node, TypesetPart[] parts)
    {
        bool hasColumn = node.Children is [{ Kind: SyntaxKind.Column }, ..];
        string name = Latex.Name(node.Name!) + (hasColumn ? "." + parts[0].Text : "");
        TypesetPart[] indices = hasColumn ? parts[1..] : parts;
        return new TypesetPart(indices.Length == 0 ? name : $"{{{name}}}_{{{Join(indices)}}}");
    }

    private static TypesetPart Unary(SyntaxNode node, TypesetPart operand) => node.Name switch
    {
        "-" => Apply(Latex.Of(Op.Negate), operand),
        "not" => Apply(Latex.Of(Op.Not), operand),
        ".re" => Apply(Latex.Call("Re", 1), operand),
        ".im" => Apply(Latex.Call("Im", 1), operand),
        _ => operand,
    };

    private static TypesetPart Binary(SyntaxNode node, TypesetPart a, TypesetPart b) => node.Name switch
    {
        "*" when node.Children[1].ToString() == "°" => new TypesetPart($@"{{{a.At(Level.Atom)}}}^\circ", Level.Power),
        "*" => Apply(Latex.Product(NeedsDot(a.Text, b.Text)), a, b),
        "@" => Apply(Latex.Product(beforeDigit: false) with { Pattern = @"#1 \mathbin{@} #2", Rest = Level.Power }, a, b),
        ">" => Apply(Latex.Reversed(Op.Less), b, a),
        ">=" => Apply(Latex.Reversed(Op.LessEqual), b, a),
        _ => OperatorNamed(node.Name!) is { } op ? Apply(Latex.Of(op), a, b) : Verbatim(node.ToString()),
    };

    // Side by side, two numbers would read as one, and a word would run into its neighbour or seem to call it.
    private static bool NeedsDot(string left, string right)
    {
        const string Word = @"\mathrm";
        bool endsInWord = left.EndsWith('}') && left.AsSpan(0, left.LastIndexOf('{')).EndsWith(Word);
        return endsInWord || char.IsAsciiDigit(right[0]) || right.AsSpan().StartsWith(Word) || right.AsSpan().StartsWith(@"\frac");
    }

    private static Op? OperatorNamed(string name) => name switch
    {
        "+" => Op.Add,
        "-" => Op.Subtract,
        "/" => Op.Divide,
        "^" => Op.Power,
        "<" => Op.Less,
        "<=" => Op.LessEqual,
        "==" => Op.Equal,
        "!=" => Op.NotEqual,
        "and" => Op.And,
        "or" => Op.Or,
        _ => null,
    };

    private static TypesetPart Range(SyntaxNode node, TypesetPart[] ends) =>
        new($@"{(node.Name is null ? "" : Latex.Name(node.Name) + " = ")}{ends[0].Text} \ldots {ends[^1].Text}");

    private TypesetPart Typeset(SyntaxNode node, TypesetPart[] parts) => node.Kind switch
    {
        SyntaxKind.Number => Number(node),
        SyntaxKind.Name or SyntaxKind.Local => new TypesetPart(Latex.Name(node.Name!)),
        SyntaxKind.Column => Verbatim(node.Name!),
        SyntaxKind.Element => Element(node, parts),
        SyntaxKind.Unary => Unary(node, parts[0]),
        SyntaxKind.Binary => Binary(node, parts[0], parts[1]),
        SyntaxKind.Call => Call(node.Name!, parts),
        SyntaxKind.If => Apply(Latex.Of(Op.Select), parts),
        SyntaxKind.List => new TypesetPart($@"\left[{Join(parts)}\right]"),
        SyntaxKind.Range => Range(node, parts) with { Operands = parts },
        SyntaxKind.Where => parts[0],
        SyntaxKind.Reduction => Reduction(node, parts[..^1], parts[^1]),
        SyntaxKind.Unit when parts is [var value] =>
            new TypesetPart($@"{value.At(Level.Product)} \, {Verbatim($"[{node.Name}]").Text}", Level.Product),
        SyntaxKind.Uncertainty => new TypesetPart($@"\pm {parts[0].At(Level.Product)}{(node.Name == "%" ? @"\,\%" : "")}"),
        _ => Verbatim(node.ToString()),
    };

    private TypesetPart Call(string name, TypesetPart[] arguments)
    {
        Op? op = ownNames.Contains(name) ? null : BuiltIns.Find(name);
        return op is { } known && Operations.Of(known).Arity == arguments.Length
            ? Apply(Latex.Of(known), arguments)
            : Apply(Latex.Call(name, 1), new TypesetPart(Join(arguments)));
    }

    private static TypesetPart Reduction(SyntaxNode node, TypesetPart[] ranges, TypesetPart term)
    {
        if (node.Name == "integral" && ranges is [{ Operands: [var lower, var upper] }])
            return new TypesetPart(Latex.Integral(Latex.Name(node.Children[0].Name!), lower.Text, upper.Text, term.Text), Level.Sum);
        string below = ranges.Length == 0 ? "" : $@"_{{\substack{{{string.Join(@" \\ ", ranges.Select(range => range.Text))}}}}}";
        return new TypesetPart($@"\{node.Name}{below} {term.At(Level.Product)}", Level.Sum);
    }

    /// <summary>Some LaTeX, and how tightly it holds together. A range also keeps its ends as <paramref name="Operands"/>.</summary>
    private sealed record TypesetPart(string Text, Level Level = Level.Atom, TypesetPart[]? Operands = null)
    {
        public string At(Level needed) => Level < needed ? Latex.Brackets.Open + Text + Latex.Brackets.Close : Text;
    }
}
