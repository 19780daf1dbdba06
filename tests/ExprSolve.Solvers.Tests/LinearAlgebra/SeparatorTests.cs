using ExprSolve.Solvers.LinearAlgebra.Sparse;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

public class SeparatorTests
{
    // Where each point meets all 26 around it, the levels from a corner are three faces of a cube. The least even cut is one plane.
    [Test]
    public void ACubeOfBricksIsCutByAPlane([Values(12, 20)] int side)
    {
        CoarseGraph graph = Whole(Bricks(side));
        Separator separator = MultilevelSeparator.Of(graph);
        AssertSeparates(graph, separator);
        Assert.That(separator.Sides.Count(place => place == Separator.Cut), Is.EqualTo(side * side));
    }

    // Only the costly cuts are sought with care, so the order falls somewhat short of planes throughout.
    [Test]
    public void ACubeOfBricksIsOrderedNearlyAsWellAsByPlanes()
    {
        const int Side = 23;
        AdjacencyGraph graph = Bricks(Side);
        int[] order = NestedDissection.Order(graph), byPlanes = [.. Enumerable.Range(0, graph.Count).OrderByDescending(DepthOfPlane)];
        Assert.That(order.Order(), Is.EqualTo(Enumerable.Range(0, graph.Count)));
        Assert.That(new Supernodes(graph, order).Work, Is.LessThan(1.5 * new Supernodes(graph, byPlanes).Work));

        // Middle planes across each axis in turn; a point is eliminated with the first that it lies in.
        static int DepthOfPlane(int point) => new[] { point % Side, point / Side % Side, point / Side / Side }
            .Select((place, axis) => 3 * Halvings(place) + axis).Min();

        static int Halvings(int place)
        {
            int count = 0;
            for (int length = Side; place != length / 2; length /= 2, count++)
                place %= length / 2 + 1;
            return count;
        }
    }

    [Test]
    public void AnyGraphIsSeparated()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            int size = random.Next(1, 600);
            var matrix = trial % 5 == 0 ? TestMatrix.Arrow(size, 1, 1, random) : TestMatrix.Scattered(size, size, random.Next(6), random);
            CoarseGraph graph = Whole(AdjacencyGraph.Of(matrix.Pattern, [.. Enumerable.Range(0, size)]).MergeTwins(out _));
            AssertSeparates(graph, MultilevelSeparator.Of(graph));
        }
    }

    private static CoarseGraph Whole(AdjacencyGraph graph) =>
        CoarseGraph.Of(graph, [.. Enumerable.Range(0, graph.Count)], new int[graph.Count]);

    private static AdjacencyGraph Bricks(int side)
    {
        List<int> starts = [0], neighbours = [];
        for (int point = 0; point < side * side * side; point++)
        {
            neighbours.AddRange(
                from i in Around(point / side / side)
                from j in Around(point / side % side)
                from k in Around(point % side)
                where (i * side + j) * side + k != point
                select (i * side + j) * side + k);
            starts.Add(neighbours.Count);
        }

        return new AdjacencyGraph([.. starts], [.. neighbours], [.. Enumerable.Repeat(1, starts.Count - 1)]);

        IEnumerable<int> Around(int place) => Enumerable.Range(place - 1, 3).Where(other => other >= 0 && other < side);
    }

    private static void AssertSeparates(CoarseGraph graph, Separator separator)
    {
        byte[] sides = separator.Sides;
        IEnumerable<int> left = Enumerable.Range(0, graph.Count).Where(vertex => sides[vertex] == Separator.Left);
        Assert.That(left.Where(vertex => graph[vertex].ToArray().Any(other => sides[other] == Separator.Right)), Is.Empty);
    }
}
