using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Formats.Nl;

/// <summary>Reads the segments that follow the header of an .nl file. They may come in any order.</summary>
internal sealed class NlReader
{
    private readonly NlFields _fields;
    private readonly ExpressionGraph _graph;
    private readonly NlProblem _problem;
    private readonly NlExpressions _expressions;
    private long _jacobianCount;
    private long _gradientCount;
    private bool _hasSides;
    private bool _hasBounds;

    private NlReader(NlFields fields, NlHeader header, int mostNodes)
    {
        _fields = fields;
        _graph = new ExpressionGraph(mostNodes, header.VariableCount);
        _problem = new NlProblem(header, _graph);
        _expressions = new NlExpressions(fields, _graph, Variable);
    }

    /// <summary>Which sides a constraint has, or which bounds a variable.</summary>
    private enum RangeKind
    {
        Both,
        Upper,
        Lower,
        Neither,
        OneValue,
        Complementary,
    }

    /// <exception cref="FatalErrorException">The file is malformed or not supported.</exception>
    /// <exception cref="GraphLimitException">It has too many nodes.</exception>
    public static NlProblem Read(NlFields fields, NlHeader header, int mostNodes)
    {
        if (header.DiscreteCount > 0)
            throw new FatalErrorException(NlMessages.IntegerVariables, header.DiscreteLine);
        var reader = new NlReader(fields, header, mostNodes);
        while (fields.TryNextLine())
            reader.ReadSegment();
        reader.CheckComplete();
        return reader._problem;
    }

    private void ReadSegment()
    {
        switch (_fields.Letter())
        {
            case 'C':
                ReadBody(ref Indexed(_problem.Constraints));
                break;
            case 'J':
                _jacobianCount += ReadLinearPart(ref Indexed(_problem.Constraints));
                break;
            case 'O':
                ReadObjective();
                break;
            case 'G':
                _gradientCount += ReadLinearPart(ref Indexed(_problem.Objectives));
                break;
            case 'V':
                ReadDefinedVariable();
                break;
            case 'L':
                ReadLogicalConstraint();
                break;
            case 'r':
                RefuseRepeat(_hasSides);
                _hasSides = true;
                ReadRanges(_problem.Constraints, isVariable: false);
                break;
            case 'b':
                RefuseRepeat(_hasBounds);
                _hasBounds = true;
                ReadRanges(_problem.Variables, isVariable: true);
                break;
            case 'x':
                for (int left = _fields.Count(); left > 0; left--)
                    _problem.Variables[_fields.NextLine().Whole(_problem.Variables.Length)].Start = _fields.Number();
                break;
            case 'S':
                ReadSuffix();
                break;
            case 'd': // Starts for the multipliers, which the methods estimate for themselves.
                SkipValues(_fields.Count(), 'n');
                break;
            case 'k' or 'K': // The sizes of the Jacobian's columns.
                for (int left = _fields.Count(); left > 0; left--)
                    _fields.NextLine().Whole();
                break;
            case 'F':
                throw _fields.Error(NlMessages.ImportedFunction);
            default:
                throw _fields.Error(NlMessages.NoSuchSegment);
        }
    }

    private ref NlItem Indexed(NlItem[] items) => ref items[_fields.Whole(items.Length)];

    private void RefuseRepeat(bool isRepeated)
    {
        if (isRepeated)
            throw _fields.Error(NlMessages.RepeatedSegment);
    }

    private int Variable(int number)
    {
        int defined = number - _problem.Variables.Length;
        if (defined < 0)
            return _graph.Variable(number);
        return defined < _problem.Defined.Length && _problem.Defined[defined].Line > 0
            ? _graph.Input(Op.Parameter, defined)
            : throw _fields.Error(NlMessages.UndefinedVariable);
    }

    private void ReadBody(ref NlItem item)
    {
        RefuseRepeat(item.Line > 0);
        item.Line = _fields.Line;
        item.Nonlinear = _expressions.Read();
    }

    /// <returns>The number of its terms.</returns>
    private int ReadLinearPart(ref NlItem item)
    {
        int count = _fields.Count();
        RefuseRepeat(item.Linear != Node.None);
        item.Linear = ReadTerms(count);
        return count;
    }

