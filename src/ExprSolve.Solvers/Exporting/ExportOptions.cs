namespace ExprSolve.Solvers;

/// <summary>Settings for exporting a model as source code. Immutable.</summary>
public sealed record ExportOptions
{
    /// <summary>
    /// The prefix of each name in C, and with a capital the name of the class in C#: ASCII letters, digits and underscores, with a letter
    /// first.
    /// </summary>
    public string Name
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Name));
    } = "model";

    /// <summary>Lets and params that the code is to compute as well.</summary>
    public IReadOnlyList<string> Show
    {
        get;
        init => field = value is null || value.Contains(null) ? throw new ArgumentNullException(nameof(Show)) : [.. value];
    } = [];

    /// <summary>For the solve whose answer is recorded in the code as a start.</summary>
    public SolverOptions? SolverOptions { get; init; }

    /// <summary>Starts that replace the model's own, with NaN for none; empty if there are none at all.</summary>
    internal double[] Starts { get; init; } = [];
}
