using System.Runtime.CompilerServices;

namespace ExprSolve.Evaluation.Tapes;

/// <summary>
/// Runs a tape on the interpreter until the time lost there equals the cost of compiling, and as emitted code from then on; so it
/// never takes more than twice the better choice. Both give the same bits, so the moment of the change is invisible. Thread-safe.
/// </summary>
internal sealed unsafe class TieredTape
{
    // Emitting costs about as much as 3,000 interpreted runs, plus a fixed 5 million interpreted steps to start the JIT.
    private const long RunsPerCompilation = 3_000, StepsPerCompilation = 5_000_000;

    // Beyond this the machine code outgrows the caches and is no faster than the tape.
    private const int LongestEmitted = 100_000;

    private readonly Tape _tape;
    private readonly bool _mayEmit;
    private EmittedTape? _emitted;
    private long _runsLeft;

    public TieredTape(Tape tape, Backend backend)
    {
        _tape = tape;
        SlotCount = tape.SlotCount;
        _mayEmit = backend != Backend.Interpreter && SlotCount <= LongestEmitted;
        _runsLeft = backend == Backend.Emitted ? 1 : RunsPerCompilation + StepsPerCompilation / (SlotCount + tape.Stores.Length + 20);
    }

    /// <summary>The length of the scratch space that <see cref="Run"/> needs.</summary>
    public int SlotCount { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(Buffers* buffers, double* slots)
    {
        if (_emitted is { } emitted)
            emitted(buffers, slots);
        else
            RunCold(buffers, slots);
    }

    private void RunCold(Buffers* buffers, double* slots)
    {
        if (_mayEmit && Interlocked.Decrement(ref _runsLeft) == 0 && TryEmit() is { } emitted)
            (_emitted = emitted)(buffers, slots);
        else
            TapeInterpreter.Run(_tape, buffers, slots);
    }

    // Not inlined, so that the emitter's assemblies load only when it runs.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private EmittedTape? TryEmit() => RuntimeFeature.IsDynamicCodeCompiled ? TapeEmitter.Emit(_tape) : null;
}
