using System.Text;
using ExprSolve.Tests.Syntax;

namespace ExprSolve.Tests.Formats;

public class EncodingTests
{
    private const string Text = "# Größe – a test\nvar é, y\né² × y ÷ 4 = 1\u00A0\ny – 2·é = 0\n";

    [Test]
    public void EveryEncodingAndLineEndGivesTheSameModel(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "windows-1252")] string name, [Values] bool hasMark,
            [Values("\n", "\r\n", "\r")] string lineEnd)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        Model model = Reading.Load([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.Replace("\n", lineEnd))], "a.nle",
            out _)!;
        Assert.That(model.Unknowns, Is.EqualTo(new[] { "é", "y" }));
        Assert.That(model.AtPrimes(), Is.EqualTo(new[] { 2.0, -1 }));
        Assert.That(model.Relations[1].Line, Is.EqualTo(4));
    }

    [Test]
    public void OneLegacyLineDoesNotSpoilTheOthers() =>
        Assert.That(Reading.Load([.. "# 20 "u8, 0xB0, .. "C\nx² = 0"u8], "a.nle", out _)!.AtPrimes(), Is.EqualTo(new[] { 4.0 }));

    [TestCase("no-such-file.nle", "no file")]
    [TestCase(".", "folder")]
    [TestCase("", "empty")]
    public void AFileThatCannotBeReadIsADiagnostic(string path, string words)
    {
        Assert.That(Model.TryLoad(path, out _, out var diagnostics), Is.False);
        Assert.That(diagnostics.Single().ToString(), Does.Contain("NLE100").And.Contain(words));
    }
}
