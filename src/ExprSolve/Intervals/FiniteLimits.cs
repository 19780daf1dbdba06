using ExprSolve.Numerics;

namespace ExprSolve.Intervals;

/// <summary>
/// Which steps of a tape have a floor or a ceiling among the real numbers, even one that no double can hold, as exp(x) has on [0, 1000].
/// A step without a pole is bounded where its operands are. If it is monotone in an operand, only one side of that operand matters.
/// </summary>
internal sealed class FiniteLimits
{
    private readonly bool[] _hasFloor;
    private readonly bool[] _hasCeiling;

    /// <param name="tape">The tape.</param>
    /// <param name="ranges">Encloses each step at the points of interest.</param>
    public FiniteLimits(IntervalTape tape, Interval[] ranges)
    {
        _hasFloor = Array.ConvertAll(ranges, range => range.Lo > double.MinValue);
        _hasCeiling = Array.ConvertAll(ranges, range => range.Hi < double.MaxValue);
        var evaluator = new BoxEvaluator(tape);
        evaluator.Evaluate(ranges);
        ReadOnlySpan<Interval> slopes = evaluator.Partials();
        for (int s = tape.UnknownCount; s < tape.Steps.Length; s++)
        {
            ref IntervalStep step = ref tape.Steps[s];
            if (!PassesLimitsOn(step, tape.OperandsOf(step), evaluator.Ranges))
                continue;
            bool hasFloor = true, hasCeiling = true;
            for (int edge = step.First; edge < step.End; edge++)
            {
                hasFloor &= CannotLower(tape.Operands[edge], slopes[edge]);
                hasCeiling &= CannotLower(tape.Operands[edge], -slopes[edge]);
            }

            _hasFloor[s] |= hasFloor;
            _hasCeiling[s] |= hasCeiling;
        }
    }

    /// <summary>Whether a row's residual is bounded from below.</summary>
    public bool HasFloor(in IntervalRow row) => CannotLower(row.Step, row.Scale);

    private static bool PassesLimitsOn(in IntervalStep step, ReadOnlySpan<int> operands, Interval[] ranges) => step.Kind switch
    {
        StepType.Sum or StepType.Product or StepType.Square or StepType.Select => true,
        StepType.Rule => step.Rule!.RegularityOn(ranges[operands[0]], ranges[operands[^1]]) >= Regularity.Defined,
        _ => false,
    };

    // Whether what changes with a step at this rate cannot fall without limit through it.
    private bool CannotLower(int step, Interval slope) => (slope.Hi <= 0 || _hasFloor[step]) && (slope.Lo >= 0 || _hasCeiling[step]);
}
