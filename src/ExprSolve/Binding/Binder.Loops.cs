using ExprSolve.Syntax;

namespace ExprSolve.Binding;

// Loops, and the rows that the relations in them add.
internal sealed partial class Binder
{
    private const double LargestIndex = int.MaxValue - 1;

    private readonly ValueList<BoundRelation> _relations = new();
    private readonly RowLabels _labels;
    private readonly ValueList<int> _integers = new();
    private Dictionary<int, int>? _sites;
    private int _label = Symbols.None;

    private int EnterLoop(int loop, int body)
    {
        _nodes.FixedDepth--;
        Value upper = _stack.Pop(), lower = _stack.Pop();
        bool isValid = IsWhole(lower, "The range") && IsWhole(upper, "The range");
        double passes = isValid ? Math.Max(0, upper.Number - lower.Number + 1) : 0;
        if (passes > _options.MaxNodes)
            throw LimitException.TooManyNodes(_options.MaxNodes, _syntax[_address].Span);
        if (passes > 0 && Math.Max(upper.Number, -lower.Number) > LargestIndex)
        {
            (isValid, passes) = (false, 0);
            Report(DiagnosticCode.NotWhole,
                "A range must stay within ±2,147,483,646. Loop over smaller numbers, and add the offset inside.");
        }

        (int first, int last) = passes > 0 ? ((int)lower.Number, (int)upper.Number) : (1, 0);
        if (_frames.Last.Kind == FrameKind.Shape && _nodes.FixedDepth == 0 && AddDimension(first, last, isValid))
            return body;
        if (passes == 0)
            return _syntax.Loops[loop].Next + 1;
        _loops.Add(new ActiveLoop(loop, body, last) { Index = first });
        _locals.Add(Value.Exact(first));
        _nodes.Spend(passes);
        return body;
    }

    private int Filter(int next)
    {
        _nodes.FixedDepth--;
        Value condition = _stack.Pop();
        if (double.IsNaN(condition.Number) && !condition.IsInvalid && IsFirstFailure())
            Report(DiagnosticCode.NotWhole, $"This condition is undefined{WhereInLoops()}. Guard its undefined part with 'and'.");
        return condition.Number == 1 ? next : _syntax.Loops[_loops.Last.Loop].Next;
    }

    private int NextPass(int exit)
    {
        ref ActiveLoop loop = ref _loops.Last;
        if (loop.Index < loop.Last)
        {
            _locals.Last = Value.Exact(++loop.Index);
            return loop.Body;
        }

        _loops.Count--;
        _locals.Count--;
        return exit;
    }

    private bool IsWhole(Value value, string what)
    {
        if (double.IsInteger(value.Number))
            return true;
        if (!value.IsInvalid && IsFirstFailure())
        {
            string cure = double.IsFinite(value.Number) ? "Round it with floor or ceil." : "It must be finite.";
            Report(DiagnosticCode.NotWhole,
                $"{what} {CurrentText()} needs a whole number, not {Show(value.Number)}{WhereInLoops()}. {cure}");
        }

        return false;
    }

    // Such as " when i = 3, j = 1", from the loops and the elements in progress.
    private string WhereInLoops()
    {
        const int Shown = 8;
        var values = new List<string>();
        int frame = _frames.Count - 1;
        while (_frames[frame].Kind == FrameKind.Call)
            frame--;
        if (_frames[frame] is { Kind: FrameKind.Value or FrameKind.Attributes } element)
            values.AddRange(IndexValues(element.Declaration, element.Offset));
        for (int k = _frames[frame].LoopBase; k < _loops.Count && values.Count < Shown; k++)
        {
            if (_syntax.Loops[_loops[k].Loop].Symbol is not Symbols.None and int symbol)
                values.Add($"{_syntax.NameOf(symbol)} = {Show(_loops[k].Index)}");
        }

        return values.Count == 0 ? "" : " when " + string.Join(", ", values);
    }

    // A declaration's own ranges are those outside every Fixed stretch of its dimensions.
    private IEnumerable<string> IndexValues(int declaration, int offset)
    {
        int address = _syntax.Declarations[declaration].Dimensions;
        for (int depth = 0, dimension = 0; address != Declaration.None && _syntax[address].Code != Code.Tuple; address++)
        {
            Instruction step = _syntax[address];
            bool endsStretch = step.Code is Code.Range or Code.Where
                || (step.Code == Code.Element && _syntax.References[step.Argument].Count > 0);
            depth += step.Code == Code.Fixed ? 1 : endsStretch ? -1 : 0;
            if (step.Code != Code.Range || depth > 0)
                continue;
            int symbol = _syntax.Loops[step.Argument].Symbol, index = _entities[declaration].Shape!.IndexAt(offset, dimension++);
            yield return $"{(symbol == Symbols.None ? "the index" : _syntax.NameOf(symbol))} = {Show(index)}";
        }
    }

    private void Relate(RelationKind kind, bool isLink)
    {
        Value right = _stack.Pop(), left = _stack.Pop();
        (Value a, Value b) = kind is RelationKind.Greater or RelationKind.GreaterOrEqual ? (right, left) : (left, right);
        AddRow(b is { Kind: ValueKind.Exact, Number: 0 } ? a : _nodes.Apply(Graph.Op.Subtract, a, b), kind, isExpression: false);
        if (isLink)
            _stack.Add(right);
        else
            _label = Symbols.None;
    }

    private void AddRow(Value residual, RelationKind kind, bool isExpression)
    {
        // A row keeps the value of each loop, four of which take the room of a node.
        _nodes.Spend(1 + _loops.Count / 4);
        int node = _nodes.NodeOf(residual), row = _relations.Count;
        if (_graph is null)
            return;
        _relations.Add(new BoundRelation(node, kind, _syntax[_address].Span, isExpression));
        if (_loops.Count == 0)
        {
            if (_label != Symbols.None)
                _labels.Add(row, _labels.AddSite(_label, []), []);
            return;
        }

        _sites ??= [];
        if (!_sites.TryGetValue(_address, out int site))
            _sites[_address] = site = _labels.AddSite(_label, LoopsAs(symbols: true));
        _labels.Add(row, site, LoopsAs(symbols: false));
    }

    private Span<int> LoopsAs(bool symbols)
    {
        _integers.Count = 0;
        foreach (ActiveLoop loop in _loops.From(0))
            _integers.Add(symbols ? _syntax.Loops[loop.Loop].Symbol : loop.Index);
        return _integers.From(0);
    }

    private struct ActiveLoop(int loop, int body, int last)
    {
        public readonly int Loop = loop;
        public readonly int Body = body;
        public readonly int Last = last;
        public int Index;
    }
}
