using System.Numerics;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>
/// Proves that some relations add up to a contradiction, as x − y ≥ 1, y − z ≥ 1 and z − x ≥ 1 do. Boxes cannot show that where the
/// unknowns have no bounds, since the terms must cancel exactly. Each nonlinear term counts as one more unknown.
/// </summary>
internal static class LinearConflict
{
    // Exact arithmetic on a dense table of this many entries takes well under a second.
    private const int MostEntries = 5000;

    /// <param name="relations">A problem without an objective.</param>
    public static bool Exists(SolveContext relations)
    {
        if (relations is not { Problem: CompiledProblem problem, Options.Tolerance: null }
            || (long)problem.UnknownCount * problem.RelationCount > MostEntries)
        {
            return false;
        }

        var model = new IntervalModel(problem.System.Bound, problem.Evaluator);
        int[] rows = Block.UpTo(problem.RelationCount);
        if (Obstacles.Find(model, rows) is not null)
            return false;
        IntervalTape tape = IntervalTapeBuilder.Build(model, rows, Block.UpTo(problem.UnknownCount), regroup: true);
        List<Inequality> inequalities = [.. tape.Rows.SelectMany(row => Limits(tape, row.Step, row.Allowed))];
        for (int j = 0; j < problem.UnknownCount; j++)
            inequalities.AddRange(Limits(tape, j, model.Domain(j)));
        int[] steps = [.. inequalities.SelectMany(inequality => inequality.Weights.Keys).Distinct()];
        if ((steps.Length + 1L) * inequalities.Count > MostEntries)
            return false;
        BigInteger[][] table = [.. inequalities.Select(inequality =>
            InWholeNumbers([.. steps.Select(step => inequality.Weights.GetValueOrDefault(step)), inequality.Limit]))];
        return FarkasCertificate.Exists(table, () => relations.Clock.IsOver);
    }

    /// <summary>The inequalities that keep a step inside a range.</summary>
    private static IEnumerable<Inequality> Limits(IntervalTape tape, int s, Interval range)
    {
        IntervalStep step = tape.Steps[s];
        Dictionary<int, double> weights = new() { [s] = 1 };
        if (range.IsEmpty)
            yield break;
        if (step.Kind == StepType.Sum && IsExact(tape, step))
        {
            weights = tape.Operands[step.First..step.End].Zip(tape.Factors[step.First..step.End]).ToDictionary();
            range -= step.Constant;
        }

        if (double.IsFinite(range.Hi))
            yield return new Inequality(weights, range.Hi);
        if (double.IsFinite(range.Lo))
            yield return new Inequality(weights.ToDictionary(term => term.Key, term => -term.Value), -range.Lo);
    }

    // Whether each weight of a sum is a double, and each operand has only one.
    private static bool IsExact(IntervalTape tape, IntervalStep sum) => sum.Constant is { IsEmpty: false, IsBounded: true }
        && Array.TrueForAll(tape.Weights[sum.First..sum.End], weight => weight.IsPoint && weight.IsBounded)
        && tape.Operands[sum.First..sum.End].Distinct().Count() == sum.End - sum.First;

    /// <summary>The same numbers times one power of two.</summary>
    private static BigInteger[] InWholeNumbers(double[] values)
    {
        const int FractionBits = 52;
        (BigInteger Odd, int Exponent) Split(double value)
        {
            int exponent = Math.ILogB(value) - FractionBits;
            long whole = (long)Math.ScaleB(value, -exponent);
            int zeros = BitOperations.TrailingZeroCount(whole);
            return (whole >> zeros, exponent + zeros);
        }

        int least = values.Where(value => value != 0).Select(value => Split(value).Exponent).DefaultIfEmpty().Min();
        return Array.ConvertAll(values, value => value == 0 ? BigInteger.Zero : Split(value).Odd << (Split(value).Exponent - least));
    }

    /// <summary>Σ weight·step ≤ limit.</summary>
    private sealed record Inequality(Dictionary<int, double> Weights, double Limit);
}
