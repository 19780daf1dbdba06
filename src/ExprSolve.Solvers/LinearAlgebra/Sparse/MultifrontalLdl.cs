using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Numerical LDLᵀ along a symmetric <see cref="FrontalPlan"/> (Duff and Reid, 1983). A row is delayed if it gives no stable pivot in its
/// front, alone or in a pair.
/// </summary>
internal sealed unsafe class MultifrontalLdl(FrontalPlan plan)
{
    // Clearing, filling, searching and passing on a front cost about as much as this many multiplications for each element.
    private const int AssemblyWork = 4;

    private readonly FrontWalk _walk = new(plan);

    public SymmetricFactors Factors { get; } = new(plan);

    /// <inheritdoc cref="FrontWalk.Elements"/>
    public double[] Elements => _walk.Elements;

    public Inertia Inertia { get; private set; }

    /// <summary>Roughly how many multiplications the last factorisation took.</summary>
    public double Work { get; private set; }

    /// <inheritdoc cref="FrontWalk.Factor"/>
    public FactorOutcome Factor(PivotRule rule, double allowance)
    {
        Factors.Clear();
        var kernel = new LdlKernel(Factors, plan.Borders, rule);
        FactorOutcome outcome = _walk.Factor(ref kernel, allowance);
        Inertia = new Inertia(Factors.PivotCount - kernel.Negative - kernel.Zero, kernel.Negative, kernel.Zero);
        Work = kernel.Work;
        return outcome;
    }

    /// <summary>It passes on only the lower triangle of a Schur complement.</summary>
    private struct LdlKernel(SymmetricFactors factors, int[] borders, PivotRule rule) : IFrontKernel
    {
        public int Negative { get; private set; }

        public int Zero { get; private set; }

        public double Work { get; private set; }

        public readonly int LabelCount => factors.LabelCount;

        public static long PackedLength(nint count) => count * (count + 1L) / 2;

        public static void Pack(double* source, nint count, nint size, double* target)
        {
            for (; count > 0; source += size + 1, target += count--)
                Level1.Copy(source, target, count);
        }

        public static void ExtendAdd(double* source, nint count, int* places, double* target, nint size)
        {
            for (nint column = 0; column < count; column++)
            {
                double* sums = target + places[column] * size;
                for (nint row = column; row < count; row++)
                    sums[places[row]] += *source++;
            }
        }

        public readonly void Reserve(int size, int candidates) => factors.Reserve(size, candidates);

        public readonly void CopyLabels(int from, int to, int count) => Array.Copy(factors.Labels, from, factors.Labels, to, count);

        // Only overflow can leave rows in a front that has no parent.
        public int Eliminate(double* matrix, int size, int delayed, in FrontalPlan.Front shape, int[] scratch)
        {
            int candidates = delayed + shape.PivotCount, pivots;
            fixed (int* labels = &factors.Labels[factors.LabelCount], border = borders)
            fixed (double* couplings = &factors.NextCoupling)
            {
                for (int i = delayed; i < candidates; i++)
                    labels[i] = shape.First + i - delayed;
                for (int i = candidates; i < size; i++)
                    labels[i] = border[shape.BorderStart + i - candidates];
                var elimination = new SymmetricElimination(matrix, size, labels, couplings, rule);
                pivots = elimination.Run(candidates);
                Negative += elimination.Negative;
                Zero += elimination.Zero;
            }

            factors.Append(matrix, size, pivots);
            Work += pivots * (0.5 * size * (size - pivots) + pivots / 6.0 * pivots) + (double)AssemblyWork * size * size;
            return shape.BorderCount > 0 || pivots == size ? pivots : -1;
        }
    }
}
