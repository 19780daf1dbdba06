using ExprSolve.Evaluation;
using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// Carries an <see cref="Estimate"/> through one operation. Unlike IEEE arithmetic, it never recovers from a pole or an overflow.
/// Only <see cref="WideEstimateRules"/> gets past the second.
/// </summary>
internal static class EstimateRules
{
    // A term this much smaller than its neighbour has at most four of its sixteen digits left in their sum.
    private const double Lost = 1e-12;

    // A value is cancelled if moving its terms by this share would make it zero. It is about ∛ε, the accuracy of a triple root.
    public const double Cancelled = 1e-5;

    // A function with zeros of its own has values of about one, so a value above Cancelled times this is at none of them, however
    // large the terms of its argument are.
    private const double LargestSwing = 100;

    // The share of a rounding error that stays as noise. Corrections are better than this, but the slopes near a multiple root are
    // not, so no iteration could use more.
    private const double Uncorrected = 1e-6;

    // Neighbouring doubles of this size are 1.5e-5 apart, so a wave has under five digits left, and a search finds any value by chance.
    private const double LargestPhase = 1e11;

    /// <summary>Over a spread of this share of an operand, the slope gives the change to four digits: plenty for an error.</summary>
    public const double LinearSpread = 1e-4;

    public static Estimate Apply(Op op, in Estimate a, in Estimate b)
    {
        double value = Operations.Value(op, a.Value, b.Value);
        if (double.IsNaN(value))
            return Estimate.Undefined;
        Operation row = Operations.Of(op);
        if (row.TakesA is not null)
            return value == a.Value && (value != b.Value || a.Moves) ? a : b;

        // An infinity that the model wrote itself, such as a limit of inf, is a value.
        if (double.IsInfinity(a.Value) || double.IsInfinity(b.Value))
            return Estimate.Of(value, isExact: true);
        if (double.IsInfinity(value))
            return Estimate.Undefined;
        return op switch
        {
            Op.Add => Sum(value, a, b, 1),
            Op.Subtract => Sum(value, a, b, -1),
            Op.Multiply => Product(value, a, b),
            Op.Divide => Quotient(value, a, b),
            Op.PowerInt => WholePower(value, a, (int)b.Value),
            _ when row.IsStepwise => Estimate.Of(value, row.IsExact) with { HasLostTerm = a.HasLostTerm && a.Value == 0 },
            _ when row.IsExact => WithSignOf(value, row, a),
            _ => Function(op, value, a, b),
        };
    }

    // An exact operation that is neither a step nor a choice changes at most the sign, and the correction follows that.
    private static Estimate WithSignOf(double value, Operation row, in Estimate a) =>
        a with { Value = value, Correction = a.Value == 0 ? row.Value(a.Correction, 0) : value / a.Value * a.Correction };

    // Knuth's two-sum gives the rounding error.
    private static Estimate Sum(double value, in Estimate a, in Estimate b, double sign)
    {
        double second = sign * b.Value, virtualSecond = value - a.Value;
        double error = a.Value - (value - virtualSecond) + (second - virtualSecond);
        bool moves = a.Moves || b.Moves;
        return new Estimate
        {
            Value = value,
            Correction = error + a.Correction + sign * b.Correction,
            Noise = a.Noise + b.Noise + Uncorrected * Math.Abs(error),
            Size = a.Size + b.Size,
            Moves = moves,
            IsCancelled = Math.Abs(value) <= Cancelled * (Math.Abs(a.Value) + Math.Abs(b.Value))
                || (Math.Abs(second) > Math.Abs(a.Value) ? b.IsCancelled : a.IsCancelled),
            HasLostTerm = a.HasLostTerm || b.HasLostTerm || (moves && (VanishesBeside(a, b) || VanishesBeside(b, a))),
        };
    }

    private static bool VanishesBeside(in Estimate small, in Estimate large) =>
        Math.Abs(small.Value) < Lost * large.Size && small.Value != 0 && !small.IsCancelled;

    private static Estimate Product(double value, in Estimate a, in Estimate b)
    {
        double sizeA = Math.Abs(a.Value), sizeB = Math.Abs(b.Value), error = Math.FusedMultiplyAdd(a.Value, b.Value, -value);
        bool isTrueZero = (a.Value == 0 && a.IsExact) || (b.Value == 0 && b.IsExact);
        bool underflows = Math.Abs(value) < Thresholds.Tiny && a.Value != 0 && b.Value != 0;
        return new Estimate
        {
            Value = value,
            Correction = error + a.Correction * b.Corrected + b.Correction * a.Value,
            Noise = a.Noise * (sizeB + b.Noise) + b.Noise * sizeA + Uncorrected * Math.Abs(error) + (underflows ? double.Epsilon : 0),
            Size = a.Size * sizeB + b.Size * sizeA,
            Moves = (a.Moves && (b.Moves || b.Value != 0)) || (b.Moves && a.Value != 0),
            IsCancelled = a.IsCancelled || b.IsCancelled,
            HasLostTerm = !isTrueZero && (a.HasLostTerm || b.HasLostTerm || underflows),
        };
    }

