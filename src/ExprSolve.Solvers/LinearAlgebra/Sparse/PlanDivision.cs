namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Divides a <see cref="FrontalPlan"/> among threads. A branch is a run of whole subtrees: it needs nothing from the fronts before it, so
/// one thread factors it alone. The fronts between the branches are the trunk, and all threads share each of those that is large.
/// </summary>
internal static class PlanDivision
{
    // Costs are in multiplications. Moving an element of a front through memory costs as much as many of those.
    private const double CostPerElement = 40;

    // About five milliseconds for the whole, and a fifth of one for a branch.
    private const double LeastSharedCost = 1.5e8, LeastBranchCost = 5e6;

    // The threads end at about the same time if each has several branches.
    private const int BranchesPerThread = 4;

    // A larger front keeps all threads busy, and in a branch each thread would need room for one.
    private const int LargestInBranch = 1000;

    public static bool IsWorthSharing(FrontalPlan plan)
    {
        double cost = 0;
        foreach (ref readonly var front in plan.Fronts.AsSpan())
            cost += CostOf(front);
        return cost >= LeastSharedCost;
    }

    /// <param name="plan">The plan.</param>
    /// <param name="threads">How many will factor it.</param>
    /// <param name="branches">The parts that are branches, in order.</param>
    public static PlanPart[] Divide(FrontalPlan plan, int threads, out Branch[] branches)
    {
        List<PlanPart> parts = [];
        List<Branch> found = [];
        int reached = 0;
        foreach (Subtrees branch in FindBranches(plan, threads))
        {
            EndPart(branch.First);
            EndPart(branch.End);
            found.Add(new Branch(parts[^1], branch.Cost));
        }

        EndPart(plan.Fronts.Length);
        branches = [.. found];
        return [.. parts];

        void EndPart(int end)
        {
            if (end > reached)
                parts.Add(new PlanPart(plan, parts.LastOrDefault(), end));
            reached = end;
        }
    }

    /// <summary>How many branches are factored together. What they leave waits in memory, so it is no more than the threads need.</summary>
    public static int WaveLength(int branches, int threads)
    {
        int waves = (branches - 1) / (BranchesPerThread * threads) + 1;
        return (branches + waves - 1) / waves;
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
            var subtree = new Subtrees(index, index + 1, CostOf(front), front.PivotCount + front.BorderCount);
            whole += subtree.Cost;
            for (int child = 0; child < front.ChildCount; child++)
                subtree = subtrees[waiting[--height]].FollowedBy(subtree);
            subtrees[index] = subtree;
            if (front.BorderCount > 0)
                waiting[height++] = index;
        }

        return subtrees;
    }

    public readonly record struct Branch(PlanPart Part, double Cost);

    private readonly record struct Subtrees(int First, int End, double Cost, int LargestSize)
    {
        public Subtrees FollowedBy(Subtrees next) => new(First, next.End, Cost + next.Cost, Math.Max(LargestSize, next.LargestSize));
    }
}
