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
    private readonly bool[] _isNumber;
    private readonly bool _isForHessian;

    /// <param name="system">The model.</param>
    /// <param name="shown">Further nodes of it that are wanted.</param>
    /// <param name="limit">The most nodes that the graph may gain.</param>
    /// <param name="isForHessian">Whether to prefer the forms whose second derivatives do not overflow.</param>
    /// <exception cref="ModelException">The model calls a function that has no form.</exception>
    public PortableModel(CompiledSystem system, int[] shown, int limit, bool isForHessian = false)
    {
        Bound = system.Bound;
        _fixedValues = system.FixedValues;
        Graph = new ExpressionGraph(limit, system.UnknownCount);
        _isForHessian = isForHessian;
        _tables = new TableFormulas(Graph);
        _copies = new int[Bound.Graph.Count];
        _isNumber = FindNumbers();
        Inputs = [.. Enumerable.Range(0, Bound.Parameters.Length).Where(IsInput)];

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

    /// <summary>Whether a node of the copy is a divisor that needs no watching.</summary>
    public bool IsNeverZero(int node) => Graph[node] is { Op: Op.Constant, Value: not 0 } || _tables.IsWidth(node);

    // Past |a| = 710 the slope of 1/cosh² is 0·∞, while that of the logistic density stays finite. Near zero this form would cancel.
    private static int SaturatingTanh(Expr a) =>
        a.Apply(Op.Abs).Apply(Op.Less, a.Number(1)).Select(a.Apply(Op.Tanh), 2 * (2 * a).Apply(Op.Logistic) - 1).Id;

    // A constant that has come through a pole, as atan(1/0) has, keeps its operations, so that the solver finds the pole.
    private bool[] FindNumbers()
    {
        bool[] isNumber = new bool[Bound.Graph.Count];
        for (int id = 0; id < isNumber.Length; id++)
        {
            Node node = Bound.Graph[id];
            isNumber[id] = _fixedValues.ConstantValue(id) is { } value && !(double.IsInfinity(value) && IsOnPole(node));
            if (node is { Op: Op.Parameter, Definition: >= 0 })
                isNumber[id] &= isNumber[node.Definition];
            foreach (int operand in Bound.Graph.Operands(id))
                isNumber[id] &= isNumber[operand];
        }

        return isNumber;
    }

    private bool IsOnPole(Node node) => Operations.Find(node.Op) is { } row
        && _fixedValues.ConstantValue(node.A) is double a and > double.NegativeInfinity and < double.PositiveInfinity
        && !row.OverflowsAt(a, node.B < 0 ? 0 : _fixedValues.ConstantValue(node.B) ?? 0);

    private bool IsInput(int parameter) => !Bound.Parameters[parameter].IsStructural && !IsDerived(parameter);

    // Nothing below a constant is needed, so a function with no form may still be called on numbers.
    private bool[] FindNeeded(int[] roots)
    {
        bool[] isNeeded = new bool[Bound.Graph.Count];
        foreach (int root in roots)
            isNeeded[root] = true;
        for (int id = isNeeded.Length - 1; id >= 0; id--)
        {
            if (!isNeeded[id] || _isNumber[id])
                continue;
            if (Bound.Graph[id] is { Op: Op.Parameter } parameter && !IsInput(parameter.Index))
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
            if (_isNumber[id])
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
            Op.Parameter when !IsInput(node.Index) => _copies[node.Definition],
            Op.Parameter => Graph.Parameter(Array.BinarySearch(Inputs, node.Index)),
            Op.Call => _tables.Expand((Interpolant)Bound.Graph.CalleeOf(id), Array.ConvertAll(Bound.Graph.Operands(id).ToArray(), CopyOf)),
            Op.Tanh when _isForHessian && node.Varies => SaturatingTanh(new Expr(Graph, CopyOf(node.A))),
            _ => Graph.Apply(node.Op, CopyOf(node.A), CopyOf(node.B), CopyOf(node.C)),
        };
    }
}
