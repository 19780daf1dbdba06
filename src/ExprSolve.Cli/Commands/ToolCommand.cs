using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Commands;

/// <summary>One command of the tool. List it in <see cref="CommandTable"/>.</summary>
internal abstract class ToolCommand
{
    public abstract string Name { get; }

    /// <summary>A sentence for the help.</summary>
    public abstract string Summary { get; }

    /// <summary>Its own options, beside <see cref="CommonOptions.All"/>.</summary>
    public abstract ToolOption[] Options { get; }

    /// <summary>Command lines for the help, without the tool's name.</summary>
    public abstract string[] Examples { get; }

    /// <summary>False for a command that gets its models in another way, and so has no use for the common options.</summary>
    public virtual bool TakesModel => true;

    /// <summary>Whether a command that takes no model may still be given the path of one.</summary>
    public virtual bool TakesFile => false;

    public virtual bool TakesManyModels => false;

    /// <summary>The JSON status of a run that ends with no result, through Ctrl+C or lack of memory.</summary>
    public virtual string StoppedStatus => "limit";

    /// <summary>Does the job, and throws <see cref="UsageException"/> for a bad option.</summary>
    public abstract ExitCode Run(Invocation run);

    /// <summary>For a command that needs reflection. build/native/launcher.c lists those, and starts the build on .NET for them.</summary>
    protected UsageException LeftOutOfNativeBuild() =>
        new($"'{Name}' is not part of the tool's native build.", "Start the tool through the command that `dotnet tool install` made.");
}
