using System.Globalization;
using System.Runtime.CompilerServices;
using Antlr4.Runtime;
using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Syntax;
using static ExprSolve.Grammar.MinibexParser;

namespace ExprSolve.Formats;

/// <summary>A fault in one Minibex statement. The others are still checked.</summary>
internal sealed class MinibexException(DiagnosticCode code, ParserRuleContext place, string message) : Exception(message)
{
    public DiagnosticCode Code { get; } = code;

    public TextSpan Span { get; } = MinibexSyntax.SpanOf(place);
}

/// <summary>Evaluates Minibex expressions entry by entry into a graph, expanding functions and sums.</summary>
internal sealed partial class MinibexExpressions(NodeFactory nodes, DiagnosticBag diagnostics, CancellationToken cancellationToken)
{
    private const int SignPrecedence = 2;

    // How many powers the warning about a sign looks past, so that a long chain of them takes linear time.
    private const int LongestTower = 8;

    /// <summary>The constants and the variables. A name whose declaration had an error is null.</summary>
    public Dictionary<string, MinibexArray?> Globals { get; } = [];

    /// <summary>The indices of loops, and the arguments and temporary names of the function being expanded.</summary>
    public Dictionary<string, MinibexArray?> Locals { get; private set; } = [];

    public Dictionary<string, FunctionContext> Functions { get; } = [];

    /// <summary>The local names that were read.</summary>
    public HashSet<string> UsedLocals { get; } = [];

    public MinibexArray Evaluate(ExpressionContext expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        cancellationToken.ThrowIfCancellationRequested();
        var values = new Stack<MinibexArray>();
        var pending = new Stack<(Op Op, int Precedence)>();
        OperandContext[] operands = expression.operand();
        for (int k = 0; k < operands.Length; k++)
        {
            int type = k == 0 ? 0 : expression._operators[k - 1].Type;
            if (k > 0)
            {
                (Op op, int precedence) = Binary(type);
                Reduce(precedence);
                pending.Push((op, precedence));
            }

            if (operands[k].Start.Type is PLUS or MINUS)
            {
                pending.Push((operands[k].MINUS().Length % 2 == 1 ? Op.Negate : Op.Constant, SignPrecedence));
                if (type is DIVIDE or POWER
                    && expression._operators.Skip(k).Take(LongestTower).FirstOrDefault(next => next.Type != POWER)?.Type is TIMES or DIVIDE)
                {
                    WarnOfSign(operands[k]);
                }
            }

            values.Push(Operand(operands[k]));
        }

        Reduce(0);
        return values.Pop();

        // Op.Constant stands for a plus sign, which groups as a minus sign does.
        void Reduce(int least)
        {
            while (pending.TryPeek(out var top) && top.Precedence >= least)
            {
                pending.Pop();
                MinibexArray right = values.Pop();
                values.Push(top.Op switch
                {
                    Op.Constant => right,
                    Op.Negate => Map(Op.Negate, right, expression),
                    _ => Combine(top.Op, values.Pop(), right, expression),
                });
            }
        }
    }

    public int Whole(ExpressionContext expression) =>
        Scalar(Evaluate(expression), expression) is { Varies: false } value && double.IsInteger(value.Number)
            && Math.Abs(value.Number) < 1e9
            ? (int)nodes.Pin(value).Number
            : throw new MinibexException(DiagnosticCode.NotWhole, expression, "A size, an index or a range needs a constant whole number.");

    /// <summary>Runs an action for each value of a loop's index.</summary>
    public void ForEach(RangeContext range, Action pass)
    {
        int first = Whole(range.expression(0)), last = Whole(range.expression(1));
        string name = range.NAME().GetText();
        nodes.Spend(Math.Max(0, last - first + 1));
        Dictionary<string, MinibexArray?> outer = Locals;
        try
        {
            for (int index = first; index <= last; index++)
            {
                nodes.Spend(outer.Count);
                Locals = new(outer) { [name] = MinibexArray.Scalar(Value.Exact(index)) };
                pass();
            }
        }
        finally
        {
            Locals = outer;
        }
    }

