using ExprSolve.Intervals;

namespace ExprSolve.Solvers.Roots;

/// <summary>Rows of a tape that determine some unknowns, once those of the blocks before are known.</summary>
internal sealed record Block(int[] Rows, int[] Unknowns)
{
    public static Block[] InSolvingOrder(IntervalTape tape) => [Whole(tape)];

    public static Block Whole(IntervalTape tape) => new(UpTo(tape.Rows.Length), UpTo(tape.UnknownCount));

    public static int[] UpTo(int count)
    {
        var numbers = new int[count];
        for (int k = 0; k < count; k++)
            numbers[k] = k;
        return numbers;
    }
}
