namespace ExprSolve.Solvers;

/// <summary>The state of a long search for every root.</summary>
/// <param name="Boxes">The boxes examined so far.</param>
/// <param name="Roots">The isolated roots found so far, at most <see cref="RootsOptions.MaxRoots"/>.</param>
/// <param name="ShareDone">A rough share of the search that is done, from 0 to 1: each split counts as a halving.</param>
/// <param name="Elapsed">The time since the search began.</param>
public readonly record struct RootsProgress(long Boxes, int Roots, double ShareDone, TimeSpan Elapsed);
