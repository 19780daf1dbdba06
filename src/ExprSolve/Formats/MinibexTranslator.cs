using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Syntax;
using static ExprSolve.Grammar.MinibexParser;

namespace ExprSolve.Formats;

/// <summary>
/// Translates a Minibex file. Constants and arrays keep their names; loops, functions and vector constraints are written out.
/// </summary>
internal sealed class MinibexTranslator
{
    /// <summary>The number of the param that stands for pi.</summary>
    public const int Pi = 0;

    // What is written out costs text as well as nodes.
    private const int NodesPerOperation = 10;

    private readonly DiagnosticBag _diagnostics;
    private readonly ExpressionGraph _graph = new();
    private readonly NodeFactory _nodes;
    private readonly MinibexScope _scope = new();
    private readonly MinibexEvaluator _evaluator;
    private readonly Translation _text;
    private readonly List<string> _variableNames = [];
    private readonly List<string> _constantNames = ["pi"];

    // Writing waits until all is read, because only then is it known which constants set a size and so cannot be params.
    private readonly List<Action> _writers = [];

    private MinibexTranslator(FileContext file, DiagnosticBag diagnostics, ParseOptions options)
    {
        _diagnostics = diagnostics;
        _nodes = new NodeFactory(_graph, options.MaxNodes / NodesPerOperation + 1000);
        _evaluator = new MinibexEvaluator(_nodes, _scope, diagnostics, options.CancellationToken);
        IEnumerable<string> names = file.symbol().Concat(file.symbols(0).symbol()).Select(symbol => symbol.NAME().GetText());
        _text = new Translation(_graph, leaf => (leaf.Op == Op.Variable ? _variableNames : _constantNames)[leaf.Index], names);
    }

    /// <summary>Whether a text starts with a block's word and then a name, which no .nle text does.</summary>
    public static bool Recognizes(string text)
    {
        var scanner = new Scanner(text);
        Token word = scanner.NextSignificant();
        if (text[word.Start..word.End].ToUpperInvariant() is not ("VARIABLES" or "CONSTANTS"))
            return false;

        // A star before the first constant would be a product on the same line, but no .nle line starts with one.
        Token next = scanner.NextSignificant();
        if (next.Type == Grammar.NleParser.TIMES && SourceText.HasLineBreak(text.AsSpan(word.End..next.Start)))
            next = scanner.NextSignificant();
        bool Has(string block) => text.Contains(block, StringComparison.OrdinalIgnoreCase);
        return next.Type == Grammar.NleParser.NAME && (Has("constraints") || Has("minimize"));
    }

    /// <summary>Translates the text of a bag. The result means nothing if the bag then has errors.</summary>
    public static Translation? Translate(DiagnosticBag diagnostics, ParseOptions options)
    {
        FileContext file = MinibexSyntax.Parse(diagnostics, options);
        if (diagnostics.HasErrors)
            return null;
        var translator = new MinibexTranslator(file, diagnostics, options);
        translator.Read(file);
        translator._text.Write("# Translated from a Minibex file.", 1);
        foreach (Action write in translator._writers.TakeWhile(_ => !diagnostics.HasErrors))
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            write();
        }

