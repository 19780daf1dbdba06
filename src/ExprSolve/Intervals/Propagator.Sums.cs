using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Intervals;

// Sums, where propagation spends most of its time. The quick forms hold an interval as the vector (−Lo, Hi), so that both ends round
// upward, and widen each term once by the step's margin. After that the terms can be added in any order with no further care.
internal sealed partial class Propagator
{
    private static Vector128<double> FlipLo => Vector128.Create(-0.0, 0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Pack(in Interval range) => Unsafe.As<Interval, Vector128<double>>(ref Unsafe.AsRef(in range)) ^ FlipLo;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Interval Unpack(Vector128<double> ends) => new(-ends[0], ends[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Negated(Vector128<double> ends) => Vector128.Shuffle(ends, Vector128.Create(1L, 0L));

    // The floor keeps a sum of upper ends from overflowing downward. The last part covers underflow, and leaves zero exact.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Scaled(Vector128<double> ends, double factor, double margin)
    {
        ends = factor > 0 ? ends : Negated(ends);
        Vector128<double> product = ends * Math.Abs(factor), floor = Vector128.Create(-1e290), tiny = Vector128.Create(Rounding.Underflow);
        product = Sse2.IsSupported ? Sse2.Max(product, floor) : Vector128.Max(product, floor);
        tiny = Sse2.IsSupported ? Sse2.Min(Vector128.Abs(ends), tiny) : Vector128.Min(Vector128.Abs(ends), tiny);
        return product + (Vector128.Abs(product) * margin + tiny);
    }

    private Interval QuickSum(in IntervalStep step)
    {
        (Interval[] ranges, int[] operands, double[] factors, double margin) = (Ranges, _operands, _tape.Factors, step.Margin);
        Vector128<double> sum = Scaled(Pack(step.Constant), 1, margin);
        for (int edge = step.First; edge < step.End; edge++)
            sum += Scaled(Pack(ranges[operands[edge]]), factors[edge], margin);
        return Unpack(sum);
    }

    // Term k lies in v − (the terms before it) − (those after it). Taking it back out of the total would fail on infinite ends.
    private bool ProjectQuickSum(int s)
    {
        ref IntervalStep step = ref _steps[s];
        (Interval[] ranges, int[] operands, double[] factors, double margin) = (Ranges, _operands, _tape.Factors, step.Margin);
        Span<Vector128<double>> tails = System.Runtime.InteropServices.MemoryMarshal.Cast<Interval, Vector128<double>>(_tails.AsSpan());
        Vector128<double> after = default;
        for (int edge = step.End - 1, k = 0; edge >= step.First; edge--, k += 2)
        {
            tails[k] = after;
            after += tails[k + 1] = Scaled(Pack(ranges[operands[edge]]), -factors[edge], margin);
        }

        Vector128<double> before = Scaled(Pack(ranges[s]), 1, margin) + Scaled(Pack(step.Constant), -1, margin);
        for (int edge = step.First, k = 2 * (step.End - step.First - 1); k >= 0; edge++, k -= 2)
        {
            Vector128<double> room = before + tails[k], negatedTerm = tails[k + 1];
            before += negatedTerm;
            if (Vector128.LessThanAny(room, Negated(negatedTerm)) && !Narrow(operands[edge], Unpack(Scaled(room, 1 / factors[edge], margin)), s))
                return false;
        }

        return true;
    }

    private bool ProjectExactSum(int s)
    {
        ref IntervalStep step = ref _steps[s];
        Interval after = 0, before = Ranges[s] - step.Constant;
        for (int edge = step.End - 1; edge >= step.First; edge--)
        {
            _tails[edge - step.First] = after;
            after += Ranges[_operands[edge]] * _tape.Weights[edge];
        }

        for (int edge = step.First; edge < step.End; edge++)
        {
            if (!Narrow(_operands[edge], (before - _tails[edge - step.First]) / _tape.Weights[edge], s))
                return false;
            before -= Ranges[_operands[edge]] * _tape.Weights[edge];
        }

        return true;
    }
}
