namespace ExprSolve.Cli.Commands;

/// <summary>One option of a command.</summary>
/// <param name="Name">With its dashes.</param>
/// <param name="Value">What the help calls its value, or null for a flag.</param>
/// <param name="Description">A sentence for the help.</param>
internal sealed record ToolOption(string Name, string? Value, string Description)
{
    public string? Alias { get; init; }

    /// <summary>Whether it may be given more than once.</summary>
    public bool Repeats { get; init; }
}

/// <summary>One command of the tool. List it in <see cref="Tool"/>.</summary>
internal abstract class ToolCommand
{
    public abstract string Name { get; }

    /// <summary>A sentence for the help.</summary>
    public abstract string Summary { get; }

    /// <summary>Its own options, beside <see cref="CommonOptions.All"/>.</summary>
    public abstract ToolOption[] Options { get; }

    /// <summary>Command lines for the help, without the tool's name.</summary>
    public abstract string[] Examples { get; }

    public virtual bool TakesManyModels => false;

    /// <summary>The JSON status of a run that ends with no result, through Ctrl+C or lack of memory.</summary>
    public virtual string StoppedStatus => "limit";

    /// <summary>Does the job, and throws <see cref="UsageException"/> for a bad option.</summary>
    public abstract ExitCode Run(Invocation run);
}
