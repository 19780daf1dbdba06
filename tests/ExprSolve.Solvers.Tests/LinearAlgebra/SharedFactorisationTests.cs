using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.LinearAlgebra.Kernels;
using ExprSolve.Solvers.LinearAlgebra.Sparse;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

/// <summary>Factorisations that are large enough to be shared among threads give the bits that one thread gives.</summary>
public class SharedFactorisationTests
{
    private static readonly TestMatrix Cube = TestMatrix.Mesh(12, 3, unknowns: 3);

    [Test]
    public void TheTestsCubeHasBranchesAndFrontsThatAreShared([Values(2, 3)] int threads)
    {
        var plan = new FrontalPlan(Cube.Pattern, [.. Enumerable.Range(0, Cube.Rows)]);
        var division = PlanDivision.Among(threads, plan, spareBytes: double.PositiveInfinity);
        Assert.That(PlanDivision.IsWorthSharing(plan));
        Assert.That(division.Branches, Has.Length.GreaterThan(threads));
        Assert.That(division.Parts.Sum(part => part.PivotCount), Is.EqualTo(Cube.Rows));
        Assert.That(division.Parts[^1].LargestSize, Is.GreaterThan(300));
    }

    [Test]
    public void ThreadsAreGivenUpUntilTheirRoomFits()
    {
        var plan = new FrontalPlan(Cube.Pattern, [.. Enumerable.Range(0, Cube.Rows)]);
        var full = PlanDivision.Among(64, plan, spareBytes: double.PositiveInfinity);
        var fewer = PlanDivision.Among(64, plan, spareBytes: full.Bytes);
        var alone = PlanDivision.Among(64, plan, spareBytes: 0);
        Assert.That(full.Threads, Is.EqualTo(64));
        Assert.That(fewer.Threads, Is.InRange(2, 32));
        Assert.That(fewer.Bytes, Is.LessThan(full.Bytes));
        Assert.That((alone.Threads, alone.Parts.Length, alone.Bytes), Is.EqualTo((1, 1, 0.0)));
    }

    [Test]
    public void ATeamHasNoMoreThreadsThanThereAreProcessors()
    {
        var solver = new Solver(Model.Parse("x = 1").Compile(), new SolverOptions { MaxThreads = int.MaxValue });
        Assert.That(solver.Driver.Context.Threads, Is.EqualTo(Environment.ProcessorCount));
    }

    [Test]
    public void DenseLuIsTheSame([Values(301, 530)] int size)
    {
        var matrix = TestMatrix.Dense(size, size, new Random(size));
        AssertSame(threads => Results(new DenseLinearSolver(matrix.Pattern, threads), matrix));
    }

    [Test]
    public void BranchesAreTheSameInSeveralWaves()
    {
        const int Copies = 11;
        TestMatrix cube = TestMatrix.Mesh(7, 3, unknowns: 3);
        var matrix = new TestMatrix(Copies * cube.Rows, Copies * cube.Rows,
            from copy in Enumerable.Range(0, Copies)
            from e in cube.Elements
            select (copy * cube.Rows + e.Row, copy * cube.Rows + e.Column, (1 + copy) * e.Value));
        var plan = new FrontalPlan(matrix.Pattern, [.. Enumerable.Range(0, matrix.Rows)]);
        var division = PlanDivision.Among(threads: 2, plan, spareBytes: double.PositiveInfinity);
        Assert.That(division.WaveLength, Is.LessThan(division.Branches.Length));
        AssertSame(threads => Results(new SparseLu(matrix.Pattern, threads), matrix));
    }

    // Each later matrix spoils more of the pivots that the first has chosen, and in the end the rows are paired afresh.
    [Test]
    public void SparseLuIsTheSameAsItsPivotsAreDelayed()
    {
        TestMatrix[] matrices = [Cube, WithTinyRows(Cube, 0.02), WithTinyRows(Cube, 0.3), Cube];
        AssertSame(threads =>
        {
            var solver = new SparseLu(Cube.Pattern, threads);
            return [.. matrices.SelectMany(matrix => Results(solver, matrix))];
        });
    }

    // Two cubes, each a block of several parts, between blocks of one unknown.
    [Test]
    public void BlocksMaySpanPartsAndShareThem()
    {
        const int Between = 5;
        int second = Cube.Rows + 2 * Between, size = second + Cube.Rows + Between;
        var random = new Random(1);
        var matrix = new TestMatrix(size, size,
        [
            .. Cube.Elements.Select(e => (e.Row + Between, e.Column + Between, e.Value)),
            .. Cube.Elements.Select(e => (e.Row + second, e.Column + second, e.Value)),
            .. Enumerable.Range(0, size).Select(i => (i, i, 1.0)),
            .. Enumerable.Range(second, size - second).Select(i => (i, random.Next(second), 0.5)),
            .. Enumerable.Range(Between, second - Between).Select(i => (i, random.Next(Between), 0.5)),
        ]);
        AssertSame(threads => Results(new SparseLu(matrix.Pattern, threads), matrix));
    }

