using System.Runtime.CompilerServices;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation;

/// <summary>The rows that routines compute, as a function of the unknowns followed by the values of some given sums.</summary>
/// <param name="Graph">The model's graph.</param>
/// <param name="Roots">The node of each row.</param>
/// <param name="UnknownCount">The number of unknowns.</param>
/// <param name="GivenSums">The sums that an earlier stage computes, in ascending order.</param>
internal sealed record Expressions(ExpressionGraph Graph, int[] Roots, int UnknownCount, int[] GivenSums)
{
    public int InputCount => UnknownCount + GivenSums.Length;

    /// <summary>The position of a node in the point, or −1 if it is not an input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int InputOf(int id) => Graph[id].Op switch
    {
        Op.Variable => Graph[id].Index,
        Op.Add or Op.Subtract when GivenSums.Length > 0 && Array.BinarySearch(GivenSums, id) is >= 0 and int k => UnknownCount + k,
        _ => -1,
    };
}
