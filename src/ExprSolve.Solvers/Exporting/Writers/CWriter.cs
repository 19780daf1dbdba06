namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>C99. Every name at the level of the file has the prefix, so that several models can share a program or a source file.</summary>
internal sealed class CWriter(ExportPlan plan, string prefix) : BraceWriter(plan)
{
    // A microcontroller's stack has room for this much. More is static, unless the user defines the macro.
    private const long MostStackBytes = 4_096;

    // C cannot make names at run time without a buffer, so an array longer than this has one name for all its elements.
    private const int LongestNamedArray = 1_000;

    public override ExportLanguage Language => ExportLanguage.C;

    protected override string Infinity => "INFINITY";

    protected override string NotANumber => "NAN";

    protected override IEnumerable<string> Notes =>
        WorkspaceBytes == 0 ? base.Notes : [.. base.Notes, ExportMessages.Storage(UsesStack, Spell("STORAGE"))];

    private bool UsesStack => WorkspaceBytes <= MostStackBytes;

    protected override string Spell(string word) => $"{(char.IsUpper(word[0]) ? prefix.ToUpperInvariant() : prefix)}_{word}";

    protected override string Define(NamedConstant constant) =>
        $"static const {(constant.IsWhole ? "int" : "double")} ${constant.Name} = {ValueOf(constant)};";

    protected override string Compose()
    {
        string code = Paragraphs([.. Plan.Procedures.Select(procedure => Function(procedure, isPublic: true)), Solver()]);
        return Paragraphs(
        [
            Preamble(),
            Lines(
                "// For a header, define $DECLARATIONS_ONLY and include this file. Link it with the math library.",
                "// x has an entry for each unknown, p for each param, and f and weights for each relation.",
                "// A null p means the default params. An output must not overlap an input.",
                "// Where a relation is undefined, its residual is NaN or infinite, and its derivatives mean nothing."),
            Declarations(),
            Lines("#if !defined($DECLARATIONS_ONLY) && !defined($IS_DEFINED)", "#define $IS_DEFINED"),
            Lines("#include <math.h>", "#include <stdbool.h>"),
            Lines(
                "#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__",
                "#error \"Compile this file without -ffast-math: it relies on NaN to tell where the model is undefined.\"",
                "#endif"),
            "typedef char $needs_64_bit_doubles[sizeof(double) >= 8 ? 1 : -1];",
            Lines("#ifndef $STORAGE", UsesStack ? "#define $STORAGE" : "#define $STORAGE static", "#endif"),
            Listed("const double $default_params[] = {", Plan.Defaults.DefaultIfEmpty().Select(Number), "};"),
            .. Plan.NameLists.Select(NameFunction),
            .. Tables.All.Select(table =>
                Listed($"static const {(table.HoldsIndices ? "int" : "double")} {table.Name}[] = {{", NumbersOf(table), "};")),
            .. CodeTemplates.CalledBy(code, Paragraphs(Explained(TemplateConstants.HighestOrder), CodeTemplates.Read("functions.c"))),
            code,
            "#endif",
        ]);
    }

    protected override string Declare(ArrayParameter parameter) =>
        $"{(parameter.IsInput ? "const " : "")}{parameter.Element} *{parameter.Name}";

    protected override string Head(Procedure procedure, bool isPublic) => isPublic
        ? Signature(procedure.Name, ParametersOf(procedure))
        : Lines(Comment(procedure.Summary), "static " + Signature(procedure.Name, ParametersOf(procedure)));

    protected override IEnumerable<string> Opening(Procedure procedure, ArrayParameter[] unused)
    {
        if (procedure.Schedule.TemporaryCount > 0)
            yield return $"$STORAGE double t[{Whole(procedure.Schedule.TemporaryCount)}];";
        foreach (ArrayParameter parameter in unused)
            yield return $"(void){parameter.Name};";
        if (procedure.Inputs.Contains("p") && !Array.Exists(unused, parameter => parameter.Name == "p"))
            yield return "p = p ? p : $default_params;";
    }

    private static string NameSignature(NameList list) => $"const char *${list.Subject}_{list.Aspect}(int index)";

    private static string Macro(NamedConstant size) => $"#define ${size.Name} {Whole(size.Value)} // {size.Meaning}";

    private string Enumeration(NamedConstant[] members) =>
        Block("enum", members.Select(member => $"${member.Name} = {ValueOf(member)}, // {member.Meaning}"), isFunction: false) + ";";

    private string Declarations() => Paragraphs(
    [
        Lines("#ifndef $IS_DECLARED", "#define $IS_DECLARED"),
        Lines(Plan.Counts.Select(Macro)),
        Enumeration(PublicNames.Kinds),
        Plan.Solver is null ? "" : Enumeration(PublicNames.Statuses),
        Lines("#ifdef __cplusplus", "extern \"C\" {", "#endif"),
        "extern const double $default_params[];",
        Lines(Plan.NameLists.Select(list => NameSignature(list) + ";").Prepend("// In UTF-8; null for an index that is out of range.")),
        .. Plan.Procedures.Select(procedure => Lines(Comment(procedure.Summary), Head(procedure, isPublic: true) + ";")),
        Plan.Solver is null ? "" : Lines(CodeTemplates.Read("solve.txt"), "int $solve(double *x, const double *p);"),
        Lines("#ifdef __cplusplus", "}", "#endif"),
        "#endif",
    ]);

    private string NameFunction(NameList list)
    {
        List<NameRun> runs = list.Runs(LongestNamedArray + 1);
        if (runs.Count == 0)
            return Block(NameSignature(list), ["(void)index;", "return 0;"]);
        string texts = Listed("static const char *const texts[] = {", runs.Select(run => Quoted(TextOf(run))), "};");
        if (runs.Count == list.Texts.Count)
            return Block(NameSignature(list), [texts, $"return index >= 0 && index < {Whole(runs.Count)} ? texts[index] : 0;"]);
        return Block(NameSignature(list),
        [
            texts,
            Listed("static const int counts[] = {", runs.Select(run => Whole(run.Count)), "};"),
            Block(
                $"for (int k = 0; k < {Whole(runs.Count)} && index >= 0; index -= counts[k++])",
                ["if (index < counts[k])", "    return texts[k];"],
                isFunction: false),
            "return 0;",
        ]);

        static string TextOf(NameRun run) => run.Ranges.Length == 0
            ? run.Text
            : $"{run.Text}[{string.Join(',', run.Ranges.Select(range => $"{Whole(range.First)}..{Whole(range.Last)}"))}]";
    }

    private string Solver() => Plan.Solver is not { } solver ? "" : Paragraphs(
    [
        Lines(solver.Sizes.Select(Macro)),
        Explained(TemplateConstants.OfSolver),
        .. solver.Procedures.Select(procedure => Function(procedure, isPublic: false)),
        CodeTemplates.Read("solver.c"),
        Block(
            "int $solve(double *x, const double *p)",
            ["$STORAGE $workspace workspace;", "return $search(&workspace, x, p ? p : $default_params);"]),
    ]);
}
