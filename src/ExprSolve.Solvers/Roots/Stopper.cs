namespace ExprSolve.Solvers.Roots;

/// <summary>Tells the threads of a search when to stop. Once it has said so, it keeps saying so.</summary>
internal sealed class Stopper(Func<bool>? condition)
{
    private volatile bool _hasStopped;

    /// <summary>Whether some earlier <see cref="ShouldStop"/> was true, so that a test may have given up early.</summary>
    public bool HasStopped => _hasStopped;

    public bool ShouldStop => _hasStopped || (condition?.Invoke() == true && (_hasStopped = true));
}
