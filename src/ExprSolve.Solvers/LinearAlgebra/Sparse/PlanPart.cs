namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>A run of the fronts of a <see cref="FrontalPlan"/>, with the room that it needs if no pivot is delayed.</summary>
internal sealed class PlanPart
{
    /// <summary>The part that follows another, or the first, and ends before a front.</summary>
    public PlanPart(FrontalPlan plan, PlanPart? previous, int end)
    {
        if (previous is not null)
        {
            Number = previous.Number + 1;
            FirstFront = previous.FirstFront + previous.FrontCount;
            FirstBlock = previous.FirstBlock + previous.BlocksEnded;
        }

        FrontCount = end - FirstFront;
        LastBlock = FirstBlock;
        foreach (ref readonly var front in plan.Fronts.AsSpan(FirstFront..end))
        {
            LastBlock = FirstBlock + BlocksEnded;
            BlocksEnded += front.BorderCount == 0 ? 1 : 0;
            PivotCount += front.PivotCount;
            LabelCount += front.Size;
            TriangleLength += front.TriangleLength;
            LargestSize = Math.Max(LargestSize, front.Size);
        }
    }

    public int Number { get; }

    public int FirstFront { get; }

    public int FrontCount { get; }

    /// <summary>The block of its first front.</summary>
    public int FirstBlock { get; }

    /// <summary>The block of its last front.</summary>
    public int LastBlock { get; }

    public int BlocksEnded { get; }

    public int PivotCount { get; }

    /// <summary>The rows of all its fronts together.</summary>
    public long LabelCount { get; }

    /// <inheritdoc cref="FrontalPlan.TriangleLength"/>
    public long TriangleLength { get; }

    public int LargestSize { get; }

    public static PlanPart Whole(FrontalPlan plan) => new(plan, previous: null, plan.Fronts.Length);

    /// <summary>The range of the parts that have fronts of a block.</summary>
    public static (int First, int End) OfBlock(PlanPart[] parts, int block)
    {
        int first = 0;
        for (int last = parts.Length - 1; first < last;)
        {
            int middle = (first + last) / 2;
            if (parts[middle].LastBlock < block)
                first = middle + 1;
            else
                last = middle;
        }

        int end = first + 1;
        while (end < parts.Length && parts[end].FirstBlock == block)
            end++;
        return (first, end);
    }
}
