using ExprSolve.Graph;

namespace ExprSolve.Tests.Graph;

public class ExpressionGraphTests
{
    [Test]
    public void EqualExpressionsAreOneNode()
    {
        var graph = new ExpressionGraph();
        int[] first = [.. Enumerable.Range(0, 1000).Select(Build)];
        int count = graph.Count;
        Assert.That(Enumerable.Range(0, 1000).Select(Build), Is.EqualTo(first).And.Unique);
        Assert.That(graph.Count, Is.EqualTo(count));

        int Build(int k) => graph.Apply(Op.Sin, graph.Apply(Op.Multiply, graph.Variable(k), graph.Constant(k + 0.5)));
    }

    [TestCase("Add", 0.5, 0.25, ExpectedResult = true)]
    [TestCase("Add", 1.0, 1e-30, ExpectedResult = false)]
    [TestCase("Subtract", 1e-30, 1.0, ExpectedResult = false)]
    [TestCase("Multiply", 2747474.0, 63663.0, ExpectedResult = true)]
    [TestCase("Multiply", 1e-200, 1e-200, ExpectedResult = false)]
    [TestCase("Divide", 1.0, 4.0, ExpectedResult = true)]
    [TestCase("Divide", 1.0, 3.0, ExpectedResult = false)]
    [TestCase("Divide", 0.0, 0.0, ExpectedResult = false)]
    [TestCase("Power", 3.0, 16.0, ExpectedResult = true)]
    [TestCase("Power", 11.0, 16.0, ExpectedResult = false)]
    public bool ConstantsFoldOnlyWithoutRounding(string op, double a, double b)
    {
        var graph = new ExpressionGraph();
        return graph[graph.Apply(Enum.Parse<Op>(op), graph.Constant(a), graph.Constant(b))].Op == Op.Constant;
    }

    [Test]
    public void AnInexactLiteralIsNeverFolded()
    {
        var graph = new ExpressionGraph();
        Assert.That(graph[graph.Apply(Op.Multiply, graph.Constant(0.1, exact: false), graph.Constant(2))].Op, Is.EqualTo(Op.Multiply));
    }
}
