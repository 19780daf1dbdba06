using System.Runtime.InteropServices;
using ExprSolve.Cli;
using ExprSolve.Cli.Hosting;

var terminal = Terminal.OfProcess();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = terminal.Interrupts.TryCancel());
return Tool.Run(args, terminal);
