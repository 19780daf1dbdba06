using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding;

/// <summary>One unknown. Each of the three values is a node that does not vary, or <see cref="Node.None"/>.</summary>
internal readonly record struct BoundUnknown(int Lower, int Upper, int Start, TextSpan Span = default);

/// <summary>One param, or one element of an array of them.</summary>
/// <param name="Node">Its <see cref="Op.Parameter"/> node, which holds the definition.</param>
/// <param name="IsStructural">Whether a size, an index or a dropped branch depends on it, so that a new value needs a new binding.</param>
/// <param name="Span">Its name in the declaration.</param>
/// <param name="IsWhole">Whether it is structural by a size, an index or a filter, and not only by the condition of an <c>if</c>.</param>
/// <param name="Uncertainty">The node of its standard deviation, which does not vary, or <see cref="Node.None"/>.</param>
internal readonly record struct BoundParameter(
    int Node, bool IsStructural = false, TextSpan Span = default, bool IsWhole = false, int Uncertainty = Graph.Node.None)
{
    public bool IsUncertain => Uncertainty != Graph.Node.None;
}

/// <summary>The nodes of one <c>~</c> relation. Its residual is (left − right)/uncertainty, or without one the difference.</summary>
/// <param name="Left">The left side.</param>
/// <param name="Right">The right side.</param>
/// <param name="Uncertainty">Its standard deviation, which does not vary, or <see cref="Node.None"/>.</param>
internal readonly record struct BoundReading(int Left, int Right, int Uncertainty);

/// <summary>One relation, with loops and chains expanded.</summary>
/// <param name="Residual">The node of left − right, or of right − left for &gt;= and &gt;.</param>
/// <param name="Kind">The sign as written.</param>
/// <param name="Span">The relation in the source.</param>
/// <param name="IsExpression">Whether it was written as a bare expression, which is then its residual.</param>
/// <param name="IsMaximum">Whether it is the objective of a <c>maximize</c>, whose residual is the negative of what was written.</param>
internal readonly record struct BoundRelation(
    int Residual, RelationKind Kind, TextSpan Span = default, bool IsExpression = false, bool IsMaximum = false);

/// <summary>A model with every name resolved and every loop and function expanded into one frozen graph. Immutable.</summary>
internal sealed class BoundModel
{
    private BoundRelation[] _relations = [];

    public required ExpressionGraph Graph { get; init; }

    /// <summary>Indexed as the graph's <see cref="Op.Variable"/> nodes are.</summary>
    public required BoundUnknown[] Unknowns { get; init; }

    /// <summary>Indexed as the graph's <see cref="Op.Parameter"/> nodes are.</summary>
    public BoundParameter[] Parameters { get; init; } = [];

    /// <summary>In source order, but for an objective, which follows the text's relations. A relation's position is its row.</summary>
    public required BoundRelation[] Relations { get => _relations; init => _relations = value; }

    /// <summary>The row of the objective, or −1. It takes a pass over the rows.</summary>
    public int ObjectiveRow => Array.FindLastIndex(Relations, static relation => relation.Kind == RelationKind.Objective);

    /// <summary>One for each <c>~</c> relation, in their order; empty in a model that was not made from a text.</summary>
    public BoundReading[] Readings { get; init; } = [];

    /// <summary>Whether the readings have <c>±</c>. Either all do or none.</summary>
    public bool HasUncertainReadings => Readings is [{ Uncertainty: not Node.None }, ..];

    /// <summary>Whether some param has <c>±</c>. It takes a pass over the params.</summary>
    public bool HasUncertainParameters
    {
        get
        {
            foreach (BoundParameter parameter in Parameters)
            {
                if (parameter.IsUncertain)
                    return true;
            }

            return false;
        }
    }
    /// <summary>The objective as written, which the residual of a <c>maximize</c> negates.</summary>
    public int ObjectiveNode => Relations[ObjectiveRow] is var row && row.IsMaximum ? Graph[row.Residual].A : row.Residual;

    /// <summary>What reports call the objective: its label, or a word that is not also the name of an unknown or a let.</summary>
    public string ObjectiveName =>
        (Labels.Label(ObjectiveRow) ?? "objective") is var name && UnknownNames.IndexOf(name) < 0 && LetNames.IndexOf(name) < 0
            ? name
            : "(objective)";

    /// <summary>What the spans refer to. This and the names below are empty in a model that was not made from a text.</summary>
    public SourceText Source { get; init; } = SourceText.Empty;

    public NameTable UnknownNames { get; init; } = NameTable.Empty;

    public NameTable ParameterNames { get; init; } = NameTable.Empty;

    /// <summary>The names of the lets that are not functions.</summary>
    public NameTable LetNames { get; init; } = NameTable.Empty;

    /// <summary>The node of each entry of <see cref="LetNames"/>.</summary>
    public int[] Lets { get; init; } = [];

    /// <summary>How many of the unknowns, which are the last ones, have no <c>var</c>.</summary>
    public int UndeclaredCount { get; init; }

    /// <summary>The limit under which the text was parsed.</summary>
    public int MaxNodes { get; init; } = int.MaxValue;

    public RowLabels Labels { get; init; } = RowLabels.Empty;

    /// <summary>Null for a model with no unit.</summary>
    public ModelUnits? Units { get; init; }

    /// <summary>What can bind the text again. It is set once, by the front end that made this.</summary>
    public FrontEnd? FrontEnd { get; set; }

    /// <summary>The same model with other rows, which take the labels of those in their places.</summary>
    public BoundModel WithRelations(BoundRelation[] relations)
    {
        var copy = (BoundModel)MemberwiseClone();
        copy._relations = relations;
        return copy;
    }

    /// <summary>The unit of an unknown, a param, a let or the objective, by the name that reports give it; null if it has none.</summary>
    public Unit? UnitOf(string name)
    {
        if (Units is null)
            return null;
        return Units.HasObjective && ObjectiveRow is >= 0 and int row && name == ObjectiveName ? UnitOfRow(row) : Units.Of(name);
    }

    /// <summary>The text of <see cref="UnitOf"/>, for a name that a host gives.</summary>
    /// <exception cref="KeyNotFoundException">The model has no such name.</exception>
    public string? UnitOfName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return UnknownNames.TryGetRange(name, out _, out _) || ParameterNames.TryGetRange(name, out _, out _)
            || LetNames.TryGetRange(name, out _, out _)
            ? Units?.Of(name)?.Text
            : throw new KeyNotFoundException($"The model has no unknown, param or let named '{name}'.");
    }

    /// <summary>The unit of a row's sides. That of its residual is the <see cref="Unit.AsDifference"/> of this.</summary>
    public Unit? UnitOfRow(int row) => Units?.Of(Relations[row]);

    /// <summary>The line on which a row's relation starts, from 1.</summary>
    public int LineOf(int row) => Source.Locate(Relations[row].Span.Start).Line;

    /// <summary>That line in words, with its file if that is an included one.</summary>
    public string LineNameOf(int row) => Source.LineName(Relations[row].Span.Start);

    /// <summary>Where a node was first written; an empty span if nowhere. The first call costs as much as parsing did.</summary>
    public TextSpan SpanOf(int node) => FrontEnd is null ? default : FrontEnd.Origins[node];
}
