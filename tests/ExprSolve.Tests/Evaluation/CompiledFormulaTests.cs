namespace ExprSolve.Tests.Evaluation;

public class CompiledFormulaTests
{
    [Test]
    public void ArgumentsGoByNameAndMayIncludeOthers([Values] Backend backend)
    {
        var function = Formula.Parse("x - 10*a")
            .Compile<Func<double, double, double, double>>(new CompileOptions { Backend = backend }, "a", "t", "x");
        Assert.That(function(1, 100, 3), Is.EqualTo(-7));
    }

    [Test]
    public void ValuesGoInOrderOfFirstUseOrByName()
    {
        Formula formula = Formula.Parse("y/x");
        Assert.That(formula.Evaluate(6, 3), Is.EqualTo(2));
        Assert.That(formula.Evaluate(new Dictionary<string, double> { ["x"] = 6, ["y"] = 3 }), Is.EqualTo(0.5));
    }

    [Test]
    public void ALongFormulaTakesASpanAndIsTheSameOnEveryThread()
    {
        string[] names = [.. Enumerable.Range(1, 300).Select(k => $"x{k}")];
        var function = Formula.Parse(string.Join(" + ", names.Select(name => name + "^2")))
            .Compile<Func<ReadOnlySpan<double>, double>>(names);
        double[] point = [.. Enumerable.Range(1, 300).Select(k => (double)k)];

        // Enough calls to pass from the interpreter to emitted code on the way.
        var values = ParallelEnumerable.Range(0, 20_000).Select(_ => function(point)).Distinct();
        Assert.That(values, Is.EqualTo(new[] { 300 * 301 * 601 / 6.0 }));
    }

    [TestCase("x + y", "x", "needs a value for 'y'")]
    [TestCase("x", "x x", "'x' is listed twice")]
    [TestCase("x", "x y", "Func from 2 doubles")]
    [TestCase("param a = 2; a", "a", "defines 'a' itself")]
    public void AListThatDoesNotFitIsRefused(string text, string names, string message) =>
        Assert.That(
            () => Formula.Parse(text).Compile<Func<double, double>>(names.Split(' ')),
            Throws.ArgumentException.With.Message.Contains(message));

    [Test]
    public void AConstantThatNoTextCanUseIsRefused() =>
        Assert.That(() => new ParseOptions { Constants = new Dictionary<string, double> { ["pi"] = 3 } }, Throws.ArgumentException);

    [Test]
    public void AMissingDerivativeIsNamedWhereItIsNeeded()
    {
        var options = new ParseOptions { Functions = [new HostFunction("lookup", t => 2 * t)] };
        Formula formula = Formula.Parse("y*lookup(x)", options);
        Assert.That(formula.Derivative("y").Evaluate(new Dictionary<string, double> { ["x"] = 4, ["y"] = 1 }), Is.EqualTo(8));
        Assert.That(() => formula.Derivative("x").Evaluate(1, 1), Throws.TypeOf<NotSupportedException>().With.Message.Contains("'lookup'"));
    }
}
