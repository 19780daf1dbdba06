using ExprSolve.Differentiation;
using ExprSolve.Graph;

namespace ExprSolve.Tests.Differentiation;

/// <summary>The size of a derivative graph is its cost, and unlike a time it is the same on every run.</summary>
public class CostTests
{
    private const int Length = 10_000;

    [Test]
    public void OneRowInManyUnknownsCostsAFewTimesItsValue()
    {
        var graph = new ExpressionGraph();
        int state = graph.Variable(0);
        for (int k = 1; k < Length; k++)
            state = Next(graph, state, graph.Variable(k));
        AssertLinear(graph, [state], entries: Length);
    }

    [Test]
    public void ManyRowsInFewUnknownsCostAFewTimesTheirValues()
    {
        var graph = new ExpressionGraph();
        int state = graph.Variable(0);
        int[] rows = [.. Enumerable.Range(0, Length).Select(_ => state = Next(graph, state, graph.Variable(1)))];
        AssertLinear(graph, rows, entries: 2 * Length);
    }

    // s + x·sin(s) uses s twice, so that every step of the recurrence is a shared node.
    private static int Next(ExpressionGraph graph, int state, int x) =>
        graph.Apply(Op.Add, state, graph.Apply(Op.Multiply, x, graph.Apply(Op.Sin, state)));

    private static void AssertLinear(ExpressionGraph graph, int[] rows, int entries)
    {
        int valueNodes = graph.Count;
        Assert.That(Symbolic.Jacobian(graph, rows), Has.Length.EqualTo(entries));
        Assert.That(graph.Count, Is.LessThan(4 * valueNodes));
    }
}
