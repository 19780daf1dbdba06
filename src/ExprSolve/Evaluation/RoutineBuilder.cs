using ExprSolve.Evaluation.Shapes;
using ExprSolve.Evaluation.Tapes;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation;

/// <summary>Differentiates each shape once, and the rest of the model, and works out where each of their outputs goes.</summary>
internal sealed class RoutineBuilder
{
    // Clearing a few cache lines for nothing costs less than starting on another range.
    private const int ShortestGap = 32;

    private readonly List<RoutinePart> _parts = [];
    private readonly SparsityPattern? _pattern;

    // One for each position of the vector and of the matrix.
    private readonly Filling[] _vectorFillings, _matrixFillings;

    private RoutineBuilder(Quantity quantity, Decomposition model, int limit)
    {
        (int relations, int unknowns) = (model.RowCount, model.ColumnCount);
        var rest = new ExpressionGraph(limit);
        (int[] roots, int[] rows) = model.AddRestTo(rest);
        _parts.Add(new RoutinePart(null, rest, Outputs.Of(quantity, rest, roots, rows)));
        foreach (TermShape shape in model.Shapes)
        {
            var graph = new ExpressionGraph();
            _parts.Add(new RoutinePart(shape, graph, Outputs.Of(quantity, graph, shape.AddTo(graph), [0, 1])));
        }

        if (quantity is Quantity.Jacobian or Quantity.Hessian)
            _pattern = BuildPattern(quantity == Quantity.Jacobian ? relations : unknowns, unknowns);
        _matrixFillings = new Filling[_pattern?.Count ?? 0];
        _vectorFillings = new Filling[quantity == Quantity.Hessian ? 0 : Routine.WritesByRelation(quantity) ? relations : unknowns];
    }

    /// <summary>How a position gets its value. All but a stored one must be cleared first.</summary>
    private enum Filling : byte
    {
        None,

        /// <summary>One output overwrites it.</summary>
        Stored,

        /// <summary>Outputs add to it.</summary>
        Summed,
    }

    public static Routine Build(Quantity quantity, Decomposition model, CompileOptions options)
    {
        var builder = new RoutineBuilder(quantity, model, options.LargestDerivative);
        Tape rest = builder.PlaceRest(builder._parts[0]);
        List<int[][]> positions = [];
        for (int k = 1; k < builder._parts.Count; k++)
            positions.Add(builder.PlaceShape(builder._parts[k]));
        var kernels = new Kernel[positions.Count];
        for (int k = 0; k < kernels.Length; k++)
            kernels[k] = builder.MakeKernel(builder._parts[k + 1], positions[k]);

        return new Routine(quantity, new TieredTape(rest, options.Backend), kernels, model.PanelCount)
        {
            Pattern = builder._pattern,
            MatrixLength = builder._matrixFillings.Length,
            VectorToClear = RangesToClear(builder._vectorFillings),
            MatrixToClear = RangesToClear(builder._matrixFillings),
        };
    }

    private static int[] RangesToClear(Filling[] fillings)
    {
        List<int> ranges = [];
        for (int position = 0; position < fillings.Length; position++)
        {
            if (fillings[position] == Filling.Stored)
                continue;
            if (ranges.Count == 0 || position - ranges[^1] >= ShortestGap)
                ranges.AddRange(position, position);
            ranges[^1] = position + 1;
        }

        return ranges.ToArray();
    }

    private static Buffer BufferOf(Output output) =>
        output.Destination is Destination.Jacobian or Destination.Hessian ? Buffer.Matrix : Buffer.Vector;

    /// <summary>The row and, in a matrix, the column of a shape's output in each instance.</summary>
    private static (int[] Rows, int[] Columns) Coordinates(TermShape shape, Output output)
    {
        int[] rows = output.Destination is Destination.Relation or Destination.Jacobian
            ? shape.RowsOf(output.First)
            : shape.UnknownsOf(output.First);
        int[] columns = BufferOf(output) == Buffer.Matrix ? shape.UnknownsOf(output.Second) : [];
        if (output.Destination != Destination.Hessian)
            return (rows, columns);
        int[] larger = new int[rows.Length], smaller = new int[rows.Length];
        for (int i = 0; i < rows.Length; i++)
            (larger[i], smaller[i]) = (Math.Max(rows[i], columns[i]), Math.Min(rows[i], columns[i]));
        return (larger, smaller);
    }

    private SparsityPattern BuildPattern(int rowCount, int columnCount)
    {
        var pattern = new PatternBuilder(rowCount, columnCount);
        List<int> rows = [], columns = [];
        foreach (RoutinePart part in _parts)
        {
            foreach (Output output in part.Outputs)
            {
                if (BufferOf(output) != Buffer.Matrix)
                    continue;
                if (part.Shape is null)
                {
                    rows.Add(output.First);
                    columns.Add(output.Second);
                }
                else
                {
                    (int[] shapeRows, int[] shapeColumns) = Coordinates(part.Shape, output);
                    pattern.Add(shapeRows, shapeColumns);
                }
            }
        }

        pattern.Add(rows.ToArray(), columns.ToArray());
        return pattern.Build();
    }

    private Filling[] FillingsOf(Output output) => BufferOf(output) == Buffer.Matrix ? _matrixFillings : _vectorFillings;

    private int Claim(Output output, int row, int column)
    {
        int position = BufferOf(output) == Buffer.Matrix ? _pattern!.IndexOf(row, column) : row;
        ref Filling filling = ref FillingsOf(output)[position];
        filling = filling == Filling.None ? Filling.Stored : Filling.Summed;
        return position;
    }

    private Tape PlaceRest(RoutinePart rest)
    {
        var stores = new Transfer[rest.Outputs.Count];
        for (int k = 0; k < stores.Length; k++)
        {
            Output output = rest.Outputs[k];
            stores[k] = new Transfer(output.Node, BufferOf(output), Claim(output, output.First, output.Second));
        }

        return TapeBuilder.Build(rest.Graph, stores);
    }

    private int[][] PlaceShape(RoutinePart part)
    {
        var positions = new int[part.Outputs.Count][];
        for (int k = 0; k < positions.Length; k++)
        {
            Output output = part.Outputs[k];
            (int[] rows, int[] columns) = Coordinates(part.Shape!, output);
            int[] claimed = positions[k] = new int[rows.Length];
            for (int i = 0; i < rows.Length; i++)
                claimed[i] = Claim(output, rows[i], columns.Length == 0 ? 0 : columns[i]);
        }

        return positions;
    }

    private Kernel MakeKernel(RoutinePart part, int[][] positions)
    {
        var stores = new Transfer[positions.Length];
        var targets = new LaneTarget[positions.Length];
        for (int k = 0; k < positions.Length; k++)
        {
            Output output = part.Outputs[k];
            Filling[] fillings = FillingsOf(output);
            bool adds = false;
            foreach (int position in positions[k])
                adds |= fillings[position] == Filling.Summed;

            // An output adds in all its instances or in none, so a position that it has to itself may become a sum too.
            for (int i = 0; adds && i < positions[k].Length; i++)
                fillings[positions[k][i]] = Filling.Summed;
            stores[k] = new Transfer(output.Node, BufferOf(output), k);
            targets[k] = new LaneTarget(BufferOf(output), positions[k], adds);
        }

        return KernelBuilder.Build(part.Shape!, TapeBuilder.Build(part.Graph, stores), targets);
    }

    /// <summary>A shape, or with none the rest of the model, with its derivative graph.</summary>
    private sealed record RoutinePart(TermShape? Shape, ExpressionGraph Graph, List<Output> Outputs);
}
