using ExprSolve.Calculus.Integrals;
using ExprSolve.Graph;
using ExprSolve.Intervals;

namespace ExprSolve.Solvers.Roots;

/// <summary>Finds what keeps interval methods from a model.</summary>
internal static class Obstacles
{
    /// <summary>The first obstacle in some relations, with its cure, or null.</summary>
    public static string? Find(IntervalModel model, ReadOnlySpan<int> rows)
    {
        foreach (int row in rows)
        {
            if (model.Bound.Relations[row].Kind == RelationKind.Fit)
                return $"The '~' on {model.Bound.LineNameOf(row)} asks for a fit, which has no roots to list. Use solve, or write '='.";
            if (model.Bound.Relations[row].Kind == RelationKind.Objective)
                return $"The objective on {model.Bound.LineNameOf(row)} asks for an optimum, and not for roots. Use solve, or remove it.";
        }

        return FindMissingRule(model, rows, "Use solve, which finds one root and claims no proof.");
    }

    /// <summary>The first function in some relations that has no interval rule, or null.</summary>
    /// <param name="model">The model.</param>
    /// <param name="rows">The relations.</param>
    /// <param name="cure">What to add if the user cannot supply the rule.</param>
    public static string? FindMissingRule(IntervalModel model, ReadOnlySpan<int> rows, string cure)
    {
        bool[] isUsed = Components.FindUsed(model, rows);
        for (int id = 0; id < isUsed.Length; id++)
        {
            if (isUsed[id] && Examine(model, id, cure) is { } obstacle)
                return obstacle;
        }

        return null;
    }

    private static string? Examine(IntervalModel model, int id, string cure)
    {
        ExpressionGraph graph = model.Graph;
        if (Operations.Find(graph[id].Op) is { Notation: Notation.Function, Enclosure: null } row)
            return NoRule(row.Name, "has none", cure);
        if (Operations.Find(graph[id].Op) is { Orders: { } orders } ordered && !orders.Cover(model[graph[id].A].Range))
            return NoRule(ordered.Name, $"has one only for whole orders up to {(int)orders.Whole.Hi}", cure);
        return graph[id].Op == Op.Call ? ExamineCall(graph, id, cure) : null;
    }

    private static string NoRule(string function, string lack, string cure) =>
        $"A proof needs an interval rule for '{function}', which {lack}. {cure}".TrimEnd();

    private static string? ExamineCall(ExpressionGraph graph, int call, string cure)
    {
        Callee callee = graph.CalleeOf(call);
        if (callee is SpecialCallee or Integral)
            return NoRule(callee.Name, "has none", cure);
        if (!callee.HasEnclosure)
            return $"A proof needs an interval rule for '{callee.Name}'. Give its HostFunction an Enclosure.";
        for (int k = 0; k < callee.Arity; k++)
        {
            if (graph[graph.Operands(call)[k]].Varies && !callee.Partial(k).HasEnclosure)
            {
                string by = callee.Arity == 1 ? "" : $" by its argument {k + 1}";
                return $"A proof needs an interval rule for the derivative of '{callee.Name}'{by}. "
                    + "Add that derivative to the function's Derivatives, with an Enclosure of its own.";
            }
        }

        return null;
    }
}
