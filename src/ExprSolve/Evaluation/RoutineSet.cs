using System.Runtime.CompilerServices;
using ExprSolve.Evaluation.Shapes;

namespace ExprSolve.Evaluation;

/// <summary>The routines of some rows, each built on first use. Thread-safe.</summary>
internal sealed class RoutineSet(Expressions expressions, FixedValues fixedValues, CompileOptions options)
{
    private readonly Routine?[] _routines = new Routine?[(int)Quantity.HessianProduct + 1];

    public Decomposition Decomposition { get; } = new(expressions, fixedValues, options);

    public Routine this[Quantity quantity]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _routines[(int)quantity] ?? Build(quantity);
    }

    private Routine Build(Quantity quantity)
    {
        lock (_routines)
            return _routines[(int)quantity] ??= RoutineBuilder.Build(quantity, Decomposition, options.Backend);
    }
}