    /// <summary>The value, which must hold no interval.</summary>
    public static MinibexArray Thin(MinibexArray value, ParserRuleContext place) =>
        value.Uppers is null || value.Items.Zip(value.Uppers).All(ends => ends.First.Number == ends.Second.Number)
            ? value.Lower
            : throw new MinibexException(DiagnosticCode.Unsupported, place,
                "An interval is supported only as a domain or the right side of '=' or 'in'. Use one number, or a variable.");

    private static (Op Op, int Precedence) Binary(int type) => type switch
    {
        PLUS => (Op.Add, 1),
        MINUS => (Op.Subtract, 1),
        TIMES => (Op.Multiply, 3),
        DIVIDE => (Op.Divide, 3),
        _ => (Op.Power, 4),
    };

    private static Value Scalar(MinibexArray value, ParserRuleContext place) => value.IsScalar
        ? Thin(value, place).Items[0]
        : throw new MinibexException(DiagnosticCode.IndexCount, place,
            $"A scalar is needed here, but this is {value.Size}. Index it, as in x(1).");

    private void WarnOfSign(OperandContext operand) => diagnostics.Report(DiagnosticCode.SuspectNumber, MinibexSyntax.SpanOf(operand),
        "In Minibex this sign reaches over the '*' or '/' that follows, so a/-b*c is a/(-(b*c)). Add brackets to show what is meant.");

    private MinibexArray Map(Op op, MinibexArray a, ParserRuleContext place)
    {
        nodes.Spend(a.Items.Length);
        return Thin(a, place) with { Items = Array.ConvertAll(a.Items, item => nodes.Apply(op, item)) };
    }

    private MinibexArray Combine(Op op, MinibexArray a, MinibexArray b, ParserRuleContext place)
    {
        (a, b) = (Thin(a, place), Thin(b, place));
        nodes.Spend(Math.Max(a.Items.Length, b.Items.Length));
        if (a.HasSizeOf(b) && (a.IsScalar || op is Op.Add or Op.Subtract))
            return a with { Items = [.. a.Items.Zip(b.Items, (x, y) => nodes.Apply(op, x, y))] };
        if (op == Op.Multiply && a.IsScalar)
            return b with { Items = Array.ConvertAll(b.Items, item => nodes.Apply(op, a.Items[0], item)) };
        if (op is Op.Multiply or Op.Divide && b.IsScalar)
            return a with { Items = Array.ConvertAll(a.Items, item => nodes.Apply(op, item, b.Items[0])) };
        if (op == Op.Multiply && a.Columns == b.Rows && a.Layers == 1 && b.Layers == 1)
            return Product(a, b);
        throw new MinibexException(DiagnosticCode.IndexCount, place, $"'{Operations.Of(op).Name}' cannot combine {a.Size} with {b.Size}. " +
            "Index or transpose one of them; a dot product is x'*y.");
    }

    private MinibexArray Product(MinibexArray a, MinibexArray b)
    {
        nodes.Spend((double)a.Rows * a.Columns * b.Columns);
        var items = new Value[a.Rows * b.Columns];
        for (int at = 0; at < items.Length; at++)
        {
            for (int k = 0; k < a.Columns; k++)
            {
                Value term = nodes.Apply(Op.Multiply, a.Items[at / b.Columns * a.Columns + k], b.Items[k * b.Columns + at % b.Columns]);
                items[at] = k == 0 ? term : nodes.Apply(Op.Add, items[at], term);
            }
        }

        return new MinibexArray(1, a.Rows, b.Columns, items);
    }

