using ExprSolve.Binding;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>Shows that an objective has a limit, however far away.</summary>
internal static class ObjectiveFloor
{
    /// <summary>Whether interval arithmetic bounds the objective from below, on the part of the bounds that the relations leave.</summary>
    public static bool Exists(Problem problem)
    {
        if (problem is not CompiledProblem { System.Bound: var model } compiled)
            return false;

        // As the relation objective ≤ 0 it is a row of the tape. If no point satisfies that, zero is a floor.
        BoundRelation[] rows =
        [
            .. model.Relations.Where(row => row.Kind != RelationKind.Objective),
            model.Relations[problem.ObjectiveRow] with { Kind = RelationKind.LessOrEqual },
        ];
        IntervalTape tape = IntervalTapeBuilder.Build(new IntervalModel(model.WithRelations(rows), compiled.Evaluator),
            [.. Enumerable.Range(0, rows.Length)], [.. Enumerable.Range(0, problem.UnknownCount)], regroup: true);
        var propagator = new Propagator(tape);
        if (!propagator.Start([.. problem.Lower.Zip(problem.Upper, (lower, upper) => new Interval(lower, upper))]))
            return true;
        IntervalRow objective = tape.Rows[^1];
        return objective.Residual(propagator.Ranges[objective.Step]).Lo > double.MinValue
            || new FiniteLimits(tape, propagator.Ranges).HasFloor(objective);
    }
}
