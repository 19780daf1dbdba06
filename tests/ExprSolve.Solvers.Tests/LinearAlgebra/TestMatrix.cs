using MathNet.Numerics.LinearAlgebra;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

/// <summary>A sparse matrix, the kinds of it that the tests use, and checks that share no code with the solvers.</summary>
internal sealed class TestMatrix
{
    /// <summary>Elements at one place are added.</summary>
    public TestMatrix(int rows, int columns, IEnumerable<(int Row, int Column, double Value)> elements)
    {
        var sorted = elements.ToArray();
        Array.Sort(sorted.Select(e => (long)e.Row * columns + e.Column).ToArray(), sorted);
        List<(int Row, int Column, double Value)> merged = [];
        int[] starts = new int[rows + 1];
        foreach (var (row, column, value) in sorted)
        {
            if (merged.Count > 0 && (merged[^1].Row, merged[^1].Column) == (row, column))
                merged[^1] = (row, column, merged[^1].Value + value);
            else
                merged.Add((row, column, value));
            starts[row + 1] = merged.Count;
        }
        for (int row = 0; row < rows; row++)
            starts[row + 1] = Math.Max(starts[row + 1], starts[row]);
        Elements = [.. merged];
        Values = [.. merged.Select(e => e.Value)];
        Pattern = new SparsityPattern(rows, columns, starts, [.. merged.Select(e => e.Column)]);
    }

    public (int Row, int Column, double Value)[] Elements { get; }

    public SparsityPattern Pattern { get; }

    public double[] Values { get; }

    public int Rows => Pattern.RowCount;

    public int Columns => Pattern.ColumnCount;

    public static double Signed(Random random) => 2 * random.NextDouble() - 1;

    public static double[] RandomVector(int length, Random random) => [.. Enumerable.Range(0, length).Select(_ => Signed(random))];

    public static TestMatrix Of(Matrix<double> matrix) => new(matrix.RowCount, matrix.ColumnCount, matrix.EnumerateIndexed());

    public static TestMatrix Dense(int rows, int columns, Random random) =>
        Of(Matrix<double>.Build.Dense(rows, columns, RandomVector(rows * columns, random)));

    /// <summary>A dense matrix with the given singular values, and zeros for the rest.</summary>
    public static TestMatrix WithSingularValues(int rows, int columns, double[] singularValues, Random random)
    {
        var middle = Matrix<double>.Build.Dense(rows, columns, (i, j) => i == j && i < singularValues.Length ? singularValues[i] : 0);
        return Of(Dense(rows, rows, random).ToMathNet().QR().Q * middle * Dense(columns, columns, random).ToMathNet().QR().Q);
    }

    /// <summary>A wrapped diagonal, which gives full rank, and a few more elements a row.</summary>
    public static TestMatrix Scattered(int rows, int columns, int extra, Random random) => new(rows, columns,
        Enumerable.Range(0, Math.Max(rows, columns)).Select(i => (i % rows, i % columns, 0.5 + random.NextDouble()))
            .Concat(Enumerable.Range(0, rows * extra).Select(i => (i % rows, random.Next(columns), Signed(random)))));

    public static TestMatrix Band(int size, int below, int above, Func<int, double> valueAtOffset) => new(size, size,
        from row in Enumerable.Range(0, size)
        from offset in Enumerable.Range(-below, below + above + 1)
        where row + offset >= 0 && row + offset < size
        select (row, row + offset, valueAtOffset(offset)));

    /// <summary>The Laplacian on a square or cubic mesh, with several unknowns a point that are all coupled.</summary>
    public static TestMatrix Mesh(int side, int dimensions, int unknowns = 1)
    {
        int points = (int)Math.Pow(side, dimensions);
        List<(int, int, double)> elements = [];
        for (int point = 0; point < points; point++)
        {
            Couple(point, point, 2 * dimensions);
            for (int stride = 1; stride < points; stride *= side)
            {
                if (point / stride % side == 0)
                    continue;
                Couple(point, point - stride, -1);
                Couple(point - stride, point, -1);
            }
        }
        return new TestMatrix(points * unknowns, points * unknowns, elements);

        void Couple(int from, int to, double value)
        {
            for (int k = 0; k < unknowns * unknowns; k++)
                elements.Add((from * unknowns + k / unknowns, to * unknowns + k % unknowns,
                    k / unknowns == k % unknowns ? value : value / 8));
        }
    }

    /// <summary>A diagonal with full rows and columns before it.</summary>
    public static TestMatrix Arrow(int size, int width, double diagonal, Random random) => new(size, size,
        Enumerable.Range(0, size).Select(i => (i, i, diagonal * (1 + random.NextDouble()))).Concat(
            Enumerable.Range(0, size * width)
                .SelectMany(k => new[] { (k / size, k % size, Signed(random)), (k % size, k / size, Signed(random)) })));

    public TestMatrix With(Func<int, int, double, double> value) =>
        new(Rows, Columns, Elements.Select(e => (e.Row, e.Column, value(e.Row, e.Column, e.Value))));

    public TestMatrix WithRow(IEnumerable<(int Column, double Value)> row) =>
        new(Rows + 1, Columns, Elements.Concat(row.Select(e => (Rows, e.Column, e.Value))));

    public TestMatrix WithCopyOfRow(int row) => WithRow(Elements.Where(e => e.Row == row).Select(e => (e.Column, e.Value)));

    public TestMatrix Transposed() => new(Columns, Rows, Elements.Select(e => (e.Column, e.Row, e.Value)));

    public TestMatrix WithRowsShuffled(Random random)
    {
        int[] places = [.. Enumerable.Range(0, Rows)];
        random.Shuffle(places);
        return new TestMatrix(Rows, Columns, Elements.Select(e => (places[e.Row], e.Column, e.Value)));
    }

    public Matrix<double> ToMathNet() => Matrix<double>.Build.DenseOfIndexed(Rows, Columns, Elements);

    public double[] Times(double[] x, bool transposed = false)
    {
        double[] product = new double[transposed ? Columns : Rows];
        foreach (var (row, column, value) in Elements)
            product[transposed ? column : row] += value * x[transposed ? row : column];
        return product;
    }

    /// <summary>‖Ax − b‖ / (‖A‖‖x‖): the share by which A must change for x to be exact.</summary>
    public double BackwardError(double[] x, double[] b, bool transposed = false)
    {
        double[] sums = new double[b.Length];
        foreach (var (row, column, value) in Elements)
            sums[transposed ? column : row] += Math.Abs(value);
        return Times(x, transposed).Zip(b, (left, right) => Math.Abs(left - right)).Aggregate(Math.Max) / (sums.Max() * x.Max(Math.Abs));
    }

    /// <summary>The largest difference, as a share of the largest expected element.</summary>
    public static double Distance(IEnumerable<double> actual, IEnumerable<double> expected) =>
        actual.Zip(expected, (left, right) => Math.Abs(left - right)).Aggregate(Math.Max) / expected.Max(Math.Abs);
}
