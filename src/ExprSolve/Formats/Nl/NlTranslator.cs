using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Formats.Nl;

/// <summary>Translates an .nl file. Unknowns and rows keep their order; a defined variable becomes a let.</summary>
internal sealed class NlTranslator
{
    private readonly NlProblem _problem;
    private readonly ExpressionGraph _graph;
    private readonly Translation _text;
    private readonly string[] _variables;
    private readonly string[] _defined;
    private readonly string[] _labels;

    private NlTranslator(NlProblem problem, NlNames names)
    {
        _problem = problem;
        _graph = problem.Graph;
        string[] columns = names.Columns ?? [.. Numbered("x", problem.Variables.Length)];
        _text = new Translation(_graph, NameOf, [.. columns, .. names.Rows ?? []]);
        _variables = names.Columns is null ? columns : Array.ConvertAll(columns, _text.Identifier);
        _defined = [.. Numbered("d", problem.Defined.Length).Select(_text.Fresh)];
        _labels = Array.ConvertAll(names.Rows ?? [], _text.Identifier);
    }

    /// <param name="diagnostics">Has the text of the file, or of a binary file's header.</param>
    /// <param name="binary">The whole of a binary file; empty for a text.</param>
    /// <param name="names">What the files beside it hold.</param>
    /// <param name="layout">Chooses the objective, and learns the file's sizes.</param>
    /// <param name="options">The limits.</param>
    /// <exception cref="FatalErrorException">The file is malformed, too large or not supported.</exception>
    public static Translation Translate(
        DiagnosticBag diagnostics, ReadOnlyMemory<byte> binary, Func<NlNames> names, NlLayout layout, ParseOptions options)
    {
        string text = diagnostics.Source.Text;
        var lines = new NlTextFields(text, Math.Max(text.Length, binary.Length), options.CancellationToken);
        var header = new NlHeader(lines);
        layout.Header = header;
        if (binary.IsEmpty && header.Form != 'g')
            throw new FatalErrorException(NlMessages.BinarySavedAsText);
        try
        {
            NlFields fields = binary.IsEmpty ? lines : new NlBinaryFields(binary, header, options.CancellationToken);
            NlProblem problem = NlReader.Read(fields, header, options.MaxNodes);
            foreach ((string suffix, TextSpan place) in problem.Suffixes)
                diagnostics.Report(place, NlMessages.IgnoredSuffix(suffix));
            if (layout.ObjectiveNumber is null && header.ObjectiveCount > 1)
                diagnostics.Report(problem.SecondObjective, NlMessages.FurtherObjectives(header.ObjectiveCount));
            return new NlTranslator(problem, names().CheckedAgainst(header, diagnostics)).Write(layout);
        }
        catch (GraphLimitException)
        {
            throw new FatalErrorException(LimitMessages.NodeLimit(options.MaxNodes));
        }
    }

    private static IEnumerable<string> Numbered(string stem, int count) =>
        Enumerable.Range(1, count).Select(number => stem + Translation.Whole(number));

    private string NameOf(Node leaf) => (leaf.Op == Op.Variable ? _variables : _defined)[leaf.Index];

    private Translation Write(NlLayout layout)
    {
        _text.Write("# Translated from an AMPL .nl file.", 1);
        foreach (string suffix in _problem.Suffixes.Keys)
            _text.Write("# " + NlMessages.SuffixNote(suffix), 1);
        for (int k = 0; k < _variables.Length; k++)
            WriteVariable(_variables[k], _problem.Variables[k]);
        for (int k = 0; k < _defined.Length; k++)
        {
            if (_problem.Defined[k] is { Line: > 0 } defined)
                _text.Write($"let {_defined[k]} = {Body(defined)}", defined.Line);
        }

        _text.Write("", 1);
        for (int k = 0; k < _problem.Objectives.Length; k++)
            WriteObjective(k, isChosen: k + 1 == (layout.ObjectiveNumber ?? 1));
        layout.RowCounts = new int[_problem.Constraints.Length];
        for (int k = 0; k < _problem.Constraints.Length; k++)
            layout.RowCounts[k] = WriteConstraint(Label(k), _problem.Constraints[k]);
        for (int k = 0; k < _problem.Logical.Length; k++)
            WriteConjunction(Label(_problem.Constraints.Length + k), _problem.Logical[k]!);

        // Bounds alone are a problem to the file's writer, but a model needs a row.
        if (_problem.Logical.Length == 0 && layout.RowCounts.All(count => count == 0) && !HasUnknownInObjective(layout))
            _text.Write($"0 = 0    # {NlMessages.OnlyBoundsNote}", 1);
        return _text;
    }

