using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>What a global search has proved, and what it has not.</summary>
internal static class GlobalReport
{
    // Enough to tell the bound from the objective, which lies a millionth away.
    private const int Digits = 9;
    private const int GapDigits = 2;

    // Below 1 the gap is absolute. From this share of the objective on, a point that is visibly better could hide in it.
    private const double WideGap = 0.01;

    public static string Describe(SolveProgress progress, double bound) =>
        $"{Words.Count(progress.Boxes, "box", "boxes")}, "
        + (progress.Objective is { } best ? $"best {Words.Number(best, 7)}, " : "no feasible point yet, ")
        + (double.IsFinite(bound) ? $"bound {Words.Number(bound, 7)}" : "no bound yet");

    public static void Write(Page page, BoundModel model, GlobalCertificate certificate, double? objective)
    {
        (string Text, Tint Tint)[] sentences = [.. Sentences(model, certificate, objective)];
        if (sentences.Length > 0)
            page.Line();
        foreach ((string text, Tint tint) in sentences)
            page.Paragraph(text, tint);
    }

    /// <summary>None if the status says it all.</summary>
    public static IEnumerable<(string Text, Tint Tint)> Sentences(BoundModel model, GlobalCertificate certificate, double? objective)
    {
        bool isMaximum = model.Relations[model.ObjectiveRow].IsMaximum;
        string boxes = Words.Count(certificate.Boxes, "box", "boxes");
        if (certificate.IsGlobal)
        {
            string gap = objective is { } answer && answer != certificate.Bound
                ? $", so none betters the answer by more than {Gap(answer, certificate.Bound)}"
                : "";
            yield return ($"Proved: no feasible point is {Beyond(certificate.Bound, isMaximum)}{gap} ({boxes}).", Tint.None);
            if (!certificate.IsFeasibilityProved)
                yield return ("The answer passes the success test, but no point beside it was proved exactly feasible.", Tint.Warning);
            if (objective is { } value && value != 0 && Math.Abs(value - certificate.Bound) > WideGap * Math.Abs(value))
                yield return ("The gap is wide beside so small an objective. If such values matter, scale it up.", Tint.Warning);
            yield break;
        }

        if (certificate.Message.Length == 0)
            yield break;
        yield return ($"Not proved global. {certificate.Message}", Tint.Warning);
        if (double.IsFinite(certificate.Bound))
            yield return ($"No feasible point is {Beyond(certificate.Bound, isMaximum)} ({boxes}).", Tint.None);
        if (certificate.BoundWithinReach is { } near)
        {
            string claim = double.IsFinite(near) ? $"no feasible point is {Beyond(near, isMaximum)}" : "no point is feasible";
            yield return ($"Only while the unknowns that lack a bound stay within ±1e8, {claim}.", Tint.None);
        }
    }

    public static void Write(JsonWriter json, GlobalCertificate certificate)
    {
        json.Number("bound", certificate.Bound).Flag("global", certificate.IsGlobal).Whole("boxes", certificate.Boxes);
        if (certificate.IsGlobal)
            json.Flag("feasibilityProved", certificate.IsFeasibilityProved);
        if (certificate.BoundWithinReach is { } near && double.IsFinite(near))
            json.Number("boundWithinReach", near);
        if (certificate.Message.Length > 0)
            json.Text("globalMessage", certificate.Message);
    }

    private static string Beyond(double bound, bool isMaximum) =>
        isMaximum ? $"above {Outward(bound, side: 1, Digits)}" : $"below {Outward(bound, side: -1, Digits)}";

    private static string Gap(double objective, double bound) => Outward(Math.Abs(bound - objective), side: 1, GapDigits);

    // A limit is moved outward by as much as rounding it to its digits can move it back.
    private static string Outward(double limit, int side, int digits) =>
        Words.Number(limit + side * Math.Abs(limit) * 5 * Math.Pow(10, -digits), digits);
}
