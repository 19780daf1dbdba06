using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Commands;

/// <summary>The options that every command takes, so that a script can pass the same ones to each.</summary>
internal static class CommonOptions
{
    public static readonly ToolOption Expression =
        new("--expression", "TEXT", "The model itself, in place of a file.") { Alias = "-e", Repeats = true };

    public static readonly ToolOption Json = new("--json", null, "Print one JSON object, on failure too.");
    public static readonly ToolOption Set = new("--set", "NAME=VALUE", "Give a param another value.") { Repeats = true };

    public static readonly ToolOption Data = new("--data", "NAME=FILE", "Read a table from another file.") { Repeats = true };

    public static readonly ToolOption Start =
        new("--start", "NAME=VALUE", "Start an unknown here; an array's name sets all of it.") { Repeats = true };

    public static readonly ToolOption Fix = new("--fix", "NAME=VALUE", "Make an unknown a param with this value.") { Repeats = true };
    public static readonly ToolOption Free = new("--free", "NAME", "Make a param an unknown that starts at its value.") { Repeats = true };

    public static readonly ToolOption Method =
        new("--method", "NAME", "auto, or alone: newton, lm, filled, ffcop, filter, bfgs-tr, zhang-wang, interior.");

    public static readonly ToolOption Tolerance = new("--tol", "X", "The residual allowed, as a fraction of a relation's terms.");
    public static readonly ToolOption TimeLimit = new("--time-limit", "SECONDS", "Stop searching after this long.");
    public static readonly ToolOption Threads = new("--threads", "N", "Use at most this many threads; the answer stays the same.");
    public static readonly ToolOption Seed = new("--seed", "N", "Choose another sequence of restart points or samples.");
    public static readonly ToolOption Trace = new("--trace", null, "Show each iteration on standard error.");
    public static readonly ToolOption Help = new("--help", null, "Show the help.") { Alias = "-h" };

    public static readonly ToolOption[] All =
        [Expression, Json, Set, Data, Start, Fix, Free, Method, Tolerance, TimeLimit, Threads, Seed, Trace, Help];

    public static ToolOption[] For(ToolCommand command) => command.TakesModel ? All : [Help];

    /// <summary>Checks and reads the options that steer a solver.</summary>
    public static SolverOptions ReadSolverOptions(Arguments arguments) =>
        ReadSolverOptions(arguments, Method, Tolerance, TimeLimit, Threads, Seed);

    /// <summary>The same, where they have other names.</summary>
    public static SolverOptions ReadSolverOptions(
        Arguments arguments, ToolOption method, ToolOption tolerance, ToolOption timeLimit, ToolOption threads, ToolOption seed)
    {
        double? seconds = arguments.Number(timeLimit, value => value >= 0, "a number of seconds, such as 10 or 0.5");
        return new SolverOptions
        {
            Method = arguments.Text(method) is { } name ? MethodNamed(name) : SolveMethod.Auto,
            Tolerance = arguments.Number(tolerance, value => value is > 0 and < 1, "a number between 0 and 1, such as 1e-8"),
            TimeLimit = seconds < TimeSpan.FromDays(10_000).TotalSeconds ? TimeSpan.FromSeconds(seconds.Value) : null,
            MaxThreads = arguments.Whole(threads, 1, 1024) ?? Environment.ProcessorCount,
            Seed = arguments.Whole(seed, int.MinValue) ?? 0,
        };
    }

    /// <summary>Reads --fix and --free, with values as bare numbers; null if there are none.</summary>
    public static RoleChanges? ReadRoles(Arguments arguments)
    {
        if (arguments.Texts(Free).FirstOrDefault(text => text.Contains('=')) is { } given)
            throw new UsageException($"{Free.Name} takes a name alone, not '{given}'.", $"Give its start with {Start.Name} {given}");
        return arguments.Has(Fix) || arguments.Has(Free)
            ? new RoleChanges(Assignment.ByName(arguments.Assignments(Fix), model: null), arguments.Texts(Free))
            : null;
    }

    public static SolveMethod MethodNamed(string name) => MethodTable.TryParse(name, out SolveMethod method)
        ? method
        : throw new UsageException(
            $"There is no method '{name}'.",
            Spelling.Nearest(name, MethodTable.Names) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : $"Choose {Words.List(MethodTable.Names, "or", most: int.MaxValue)}.");
}
