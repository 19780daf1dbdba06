using ExprSolve.Solvers.Exporting.Loops;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>Python with NumPy. A loop's counters are arrays, so its body runs once, on all its passes together.</summary>
internal sealed class PythonWriter(ExportPlan plan) : SourceWriter(plan)
{
    public override ExportLanguage Language => ExportLanguage.Python;

    protected override string CommentMark => "#";

    protected override string Infinity => "np.inf";

    protected override string NotANumber => "np.nan";

    public override List<string> Loop((char Counter, int Size)[] loops, List<string> body)
    {
        string counters = string.Join(", ", loops.Select(loop => loop.Counter));
        string sizes = string.Join(", ", loops.Select(loop => Whole(loop.Size)));
        return [loops.Length == 1 ? $"{counters} = np.arange({sizes})" : $"{counters} = $counters({sizes})", .. body];
    }

    public override string Local(string name, string value) => $"{name} = {value}";

    // With an array of indices, += would count only one of the terms that go to the same element.
    public override string Store(string array, string index, StoreMode mode, string value, bool isInLoop) =>
        mode == StoreMode.Set || !isInLoop
            ? $"{array}[{index}] {Assignment(mode)} {value}"
            : $"np.{(mode == StoreMode.Add ? "add" : "subtract")}.at({array}, np.broadcast_to({index}, i.shape), {value})";

    public override string ToReal(string whole) => $"np.double({whole})";

    // The public functions are written out in the templates, and call private ones of the same names.
    protected override string Spell(string word) => char.IsUpper(word[0]) && PublicNames.All.Contains(word) ? word : "_" + word;

    protected override string Define(NamedConstant constant) => $"${constant.Name} = {ValueOf(constant)}";

    // The first two lines could declare an encoding, so the fixed docstring comes before any of the model's words.
    protected override string Compose()
    {
        string code = Paragraphs(
        [
            CodeTemplates.Read("interface.py"),
            Plan.Hessian is null ? "" : CodeTemplates.Read("hessian.py"),
            .. Plan.Procedures.Select(Function),
            Solver(),
        ]);
        NamedConstant[] constants = [.. Plan.Counts, .. PublicNames.Kinds, .. Plan.Solver is null ? [] : PublicNames.Statuses];
        string data = Lines(
        [
            .. Plan.NameLists.Select(NameVariable),
            Listed("$DEFAULTS = np.array([", Plan.Defaults.Select(Number), "])"),
            "DEFAULT_PARAMS = types.MappingProxyType(dict(zip(PARAM_NAMES, $DEFAULTS.tolist())))",
            "",
            .. constants.Select(constant => $"{Define(constant)}  {Comment(constant.Meaning)}"),
        ]);
        string imports = Lines("import math", "import types", "import unicodedata", "", "import numpy as np");
        string functions = Paragraphs([Explained(TemplateConstants.HighestOrder), CodeTemplates.Read("functions.py")]);
        return Paragraphs(
        [
            Lines(CodeTemplates.Read("head.py"), "", Preamble(), "", imports),
            .. CodeTemplates.CalledBy(data + code, functions),
            data,
            code,
            .. Tables.All.Select(table => Listed($"{table.Name} = np.array([", NumbersOf(table), "])")),
        ]);
    }

    private static string Paragraphs(IEnumerable<string> paragraphs) => string.Join("\n\n\n", paragraphs.Where(text => text != ""));

    private string Solver() => Plan.Solver is not { } solver ? "" : Paragraphs(
    [
        Explained([.. solver.Sizes, .. TemplateConstants.OfSolver]),
        .. solver.Procedures.Select(Function),
        CodeTemplates.Read("solver.py"),
    ]);

    private string NameVariable(NameList list)
    {
        IEnumerable<string> items = list.Runs(NameList.ShortestRun).Select(run => run switch
        {
            { Count: 1 } => Quoted(run.Text),
            { Ranges: [] } => $"*[{Quoted(run.Text)}] * {Whole(run.Count)}",
            _ => $"*$elements({Quoted(run.Text)}, {string.Join(", ", run.Ranges.Select(r => $"({Whole(r.First)}, {Whole(r.Last)})"))})",
        });
        return Listed($"{list.Subject}_{list.Aspect}s = [".ToUpperInvariant(), items, "]");
    }

    private string Function(Procedure procedure)
    {
        var printer = new NestPrinter(this, procedure);
        string type = procedure.GivesIndices ? ", int" : "";
        int temporaries = procedure.Schedule.TemporaryCount;
        return Lines(
            Comment(procedure.Summary),
            $"def ${procedure.Name}({string.Join(", ", procedure.Inputs)}):",
            Indent(Lines(
            [
                .. procedure.Outputs.Select(output => $"{output.Name} = np.zeros({output.Length}{type})"),
                .. temporaries > 0 ? (string[])[$"t = np.zeros({Whole(temporaries)})"] : [],
                .. procedure.Schedule.Nests.SelectMany(printer.Print),
                "return " + string.Join(", ", procedure.Outputs.Select(output => output.Name)),
            ])));
    }
}
