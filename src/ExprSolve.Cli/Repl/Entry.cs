using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Repl;

/// <summary>Works through the statements of one entry. Nothing is printed until all of them have proved valid.</summary>
internal sealed class Entry(Workspace workspace, CancellationToken cancellation)
{
    public const string AnswerName = "ans";

    // Nobody takes f or g2 for a built-in function.
    private const int LongestSymbol = 2;

    private readonly List<string> _added = [];

    public Workspace Workspace { get; private set; } = workspace;

    /// <summary>Each writes one value.</summary>
    public List<Action<Page>> Results { get; } = [];

    /// <summary>What the entry did that may surprise.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What the entry declared without saying <c>param</c> or <c>let</c>, written out.</summary>
    public List<string> Settings { get; } = [];

    public List<Diagnostic> Warnings { get; } = [];

    /// <summary>Writes out the value of <c>ans</c>, so that the model stands alone, unless the model has its own <c>ans</c>.</summary>
    public static string WithAnswer(string text, Workspace workspace)
    {
        List<SyntaxNode> uses =
            [.. SyntaxTree.Parse(text).Root.DescendantsAndSelf().Where(node => node is { Kind: SyntaxKind.Name, Name: AnswerName })];
        if (uses.Count == 0 || SyntaxTree.Parse(workspace.Text).Root.DescendantsAndSelf().Any(node => node.Name == AnswerName))
            return text;
        string answer = workspace.Answer ?? throw new UsageException("ans has no value yet.", "It is the value of the last expression.");
        foreach (TextSpan use in uses.Select(node => node.Span).Distinct().OrderByDescending(span => span.Start))
        {
            bool needsBrackets = answer[0] == '-' || answer.Contains(" [", StringComparison.Ordinal)
                || (use.Start > 0 && text[use.Start - 1] is '.' or (>= '0' and <= '9'));
            text = text[..use.Start] + (needsBrackets ? $"({answer})" : answer) + text[use.End..];
        }

        return text;
    }

    /// <exception cref="ModelException">The entry is invalid, or makes the model so.</exception>
    public void Run(string text)
    {
        SyntaxTree tree = WithUncertainParameters(SyntaxTree.Parse(text));
        if (UnitRequest.In(tree) is { } request)
        {
            Evaluate(request.Expression, request.Unit);
            return;
        }

        if (tree.HasErrors)
            throw new ModelException(tree.Diagnostics);

        string before = Workspace.Text;
        AddComment(CommentsBefore(tree, 0));
        foreach ((int k, SyntaxStatement statement) in tree.Statements.Index())
        {
            if (statement.Kind == SyntaxKind.Expression)
                Evaluate(statement);
            else
                Add(tree, statement, comment: CommentsBefore(tree, k + 1));
        }

        if (Workspace.Text == before)
            return;
        Model model = Workspace.Bind(cancellation);
        bool includes = tree.Statements.Any(statement => statement.Kind == SyntaxKind.Include);
        Warnings.AddRange(model.Warnings.Where(warning => IsIncluded(model, warning) ? includes : IsAboutThisEntry(warning)));
    }

    /// <summary>An equation has no uncertainty, so <c>L = 2 ± 0.01</c> can only mean a param, and is read as one.</summary>
    private static SyntaxTree WithUncertainParameters(SyntaxTree tree)
    {
        string text = tree.Text;
        string code = $"NLE{DiagnosticCode.MisplacedUncertainty:D}";
        foreach (DiagnosticFix fix in tree.Diagnostics.Where(error => error.Code == code).SelectMany(error => error.Fixes).Reverse())
            text = text[..fix.Span.Start] + fix.NewText + text[fix.Span.End..];
        return text == tree.Text ? tree : SyntaxTree.Parse(text);
    }

    /// <summary>The comments between the statement of a number and the one before it, with the space before them.</summary>
    private static string CommentsBefore(SyntaxTree tree, int number)
    {
        int start = number > 0 ? tree.Statements[number - 1].Span.End : 0;
        int end = number < tree.Statements.Count ? tree.Statements[number].Span.Start : tree.Text.Length;
        SyntaxToken[] comments = [.. tree.TokensIn(TextSpan.FromBounds(start, end)).Where(token => token.Kind == SyntaxTokenKind.Comment)];
        if (comments.Length == 0)
            return "";
        return tree.Text[start..comments[0].Span.Start].Replace(";", "") + tree.Text[comments[0].Span.Start..comments[^1].Span.End];
    }