    [Test]
    public void ASingularBranchIsRefusedAndDoesNoHarm([Values(2, 3)] int threads)
    {
        var solver = new SparseLu(Cube.Pattern, threads);
        double[] before = Results(solver, Cube);
        Assert.That(solver.Factor(Cube.With((_, column, value) => column == 0 ? 0 : value).Values), Is.False);
        Assert.That(Results(solver, Cube), Is.EqualTo(before));
    }

    // Without a diagonal, a third of the rows wait for a partner.
    [Test]
    public void LdlIsTheSameWithPairsAndDelays()
    {
        TestMatrix matrix = Cube.With((row, column, value) => row / 3 == column / 3 && row / 3 % 3 == 0 ? 0 : value);
        TestMatrix triangle = LowerTriangle(matrix);
        var plan = FrontalPlan.OfSymmetric(triangle.Pattern);
        AssertSame(threads =>
        {
            var solver = new SymmetricSolver(triangle.Pattern, threads);
            Assert.That(solver.Factor(triangle.Values, PivotRule.Careful));
            Assert.That(solver.SolveWork, Is.GreaterThan(2.0 * plan.TriangleLength + 5.0 * plan.Size), "Delays add to the factors.");
            double[] b = TestMatrix.RandomVector(matrix.Rows, new Random(0)), x = [.. b];
            solver.Solve(x);
            Assert.That(matrix.BackwardError(x, b), Is.LessThan(1e-12));
            return [.. x, solver.Inertia.Negative, solver.Inertia.Zero, solver.FactorWork];
        });
    }

    [Test]
    public void TheDiagonalOfTheInverseIsFoundAcrossParts()
    {
        TestMatrix triangle = LowerTriangle(TestMatrix.Mesh(170, 2));
        var solver = new SymmetricSolver(triangle.Pattern, threads: 2);
        Assert.That(PlanDivision.IsWorthSharing(FrontalPlan.OfSymmetric(triangle.Pattern)));
        Assert.That(solver.Factor(triangle.Values, PivotRule.Careful));
        double[] diagonal = solver.DiagonalOfInverse();
        for (int i = 0; i < diagonal.Length; i += 3001)
        {
            double[] column = new double[diagonal.Length];
            column[i] = 1;
            solver.Solve(column);
            Assert.That(diagonal[i], Is.EqualTo(column[i]).Within(1e-11));
        }
    }

    // The work of a failed attempt is charged to the budget of a search, so it must not depend on the threads either.
    [Test]
    public void TooManyDelaysEndTheWalkAtTheSameFront([Values(1e5, 1e7, 1e8)] double allowance)
    {
        TestMatrix triangle = LowerTriangle(Cube.With((row, column, value) => row / 3 == column / 3 && row / 3 % 3 != 0 ? 0 : value));
        var plan = FrontalPlan.OfSymmetric(triangle.Pattern);
        AssertSame(threads =>
        {
            var ldl = new MultifrontalLdl(plan, threads);
            for (int entry = 0; entry < plan.Slots.Length; entry++)
                ldl.Elements[plan.Slots[entry]] = triangle.Values[entry];
            Assert.That(ldl.Factor(PivotRule.Careful, allowance), Is.EqualTo(FactorOutcome.TooManyDelays));
            return [ldl.Work];
        });
    }

    [Test]
    public void ASolveIsTheSameAndCanBeCancelledBetweenItsSteps()
    {
        CompiledSystem system = Model.Parse("""
            param n = 18
            var u[i in 1..n, j in 1..n, k in 1..n] start 0
            let at(i, j, k) = if i < 1 or i > n or j < 1 or j > n or k < 1 or k > n then 0 else u[i, j, k]
            let around(i, j, k) = at(i-1, j, k) + at(i, j-1, k) + at(i, j, k-1) + at(i, j, k+1) + at(i, j+1, k) + at(i+1, j, k)
            for i in 1..n, j in 1..n, k in 1..n { 6*u[i, j, k] - around(i, j, k) = 6/(n + 1)^2*exp(u[i, j, k]) }
            """).Compile();
        double[] start = new double[system.UnknownCount];
        Assert.That(PlanDivision.IsWorthSharing(new FrontalPlan(system.JacobianPattern, [.. Enumerable.Range(0, start.Length)])));
        AssertSame(threads =>
        {
            double[] x = new double[start.Length];
            Assert.That(new Solver(system, new SolverOptions { MaxThreads = threads }).Solve(start, x), Is.EqualTo(SolveStatus.Solved));
            return x;
        });

        using var cancellation = new CancellationTokenSource();
        var solver = new Solver(system, new SolverOptions { MaxThreads = 3, Trace = step => CancelAfter(step.Iteration) });
        Assert.That(solver.Solve(start, new double[start.Length], cancellation.Token), Is.EqualTo(SolveStatus.Limit));

        void CancelAfter(int iterations)
        {
            if (iterations > 0)
                cancellation.Cancel();
        }
    }

