using ExprSolve.Binding;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Cli.Commands;

/// <summary>The lets and params that <c>--show</c> names.</summary>
internal sealed class ShownValues
{
    private readonly Model _model;
    private readonly List<int> _nodes = [];

    /// <exception cref="UsageException">A name is neither.</exception>
    public ShownValues(Model model, IReadOnlyList<string> names)
    {
        _model = model;
        BoundModel bound = model.Bound;
        foreach (string name in names)
        {
            bool isLet = bound.LetNames.TryGetRange(name, out int first, out int count);
            if (!isLet && !bound.ParameterNames.TryGetRange(name, out first, out count) && !bound.UnknownNames.TryGetRange(name, out _, out _))
                throw new UsageException($"--show: {bound.LetNames.ExplainMissing(name, "let")}");
            for (int index = first; index < first + count; index++)
            {
                Names.Add(isLet ? bound.LetNames[index] : bound.ParameterNames[index]);
                _nodes.Add(isLet ? bound.Lets[index] : bound.Parameters[index].Node);
            }
        }
    }

    public List<string> Names { get; } = [];

    public double[] At(IReadOnlyList<double> point)
    {
        var inspector = new GraphInspector(new CompiledSystem(_model.Bound).CreateEvaluator());
        inspector.Inspect([.. point], []);
        return [.. _nodes.Select(inspector.ValueOf)];
    }
}
