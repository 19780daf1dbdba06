namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Divides a <see cref="FrontalPlan"/> among threads. A branch is a run of whole subtrees: it needs nothing from the fronts before it, so
/// one thread factors it alone. The fronts between the branches are the trunk, and all threads share each of those that is large.
/// </summary>
internal sealed class PlanDivision
{
    // Costs are in multiplications. Moving an element of a front through memory costs as much as many of those.
    private const double CostPerElement = 40;

    // About five milliseconds for the whole, and a fifth of one for a branch.
    private const double LeastSharedCost = 1.5e8, LeastBranchCost = 5e6;

    // The threads end at about the same time if each has several branches.
    private const int BranchesPerThread = 4;

    // A larger front keeps all threads busy, and in a branch each thread would need room for one.
    private const int LargestInBranch = 1000;

    // The stack of a subtree seldom holds more than two of its largest fronts, and it grows if it must.
    private const int FrontsOnStack = 2;

    // The rest of the spare memory is for the model, the solver's vectors and delayed pivots.
    private const double ShareOfSpareMemory = 0.5;

    private PlanDivision(FrontalPlan plan, int threads)
    {
        List<PlanPart> parts = [];
        List<Branch> branches = [];
        int reached = 0;
        foreach (Subtrees branch in threads > 1 ? FindBranches(plan, threads) : [])
        {
            EndPart(branch.First);
            EndPart(branch.End);
            branches.Add(new Branch(parts[^1], branch.Cost, branch.LeftLength));
            LargestSize = Math.Max(LargestSize, branch.LargestSize);
        }

        EndPart(plan.Fronts.Length);
        Threads = threads;
        Parts = [.. parts];
        Branches = [.. branches];

        void EndPart(int end)
        {
            if (end > reached)
                parts.Add(new PlanPart(plan, parts.LastOrDefault(), end));
            reached = end;
        }
    }

    public int Threads { get; }

    public PlanPart[] Parts { get; }

    /// <summary>The parts that are branches, in order.</summary>
    public Branch[] Branches { get; }

    /// <summary>That of the fronts in branches.</summary>
    public int LargestSize { get; }

    /// <summary>The room that each thread is given for the stack of a branch.</summary>
    public long StackLength => (long)FrontsOnStack * LargestSize * LargestSize;

    /// <summary>How many branches are factored together. What they leave waits in memory, so it is no more than the threads need.</summary>
    public int WaveLength
    {
        get
        {
            int waves = (Branches.Length - 1) / (BranchesPerThread * Threads) + 1;
            return (Branches.Length + waves - 1) / waves;
        }
    }

    /// <summary>The memory beyond the plan's: a front and a stack for each thread, and what a wave leaves.</summary>
    public double Bytes
    {
        get
        {
            double length = Threads * ((double)LargestSize * LargestSize + StackLength);
            for (int place = 0; place < WaveLength; place++)
                length += LeftLengthAt(place);
            return sizeof(double) * length;
        }
    }

    /// <summary>Divides a plan among so many threads, or among fewer if their room would crowd the memory that the plan leaves.</summary>
    public static PlanDivision Among(int threads, FrontalPlan plan, double spareBytes)
    {
        var division = new PlanDivision(plan, threads);
        while (division.Threads > 1 && division.Bytes > ShareOfSpareMemory * spareBytes)
            division = new PlanDivision(plan, (division.Threads + 1) / 2);
        return division;
    }

    public static bool IsWorthSharing(FrontalPlan plan)
    {
        double cost = 0;
        foreach (ref readonly var front in plan.Fronts.AsSpan())
            cost += CostOf(front);
        return cost >= LeastSharedCost;
    }

    /// <summary>The most elements that a branch at this place of any wave is planned to leave.</summary>
    public long LeftLengthAt(int place)
    {
        long length = 0;
        for (int branch = place; branch < Branches.Length; branch += WaveLength)
            length = Math.Max(length, Branches[branch].LeftLength);
        return length;
    }

    private static double CostOf(in FrontalPlan.Front front)
    {
        double pivots = front.PivotCount, size = pivots + front.BorderCount;
        return pivots * (size * front.BorderCount + pivots * pivots / 3) + CostPerElement * size * size;
    }

    /// <summary>From the last front back, takes each subtree that is small enough, and joins neighbours while they stay so.</summary>
    private static List<Subtrees> FindBranches(FrontalPlan plan, int threads)
    {
        Subtrees[] subtrees = MeasureSubtrees(plan, out double whole);
        double most = Math.Max(whole / (BranchesPerThread * threads), 2 * LeastBranchCost);
        List<Subtrees> branches = [];
        for (int root = subtrees.Length - 1; root >= 0; root--)
        {
            Subtrees subtree = subtrees[root];
            if (subtree.Cost > most || subtree.LargestSize > LargestInBranch)
                continue;
            if (branches.Count > 0 && branches[^1].First == subtree.End && branches[^1].Cost + subtree.Cost <= most)
                branches[^1] = subtree.FollowedBy(branches[^1]);
            else
                branches.Add(subtree);
            root = subtree.First;
        }

        branches.RemoveAll(branch => branch.Cost < LeastBranchCost);
        branches.Reverse();
        return branches.Count > 1 ? branches : [];
    }

    /// <summary>The subtree of each front, whose children are those that it takes from the stack.</summary>
    private static Subtrees[] MeasureSubtrees(FrontalPlan plan, out double whole)
    {
        var subtrees = new Subtrees[plan.Fronts.Length];
        int[] waiting = new int[plan.Fronts.Length];
        int height = 0;
        whole = 0;
        for (int index = 0; index < subtrees.Length; index++)
        {
            ref readonly var front = ref plan.Fronts[index];
            var subtree = new Subtrees(index, index + 1, CostOf(front), front.Size, LeftLength: 0);
            whole += subtree.Cost;
            for (int child = 0; child < front.ChildCount; child++)
                subtree = subtrees[waiting[--height]].FollowedBy(subtree);

            // The front has used up what its children left.
            subtrees[index] = subtree with { LeftLength = front.BorderArea };
            if (front.BorderCount > 0)
                waiting[height++] = index;
        }

        return subtrees;
    }

    /// <summary>A part with its cost, and the elements that it leaves on the stack if no pivot is delayed.</summary>
    public readonly record struct Branch(PlanPart Part, double Cost, long LeftLength);

    private readonly record struct Subtrees(int First, int End, double Cost, int LargestSize, long LeftLength)
    {
        public Subtrees FollowedBy(Subtrees next) =>
            new(First, next.End, Cost + next.Cost, Math.Max(LargestSize, next.LargestSize), LeftLength + next.LeftLength);
    }
}
