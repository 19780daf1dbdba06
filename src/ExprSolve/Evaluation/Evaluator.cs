using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ExprSolve.Evaluation;
using ExprSolve.Evaluation.Overflow;
using ExprSolve.Evaluation.Sums;
using ExprSolve.Evaluation.Tapes;
using static System.Runtime.InteropServices.MemoryMarshal;

namespace ExprSolve;

/// <summary>
/// Evaluates a <see cref="CompiledSystem"/> over spans, for one thread at a time. After its first use a method allocates nothing.
/// Values follow IEEE arithmetic, so they are NaN or infinite where the model is undefined. A relation in which only a part overflows,
/// such as ln(1 + exp(x)), has its value and derivatives all the same. An output must not overlap an input.
/// </summary>
/// <remarks>Each method throws <see cref="ArgumentException"/> if a span is shorter than the system needs.</remarks>
[SkipLocalsInit]
public sealed unsafe partial class Evaluator
{
    private readonly Scratch _scratch = new();
    private readonly int _unknowns, _relations;
    private readonly RoutineSet _routines;
    private readonly NestedEvaluator? _nested;
    private readonly OverflowRescue? _rescue;
    private PanelTeam? _team;
    private double[]? _spareResiduals;

    // A small model takes about ten nanoseconds, so once its emitted code is all that there is to run, calls go straight to it.
    private EmittedTape? _wholeResiduals, _wholeJacobian;
    private int _jacobianLength;

    internal Evaluator(CompiledSystem system)
    {
        System = system;
        (_unknowns, _relations) = (system.UnknownCount, system.RelationCount);
        _routines = system.Routines;
        _nested = system.NestedSums is { } sums ? new NestedEvaluator(this, sums) : null;
        _rescue = system.OverflowRisks is { } risks ? new OverflowRescue(this, risks) : null;
        _fixed = system.FixedValues.Defaults;
    }

    /// <summary>The system that this evaluates.</summary>
    public CompiledSystem System { get; }

