using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve;

/// <summary>Limits on a text, and what the host offers to it. Immutable if the collections given to it are left alone.</summary>
public sealed record ParseOptions
{
    internal static ParseOptions Default { get; } = new();

    /// <summary>What diagnostics call the text. The default is the file's path, or <c>model</c>.</summary>
    public string? SourceName { get; init; }

    /// <summary>How deep brackets, loops and conditionals may nest. The default is 1,000.</summary>
    public int MaxDepth { get; init => field = Limit(value, nameof(MaxDepth)); } = 1000;

    /// <summary>The most bytes in a file, or characters in a string. The default is 256 × 2²⁰.</summary>
    public int MaxLength { get; init => field = Limit(value, nameof(MaxLength)); } = 256 << 20;

    /// <summary>
    /// The most expression nodes once loops and functions are expanded. The default is 50 million. A model's Jacobian or Hessian may
    /// have 20 times as many terms; whatever needs a larger one throws <see cref="InsufficientMemoryException"/>.
    /// </summary>
    public int MaxNodes { get; init => field = Limit(value, nameof(MaxNodes)); } = 50_000_000;

    /// <summary>
    /// Values that replace the definitions of params. A key names a param, an element such as <c>w[2]</c>, or a whole array.
    /// </summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    /// <summary>Constants that the text may use. A declaration in the text hides the constant of its name.</summary>
    /// <exception cref="ArgumentException">One has a name that no text can use, such as the keyword <c>pi</c>.</exception>
    public IReadOnlyDictionary<string, double>? Constants
    {
        get;
        init => field = value?.Keys.FirstOrDefault(name => !Scanner.IsName(name)) is { } unusable
            ? throw new ArgumentException($"No text can use the constant '{unusable}': it is a keyword, or not a name.", nameof(value))
            : value;
    }

    /// <summary>Functions that the text may call, beside the built-in ones.</summary>
    /// <exception cref="ArgumentException">Two of them have the same name, or one has a name that no text can call.</exception>
    public IReadOnlyList<HostFunction> Functions
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            foreach (HostFunction function in value)
            {
                ArgumentNullException.ThrowIfNull(function, nameof(value));
                if (!Scanner.IsName(function.Name))
                    throw new ArgumentException($"No text can call '{function.Name}': it is a keyword, or not a name.", nameof(value));
            }

            if (value.CountBy(function => function.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
                throw new ArgumentException($"Two functions are named '{repeated}'.", nameof(value));
            field = [.. value];
            Callees = [.. value.Select(function => function.Callee)];
        }
    } = [];

    /// <summary>Where <c>data</c> statements get their tables. Without a source they are errors, so a text cannot read files.</summary>
    public ITableSource? Tables { get; init; }

    /// <summary>
    /// Where <c>include</c> statements get their files. Without a source they are errors, except for the libraries under <c>std/</c>.
    /// </summary>
    public IIncludeSource? Includes { get; init; }

    /// <summary>Stops parsing with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>Receives the share of the work that is done, from 0 to 1, on the parsing thread. A small text reports nothing.</summary>
    public IProgress<double>? Progress { get; init; }

    internal string NameOfSource => SourceName ?? "model";

    /// <summary>The path of the model's own file, if it has one, by which an include of it is known as a cycle.</summary>
    internal string? OwnPath { get; init; }

    /// <summary>Paths that replace those of <c>data</c> statements, by the table's name.</summary>
    internal IReadOnlyDictionary<string, string>? TablePaths { get; init; }

    /// <summary>The host's functions.</summary>
    internal IReadOnlyList<Callee> Callees { get; init; } = [];

    /// <summary>For a translated text: how the user's file spells the names that the language cannot.</summary>
    internal Dictionary<string, string>? Spellings { get; init; }

    /// <summary>Whether a statement may be a bare expression. It becomes a row whose residual is the expression.</summary>
    internal bool AllowsExpressions { get; init; }

    /// <summary>The unknowns to fix and the params to free, if there are any.</summary>
    internal RoleChanges? Roles { get; init; }

    /// <summary>The params, by the names in their declarations, on which no <c>if</c> is decided while binding.</summary>
    internal IReadOnlySet<TextSpan>? UndecidedParameters { get; init; }

    /// <summary>Whether the only row must be a bare expression.</summary>
    internal bool IsFormula { get; init; }

    /// <summary>Whether a model is still being typed, and so may have no rows, or expressions among its relations.</summary>
    internal bool AllowsEmpty { get; init; }

    internal static int Limit(int value, string name) =>
        value >= 0 ? value : throw new ArgumentOutOfRangeException(name, value, "A limit must not be negative.");
}
