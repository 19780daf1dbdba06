using ExprSolve.Binding;
using ExprSolve.Cli.Commands;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Repl;

/// <summary>All that an entry can change. A bad entry's workspace is simply not kept, and <c>:undo</c> returns to an earlier one.</summary>
/// <param name="Folder">What the text's data and include paths are relative to.</param>
internal sealed record Workspace(string Folder)
{
    /// <summary>The working model.</summary>
    public string Text { get; init; } = "";

    /// <summary>The full path that the model was last loaded from or saved to.</summary>
    public string? File { get; init; }

    /// <summary>The value of each unknown after the last solve.</summary>
    public IReadOnlyDictionary<string, double>? Solution { get; init; }

    /// <summary>The units that those values are in. An edit, or a unit in a typed expression, may give an unknown another.</summary>
    public ModelUnits? UnitsOfSolution { get; init; }

    /// <summary>Whether the model has changed since that solve.</summary>
    public bool IsStale { get; init; }

    /// <summary>The value of <c>ans</c>, as it would be typed.</summary>
    public string? Answer { get; init; }

    /// <summary>Binds the model, followed by an expression as its last row if one is given.</summary>
    /// <exception cref="ModelException">The text is invalid.</exception>
    public Model Bind(CancellationToken cancellation, string? expression = null) => Model.Parse(Text + expression, new ParseOptions
    {
        AllowsEmpty = true,
        AllowsExpressions = expression is not null,
        Tables = new WatchedTables(Folder, _ => { }),
        Includes = new IncludeFolder(Folder) { AllowsAnyPath = true },
        CancellationToken = cancellation,
    });

    /// <summary>The solution as a point of a model, with NaN for an unknown that it lacks.</summary>
    public double[] PointFor(Model model) => [.. model.Unknowns.Select(name => ValueOf(name, model.Bound.Units?.Of(name)))];

    private double ValueOf(string name, Unit? unit)
    {
        double value = Solution?.GetValueOrDefault(name, double.NaN) ?? double.NaN;
        Unit? old = UnitsOfSolution?.Of(name);
        if (old is null && unit is null)
            return value;
        bool isAlike = (old?.Dimension ?? Dimension.None).IsSameAs(unit?.Dimension ?? Dimension.None);
        return isAlike ? new Conversion(old, unit, isDifference: NameTable.PartOf(name) == 1).Apply(value) : double.NaN;
    }
}
