namespace ExprSolve.Graph;

/// <summary>A graph would pass its node limit. Whoever builds the graph turns this into a diagnostic.</summary>
internal sealed class GraphLimitException(int limit) : Exception(FormattableString.Invariant($"More than {limit:N0} expression nodes."));
