using System.Text;
using ExprSolve.Graph;

namespace ExprSolve.Printing;

/// <summary>
/// Writes an expression just as the graph has it, so that the text parses back to the same values. Where sharing would blow the
/// text up, or brackets would nest too deep, parts are named first: <c>let t1 = …; t1*sin(t1)</c>.
/// </summary>
/// <param name="style">The notation.</param>
/// <param name="nameOf">The name of an unknown's or a param's node.</param>
/// <param name="takenNames">Names that parts must not get, beside those in the expressions printed so far.</param>
internal sealed class ExpressionPrinter(Style style, Func<Node, string> nameOf, IEnumerable<string>? takenNames = null)
{
    private const int DeepestNesting = 100;
    private const int SmallestNamedPart = 12;

    private readonly Form?[] _forms = new Form?[(int)Op.Call];
    private readonly HashSet<string> _taken = [.. takenNames ?? []];
    private readonly StringBuilder _text = new();
    private readonly Stack<Piece> _work = new();
    private ExpressionGraph _graph = null!;
    private Subgraph _subgraph = null!;
    private int _lastName;

    // By node. Those of leaves last as long as the graph does, and the others are made anew for each expression.
    private PrintedPart[] _parts = [];

    // For the inside of a call: the forms of the expression around it.
    private readonly CallForms? _outerCalls;

    /// <summary>A printer for the inside of a call, which takes the names of leaves as they are and can name no parts.</summary>
    public ExpressionPrinter(Style style, Func<Node, string> nameOf, CallForms outerCalls)
        : this(style, nameOf) => _outerCalls = outerCalls;

    private CallForms Calls => field ??= _outerCalls ?? new CallForms(style, _taken, definition => _text.Append(definition));

    public string Print(ExpressionGraph graph, int root)
    {
        if (graph != _graph)
            _parts = [];
        if (root >= _parts.Length)
            Array.Resize(ref _parts, Math.Max(graph.Count, 2 * _parts.Length));
        _graph = graph;
        _subgraph = new Subgraph(graph, root);
        _text.Clear();
        if (_outerCalls is null && graph.HasCalls)
            Calls.Reset();
        foreach (int id in _subgraph.Nodes)
        {
            if (_graph[id].IsLeaf && _parts[id].Text is null)
                _parts[id] = Leaf(_graph[id]);
            else if (_graph[id].Op == Op.Call)
                _taken.Add(_graph.CalleeOf(id).Name);
        }

        bool namesShared = MeasureParts(namesShared: false, write: false) > 300 + 4.0 * _subgraph.Nodes.Count;
        if (namesShared || _parts[root].Depth > DeepestNesting)
            MeasureParts(namesShared, write: true);
        Write(root);
        return _text.ToString();
    }

    /// <summary>How tightly a part of the expression last printed holds together.</summary>
    public Level LevelOf(int id) => _parts[id].Level;

    private static Level Weaker(Level a, Level b) => a < b ? a : b;

    private static bool IsCondition(Op op) => op is >= Op.Less and <= Op.Not;

    private static bool TakesCondition(Op op, int operand) => op is Op.And or Op.Or or Op.Not || (op == Op.Select && operand == 0);

    private PrintedPart Leaf(Node leaf)
    {
        if (leaf.Op != Op.Constant)
        {
            string name = nameOf(leaf);
            _taken.Add(name.IndexOf('[') is >= 0 and int bracket ? name[..bracket] : name);
            return new PrintedPart(_outerCalls is null ? style.Name(name) : name, Level.Atom, StartsWithDigit: name[0] == '#');
        }

        (string text, Level level) = style.Number(Math.Abs(leaf.Value));
        bool negative = double.IsNegative(leaf.Value) && !double.IsNaN(leaf.Value);
        bool startsWithDigit = !negative && char.IsDigit(text[0]);
        return new PrintedPart(negative ? "-" + text : text, negative ? Level.Signed : level, StartsWithDigit: startsWithDigit);
    }

