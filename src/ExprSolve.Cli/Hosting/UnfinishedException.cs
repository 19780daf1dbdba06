namespace ExprSolve.Cli.Hosting;

/// <summary>Thrown while writing an <see cref="AtomicFile"/>: what was written is worth keeping, but must not replace the file.</summary>
internal sealed class UnfinishedException : Exception
{
    /// <summary>Where it was kept; null if the output was no file.</summary>
    public string? KeptAs { get; set; }
}
