using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Formats;

/// <summary>Translates the segments of a text .nl file. Unknowns and rows keep their order; a defined variable becomes a let.</summary>
internal sealed class NlTranslator
{
    private readonly DiagnosticBag _diagnostics;
    private readonly NlReader _reader;
    private readonly ExpressionGraph _graph;
    private readonly List<string> _notes = [];
    private Item[] _variables = [];
    private Item[] _rows = [];
    private Item[] _defined = [];
    private int _objectiveCount;
    private int _missingCoefficients;
    private bool _hasRanges;
    private bool _hasBounds;

    private NlTranslator(DiagnosticBag diagnostics, ParseOptions options)
    {
        _diagnostics = diagnostics;
        _reader = new NlReader(diagnostics.Source, options.CancellationToken);
        _graph = new ExpressionGraph(options.MaxNodes);
    }

    /// <summary>Translates the text of a bag, given the lines of its .col and .row files if it has them.</summary>
    /// <exception cref="LimitException">The file is malformed, too large or not supported.</exception>
    public static Translation Translate(DiagnosticBag diagnostics, ParseOptions options, string[]? columnNames, string[]? rowNames)
    {
        try
        {
            var translator = new NlTranslator(diagnostics, options);
            translator.ReadHeader();
            while (translator._reader.TryNextLine())
                translator.ReadSegment();
            translator.CheckComplete();
            return translator.Write(columnNames, rowNames);
        }
        catch (GraphLimitException)
        {
            throw LimitException.TooManyNodes(options.MaxNodes, default);
        }
    }

    private static Item[] Items(int count) => [.. Enumerable.Repeat(new Item(), count)];

    private void ReadHeader()
    {
        char format = _reader.NextLine().Letter();
        if (format == 'b' && NlReader.Recognizes(_diagnostics.Source.Text))
            throw _reader.Unsupported("the binary .nl format", "Write it as text: in AMPL, 'write gNAME;'.");
        if (format != 'g')
            throw _reader.Malformed("A text .nl file starts with 'g'.");
        (_variables, _rows, _objectiveCount) = (Items(_reader.NextLine().Count()), Items(_reader.Count()), _reader.Count());
        for (int line = 3; line <= 6; line++)
            _reader.NextLine();
        if (SumOfLine() > 0)
            _diagnostics.Report(_reader.Unsupported("integer or binary variables", "Relax them, or fix their values."));
        _missingCoefficients = _reader.NextLine().Count();
        _reader.NextLine();
        _defined = Items(SumOfLine());
    }

    private int SumOfLine()
    {
        long sum = _reader.NextLine().Count();
        for (int field = 1; field < 5 && _reader.HasMoreOnLine; field++)
            sum += _reader.Count();
        return (int)Math.Min(sum, _diagnostics.Source.Text.Length);
    }

    private void ReadSegment()
    {
        switch (_reader.Letter())
        {
            case 'C':
                ref Item row = ref _rows[_reader.Whole(_rows.Length)];
                RefuseRepeat(row.Line > 0);
                (row.Line, row.Nonlinear) = (_reader.Line, _reader.Expression(_graph, Variable));
                break;
            case 'J':
                int index = _reader.Whole(_rows.Length), count = _reader.Count();
                RefuseRepeat(_rows[index].Linear != Node.None);
                _rows[index].Linear = ReadLinearPart(count);
                _missingCoefficients -= count;
                break;
            case 'V':
                ReadDefinedVariable();
                break;
            case 'r':
                RefuseRepeat(_hasRanges);
                _hasRanges = true;
                ReadRanges(_rows, isVariable: false);
                break;
            case 'b':
                RefuseRepeat(_hasBounds);
                _hasBounds = true;
                ReadRanges(_variables, isVariable: true);
                break;
            case 'x':
                for (int left = _reader.Count(); left > 0; left--)
                    _variables[_reader.NextLine().Whole(_variables.Length)].Start = _reader.Number();
                break;
            case 'O' or 'G':
                ReadObjective();
                break;
            case 'S':
                ReadSuffix();
                break;
            case 'd' or 'k': // Starts for the multipliers of an objective, and the Jacobian's column counts.
                SkipLines(_reader.Count());
                break;
            case 'F':
                throw _reader.Unsupported("an imported function", "Write it with the built-in functions.");
            case 'L':
                throw _reader.Unsupported("a logical constraint", "Write it as equations and inequalities.");
            default:
                throw _reader.Malformed("No segment starts like this.");
        }
    }

