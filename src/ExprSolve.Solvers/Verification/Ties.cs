using ExprSolve.Graph;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// Finds operands that lie, within rounding, on a jump, a pole, the edge of a domain or the extreme of a power or a wave.
/// A root that close to such a place must also be a root exactly on it: 1 + 2e-16 does not solve (x² − 1)/(x − 1) = 2.
/// </summary>
internal static class Ties
{
    /// <summary>Whether <see cref="Settle"/> can matter to a simple root, or the operation can hide an undefined operand.</summary>
    public static bool IsHazard(ExpressionGraph graph, in Node node) => node.Op switch
    {
        Op.Divide => graph[node.B].Op is not (Op.Constant or Op.Variable) || graph[node.B] is { Op: Op.Constant, Value: 0 },
        Op.Power or Op.PowerInt => graph[node.A].Op != Op.Variable && !(graph[node.B] is { Op: Op.Constant, Value: > 0 }),
        Op.Tan or Op.Min or Op.Max or Op.Sign or Op.Floor or Op.Ceil or Op.Mod or Op.Less or Op.LessEqual or Op.Equal or Op.NotEqual =>
            true,
        Op.Exp or Op.Ln or Op.Log10 or Op.Log2 or Op.Log1p or Op.Atanh => !node.Varies,
        _ => false,
    };

    /// <summary>Moves the operands exactly onto the special place if they are within rounding of it.</summary>
    /// <returns>Whether they were.</returns>
    public static bool Settle(Op op, ref Estimate a, ref Estimate b) => op switch
    {
        // In 0/0 the rounding errors of both sides are magnified, so the doubtful region is wider.
        Op.Divide => MoveTo(0, ref b, Math.Abs(a.Value) < 1e-9 * a.Size ? 1e-9 * b.Size : 0),
        Op.Sign or Op.Sqrt or Op.Cbrt or Op.Power or Op.PowerInt or Op.Abs or Op.Ln or Op.Log10 or Op.Log2 or Op.Atan2 => MoveTo(0, ref a),
        Op.Asin or Op.Acos or Op.Acosh or Op.Atanh => MoveTo(Math.CopySign(1, a.Value), ref a),
        Op.Log1p => MoveTo(-1, ref a),
        Op.Floor or Op.Ceil => MoveTo(Math.Round(a.Value), ref a),
        Op.Mod => MoveToMultiple(ref a, b),
        Op.Sin => MoveToCrest(ref a, Math.Cos(a.Value), Math.CopySign(Math.PI / 2, Math.Sin(a.Value))),
        Op.Cos => MoveToCrest(ref a, Math.Sin(a.Value), Math.Cos(a.Value) > 0 ? 0 : Math.PI),
        Op.Tan => MoveToCrest(ref a, Math.Cos(a.Value), double.NaN),
        Op.Less or Op.LessEqual or Op.Equal or Op.NotEqual => MoveTo(b.Value, ref a, b.Blur) || MoveTo(a.Value, ref b, a.Blur),
        _ => false,
    };

    private static bool MoveTo(double place, ref Estimate operand, double extraBlur = 0)
    {
        double blur = operand.Blur + extraBlur;
        if (!operand.Moves || blur == 0 || !(Math.Abs(operand.Value - place) <= blur))
            return false;
        operand = new Estimate { Value = place, Moves = true };
        return true;
    }

    private static bool MoveToMultiple(ref Estimate a, in Estimate b)
    {
        if (!MoveTo(Math.Round(a.Value / b.Value) * b.Value, ref a, 4 * Estimate.Epsilon * Math.Abs(b.Value)))
            return false;
        a.Value = 0;
        return true;
    }

    private static bool MoveToCrest(ref Estimate a, double distance, double crest)
    {
        if (!a.Moves || !(Math.Abs(distance) < a.Blur))
            return false;
        a = new Estimate { Value = crest, Moves = true };
        return true;
    }
}
