using ExprSolve.Solvers.Roots;

namespace ExprSolve.Solvers.Tests.Roots;

public class IntervalSolverTests
{
    private const long Work = 20_000_000;

    [TestCase("x^2 + 1 = 0")]
    [TestCase("x^2 + y^2 <= 1; x + y >= 2")]
    [TestCase("exp(-x) = 0")]
    [TestCase("x^4 - x + 1 = 0")]
    [TestCase("exp(x) = x")]
    [TestCase("ln(x) = x")]
    [TestCase("x/(1 + x) = 1")]
    [TestCase("x + y = 1; 2*x + 2*y = 3")]
    [TestCase("x > 1; x <= 1")]
    [TestCase("x^2 + y^2 = 1; x*y = 3; z >= 0")]
    public void SolveProvesThatThereIsNoSolution(string text) =>
        Assert.That(Model.Parse(text).Solve().Status, Is.EqualTo(SolveStatus.NoSolution));

    [TestCase("x = 5e9", 5e9)]
    [TestCase("x^3 - x = 1e45", 1e15)]
    [TestCase("ln(x) = 100", 2.6881171418161356e43)]
    [TestCase("1/x = 1e-30", 1e30)]
    public void TheSearchReachesBeyond1e8(string text, double expected)
    {
        double[] found = [];

        BoxSearchOutcome outcome = Create(text).Search(Work, point => (found = point).Length > 0);

        Assert.That(outcome, Is.EqualTo(BoxSearchOutcome.Accepted));
        Assert.That(found[0], Is.EqualTo(expected).Within(1e-10).Percent);
    }

    // Each has a real solution that no double comes near.
    [TestCase("ln(x) = 1000")]
    [TestCase("ln(x) = -1000")]
    [TestCase("exp(-x)*1e300*1e300*1e300 = 1")]
    [TestCase("ln(x) = x^0.001; x >= 3")]
    public void OverflowAndUnderflowProveNothing(string text) =>
        Assert.That(Create(text).Search(Work, _ => false), Is.EqualTo(BoxSearchOutcome.Undecided));

    [TestCase("x^2 = 2", 1.4142135623730951, ExpectedResult = true)]
    [TestCase("x^2 = 2", 1.4, ExpectedResult = false)]
    [TestCase("x^2 = 0", 0, ExpectedResult = false)]
    [TestCase("x^2 + 1e-40 = 0", 1e-20, ExpectedResult = false)]
    [TestCase("x - floor(x) = 1", 0.9999999999999999, ExpectedResult = false)]
    [TestCase("x + 0*ln(x) = 0", 1e-300, ExpectedResult = false)]
    [TestCase("x + 0*sqrt(0.3 - 0.1 - 0.2 - 1e-30) = 1", 1, ExpectedResult = false)]
    [TestCase("var x in [0, 1]; x = 1 + 1e-17", 1, ExpectedResult = false)]
    [TestCase("var x in [0, 1]; x^2 = 1", 1, ExpectedResult = true)]
    [TestCase("x = 0.3 - 0.1 - 0.2 - 1e-30; sqrt(x) <= 1", 0, ExpectedResult = false)]
    [TestCase("x = 1; x > 1", 1, ExpectedResult = false)]
    public bool ProvesOnlyARegularRootAtThePoint(string text, double x) => Create(text).ProveRoot([x]);

    [Test]
    public void AParamThatIsSetReplacesItsDefinition()
    {
        Model model = Model.Parse("param p = -1; param q = 4*p; x^2 = q");
        Evaluator evaluator = model.Compile().CreateEvaluator();
        double[] lower = [0], upper = [0];
        Assert.That(IntervalSolver.TryCreate(model.Bound, evaluator)!.Contract(lower, upper), Is.False);

        evaluator.SetParameter(0, 1);

        Assert.That(IntervalSolver.TryCreate(model.Bound, evaluator)!.Contract(lower, upper));
        Assert.That((lower[0], upper[0]), Is.EqualTo((-2.0, 2.0)));
    }

    private static IntervalSolver Create(string text) => IntervalSolver.TryCreate(Model.Parse(text).Bound, null)!;
}
