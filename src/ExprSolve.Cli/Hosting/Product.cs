using System.Runtime.CompilerServices;

namespace ExprSolve.Cli.Hosting;

/// <summary>What the tool says of itself.</summary>
internal static class Product
{
    public static string Version => typeof(Product).Assembly.GetName().Version!.ToString(3);

    /// <summary>Which of the two builds in docs/installing.md this is.</summary>
    public static string Build => RuntimeFeature.IsDynamicCodeSupported ? "the build on .NET" : "the native build";
}
