using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Evaluation.Tapes;

/// <summary>Emitted code for a tape, with the contract of <see cref="TapeInterpreter.Run"/> and the same results to the bit.</summary>
internal unsafe delegate void EmittedTape(PinnedBuffers* buffers, double* slots);

/// <summary>
/// Compiles a tape to IL. The JIT stops keeping values in registers in a long method, so the tape is cut into pieces: within a piece
/// values are locals, and those that a later piece reads pass through the scratch slots.
/// </summary>
[RequiresDynamicCode("Emits IL.")]
internal sealed unsafe class TapeEmitter
{
    private const int PieceLength = 400;

    private readonly Tape _tape;
    private readonly ILGenerator _il;
    private readonly Dictionary<int, LocalBuilder> _locals = [];
    private readonly LocalBuilder?[] _buffers = new LocalBuilder?[(int)Buffer.Matrix + 1];

    private TapeEmitter(Tape tape, ILGenerator il) => (_tape, _il) = (tape, il);

    /// <summary>The pieces, to be run in order. Each is compiled as it is enumerated.</summary>
    public static IEnumerable<EmittedTape> Emit(Tape tape)
    {
        // A store follows the instruction that makes its value. Stores of constants and inputs count as steps after the last one.
        StoreGroup[] stores = StoreGroup.Of(tape);
        int[] lastReaders = tape.LastReaders();
        foreach (StoreGroup group in stores)
        {
            int earlier = Math.Min(group.First.Slot, group.NextSlot);
            if (earlier >= tape.FirstResult)
                lastReaders[earlier] = Math.Max(lastReaders[earlier], group.LastSlot - tape.FirstResult);
        }

        int next = 0, nextStore = 0;
        do
        {
            DynamicMethod method = NewMethod();
            var emitter = new TapeEmitter(tape, method.GetILGenerator());
            int end = Math.Min(next + PieceLength, tape.Instructions.Length);
            if (end < tape.Instructions.Length && tape.Instructions[end] is { Op: Op.Cos, IsPaired: true })
                end++;
            for (; next < end; next++)
            {
                int slot = tape.FirstResult + next;
                emitter.Compute(next);
                if (lastReaders[slot] >= end)
                    emitter.Spill(slot);
                while (nextStore < stores.Length && stores[nextStore].LastSlot == slot)
                    emitter.Store(stores[nextStore++]);
            }

            for (int k = 0; k < PieceLength && end == tape.Instructions.Length && nextStore < stores.Length; k++)
                emitter.Store(stores[nextStore++]);
            emitter._il.Emit(OpCodes.Ret);
            yield return method.CreateDelegate<EmittedTape>(tape.Calls);
        }
        while (next < tape.Instructions.Length || nextStore < stores.Length);
    }

    private static DynamicMethod NewMethod() =>
        new("Tape", null, [typeof(HostCall[]), typeof(PinnedBuffers*), typeof(double*)], typeof(Tape).Module, skipVisibility: true)
        {
            InitLocals = false,
        };

    private static MethodInfo MethodOf(Delegate method) => method.Method;

    private static void SinCos(double angle, out double sin, out double cos) => (sin, cos) = Math.SinCos(angle);

    private void Compute(int index)
    {
        TapeStep step = _tape.Instructions[index];
        int slot = _tape.FirstResult + index;
        if (step.IsPaired)
        {
            if (step.Op == Op.Sin)
                ComputePair(step.A, slot);
            return;
        }

        if (step.Op == Op.Call)
            Call(step.A);
        else
            Operate(step.Op, _tape.OperandsOf(index));
        _il.Emit(OpCodes.Stloc, Declare(slot));
    }

    private void Operate(Op op, int[] operands)
    {
        foreach (int operand in operands)
            Push(operand);
        switch (op)
        {
            case Op.Add: _il.Emit(OpCodes.Add); break;
            case Op.Subtract: _il.Emit(OpCodes.Sub); break;
            case Op.Multiply: _il.Emit(OpCodes.Mul); break;
            case Op.Divide: _il.Emit(OpCodes.Div); break;
            case Op.Negate: _il.Emit(OpCodes.Neg); break;
            case Op.Select: _il.Emit(OpCodes.Call, MethodOf(ScalarMath.Select)); break;
            default: CallFunction(op); break;
        }
    }

