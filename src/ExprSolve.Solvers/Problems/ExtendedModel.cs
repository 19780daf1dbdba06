using ExprSolve.Binding;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Problems;

/// <summary>
/// Builds a problem from another at its current params, with further unknowns and rows after its own, and with some nodes replaced.
/// Only what the rows still read is copied, so a kink that was replaced leaves no trace.
/// </summary>
internal sealed class ExtendedModel
{
    private readonly CompiledProblem _whole;
    private readonly GraphCopier _copier;
    private readonly Dictionary<int, int> _replacements = [];
    private readonly int _unknownCount;

    public ExtendedModel(CompiledProblem whole, int furtherUnknowns)
    {
        _whole = whole;
        _unknownCount = whole.UnknownCount + furtherUnknowns;
        Graph = new ExpressionGraph(variables: _unknownCount);
        _copier = new GraphCopier(Source, Graph, id => Source[id].Op == Op.Parameter
            ? Graph.Constant(whole.Evaluator.ValueOf(id), double.IsInteger(whole.Evaluator.ValueOf(id)))
            : _replacements.GetValueOrDefault(id, Node.None));
    }

    public ExpressionGraph Source => _whole.System.Bound.Graph;

    public ExpressionGraph Graph { get; }

    /// <summary>The node of one of the further unknowns, which have no bounds and no start.</summary>
    public int FurtherUnknown(int k) => Graph.Variable(_whole.UnknownCount + k);

    /// <summary>Call it before anything that reads the source's node is copied.</summary>
    public void Replace(int node, int replacement) => _replacements[node] = replacement;

    public int Copy(int node) => _copier.Copy(node);

    public List<BoundRelation> CopyRows() => [.. _whole.System.Bound.Relations.Select(row => row with { Residual = Copy(row.Residual) })];

    public CompiledProblem Compile(List<BoundRelation> rows)
    {
        Graph.Freeze();
        var unknowns = new BoundUnknown[_unknownCount];
        Array.Fill(unknowns, new BoundUnknown(Node.None, Node.None, Node.None));
        var model = new BoundModel { Graph = Graph, Unknowns = unknowns, Relations = [.. rows] };
        var problem = new CompiledProblem(new CompiledSystem(model, _whole.System.Options));
        _whole.Lower.CopyTo(problem.Lower, 0);
        _whole.Upper.CopyTo(problem.Upper, 0);
        _whole.Start.CopyTo(problem.Start, 0);
        return problem;
    }
}
