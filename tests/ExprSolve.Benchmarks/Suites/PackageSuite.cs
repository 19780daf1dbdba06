using ExprSolve.Benchmarks.Harness;
using ExprSolve.Testing;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The tool as the SDK's own two commands leave it, with no options, beside the one from build/install.</summary>
internal sealed class PackageSuite : Suite
{
    public override string Name => "package";

    public override string Summary => "the tool from a plain `dotnet pack` and `dotnet tool install`; takes some minutes";

    public override bool IsDefault => false;

    public override IEnumerable<Row> Run(string[] arguments)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("exprsolve-");
        try
        {
            string feed = Path.Combine(folder.FullName, "feed");
            Peers.Run("dotnet", "pack", Repository.PathOf("src/ExprSolve.Cli"), "--output", feed);
            Peers.Run("dotnet", "tool", "install", "ExprSolve.Cli", "--tool-path", folder.FullName, "--source", feed);
            Func<double> packed = StartUpSuite.WholeProcess(Path.Combine(folder.FullName, "exprsolve"));
            var seconds = Timing.Best(packed, StartUpSuite.WholeProcess(Peers.Tool), StartUpSuite.Rounds);
            yield return new Row("The tool from `dotnet pack` and `dotnet tool install`", "`build/install`'s", seconds, Target: 1.1);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