    private bool HasUnknownInObjective(NlLayout layout)
    {
        int index = (layout.ObjectiveNumber ?? 1) - 1;
        return index >= 0 && index < _problem.Objectives.Length && _graph[BodyNode(_problem.Objectives[index])].Varies;
    }

    private string Label(int row) => row < _labels.Length ? _labels[row] + ": " : "";

    private int BodyNode(NlItem item)
    {
        if (item.Linear == Node.None)
            return item.Nonlinear;
        bool isLinear = _graph[item.Nonlinear] is { Op: Op.Constant, Value: 0 };
        return isLinear ? item.Linear : NlExpressions.Sum(_graph, item.Nonlinear, item.Linear);
    }

    private string Body(NlItem item) => _text.Print(BodyNode(item), item.Line);

    private void WriteVariable(string name, NlItem variable)
    {
        bool isFree = double.IsNegativeInfinity(variable.Lower) && double.IsPositiveInfinity(variable.Upper);
        string bounds = isFree ? "" : $" in [{Translation.Number(variable.Lower)}, {Translation.Number(variable.Upper)}]";

        // Writers give a start of 0 to a variable that has none, whatever its bounds, and a solver moves it inside.
        double inside = Math.Max(variable.Lower, Math.Min(variable.Start, variable.Upper));
        string start = double.IsFinite(inside) ? $" start {Translation.Number(inside)}" : "";
        _text.Write($"var {name}{bounds}{start}", variable.Line);
    }

    // Modelling tools add a constant objective to a system of equations, and that changes nothing.
    private void WriteObjective(int index, bool isChosen)
    {
        NlItem objective = _problem.Objectives[index];
        string label = Label(_problem.Constraints.Length + _problem.Logical.Length + index);
        string statement = $"{(objective.IsMaximum ? "maximize" : "minimize")} {label}{Body(objective)}";
        if (!_graph[BodyNode(objective)].Varies)
            _text.Write($"# {statement} {NlMessages.ConstantObjectiveNote}", objective.Line);
        else
            _text.Write(isChosen ? statement : "# " + statement, objective.Line);
    }

    /// <returns>The number of rows that it becomes.</returns>
    private int WriteConstraint(string label, NlItem constraint)
    {
        string body = Body(constraint);
        string lower = Translation.Number(constraint.Lower);
        string upper = Translation.Number(constraint.Upper);
        bool hasLower = !double.IsNegativeInfinity(constraint.Lower);
        bool hasUpper = !double.IsPositiveInfinity(constraint.Upper);
        bool isEquation = constraint.Lower == constraint.Upper;
        string statement = (hasLower, hasUpper) switch
        {
            _ when isEquation => $"{label}{body} = {upper}",
            (false, false) => $"# {label}{body} has no bounds, so it restricts nothing.",
            (false, true) => $"{label}{body} <= {upper}",
            (true, false) => $"{label}{body} >= {lower}",
            (true, true) => $"{label}{lower} <= {body} <= {upper}",
        };
        _text.Write(statement, constraint.Line);
        return isEquation ? 1 : (hasLower ? 1 : 0) + (hasUpper ? 1 : 0);
    }

    private void WriteConjunction(string label, NlConjunction conjunction)
    {
        for (int k = 0; k < conjunction.Comparisons.Count; k++)
        {
            Node comparison = _graph[conjunction.Comparisons[k]];
            string left = _text.Print(comparison.A, conjunction.Line);
            string right = _text.Print(comparison.B, conjunction.Line);
            string sign = comparison.Op == Op.Equal ? "=" : Operations.Of(comparison.Op).Name;
            _text.Write($"{(k == 0 ? label : "")}{left} {sign} {right}", conjunction.Line);
        }
    }
}