        return translator._text;
    }

    private static string Element(string name, int[] sizes, int offset) => IndexSet.CountedFromOne(sizes).Format(name, offset);

    private static bool IsUniform(Value[] items) => items.All(item => item.Number == items[0].Number && item.Node == items[0].Node);

    private void Read(FileContext file)
    {
        foreach (FunctionContext function in file.function())
        {
            if (!_evaluator.TryDefine(function))
                Report(function.NAME(), MinibexMessages.RedeclaredFunction);
        }

        foreach (SymbolContext constant in file.symbol())
            Checked(constant, () => Declare(constant, ReadConstant));
        foreach (SymbolContext variable in file.symbols(0).symbol())
            Checked(variable, () => Declare(variable, ReadVariable));
        if (file.PARAMETERS() is { } parameters)
        {
            Report(parameters, MinibexMessages.ParametersBlock);
            return;
        }

        _writers.Add(() => _text.Write("", 1));
        if (file.goal() is { } goal)
            Checked(goal, () => ReadGoal(goal));
        if (file.constraints() is { } constraints)
            ReadConstraints(constraints);
    }

    private void Report(ITerminalNode word, DiagnosticMessage message) => _diagnostics.Report(MinibexSyntax.SpanOf(word.Symbol), message);

    private int LineOf(ParserRuleContext statement) => _diagnostics.Source.Locate(statement.Start.StartIndex).Line;

    private bool Checked(ParserRuleContext statement, Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (MinibexException fault)
        {
            if (fault.Error is { } error)
                _diagnostics.Report(error);
            return false;
        }
        catch (GraphLimitException)
        {
            throw new FatalErrorException(MinibexMessages.ExpansionLimit, MinibexSyntax.SpanOf(statement));
        }
    }

    private void Declare(SymbolContext symbol, Func<SymbolContext, string, MinibexArray> read)
    {
        string name = symbol.NAME().GetText();
        if (_scope.Contains(name))
            throw new MinibexException(symbol, MinibexMessages.Redeclared(name));

        MinibexArray? value = null;
        try
        {
            value = read(symbol, _text.Identifier(name));
        }
        finally
        {
            _scope.SetGlobal(name, value);
        }
    }

    private MinibexArray FixedValue(SymbolContext symbol, MinibexArray declared)
    {
        MinibexArray value = MinibexAlgebra.Fitted(_evaluator.Evaluate(symbol.expression()), declared, symbol.expression());
        return value.Items.Concat(value.Uppers ?? []).Any(item => item.Varies)
            ? throw new MinibexException(symbol.expression(), MinibexMessages.VaryingDomain)
            : value;
    }

    private MinibexArray ReadConstant(SymbolContext symbol, string name)
    {
        if (symbol.expression() is null)
            throw new MinibexException(symbol, MinibexMessages.ConstantWithoutValue);
        int[] sizes = _evaluator.Sizes(symbol);
        MinibexArray value = FixedValue(symbol, MinibexArray.Of(sizes, _ => default));

        // An interval can still serve as a domain, under its ends' values.
        if (value.HasIntervals)
            return value;
        Value[] elements = [.. value.Items.Select((item, offset) =>
        {
            _constantNames.Add(Element(name, sizes, offset));
            return _nodes.Parameter(_constantNames.Count - 1, item);
        })];
        int line = LineOf(symbol);
        string Keyword() => elements.Any(element => _nodes.IsStructural(element.Node)) ? "let" : "param";
        _writers.Add(() => _text.Write($"{Keyword()} {name} = {List(value.Items, sizes, line)}", line));
        return value with { Items = elements, Uppers = null };
    }

    private MinibexArray ReadVariable(SymbolContext symbol, string name)
    {
        int[] sizes = _evaluator.Sizes(symbol);
        MinibexArray variable = MinibexArray.Of(sizes, offset =>
        {
            _variableNames.Add(Element(name, sizes, offset));
            return new Value(ValueKind.Varying, double.NaN, _graph.Variable(_variableNames.Count - 1));
        });
        MinibexArray? domain = symbol.expression() is null ? null : FixedValue(symbol, variable);
        int line = LineOf(symbol);
        if (domain is null || (IsUniform(domain.Items) && IsUniform(domain.Upper.Items)))
        {
            string ranges = sizes.Length == 0 ? "" : $"[{string.Join(", ", sizes.Select(size => "1.." + Translation.Whole(size)))}]";
            string Bounds() => domain is null ? "" : $" in [{Print(domain.Items[0], line)}, {Print(domain.Upper.Items[0], line)}]";
            _writers.Add(() => _text.Write($"var {name}{ranges}{Bounds()}", line));
        }
        else
        {
            string lower = _text.Fresh(name + "_lower"), upper = _text.Fresh(name + "_upper");
            _writers.Add(() => WriteListedDomain(name, sizes, (lower, upper), domain, line));
        }

        return variable;
    }

    private void WriteListedDomain(string name, int[] sizes, (string Lower, string Upper) lists, MinibexArray domain, int line)
    {
        string[] indices = ["i", "j", "k"];
        string ranges = string.Join(", ", sizes.Select((size, k) => $"{indices[k]} in 1..{Translation.Whole(size)}"));
        string at = string.Join(", ", indices[..sizes.Length]);
        _text.Write($"let {lists.Lower} = {List(domain.Items, sizes, line)}", line);
        _text.Write($"let {lists.Upper} = {List(domain.Upper.Items, sizes, line)}", line);
        _text.Write($"var {name}[{ranges}] in [{lists.Lower}[{at}], {lists.Upper}[{at}]]", line);
    }

    private string Print(Value value, int line) =>
        _text.Print(value.HasNode ? value.Node : _graph.Constant(value.Number, exact: false), line);

    private string List(Value[] items, int[] sizes, int line) => sizes.Length == 0
        ? Print(items[0], line)
        : $"[{string.Join(", ", items.Chunk(items.Length / sizes[0]).Select(row => List(row, sizes[1..], line)))}]";

    private void ReadGoal(GoalContext goal)
    {
        Value objective = MinibexAlgebra.Scalar(_evaluator.Evaluate(goal.expression()), goal.expression());
        int line = LineOf(goal);
        _writers.Add(() => _text.Write($"minimize {Print(objective, line)}", line));
    }

    // A fault ends the loop that it is in, which would repeat it.
    private bool ReadConstraints(ConstraintsContext block)
    {
        bool isValid = true;
        var named = new List<ConstraintContext>();
        foreach (ParserRuleContext statement in (block.children ?? []).OfType<ParserRuleContext>())
        {
            isValid &= Checked(statement, () =>
            {
                if (statement is LoopContext loop)
                    _evaluator.ForEach(loop.range(), () => ReadPass(loop));
                else if (ReadConstraint((ConstraintContext)statement))
                    named.Add((ConstraintContext)statement);
            });
        }

        // A misspelt variable on the left would otherwise drop its equation.
        foreach (ConstraintContext unused in named.Where(statement => isValid && !_scope.WasUsed(statement.Start.Text)))
            _diagnostics.Report(MinibexSyntax.SpanOf(unused.Start), MinibexMessages.UnusedName(unused.Start.Text));
        return isValid;
    }

    private void ReadPass(LoopContext loop)
    {
        if (!ReadConstraints(loop.constraints()))
            throw new MinibexException(loop, reason: null);
    }

    /// <returns>Whether the statement only gives a new name to an expression.</returns>
    private bool ReadConstraint(ConstraintContext constraint)
    {
        ExpressionContext[] sides = constraint.expression();
        RelationContext? sign = constraint.relation();

        // A constraint may stand in brackets.
        while (sign is null && sides is [var only] && only.operand() is [{ ChildCount: 1 } operand] && operand.group() is { } group)
        {
            sides = group.expression();
            sign = group.relation();
        }

        if (sign is null)
        {
            _evaluator.Evaluate(constraint.expression(0));
            throw new MinibexException(constraint, MinibexMessages.BareExpression);
        }

        string name = sides[0].Start.Text;
        if (sign.EQUAL() is not null && constraint.Start == sides[0].Stop && constraint.Start.Type == NAME && name is not ("pi" or "oo")
            && !_scope.Contains(name))
        {
            _scope.SetLocal(name, _evaluator.Evaluate(sides[1]));
            return true;
        }

        MinibexArray left = _evaluator.Evaluate(sides[0]);
        MinibexArray right = _evaluator.Evaluate(sides[1]);
        string relation = sign.IN() is null ? sign.GetText() : "=";
        if (left.IsScalar)
            left = MinibexAlgebra.Fitted(left, right, sides[0]);
        else
            right = MinibexAlgebra.Fitted(right, left, sides[1]);
        left = MinibexAlgebra.Thin(left, sides[0]);
        right = relation == "=" ? right : MinibexAlgebra.Thin(right, sides[1]);
        _nodes.Spend(left.Items.Length);
        int line = LineOf(constraint);
        _writers.Add(() => WriteRows(left, relation, right, line));
        return false;
    }

    private void WriteRows(MinibexArray left, string relation, MinibexArray right, int line)
    {
        for (int k = 0; k < left.Items.Length; k++)
        {
            string body = Print(left.Items[k], line), lower = Print(right.Items[k], line);
            string upper = right.Uppers is null ? lower : Print(right.Uppers[k], line);
            string statement = (lower, upper) switch
            {
                _ when lower == upper => $"{body} {relation} {lower}",
                ("-inf", "inf") => $"# {body} may take any value.",
                ("-inf", _) => $"{body} <= {upper}",
                (_, "inf") => $"{body} >= {lower}",
                _ => $"{lower} <= {body} <= {upper}",
            };
            _text.Write(statement, line);
        }
    }
}
