using ExprSolve.Binding;

namespace ExprSolve;

/// <summary>One row of a model: a relation after loops and chains such as <c>0 &lt;= x &lt;= 1</c> are expanded. Immutable.</summary>
public sealed class Relation
{
    private readonly BoundModel _model;
    private readonly int _row;

    internal Relation(BoundModel model, int row)
    {
        _model = model;
        _row = row;
    }

    /// <summary>The sign as written.</summary>
    public RelationKind Kind => _model.Relations[_row].Kind;

    /// <summary>The label, with the values of the loops around it as in <c>heat[3]</c>; null if there is none.</summary>
    public string? Label => _model.Labels.Label(_row);

    /// <summary>The line on which the relation starts, from 1.</summary>
    public int Line => _model.LineOf(_row);

    /// <summary>The file that the relation is in: the model's own, or an included one.</summary>
    public string SourceName => _model.Source.NameAt(_model.Relations[_row].Span.Start);

    /// <summary>The relation in the text of that file, without its label.</summary>
    public TextSpan Span => _model.Source.ToOriginal(_model.Relations[_row].Span);

    /// <summary>
    /// The unit of its sides, in which its residual is their difference, or the unit of an objective; null for pure numbers. The residual of
    /// a reading with <c>±</c> is divided by that, and so is a pure number.
    /// </summary>
    public string? Unit => _model.UnitOfRow(_row)?.Text;

    /// <summary>The relation as written.</summary>
    public override string ToString() => _model.Source[_model.Relations[_row].Span].ToString();
}

/// <summary>The rows of a model, each made when it is asked for.</summary>
internal sealed class RelationList(BoundModel model) : IReadOnlyList<Relation>
{
    public int Count => model.Relations.Length;

    public Relation this[int index] => (uint)index < Count ? new(model, index) : throw new ArgumentOutOfRangeException(nameof(index));

    public IEnumerator<Relation> GetEnumerator()
    {
        for (int row = 0; row < Count; row++)
            yield return new Relation(model, row);
    }

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
}
