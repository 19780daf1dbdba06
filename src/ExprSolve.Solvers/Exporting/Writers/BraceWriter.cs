using ExprSolve.Solvers.Exporting.Loops;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>One array in the signature of a function of C or C#.</summary>
internal readonly record struct ArrayParameter(string Name, string Element, bool IsInput);

/// <summary>What C and C# have in common: statements, loops, the count of memory, and the splitting of long functions.</summary>
internal abstract class BraceWriter(ExportPlan plan) : SourceWriter(plan)
{
    // Compilers take more than linear time over one function, and the runtime of C# limits its locals.
    private const int LinesInPart = 400;

    // The workspace's one counter, with its padding.
    private const int CounterBytes = 8;

    protected override string CommentMark => "//";

    protected long WorkspaceBytes { get; } =
        plan.TemporaryBytes + (plan.Solver is null ? 0 : SolverBytes(plan.Counts.Concat(plan.Solver.Sizes)));

    protected override IEnumerable<string> Notes =>
        WorkspaceBytes == 0 ? Plan.Notes : [.. Plan.Notes, ExportMessages.Workspace(WorkspaceBytes)];

    public override List<string> Loop((char Counter, int Size)[] loops, List<string> body)
    {
        foreach ((char counter, int size) in Enumerable.Reverse(loops))
            body = [.. Block($"for (int {counter} = 0; {counter} < {Whole(size)}; {counter}++)", body, isFunction: false).Split('\n')];
        return body;
    }

    public override string Local(string name, string value) => $"double {name} = {value};";

    public override string Store(string array, string index, StoreMode mode, string value, bool isInLoop) =>
        $"{array}[{index}] {Assignment(mode)} {value};";

    public override string ToReal(string whole) => $"(double)({whole})";

    protected static string Paragraphs(params IEnumerable<string> paragraphs) => string.Join("\n\n", paragraphs.Where(text => text != ""));

    protected static ArrayParameter[] ParametersOf(Procedure procedure) =>
    [
        .. procedure.Inputs.Select(name => new ArrayParameter(name, "double", IsInput: true)),
        .. procedure.Outputs.Select(output => new ArrayParameter(output.Name, procedure.GivesIndices ? "int" : "double", IsInput: false)),
    ];

    /// <summary>The head of a function, without what makes it public or private.</summary>
    protected string Signature(string name, IEnumerable<ArrayParameter> parameters) =>
        $"void ${name}({string.Join(", ", parameters.Select(Declare))})";

    protected string Block(string head, IEnumerable<string> body, bool isFunction = true)
    {
        string opening = isFunction || Language == ExportLanguage.CSharp ? "\n{" : " {";
        return Lines([head + opening, .. body.Select(Indent), "}"]);
    }

    /// <summary>A function, after the parts that it is made of if it is long.</summary>
    protected string Function(Procedure procedure, bool isPublic)
    {
        LoopSchedule schedule = procedure.Schedule;
        ArrayParameter[] parameters = ParametersOf(procedure);
        List<(List<LoopNest> Nests, List<string> Lines)> parts = PrintParts(procedure);
        List<string> body = [.. Opening(procedure, Array.FindAll(parameters, array => !LoopSchedule.Uses(schedule.Nests, array.Name)))];
        if (schedule.SumCount > 0)
            body.AddRange(Loop([('i', schedule.SumCount)], ["t[i] = 0.0;"]));

        ArrayParameter[] available = [.. parameters, new(ArrayStore.Temporaries, "double", IsInput: false)];
        var functions = new List<string>();
        foreach ((List<LoopNest> nests, List<string> lines) in parts)
        {
            string name = $"{procedure.Name}_part{functions.Count + 1}";
            ArrayParameter[] passed = [.. available.Where(array => LoopSchedule.Uses(nests, array.Name))];
            body.AddRange(parts.Count == 1 ? lines : [$"${name}({string.Join(", ", passed.Select(array => array.Name))});"]);
            if (parts.Count > 1)
                functions.Add(Block("static " + Signature(name, passed), lines));
        }

        return Paragraphs([.. functions, Block(Head(procedure, isPublic), body)]);
    }

    protected abstract string Declare(ArrayParameter parameter);

    /// <summary>The signature of a generated function, with its comment.</summary>
    protected abstract string Head(Procedure procedure, bool isPublic);

    /// <summary>The statements that come first: the default of p, and the temporaries.</summary>
    protected abstract IEnumerable<string> Opening(Procedure procedure, ArrayParameter[] unused);

    private static long SolverBytes(IEnumerable<NamedConstant> sizes)
    {
        Dictionary<string, long> lengths = sizes.ToDictionary(size => size.Name, size => (long)size.Value);
        return CounterBytes + CodeTemplates.ArrayField.Matches(CodeTemplates.Read("solver.c"))
            .Sum(array => (array.Groups[1].Value == "int" ? sizeof(int) : sizeof(double)) * lengths[array.Groups[3].Value]);
    }

    private List<(List<LoopNest> Nests, List<string> Lines)> PrintParts(Procedure procedure)
    {
        var printer = new NestPrinter(this, procedure);
        List<(List<LoopNest> Nests, List<string> Lines)> parts = [([], [])];
        foreach (LoopNest nest in procedure.Schedule.Nests)
        {
            if (parts[^1].Lines.Count >= LinesInPart)
                parts.Add(([], []));
            parts[^1].Nests.Add(nest);
            parts[^1].Lines.AddRange(printer.Print(nest));
        }

        return parts;
    }
}
