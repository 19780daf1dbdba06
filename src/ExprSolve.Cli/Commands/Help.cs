using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli.Commands;

/// <summary>The text of <c>--help</c>.</summary>
internal static class Help
{
    private const string ModelIs = "MODEL is a .nle, .nl, .bch or .mbx file, - for standard input, or -e \"TEXT\".";

    public static void Write(Page page)
    {
        page.Line("Solves systems of nonlinear equations and inequalities.").Line();
        page.Write("Usage:", Tint.Strong).Line(" exprsolve COMMAND MODEL [OPTIONS]").Line(ModelIs);
        page.Line("With no command, exprsolve starts an interactive session.");
        page.Line("As a solver for AMPL, Pyomo and JuMP: exprsolve STUB -AMPL; exprsolve -= lists its options.");
        page.Line().Line("Commands:", Tint.Strong);
        var commands = new Columns();
        foreach (ToolCommand command in CommandTable.All)
            commands.Add(command.Name, command.Summary);
        commands.WriteTo(page);
        WriteOptions(page, "Common options:", [.. CommonOptions.All, new("--version", null, "Show the version.")]);
        WriteExamples(page, ["solve -e \"x^2 + y^2 = 4; x*y = 1; x >= y\"", "solve reactor.nle --set Tcool=310 --json", "plot --help"]);
        page.Line().Line("Exit codes: 0 the job succeeded; 1 it ran and did not; 2 bad input or usage.");
        page.Line($"This is version {Product.Version}, {Product.Build}.");
    }

    public static void Write(Page page, ToolCommand command)
    {
        page.Line(command.Summary).Line();
        string model = command.TakesFile ? " [FILE]" : !command.TakesModel ? "" : command.TakesManyModels ? " MODEL…" : " MODEL";
        page.Write("Usage:", Tint.Strong).Line($" exprsolve {command.Name}{model} [OPTIONS]");
        if (command.TakesModel)
            page.Line(ModelIs);
        if (command.Options.Length > 0)
            WriteOptions(page, "Options:", command.Options);
        WriteOptions(page, "Common options:", CommonOptions.For(command));
        WriteExamples(page, command.Examples);
    }

    public static void WriteOptions(Page page, string title, ToolOption[] options)
    {
        var table = new Columns();
        foreach (ToolOption option in options)
            table.Add($"{(option.Alias is null ? "" : option.Alias + ", ")}{option.Name} {option.Value}".TrimEnd(), option.Description);
        table.WriteTo(page.Line().Line(title, Tint.Strong));
    }

    private static void WriteExamples(Page page, string[] examples)
    {
        page.Line().Line("Examples:", Tint.Strong);
        foreach (string example in examples)
            page.Line("  exprsolve " + example);
    }
}
