namespace ExprSolve.Solvers.Tests.Exporting;

public class ExportedPythonTests() : ExportFixture(ExportLanguage.Python)
{
    [TestCase("round(m.solve(a=8)['area'], 9)", "16.0")]
    [TestCase("[round(v, 9) for v in m.solve(a=2, w=[3, 4]).values()]", "[2.0, 6.0, 8.0, 4.0, 4.0]")]
    [TestCase("round(m.solve(a=2, **{'w[2]': 5})['u[2]'], 9)", "10.0")]
    [TestCase("round(m.solve(m.solve(), λ=2, lambda_=1, z=1+3j, µ=5)['x'], 9)", "5.0")]
    [TestCase("m.shown(m.solve(a=8), a=8).round(9).tolist()", "[16.0, 16.0]")]
    [TestCase("[m.SOLVED, m.VIOLATED, m.KIND_OBJECTIVE, m.UNKNOWN_COUNT, m.DEFAULT_PARAMS['a']]", "[0, 5, 4, 3, 3.0]")]
    [TestCase("m.solve(twice=1)", "TypeError: The model has no param that can be set named 'twice'.")]
    [TestCase("m.solve(w=[1, 2, 3])", "ValueError: 'w' was given 3 numbers, and takes 2.")]
    [TestCase("m.solve(a=1j)", "TypeError: 'a' is real, and cannot be 1j.")]
    [TestCase("m.residuals([1])", "ValueError: x needs the shape (3,), and has (1,).")]
    [TestCase("m.solve(a=-1)", "SolveError: No root was found: the model is undefined at the starts, or at the root.")]
    public void TakesParamsByName(string expression, string expected) =>
        Assert.That(((PythonHost)Host).Evaluate(NameOf("params"), expression), Is.EqualTo(expected));

    // The symbol U+03D5 normalises to the letter U+03C6.
    [TestCase("\\u03d5", "[5.0, 2.0]")]
    [TestCase("\\u03c6", "[1.0, 5.0]")]
    public void NamesThatPythonWouldMergeStayApart(string name, string expected) => Assert.That(
        ((PythonHost)Host).Evaluate(NameOf("twins"), $"list(m.solve(**{{'{name}': 5}}).values())"), Is.EqualTo(expected));

    protected override IEnumerable<(string, Model, ExportOptions)> Models() =>
    [
        ("params", Model.Parse(ExportedSolverTests.Params), new() { Show = ["area", "twice"] }),
        ("twins", Model.Parse("param \u03d5 = 1; param \u03c6 = 2; x = \u03d5; y = \u03c6"), new()),
    ];
}
