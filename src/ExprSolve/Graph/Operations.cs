using System.Runtime.CompilerServices;
using ExprSolve.Graph.Rows;
using ExprSolve.Numerics;

namespace ExprSolve.Graph;

/// <summary>
/// The table of operations, whose rows are in the folder Rows, by family. The binder, the derivatives, every evaluator, interval
/// arithmetic, the printers, the success test and the explanations read it. docs/architecture.md shows how to add a function.
/// </summary>
internal static class Operations
{
    // Rows are built on first use, which keeps the unused ones out of start-up. A race builds an equal row twice.
    private static readonly Operation?[] Built = new Operation?[(int)Op.Select];

    /// <summary>The operations that are written as functions, each under its <see cref="Operation.Name"/>.</summary>
    public static IEnumerable<Op> Functions
    {
        get
        {
            for (Op op = Op.Sin; op < Op.Less; op++)
                yield return op;
        }
    }

    /// <summary>The row of any operation but a leaf, <see cref="Op.Select"/> and <see cref="Op.Call"/>.</summary>
    public static Operation Of(Op op) => Built[(int)op] ??= Define(op);

    /// <summary>The row, or null for a leaf, a selection and a call.</summary>
    public static Operation? Find(Op op) => op is >= Op.Add and < Op.Select ? Of(op) : null;

    /// <summary>
    /// Whether a node is a function, a general power, a condition, a selection or a call. It builds no row, so it suits a pass over
    /// every node.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBeyondArithmetic(Op op) => op is not (Op.Constant or Op.Variable or Op.Parameter or Op.Direction or Op.Weight
        or Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.PowerInt);

    /// <summary>The IEEE value of any operation but a leaf and a call. Operands that it lacks are ignored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value(Op op, double a, double b = 0, double c = 0) => op switch
    {
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Negate => -a,
        Op.Select => ScalarMath.Select(a, b, c),
        _ => TableValue(a, b, op),
    };

    /// <summary>The value by the operation's row.</summary>
    public static double TableValue(double a, double b, Op op) => Of(op).Value(a, b);

    // The families that most models use come first, so that the code of the others is not loaded.
    private static Operation Define(Op op) =>
        ArithmeticRows.Define(op)
        ?? PowerRows.Define(op)
        ?? CircularRows.Define(op)
        ?? ExponentialRows.Define(op)
        ?? PiecewiseRows.Define(op)
        ?? ConditionRows.Define(op)
        ?? SpecialRows.Define(op)
        ?? AngleRows.Define(op)
        ?? SafeFormRows.Define(op)
        ?? GammaRows.Define(op)
        ?? DistributionRows.Define(op)
        ?? BesselRows.Define(op)
        ?? LambertAndEllipticRows.Define(op)
        ?? throw new ArgumentOutOfRangeException(nameof(op), op, "The operation has no row.");
}
