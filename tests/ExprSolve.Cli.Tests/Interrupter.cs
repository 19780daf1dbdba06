using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Tests;

/// <summary>Presses Ctrl+C as soon as anything is written to it, such as the first line of a trace.</summary>
internal sealed class Interrupter : StringWriter
{
    public Terminal Terminal { get; set; }

    public override void Write(string value)
    {
        base.Write(value);
        Terminal.Interrupts.TryCancel();
    }
}
