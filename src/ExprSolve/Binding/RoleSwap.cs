using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>
/// Rebuilds a model with some unknowns as params and some params as unknowns. The freed params come first among the unknowns, and the
/// fixed unknowns last among the params. What the text defines from a freed param follows it: a param becomes a let, and a bound
/// becomes an inequality after the other relations. Starts keep the values that they had, and so do the uncertainties
/// of the params that stay. A freed param has no uncertainty any more, and a fixed unknown has none.
/// </summary>
internal sealed class RoleSwap
{
    private readonly BoundModel _model;
    private readonly SortedDictionary<int, double> _fixed;
    private readonly List<int> _freed, _keptUnknowns, _keptParameters = [], _following = [];
    private readonly ExpressionGraph _graph;

    // By the old graph's node: the new one, and the new one in which each freed param reads as its old definition.
    private readonly int[] _nodes, _atStart;

    private RoleSwap(BoundModel model, SortedDictionary<int, double> fixedValues, SortedSet<int> freed)
    {
        _model = model;
        _fixed = fixedValues;
        _freed = [.. freed];
        _keptUnknowns = [.. Enumerable.Range(0, model.Unknowns.Length).Where(j => !fixedValues.ContainsKey(j))];
        _graph = new ExpressionGraph(variables: _freed.Count + _keptUnknowns.Count, capacity: model.Graph.Count);
        _nodes = new int[model.Graph.Count];
        _atStart = new int[model.Graph.Count];
        SortParameters(freed);
        CopyGraph();
    }

    /// <summary>Null after reporting a name that cannot change its role.</summary>
    public static RoleSwap? Of(BoundModel model, RoleChanges changes, DiagnosticBag diagnostics)
    {
        var fixedValues = new SortedDictionary<int, double>();
        var freed = new SortedSet<int>();

        // A value for one element wins over a value for the whole array.
        foreach ((string name, double value) in changes.Fixed.OrderBy(entry => ParameterOverrides.Narrowness(entry.Key)))
        {
            if (!model.UnknownNames.TryGetTargets(name, out int first, out int count))
                diagnostics.ReportUnplaced(RoleMessages.CannotFix(model, name));
            else if (!double.IsFinite(value))
                diagnostics.ReportUnplaced(RoleMessages.NotFinite(name));
            for (int j = first; j < first + count; j++)
            {
                if (model.UnknownNames.ValueFor(name, j, value) is { } number)
                    fixedValues[j] = number;
            }
        }

        foreach (string name in changes.Freed)
        {
            if (!model.ParameterNames.TryGetRange(name, out int first, out int count))
                diagnostics.ReportUnplaced(RoleMessages.CannotFree(model, name));
            else if (Array.FindIndex(model.Parameters, first, count, parameter => parameter.IsStructural) is >= 0 and int k)
                diagnostics.Report(model.Parameters[k].Span, RoleMessages.Structural(name, model.Parameters[k].IsWhole));
            freed.UnionWith(Enumerable.Range(first, count));
        }

        RoleSwap? swap = diagnostics.HasErrors ? null : new RoleSwap(model, fixedValues, freed);
        swap?.CheckUncertainties(diagnostics);
        return diagnostics.HasErrors ? null : swap;
    }

    /// <summary>Gives the new model. Call it once.</summary>
    public BoundModel Assemble()
    {
        List<BoundRelation> relations = [.. _model.Relations.Select(relation => relation with { Residual = _nodes[relation.Residual] })];

        // An objective that holds no unknown leaves a plain system.
        if (relations is [.., { Kind: RelationKind.Objective } objective] && !_graph[objective.Residual].Varies)
            relations.RemoveAt(relations.Count - 1);
        RowLabels labels = _model.Labels.OfFirst(relations.Count);
        List<BoundUnknown> unknowns = [.. _freed.Select(k => _model.Parameters[k])
            .Select(old => new BoundUnknown(Node.None, Node.None, _atStart[old.Node], old.Span))];
        foreach (int j in _keptUnknowns)
            unknowns.Add(CopyUnknown(_model.Unknowns[j], _graph.Variable(unknowns.Count), relations));
        _graph.Freeze();
        return new BoundModel
        {
            Graph = _graph,
            Unknowns = [.. unknowns],
            UnknownNames = NameTable.Join((_model.ParameterNames, _freed), (_model.UnknownNames, _keptUnknowns)),
            Parameters =
            [
                .. _keptParameters.Select(k => Moved(_model.Parameters[k])),
                .. _fixed.Keys.Select(j => new BoundParameter(_nodes[ExpressionGraph.FirstVariable + j], Span: _model.Unknowns[j].Span)),
            ],
            ParameterNames = NameTable.Join((_model.ParameterNames, _keptParameters), (_model.UnknownNames, [.. _fixed.Keys])),
            Lets = [.. _model.Lets.Concat(_following.Select(k => _model.Parameters[k].Node)).Select(node => _nodes[node])],
            LetNames = NameTable.Join((_model.LetNames, [.. Enumerable.Range(0, _model.Lets.Length)]), (_model.ParameterNames, _following)),
            Relations = [.. relations],
            Readings = Array.ConvertAll(_model.Readings, Moved),
            Source = _model.Source,
            Labels = labels,
            Units = _model.Units,
            MaxNodes = _model.MaxNodes,
            UndeclaredCount = _keptUnknowns.Count(j => j >= _model.Unknowns.Length - _model.UndeclaredCount),
        };
    }

