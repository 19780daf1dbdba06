using System.Runtime.InteropServices;
using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Numerical LU along a <see cref="FrontalPlan"/> (Duff and Reid, 1984). Every factorisation tests every pivot against its column. A small
/// one is replaced from within its front, or else its row and column are delayed.
/// </summary>
internal sealed unsafe class MultifrontalLu
{
    // Delays are too many beyond the sum of these: multiplications that nobody notices, a multiple of the planned work, and some for each
    // element, since the plan of a matrix without fill is next to no work.
    private const double FreeWork = 1e7, DelayFactor = 20, WorkPerElement = 200;

    private readonly FrontWalk _walk;
    private readonly FrontalFactors[] _factors;
    private readonly double[] _permuted;

    // The first position of each block, and the end of the last.
    private readonly int[] _blockStarts;

    public MultifrontalLu(FrontalPlan plan, int threads)
    {
        Plan = plan;
        _walk = new FrontWalk(plan, threads);
        _factors = Array.ConvertAll(_walk.Parts, part => new FrontalFactors(part));
        _permuted = new double[plan.Size];
        _blockStarts = new int[plan.BlockCount + 1];
        int block = 0;
        foreach (ref readonly var front in plan.Fronts.AsSpan())
        {
            if (front.BorderCount == 0)
                _blockStarts[++block] = front.First + front.PivotCount;
        }
    }

    public FrontalPlan Plan { get; }

    /// <inheritdoc cref="FrontalFactors.UpperSquares"/>
    public double UpperSquares { get; private set; }

    /// <inheritdoc cref="FrontWalk.Elements"/>
    public double[] Elements => _walk.Elements;

    /// <summary>Factors with pivots that are at least <paramref name="threshold"/> times the largest element of their columns.</summary>
    public FactorOutcome Factor(double threshold)
    {
        var kernel = new LuKernel(_factors, Plan.Borders, threshold);
        FactorOutcome outcome = _walk.Factor(kernel, allowance: FreeWork + DelayFactor * Plan.Work + WorkPerElement * Elements.Length);
        UpperSquares = 0;
        foreach (FrontalFactors part in _factors)
            UpperSquares = Math.Max(UpperSquares, part.UpperSquares);
        return outcome;
    }

    /// <summary>The product of the pivots, with the sign of the orders in which they took the rows and the columns.</summary>
    public Determinant FindDeterminant()
    {
        Determinant product = Determinant.One;
        List<int> rows = new(Plan.Size), columns = new(Plan.Size);
        foreach (FrontalFactors part in _factors)
            product = part.MultiplyPivots(product, rows, columns);
        product = product.Permuted(CollectionsMarshal.AsSpan(rows)).Permuted(CollectionsMarshal.AsSpan(columns));
        return product.Permuted(Plan.RowPositions).Permuted(Plan.ColumnPositions);
    }

    /// <summary>Overwrites b with the x of Ax = b, or of Aᵀx = b.</summary>
    public void Solve(Span<double> b, bool transposed = false)
    {
        FrontalPlan plan = Plan;
        var (from, to) = transposed ? (plan.ColumnPositions, plan.RowPositions) : (plan.RowPositions, plan.ColumnPositions);
        double[] vector = _permuted;
        for (int i = 0; i < from.Length; i++)
            vector[from[i]] = b[i];
        for (int turn = 0; turn < plan.BlockCount; turn++)
        {
            int block = transposed ? plan.BlockCount - 1 - turn : turn;
            if (!transposed && block > 0)
                SubtractCouplings(block, transposed);
            SolveBlock(block, transposed);
            if (transposed && block > 0)
                SubtractCouplings(block, transposed);
        }

        for (int i = 0; i < to.Length; i++)
            b[i] = vector[to[i]];
    }

    private void SolveBlock(int block, bool transposed)
    {
        (int first, int end) = PlanPart.OfBlock(_walk.Parts, block);
        fixed (double* vector = _permuted)
        {
            for (int part = first; part < end; part++)
                _factors[part].Forward(block, vector, transposed);
            for (int part = end - 1; part >= first; part--)
                _factors[part].Backward(block, vector, transposed);
        }
    }

    /// <summary>Takes the earlier blocks' unknowns out of a block's equations; for the transpose, its unknowns out of theirs.</summary>
    private void SubtractCouplings(int block, bool transposed)
    {
        FrontalPlan plan = Plan;
        var (places, elements, vector) = (plan.SlotPlaces, Elements, _permuted);
        for (int position = _blockStarts[block], end = _blockStarts[block + 1]; position < end; position++)
        {
            for (int slot = plan.FirstSlots[plan.Size + position]; slot < plan.FirstSlots[plan.Size + position + 1]; slot++)
                vector[transposed ? places[slot] : position] -= elements[slot] * vector[transposed ? position : places[slot]];
        }
    }

    private struct LuKernel(FrontalFactors[] parts, int[] borders, double threshold) : IFrontKernel
    {
        private FrontalFactors _factors = parts[0];

        public readonly int LabelCount => _factors.LabelCount;

        public static long PackedOffset(nint count, nint column) => column * count;

        public static void Pack(double* source, nint count, nint size, double* target, nint first, nint end)
        {
            for (nint column = first; column < end; column++)
                Level1.Copy(source + column * size, target + column * count, count);
        }

        public static void ExtendAdd(double* source, nint count, int* places, double* target, nint size, nint column, nint end)
        {
            for (source += column * count; column + 2 <= end; column += 2, source += 2 * count)
            {
                double* first = target + places[column] * size, second = target + places[column + 1] * size, nextSource = source + count;
                for (nint row = 0; row < count; row++)
                {
                    nint place = places[row];
                    first[place] += source[row];
                    second[place] += nextSource[row];
                }
            }

            if (column < end)
            {
                double* last = target + places[column] * size;
                for (nint row = 0; row < count; row++)
                    last[places[row]] += source[row];
            }
        }

        public void Begin(int part)
        {
            _factors = parts[part];
            _factors.Clear();
        }

        public readonly void Reserve(int size, int candidates) => _factors.Reserve(size, candidates);

        public readonly void CopyLabels(int part, int from, int to, int count) => _factors.CopyLabels(parts[part], from, to, count);

        public readonly int Eliminate(double* matrix, int size, int delayed, in FrontalPlan.Front shape, int[] scratch, ThreadTeam? team)
        {
            FrontalFactors factors = _factors;
            int candidates = delayed + shape.PivotCount, pivots;
            fixed (int* rows = &factors.RowLabels[factors.LabelCount], columns = &factors.ColumnLabels[factors.LabelCount])
            fixed (int* swaps = scratch, allBorders = borders)
            {
                for (int i = delayed; i < candidates; i++)
                    rows[i] = columns[i] = shape.First + i - delayed;
                int* border = allBorders + shape.BorderStart - candidates;
                for (nint i = candidates; i < size; i++)
                    rows[i] = columns[i] = border[i];
                var elimination = new Elimination(matrix, size, size, candidates, threshold, swaps, team);
                pivots = elimination.Run();
                if (pivots < candidates)
                    pivots = elimination.Resume(pivots, columns);
                for (int k = 0; k < pivots; k++)
                    (rows[k], rows[swaps[k]]) = (rows[swaps[k]], rows[k]);
            }

            if (pivots < 0)
                return pivots;
            factors.Append(matrix, size, pivots, team);
            if (shape.BorderCount == 0)
                factors.EndBlock();
            return pivots;
        }
    }
}
