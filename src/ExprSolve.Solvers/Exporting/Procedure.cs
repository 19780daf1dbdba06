using ExprSolve.Solvers.Exporting.Loops;

namespace ExprSolve.Solvers.Exporting;

/// <summary>An array that a function fills.</summary>
/// <param name="Name">What the code calls it.</param>
/// <param name="Length">The constant that is its length.</param>
internal sealed record OutputArray(string Name, string Length);

/// <summary>One generated function, in no language yet.</summary>
/// <param name="Name">In lower case with underscores; each language has its own spelling of that.</param>
/// <param name="Summary">Its comment.</param>
/// <param name="Inputs">The arrays that it reads, of x, p and weights.</param>
/// <param name="Outputs">The arrays that it fills.</param>
/// <param name="Schedule">Its body.</param>
internal sealed record Procedure(string Name, string Summary, string[] Inputs, OutputArray[] Outputs, LoopSchedule Schedule)
{
    /// <summary>Whether its outputs are integers.</summary>
    public bool GivesIndices { get; init; }

    /// <summary>The text of the model that a row comes from, if that is worth a comment.</summary>
    public Func<int, string>? DescribeRow { get; init; }
}
