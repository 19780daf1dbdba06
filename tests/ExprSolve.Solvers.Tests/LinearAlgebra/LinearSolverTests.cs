using ExprSolve.Solvers.Graphs;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.LinearAlgebra.Sparse;
using ExprSolve.Testing;
using MathNet.Numerics.LinearAlgebra;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

public class LinearSolverTests
{
    private static readonly string[] Kinds = ["dense", "band", "sparse"];

    [Test]
    public void DenseMatricesAgreeWithMathNet([Values(1, 2, 3, 7, 16, 17, 25, 63, 64, 131, 290)] int size)
    {
        var matrix = TestMatrix.Dense(size, size, new Random(size));
        AssertAgreesWithMathNet(LinearSolver.For(matrix.Pattern), matrix);
    }

    [Test]
    public void BandMatricesAgreeWithMathNet([Values(0, 1, 2, 9)] int below, [Values(0, 1, 5)] int above)
    {
        var random = new Random(below + 10 * above);
        var matrix = TestMatrix.Band(60, below, above, offset => TestMatrix.Signed(random) + (offset == 0 && below * above == 0 ? 3 : 0));
        var solver = LinearSolver.For(matrix.Pattern);
        Assert.That(solver, Is.InstanceOf<BandLu>());
        AssertAgreesWithMathNet(solver, matrix);
    }