    /// <summary>Finds the level, size and depth of every part, and returns the size of the whole.</summary>
    private double MeasureParts(bool namesShared, bool write)
    {
        foreach (int id in _subgraph.Nodes)
        {
            if (_graph[id].IsLeaf)
                continue;
            PrintedPart part = _parts[id] = Measure(id);
            bool deservesName = part.Depth > DeepestNesting || (namesShared && _subgraph.IsShared(id) && part.Size >= SmallestNamedPart);
            if (write && deservesName && _outerCalls is null)
                Define(id);
        }

        return _parts[_subgraph.Nodes[^1]].Size;
    }

    private PrintedPart Measure(int id)
    {
        Form form = FormOf(id);
        ReadOnlySpan<int> operands = _graph.Operands(id);
        var part = new PrintedPart(null, form.Level);
        for (int k = 0; k < operands.Length; k++)
        {
            PrintedPart operand = _parts[operands[k]];
            bool leads = k == 0 && form.Pattern[0] == '#' && operand.Level >= form.First;
            part = part with { Size = part.Size + operand.Size, Depth = Math.Max(part.Depth, operand.Depth + (leads ? 0 : 1)) };
            if (leads)
                part = part with { StartsWithDigit = operand.StartsWithDigit, Level = Weaker(operand.Level, part.Level) };
        }

        // A fraction straight after a number would read as a mixed number.
        return _graph[id].Op == Op.Divide ? part with { StartsWithDigit = true } : part;
    }

    private void Define(int id)
    {
        string name;
        do
            name = "t" + NumberText.Of(++_lastName);
        while (_taken.Contains(name));
        _text.Append(style.Definition.Open).Append(style.Name(name)).Append(" = ");
        Write(id);
        _text.Append(style.Definition.Close);
        _parts[id] = new PrintedPart(style.Name(name), Level.Atom);
    }

    private Form FormOf(int id) => _graph[id] switch
    {
        { Op: Op.Call } => Calls.Of(_graph.CalleeOf(id)),
        { Op: Op.Multiply } product => style.Product(_parts[product.B].StartsWithDigit),
        { Op: Op.Less or Op.LessEqual, Varies: true } test when !_graph[test.A].Varies => style.Reversed(test.Op),
        var node => _forms[(int)node.Op] ??= style.Of(node.Op),
    };

    private void Write(int root)
    {
        PushOperand(root, Level.Choice, asCondition: false);
        while (_work.TryPop(out Piece piece))
        {
            if (piece.Node == Node.None)
                _text.Append(piece.Text);
            else if (_parts[piece.Node].Text is { } text)
                _text.Append(text);
            else
                PushForm(piece.Node);
        }
    }

    /// <summary>Pushes the pattern's pieces from last to first.</summary>
    private void PushForm(int id)
    {
        Form form = FormOf(id);
        ReadOnlySpan<int> operands = _graph.Operands(id);
        ReadOnlyMemory<char> rest = form.Pattern.AsMemory();
        for (int mark; (mark = rest.Span.LastIndexOf('#')) >= 0; rest = rest[..mark])
        {
            int end = mark + 1, number = 0;
            for (; end < rest.Length && char.IsAsciiDigit(rest.Span[end]); end++)
                number = 10 * number + rest.Span[end] - '0';
            Push(rest[end..]);
            PushOperand(operands[number - 1], number == 1 ? form.First : form.Rest, TakesCondition(_graph[id].Op, number - 1));
        }

        Push(rest);
    }

    private void PushOperand(int id, Level needed, bool asCondition)
    {
        PrintedPart part = _parts[id];
        (string open, string close) = part.Level < needed ? style.Brackets : ("", "");
        if (style.IsTyped && asCondition != (part.Text is null && IsCondition(_graph[id].Op)))
            (open, close) = asCondition ? ("((", ") != 0)") : ("(if ", " then 1 else 0)");
        Push(close.AsMemory());
        _work.Push(new Piece(id, default));
        Push(open.AsMemory());
    }

    private void Push(ReadOnlyMemory<char> text)
    {
        if (!text.IsEmpty)
            _work.Push(new Piece(Node.None, text));
    }

    /// <summary>What is known of a node's text, which a leaf and a named part have ready.</summary>
    private readonly record struct PrintedPart(string? Text, Level Level, double Size = 1, int Depth = 0, bool StartsWithDigit = false);

    /// <summary>A node to write, or else some text.</summary>
    private readonly record struct Piece(int Node, ReadOnlyMemory<char> Text);
}
