using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Formats.Nl;

/// <summary>Reads the expressions of an .nl file, which are in prefix order with a node on each line.</summary>
/// <param name="fields">The file.</param>
/// <param name="graph">Receives the nodes. Constants go in as rounded, so that nothing folds and the text shows what the file has.</param>
/// <param name="variable">Gives the node for a variable's number.</param>
internal sealed class NlExpressions(NlFields fields, ExpressionGraph graph, Func<int, int> variable)
{
    private readonly ValueList<int> _operands = new();
    private readonly ValueList<OpenOperator> _pending = new();

    /// <summary>Adds two nodes. x + -y and x + -2*y read better as differences, and have the same value.</summary>
    public static int Sum(ExpressionGraph graph, int left, int right)
    {
        Node term = graph[right];
        if (term.Op == Op.Negate)
            return graph.Apply(Op.Subtract, left, term.A);
        if (term is { Op: Op.Constant, Value: < 0 })
            return graph.Apply(Op.Subtract, left, graph.Apply(Op.Negate, right));
        if (term.Op == Op.Multiply && graph[term.A] is { Op: Op.Constant, Value: < 0 })
            return graph.Apply(Op.Subtract, left, graph.Apply(Op.Multiply, graph.Apply(Op.Negate, term.A), term.B));
        return graph.Apply(Op.Add, left, right);
    }

    public int Read()
    {
        do
        {
            ReadNode();
            fields.EndLine();
            while (_pending.Count > 0 && _operands.Count == _pending.Last.End)
            {
                OpenOperator complete = _pending.Pop();
                int node = Apply(complete.Opcode, _operands.From(complete.First));
                _operands.Count = complete.First;
                _operands.Add(node);
            }
        }
        while (_pending.Count > 0);
        return _operands.Pop();
    }

    /// <summary>The operation that an operator is, or repeats along its list.</summary>
    private static Op? Plain(NlOpcode opcode) => opcode switch
    {
        NlOpcode.Plus or NlOpcode.Sum => Op.Add,
        NlOpcode.Minus => Op.Subtract,
        NlOpcode.Times => Op.Multiply,
        NlOpcode.Divide => Op.Divide,
        NlOpcode.Power or NlOpcode.ConstantExponent or NlOpcode.ConstantBase => Op.Power,
        NlOpcode.Min => Op.Min,
        NlOpcode.Max => Op.Max,
        NlOpcode.Floor => Op.Floor,
        NlOpcode.Ceil => Op.Ceil,
        NlOpcode.Abs => Op.Abs,
        NlOpcode.Negate => Op.Negate,
        NlOpcode.Or or NlOpcode.Exists => Op.Or,
        NlOpcode.And or NlOpcode.ForAll => Op.And,
        NlOpcode.Less or NlOpcode.NotAtMost => Op.Less,
        NlOpcode.LessEqual or NlOpcode.AtLeast => Op.LessEqual,
        NlOpcode.Equal or NlOpcode.Exactly => Op.Equal,
        NlOpcode.NotEqual or NlOpcode.NotExactly => Op.NotEqual,
        NlOpcode.Not => Op.Not,
        NlOpcode.Tanh => Op.Tanh,
        NlOpcode.Tan => Op.Tan,
        NlOpcode.Sqrt => Op.Sqrt,
        NlOpcode.Sinh => Op.Sinh,
        NlOpcode.Sin => Op.Sin,
        NlOpcode.Log10 => Op.Log10,
        NlOpcode.Log => Op.Ln,
        NlOpcode.Exp => Op.Exp,
        NlOpcode.Cosh => Op.Cosh,
        NlOpcode.Cos => Op.Cos,
        NlOpcode.Atanh => Op.Atanh,
        NlOpcode.Atan2 => Op.Atan2,
        NlOpcode.Atan => Op.Atan,
        NlOpcode.Asinh => Op.Asinh,
        NlOpcode.Asin => Op.Asin,
        NlOpcode.Acosh => Op.Acosh,
        NlOpcode.Acos => Op.Acos,
        _ => null,
    };

    private static Expr Truncated(Expr a) => a.Apply(Op.Sign) * a.Apply(Op.Abs).Apply(Op.Floor);

    private void ReadNode()
    {
        switch (fields.NextLine().Letter())
        {
            case ('n' or 's' or 'l') and var kind:
                _operands.Add(graph.Constant(fields.Number(kind), exact: false));
                break;
            case 'v':
                _operands.Add(variable(fields.Whole()));
                break;
            case 'o':
                NlOpcode opcode = fields.Opcode();
                _pending.Add(new OpenOperator(opcode, _operands.Count, _operands.Count + ReadOperandCount(opcode)));
                break;
            case 'f' or 'h':
                throw fields.Error(NlMessages.ImportedCall);
            default:
                throw fields.Error(NlMessages.NeedsNode);
        }
    }

    // A list has its length on the next line. A piecewise-linear term counts its slopes, and has as many other operands.
    private long ReadOperandCount(NlOpcode opcode) => opcode switch
    {
        NlOpcode.Min or NlOpcode.Max or NlOpcode.Sum or NlOpcode.ForAll or NlOpcode.Exists or NlOpcode.Count or NlOpcode.NumberOf =>
            fields.NextLine().Count(),
        NlOpcode.PiecewiseLinear => 2L * fields.NextLine().Count(),
        NlOpcode.If or NlOpcode.Implies => 3,
        NlOpcode.Remainder or NlOpcode.Excess or NlOpcode.Quotient or NlOpcode.Trunc or NlOpcode.SignedPower or NlOpcode.Iff => 2,
        NlOpcode.GreaterEqual or NlOpcode.Greater or NlOpcode.AtMost or NlOpcode.NotAtLeast => 2,
        NlOpcode.Square or NlOpcode.Logistic => 1,
        _ => Plain(opcode) is { } op ? Operations.Of(op).Arity : throw fields.Error(NlMessages.OtherOperator(opcode)),
    };

