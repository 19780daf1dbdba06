using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

internal enum FactorOutcome
{
    Factored,
    Singular,

    /// <summary>The elements grew until they overflowed or swamped the solution.</summary>
    Unstable,

    /// <summary>So many of the planned pivots were too small that going on would cost many times the plan.</summary>
    TooManyDelays,
}

/// <summary>
/// Takes a multifrontal factorisation through the parts of a <see cref="FrontalPlan"/>. With several threads the branches are factored
/// first, side by side. The walk then goes through all parts in order, and takes over what a branch has left in place of factoring it. A
/// front meets the same sums in the same order either way, so nothing depends on the number of threads.
/// </summary>
internal sealed class FrontWalk
{
    private readonly FrontalPlan _plan;
    private readonly ThreadTeam? _team;

    // One for each thread. The first also serves the walk in order.
    private readonly FrontStack?[] _stacks;

    // The numbers of the branches, the costliest first; and by part, what each has left.
    private readonly int[] _branches = [];
    private readonly FrontStack.Leavings?[] _leavings;

    public FrontWalk(FrontalPlan plan, int threads)
    {
        _plan = plan;
        _team = threads > 1 && PlanDivision.IsWorthSharing(plan) ? ThreadTeam.Of(threads) : null;
        Parts = _team is null ? [PlanPart.Whole(plan)] : PlanDivision.Divide(plan, threads, out _branches);
        Elements = GC.AllocateUninitializedArray<double>(plan.Slots.Length);
        _stacks = new FrontStack?[_team?.Size ?? 1];
        _stacks[0] = new FrontStack(plan, Elements, plan.LargestSize, plan.StackLength);
        _leavings = new FrontStack.Leavings?[Parts.Length];
    }

    /// <summary>Each part keeps factors of its own, since delayed pivots decide how much room those before it take.</summary>
    public PlanPart[] Parts { get; }

    /// <summary>How many parts the last factorisation began. Later ones may hold factors that are no part of it.</summary>
    public int PartsBegun { get; private set; }

    /// <summary>The matrix to factor, with each entry of the pattern at its slot in the plan. The caller fills it.</summary>
    public double[] Elements { get; }

    /// <summary>Factors, unless the delayed pivots would cost more multiplications than the allowance.</summary>
    public FactorOutcome Factor<TKernel>(TKernel kernel, double allowance)
        where TKernel : struct, IFrontKernel
    {
        if (_branches.Length > 0)
            FactorBranches(kernel, allowance);
        FrontStack stack = _stacks[0]!;
        stack.Clear();
        for (PartsBegun = 0; PartsBegun < Parts.Length;)
        {
            // A branch that failed is factored again, so that the walk ends at the very front where one thread would.
            int part = PartsBegun++;
            if (_leavings[part] is { IsFactored: true } leavings && stack.DelayWork + leavings.DelayWork <= allowance)
                stack.TakeOver(leavings);
            else if (stack.Factor(kernel, Parts[part], allowance, _team) is not FactorOutcome.Factored and var failure)
                return failure;
        }

        return FactorOutcome.Factored;
    }

    private void FactorBranches<TKernel>(TKernel kernel, double allowance)
        where TKernel : struct, IFrontKernel
    {
        bool hasFailed = false;
        _team!.Run(_branches.Length, (turn, member) =>
        {
            PlanPart branch = Parts[_branches[turn]];
            FrontStack.Leavings leavings = _leavings[branch.Number] ??= new FrontStack.Leavings();
            leavings.IsFactored = false;
            if (Volatile.Read(ref hasFailed))
                return;
            FrontStack stack = _stacks[member] ??= CreateStackForBranches();
            stack.Clear();
            if (stack.Factor(kernel, branch, allowance, team: null) == FactorOutcome.Factored)
                stack.Leave(leavings);
            else
                Volatile.Write(ref hasFailed, true);
        });
    }

    // The stack of a subtree seldom holds more than two of its largest fronts, and it grows if it must.
    private FrontStack CreateStackForBranches()
    {
        int largestSize = _branches.Max(part => Parts[part].LargestSize);
        return new FrontStack(_plan, Elements, largestSize, 2L * largestSize * largestSize);
    }
}
