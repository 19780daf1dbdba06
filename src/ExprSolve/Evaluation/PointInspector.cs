using ExprSolve.Graph;

namespace ExprSolve.Evaluation;

/// <summary>
/// Evaluates the model as it was written, node by node, with none of the splitting and SIMD of the compiled code. Unlike IEEE
/// arithmetic it never recovers from an undefined value: 1/(1/x) is NaN at 0. For one thread at a time.
/// </summary>
internal sealed class PointInspector(Evaluator evaluator)
{
    private readonly ExpressionGraph _graph = evaluator.System.Bound.Graph;
    private readonly double[] _values = new double[evaluator.System.Bound.Graph.Count];

    /// <summary>The value of any node at the last point; NaN where it is undefined, and infinite only by overflow.</summary>
    public double ValueOf(int node) => _values[node];

    public double Residual(int row) => _values[evaluator.System.Bound.Relations[row].Residual];

    public void Inspect(ReadOnlySpan<double> point)
    {
        double[] values = _values;
        for (int id = 0; id < values.Length; id++)
        {
            ref readonly Node node = ref _graph[id];
            values[id] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Variable => point[node.Index],
                Op.Parameter => evaluator.IsParameterSet(node.Index) || node.Definition < 0 ? evaluator.ValueOf(id) : values[node.Definition],
                Op.Call => Call(id),
                _ => Strict(node.Op, values[node.A], node.B < 0 ? 0 : values[node.B], node.C < 0 ? 0 : values[node.C]),
            };
        }
    }

    /// <summary>The innermost node that makes a relation undefined at the last point, or <see cref="Node.None"/>.</summary>
    public int UndefinedNode(int row)
    {
        int cause = Node.None;
        for (int id = evaluator.System.Bound.Relations[row].Residual; id != Node.None && double.IsNaN(_values[id]); id = UndefinedOperand(id))
            cause = id;
        return cause;
    }

    // An infinity from a pole is no value. One from overflow stands for a number too large to hold.
    private static double Strict(Op op, double a, double b, double c)
    {
        double value = Operations.Value(op, a, b, c);
        if (!double.IsInfinity(value))
            return value;
        bool isPole = op switch
        {
            Op.Divide => b == 0,
            Op.Power or Op.PowerInt => a == 0,
            Op.Ln or Op.Log10 or Op.Log2 or Op.Log1p or Op.Atanh => double.IsFinite(a),
            _ => false,
        };
        return isPole ? double.NaN : value;
    }

    private int UndefinedOperand(int id)
    {
        Node node = _graph[id];
        if (node.Op == Op.Parameter)
            return evaluator.IsParameterSet(node.Index) ? Node.None : node.Definition;
        if (node.Op == Op.Select && !double.IsNaN(_values[node.A]))
            return _values[node.A] != 0 ? node.B : node.C;
        foreach (int operand in _graph.Operands(id))
        {
            if (double.IsNaN(_values[operand]))
                return operand;
        }

        return Node.None;
    }

    private double Call(int id)
    {
        ReadOnlySpan<int> operands = _graph.Operands(id);
        Span<double> arguments = stackalloc double[operands.Length];
        for (int k = 0; k < operands.Length; k++)
            arguments[k] = _values[operands[k]];
        return _graph.CalleeOf(id).Invoke(arguments);
    }
}
