using System.Runtime.CompilerServices;
using ExprSolve.Graph;

namespace ExprSolve.Binding.Expanding;

/// <summary>Counts the steps of an expansion, which are instructions and elements of arrays, and now and then looks up from them.</summary>
/// <param name="options">The limit, the cancellation and where progress goes.</param>
/// <param name="instructions">The length of the code, which may always be run once.</param>
internal sealed class StepMeter(ParseOptions options, int instructions)
{
    private const int StepsPerCheckpoint = 1 << 16;

    // Index arithmetic and filters add no nodes, so the steps have a limit of their own, in proportion.
    private const int StepsPerNode = 4;

    public long Count { get; private set; }

    /// <summary>Progress is reported if any steps are expected.</summary>
    public long Expected { get; set; }

    /// <exception cref="GraphLimitException">The limit is passed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take()
    {
        Count++;
        if (Count % StepsPerCheckpoint == 0)
            Checkpoint();
    }

    /// <inheritdoc cref="Take()"/>
    public void Take(int steps)
    {
        long before = Count;
        Count += steps;
        if (Count / StepsPerCheckpoint != before / StepsPerCheckpoint)
            Checkpoint();
    }

    // Parsing was the first half of the work.
    private void Checkpoint()
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        if (Count > (long)StepsPerNode * options.MaxNodes + instructions)
            throw new GraphLimitException(options.MaxNodes);
        if (Expected > 0)
            options.Progress?.Report(0.5 + 0.5 * Math.Min(1, (double)Count / Expected));
    }
}