    // A zero only marks a variable of the nonlinear part.
    private int ReadTerms(int count)
    {
        int sum = Node.None;
        for (; count > 0; count--)
        {
            int variable = Variable(_fields.NextLine().Whole());
            double factor = _fields.Number();
            _fields.EndLine();
            if (factor == 0)
                continue;
            int term = factor switch
            {
                1 => variable,
                -1 => _graph.Apply(Op.Negate, variable),
                _ => _graph.Apply(Op.Multiply, _graph.Constant(factor, exact: false), variable),
            };
            sum = sum == Node.None ? term : NlExpressions.Sum(_graph, sum, term);
        }

        return sum;
    }

    private void ReadObjective()
    {
        int index = _fields.Whole(_problem.Objectives.Length);
        if (index == 1)
            _problem.SecondObjective = _fields.Span;
        _problem.Objectives[index].IsMaximum = _fields.Whole(2) == 1;
        ReadBody(ref _problem.Objectives[index]);
    }

    private void ReadDefinedVariable()
    {
        int line = _fields.Line;
        int index = _fields.Whole(_problem.Variables.Length + _problem.Defined.Length) - _problem.Variables.Length;
        if (index < 0 || _problem.Defined[index].Line > 0)
            throw _fields.Error(NlMessages.RepeatedVariable);
        int count = _fields.Count();

        // The last field says which constraint uses it.
        _fields.Whole();
        _problem.Defined[index] = new NlItem { Linear = ReadTerms(count), Nonlinear = _expressions.Read(), Line = line };
    }

    // Comparisons that are joined by `and` are ordinary relations. Anything else needs a search among cases.
    private void ReadLogicalConstraint()
    {
        int index = _fields.Whole(_problem.Logical.Length);
        RefuseRepeat(_problem.Logical[index] is not null);
        FatalErrorException refusal = _fields.Error(NlMessages.LogicalConstraint);
        var conjunction = new NlConjunction(_fields.Line, []);
        var pending = new Stack<int>([_expressions.Read()]);
        while (pending.TryPop(out int id))
        {
            Node node = _graph[id];
            if (node.Op == Op.And)
            {
                pending.Push(node.B);
                pending.Push(node.A);
            }
            else
            {
                conjunction.Comparisons.Add(node.Op is Op.Less or Op.LessEqual or Op.Equal ? id : throw refusal);
            }
        }

        _problem.Logical[index] = conjunction;
    }

    private void ReadRanges(NlItem[] items, bool isVariable)
    {
        foreach (ref NlItem item in items.AsSpan())
        {
            var sides = (RangeKind)_fields.NextLine().Digit(1 + (int)(isVariable ? RangeKind.OneValue : RangeKind.Complementary));
            if (sides == RangeKind.Complementary)
                throw _fields.Error(NlMessages.Complementarity);
            if (sides is RangeKind.Both or RangeKind.Lower or RangeKind.OneValue)
                item.Lower = _fields.Number();
            if (sides is RangeKind.Both or RangeKind.Upper)
                item.Upper = _fields.Number();
            if (sides == RangeKind.OneValue)
                item.Upper = item.Lower;
            _fields.EndLine();
            if (isVariable)
                item.Line = _fields.Line;
        }
    }

    private void ReadSuffix()
    {
        const int RealValues = 4;
        bool isReal = (_fields.Whole() & RealValues) != 0;
        int count = _fields.Count();
        string name = SourceText.Quote(_fields.Word());
        if (count > 0 && name is "sos" or "sosno" or "sosref" or "ref")
            throw _fields.Error(NlMessages.SpecialOrderedSet);
        _problem.Suffixes.TryAdd(name, _fields.Span);
        SkipValues(count, isReal ? 'n' : 'l');
    }

    private void SkipValues(int count, char kind)
    {
        for (; count > 0; count--)
        {
            _fields.NextLine().Whole();
            _fields.Number(kind);
        }
    }

    // A file that was cut between two segments would otherwise be another model.
    private void CheckComplete()
    {
        NlHeader header = _problem.Header;
        if (_problem.Constraints.Any(constraint => constraint.Line == 0) || _problem.Logical.Contains(null))
            throw _fields.Error(NlMessages.LacksConstraint);
        if (_problem.Objectives.Any(objective => objective.Line == 0))
            throw _fields.Error(NlMessages.LacksObjective);
        if (!_hasSides && header.ConstraintCount > 0)
            throw _fields.Error(NlMessages.LacksSides);
        if (!_hasBounds && header.VariableCount > 0)
            throw _fields.Error(NlMessages.LacksBounds);
        if (_jacobianCount != header.JacobianCount || _gradientCount < header.GradientCount)
            throw _fields.Error(NlMessages.LacksTerms);
    }
}
