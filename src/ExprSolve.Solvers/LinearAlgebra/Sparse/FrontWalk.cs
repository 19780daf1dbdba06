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
/// Takes a multifrontal factorisation through the parts of a <see cref="FrontalPlan"/> in order. With several threads, the next few
/// branches are factored side by side as a wave, and the walk takes over what each has left when it comes to it. A front meets the same
/// sums in the same order either way, so nothing depends on the number of threads.
/// </summary>
internal sealed class FrontWalk
{
    private readonly FrontalPlan _plan;
    private readonly FrontStack _stack;
    private readonly ThreadTeam? _team;
    private readonly PlanDivision? _division;
    private readonly PlanDivision.Branch[] _branches = [];

    // One for each thread, and one for each branch of a wave.
    private readonly FrontStack?[] _branchStacks = [];
    private readonly FrontStack.Leavings?[] _wave = [];

    public FrontWalk(FrontalPlan plan, int threads)
    {
        _plan = plan;
        Elements = GC.AllocateUninitializedArray<double>(plan.Slots.Length);
        _stack = new FrontStack(plan, Elements, plan.LargestSize, plan.StackLength);
        if (threads == 1 || !PlanDivision.IsWorthSharing(plan))
        {
            Parts = [PlanPart.Whole(plan)];
            return;
        }

        _division = PlanDivision.Among(threads, plan, plan.SpareBytes);
        _team = ThreadTeam.Of(_division.Threads);
        Parts = _division.Parts;
        _branches = _division.Branches;
        _branchStacks = new FrontStack?[_division.Threads];
        _wave = new FrontStack.Leavings?[_division.WaveLength];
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
        _stack.Clear();
        PartsBegun = 0;
        int branch = 0;
        foreach (PlanPart part in Parts)
        {
            PartsBegun++;
            FrontStack.Leavings? leavings = null;
            if (branch < _branches.Length && _branches[branch].Part == part)
            {
                if (branch % _wave.Length == 0)
                    FactorWave(kernel, branch, allowance - _stack.DelayWork);
                leavings = _wave[branch++ % _wave.Length];
            }

            // A branch that failed is factored again, so that the walk ends at the very front where one thread would.
            if (leavings is { IsFactored: true } && _stack.DelayWork + leavings.DelayWork <= allowance)
            {
                _stack.TakeOver(leavings);
                continue;
            }

            FactorOutcome outcome = _stack.Factor(kernel, part, allowance, _team);
            if (outcome != FactorOutcome.Factored)
                return outcome;
        }

        return FactorOutcome.Factored;
    }

    private void FactorWave<TKernel>(TKernel kernel, int first, double allowance)
        where TKernel : struct, IFrontKernel
    {
        PlanDivision division = _division!;
        int count = Math.Min(_wave.Length, _branches.Length - first);
        int[] costliestFirst = [.. Enumerable.Range(0, count).OrderByDescending(place => _branches[first + place].Cost)];
        _team!.Run(count, (turn, member) =>
        {
            int place = costliestFirst[turn];
            FrontStack stack = _branchStacks[member] ??= new FrontStack(_plan, Elements, division.LargestSize, division.StackLength);
            FrontStack.Leavings leavings = _wave[place] ??= new FrontStack.Leavings(division.LeftLengthAt(place));
            stack.Clear();
            leavings.IsFactored = stack.Factor(kernel, _branches[first + place].Part, allowance, team: null) == FactorOutcome.Factored;
            if (leavings.IsFactored)
                stack.Leave(leavings);
        });
    }
}
