namespace ExprSolve.Solvers;

/// <summary>Settings for exporting a model as source code. Immutable if the starts given to it are left alone.</summary>
public sealed record ExportOptions
{
    internal const string DefaultName = "model";

    /// <summary>
    /// The prefix of each name in C, and with a capital the name of the class in C#: ASCII letters, digits and underscores, with a letter
    /// first.
    /// </summary>
    public string Name
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(Name));
    } = DefaultName;

    /// <summary>The namespace of the class in C#, as such names with dots between them; null for none. Other languages ignore it.</summary>
    public string? Namespace { get; init; }

    /// <summary>Lets and params that the code is to compute as well.</summary>
    public IReadOnlyList<string> Show
    {
        get;
        init => field = value is null || value.Contains(null) ? throw new ArgumentNullException(nameof(Show)) : [.. value];
    } = [];

    /// <summary>For the solve whose answer is recorded in the code as a start.</summary>
    public SolverOptions Solver { get; init => field = value ?? throw new ArgumentNullException(nameof(Solver)); } = SolverOptions.Default;

    /// <summary>Starts by name, in place of the model's own.</summary>
    public IReadOnlyDictionary<string, double>? Start { get; init; }
}
