using System.Globalization;
using System.Text;
using ExprSolve.Graph;
using ExprSolve.Solvers.Exporting.Loops;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>Writes the loops and statements of one function. Brackets keep the order of the operations in each statement.</summary>
internal sealed class NestPrinter(SourceWriter writer, Procedure procedure)
{
    private const string Counters = "ijkl";

    // A longer expression gets a name, which also keeps its nesting within what compilers take.
    private const int LongestExpression = 72;

    private int _localCount;

    private enum Tightness
    {
        Sum,
        Product,
        Atom,
    }

    public List<string> Print(LoopNest nest)
    {
        List<string> body = PrintBody(nest);
        (char Counter, int Size)[] loops = [.. Enumerable.Reverse(nest.Sizes).Select((size, depth) => (Counters[depth], size))];
        return loops.Length == 0 ? body : writer.Loop(loops, body);
    }

    private static string Affine(double offset, long[] strides)
    {
        var text = new StringBuilder(offset == 0 ? "" : SourceWriter.Whole(offset));
        for (int depth = 0; depth < strides.Length; depth++)
        {
            long stride = strides[^(depth + 1)];
            if (stride == 0)
                continue;
            text.Append(text.Length > 0 ? (stride < 0 ? " - " : " + ") : (stride < 0 ? "-" : ""));
            text.Append(Math.Abs(stride) == 1 ? "" : SourceWriter.Whole(Math.Abs(stride)) + " * ").Append(Counters[depth]);
        }

        return text.Length == 0 ? "0" : text.ToString();
    }

    // A counter times its stride must fit in 32 bits, and −0 is no integer.
    private static bool IsSmallWhole(double number) =>
        double.IsInteger(number) && Math.Abs(number) < 1 << 28 && !(number == 0 && double.IsNegative(number));

    private static string Bracketed(Snippet operand, bool isNeeded) => isNeeded ? $"({operand.Text})" : operand.Text;

    private static Snippet Infix(string form, Tightness tightness, Snippet a, Snippet b) => new(
        form.Replace("#1", Bracketed(a, a.Tightness < tightness))
            .Replace("#2", Bracketed(b, b.Tightness <= tightness || b.Text[0] == '-')),
        tightness);

    private (StoreMode Mode, Snippet Value) Term(Snippet sign, Snippet term) =>
        sign.Text == writer.Number(1) ? (StoreMode.Add, term)
        : sign.Text == writer.Number(-1) ? (StoreMode.Subtract, term)
        : (StoreMode.Add, Infix("#1 * #2", Tightness.Product, sign, term));

    private List<string> PrintBody(LoopNest nest)
    {
        BodyStep[] steps = nest.Group.Steps;
        int[] uses = new int[steps.Length];
        foreach (int operand in steps.SelectMany(step => step.Operands))
            uses[operand]++;

        var snippets = new Snippet[steps.Length];
        var lines = new List<string>();
        var stores = new Queue<ArrayStore>(nest.Group.Bundles[nest.First].Stores);
        int describedRow = -1;
        int hole = 0;
        for (int k = 0; k < steps.Length; k++)
        {
            if (stores.Peek().Row is >= 0 and int row && row != describedRow && procedure.DescribeRow is { } describe)
                lines.Add(writer.Comment(describe(describedRow = row) + (nest.Count > 1 ? ", and those like it" : "")));
            BodyStep step = steps[k];
            double[] fillings = step.HasHole ? nest.Fillings(hole++) : [];
            if (step.Kind == BodyStepKind.Store)
            {
                (StoreMode mode, Snippet value) = step.B < 0 ? (StoreMode.Set, snippets[step.A]) : Term(snippets[step.B], snippets[step.A]);
                lines.Add(writer.Store(step.Array!, Index(nest, fillings), mode, value.Text, isInLoop: nest.Count > 1));
                stores.Dequeue();
                continue;
            }

            snippets[k] = step.Kind switch
            {
                BodyStepKind.Number => Number(nest, fillings),
                BodyStepKind.Load => new Snippet($"{step.Array}[{Index(nest, fillings)}]", Tightness.Atom),
                _ => Operation(step, Array.ConvertAll(step.Operands, operand => snippets[operand])),
            };
            bool isStoredNext = uses[k] == 1 && steps[k + 1] is { Kind: BodyStepKind.Store } next && next.A == k;
            if (uses[k] > 1 || (snippets[k].Text.Length > LongestExpression && !isStoredNext))
            {
                string name = "v" + SourceWriter.Whole(++_localCount);
                lines.Add(writer.Local(name, snippets[k].Text));
                snippets[k] = new Snippet(name, Tightness.Atom);
            }
        }

        return lines;
    }

    private string Index(LoopNest nest, double[] indices) =>
        nest.StridesOf(indices) is { } strides ? Affine(indices[0], strides) : FromTable(nest, indices, holdsIndices: true);

    private string FromTable(LoopNest nest, double[] numbers, bool holdsIndices) =>
        $"{writer.Tables.NameOf(numbers, holdsIndices)}[{Affine(0, nest.PassStrides())}]";

    private Snippet Number(LoopNest nest, double[] numbers)
    {
        if (procedure.GivesIndices)
            return new Snippet(Index(nest, numbers), Tightness.Sum);
        if (Array.TrueForAll(numbers, number => BitConverter.DoubleToInt64Bits(number) == BitConverter.DoubleToInt64Bits(numbers[0])))
            return new Snippet(writer.Number(numbers[0]), Tightness.Atom);
        bool areWhole = Array.TrueForAll(numbers, IsSmallWhole);
        return areWhole && nest.StridesOf(numbers) is { } strides
            ? new Snippet(writer.ToReal(Affine(numbers[0], strides)), Tightness.Atom)
            : new Snippet(FromTable(nest, numbers, holdsIndices: false), Tightness.Atom);
    }

    private Snippet Operation(BodyStep step, Snippet[] operands)
    {
        if (step.Lookup is { } lookup)
        {
            string table = writer.Tables.NameOf(lookup.Numbers, holdsIndices: false);
            string call = lookup.FindsCell ? $"$cell({table}, {SourceWriter.Whole(lookup.Numbers.Length)}, " : $"$entry({table}, ";
            return new Snippet(call + operands[0].Text + ")", Tightness.Atom);
        }

        string form = (step is { Op: Op.PowerInt, B: 2 } ? OperationForms.Square : OperationForms.Of(step.Op)!).In(writer.Language);
        return step.Op switch
        {
            Op.Add or Op.Subtract => Infix(form, Tightness.Sum, operands[0], operands[1]),
            Op.Multiply or Op.Divide => Infix(form, Tightness.Product, operands[0], operands[1]),
            Op.Negate => new(
                form.Replace("#1", Bracketed(operands[0], operands[0].Tightness < Tightness.Atom || operands[0].Text[0] == '-')),
                Tightness.Product),
            Op.PowerInt => Call(form, [operands[0].Text, step.B.ToString(CultureInfo.InvariantCulture)]),
            _ => Call(form, Array.ConvertAll(operands, operand => operand.Text)),
        };

        static Snippet Call(string form, string[] arguments)
        {
            for (int k = 0; k < arguments.Length; k++)
                form = form.Replace("#" + SourceWriter.Whole(k + 1), arguments[k]);
            return new Snippet(form, Tightness.Atom);
        }
    }

    /// <summary>The text of an expression, and how tightly its outermost operator binds.</summary>
    private readonly record struct Snippet(string Text, Tightness Tightness);
}