    [Test]
    public void ScatteredMatricesWithZeroDiagonalsAgreeWithMathNet()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int size = random.Next(1, 140);
            var matrix = TestMatrix.Scattered(size, size, random.Next(5), random).WithRowsShuffled(random);
            AssertAgreesWithMathNet(new SparseLu(matrix.Pattern), matrix);
        }
    }

    [Test]
    public void DeterminantsAgreeWithMathNet()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 30; trial++)
        {
            var band = TestMatrix.Band(40, 2, 3, _ => TestMatrix.Signed(random));
            var scattered = TestMatrix.Scattered(40, 40, random.Next(5), random).WithRowsShuffled(random);
            foreach ((string kind, TestMatrix matrix) in new[] { ("band", band), ("dense", scattered), ("sparse", scattered) })
            {
                LinearSolver solver = Create(kind, matrix);

                // The second matrix spoils the pivots that the first has chosen.
                foreach (TestMatrix values in new[] { matrix, matrix.With((_, _, _) => Math.Pow(TestMatrix.Signed(random), 3)) })
                {
                    Assert.That(solver.Factor(values.Values));
                    (int sign, double log) = solver.FindDeterminant();
                    Assert.That(sign * Math.Exp(log), Is.EqualTo(values.ToMathNet().Determinant()).Within(1e-4).Percent, kind);
                }
            }
        }
    }

    [Test]
    public void NewValuesThatSpoilThePlannedPivotsAreStillSolvedStably(
        [Values(1, 3)] int unknowns, [Values(0, 1e-9, 0.02, 1)] double shrink)
    {
        var random = new Random(2);
        var first = TestMatrix.Mesh(48 / unknowns, 2, unknowns);
        var solver = new SparseLu(first.Pattern);
        AssertStable(solver, first);
        foreach (double share in new[] { 0.05, 0.3, 1 })
        {
            // Pivots may be a hundredth of their columns, which on a random matrix costs some digits.
            var next = first.With((row, column, _) =>
                TestMatrix.Signed(random) * (row == column && random.NextDouble() < share ? shrink : 1));
            AssertStable(solver, next, tolerance: 1e-8);
        }
        AssertStable(solver, first);
    }

    [Test]
    public void IllConditionedMatricesAreSolvedStably([ValueSource(nameof(Kinds))] string kind, [Values(1e6, 1e12, 1e15)] double condition)
    {
        // The second difference less nearly all of its smallest eigenvalue, 2 − 2·cos(π/(n + 1)).
        var matrix = TestMatrix.Band(90, 1, 1, offset => offset == 0 ? 2 * Math.Cos(Math.PI / 91) + 4 / condition : -1);
        AssertStable(Create(kind, matrix), matrix);
    }

    [Test]
    public void TheHilbertMatrixIsSolvedStably([Values("dense", "sparse")] string kind)
    {
        var matrix = TestMatrix.Of(Matrix<double>.Build.Dense(11, 11, (i, j) => 1.0 / (i + j + 1)));
        AssertStable(Create(kind, matrix), matrix);
    }

    [Test]
    public void TheSparseSolverIsNotMisledByUnits()
    {
        var random = new Random(3);
        var plain = TestMatrix.Mesh(40, 2).WithRowsShuffled(random);
        double[] rowUnits = Units(), columnUnits = Units(), expected = TestMatrix.RandomVector(plain.Rows, random);
        var scaled = plain.With((row, column, value) => rowUnits[row] * value * columnUnits[column]);
        double[] x = [.. plain.Times(expected).Zip(rowUnits, (value, unit) => value * unit)];
        var solver = new SparseLu(scaled.Pattern);
        Assert.That(solver.Factor(scaled.Values));
        solver.Solve(x);
        Assert.That(TestMatrix.Distance(x.Zip(columnUnits, (value, unit) => value * unit), expected), Is.LessThan(1e-8));

        double[] Units() => [.. TestMatrix.RandomVector(plain.Rows, random).Select(share => Math.Pow(1e20, share))];
    }

    [Test]
    public void SingularMatricesAreRefusedAndDoNoHarm([ValueSource(nameof(Kinds))] string kind)
    {
        var good = TestMatrix.Band(50, 1, 1, offset => offset == 0 ? 4 : -1);
        var solver = Create(kind, good);
        TestMatrix[] singular =
        [
            good.With((row, _, value) => row == 20 ? 0 : value),
            good.With((_, column, value) => column == 20 ? 0 : value),
            good.With((row, column, value) => row is 20 or 21 ? (column is 20 or 21 ? 1 : 0) : column is 20 or 21 ? 0 : value),
            good.With((_, _, _) => 0),
        ];
        foreach (var matrix in singular)
        {
            Assert.That(matrix.ToMathNet().Rank(), Is.LessThan(50));
            Assert.That(Create(kind, good).Factor(matrix.Values), Is.False);
            AssertStable(solver, good);
            Assert.That(solver.Factor(matrix.Values), Is.False);
        }
    }

    [Test]
    public void AValueThatIsNotFiniteIsRefusedAnywhere(
        [ValueSource(nameof(Kinds))] string kind, [Values(double.NaN, double.NegativeInfinity)] double bad)
    {
        var good = TestMatrix.Band(20, 1, 2, offset => offset == 0 ? 4 : -1);
        var solver = Create(kind, good);
        for (int entry = 0; entry < good.Values.Length; entry++)
        {
            double[] values = [.. good.Values];
            values[entry] = bad;
            Assert.That(solver.Factor(values), Is.False);
            Assert.That(Create(kind, good).Factor(values), Is.False);
            AssertStable(solver, good);
        }
    }

    [Test]
    public void FullRowsAndColumnsCostLinearWork([Values(1, 4)] int width, [Values(1, 1e-7)] double diagonal)
    {
        var matrix = TestMatrix.Arrow(20_000, width, diagonal, new Random(4));
        var solver = LinearSolver.For(matrix.Pattern);
        AssertStable(solver, matrix);
        Assert.That(solver.FactorWork, Is.LessThan(50.0 * matrix.Values.Length));
    }

    [Test]
    public void ATriangularMatrixIsNotFilled()
    {
        var random = new Random(10);
        var matrix = new TestMatrix(5000, 5000,
            Enumerable.Range(0, 20_000).Select(k => k % 4 == 0 ? (k / 4, k / 4, 4.0) : (k / 4, random.Next(k / 4 + 1), 1.0)));
        var solver = LinearSolver.For(matrix.Pattern);
        AssertStable(solver, matrix);
        Assert.That(solver.SolveWork, Is.EqualTo(matrix.Values.Length));
    }

    // The condition number is at most (ratio + 1)/(ratio − 1), but pivots on the diagonal make the last column grow as ratio^size.
    [Test]
    public void PivotsThatLookSafeButGrowWithoutBoundAreReplaced([Values(1.04, 1.7, 3)] double ratio, [Values(40, 100, 3000)] int size)
    {
        var matrix = new TestMatrix(size, size,
            Enumerable.Range(0, size).SelectMany(i => new[] { (i, i, 1.0), (i, (i + 1) % size, -ratio) }));
        var used = new SparseLu(matrix.Pattern);
        AssertStable(used, matrix.With((row, column, value) => row == column ? 4 : value));
        AssertStable(used, matrix, tolerance: 1e-10);
        AssertStable(new SparseLu(matrix.Pattern), matrix, tolerance: 1e-10);
        AssertStable(new SparseLu(matrix.Transposed().Pattern), matrix.Transposed(), tolerance: 1e-10);
    }

    [Test]
    public void StrongConvectionIsSolvedStably([Values(30, 1e4)] double speed)
    {
        var matrix = TestMatrix.Mesh(70, 2).With((row, column, value) => value + speed * Math.Sign(column - row));
        AssertStable(LinearSolver.For(matrix.Pattern), matrix, tolerance: 1e-9);
    }

    // George's nested dissection of a k × k mesh needs 829/84·k³ multiplications for Cholesky, so twice that for LU; a band needs k⁴.
    [Test]
    public void AMeshIsOrderedWellWhateverTheOrderOfItsEquations()
    {
        var matrix = TestMatrix.Mesh(150, 2).WithRowsShuffled(new Random(5));
        var solver = LinearSolver.For(matrix.Pattern);
        AssertStable(solver, matrix);
        Assert.That(solver.FactorWork, Is.LessThan(1.2 * 2 * 829 / 84 * Math.Pow(150, 3)));
    }

    [Test]
    public void ACubeIsDissectedAtAFractionOfTheWorkOfCSparsesMinimumDegree()
    {
        var matrix = TestMatrix.Mesh(20, 3);
        var solver = LinearSolver.For(matrix.Pattern);
        AssertStable(solver, matrix);
        Assert.That(solver.FactorWork, Is.LessThan(0.6 * WorkInCSparsesOrder(matrix)));
    }

    [Test]
    public void AnIrregularNetworkIsOrderedAsWellAsCSparseDoes()
    {
        var random = new Random(8);
        var mesh = TestMatrix.Mesh(50, 2, unknowns: 2);
        bool[] isRemoved = [.. Enumerable.Range(0, mesh.Rows).Select(_ => random.Next(8) == 0)];
        var matrix = new TestMatrix(mesh.Rows, mesh.Rows,
            mesh.Elements.Where(e => e.Row == e.Column || !(isRemoved[e.Row] || isRemoved[e.Column])));
        var graph = AdjacencyGraph.Of(matrix.Pattern, [.. Enumerable.Range(0, matrix.Rows)]).MergeTwins(out _);
        Assert.That(new Supernodes(graph, MinimumDegree.Order(graph)).Work, Is.LessThan(1.3 * WorkInCSparsesOrder(matrix)));
    }

    [Test]
    public void AMirroredPatternIsRecognisedAndGivesTheUsualGraphAndBlocks()
    {
        var random = new Random(10);
        for (int trial = 0; trial < 300; trial++)
        {
            int size = random.Next(1, 12);
            HashSet<(int Row, int Column)> arcs = [.. Enumerable.Range(0, size).Select(vertex => (vertex, vertex))];
            for (int edges = random.Next(3 * size); edges > 0; edges--)
            {
                int one = random.Next(size), other = random.Next(size);
                arcs.UnionWith(random.Next(20) == 0 ? [(one, other)] : [(one, other), (other, one)]);
            }

            int[] rowOf = [.. Enumerable.Range(0, size)], blockOf = new int[size];
            random.Shuffle(rowOf);
            var pattern = new TestMatrix(size, size, arcs.Select(arc => (rowOf[arc.Row], arc.Column, 1.0))).Pattern;
            bool isMirrored = arcs.All(arc => arcs.Contains((arc.Column, arc.Row)));
            Assert.That(new MirroredPattern(pattern, rowOf).IsMirrored(), Is.EqualTo(isMirrored));
            if (!isMirrored)
                continue;

            var order = new PivotOrder(pattern, rowOf);
            var usual = AdjacencyGraph.Of(pattern, rowOf).MergeTwins(out int[] groupOf);
            Assert.That(order.BlockCount, Is.EqualTo(StrongComponents.Number(pattern, rowOf, [], blockOf)));
            Assert.That(order.BlockOf, Is.EqualTo(blockOf));
            Assert.That(order.GroupOf, Is.EqualTo(groupOf));
            Assert.That(order.Graph.Weights.ToArray(), Is.EqualTo(usual.Weights.ToArray()));
            for (int vertex = 0; vertex < usual.Count; vertex++)
                Assert.That(order.Graph[vertex].ToArray(), Is.EqualTo(usual[vertex].ToArray()));
        }
    }

    [Test]
    public void BothOrdersTakeEveryVertexOnce()
    {
        var random = new Random(9);
        for (int trial = 0; trial < 100; trial++)
        {
            int size = random.Next(1, 400);
            var matrix = trial % 5 == 0 ? TestMatrix.Arrow(size, 1, 1, random) : TestMatrix.Scattered(size, size, random.Next(4), random);
            int[] vertices = [.. Enumerable.Range(0, size)];
            var graph = AdjacencyGraph.Of(matrix.Pattern, vertices);
            Assert.That(MinimumDegree.Order(graph).Order(), Is.EqualTo(vertices));
            Assert.That(NestedDissection.Order(graph).Order(), Is.EqualTo(vertices));
        }
    }

    [Test]
    public void ForgettingMakesTheResultIndependentOfEarlierMatrices()
    {
        var random = new Random(6);
        var matrix = TestMatrix.Scattered(200, 200, 3, random);
        LinearSolver used = new SparseLu(matrix.Pattern), fresh = new SparseLu(matrix.Pattern);
        AssertStable(used, matrix.With((_, _, _) => TestMatrix.Signed(random)));
        used.Forget();
        Assert.That(AssertStable(used, matrix), Is.EqualTo(AssertStable(fresh, matrix)));
    }

    [Test]
    public void AWarmSolverAllocatesNothing([ValueSource(nameof(Kinds))] string kind)
    {
        var random = new Random(7);
        var matrix = TestMatrix.Band(100, 9, 9, _ => TestMatrix.Signed(random));
        var solver = Create(kind, matrix);
        double[] b = AssertStable(solver, matrix);
        long allocated = Allocations.Of(() =>
        {
            solver.Forget();
            solver.Factor(matrix.Values);
            solver.Solve(b);
            solver.SolveTransposed(b);
        });
        Assert.That(allocated, Is.Zero);
    }

    private static double WorkInCSparsesOrder(TestMatrix matrix)
    {
        var storage = CSparse.Double.SparseMatrix.OfIndexed(matrix.Rows, matrix.Rows, matrix.Elements);
        int[] order = CSparse.Ordering.AMD.Generate(storage, CSparse.ColumnOrdering.MinimumDegreeAtPlusA);
        return new Supernodes(AdjacencyGraph.Of(matrix.Pattern, [.. Enumerable.Range(0, matrix.Rows)]), order[..matrix.Rows]).Work;
    }

    private static LinearSolver Create(string kind, TestMatrix matrix) => kind switch
    {
        "dense" => new DenseLinearSolver(matrix.Pattern),
        "band" => BandLu.TryCreate(matrix.Pattern),
        _ => new SparseLu(matrix.Pattern),
    };

    private static void AssertAgreesWithMathNet(LinearSolver solver, TestMatrix matrix)
    {
        double[] x = AssertStable(solver, matrix);
        var expected = matrix.ToMathNet().LU().Solve(Vector<double>.Build.Dense(RightSide(matrix)));
        Assert.That(TestMatrix.Distance(x, expected), Is.LessThan(1e-8));
    }

    private static double[] RightSide(TestMatrix matrix) => TestMatrix.RandomVector(matrix.Rows, new Random(0));

    private static double[] AssertStable(LinearSolver solver, TestMatrix matrix, double tolerance = 1e-11)
    {
        double[] b = RightSide(matrix), x = [.. b], y = [.. b];
        Assert.That(solver.Factor(matrix.Values));
        solver.Solve(x);
        solver.SolveTransposed(y);
        Assert.That(matrix.BackwardError(x, b), Is.LessThan(tolerance));
        Assert.That(matrix.BackwardError(y, b, transposed: true), Is.LessThan(tolerance));
        return x;
    }
}