    private void RefuseRepeat(bool isRepeated)
    {
        if (isRepeated)
            throw _reader.Malformed("This segment comes a second time.");
    }

    private int Variable(int number)
    {
        int defined = number - _variables.Length;
        if (defined < 0)
            return _graph.Variable(number);
        return defined < _defined.Length && _defined[defined].Line > 0
            ? _graph.Input(Op.Parameter, defined)
            : throw _reader.Malformed("This variable is not defined above.");
    }

    // A zero only marks a variable of the nonlinear part.
    private int ReadLinearPart(int count)
    {
        int sum = Node.None;
        for (; count > 0; count--)
        {
            int variable = Variable(_reader.NextLine().Whole());
            double factor = _reader.Number();
            _reader.EndLine();
            if (factor == 0)
                continue;
            int term = factor == 1 ? variable
                : factor == -1 ? _graph.Apply(Op.Negate, variable)
                : _graph.Apply(Op.Multiply, Number(factor), variable);
            sum = sum == Node.None ? term : NlReader.Sum(_graph, sum, term);
        }

        return sum;
    }

    private void ReadDefinedVariable()
    {
        int index = _reader.Whole(_variables.Length + _defined.Length) - _variables.Length, line = _reader.Line;
        if (index < 0 || _defined[index].Line > 0)
            throw _reader.Malformed("This variable exists already.");
        int linear = ReadLinearPart(_reader.Count());
        _defined[index] = new Item { Linear = linear, Nonlinear = _reader.Expression(_graph, Variable), Line = line };
    }

    private void ReadRanges(Item[] items, bool isVariable)
    {
        foreach (ref Item item in items.AsSpan())
        {
            int kind = _reader.NextLine().Whole(isVariable ? 5 : 6);
            if (kind == 5)
                throw _reader.Unsupported("a complementarity condition", "Write it as an equation, such as min(a, b) = 0.");
            item.Lower = kind is 0 or 2 or 4 ? _reader.Number() : double.NegativeInfinity;
            item.Upper = kind is 0 or 1 ? _reader.Number() : kind == 4 ? item.Lower : double.PositiveInfinity;
            _reader.EndLine();
            if (isVariable)
                item.Line = _reader.Line;
        }
    }

    // Modelling tools add a constant objective to a system of equations, and that changes nothing.
    private void ReadObjective()
    {
        TextSpan span = _reader.Span;
        LimitException refusal = _reader.Unsupported("an objective", "Remove it to solve the constraints.");
        bool isLinearPart = _diagnostics.Source.Text[span.Start] == 'G';
        _reader.Whole(_objectiveCount);
        int node = isLinearPart ? ReadLinearPart(_reader.Count()) : _reader.Expression(_graph, Variable);
        if (node != Node.None && _graph[node].Op != Op.Constant)
            throw refusal;
        if (!isLinearPart)
            _notes.Add("Its objective is a constant, and is left out.");
    }

    private void ReadSuffix()
    {
        _reader.Whole();
        int count = _reader.Count();
        string name = SourceText.Quote(_reader.Word());
        if (name is "sos" or "sosno" or "sosref" or "ref")
            throw _reader.Unsupported("a special ordered set", "Write the model without it.");
        string note = $"The suffix '{name}' is a hint for another solver, and is left out.";
        if (!_notes.TakeLast(8).Contains(note))
        {
            _notes.Add(note);
            _diagnostics.Report(DiagnosticCode.Ignored, _reader.Span, $"{note} It does not change the solutions.");
        }

        SkipLines(count);
    }

    private void SkipLines(int count)
    {
        for (; count > 0; count--)
            _reader.NextLine().Whole();
    }