    private void CallFunction(Op op)
    {
        Operation row = Operations.Of(op);
        MethodInfo method = MethodOf((Delegate?)row.Unary ?? row.Binary!.Value);
        if (method.IsStatic)
        {
            _il.Emit(OpCodes.Call, method);
            return;
        }

        // A lambda is a method of an object, which emitted code reaches through the table.
        if (row.Arity == 1)
            _il.Emit(OpCodes.Ldc_R8, 0.0);
        _il.Emit(OpCodes.Ldc_I4, (int)op);
        _il.Emit(OpCodes.Call, MethodOf(Operations.TableValue));
    }

    private void ComputePair(int angle, int sine)
    {
        Push(angle);
        _il.Emit(OpCodes.Ldloca, Declare(sine));
        _il.Emit(OpCodes.Ldloca, Declare(sine + 1));
        _il.Emit(OpCodes.Call, MethodOf(SinCos));
    }

    private void Call(int number)
    {
        foreach (int argument in _tape.Calls[number].Arguments)
            Spill(argument);
        _il.Emit(OpCodes.Ldarg_0);
        _il.Emit(OpCodes.Ldc_I4, number);
        _il.Emit(OpCodes.Ldelem_Ref);
        _il.Emit(OpCodes.Ldarg_2);
        _il.Emit(OpCodes.Call, MethodOf(TapeInterpreter.Invoke));
    }

    private LocalBuilder Declare(int slot) => _locals[slot] = _il.DeclareLocal(typeof(double));

    private void Push(int slot)
    {
        if (slot < _tape.Constants.Length)
        {
            _il.Emit(OpCodes.Ldc_R8, _tape.Constants[slot]);
        }
        else if (_locals.TryGetValue(slot, out LocalBuilder? local))
        {
            _il.Emit(OpCodes.Ldloc, local);
        }
        else
        {
            // Reading memory again is cheaper than the spill that a longer-lived local would cause.
            if (slot < _tape.FirstResult)
                PushAddress(_tape.Loads[slot - _tape.Constants.Length]);
            else
                PushSlotAddress(slot);
            _il.Emit(OpCodes.Ldind_R8);
        }
    }

    private void Spill(int slot)
    {
        PushSlotAddress(slot);
        Push(slot);
        _il.Emit(OpCodes.Stind_R8);
    }

    private void Store(StoreGroup group)
    {
        PushAddress(group.First);
        Push(group.First.Slot);
        if (group.NextSlot < 0)
        {
            _il.Emit(OpCodes.Stind_R8);
            return;
        }

        Push(group.NextSlot);
        _il.Emit(OpCodes.Call, MethodOf(new Func<double, double, Vector128<double>>(Vector128.Create)));
        _il.Emit(OpCodes.Unaligned, (byte)1);
        _il.Emit(OpCodes.Stobj, typeof(Vector128<double>));
    }

    private void PushSlotAddress(int slot)
    {
        _il.Emit(OpCodes.Ldarg_2);
        AddOffset(slot);
    }

    private void PushAddress(Transfer element)
    {
        if (_buffers[(int)element.Buffer] is not { } buffer)
        {
            _buffers[(int)element.Buffer] = buffer = _il.DeclareLocal(typeof(double*));
            _il.Emit(OpCodes.Ldarg_1);
            _il.Emit(OpCodes.Ldc_I4, (int)element.Buffer * sizeof(double*));
            _il.Emit(OpCodes.Add);
            _il.Emit(OpCodes.Ldind_I);
            _il.Emit(OpCodes.Stloc, buffer);
        }

        _il.Emit(OpCodes.Ldloc, buffer);
        AddOffset(element.Index);
    }

    private void AddOffset(int index)
    {
        _il.Emit(OpCodes.Ldc_I8, (long)index * sizeof(double));
        _il.Emit(OpCodes.Conv_I);
        _il.Emit(OpCodes.Add);
    }
}
