using System.Diagnostics.CodeAnalysis;
using ExprSolve.Binding;
using ExprSolve.Differentiation;
using ExprSolve.Evaluation;
using ExprSolve.Graph;
using ExprSolve.Printing;

namespace ExprSolve;

/// <summary>One expression, such as <c>a*x^2 + sin(x)</c>. Immutable, and safe to share between threads.</summary>
public sealed class Formula
{
    private CompiledFormula? _compiled;
    private string? _unitOfDifferences;

    /// <summary>Wraps a model whose unknowns are the free names and whose only residual is the expression.</summary>
    internal Formula(BoundModel bound, IReadOnlyList<Diagnostic>? warnings = null)
    {
        Bound = bound;
        Warnings = warnings ?? [];
        Unit = bound.UnitOfRow(0)?.Text;
        _unitOfDifferences = bound.UnitOfRow(0)?.AsDifference.Text;
    }

    /// <summary>The free names, in order of first use.</summary>
    public IReadOnlyList<string> Variables => Bound.UnknownNames;

    /// <summary>What in the text is valid but suspect.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    /// <summary>The unit of the value, as it is written between brackets; null for a pure number.</summary>
    public string? Unit { get; private init; }

    internal BoundModel Bound { get; }

    // A derivative is evaluated as the chain rule gave it, which keeps its range and accuracy, and is only printed simplified.
    private bool IsDerivative { get; init; }

    /// <summary>Parses one expression. Declarations such as <c>let</c> and <c>param</c> may stand beside it.</summary>
    /// <exception cref="ModelException">The text has errors.</exception>
    public static Formula Parse(string text, ParseOptions? options = null) =>
        TryParse(text, out Formula? formula, out var diagnostics, options) ? formula : throw new ModelException(diagnostics);

    /// <summary>Parses one expression, and gives its errors and warnings in source order. No text makes it throw.</summary>
    public static bool TryParse(
        string text, [NotNullWhen(true)] out Formula? formula, out IReadOnlyList<Diagnostic> diagnostics, ParseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        options ??= ParseOptions.Default;
        options = options with { AllowsExpressions = true, IsFormula = true, SourceName = options.SourceName ?? "formula" };
        BoundModel? bound = FrontEnd.Parse(text, options, out diagnostics);
        formula = bound is null ? null : new Formula(bound, diagnostics);
        return formula is not null;
    }

    /// <summary>
    /// The unit of a variable, a param or a let; null for a pure number. <c>Evaluate</c> and compiled delegates take each variable as a
    /// number in its unit, and give one in <see cref="Unit"/>.
    /// </summary>
    /// <exception cref="KeyNotFoundException">The formula has no such name.</exception>
    public string? UnitOf(string name) => Bound.UnitOfName(name);

    /// <summary>The value, given one number for each of <see cref="Variables"/>; NaN or infinite where the formula is undefined.</summary>
    /// <exception cref="ArgumentException">The number of values is wrong.</exception>
    public double Evaluate(params ReadOnlySpan<double> values) =>
        (_compiled ??= new CompiledFormula(Bound, Variables, Backend.Auto)).Invoke(values);

    /// <summary>The value, given a number for each of <see cref="Variables"/> by name. Other names are ignored.</summary>
    /// <exception cref="ArgumentException">A variable has no value.</exception>
    public double Evaluate(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var point = new double[Variables.Count];
        for (int k = 0; k < point.Length; k++)
        {
            if (!values.TryGetValue(Variables[k], out point[k]))
                throw new ArgumentException($"The formula needs a value for '{Variables[k]}'.", nameof(values));
        }

        return Evaluate(point);
    }

    /// <summary>Compiles the formula to a delegate that any thread may call, and that allocates nothing.</summary>
    /// <typeparam name="TDelegate">
    /// <c>Func&lt;double, …, double&gt;</c> with up to eight arguments,
    /// or <c>Func&lt;ReadOnlySpan&lt;double&gt;, double&gt;</c> with any number.
    /// </typeparam>
    /// <param name="arguments">The name of each argument in order. It must list every variable that is read, and may list others.</param>
    /// <exception cref="ArgumentException">A variable is not listed, or the delegate's type does not fit the list.</exception>
    public TDelegate Compile<TDelegate>(params string[] arguments)
        where TDelegate : Delegate => Compile<TDelegate>(new CompileOptions(), arguments);

    /// <inheritdoc cref="Compile{TDelegate}(string[])"/>
    public TDelegate Compile<TDelegate>(CompileOptions options, params string[] arguments)
        where TDelegate : Delegate
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(arguments);
        foreach (string argument in arguments)
            ArgumentNullException.ThrowIfNull(argument, nameof(arguments));
        return (TDelegate?)new CompiledFormula(Bound, arguments, options.Backend).As(typeof(TDelegate)) ?? throw new ArgumentException(
            $"The delegate must be a Func from {arguments.Length} doubles, one for each name listed, to a double; "
            + "or, as it must be for more than eight names, a Func<ReadOnlySpan<double>, double>.", nameof(arguments));
    }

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
            Units = Bound.Units,
        };
        string? unit = Syntax.Units.Unit.Quotient(_unitOfDifferences, Bound.UnitOf(variable)?.AsDifference.Text);
        return new Formula(derivative) { IsDerivative = true, Unit = unit, _unitOfDifferences = unit };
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
        if (shape is { HasParts: true, Rank: 1 })
            return $"var {name} complex; ";
        IEnumerable<string> ranges = Enumerable.Range(0, shape.HasParts ? shape.Rank - 1 : shape.Rank)
            .Select(dimension => Enumerable.Range(0, count).Select(element => shape.IndexAt(element, dimension)))
            .Select(indices => $"{NumberText.Of(indices.Min())}..{NumberText.Of(indices.Max())}");
        return $"var {name}[{string.Join(", ", ranges)}]{(shape.HasParts ? " complex" : "")}; ";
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
