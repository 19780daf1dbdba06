using ExprSolve.Cli.Commands;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Ampl;

/// <summary>How much a call prints. The .sol file is the same at each level.</summary>
internal enum OutputLevel
{
    Nothing,
    Message,
    Report,
    Trace,
}

/// <summary>The options of AMPL's solver protocol: <c>key=value</c> or <c>key value</c>, of which the last one given holds.</summary>
/// <param name="Solver">What steers the solver.</param>
/// <param name="ObjectiveNumber">The objective to take, from 1, or 0 for none; null if it was not given.</param>
/// <param name="Output">How much to print.</param>
internal sealed record AmplOptions(SolverOptions Solver, int? ObjectiveNumber, OutputLevel Output)
{
    /// <summary>The environment variable that holds options.</summary>
    public const string Variable = "exprsolve_options";

    private static readonly ToolOption Method = new("method", "NAME", "auto, or interior for one descent. A system takes any method.");
    private static readonly ToolOption Global = new("global", "N", "1 to seek and prove the global optimum; 0, the default, not to.");
    private static readonly ToolOption Tolerance = CommonOptions.Tolerance with { Name = "tol" };
    private static readonly ToolOption TimeLimit = CommonOptions.TimeLimit with { Name = "time_limit", Alias = "max_cpu_time" };
    private static readonly ToolOption Iterations = new("max_iter", "N", "Stop after this many iterations.") { Alias = "maxit" };
    private static readonly ToolOption Threads = CommonOptions.Threads with { Name = "threads" };
    private static readonly ToolOption Seed = new("seed", "N", "Choose another sequence of restart points.");
    private static readonly ToolOption Objective = new("objno", "N", "The objective to take: 1, the default, for the first; 0 for none.");
    private static readonly ToolOption Level = new("outlev", "N", "Print 0 nothing, 1 the message (default), 2 a report, 3 also a trace.");
    private static readonly ToolOption WantsFile = new("wantsol", "N", "No effect: the .sol file is always written.");

    private static ToolOption[] All => [Method, Global, Tolerance, TimeLimit, Iterations, Threads, Seed, Objective, Level, WantsFile];

    /// <param name="texts">The environment's options, and then those of the command line.</param>
    /// <exception cref="UsageException">A key is unknown, or a value is missing or does not fit.</exception>
    public static AmplOptions Parse(IEnumerable<string?> texts)
    {
        var arguments = new Arguments();
        foreach (string text in texts.OfType<string>())
            Read(text, arguments);
        SolverOptions solver = CommonOptions.ReadSolverOptions(arguments, Method, Tolerance, TimeLimit, Threads, Seed);
        return new AmplOptions(
            solver with { MaxIterations = arguments.Whole(Iterations, 0), ProveGlobal = arguments.Whole(Global, 0, 1) == 1 },
            arguments.Whole(Objective, 0),
            (OutputLevel?)arguments.Whole(Level, 0, (int)OutputLevel.Trace) ?? OutputLevel.Message);
    }

    public static void WriteList(Page page)
    {
        page.Write("Usage:", Tint.Strong).Line(" exprsolve STUB[.nl] -AMPL [KEY=VALUE…]");
        page.Line($"Solves STUB.nl and writes STUB.sol. Options are also read from the environment variable {Variable}.");
        Help.WriteOptions(page, "Options:", All);
    }

    // No value holds a space, so quotes say nothing.
    private static void Read(string text, Arguments arguments)
    {
        char[] separators = [' ', '\t', '\r', '\n', '"', '\''];
        var words = new Queue<string>(text.Replace("=", " = ").Split(separators, StringSplitOptions.RemoveEmptyEntries));
        while (words.TryDequeue(out string? key))
        {
            ToolOption option = Array.Find(All, known => IsNamed(known, key)) ?? throw NoSuchOption(key);
            if (words.TryPeek(out string? sign) && sign == "=")
                words.Dequeue();
            if (!words.TryDequeue(out string? value) || (words.TryPeek(out string? next) && next == "="))
                throw new UsageException($"The option {option.Name} needs a value.", $"Write {option.Name}={option.Value}.");
            arguments.Set(option, [value]);
        }
    }

    // Solvers differ in how they join words: time_limit, timelimit, TimeLimit.
    private static bool IsNamed(ToolOption option, string key)
    {
        static string Plain(string name) => name.Replace("_", "").Replace("-", "").ToLowerInvariant();
        return Plain(key) == Plain(option.Name) || (option.Alias is { } alias && Plain(key) == Plain(alias));
    }

    private static UsageException NoSuchOption(string key)
    {
        string[] names = [.. All.Select(option => option.Name)];
        string guess = Spelling.Nearest(key, names) is { } nearest ? $"Did you mean '{nearest}'? " : "";
        return new UsageException($"There is no option '{key}'.", $"{guess}The options are {Words.List(names, most: names.Length)}.");
    }
}
