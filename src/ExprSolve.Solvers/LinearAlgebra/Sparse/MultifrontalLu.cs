using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Numerical LU along a <see cref="FrontalPlan"/> (Duff and Reid, 1984). Every factorisation tests every pivot against its column. A small
/// one is replaced from within its front, or else its row and column are delayed.
/// </summary>
internal sealed unsafe class MultifrontalLu(FrontalPlan plan)
{
    private readonly FrontalFactors _factors = new(plan);
    private readonly FrontWalk _walk = new(plan);
    private readonly double[] _permuted = new double[plan.Size];

    public FrontalPlan Plan => plan;

    /// <inheritdoc cref="FrontalFactors.UpperSquares"/>
    public double UpperSquares => _factors.UpperSquares;

    /// <inheritdoc cref="FrontWalk.Elements"/>
    public double[] Elements => _walk.Elements;

    /// <summary>Factors with pivots that are at least <paramref name="threshold"/> times the largest element of their columns.</summary>
    public FactorOutcome Factor(double threshold)
    {
        _factors.Clear();
        var kernel = new LuKernel(_factors, plan.Borders, threshold);
        return _walk.Factor(ref kernel, allowance: 1e7 + 20 * plan.Work + 200.0 * Elements.Length);
    }

    public Determinant FindDeterminant() => _factors.FindDeterminant().Permuted(plan.RowPositions).Permuted(plan.ColumnPositions);

    /// <summary>Overwrites b with the x of Ax = b, or of Aᵀx = b.</summary>
    public void Solve(Span<double> b, bool transposed = false)
    {
        var (from, to) = transposed ? (plan.ColumnPositions, plan.RowPositions) : (plan.RowPositions, plan.ColumnPositions);
        double[] vector = _permuted;
        for (int i = 0; i < from.Length; i++)
            vector[from[i]] = b[i];
        for (int turn = 0; turn < plan.BlockCount; turn++)
        {
            int block = transposed ? plan.BlockCount - 1 - turn : turn;
            if (!transposed && block > 0)
                SubtractCouplings(block, transposed);
            _factors.Solve(block, vector, transposed);
            if (transposed && block > 0)
                SubtractCouplings(block, transposed);
        }

        for (int i = 0; i < to.Length; i++)
            b[i] = vector[to[i]];
    }

    /// <summary>Takes the earlier blocks' unknowns out of a block's equations; for the transpose, its unknowns out of theirs.</summary>
    private void SubtractCouplings(int block, bool transposed)
    {
        var (places, elements, vector) = (plan.SlotPlaces, Elements, _permuted);
        for (int position = _factors.FirstPosition(block), end = _factors.FirstPosition(block + 1); position < end; position++)
        {
            for (int slot = plan.FirstSlots[plan.Size + position]; slot < plan.FirstSlots[plan.Size + position + 1]; slot++)
                vector[transposed ? places[slot] : position] -= elements[slot] * vector[transposed ? position : places[slot]];
        }
    }

    private readonly struct LuKernel(FrontalFactors factors, int[] borders, double threshold) : IFrontKernel
    {
        public int LabelCount => factors.LabelCount;

        public static long PackedLength(nint count) => count * count;

        public static void Pack(double* source, nint count, nint size, double* target)
        {
            for (nint column = 0; column < count; column++, source += size, target += count)
                Level1.Copy(source, target, count);
        }

        public static void ExtendAdd(double* source, nint count, int* places, double* target, nint size)
        {
            nint column = 0;
            for (; column + 2 <= count; column += 2, source += 2 * count)
            {
                double* first = target + places[column] * size, second = target + places[column + 1] * size, nextSource = source + count;
                for (nint row = 0; row < count; row++)
                {
                    nint place = places[row];
                    first[place] += source[row];
                    second[place] += nextSource[row];
                }
            }

            if (column < count)
            {
                double* last = target + places[column] * size;
                for (nint row = 0; row < count; row++)
                    last[places[row]] += source[row];
            }
        }

        public void Reserve(int size, int candidates) => factors.Reserve(size, candidates);

        public void CopyLabels(int from, int to, int count) => factors.CopyLabels(from, to, count);

        public int Eliminate(double* matrix, int size, int delayed, in FrontalPlan.Front shape, int[] scratch)
        {
            int candidates = delayed + shape.PivotCount, pivots;
            fixed (int* rows = &factors.RowLabels[factors.LabelCount], columns = &factors.ColumnLabels[factors.LabelCount])
            fixed (int* swaps = scratch, allBorders = borders)
            {
                for (int i = delayed; i < candidates; i++)
                    rows[i] = columns[i] = shape.First + i - delayed;
                int* border = allBorders + shape.BorderStart - candidates;
                for (nint i = candidates; i < size; i++)
                    rows[i] = columns[i] = border[i];
                var elimination = new Elimination(matrix, size, size, candidates, threshold, swaps);
                pivots = elimination.Run();
                if (pivots < candidates)
                    pivots = elimination.Resume(pivots, columns);
                for (int k = 0; k < pivots; k++)
                    (rows[k], rows[swaps[k]]) = (rows[swaps[k]], rows[k]);
            }

            if (pivots < 0)
                return pivots;
            factors.Append(matrix, size, pivots);
            if (shape.BorderCount == 0)
                factors.EndBlock();
            return pivots;
        }
    }
}
