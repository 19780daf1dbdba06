namespace ExprSolve.Benchmarks.Harness;

/// <summary>A named group of measurements.</summary>
internal abstract class Suite
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>Whether it runs when no suite is named.</summary>
    public virtual bool IsDefault => true;

    /// <summary>Yields rows for the table of ratios as they are measured. A suite with a table of its own prints that instead.</summary>
    public abstract IEnumerable<Row> Run(string[] arguments);
}

/// <summary>What a <see cref="Row"/>'s two figures count.</summary>
internal enum Unit
{
    Seconds,
    Bytes,

    /// <summary>A count of which more is better, so its target is the least that the ratio should be.</summary>
    Successes,
}

/// <summary>Our figure beside a peer's, or beside a limit.</summary>
/// <param name="Work">What was measured.</param>
/// <param name="Peer">What it is compared with.</param>
/// <param name="Figures">Both figures.</param>
/// <param name="Target">The most that the ratio should be, if there is a target.</param>
/// <param name="Unit">What the figures count.</param>
internal sealed record Row(string Work, string Peer, (double Ours, double Theirs) Figures, double? Target = null, Unit Unit = Unit.Seconds)
{
    public Row(string work, string peer, BesideC seconds, double? target = null)
        : this(work, $"{peer}, `{seconds.Build}`", (seconds.Ours, seconds.Theirs), target)
    {
    }

    public double Ratio => Figures.Ours / Figures.Theirs;

    public bool MissesTarget => Unit == Unit.Successes ? Ratio < Target : Ratio > Target;
}

/// <summary>A peer cannot be built or run, or the two answers differ; so there is no figure.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