    /// <summary>The span of each node of the assembled model, from those of the old one.</summary>
    public TextSpan[] MoveOrigins(TextSpan[] origins)
    {
        var moved = new TextSpan[_graph.Count];
        for (int id = origins.Length - 1; id >= 0; id--)
        {
            moved[_atStart[id]] = origins[id];
            moved[_nodes[id]] = origins[id];
        }

        return moved;
    }

    private BoundParameter Moved(BoundParameter old) => old with { Node = _nodes[old.Node], Uncertainty = AtStart(old.Uncertainty) };

    private BoundReading Moved(BoundReading old) => new(_nodes[old.Left], _nodes[old.Right], AtStart(old.Uncertainty));

    private int AtStart(int node) => node == Node.None ? Node.None : _atStart[node];

    private void CheckUncertainties(DiagnosticBag diagnostics)
    {
        if (_following.FindIndex(k => _model.Parameters[k].IsUncertain) is >= 0 and int position)
        {
            int k = _following[position];
            diagnostics.Report(_model.Parameters[k].Span, UncertaintyMessages.FollowsFreed(_model.ParameterNames[k]));
        }

        if (_model.HasUncertainReadings && Array.FindIndex(_model.Readings, HasVaryingWeight) is >= 0 and int reading)
        {
            BoundRelation row = _model.Relations.Where(relation => relation.Kind == RelationKind.Fit).ElementAt(reading);
            diagnostics.Report(row.Span, UncertaintyMessages.FreedWeight);
        }
    }

    private bool HasVaryingWeight(BoundReading reading) => _graph[_nodes[reading.Uncertainty]].Varies;

    private void SortParameters(SortedSet<int> freed)
    {
        ExpressionGraph old = _model.Graph;
        bool[] moves = new bool[old.Count];
        for (int id = 0; id < old.Count; id++)
        {
            moves[id] = old[id].Op == Op.Parameter && (freed.Contains(old[id].Index) || moves[old[id].Definition]);
            foreach (int operand in old.Operands(id))
                moves[id] |= moves[operand];
        }

        foreach (int k in Enumerable.Range(0, _model.Parameters.Length).Except(freed))
            (moves[_model.Parameters[k].Node] ? _following : _keptParameters).Add(k);
    }

    private void CopyGraph()
    {
        int parameters = _keptParameters.Count, unknowns = _freed.Count;
        for (int id = 0; id < _nodes.Length; id++)
        {
            Node node = _model.Graph[id];
            _nodes[id] = node.Op switch
            {
                Op.Constant => _graph.Constant(node.Value, node.IsExact),
                Op.Variable when _fixed.TryGetValue(node.Index, out double value) =>
                    _graph.Parameter(parameters++, _graph.Constant(value, NumberLiteral.IsShortBinary(value))),
                Op.Variable => _graph.Variable(unknowns++),
                Op.Parameter => CopyParameter(node),
                _ => CopyOperation(id, _nodes),
            };
            bool hasBegunToVary = _graph[_nodes[id]].Varies && !node.Varies;
            if (!hasBegunToVary)
                _atStart[id] = _nodes[id];
            else
                _atStart[id] = node.Op == Op.Parameter ? _atStart[node.Definition] : CopyOperation(id, _atStart);
        }
    }

    private int CopyParameter(Node parameter)
    {
        if (_freed.BinarySearch(parameter.Index) is >= 0 and int column)
            return _graph.Variable(column);
        int definition = _nodes[parameter.Definition];
        return _keptParameters.BinarySearch(parameter.Index) is >= 0 and int index ? _graph.Parameter(index, definition) : definition;
    }

    private int CopyOperation(int id, int[] copies)
    {
        ReadOnlySpan<int> old = _model.Graph.Operands(id);
        Span<int> operands = stackalloc int[old.Length];
        for (int k = 0; k < old.Length; k++)
            operands[k] = copies[old[k]];
        return _graph.ApplyLike(_model.Graph, id, operands);
    }

    private BoundUnknown CopyUnknown(BoundUnknown old, int variable, List<BoundRelation> relations)
    {
        return new BoundUnknown(Keep(old.Lower, isLower: true), Keep(old.Upper, isLower: false), AtStart(old.Start), old.Span);

        int Keep(int bound, bool isLower)
        {
            if (bound == Node.None)
                return Node.None;
            int limit = _nodes[bound];
            if (!_graph[limit].Varies)
                return limit;
            relations.Add(isLower
                ? new BoundRelation(_graph.Apply(Op.Subtract, limit, variable), RelationKind.GreaterOrEqual, old.Span)
                : new BoundRelation(_graph.Apply(Op.Subtract, variable, limit), RelationKind.LessOrEqual, old.Span));
            return Node.None;
        }
    }
}
