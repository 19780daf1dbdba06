using System.Runtime.CompilerServices;
using ExprSolve.Binding;
using ExprSolve.Evaluation;
using ExprSolve.Evaluation.Shapes;

namespace ExprSolve;

/// <summary>
/// A model's residuals and exact derivatives as code. Immutable, and safe to share between threads: each thread evaluates it through
/// an <see cref="Evaluator"/> of its own. Each derivative is built when it is first needed.
/// </summary>
public sealed partial class CompiledSystem
{
    private readonly Decomposition _decomposition;
    private readonly Routine?[] _routines = new Routine?[(int)Quantity.HessianProduct + 1];

    internal CompiledSystem(BoundModel bound, CompileOptions? options = null)
    {
        Bound = bound;
        Options = options ?? new CompileOptions();
        FixedValues = new FixedValues(bound.Graph);
        _decomposition = new Decomposition(bound, FixedValues, Options);
    }

    /// <summary>The length of a point.</summary>
    public int UnknownCount => Bound.Unknowns.Length;

    /// <summary>The length of a vector of residuals or weights: every relation has a row, in source order.</summary>
    public int RelationCount => Bound.Relations.Length;

    /// <summary>The number of params, with each element of an array counted.</summary>
    public int ParameterCount => Bound.Parameters.Length;

    /// <summary>The Jacobian's pattern: a row for each relation, with an entry for each unknown that the relation reads.</summary>
    public SparsityPattern JacobianPattern => RoutineFor(Quantity.Jacobian).Pattern!;

    /// <summary>The pattern of the lower triangle of the weighted Hessian, diagonal included.</summary>
    public SparsityPattern HessianPattern => RoutineFor(Quantity.Hessian).Pattern!;

    internal BoundModel Bound { get; }

    internal CompileOptions Options { get; }

    internal FixedValues FixedValues { get; }

    internal int ShapeCount => _decomposition.Shapes.Count;

    /// <summary>Makes the scratch space and the param values for one thread.</summary>
    public Evaluator CreateEvaluator() => new(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Routine RoutineFor(Quantity quantity) => _routines[(int)quantity] ?? Build(quantity);

    private Routine Build(Quantity quantity)
    {
        lock (_routines)
            return _routines[(int)quantity] ??= RoutineBuilder.Build(quantity, _decomposition, RelationCount, UnknownCount, Options.Backend);
    }
}
