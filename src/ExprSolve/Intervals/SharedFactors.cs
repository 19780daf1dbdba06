using ExprSolve.Graph;
using ExprSolve.Numerics.Rules;

namespace ExprSolve.Intervals;

/// <summary>
/// Adds identities between products of which one divides the other, such as r²h = (rh)·r. Through them propagation finds that a large
/// volume and a small surface keep r away from 0, which no splitting of an infinite range shows.
/// </summary>
internal static class SharedFactors
{
    // Every pair of products is compared.
    private const int MostProducts = 100;
    private const int HighestDegree = 16;

    /// <summary>A tape with the same solutions and more equations, or null if there are no such products.</summary>
    public static IntervalTape? AddIdentities(IntervalTape tape)
    {
        List<int>[] factors = Factorize(tape);
        int[] products = [.. Enumerable.Range(0, factors.Length).Where(s => factors[s].Count > 1).Take(MostProducts)];
        var table = new StepTable(tape.UnknownCount);
        for (int s = tape.UnknownCount; s < tape.Steps.Length; s++)
            table.Append(tape, s, operand => operand);
        List<IntervalRow> rows = [];
        foreach (int whole in products)
        {
            foreach (int part in products)
            {
                List<int> rest = [.. factors[whole]];
                if (part == whole || !factors[part].TrueForAll(rest.Remove) || tape.OperandsOf(tape.Steps[whole]).Contains(part))
                    continue;
                LinearForm difference = new LinearForm(whole, 1).Plus(new LinearForm(rest.Aggregate(part, table.Product), -1));
                rows.Add(new IntervalRow(table.Sum(difference.Collect(tape.UnknownCount)), 1, 0, RelationKind.Equal));
            }
        }

        return rows.Count == 0 ? null : table.ToTape([.. rows, .. tape.Rows]);
    }

    // The factors of each step, with repeats. A step that is no product, or that may be undefined at a solution, is its own only one.
    private static List<int>[] Factorize(IntervalTape tape)
    {
        var factors = new List<int>[tape.Steps.Length];
        for (int s = 0; s < factors.Length; s++)
        {
            IntervalStep step = tape.Steps[s];
            ReadOnlySpan<int> operands = tape.OperandsOf(step);
            List<int> found = step switch
            {
                { IsGuarded: true } => [],
                { Kind: StepType.Product or StepType.Square } => [.. factors[operands[0]], .. factors[operands[^1]]],
                { Kind: StepType.Rule, Op: Op.Power } =>
                    [.. Enumerable.Repeat(factors[operands[0]], WholeExponent(tape.Steps[operands[1]])).SelectMany(each => each)],
                _ => [],
            };
            factors[s] = found.Count is > 1 and <= HighestDegree ? found : [s];
        }

        return factors;
    }

    private static int WholeExponent(in IntervalStep step) =>
        step is { Kind: StepType.Constant, IsDoubtful: false, Constant.Lo: > 1 and <= HighestDegree } && PowerRules.IsWhole(step.Constant)
            ? (int)step.Constant.Lo
            : 0;
}