    private void CheckComplete()
    {
        string? missing = _rows.Any(row => row.Line == 0) ? "a constraint"
            : !_hasRanges && _rows.Length > 0 ? "the sides of its constraints"
            : !_hasBounds && _variables.Length > 0 ? "the bounds of its variables"
            : _missingCoefficients != 0 ? "some of the linear terms that its header counts"
            : null;
        if (missing is not null)
            throw _reader.Malformed($"The file lacks {missing}.");
    }

    private static string[]? Fitting(string[]? names, int count, int surplus, string extension)
    {
        if (names is null || (names.Length >= count && names.Length <= count + surplus && names.Distinct().Count() == names.Length))
            return names?[..count];
        throw new LimitException(DiagnosticCode.Malformed, $"The {extension} file beside the model does not list " +
            $"{Spelling.Counted(count, "distinct name")}, so it belongs to another model. Write it again, or remove it.", default);
    }

    private Translation Write(string[]? columnNames, string[]? rowNames)
    {
        columnNames = Fitting(columnNames, _variables.Length, _defined.Length, ".col")
            ?? [.. _variables.Select((_, k) => "x" + Translation.Whole(k + 1))];
        rowNames = Fitting(rowNames, _rows.Length, _objectiveCount, ".row");
        string[] variables = [], defined = [];
        var text = new Translation(_graph, leaf => (leaf.Op == Op.Variable ? variables : defined)[leaf.Index],
            [.. columnNames, .. rowNames ?? []]);
        variables = Array.ConvertAll(columnNames, text.Identifier);
        defined = [.. _defined.Select((_, k) => text.Fresh("d" + Translation.Whole(k + 1)))];
        string[]? labels = rowNames is null ? null : Array.ConvertAll(rowNames, text.Identifier);

        text.Write("# Translated from an AMPL .nl file.", 1);
        foreach (string note in _notes)
            text.Write("# " + note, 1);
        for (int k = 0; k < _variables.Length; k++)
            WriteVariable(text, variables[k], _variables[k]);
        for (int k = 0; k < _defined.Length; k++)
        {
            if (_defined[k].Line > 0)
                text.Write($"let {defined[k]} = {Body(text, _defined[k])}", _defined[k].Line);
        }

        text.Write("", 1);
        for (int k = 0; k < _rows.Length; k++)
            WriteRow(text, labels is null ? "" : labels[k] + ": ", _rows[k]);
        return text;
    }

    private int Number(double value) => _graph.Constant(value, exact: false);

    private string Body(Translation text, Item item) => text.Print(
        item.Linear == Node.None ? item.Nonlinear
        : _graph[item.Nonlinear] is { Op: Op.Constant, Value: 0 } ? item.Linear
        : NlReader.Sum(_graph, item.Nonlinear, item.Linear),
        item.Line);

    private void WriteVariable(Translation text, string name, Item variable)
    {
        string bounds = double.IsNegativeInfinity(variable.Lower) && double.IsPositiveInfinity(variable.Upper)
            ? ""
            : $" in [{text.Print(Number(variable.Lower), 0)}, {text.Print(Number(variable.Upper), 0)}]";
        string start = double.IsNaN(variable.Start) ? "" : $" start {text.Print(Number(variable.Start), 0)}";
        text.Write($"var {name}{bounds}{start}", variable.Line);
    }

    private void WriteRow(Translation text, string label, Item row)
    {
        string body = Body(text, row), lower = text.Print(Number(row.Lower), 0), upper = text.Print(Number(row.Upper), 0);
        text.Write((double.IsNegativeInfinity(row.Lower), double.IsPositiveInfinity(row.Upper)) switch
        {
            (true, true) => $"# {label}{body} has no bounds, so it restricts nothing.",
            (true, false) => $"{label}{body} <= {upper}",
            (false, true) => $"{label}{body} >= {lower}",
            _ => row.Lower == row.Upper ? $"{label}{body} = {upper}" : $"{label}{lower} <= {body} <= {upper}",
        }, row.Line);
    }

    // A variable, a defined variable or a constraint.
    private struct Item()
    {
        public int Line;
        public int Nonlinear = Node.None;
        public int Linear = Node.None;
        public double Lower = double.NegativeInfinity;
        public double Upper = double.PositiveInfinity;
        public double Start = double.NaN;
    }
}
