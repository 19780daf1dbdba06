using ExprSolve.Binding.Dimensions;
using ExprSolve.Binding.Expanding;
using ExprSolve.Binding.Resolving;
using ExprSolve.Calculus.Integrals;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>
/// Turns resolved syntax into a <see cref="BoundModel"/>: it rehearses the expansion, builds the graph, and checks the result.
/// </summary>
/// <remarks>
/// Whatever a text can say ends here as one graph of real scalars, so nothing above learns of it. Each kind of thing has one place:
/// <list type="bullet">
/// <item>What needs no param's value, such as what a name means, is a pass of <see cref="Resolver"/>.</item>
/// <item>Units are checked by <see cref="UnitCheck"/>, whose plan of conversions is all that the expansion sees of them.</item>
/// <item>Every operator and function of the language is one member of <see cref="ValueStack"/>. That hands real numbers to
/// <see cref="NodeFactory"/>, and arrays and complex numbers to the types in Values, which take them apart.</item>
/// <item>A name becomes its scalars in <see cref="NameReader"/>, and gets its elements from <see cref="ShapeBinder"/>.</item>
/// <item>What a statement asks of the solver, such as a relation or an objective, is collected by <see cref="RowBinder"/>.</item>
/// <item>Which text is read at all is settled by <see cref="FrontEnd"/>, before any of this.</item>
/// </list>
/// </remarks>
internal sealed class Binder
{
    private readonly ResolvedSyntax _resolved;
    private readonly ParseOptions _options;
    private readonly DiagnosticBag _diagnostics;
    private readonly ParameterOverrides? _overrides;
    private ConversionPlan? _conversions;

    public Binder(ResolvedSyntax resolved, ParseOptions options, DiagnosticBag diagnostics)
    {
        _resolved = resolved;
        _options = options;
        _diagnostics = diagnostics;
        _overrides = ParameterOverrides.Of(options.Parameters, resolved.Names.PublicSymbols);
    }

    /// <summary>Gives the model, or null after errors. <paramref name="origins"/> receives the span of each node.</summary>
    /// <exception cref="FatalErrorException">The model is past a limit.</exception>
    public BoundModel? Bind(NodeOrigins? origins)
    {
        if (_resolved.Syntax.Units is { AreInUse: true })
        {
            // Without its conversions, a rehearsal would find wrong sizes and false errors.
            _conversions = _diagnostics.HasErrors ? null : UnitCheck.Run(_resolved, _options, _diagnostics);
            if (_conversions is null)
                return null;
        }
        else if (!_diagnostics.HasErrors)
        {
            if (_resolved.Tables.HasAny)
                IgnoredHeaders.Report(_resolved, _diagnostics);
            if (_resolved.Syntax.HasDegreeSign)
                UnitCheck.CheckDegreeSigns(_resolved, _options, _diagnostics);
        }

        using IDisposable? watch = _resolved.Syntax.HasCalculus ? WatchIntegrals() : null;
        ModelSize size = _resolved.Expands || _diagnostics.HasErrors ? Rehearse() : ModelSize.OfFlatText(_resolved.Syntax);
        if (_diagnostics.HasErrors)
            return null;

        var definitions = new Definitions(_resolved.Syntax, size.Complex);
        definitions.NumberElements(size);
        ExpressionGraph graph = StartGraph(definitions, size);
        origins?.Begin(graph, _resolved.Syntax, size);
        Expander expander = ExpanderFor(definitions, graph, isRehearsal: false, origins);
        expander.Expand(expectedSteps: size.Steps);
        _options.CancellationToken.ThrowIfCancellationRequested();
        if (_diagnostics.HasErrors)
            return null;

        BoundModel model = Assemble(graph, definitions, expander);
        _overrides?.Check(model, _diagnostics);
        RowChecks.Report(model, _options, _diagnostics);
        SurplusUnknowns.Report(model, _resolved.Syntax, _options, _diagnostics);
        return _diagnostics.HasErrors ? null : model;
    }

    // Each param has a node and a definition.
    private ExpressionGraph StartGraph(Definitions definitions, ModelSize size)
    {
        const int Spare = 64;
        int unknowns = definitions.ElementCount(DeclarationKind.Unknown);
        int parameters = definitions.ElementCount(DeclarationKind.Parameter);
        int capacity = unknowns + 2 * parameters + size.Operations + Spare;
        return new ExpressionGraph(variables: unknowns, capacity: capacity, constants: _resolved.Syntax.Numbers.Count);
    }

    // A run with no graph finds the model's sizes and its errors, and holds it to the limit before memory is spent on it.
    // If an array turns out to be complex after some of its elements were taken as real, so may what was made of those.
    private ModelSize Rehearse()
    {
        HashSet<int>? complex = null;
        while (true)
        {
            var definitions = new Definitions(_resolved.Syntax, complex);
            bool needsGraph = _resolved.Syntax.HasCalculus || _options.UndecidedParameters is not null;
            ExpressionGraph? scratch = needsGraph ? new ExpressionGraph() : null;
            Expander expander = ExpanderFor(definitions, scratch, isRehearsal: true, origins: null);
            expander.Expand(expectedSteps: 0);
            if (!expander.Values.HasWidenedLate || _diagnostics.HasErrors)
                return expander.Size();
            _options.CancellationToken.ThrowIfCancellationRequested();
            complex = definitions.Complex;
        }
    }

    private Expander ExpanderFor(Definitions definitions, ExpressionGraph? graph, bool isRehearsal, NodeOrigins? origins) =>
        new(_resolved, _conversions, definitions, graph, isRehearsal, _overrides, origins, _options, _diagnostics);

    private IDisposable WatchIntegrals() => QuadratureBudget.StopWhen(() => _options.CancellationToken.IsCancellationRequested);

    private BoundModel Assemble(ExpressionGraph graph, Definitions definitions, Expander expander)
    {
        int[] lets = expander.Values.Lets(graph, expander.Units);
        if (_resolved.Syntax.HasCalculus)
            graph.EraseDirections();
        graph.Freeze();
        return new BoundModel
        {
            Graph = graph,
            Unknowns = expander.Unknowns.Bound,
            Parameters = expander.Parameters,
            Relations = expander.Rows.Relations(keepsConstantObjective: _options.Roles is not null),
            Readings = expander.Readings.All(),
            Lets = lets,
            Source = _resolved.Syntax.Source,
            UnknownNames = definitions.NamesOf(DeclarationKind.Unknown, _resolved.Names.PublicSymbols),
            ParameterNames = definitions.NamesOf(DeclarationKind.Parameter, _resolved.Names.PublicSymbols),
            LetNames = definitions.NamesOf(DeclarationKind.Let, _resolved.Names.PublicSymbols),
            Labels = expander.Rows.Labels,
            Units = _conversions?.Units,
            MaxNodes = _options.MaxNodes,
            UndeclaredCount = _resolved.Syntax.Declarations.Count - _resolved.Names.DeclaredCount,
        };
    }
}
