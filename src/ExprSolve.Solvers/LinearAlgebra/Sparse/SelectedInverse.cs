namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The elements of Z = (LDLᵀ)⁻¹ on the pattern of L, by Takahashi's equations. Z·L = L⁻ᵀD⁻¹ equals D⁻¹ on and below the diagonal, so each
/// column of Z follows from the later columns, and needs only their elements in its own front.
/// </summary>
internal sealed class SelectedInverse(SymmetricFactors[] parts, int order)
{
    private const int Absent = -1;

    // For each part, Z below its diagonal, laid out as L is.
    private readonly double[][] _below = Array.ConvertAll(parts, part => new double[part.Length]);

    // By position: the diagonal of Z, where its column lies, and its row in the present front.
    private readonly double[] _diagonal = new double[order];
    private readonly Column[] _columns = new Column[order];
    private readonly int[] _rows = [.. Enumerable.Repeat(Absent, order)];
    private double[] _front = [];

    /// <summary>The diagonal of Z, by position.</summary>
    public double[] FindDiagonal()
    {
        for (int part = parts.Length - 1; part >= 0; part--)
            FindColumnsOf(part);
        return _diagonal;
    }

    private void FindColumnsOf(int part)
    {
        SymmetricFactors factors = parts[part];
        int firstLabel = factors.LabelCount, pivot = factors.PivotCount, element = factors.Length;
        for (int front = factors.Sizes.Length - 1; front >= 0; front--)
        {
            int size = factors.Sizes[front], pivots = factors.PivotCounts[front];
            firstLabel -= size;
            ReadOnlySpan<int> labels = factors.Labels.AsSpan(firstLabel, size);
            Buffers.Reserve(ref _front, (long)size * size);
            GatherBorder(labels, pivots);
            for (int k = pivots - 1; k >= 0; k--)
            {
                int length = size - k - 1;
                element -= length;
                _columns[labels[k]] = new Column(part, element, firstLabel + k + 1, length);
                _diagonal[labels[k]] = FindColumn(part, size, k, --pivot, element);
            }
        }
    }

    /// <summary>
    /// Fills the rows and columns of the front that later fronts have eliminated. Any two of them were passed on together until one was a
    /// pivot, whose column thus has the other. So nothing that the last front left there remains.
    /// </summary>
    private void GatherBorder(ReadOnlySpan<int> labels, int pivots)
    {
        int size = labels.Length;
        for (int i = pivots; i < size; i++)
            _rows[labels[i]] = i;
        for (int i = pivots; i < size; i++)
        {
            _front[i * size + i] = _diagonal[labels[i]];
            Column column = _columns[labels[i]];
            int[] columnLabels = parts[column.Part].Labels;
            double[] below = _below[column.Part];
            for (int k = 0; k < column.Length; k++)
            {
                int row = _rows[columnLabels[column.FirstLabel + k]];
                if (row != Absent)
                    _front[i * size + row] = _front[row * size + i] = below[column.FirstElement + k];
            }
        }

        foreach (int label in labels)
            _rows[label] = Absent;
    }

    /// <returns>The element on the diagonal.</returns>
    private double FindColumn(int part, int size, int k, int pivot, int element)
    {
        SymmetricFactors factors = parts[part];
        int length = size - k - 1;
        ReadOnlySpan<double> lower = factors.Lower.Slice(element, length);
        Span<double> column = _below[part].AsSpan(element, length);
        (double diagonal, double coupling) = factors.InverseOfPivot(pivot);
        for (int i = 0, row = k + 1; i < length; i++, row++)
        {
            column[i] = (i == 0 ? coupling : 0) - Vectors.Dot(_front.AsSpan(row * size + k + 1, length), lower);
            _front[row * size + k] = _front[k * size + row] = column[i];
        }

        return _front[k * size + k] = diagonal - Vectors.Dot(column, lower);
    }

    /// <summary>Where the elements of a column below its diagonal lie, and the labels of their rows.</summary>
    private readonly record struct Column(int Part, int FirstElement, int FirstLabel, int Length);
}
