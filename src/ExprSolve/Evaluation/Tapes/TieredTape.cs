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
    private const int PiecesPerRun = 4;

    // Beyond this the machine code would take tens of megabytes.
    private const int LongestEmitted = 2_000_000;

    private readonly Tape _tape;
    private readonly Backend _backend;
    private readonly List<EmittedTape> _pieces = [];
    private IEnumerator<EmittedTape>? _emitter;
    private EmittedTape? _emitted;
    private long _runsLeft;

    public TieredTape(Tape tape, Backend backend)
    {
        (_tape, SlotCount) = (tape, tape.SlotCount);
        _backend = RuntimeFeature.IsDynamicCodeCompiled && SlotCount <= LongestEmitted ? backend : Backend.Interpreter;
        _runsLeft = backend == Backend.Emitted ? 0 : RunsPerCompilation + StepsPerCompilation / (SlotCount + tape.Stores.Length + 20);
    }

    /// <summary>The length of the scratch space that <see cref="Run"/> needs.</summary>
    public int SlotCount { get; }

    /// <summary>Null until the tape has been compiled.</summary>
    public EmittedTape? Emitted => _emitted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(PinnedBuffers* buffers, double* slots)
    {
        if (_emitted is { } emitted)
            emitted(buffers, slots);
        else
            RunCold(buffers, slots);
    }

    private void RunCold(PinnedBuffers* buffers, double* slots)
    {
        if (_backend != Backend.Interpreter && Interlocked.Decrement(ref _runsLeft) < 0)
            EmitSome();
        if (_emitted is { } emitted)
            emitted(buffers, slots);
        else
            TapeInterpreter.Run(_tape, buffers, slots);
    }

    // A few pieces a run, so that no run pauses for long enough to delay a cancellation. Other threads go on interpreting.
    // Not inlined, so that the emitter's assemblies load only when it runs.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EmitSome()
    {
        if (!RuntimeFeature.IsDynamicCodeCompiled || !Monitor.TryEnter(_pieces))
            return;
        try
        {
            _emitter ??= TapeEmitter.Emit(_tape).GetEnumerator();
            for (int k = 0; _emitted is null && (k < PiecesPerRun || _backend == Backend.Emitted); k++)
            {
                if (_emitter.MoveNext())
                    _pieces.Add(_emitter.Current);
                else
                    _emitted = (EmittedTape?)Delegate.Combine([.. _pieces]);
            }
        }
        finally
        {
            Monitor.Exit(_pieces);
        }
    }
}
