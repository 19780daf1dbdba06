using ExprSolve.Binding;

namespace ExprSolve.Tests.Binding;

public class HeaderTests
{
    [TestCase("T", "T (K)|T(K)|T [°C]|T / K|T, K|T in K|t (1/s) [raw]|T (J/(kg K)):|T %|'T'|[T] (mol/L)|T / mol dm-3|T (m²)")]
    [TestCase("flow_rate", "Flow rate (m³/s)|flow-rate|Flow.Rate|FlowRate|flow/rate")]
    [TestCase("Youngs_modulus", "Young's modulus (GPa)")]
    [TestCase("lnT", "ln(T)|ln T")]
    [TestCase("ΔT", "ΔT (K)|∆T")]
    [TestCase("T²", "T² (s²)")]
    public void SpellingAndUnitsDoNotMatter(string name, string headers) =>
        Assert.That(headers.Split('|').Where(header => Headers.Find(["other", header], name, out _) != 1), Is.Empty);

    [TestCase("T", "T² (s²);T⁻¹;T^2;T';T′;T\";-T;−T;+T;T+;T-;T*;1/T;ln(T);ΔT;∆T;√T;∂T;|T|;<T>;T!;T½;T\u20D7;T\u0307")]
    [TestCase("T", "T (K)^2;T(K)²;T (K) - T0;T(in)/T(out);T / T0;T / 2;T/K;T (log);T, squared;T (K) error;T(1-T);T(0);T[1];T^(1/2)")]
    [TestCase("T2", "T²;T^2;T/2;T*2;T+2")]
    [TestCase("ab", "a/b;a+b;a*b;a^b")]
    public void AnotherQuantityIsNotTaken(string name, string headers) =>
        Assert.That(headers.Split(';').Where(header => Headers.Find([header], name, out _) >= 0), Is.Empty);

    [Test]
    public void ColumnsThatWereNotToldApartGetTheirCure()
    {
        Assert.That(Headers.Find(["time level"], "level", out string? problem), Is.EqualTo(-1));
        Assert.That(problem, Does.Contain("separate them with commas"));
    }

    [TestCase("T² (s²)")]
    [TestCase("1/T")]
    [TestCase("ln(T)")]
    [TestCase("ΔT")]
    [TestCase("-T")]
    public void TheErrorSaysHowToNameTheColumn(string header)
    {
        var options = new ParseOptions { Tables = new OneTable(("L", [1]), (header, [2])) };
        string cell = $"d.\"{header}\"";
        Assert.That(Model.TryParse("data d = \"a\"; x = d.T[1]", out _, out var diagnostics, options), Is.False);
        Assert.That(diagnostics.Single().Message, Does.Contain($"write {cell}[i]"));
        Assert.That(Model.TryParse($"data d = \"a\"; x = {cell}[1]", out _, out _, options));
    }
}