    /// <summary>The name in <c>name = value</c>.</summary>
    private static string? AssignedName(SyntaxStatement statement) =>
        statement.Nodes[0] is { RelationKind: RelationKind.Equal, Children: [{ Kind: SyntaxKind.Name } left, _] }
        && left.Span.Start == statement.Span.Start
            ? left.Name
            : null;

    /// <summary>The f of <c>f(x, y) = value</c>, if the arguments are distinct names and the value uses one.</summary>
    private static string? DefinedFunction(SyntaxStatement statement)
    {
        if (statement.Nodes[0] is not { RelationKind: RelationKind.Equal, Name: null, Children: [{ Kind: SyntaxKind.Call } call, _] }
            || call.Span.Start != statement.Span.Start)
            return null;
        HashSet<string?> arguments = [.. call.Children.Where(child => child.Kind == SyntaxKind.Name).Select(child => child.Name)];
        SyntaxNode value = statement.Nodes[0].Children[1];
        bool usesOne = value.DescendantsAndSelf().Any(node => node.Kind == SyntaxKind.Name && arguments.Contains(node.Name));
        return arguments.Count == call.Children.Count && usesOne ? call.Name : null;
    }

    /// <summary>What follows the sign of <c>name = value</c>, as it was typed.</summary>
    private static string AssignedValue(SyntaxTree tree, SyntaxStatement statement)
    {
        SyntaxToken sign = tree.TokensIn(statement.Span).First(token => token.Kind == SyntaxTokenKind.Punctuation);
        return tree.Text[sign.Span.End..statement.Span.End].Trim();
    }

    private static bool AffectsSolution(SyntaxStatement statement) =>
        statement.Kind is SyntaxKind.Relation or SyntaxKind.For or SyntaxKind.Variables or SyntaxKind.Include || statement.IsObjective();

    private static bool IsIncluded(Model model, Diagnostic warning) => model.Bound.Source.IncludedAt(warning.Place.Start) is not null;

    private static int LastResidual(Model model) => model.Bound.Relations.Last(row => row.Kind != RelationKind.Objective).Residual;

    private void AddComment(string comment)
    {
        if (comment.Length > 0)
            Workspace = Workspace with { Text = Workspace.Text + comment + "\n" };
    }

    private void Add(SyntaxTree tree, SyntaxStatement statement, string comment)
    {
        string? assigned = AssignedName(statement);
        if (assigned == AnswerName || statement.Names().Contains(AnswerName))
            throw new UsageException("ans is the value of the last expression, and cannot be defined.", "Choose another name.");
        string text = WithAnswer(statement.ToString(), Workspace);
        if (statement.Nodes[0] is { RelationKind: RelationKind.Equal, Name: null, Children: [{ Kind: SyntaxKind.Element } element, _] })
            RefuseToSet(element, text);
        bool isChain = statement.Nodes.Count > 1;
        if (!isChain && DefinedFunction(statement) is { } function && !CallsOnOwnNames(statement)
            && TryDefineFunction(function, text, comment))
            return;
        if (assigned is not null && !isChain && TrySet(assigned, WithAnswer(AssignedValue(tree, statement), Workspace), comment))
            return;
        if (!statement.NamesAndLabels().Any() && SyntaxTree.Parse(Workspace.Text).Statements.Any(old => old.ToString() == text))
            Notes.Add("That is in the model already.");
        else
            Define(text, [.. statement.Names()], comment, AffectsSolution(statement));
    }

    // `conj(z) = z^2` is an equation once the model has a z. Before that, `mean(a, b) = (a + b)/2` defines a function.
    private bool CallsOnOwnNames(SyntaxStatement statement) =>
        statement.Nodes[0].Children[0] is var call && ValueFunctions.Find(call.Name) is { } function
        && ValueFunctions.Arity(function) == call.Children.Count
        && call.Children.All(argument => StatementNames.IsUsed(argument.Name!, Workspace.Text));

