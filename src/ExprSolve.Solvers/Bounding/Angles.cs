using ExprSolve.Graph;
using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Finds the unknowns that enter a model only as whole multiples inside sin, cos and tan. Adding 2π to one changes nothing, so a single
/// turn of its range holds every value that the model can take.
/// </summary>
internal static class Angles
{
    // A little more than π, so that rounding cannot make a turn too short.
    private const double HalfTurn = 3.15;
    private const double LargestMiddle = 1e8;

    /// <summary>One turn of an unknown's range, around a value if there is room; or null if the whole range must be searched.</summary>
    /// <param name="tape">The model.</param>
    /// <param name="unknown">The unknown.</param>
    /// <param name="range">Values that it may certainly take.</param>
    /// <param name="preferred">The value.</param>
    public static Interval? OneTurn(IntervalTape tape, int unknown, Interval range, double preferred)
    {
        var middles = new Interval(range.Lo + HalfTurn, range.Hi - HalfTurn);
        if (middles.IsEmpty || !IsAngle(tape, unknown))
            return null;
        double middle = middles.Clamp(preferred);
        return Math.Abs(middle) < LargestMiddle ? range & new Interval(middle - HalfTurn, middle + HalfTurn) : null;
    }

    private static bool IsAngle(IntervalTape tape, int unknown)
    {
        // The steps that move by whole turns when the unknown moves by one.
        List<int> turning = [unknown];
        HashSet<int> seen = [unknown];
        for (int next = 0; next < turning.Count; next++)
        {
            int s = turning[next];
            foreach (int user in tape.Users.AsSpan(tape.UserStarts[s]..tape.UserStarts[s + 1]))
            {
                if (tape.Steps[user] is { Kind: StepType.Rule, Op: Op.Sin or Op.Cos or Op.Tan })
                    continue;
                if (!HasWholeWeight(tape, tape.Steps[user], s))
                    return false;
                if (seen.Add(user))
                    turning.Add(user);
            }
        }

        return !Array.Exists(tape.Rows, row => seen.Contains(row.Step));
    }

    private static bool HasWholeWeight(IntervalTape tape, in IntervalStep user, int operand)
    {
        bool isWhole = user.Kind == StepType.Sum;
        for (int edge = user.First; edge < user.End && isWhole; edge++)
            isWhole = tape.Operands[edge] != operand || (tape.Weights[edge].IsPoint && double.IsInteger(tape.Weights[edge].Lo));
        return isWhole;
    }
}