    private static Estimate Quotient(double value, in Estimate a, in Estimate b)
    {
        double divisor = Math.Abs(b.Value), remainder = Math.FusedMultiplyAdd(-value, b.Value, a.Value);
        bool underflows = Math.Abs(value) < Thresholds.Tiny && a.Value != 0;
        double correction = (remainder + a.Correction - value * b.Correction) / b.Corrected;
        return !double.IsFinite(correction) ? Estimate.Undefined : new Estimate
        {
            Value = value,
            Correction = correction,
            Noise = (a.Noise + b.Noise * Math.Abs(value) + Uncorrected * Math.Abs(remainder)) / divisor + (underflows ? double.Epsilon : 0),
            Size = (a.Size + b.Size * Math.Abs(value)) / divisor,
            Moves = a.Moves || (b.Moves && a.Value != 0),
            IsCancelled = a.IsCancelled,
            HasLostTerm = !(a.Value == 0 && a.IsExact) && (a.HasLostTerm || b.HasLostTerm || underflows),
        };
    }

    // The same sequence of products as ScalarMath.PowerInt.
    private static Estimate WholePower(double value, in Estimate a, int exponent)
    {
        int n = Math.Abs(exponent);
        Estimate power = a;
        for (int bit = ScalarMath.HighestBit(n) - 1; bit >= 0; bit--)
        {
            power = Product(power.Value * power.Value, power, power);
            if ((n >> bit & 1) != 0)
                power = Product(power.Value * a.Value, power, a);
        }

        return exponent < 0 ? Quotient(value, Estimate.Of(1, isExact: true), power) : power;
    }

    private static Estimate Function(Op op, double value, in Estimate a, in Estimate b)
    {
        Operation row = Operations.Of(op);
        if (row.Period is { } period && IsBeyondResolution(period, a, b))
            return Estimate.Undefined;

        // A negative number stays negative when it underflows.
        if ((a.HasLostTerm || b.HasLostTerm) && double.IsNaN(row.Value(a.SignedValue, b.SignedValue)))
            return Estimate.Undefined;

        (double slopeA, double slopeB) = NumericSlopes.At(op, a.Value, b.Value, value);
        return Propagate(row, value, a, b, slopeA, slopeB);
    }

    /// <summary>The estimate of a function's value, from those of its operands and its slopes in them.</summary>
    public static Estimate Propagate(Operation row, double value, in Estimate a, in Estimate b, double slopeA, double slopeB)
    {
        // The slope of a wave is zero at every crest, and that is no saturation.
        bool saturates = row.Period is null
            && ((Saturates(value, slopeA, a) && !IsSwitchedOff(row, slopeA, b))
                || (Saturates(value, slopeB, b) && !IsSwitchedOff(row, slopeB, a)));
        bool underflows = Math.Abs(value) < Thresholds.Tiny && row.MayUnderflowAt(a.Value, b.Value);
        var result = new Estimate
        {
            Value = value,
            Noise = row.UsualError * Math.Abs(value) + (underflows ? double.Epsilon : 0),
            Size = Math.Abs(value),
            Moves = a.Moves || b.Moves,
            HasLostTerm = a.HasLostTerm || b.HasLostTerm || underflows || saturates,
        };
        AddOperand(ref result, row, a, b, slopeA, isFirst: true);
        AddOperand(ref result, row, b, a, slopeB, isFirst: false);
        result.IsCancelled = row.Zeros switch
        {
            Zeros.OfItsOwn => Math.Abs(value) <= Cancelled * Math.Min(result.Size, LargestSwing),
            Zeros.WithOperand => Math.Abs(value) <= Cancelled * result.Size && a.IsCancelled,
            _ => false,
        };
        return result;
    }

    // The phase is in radians, or for a period that is a multiple of b, in units of b.
    private static bool IsBeyondResolution(Places period, in Estimate a, in Estimate b) =>
        (period.Operand == 0 ? a : b) is { Moves: true } phase && phase.Size > LargestPhase * (period.AreRelative ? Math.Abs(b.Value) : 1);

    /// <summary>Whether a function has all but stopped following an operand, as tanh has at 20.</summary>
    public static bool Saturates(double value, double slope, in Estimate operand) =>
        operand.Moves && operand.Value != 0 && !operand.IsCancelled && Math.Abs(slope * operand.Value) < Lost * Math.Abs(value);

    // A true zero of the other operand, as in atan2(0, x), takes a slope away exactly, and so loses no term.
    private static bool IsSwitchedOff(Operation row, double slope, in Estimate other) =>
        row.Arity == 2 && slope == 0 && other is { Value: 0, IsExact: true };

    private static void AddOperand(ref Estimate result, Operation row, in Estimate operand, in Estimate other, double slope, bool isFirst)
    {
        double spread = Math.Abs(operand.Correction) + operand.Noise;
        if (double.IsFinite(slope) && (isFirst || operand.Moves))
            result.Size += Math.Abs(slope) * operand.Size;
        if (spread == 0)
            return;
        if (double.IsFinite(slope) && spread <= LinearSpread * Math.Abs(operand.Value))
        {
            // The correction is of first order, so its relative square is left as noise.
            double shift = slope * operand.Correction;
            result.Correction += shift;
            result.Noise += Math.Abs(slope) * operand.Noise
                + (shift == 0 ? 0 : Math.Abs(shift) * Math.Min(1, Math.Abs(shift / result.Value)));
            return;
        }

        // The slope says nothing over so wide a spread, so the function is tried at both ends.
        double change = 0;
        for (int side = -1; side <= 1; side += 2)
        {
            double end = operand.Value + side * spread;
            double difference = Math.Abs((isFirst ? row.Value(end, other.Value) : row.Value(other.Value, end)) - result.Value);
            change = double.IsFinite(difference) ? Math.Max(change, difference) : change;
        }

        result.Noise += change;
    }
}
