using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Numerical LDLᵀ along a symmetric <see cref="FrontalPlan"/> (Duff and Reid, 1983). A row is delayed if it gives no stable pivot in its
/// front, alone or in a pair.
/// </summary>
internal sealed unsafe class MultifrontalLdl
{
    // Clearing, filling, searching and passing on a front cost about as much as this many multiplications for each element.
    private const int AssemblyWork = 4;

    private readonly FrontalPlan _plan;
    private readonly FrontWalk _walk;

    public MultifrontalLdl(FrontalPlan plan, int threads)
    {
        _plan = plan;
        _walk = new FrontWalk(plan, threads);
        Factors = Array.ConvertAll(_walk.Parts, part => new SymmetricFactors(part));
    }

    /// <summary>Those of each part of the plan.</summary>
    public SymmetricFactors[] Factors { get; }

    /// <inheritdoc cref="FrontWalk.Elements"/>
    public double[] Elements => _walk.Elements;

    public Inertia Inertia { get; private set; }

    /// <inheritdoc cref="SymmetricFactors.Length"/>
    public long Length { get; private set; }

    /// <summary>Roughly how many multiplications the last factorisation took.</summary>
    public long Work { get; private set; }

    /// <inheritdoc cref="FrontWalk.Factor"/>
    public FactorOutcome Factor(PivotRule rule, double allowance)
    {
        FactorOutcome outcome = _walk.Factor(new LdlKernel(Factors, _plan.Borders, rule), allowance);
        int pivots = 0, negative = 0, zero = 0;
        Length = Work = 0;
        foreach (SymmetricFactors part in new ReadOnlySpan<SymmetricFactors>(Factors, 0, _walk.PartsBegun))
        {
            pivots += part.PivotCount;
            negative += part.Negative;
            zero += part.Zero;
            Length += part.Length;
            Work += part.Work;
        }

        Inertia = new Inertia(pivots - negative - zero, negative, zero);
        return outcome;
    }

    /// <summary>Overwrites b with the x of LDLᵀx = b. Both are indexed by position.</summary>
    public void Solve(Span<double> b)
    {
        fixed (double* vector = b[.._plan.Size])
        {
            foreach (SymmetricFactors part in Factors)
                part.Forward(vector);
            for (int part = Factors.Length - 1; part >= 0; part--)
                Factors[part].Backward(vector);
        }
    }

    /// <summary>It passes on only the lower triangle of a Schur complement.</summary>
    private struct LdlKernel(SymmetricFactors[] parts, int[] borders, PivotRule rule) : IFrontKernel
    {
        private SymmetricFactors _factors = parts[0];

        public readonly int LabelCount => _factors.LabelCount;

        public static long PackedOffset(nint count, nint column) => column * (2L * count - column + 1) / 2;

        public static void Pack(double* source, nint count, nint size, double* target, nint first, nint end)
        {
            target += PackedOffset(count, first);
            for (nint column = first; column < end; target += count - column++)
                Level1.Copy(source + column * (size + 1), target, count - column);
        }

        public static void ExtendAdd(double* source, nint count, int* places, double* target, nint size, nint first, nint end)
        {
            source += PackedOffset(count, first);
            for (nint column = first; column < end; column++)
            {
                double* sums = target + places[column] * size;
                for (nint row = column; row < count; row++)
                    sums[places[row]] += *source++;
            }
        }

        public void Begin(int part)
        {
            _factors = parts[part];
            _factors.Clear();
        }

        public readonly void Reserve(int size, int candidates) => _factors.Reserve(size, candidates);

        public readonly void CopyLabels(int part, int from, int to, int count) =>
            Array.Copy(parts[part].Labels, from, _factors.Labels, to, count);

        // Only overflow can leave rows in a front that has no parent.
        public readonly int Eliminate(double* matrix, int size, int delayed, in FrontalPlan.Front shape, int[] scratch, ThreadTeam? team)
        {
            SymmetricFactors factors = _factors;
            int candidates = delayed + shape.PivotCount, pivots;
            fixed (int* labels = &factors.Labels[factors.LabelCount], border = borders)
            fixed (double* couplings = &factors.NextCoupling)
            {
                for (int i = delayed; i < candidates; i++)
                    labels[i] = shape.First + i - delayed;
                for (int i = candidates; i < size; i++)
                    labels[i] = border[shape.BorderStart + i - candidates];
                var elimination = new SymmetricElimination(matrix, size, labels, couplings, rule, team);
                pivots = elimination.Run(candidates);
                factors.Negative += elimination.Negative;
                factors.Zero += elimination.Zero;
            }

            factors.Append(matrix, size, pivots);
            factors.Work += pivots * (3L * size * (size - pivots) + (long)pivots * pivots) / 6 + (long)AssemblyWork * size * size;
            return shape.BorderCount > 0 || pivots == size ? pivots : -1;
        }
    }
}