    private int Apply(NlOpcode opcode, ReadOnlySpan<int> operands)
    {
        if (operands.IsEmpty)
            return opcode is NlOpcode.Sum or NlOpcode.Count ? ExpressionGraph.Zero : throw fields.Error(NlMessages.EmptyList);
        var a = new Expr(graph, operands[0]);
        var b = new Expr(graph, operands[^1]);
        Expr result = opcode switch
        {
            // The remainder has the sign of a, and the quotient is rounded toward zero.
            NlOpcode.Remainder => a.Apply(Op.Sign) * a.Apply(Op.Abs).Apply(Op.Mod, b.Apply(Op.Abs)),
            NlOpcode.Quotient => Truncated(a / b),
            NlOpcode.Trunc => graph[b.Id] is { Op: Op.Constant, Value: 0 } ? Truncated(a) : throw fields.Error(NlMessages.TruncToDigits),
            NlOpcode.Excess => a.Apply(Op.Subtract, b).Apply(Op.Max, a.Number(0)),
            NlOpcode.Square => a.Squared(),
            NlOpcode.Logistic => 1 / (1 + (-a).Apply(Op.Exp)),
            NlOpcode.SignedPower => a.Apply(Op.Sign) * a.Apply(Op.Abs).Apply(Op.Power, b),
            NlOpcode.PiecewiseLinear => PiecewiseLinear(operands[..^1], b),
            NlOpcode.GreaterEqual or NlOpcode.AtMost => b.Apply(Op.LessEqual, a),
            NlOpcode.Greater or NlOpcode.NotAtLeast => b.Apply(Op.Less, a),
            NlOpcode.If or NlOpcode.Implies => a.Select(new Expr(graph, operands[1]), b),
            NlOpcode.Iff => Truth(a).Apply(Op.Equal, Truth(b)),
            NlOpcode.Count => Tally(operands, equalTo: null),
            NlOpcode.NumberOf => Tally(operands[1..], equalTo: a),
            _ => new Expr(graph, Fold(Plain(opcode)!.Value, operands)),
        };
        return result.Id;
    }

    private int Fold(Op op, ReadOnlySpan<int> operands)
    {
        int node = operands.Length == 1 && Operations.Of(op).Arity == 1 ? graph.Apply(op, operands[0]) : operands[0];
        foreach (int operand in operands[1..])
            node = op == Op.Add ? Sum(graph, node, operand) : graph.Apply(op, node, operand);
        return node;
    }

    // A condition is 1 or 0, but the file may have any number in its place.
    private Expr Truth(Expr a) => graph[a.Id].Op is >= Op.Less and <= Op.Not ? a : a.Apply(Op.NotEqual, a.Number(0));

    /// <summary>How many items equal a value, or without one, how many are true.</summary>
    private Expr Tally(ReadOnlySpan<int> items, Expr? equalTo)
    {
        var count = new Expr(graph, ExpressionGraph.Zero);
        foreach (int item in items)
            count += equalTo?.Apply(Op.Equal, new Expr(graph, item)) ?? Truth(new Expr(graph, item));
        return count;
    }

    /// <summary>
    /// The continuous function that is 0 at x = 0 and has the slopes s between the breakpoints b: the slope at 0 times x, and for each
    /// breakpoint, the change of slope times the part of x that lies beyond it, as seen from 0.
    /// </summary>
    /// <param name="pieces">s₀, b₁, s₁, …, bₙ, sₙ.</param>
    /// <param name="x">The argument.</param>
    private Expr PiecewiseLinear(ReadOnlySpan<int> pieces, Expr x)
    {
        int slopeAtZero = 0;
        for (int k = 0; k < pieces.Length; k++)
        {
            Node piece = graph[pieces[k]];
            bool isBreakpoint = k % 2 == 1;
            bool isOutOfOrder = isBreakpoint && k > 1 && piece.Value < graph[pieces[k - 2]].Value;
            if (piece.Op != Op.Constant || !double.IsFinite(piece.Value) || isOutOfOrder)
                throw fields.Error(NlMessages.IrregularPieces);
            if (isBreakpoint && piece.Value < 0)
                slopeAtZero = k + 1;
        }

        Expr sum = new Expr(graph, pieces[slopeAtZero]) * x;
        for (int k = 1; k < pieces.Length; k += 2)
        {
            var before = new Expr(graph, pieces[k - 1]);
            var after = new Expr(graph, pieces[k + 1]);
            var offset = new Expr(graph, Sum(graph, x.Id, graph.Apply(Op.Negate, pieces[k])));
            sum += k > slopeAtZero
                ? (after - before) * offset.Apply(Op.Max, x.Number(0))
                : (before - after) * offset.Apply(Op.Min, x.Number(0));
        }

        return sum;
    }

    /// <summary>An operator whose operands are those from <paramref name="First"/> up to <paramref name="End"/> on the stack.</summary>
    private readonly record struct OpenOperator(NlOpcode Opcode, int First, long End);
}