    [Test]
    public void ASmallFactorisationAllocatesNothingWhateverTheThreads([Values] bool isDense)
    {
        TestMatrix matrix = isDense ? TestMatrix.Dense(200, 200, new Random(2)) : TestMatrix.Mesh(40, 2);
        LinearSolver solver = isDense ? new DenseLinearSolver(matrix.Pattern, threads: 3) : new SparseLu(matrix.Pattern, threads: 3);
        Results(solver, matrix);
        Assert.That(Allocations.Of(() => solver.Factor(matrix.Values)), Is.Zero);
    }

    [Test]
    public void ATeamDoesEachShareOnceAndHandsAFailureToItsCaller()
    {
        ThreadTeam team = ThreadTeam.Of(3);
        Assert.Throws<InsufficientMemoryException>(() => team.Run(9, (_, _) => throw new InsufficientMemoryException()));
        int[] visits = new int[1001];
        team.Split(visits.Length, grain: 8, longest: 64, (first, end) =>
        {
            for (int i = first; i < end; i++)
                Interlocked.Increment(ref visits[i]);
        });
        Assert.That(visits, Is.All.EqualTo(1));
    }

    // The helper holds its share until the caller, with an interrupt pending, is seen asleep or has left.
    [Test]
    public void AnInterruptReachesTheCallerOnlyAfterTheLastShare()
    {
        Thread caller = Thread.CurrentThread;
        bool hasBegun = false, isInterrupted = false, hasLeft = false, hasEnded = false;
        Assert.Throws<ThreadInterruptedException>(() => ThreadTeam.Of(2).Run(2, (_, member) =>
        {
            if (member == 0)
            {
                SpinWait.SpinUntil(() => Volatile.Read(ref hasBegun));
                caller.Interrupt();
                Volatile.Write(ref isInterrupted, true);
                return;
            }

            Volatile.Write(ref hasBegun, true);
            SpinWait.SpinUntil(() => Volatile.Read(ref isInterrupted));
            SpinWait.SpinUntil(() => caller.ThreadState.HasFlag(ThreadState.WaitSleepJoin) || Volatile.Read(ref hasLeft));
            Volatile.Write(ref hasEnded, true);
        }));
        bool hadEnded = Volatile.Read(ref hasEnded);
        Volatile.Write(ref hasLeft, true);
        Assert.That(hadEnded);
    }

    private static TestMatrix LowerTriangle(TestMatrix matrix) =>
        new(matrix.Rows, matrix.Rows, matrix.Elements.Where(e => e.Row >= e.Column));

    /// <summary>A share of the points lose their own block, so their columns have no pivot until a neighbour's row is at hand.</summary>
    private static TestMatrix WithTinyRows(TestMatrix matrix, double share)
    {
        var random = new Random(3);
        bool[] isTiny = [.. Enumerable.Range(0, matrix.Rows / 3).Select(_ => random.NextDouble() < share)];
        return matrix.With((row, column, value) =>
            value * (1 + TestMatrix.Signed(random) / 4) * (row / 3 == column / 3 && isTiny[row / 3] ? 1e-9 : 1));
    }

    private static double[] Results(LinearSolver solver, TestMatrix matrix)
    {
        double[] b = TestMatrix.RandomVector(matrix.Rows, new Random(0)), x = [.. b], y = [.. b];
        Assert.That(solver.Factor(matrix.Values));
        solver.Solve(x);
        solver.SolveTransposed(y);
        Assert.That(matrix.BackwardError(x, b), Is.LessThan(1e-9));
        Assert.That(matrix.BackwardError(y, b, transposed: true), Is.LessThan(1e-9));
        (int sign, double log) = solver.FindDeterminant();
        return [.. x, .. y, sign, log];
    }

    private static void AssertSame(Func<int, double[]> resultsWith)
    {
        long[] alone = Array.ConvertAll(resultsWith(1), BitConverter.DoubleToInt64Bits);
        foreach (int threads in (int[])[2, 3])
            Assert.That(Array.ConvertAll(resultsWith(threads), BitConverter.DoubleToInt64Bits).SequenceEqual(alone), $"{threads} threads");
    }
}
