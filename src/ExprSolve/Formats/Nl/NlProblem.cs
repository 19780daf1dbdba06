using ExprSolve.Graph;

namespace ExprSolve.Formats.Nl;

/// <summary>A variable, a defined variable, a constraint or an objective of an .nl file.</summary>
internal struct NlItem()
{
    /// <summary>Where it is declared, or zero until it has been.</summary>
    public int Line;
    public int Nonlinear = Node.None;
    public int Linear = Node.None;
    public double Lower = double.NegativeInfinity;
    public double Upper = double.PositiveInfinity;
    public double Start = double.NaN;
    public bool IsMaximum;
}

/// <summary>A logical constraint, as the comparisons that must all hold.</summary>
internal sealed record NlConjunction(int Line, List<int> Comparisons);

/// <summary>What an .nl file says. In the graph, a defined variable is a param.</summary>
internal sealed class NlProblem(NlHeader header, ExpressionGraph graph)
{
    public NlHeader Header => header;

    public ExpressionGraph Graph => graph;

    public NlItem[] Variables { get; } = Items(header.VariableCount);

    public NlItem[] Defined { get; } = Items(header.DefinedCount);

    public NlItem[] Constraints { get; } = Items(header.ConstraintCount);

    public NlConjunction?[] Logical { get; } = new NlConjunction?[header.LogicalCount];

    public NlItem[] Objectives { get; } = Items(header.ObjectiveCount);

    /// <summary>The names of the suffixes, each with the place of its first segment.</summary>
    public OrderedDictionary<string, TextSpan> Suffixes { get; } = [];

    /// <summary>The place of the second objective, if there is one.</summary>
    public TextSpan SecondObjective { get; set; }

    private static NlItem[] Items(int count)
    {
        var items = new NlItem[count];
        Array.Fill(items, new NlItem());
        return items;
    }
}
