namespace ExprSolve.Solvers.Local;

/// <summary>How the local methods move one unknown.</summary>
internal static class Steps
{
    /// <summary>
    /// Where a step ends, given the bounds. One that overshoots a bound by little lands on it, as the root may be there. One that
    /// overshoots by much covers nine tenths of the way, since models are often undefined or flat on their bounds. One that cancels
    /// x to nine digits lands on zero: a root there is otherwise never reached, and one near it is found by the next step.
    /// </summary>
    public static double Within(double x, double step, double lower, double upper)
    {
        double moved = x + step;
        if (Math.Abs(moved) < 1e-9 * Math.Abs(x))
            moved = 0;
        if (moved >= lower && moved <= upper)
            return moved;
        double bound = moved < lower ? lower : upper;
        return Math.Abs(moved - bound) < 0.01 * Math.Abs(x - bound) ? bound : bound + 0.1 * (x - bound);
    }
}