    // `arcsin(x) = x/2` is an equation in another language's words, and its error says what to write.
    private bool TryDefineFunction(string name, string text, string comment)
    {
        if (BuiltIns.FindElementary(name) is not null || (name.Length > 1 && ForeignFunctions.CanBeWritten(name)))
            return false;
        if (StatementNames.IsUsed(name, Workspace.Text))
        {
            Notes.Add($"{name} is defined already, so this is an equation. To define it anew, :undo and type: let {text}");
            return false;
        }

        Define($"let {text}", [name], comment, affectsSolution: false);
        Settings.Add($"let {text}");

        // `sinc(x) = x/2` may be an equation with a function that the language lacks, and a pipe is not shown the settings.
        if (name.Length > LongestSymbol)
            Notes.Add($"This defined the function {name}, and added no equation. For an equation, :undo and first define {name} with let.");
        return true;
    }

    // As a relation, `w[2] = 5` would only make the model unsolvable.
    private void RefuseToSet(SyntaxNode element, string text)
    {
        Model model = Workspace.Bind(cancellation, text);
        if (model.Bound.ParameterNames.TryGetRange(element.Name!, out _, out _) && !model.Bound.Graph[LastResidual(model)].Varies)
            throw new UsageException($"{element} cannot be set alone.", $"Give the whole array again, as in {element.Name} = [1, 2]");
    }

    private bool TrySet(string name, string value, string comment)
    {
        Model model = Workspace.Bind(cancellation, value);
        if (Array.Exists(ExpressionValue.NodesOf(model.Bound), node => model.Bound.Graph[node].Varies))
            return false;

        var result = new ExpressionValue(new Calculator(Workspace, Notes, cancellation).ValuesOf(model, []));
        if (!result.IsDefined)
            throw new UsageException($"'{value}' is undefined, so {name} is not set.");
        if (model.Bound.UnknownNames.TryGetRange(name, out _, out _) || model.Bound.LetNames.TryGetRange(name, out _, out _))
            Notes.Add($"{name} is now a param. For an equation instead, :undo and give it a label, as in fix: {name} = {value}");

        // `n = n + 1` would be a cycle as a definition, and means the new number.
        string definition = Calculator.Reads(model.Bound, name) ? result.Exact ?? value : value;
        Define($"param {name} = {definition}", [name], comment, affectsSolution: false);
        Settings.Add($"param {name} = {result.Brief}");
        return true;
    }

    private void Define(string statement, string[] names, string comment, bool affectsSolution)
    {
        string text = ModelText.Define(Workspace.Text, statement, comment);
        bool isNewName = text.StartsWith(Workspace.Text, StringComparison.Ordinal)
            && !names.Any(name => Workspace.Solution?.ContainsKey(name) == true);
        Workspace =
            Workspace with { Text = text, IsStale = Workspace.IsStale || (text != Workspace.Text && (affectsSolution || !isNewName)) };
        _added.Add(statement);
    }

    private bool IsAboutThisEntry(Diagnostic warning) => _added.Exists(statement =>
        Workspace.Text.LastIndexOf(statement, StringComparison.Ordinal) is >= 0 and int start
        && warning.Span.Start >= start && warning.Span.Start < start + statement.Length);

    private void Evaluate(SyntaxStatement statement, Unit? wanted = null)
    {
        string expression = statement.ToString();
        var calculator = new Calculator(Workspace, Notes, cancellation);
        bool isOneName = statement.Nodes[0].Children[0] is { Kind: SyntaxKind.Name } name && name.Span == statement.Span;
        if (isOneName && wanted is null && calculator.ElementsOf(expression) is { } elements)
        {
            Func<string, string> suffix = Workspace.Bind(cancellation).Bound.Suffix;
            Results.Add(page => PointReport.Write(page, elements.Names, elements.Values, suffix: suffix));
            return;
        }

        Model model = Workspace.Bind(cancellation, WithAnswer(expression, Workspace));
        var value = new ExpressionValue(calculator.ValuesOf(model, ExpressionValue.NodesOf(model.Bound)), wanted);
        string euler = $"NLE{DiagnosticCode.EulerNumber:D}";
        Warnings.AddRange(model.Warnings.Where(
            warning => !IsIncluded(model, warning) && warning.Span.Start >= Workspace.Text.Length && warning.Code != euler));
        if (statement.Nodes[0].DescendantsAndSelf().Any(node => node.Kind == SyntaxKind.Column))
            Warnings.AddRange(model.Warnings.Where(warning => warning.Code == Notice.TableCaveat));
        Results.Add(value.WriteTo);
        Workspace = value.IsDefined ? Workspace with { Answer = value.Exact } : Workspace;
    }
}
