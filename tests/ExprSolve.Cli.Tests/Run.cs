using System.Text;
using System.Text.Json.Nodes;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli.Tests;

/// <summary>What one run of the tool, in this process, left behind.</summary>
internal sealed record Run(int Exit, string Out, string Error)
{
    /// <summary>Standard output, which must be exactly one JSON object.</summary>
    public JsonNode Json => JsonNode.Parse(Out).AsObject();

    public static Run Tool(params string[] args) => WithInput("", args);

    public static Run WithInput(string input, params string[] args)
    {
        Terminal terminal = TerminalOf(input);
        int exit = Cli.Tool.Run(args, terminal);
        return new Run(exit, terminal.Out.Writer.ToString(), terminal.Error.Writer.ToString());
    }

    public static Terminal TerminalOf(string input = "", TextWriter output = null, TextWriter error = null, bool hasColour = false) => new()
    {
        Out = new Page(output ?? new StringWriter(), hasColour),
        Error = new Page(error ?? new StringWriter(), hasColour),
        OpenInput = () => new MemoryStream(Encoding.UTF8.GetBytes(input)),
    };
}
