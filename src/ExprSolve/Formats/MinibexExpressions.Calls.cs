using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Syntax;
using static ExprSolve.Grammar.MinibexParser;

namespace ExprSolve.Formats;

// What follows a name or a bracket: arguments or indices.
internal sealed partial class MinibexExpressions
{
    private readonly HashSet<string> _expanding = [];

    /// <summary>The sizes of a declaration; a scalar has none.</summary>
    public int[] Sizes(SymbolContext symbol)
    {
        int[] sizes = Array.ConvertAll(symbol.size(), size => Whole(size.expression()));
        if (sizes.Length > 3 || sizes.Any(size => size < 1))
            throw new MinibexException(DiagnosticCode.IndexCount, symbol, "An array has one to three sizes, each of at least 1.");
        nodes.Spend(sizes.Aggregate(1.0, (product, size) => product * size));
        return sizes;
    }

    /// <summary>A value in the size of a declaration. A scalar fills it, and a row may stand for a column.</summary>
    public static MinibexArray Fitted(MinibexArray value, MinibexArray declared, Antlr4.Runtime.ParserRuleContext place)
    {
        int count = declared.Items.Length;
        if (value.IsScalar)
            return declared with { Items = Filled(value.Items), Uppers = value.Uppers is null ? null : Filled(value.Uppers) };
        return value.Items.Length == count && (value.Columns == declared.Columns || (value.IsVector && declared.IsVector))
            ? declared with { Items = value.Items, Uppers = value.Uppers }
            : throw new MinibexException(DiagnosticCode.IndexCount, place,
                $"This is {value.Size}, but {declared.Size} is needed. Make the sizes agree.");

        Value[] Filled(Value[] one) => [.. Enumerable.Repeat(one[0], count)];
    }

    private MinibexArray Indexed(MinibexArray value, SuffixContext suffix, OperandContext place)
    {
        IndexContext[] indices = suffix.index();
        (int First, int Count)[] ranges = [(0, value.Layers), (0, value.Rows), (0, value.Columns)];

        // One index picks an entry of a vector, a row of a matrix, or a matrix of a stack.
        int dimension = value.Layers > 1 || indices.Length == 3 ? 0 : indices.Length == 1 && value.Rows == 1 ? 2 : 1;
        if (dimension + indices.Length > 3)
            throw new MinibexException(DiagnosticCode.IndexCount, place, $"This has too many indices for {value.Size}.");
        int origin = suffix.OPEN_SQUARE() is null ? 1 : 0;
        foreach (IndexContext index in indices)
        {
            if (index.expression() is [_, ..] ends)
            {
                int first = Whole(ends[0]), last = ends.Length > 1 ? Whole(ends[1]) : first, size = ranges[dimension].Count;
                if (first < origin || last < first || last >= origin + size)
                {
                    throw new MinibexException(DiagnosticCode.OutOfRange, place, FormattableString.Invariant(
                        $"The index {(first < origin ? first : last)} must be from {origin} to {origin + size - 1}."));
                }

                ranges[dimension] = (first - origin, last - first + 1);
            }

            dimension++;
        }

        return value.Slice(ranges[0], ranges[1], ranges[2]);
    }

    private MinibexArray Call(string name, SuffixContext suffix, OperandContext place)
    {
        MinibexArray[] arguments = Array.ConvertAll(suffix.index(), index => index.COLON() is null
            ? Evaluate(index.expression(0))
            : throw new MinibexException(DiagnosticCode.Unexpected, index, "An argument cannot be a range."));
        if (Functions.TryGetValue(name, out FunctionContext? function))
            return Expand(name, function, arguments, place);
        if (name is "inf" or "sup" && arguments is [var interval])
            return name == "sup" ? interval.Upper : interval.Lower;
        if (name == "mid" && arguments is [var range])
            return Combine(Op.Divide, Combine(Op.Add, range.Lower, range.Upper, place), MinibexArray.Scalar(Value.Exact(2)), place);

        Value[] scalars = Array.ConvertAll(arguments, argument => Scalar(argument, place));
        if (name == "chi" && scalars is [var test, var then, var otherwise])
            return MinibexArray.Scalar(nodes.Select(nodes.Compare(Op.LessEqual, test, Value.Exact(0)), then, otherwise));
        if (BuiltIns.Find(name) is not { } op)
        {
            throw new MinibexException(DiagnosticCode.Unsupported, place, name is "diff" or "integer" or "saw"
                ? $"The Minibex operator '{name}' is not supported. Write the model without it."
                : $"'{name}' is not a function, or not one that is supported. Declare it above, or write {name}*(…) for a product.");
        }

        if (BuiltIns.IsVariadic(op) ? scalars.Length < 2 : scalars.Length != Operations.Of(op).Arity)
        {
            throw new MinibexException(DiagnosticCode.ArgumentCount, place,
                $"'{name}' takes {Spelling.Counted(Operations.Of(op).Arity, "argument")}.");
        }

        return MinibexArray.Scalar(scalars.Length == 1 ? nodes.Apply(op, scalars[0]) : scalars.Aggregate((a, b) => nodes.Apply(op, a, b)));
    }

    private MinibexArray Expand(string name, FunctionContext function, MinibexArray[] arguments, OperandContext place)
    {
        // The symbols after the arguments are assignments.
        SymbolContext[] symbols = function.symbol();
        int arity = function._arguments.Count;
        if (arguments.Length != arity)
            throw new MinibexException(DiagnosticCode.ArgumentCount, place, $"'{name}' takes {Spelling.Counted(arity, "argument")}.");
        if (!_expanding.Add(name))
            throw new MinibexException(DiagnosticCode.Cycle, place, $"'{name}' calls itself, which a function cannot do.");

        Dictionary<string, MinibexArray?> outer = Locals;
        try
        {
            Locals = [];
            for (int k = 0; k < symbols.Length; k++)
            {
                if (k < arity != (symbols[k].expression() is null))
                {
                    throw new MinibexException(DiagnosticCode.Unexpected, symbols[k],
                        "An argument has no value, and an assignment needs one.");
                }

                Locals[symbols[k].NAME().GetText()] = k < arity
                    ? Fitted(arguments[k], MinibexArray.Of(Sizes(symbols[k]), _ => default), place)
                    : Evaluate(symbols[k].expression());
            }

            return Evaluate(function.expression());
        }
        finally
        {
            Locals = outer;
            _expanding.Remove(name);
        }
    }
}