    /// <summary>
    /// How many threads may share the residuals, Jacobian and J·v of a large model; 1 by default. Results do not depend on it.
    /// </summary>
    public int MaxThreads
    {
        get;
        set => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(value), "At least one thread is needed.");
    } = 1;

    /// <summary>The residual of each relation: left − right, or right − left for &gt;= and &gt;.</summary>
    public void Residuals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        if (_wholeResiduals is { } code && IsReady(point, residuals))
            RunWhole(code, point, residuals, default);
        else
            ComputeResiduals(point, residuals);
    }

    /// <summary>The Jacobian, in the order of <see cref="CompiledSystem.JacobianPattern"/>.</summary>
    public void Jacobian(ReadOnlySpan<double> point, Span<double> values) =>
        ResidualsAndJacobian(point, _spareResiduals ??= new double[_relations], values);

    /// <summary>The residuals and the Jacobian together, for the cost of the Jacobian.</summary>
    public void ResidualsAndJacobian(ReadOnlySpan<double> point, Span<double> residuals, Span<double> values)
    {
        if (_wholeJacobian is { } code && IsReady(point, residuals) && values.Length >= _jacobianLength)
            RunWhole(code, point, residuals, values);
        else
            ComputeJacobian(point, residuals, values);
    }

    /// <summary>J·v by forward mode, for a direction v over the unknowns. The result has an entry for each relation.</summary>
    public void JacobianProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> direction, Span<double> result)
    {
        Require(direction, _unknowns);
        Require(result, _relations);
        Run(_routines[Quantity.JacobianProduct], point, direction, default, result, default);
        if (_rescue is not null)
            Mend(Quantity.JacobianProduct, point, direction, default, result, default);
    }

    /// <summary>Jᵀ·w by reverse mode, for a weight w on each relation. The result has an entry for each unknown.</summary>
    public void JacobianTransposeProduct(ReadOnlySpan<double> point, ReadOnlySpan<double> weights, Span<double> result)
    {
        Require(weights, _relations);
        Require(result, _unknowns);
        Run(_routines[Quantity.TransposeProduct], point, default, weights, result, default);
        if (_rescue is not null)
            Mend(Quantity.TransposeProduct, point, default, weights, result, default);
    }

    /// <summary>The lower triangle of H = Σ wᵢ·∇²fᵢ, in the order of <see cref="CompiledSystem.HessianPattern"/>.</summary>
    public void Hessian(ReadOnlySpan<double> point, ReadOnlySpan<double> weights, Span<double> values)
    {
        Routine routine = _routines[Quantity.Hessian];
        Require(weights, _relations);
        Require(values, routine.MatrixLength);
        Run(routine, point, default, weights, default, values);
        if (_rescue is not null)
            Mend(Quantity.Hessian, point, default, weights, default, values);
    }

    /// <summary>H·v for H = Σ wᵢ·∇²fᵢ, without forming H. The result has an entry for each unknown.</summary>
    public void HessianProduct(
        ReadOnlySpan<double> point, ReadOnlySpan<double> weights, ReadOnlySpan<double> direction, Span<double> result)
    {
        Require(weights, _relations);
        Require(direction, _unknowns);
        Require(result, _unknowns);
        Run(_routines[Quantity.HessianProduct], point, direction, weights, result, default);
        if (_rescue is not null)
            Mend(Quantity.HessianProduct, point, direction, weights, result, default);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Require(ReadOnlySpan<double> span, int length, [CallerArgumentExpression(nameof(span))] string name = "")
    {
        if (span.Length < length)
            ThrowTooShort(span.Length, length, name);
    }

    [DoesNotReturn]
    private static void ThrowTooShort(int given, int needed, string name) =>
        throw new ArgumentException($"The span has {given} entries, and this system needs {needed}.", name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Run(
        Routine routine, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, ReadOnlySpan<double> weights,
        Span<double> vector, Span<double> matrix)
    {
        Require(point, _unknowns);
        double* scratch = _scratch.Reserve(routine.ScratchLength);

        // Pinning by reference skips a test for emptiness on each span, which shows in a call of ten nanoseconds.
        fixed (double* x = &GetReference(point), v = &GetReference(direction), w = &GetReference(weights))
        fixed (double* p = &GetArrayDataReference(CurrentFixedValues), f = &GetReference(vector), m = &GetReference(matrix))
        {
            PinnedBuffers buffers;
            buffers.Point = x;
            buffers.Fixed = p;
            buffers.Direction = v;
            buffers.Weight = w;
            buffers.Vector = f;
            buffers.Matrix = m;
            routine.RunRest(&buffers, scratch);
            if (routine.PanelCount != 0)
                RunPanels(routine, &buffers, scratch);
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsReady(ReadOnlySpan<double> point, Span<double> residuals) =>
        point.Length >= _unknowns && residuals.Length >= _relations && !_isStale;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunWhole(EmittedTape code, ReadOnlySpan<double> point, Span<double> vector, Span<double> matrix)
    {
        fixed (double* x = &GetReference(point), p = &GetArrayDataReference(_fixed), f = &GetReference(vector), m = &GetReference(matrix))
        {
            PinnedBuffers buffers;
            buffers.Point = x;
            buffers.Fixed = p;
            buffers.Vector = f;
            buffers.Matrix = m;
            code(&buffers, _scratch.Start);
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ComputeResiduals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        Require(residuals, _relations);
        Routine? routine = _nested is null ? _routines[Quantity.Residuals] : null;
        if (routine is not null)
            Run(routine, point, default, default, residuals, default);
        else
            _nested!.Residuals(point, residuals);
        if (_rescue is not null)
            Mend(Quantity.Residuals, point, default, default, residuals, default);
        else
            _wholeResiduals = routine?.WholeCode;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ComputeJacobian(ReadOnlySpan<double> point, Span<double> residuals, Span<double> values)
    {
        Require(residuals, _relations);
        Routine? routine = _nested is null ? _routines[Quantity.Jacobian] : null;
        if (routine is not null)
        {
            Require(values, _jacobianLength = routine.MatrixLength);
            Run(routine, point, default, default, residuals, values);
        }
        else
        {
            _nested!.ResidualsAndJacobian(point, residuals, values);
        }

        if (_rescue is not null)
            Mend(Quantity.Jacobian, point, default, default, residuals, values);
        else
            _wholeJacobian = routine?.WholeCode;
    }

    // Not inlined, so that the models which never come here do not carry its locals.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Mend(
        Quantity quantity, ReadOnlySpan<double> point, ReadOnlySpan<double> direction, ReadOnlySpan<double> weights,
        Span<double> vector, Span<double> matrix)
    {
        int vectorLength = Routine.WritesByRelation(quantity) ? _relations : _unknowns;
        SparsityPattern? pattern = quantity == Quantity.Jacobian ? System.JacobianPattern
            : quantity == Quantity.Hessian ? System.HessianPattern
            : null;
        _rescue!.Mend(quantity, new WideRoutine.Operands
        {
            Point = point,
            Direction = direction,
            Weights = weights,
            Vector = vector.IsEmpty ? vector : vector[..vectorLength],
            Matrix = matrix[..(pattern?.Count ?? 0)],
        });
    }

    private void RunPanels(Routine routine, PinnedBuffers* buffers, double* scratch)
    {
        if (MaxThreads > 1 && routine.PanelCount > 1 && routine.PanelsAreIndependent)
        {
            (_team ??= new PanelTeam()).Run(routine, buffers, scratch, MaxThreads);
            return;
        }

        for (int panel = 0; panel < routine.PanelCount; panel++)
            routine.RunPanel(panel, buffers, scratch);
    }
}
