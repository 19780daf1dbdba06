using ExprSolve.Printing;
using ExprSolve.Syntax;

namespace ExprSolve.Tests.Printing;

public class StatementLatexTests
{
    [TestCase("a - (b - c) = (a + b)*c", @"a - \left(b - c\right) = \left(a + b\right) \, c")]
    [TestCase("-x^2 = (-x)^2", @"-x^{2} = \left(-x\right)^{2}")]
    [TestCase("(a/b)^c = a^b^c", @"\left(\frac{a}{b}\right)^{c} = a^{b^{c}}")]
    [TestCase("a - (-b)*c = a*(-b)", @"a - \left(-b \, c\right) = a \, \left(-b\right)")]
    [TestCase("2*(1/3) = x*2", @"2 \cdot \frac{1}{3} = x \cdot 2")]
    [TestCase("k*area*x = 1", @"k \cdot \mathrm{area} \cdot x = 1")]
    [TestCase("0 < x1 <= 1.5e-9", @"0 < x_{1} \le 1.5 \times 10^{-9}")]
    [TestCase("sin(30°) = max(a, b, c)", @"\sin\left({30}^\circ\right) = \operatorname{max}\left(a, b, c\right)")]
    [TestCase("for i in 1..n { u[i-1] = 0 }", @"{u}_{i - 1} = 0, \qquad i = 1 \ldots n")]
    [TestCase("y = sum(i in 1..3, i + 1)*2", @"y = \left(\sum_{\substack{i = 1 \ldots 3}} \left(i + 1\right)\right) \cdot 2")]
    [TestCase("y = integral(t in 0..1, t)", @"y = \int_{0}^{1} \left(t\right) \, \mathrm{d}t")]
    [TestCase("y = if x >= 1 then 2 else 3", @"y = \begin{cases} 2 & \text{if } x \ge 1 \\ 3 & \text{otherwise} \end{cases}")]
    [TestCase("let f(t) = t", @"f\left(t\right) := t")]
    [TestCase("let gamma(t) = t; gamma(x) = 1", @"\operatorname{gamma}\left(x\right) = 1")]
    [TestCase("a = (3 [m/s^2])^2", @"a = \left(3 \, \text{[m/s\textasciicircum{}2]}\right)^{2}")]
    [TestCase("maximize gain: x", @"\text{maximize} \quad x")]
    [TestCase("d.y ~ k ± 2 [%]", @"d.\text{y} \sim k \pm 2\,\%")]
    [TestCase("d.\"}\\url{#}\" ~ k", @"d.\text{\}\textbackslash{}url\{\#\}} \sim k")]
    public void AStatementIsTypesetAsItWasWritten(string text, string latex) => Assert.That(LastOf(text), Is.EqualTo(latex));

    [Test]
    public void AVeryLongStatementIsLeftOut() => Assert.That(LastOf("x = 1" + string.Concat(Enumerable.Repeat(" + 1", 50_000))), Is.Null);

    private static string LastOf(string text)
    {
        var tree = SyntaxTree.Parse(text);
        (SyntaxStatement statement, SyntaxNode[] loops) = StatementLatex.Typesettable(tree).Last();
        return new StatementLatex(tree).Print(statement, loops);
    }
}
