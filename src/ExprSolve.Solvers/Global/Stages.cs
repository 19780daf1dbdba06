namespace ExprSolve.Solvers.Global;

/// <summary>The names of the stages of <c>auto</c>, as results and traces show them.</summary>
internal static class Stages
{
    public const string Newton = "newton";
    public const string Blocks = "blocks";
    public const string Bracket = "bracket";
    public const string TrustRegion = "trust-region";
    public const string LevenbergMarquardt = "lm";
    public const string Homotopy = "homotopy";
    public const string Restarts = "restarts";
    public const string Filled = "filled";
    public const string Boxes = "boxes";
}
