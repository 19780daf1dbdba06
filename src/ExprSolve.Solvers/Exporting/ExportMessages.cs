using ExprSolve.Syntax;
using static ExprSolve.Syntax.Spelling;

namespace ExprSolve.Solvers.Exporting;

/// <summary>The wording of what an export refuses, and of the notes that go with one.</summary>
internal static class ExportMessages
{
    // Enough to tell which params are meant.
    private const int MostNames = 8;

    public const string Fit = "There is no solve, because the model is a fit (~). Pass residuals and jacobian to a least-squares solver.";

    public const string Objective =
        "There is no solve, because the model has an objective. Pass residuals, jacobian and hessian to an optimiser.";

    public const string StructurallySingular =
        "There is no solve, because some equations are surplus while some unknowns lack one. 'exprsolve check' names them.";

    public const string AnswerAsStart = "Where the model gives no start, the start is ExprSolve's answer for the default params.";

    public const string ClosestAsStart = "Where the model gives no start, the start is the closest point that ExprSolve found.";

    public const string AnswerAsLastStart =
        "If solve fails from the model's start, it begins again at ExprSolve's answer for the default params.";

    public const string NoAnswer = "ExprSolve found no solution for the default params, so expect solve to fail for them too.";

    public const string SingularAnswer =
        "ExprSolve's answer for the default params is no simple root, so solve may fail for them. It confirms only simple roots.";

    public const string HessianTooLarge = "There is no hessian, because it is too large beside the rest of the file.";

    /// <param name="name">The param.</param>
    /// <param name="fault">The error in the other branch; null if that only gives other relations.</param>
    public static DiagnosticMessage NoInput(string name, Diagnostic? fault) => new(DiagnosticCode.ParameterNotExportable,
        $"'{name}' cannot stay an input of the exported code, because it decides an 'if' whose other branch "
        + (fault is null ? "gives other relations." : $"fails on line {fault.Line}: {fault.Message}")
        + $" Declare '{name}' with 'let' to export its present value.");

    public static DiagnosticMessage NoForm(string function) => new(DiagnosticCode.NotExportable,
        $"'{function}' cannot be exported, since the target has no such function. Write it in other functions, or as a 'spline' "
        + "through its values.");

    public static string NotSquare(int equations, int unknowns) =>
        $"There is no solve, because the model has {Counted(equations, "equation")} for {Counted(unknowns, "unknown")}. "
        + "Newton's method needs one for each.";

    public static string BandTooLarge(long bytes, long limit) =>
        $"There is no solve, because its band matrix would take {Size(bytes)}, and the limit is {Size(limit)}. "
        + "Pass residuals and jacobian to a sparse solver.";

    public static string Structural(IReadOnlyList<string> names) =>
        $"These params shape the model, so they are no inputs and keep their values until it is exported again: {List(names)}.";

    public static string Derived(IReadOnlyList<string> names) =>
        $"These params are computed from others, and are no inputs: {List(names)}.";

    public static string Units(IReadOnlyList<string> namesWithUnits) =>
        "Each value is in its name's own unit, which the code lists beside the names"
        + (namesWithUnits.Count == 0 ? "." : $": {List(namesWithUnits)}.");

    public static string Workspace(long bytes) => $"The code takes {Size(bytes)} of workspace.";

    public static string Storage(bool usesStack, string macro) => usesStack
        ? $"The workspace is on the stack. To make it static, define {macro} as static."
        : $"The workspace is static, so only one call may run at a time. To put it on the stack, define {macro} as nothing.";

    public static string BadName(string name) =>
        $"'{SourceText.Quote(name)}' cannot name the code. Use up to {NameRules.Longest} ASCII letters, digits and underscores, "
        + "with a letter first.";

    public static string BadNamespace(string name) =>
        $"'{SourceText.Quote(name)}' cannot be a namespace. Use words of ASCII letters, digits and underscores, each with a letter first, "
        + "and dots between them.";

    public static string NameTaken(string name) => $"C# code already uses the name '{name}', so the class cannot. Choose another name.";

    private static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostNames)) + (names.Count > MostNames ? $" and {Counted(names.Count - MostNames, "other")}" : "");

    private static string Size(long bytes) => bytes switch
    {
        < 100_000 => Counted(bytes, "byte"),
        < 100_000_000 => FormattableString.Invariant($"{Math.Ceiling(bytes / 1e3):N0} kB"),
        _ => FormattableString.Invariant($"{Math.Ceiling(bytes / 1e6):N0} MB"),
    };
}