    private MinibexArray Operand(OperandContext operand)
    {
        nodes.Spend(1);
        SuffixContext[] suffixes = operand.suffix();
        string? name = operand.NAME()?.GetText();
        bool isCall = name is not null && !Locals.ContainsKey(name) && !Globals.ContainsKey(name) && suffixes is [{ Start.Text: "(" }, ..];
        MinibexArray value = isCall ? Call(name!, suffixes[0], operand) : name is not null ? Named(name, operand) : Primary(operand);
        foreach (SuffixContext suffix in suffixes.Skip(isCall ? 1 : 0))
        {
            value = suffix.TRANSPOSE() is null ? Indexed(value, suffix, operand) : value.Transposed();
            nodes.Spend(value.Items.Length);
        }

        return value;
    }

    private MinibexArray Named(string name, OperandContext place)
    {
        if (Locals.ContainsKey(name))
            UsedLocals.Add(name);
        if (Locals.TryGetValue(name, out MinibexArray? value) || Globals.TryGetValue(name, out value))
            return value ?? throw new MinibexException(DiagnosticCode.NotFixed, place, "");
        if (name == "oo")
            return MinibexArray.Scalar(Value.Exact(double.PositiveInfinity));
        if (name == "pi")
            return MinibexArray.Scalar(nodes.Parameter(MinibexTranslator.Pi, new Value(ValueKind.Rounded, Math.PI)));
        string guess = Spelling.Nearest(name, Globals.Keys.Take(10_000)) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        throw new MinibexException(DiagnosticCode.NotFixed, place, $"'{name}' is not declared. Add it to the Variables.{guess}");
    }

    private MinibexArray Primary(OperandContext operand)
    {
        if (operand.NUMBER() is { } number)
        {
            double value = NumberLiteral.Parse(number.GetText(), out bool isExact);
            if (!isExact && value == 0)
            {
                throw new MinibexException(DiagnosticCode.BadNumber, operand,
                    "This is too small for a double and would be read as 0. Change the units.");
            }

            return MinibexArray.Scalar(new Value(isExact ? ValueKind.Exact : ValueKind.Rounded, value));
        }

        if (operand.BITS() is { } bits)
        {
            return long.TryParse(bits.GetText().AsSpan(1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out long raw)
                && BitConverter.Int64BitsToDouble(raw) is var value && !double.IsNaN(value)
                ? MinibexArray.Scalar(Value.Given(value))
                : throw new MinibexException(DiagnosticCode.BadNumber, operand,
                    "These are not the bits of a number. Give at most 16 hexadecimal digits.");
        }

        if (operand.sum() is { } sum)
            return Sum(sum);
        if (operand.group() is { } group)
            return Group(group);
        ExpressionContext[] ends = operand.interval()?.expression() ?? operand.ball().expression();
        Value a = Scalar(Evaluate(ends[0]), ends[0]), b = Scalar(Evaluate(ends[1]), ends[1]);
        return operand.ball() is null
            ? new(1, 1, 1, [a], [b])
            : new(1, 1, 1, [nodes.Apply(Op.Subtract, a, b)], [nodes.Apply(Op.Add, a, b)]);
    }

    private MinibexArray Sum(SumContext sum)
    {
        MinibexArray? total = null;
        ForEach(sum.range(),
            () => total = total is null ? Evaluate(sum.expression()) : Combine(Op.Add, total, Evaluate(sum.expression()), sum));
        return total ?? MinibexArray.Scalar(Value.Exact(0));
    }

    private MinibexArray Group(GroupContext group)
    {
        if (group.relation() is not null)
        {
            throw new MinibexException(DiagnosticCode.ConditionMismatch, group,
                "A constraint is not a value. Write it as a statement of its own.");
        }

        MinibexArray[] parts = Array.ConvertAll(group.expression(), Evaluate);
        if (parts.Length == 1)
            return parts[0];
        nodes.Spend(parts.Sum(part => (double)part.Items.Length));
        return (group._row.Count > 0 ? MinibexArray.Row(parts) : MinibexArray.Column(parts))
            ?? throw new MinibexException(DiagnosticCode.BadList, group,
                "The parts of this vector or matrix differ in size. Make them agree.");
    }
}
