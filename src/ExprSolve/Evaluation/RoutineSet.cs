using System.Runtime.CompilerServices;
using ExprSolve.Evaluation.Shapes;
using ExprSolve.Graph;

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

    public static InsufficientMemoryException TooLarge(int limit) => new(
        FormattableString.Invariant($"The model's derivatives pass the limit of {limit:N0} terms. ")
        + "Make it smaller, or give a long sum that many relations share an unknown and an equation of its own.");

    private Routine Build(Quantity quantity)
    {
        try
        {
            lock (_routines)
                return _routines[(int)quantity] ??= RoutineBuilder.Build(quantity, Decomposition, options);
        }
        catch (GraphLimitException)
        {
            throw TooLarge(options.LargestDerivative);
        }
    }
}
