using ExprSolve.Binding;
using ExprSolve.Calculus;
using ExprSolve.Evaluation;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Solvers.Exporting;

/// <summary>
/// A model copied into a graph that holds only what exported code can compute. What no input changes is a number there, a param that is
/// defined from inputs is its definition, and the remaining params are numbered as the code's inputs.
/// </summary>
internal sealed class PortableModel
{
    private readonly FixedValues _fixedValues;
    private readonly TableFormulas _tables;
    private readonly int[] _copies;

    /// <param name="system">The model.</param>
    /// <param name="shown">Further nodes of it that are wanted.</param>
    /// <exception cref="ModelException">The model calls a function that has no form.</exception>
    public PortableModel(CompiledSystem system, int[] shown)
    {
        Bound = system.Bound;
        _fixedValues = system.FixedValues;
        Graph = new ExpressionGraph(system.Options.LargestDerivative, system.UnknownCount);
        _tables = new TableFormulas(Graph);
        _copies = new int[Bound.Graph.Count];
        Inputs = [.. Enumerable.Range(0, Bound.Parameters.Length).Where(k => !Bound.Parameters[k].IsStructural && !IsDerived(k))];

        int[] residuals = Array.ConvertAll(Bound.Relations, relation => relation.Residual);
        IEnumerable<int> limits = Bound.Unknowns.SelectMany(unknown => (int[])[unknown.Lower, unknown.Upper, unknown.Start]);
        CopyAll(FindNeeded([.. residuals, .. shown, .. limits.Where(node => node != Node.None)]));
        Residuals = Array.ConvertAll(residuals, CopyOf);
        Shown = Array.ConvertAll(shown, CopyOf);
    }

    public BoundModel Bound { get; }

    /// <summary>It is not frozen, so derivatives can be added.</summary>
    public ExpressionGraph Graph { get; }

    /// <summary>The params that the code takes, as ascending numbers of the model's params.</summary>
    public int[] Inputs { get; }

    public int[] Residuals { get; }

    public int[] Shown { get; }

    /// <summary>The copy of a bound, a start, a residual or a shown node; <see cref="Node.None"/> for that.</summary>
    public int CopyOf(int node) => node == Node.None ? node : _copies[node];

    public double DefaultOf(int parameter) => _fixedValues.Defaults[_fixedValues.SlotOf(Bound.Parameters[parameter].Node)];

    /// <summary>Whether a param is defined from others that can change.</summary>
    public bool IsDerived(int parameter) => !Bound.Parameters[parameter].IsStructural
        && Bound.Graph[Bound.Parameters[parameter].Node].Definition is >= 0 and int definition
        && _fixedValues.FollowsParameter(definition);

    // Nothing below a constant is needed, so a function with no form may still be called on numbers.
    private bool[] FindNeeded(int[] roots)
    {
        bool[] isNeeded = new bool[Bound.Graph.Count];
        foreach (int root in roots)
            isNeeded[root] = true;
        for (int id = isNeeded.Length - 1; id >= 0; id--)
        {
            if (!isNeeded[id] || _fixedValues.ConstantValue(id) is not null)
                continue;
            if (Bound.Graph[id] is { Op: Op.Parameter } parameter && IsDerived(parameter.Index))
                isNeeded[parameter.Definition] = true;
            foreach (int operand in Bound.Graph.Operands(id))
                isNeeded[operand] = true;
        }

        return isNeeded;
    }

    private void CopyAll(bool[] isNeeded)
    {
        var refusals = new DiagnosticBag(Bound.Source);
        var refused = new HashSet<string>();
        for (int id = 0; id < isNeeded.Length; id++)
        {
            if (!isNeeded[id])
                continue;
            if (_fixedValues.ConstantValue(id) is not null)
                _copies[id] = _fixedValues.Import(id, Graph, Node.None);
            else if (FunctionWithNoForm(id) is not { } function)
                _copies[id] = Copy(id);
            else if (refused.Add(function))
                refusals.Report(Bound.SpanOf(id), ExportMessages.NoForm(function));
        }

        if (refusals.HasErrors)
            throw new ModelException(refusals.InSourceOrder());
    }

    private string? FunctionWithNoForm(int id)
    {
        Node node = Bound.Graph[id];
        if (node.Op == Op.Call)
            return Bound.Graph.CalleeOf(id) is not Interpolant and var callee ? callee.Name : null;
        return node.IsLeaf || OperationForms.Of(node.Op) is not null ? null : Operations.Of(node.Op).Name;
    }

    private int Copy(int id)
    {
        Node node = Bound.Graph[id];
        return node.Op switch
        {
            Op.Variable => Graph.Variable(node.Index),
            Op.Parameter when IsDerived(node.Index) => _copies[node.Definition],
            Op.Parameter => Graph.Parameter(Array.BinarySearch(Inputs, node.Index)),
            Op.Call => _tables.Expand((Interpolant)Bound.Graph.CalleeOf(id), Array.ConvertAll(Bound.Graph.Operands(id).ToArray(), CopyOf)),
            _ => Graph.Apply(node.Op, CopyOf(node.A), CopyOf(node.B), CopyOf(node.C)),
        };
    }
}
