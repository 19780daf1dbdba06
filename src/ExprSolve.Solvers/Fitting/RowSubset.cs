using ExprSolve.Binding;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Fitting;

/// <summary>Some of a compiled problem's relations, as a problem in the same unknowns.</summary>
internal sealed class RowSubset
{
    private readonly CompiledProblem _whole, _part;

    public RowSubset(SolveContext parent, CompiledProblem whole, Func<int, bool> keeps)
    {
        BoundModel bound = whole.System.Bound;
        var part = new BoundModel
        {
            Graph = bound.Graph,
            Unknowns = bound.Unknowns,
            Parameters = bound.Parameters,
            UnknownNames = bound.UnknownNames,
            Relations = [.. bound.Relations.Where((_, row) => keeps(row))],
        };
        (_whole, _part) = (whole, new CompiledProblem(new CompiledSystem(part, whole.System.Options)));
        Context = new SolveContext(_part, parent);
    }

    /// <summary>A child of the whole problem's context.</summary>
    public SolveContext Context { get; }

    /// <summary>Takes the whole problem's current params, bounds and start.</summary>
    public void Refresh()
    {
        for (int index = 0; index < _whole.System.ParameterCount; index++)
        {
            if (_whole.Evaluator.IsParameterSet(index))
                _part.Evaluator.SetParameter(index, _whole.Evaluator.GetParameter(index));
        }

        _part.ReadBoundsAndStart();
        _whole.Start.CopyTo(_part.Start, 0);
        Context.Begin();
    }
}
