namespace ExprSolve.Cli.Tests.Lsp;

internal sealed class HalfTypedLineTests
{
    // Before its |, a line has not yet said what the others rely on.
    private static readonly string[] Lines =
    [
        "include| \"std/constants\"",
        "param n| = 3",
        "param D| [mm] = 2 [in]",
        "let area| = pi*D^2/4",
        "t = [|0, 1, 2]",
        "param w[|k in 1..n] = t[k]/n",
        "param R| = 2*gas_constant",
        "let f(|s, r) = if s > 0 then s^2 else r",
        "var u[i in 1..n], v[|i in 1..n] in [0, 9] start i",
        "l|et total = sum(i in 1..n, w[i]*u[i])",
        "for i in 1..n {|",
        "  h|eat: f(u[i], 1) = t[i] + sin(total)",
        "  flow: v[i] = u[i]|",
        "}|",
        "u|[1] >= -(1 + n)",
        "m|inimize cost: total",
    ];

    [Test]
    public void TheErrorsOfALineThatIsBeingTypedStayOnThatLine()
    {
        string[] whole = Array.ConvertAll(Lines, line => line.Replace("|", ""));
        for (int line = 0; line < Lines.Length; line++)
        {
            for (int length = Lines[line].IndexOf('|'); length <= whole[line].Length; length++)
            {
                string text = string.Join('\n', [.. whole[..line], whole[line][..length], .. whole[(line + 1)..]]);
                _ = Model.TryParse(text, out _, out IReadOnlyList<Diagnostic> diagnostics);
                Assert.That(diagnostics.Where(one => one.Severity == DiagnosticSeverity.Error && one.Line != line + 1), Is.Empty, text);
            }
        }
    }
}
