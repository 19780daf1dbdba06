using ExprSolve.Binding;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>
/// An objective that is a <see cref="SquareSum"/> is least where all its squares vanish. Whether they do is a question about equations,
/// which the success test answers without the squared condition number of the objective's Hessian.
/// </summary>
internal sealed class VanishingSquares(SolveContext context)
{
    // A term may be zero but for rounding if it is below this share of its own terms.
    private const double ZeroShare = 1e-9;

    private SuccessTest? _test;
    private SolveContext? _equations;
    private GraphInspector? _values;

    /// <summary>Forgets the equations, which hold the values of the params.</summary>
    public void Refresh() => _test = null;

    /// <summary>Polishes a feasible point onto a zero of all the squares. False if it is at none, or there are no squares.</summary>
    public bool TrySettle(double[] x)
    {
        if (context.Problem is not CompiledProblem { System.Bound: var model } whole
            || SquareSum.Of(model.Graph, model.Relations[whole.ObjectiveRow].Residual, whole.Evaluator.ValueOf) is not { } sum)
        {
            return false;
        }

        GraphInspector values = _values ??= new GraphInspector(whole.Evaluator);
        values.Inspect(x, []);
        context.Work += Candidate.InspectionCost * Costs.Evaluation(whole);
        if (!sum.Terms.All(term => Math.Abs(values.ValueOf(term.Node)) <= ZeroShare * values.SizeOf(term.Node)))
            return false;
        if (_test is null)
        {
            _equations = new SolveContext(Equations(whole, sum), context);
            _test = new SuccessTest(_equations);
        }

        context.Scale.CopyTo(_equations!.Scale, 0);
        bool hold = _test.Judge(x, SuccessTest.WideGate).IsSuccess;
        context.Absorb(_equations);
        return hold;
    }

    private static CompiledProblem Equations(CompiledProblem whole, SquareSum sum)
    {
        BoundModel model = whole.System.Bound;
        BoundRelation[] rows =
        [
            .. model.Relations.Where(row => row.Kind != RelationKind.Objective),
            .. sum.Terms.Select(term => new BoundRelation(term.Node, RelationKind.Equal)),
        ];
        var equations = new CompiledProblem(new CompiledSystem(model.WithRelations(rows), whole.System.Options));
        equations.Adopt(whole);
        return equations;
    }
}
