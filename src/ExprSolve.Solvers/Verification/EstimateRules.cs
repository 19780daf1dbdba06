using ExprSolve.Evaluation;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// Carries an <see cref="Estimate"/> through one operation. Unlike IEEE arithmetic, it never recovers from a pole or an overflow.
/// </summary>
internal static class EstimateRules
{
    // Below this, products lose digits to underflow.
    private const double Tiny = 1e-300;

    // A term this much smaller than its neighbour has at most four digits left.
    private const double Lost = 1e-12;

    private const double Cancelled = 1e-5;

    // The share of a rounding error that stays as noise. Corrections are better than this, but the slopes near a multiple root are
    // not, so no iteration could use more.
    private const double Uncorrected = 1e-6;

    public static Estimate Apply(Op op, in Estimate a, in Estimate b)
    {
        double value = Operations.Value(op, a.Value, b.Value);
        if (double.IsNaN(value))
            return Estimate.Undefined;
        if (op is Op.Min or Op.Max)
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
            Op.Negate => a with { Value = value, Correction = -a.Correction },
            Op.Abs => a with { Value = value, Correction = a.Value == 0 ? Math.Abs(a.Correction) : Math.Sign(a.Value) * a.Correction },
            Op.PowerInt => WholePower(value, a, (int)b.Value),
            Op.Sign or Op.Floor or Op.Ceil or >= Op.Less =>
                Estimate.Of(value, isExact: true) with { HasLostTerm = a.HasLostTerm && a.Value == 0 },
            _ => Function(op, value, a, b),
        };
    }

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
        bool underflows = Math.Abs(value) < Tiny && a.Value != 0 && b.Value != 0;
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
        bool underflows = Math.Abs(value) < Tiny && a.Value != 0;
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
        for (int bit = int.Log2(n) - 1; bit >= 0; bit--)
        {
            power = Product(power.Value * power.Value, power, power);
            if ((n >> bit & 1) != 0)
                power = Product(power.Value * a.Value, power, a);
        }

        return exponent < 0 ? Quotient(value, Estimate.Of(1, isExact: true), power) : power;
    }

    private static Estimate Function(Op op, double value, in Estimate a, in Estimate b)
    {
        // One step between doubles is a sizeable part of the period, so the value means nothing.
        bool isPeriodic = op is Op.Sin or Op.Cos or Op.Tan;
        if (a.Moves && (isPeriodic ? a.Size > 1e11 : op == Op.Mod && a.Size > 1e11 * Math.Abs(b.Value)))
            return Estimate.Undefined;

        // A negative number stays negative when it underflows.
        if (a is { Value: 0, HasLostTerm: true } && double.IsNegative(a.Value)
            && double.IsNaN(Operations.Value(op, -double.Epsilon, b.Value)))
            return Estimate.Undefined;

        (double slopeA, double slopeB) = NumericSlopes.At(op, a.Value, b.Value, value);
        bool underflows = Math.Abs(value) < Tiny && (op is Op.Exp or Op.Erfc || (op == Op.Power && a.Value != 0));
        var result = new Estimate
        {
            Value = value,
            Noise = Estimate.Epsilon * Math.Abs(value) + (underflows ? double.Epsilon : 0),
            Size = Math.Abs(value),
            Moves = a.Moves || b.Moves,
            HasLostTerm = a.HasLostTerm || b.HasLostTerm || underflows
                || (!isPeriodic && (Saturates(value, slopeA, a) || Saturates(value, slopeB, b))),
        };
        AddOperand(ref result, op, a, b, slopeA, isFirst: true);
        AddOperand(ref result, op, b, a, slopeB, isFirst: false);

        // These functions cross zero of their own accord; the others do so only with their argument, or never.
        bool hasZeros = isPeriodic || op is Op.Ln or Op.Log10 or Op.Log2 or Op.Acos or Op.Acosh or Op.Mod;
        result.IsCancelled = Math.Abs(value) <= Cancelled * Math.Min(result.Size, hasZeros ? 100 : result.Size)
            && (hasZeros || (a.IsCancelled && op is not (Op.Exp or Op.Erfc)));
        return result;
    }

    private static bool Saturates(double value, double slope, in Estimate operand) =>
        operand.Moves && operand.Value != 0 && !operand.IsCancelled && Math.Abs(slope * operand.Value) < Lost * Math.Abs(value);

    private static void AddOperand(ref Estimate result, Op op, in Estimate operand, in Estimate other, double slope, bool isFirst)
    {
        double spread = Math.Abs(operand.Correction) + operand.Noise;
        if (double.IsFinite(slope) && (isFirst || operand.Moves))
            result.Size += Math.Abs(slope) * operand.Size;
        if (spread == 0)
            return;
        if (double.IsFinite(slope) && spread <= 1e-4 * Math.Abs(operand.Value))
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
            double difference = Math.Abs(Operations.Value(op, isFirst ? end : other.Value, isFirst ? other.Value : end) - result.Value);
            change = double.IsFinite(difference) ? Math.Max(change, difference) : change;
        }

        result.Noise += change;
    }
}
