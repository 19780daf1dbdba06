using ExprSolve.Testing;

namespace ExprSolve.Tests.Evaluation;

public class LargeModelTests
{
    private const string Grid = """
        param n = 23; param c = 0.1
        var u[i in 0..n+1, j in 0..n+1]
        for i in 1..n, j in 1..n { 4*u[i,j] - u[i-1,j]^2 - u[i+1,j]*u[i,j-1] - max(u[i,j+1], 0.5) - c*i*exp(u[i,j]) = 0 }
        for i in 0..n+1 { u[i,0] = sin(i); u[0,i]/u[i,n+1] <= 1 }
        """;

    // Rows of many lengths under a common factor, with one term that no other row has.
    private const string Network = """
        param n = 300
        var v[i in 0..n-1]; var a[i in 0..n-1]
        for i in 0..n-1 {
          v[i]*(2*v[i] + sum(k in 1..1 + mod(i, 37), v[mod(7*i + k^2, n)]*(k*cos(a[i] - a[mod(7*i + k^2, n)]) - sin(a[i])/k)))/3 = i
        }
        sum(i in 0..n-1, v[i]*a[i]) - atan(v[0]*a[5]) = 0
        ln(sum(i in 0..99, v[i]^2)) = 1
        """;

    // Long sums inside functions: dense, with gaps, shared, one inside another, and beside a branch whose other side is undefined.
    private const string Nested = """
        param n = 150; param c = 0.9
        var x[i in 1..n]; var t
        let mean = sum(j in 1..n, x[j])/n
        for i in 1..20 { x[i] = 1/(1 + c*sum(j in 1..n, i/(i + j)*x[j])) + t*mean }
        for i in 1..20 { ln(sum(j in 1..n where mod(j, 7) != mod(i, 7), exp(x[j]*x[i])))*sin(sum(j in 30..120, x[j]^2/i)) = mean^2 }
        sqrt(sum(j in 1..n, (x[j] - mean)^2)) = t
        (if t < 0 then sum(j in 1..n, sqrt(-x[j])) else t)^2 = sqrt(sum(j in 1..n, max(-x[j], 0)))
        """;

    [Test]
    public void LongNestedSumsGetAStageOfTheirOwn() =>
        Assert.That(Model.Parse(Nested).Compile().NestedSums.Inner.Decomposition.RowCount, Is.EqualTo(62));

    // Neighbouring rows with the same unknowns and calls, one pair of them the same row twice.
    private const string Pairs = """
        var v[i in 0..60]; var a[i in 0..60]
        for i in 1..60 {
          v[i]*v[i-1]*(i*cos(a[i] - a[i-1]) + sin(a[i] - a[i-1])) = 1/i
          v[i]*v[i-1]*(sin(a[i] - a[i-1]) - 3*cos(a[i] - a[i-1])) <= v[i]^2
        }
        exp(v[0]) = a[0]; exp(v[0]) = a[0]; exp(v[1]) = a[1]; exp(v[1]) = a[2]
        """;

    [TestCase(Pairs)]
    [TestCase(Nested)]
    [TestCase(Grid)]
    [TestCase(Network)]
    public void ShapesAgreeWithTheTapeAndEmittedCodeIsIdenticalToIt(string text)
    {
        Compiled tape = new(text, BackEnd.Interpreter), emitted = new(text, BackEnd.Emitted), shaped = new(text, BackEnd.Kernels);
        double[] x = Numbers(tape.System.UnknownCount, 1), v = Numbers(x.Length, 2), w = Numbers(tape.System.RelationCount, 3);
        Func<Compiled, IEnumerable<double>>[] quantities =
        [
            model => model.Residuals(x), model => model.Jacobian(x).Cast<double>(), model => model.Forward(x, v),
            model => model.Reverse(x, w), model => model.Hessian(x, w).Cast<double>(), model => model.HessianProduct(x, w, v),
        ];
        foreach (var quantity in quantities)
        {
            double[] expected = [.. quantity(tape)];
            Assert.That(quantity(shaped).Zip(expected, (a, b) => Math.Abs(a - b) / (1 + Math.Abs(b))).Sum(), Is.LessThan(1e-9));
        }

        Assert.That(emitted.Residuals(x), Is.EqualTo(tape.Residuals(x)));
        Assert.That(emitted.Jacobian(x).Cast<double>().SequenceEqual(tape.Jacobian(x).Cast<double>()));
        Assert.That(emitted.Reverse(x, w), Is.EqualTo(tape.Reverse(x, w)));
    }

    [Test]
    public void FrequentTermsAndAnIrregularRestAddUp()
    {
        Compiled tape = new(Network, BackEnd.Interpreter);
        CompiledSystem mixed = Model.Parse(Network).Compile();
        double[] x = Numbers(mixed.UnknownCount, 1), values = new double[mixed.JacobianPattern.Count], expected = [.. values];
        mixed.CreateEvaluator().Jacobian(x, values);
        tape.Evaluator.Jacobian(x, expected);
        Assert.That(mixed.Routines.Decomposition.Shapes.Count, Is.InRange(1, 12));
        Assert.That(values, Is.EqualTo(expected).Within(1e-10));
    }

    [Test]
    public void FlatTextHasTheShapesOfItsLoop()
    {
        string flat = string.Join('\n', Enumerable.Range(1, 2000).Select(i => $"{i}*x{i}^2 - exp(x{i + 1}) = {i}.5"));
        Assert.That(Model.Parse(flat).Compile().Routines.Decomposition.Shapes.Count, Is.EqualTo(1));
    }

    [Test]
    public void AFactorIsNotCarriedIntoALoneDifference()
    {
        var model = new Compiled("var x, y; x*(y - 1) = 0", BackEnd.Kernels);
        Assert.That(model.Residuals(1 / 3.0, Math.BitIncrement(1))[0], Is.EqualTo(Math.ScaleB(1 / 3.0, -52)));
    }

    [Test]
    public void ThreadsChangeNoBitAndAllocateNothing()
    {
        CompiledSystem system = Model.Parse(Network.Replace("300", "4000")).Compile();
        Evaluator evaluator = system.CreateEvaluator();
        double[] x = Numbers(system.UnknownCount, 1), expected = new double[system.JacobianPattern.Count], values = [.. expected];
        evaluator.Jacobian(x, expected);
        foreach (int threads in (int[])[2, 3, 8, 2])
        {
            evaluator.MaxThreads = threads;
            evaluator.Jacobian(x, values);
            Assert.That(values.SequenceEqual(expected));
        }

        Assert.That(Allocations.Of(() => evaluator.Jacobian(x, values)), Is.Zero);
    }

    private static double[] Numbers(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => 0.1 + random.NextDouble())];
    }
}
