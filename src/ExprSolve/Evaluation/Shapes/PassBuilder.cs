using ExprSolve.Evaluation.Tapes;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// Turns the tape of a shape into few passes over a block, without changing a bit of its results. Inputs that are equal or opposite in
/// every instance are read once, and what is computed from them alike is computed once. A negation becomes a sign in the pass that
/// reads it. A product or a sum that only one sum reads becomes part of that sum's pass.
/// </summary>
internal sealed class PassBuilder
{
    private readonly Tape _tape;

    // What stands for each slot of the tape: the first slot with that value, or its negative.
    private readonly Summand[] _values;

    // By slot. The slots after the tape's own are copies.
    private readonly List<Pass?> _writers;
    private readonly Dictionary<long, int> _known = [];

    /// <param name="tape">The code for one instance.</param>
    /// <param name="sources">What each of its loads reads.</param>
    /// <param name="copiesInputs">Whether an input that is also an output needs a pass, which gives it a row of the scratch space.</param>
    public PassBuilder(Tape tape, LaneSource[] sources, bool copiesInputs)
    {
        _tape = tape;
        _values = new Summand[tape.SlotCount];
        _writers = [.. new Pass?[tape.SlotCount]];
        for (int slot = 0; slot < _values.Length; slot++)
            _values[slot] = new Summand(1, slot);
        for (int load = 0; load < sources.Length; load++)
            MergeWithEarlier(sources, load);
        for (int k = 0; k < tape.Instructions.Length; k++)
            Translate(tape.Instructions[k], tape.FirstResult + k);

        Outputs = new int[tape.Stores.Length];
        for (int k = 0; k < Outputs.Length; k++)
        {
            Summand value = _values[tape.Stores[k].Slot];
            bool isInput = value.A >= tape.Constants.Length && value.A < tape.FirstResult;
            Outputs[k] = isInput && copiesInputs ? Copy(value) : SlotOf(value);
        }

        Fuse();
    }

    public List<Pass> Passes { get; } = [];

    /// <summary>The slot of each of the tape's stores.</summary>
    public int[] Outputs { get; }

    public int SlotCount => _writers.Count;

    // 1 if two inputs are equal in every instance, −1 if they are opposite, and otherwise 0.
    private static int Compare(LaneSource first, LaneSource second)
    {
        if (first.Values is null || second.Values is null)
            return first.Buffer == second.Buffer && first.Indices.AsSpan().SequenceEqual(second.Indices) ? 1 : 0;
        int sign = double.IsNegative(first.Values[0]) == double.IsNegative(second.Values[0]) ? 1 : -1;
        for (int i = 0; i < first.Values.Length; i++)
        {
            if (BitConverter.DoubleToInt64Bits(sign * first.Values[i]) != BitConverter.DoubleToInt64Bits(second.Values[i]))
                return 0;
        }

        return sign;
    }

    private static long KeyOf(Summand value) => 2L * value.A + (value.Sign < 0 ? 1 : 0);

    private static long KeyOf(Op op, Summand a, Summand b) =>
        (long)op << 56 | Math.Min(KeyOf(a), KeyOf(b)) << 28 | Math.Max(KeyOf(a), KeyOf(b));

    private void MergeWithEarlier(LaneSource[] sources, int load)
    {
        int first = _tape.Constants.Length;
        for (int earlier = 0; earlier < load; earlier++)
        {
            if (_values[first + earlier].A == first + earlier && Compare(sources[earlier], sources[load]) is not 0 and int sign)
            {
                _values[first + load] = new Summand(sign, first + earlier);
                return;
            }
        }
    }

    private void Translate(TapeStep step, int slot)
    {
        Summand a = _values[step.A], b = step.B < 0 ? default : _values[step.B];
        switch (step.Op)
        {
            case Op.Negate:
                _values[slot] = a with { Sign = -a.Sign };
                break;
            case Op.Multiply:
                long key = KeyOf(Op.Multiply, new Summand(1, a.A), new Summand(1, b.A));
                _values[slot] = new Summand(a.Sign * b.Sign, FindOrAdd(key, slot, [new Summand(1, a.A, b.A)]));
                break;
            case Op.Add or Op.Subtract:
                b = step.Op == Op.Add ? b : b with { Sign = -b.Sign };
                _values[slot] = new Summand(1, FindOrAdd(KeyOf(Op.Add, a, b), slot, [a, b]));
                break;
            case Op.Cos when step.IsPaired:
                break;
            default:
                int[] slots = _tape.OperandsOf(slot - _tape.FirstResult);
                var operands = new Summand[slots.Length];
                for (int k = 0; k < slots.Length; k++)
                    operands[k] = new Summand(1, SlotOf(_values[slots[k]]));
                Passes.Add(_writers[slot] = new Pass(step.Op, slot, operands) { IsPaired = step.IsPaired });
                break;
        }
    }

    private int SlotOf(Summand value) => value.Sign > 0 ? value.A : Copy(value);

    private int Copy(Summand value)
    {
        _writers.Add(null);
        return FindOrAdd(KeyOf(Op.Negate, value, value), _writers.Count - 1, [value]);
    }

    private int FindOrAdd(long key, int slot, Summand[] summands)
    {
        if (_known.TryGetValue(key, out int known))
            return known;
        Passes.Add(_writers[slot] = new Pass(Op.Add, slot, summands));
        return _known[key] = slot;
    }

    private void Fuse()
    {
        int[] readers = CountReaders();
        foreach (Pass pass in Passes)
        {
            if (pass.Op == Op.Add && !pass.Operands[0].IsProduct && !TakeInProducts(pass, readers))
                TakeInSum(pass, readers);
        }

        Passes.RemoveAll(pass => _writers[pass.Result] is null);
    }

    private int[] CountReaders()
    {
        var readers = new int[SlotCount];
        foreach (int output in Outputs)
            readers[output]++;
        foreach (Pass pass in Passes)
        {
            foreach (Summand operand in pass.Operands)
            {
                readers[operand.A]++;
                if (operand.IsProduct)
                    readers[operand.B]++;
            }
        }

        return readers;
    }

    private bool TakeInProducts(Pass sum, int[] readers)
    {
        Summand[] summands = sum.Operands;
        for (int k = 0; k < summands.Length; k++)
        {
            if (readers[summands[k].A] != 1 || _writers[summands[k].A] is not { Op: Op.Add, Operands: [{ IsProduct: true } product] })
                continue;
            _writers[summands[k].A] = null;
            summands[k] = product with { Sign = product.Sign * summands[k].Sign };
        }

        if (summands is [{ IsProduct: false } first, { IsProduct: true } second])
            sum.Operands = [second, first];
        return sum.Operands[0].IsProduct;
    }

    // A negated sum is left alone, since −(a + b) and −a − b differ in the sign of a zero.
    private void TakeInSum(Pass sum, int[] readers)
    {
        for (int k = 0; k < 2 && sum.Operands.Length == 2; k++)
        {
            Summand inner = sum.Operands[k];
            if (inner.Sign < 0 || readers[inner.A] != 1)
                continue;
            if (_writers[inner.A] is { Op: Op.Add, Operands: [{ IsProduct: false } first, var second] })
            {
                _writers[inner.A] = null;
                sum.Operands = [first, second, sum.Operands[1 - k]];
            }
        }
    }
}
