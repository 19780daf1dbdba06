using System.Diagnostics.CodeAnalysis;
using ExprSolve.Binding;
using ExprSolve.Formats;
using ExprSolve.Syntax;

namespace ExprSolve;

/// <summary>A parsed system of equations and inequalities. Immutable, and safe to share between threads.</summary>
public sealed class Model
{
    private CompiledSystem? _compiled;

    internal Model(BoundModel bound, IReadOnlyList<Diagnostic>? warnings = null)
    {
        Bound = bound;
        Warnings = warnings ?? [];
    }

    /// <summary>The unknowns in the order of a point's coordinates: the <c>var</c> names, then the others by first use.</summary>
    public IReadOnlyList<string> Unknowns => Bound.UnknownNames;

    /// <summary>The params in order of declaration, with each element of an array listed as <c>w[2]</c>.</summary>
    public IReadOnlyList<string> Parameters => Bound.ParameterNames;

    /// <summary>The relations in the order of the residuals.</summary>
    public IReadOnlyList<Relation> Relations => new RelationList(Bound);

    /// <summary>What in the text is valid but suspect.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; }

    internal BoundModel Bound { get; }

    private FrontEnd FrontEnd => Bound.FrontEnd ?? throw new InvalidOperationException("The model was not made from a text.");

    /// <summary>Parses a model in the .nle language.</summary>
    /// <exception cref="ModelException">The text has errors.</exception>
    public static Model Parse(string text, ParseOptions? options = null) =>
        TryParse(text, out Model? model, out var diagnostics, options) ? model : throw new ModelException(diagnostics);

    /// <summary>Parses a model, and gives its errors and warnings in source order. No text makes it throw.</summary>
    public static bool TryParse(
        string text, [NotNullWhen(true)] out Model? model, out IReadOnlyList<Diagnostic> diagnostics, ParseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        BoundModel? bound = FrontEnd.Parse(text, options ?? ParseOptions.Default, out diagnostics);
        model = Of(bound, diagnostics);
        return model is not null;
    }

    /// <summary>Reads a .nle, AMPL .nl or Minibex (.bch, .mbx) file, in UTF-8, UTF-16 or Windows-1252.</summary>
    /// <exception cref="ModelException">The file cannot be read, or has errors.</exception>
    public static Model Load(string path, ParseOptions? options = null) =>
        TryLoad(path, out Model? model, out var diagnostics, options) ? model : throw new ModelException(diagnostics);

    /// <summary>Reads a file as <see cref="Load"/> does. A file that is missing or unreadable is a diagnostic too.</summary>
    public static bool TryLoad(
        string path, [NotNullWhen(true)] out Model? model, out IReadOnlyList<Diagnostic> diagnostics, ParseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        BoundModel? bound = ModelFile.Load(path, null, options ?? ParseOptions.Default, out diagnostics);
        model = Of(bound, diagnostics);
        return model is not null;
    }

    /// <summary>Reads the bytes of a model, such as standard input, to their end.</summary>
    internal static bool TryLoad(
        Stream stream, [NotNullWhen(true)] out Model? model, out IReadOnlyList<Diagnostic> diagnostics, ParseOptions? options = null)
    {
        BoundModel? bound = ModelFile.Load(options?.SourceName ?? "model", stream, options ?? ParseOptions.Default, out diagnostics);
        model = Of(bound, diagnostics);
        return model is not null;
    }

    /// <summary>
    /// The same text with other values for some params, also those that set a size or an index. A key names a param, an element
    /// such as <c>w[2]</c>, or a whole array. Tables are not read again.
    /// </summary>
    /// <exception cref="ModelException">A key names no param, or the values make the model invalid.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. It takes as long as parsing did.</exception>
    public Model WithParameters(IReadOnlyDictionary<string, double> values, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(values);
        BoundModel? bound = FrontEnd.Rebind(values, out var diagnostics, cancellationToken);
        return Of(bound, diagnostics) ?? throw new ModelException(diagnostics);
    }

    /// <summary>
    /// The same text with some of its unknowns as params, which come last in <see cref="Parameters"/> and have no bounds. A key names an
    /// unknown, an element such as <c>u[2]</c>, or a whole array.
    /// </summary>
    /// <exception cref="ModelException">A key names no unknown of the text, or a value is not finite.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. It takes as long as parsing did.</exception>
    public Model WithFixedUnknowns(IReadOnlyDictionary<string, double> values, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(values);
        return WithRoles(RoleChanges.None with { Fixed = values }, cancellationToken);
    }

    /// <summary>
    /// The same text with some of its params as unknowns, which come first in <see cref="Unknowns"/> and start at their values. A param
    /// that is defined from one becomes a let, and a bound that is becomes an inequality.
    /// </summary>
    /// <exception cref="ModelException">A name is no param of the text, or is a structural one.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled. It takes as long as parsing did.</exception>
    public Model WithFreeParameters(IEnumerable<string> names, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(names);
        return WithRoles(RoleChanges.None with { Freed = [.. names] }, cancellationToken);
    }

    /// <summary>
    /// The unit of an unknown, a param or a let, as it is written between brackets; null for a pure number. Every value of that name, given
    /// or returned, is a number in this unit, in solvers and in compiled code alike. <see cref="UnitCatalog"/> converts from any other.
    /// </summary>
    /// <param name="name">A name, or an element such as <c>T[2]</c>.</param>
    /// <exception cref="KeyNotFoundException">The model has no such name.</exception>
    public string? UnitOf(string name) => Bound.UnitOfName(name);

    /// <summary>Prepares the residuals and their derivatives for evaluation. Without options, every call gives the same system.</summary>
    public CompiledSystem Compile(CompileOptions? options = null) => options is not null
        ? new CompiledSystem(Bound, options)
        : _compiled ?? Interlocked.CompareExchange(ref _compiled, new CompiledSystem(Bound), null) ?? _compiled;

    private Model WithRoles(RoleChanges changes, CancellationToken cancellationToken)
    {
        BoundModel? bound = FrontEnd.Rebind(changes, out var diagnostics, cancellationToken);
        return Of(bound, diagnostics) ?? throw new ModelException(diagnostics);
    }

    private static Model? Of(BoundModel? bound, IReadOnlyList<Diagnostic> warnings) => bound is null ? null : new Model(bound, warnings);
}
