namespace ExprSolve.Formats.Nl;

/// <summary>What an answer in the terms of an .nl file needs to know of it. It is filled in as far as the reading gets.</summary>
/// <param name="objectiveNumber">The objective to take, from 1, or 0 for none. Null takes the first, with a warning of any others.</param>
internal sealed class NlLayout(int? objectiveNumber = null)
{
    public int? ObjectiveNumber => objectiveNumber;

    public NlHeader? Header { get; set; }

    /// <summary>
    /// For each constraint, how many rows of the model it became: none without sides, two for a range, and otherwise one. Those rows come
    /// first in the model, in this order.
    /// </summary>
    public int[] RowCounts { get; set; } = [];
}
