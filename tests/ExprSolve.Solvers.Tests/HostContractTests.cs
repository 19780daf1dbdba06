namespace ExprSolve.Solvers.Tests;

/// <summary>What a host can rely on when its users' text, or its own arguments, are bad.</summary>
public class HostContractTests
{
    private static readonly ParseOptions Limits = new() { MaxNodes = 20_000 };

    private static void Line(ReadOnlySpan<double> x, Span<double> f) => f[0] = x[0] - 2;

    [TestCase("var x[1..2100]; let s = sum(i in 1..2100, x[i]); for i in 1..2100 { x[i]*s = 1 }")]
    [TestCase("var x[1..1000]; let s = prod(i in 1..1000, x[i]); for i in 1..1000 { x[i] + s = 1 }")]
    [TestCase("var x[1..1000]; let s = prod(i in 1..1000, x[i]); for i in 1..1000 { s ~ i }")]
    public void TheNodeLimitCoversADenseJacobian(string text)
    {
        Model model = Model.Parse(text, Limits);
        Assert.That(() => model.Solve(), Throws.TypeOf<InsufficientMemoryException>().With.Message.Contains("400,000 terms"));
    }

    [Test]
    public void TheNodeLimitCoversADenseHessian()
    {
        CompiledSystem system = Model.Parse("var x[1..2000]; sin(sum(i in 1..2000, x[i])) = 0", Limits).Compile();
        Assert.That(system.JacobianPattern.Count, Is.EqualTo(2000));
        Assert.That(() => system.HessianPattern, Throws.TypeOf<InsufficientMemoryException>());
    }

    [Test]
    public void ASparseModelWithinTheNodeLimitHasItsDerivatives()
    {
        const string Text = "var x[0..1000]; for i in 1..1000 { x[i]^x[i-1] = 2 }";
        Assert.That(Model.Parse(Text, Limits).Compile().HessianPattern.Count, Is.EqualTo(2001));
    }

    [Test]
    public void BindingAgainCanBeCancelled() => Assert.That(
        () => Model.Parse("param p = 1; x = p").WithParameters(new Dictionary<string, double> { ["p"] = 2 }, new CancellationToken(true)),
        Throws.InstanceOf<OperationCanceledException>());

    [Test]
    public void AResultIsReadByNameAndCannotBeChanged()
    {
        SolveResult result = Model.Parse("let twice = 2*x; x = 3").Solve(new SolverOptions { Show = ["twice"] });
        Assert.That((result.Unknowns.Single(), result["x"], result["twice"]), Is.EqualTo(("x", 3.0, 6.0)));
        Assert.That(() => ((IList<double>)result.Best)[0] = 0, Throws.TypeOf<NotSupportedException>());
    }

    [Test]
    public void BadArgumentsAreRefusedWhereTheyAreGiven()
    {
        Func<object>[] calls =
        [
            () => new DelegateSystem(1, 1, Line) { Kinds = [RelationKind.GreaterOrEqual] },
            () => new DelegateSystem(1, 1, Line) { LowerBounds = [double.NaN] },
            () => new SolverOptions { Method = (SolveMethod)99 },
            () => new SolverOptions { Proof = (ProofEffort)99 },
            () => new SolverOptions { Show = [null!] },
            () => new SweepOptions { Solver = null! },
            () => new CompileOptions { Backend = (Backend)99 },
            () => new ParseOptions { MaxDepth = -1 },
            () => new ParseOptions { Functions = [null!] },
            () => new ParseOptions { Functions = [new HostFunction("a b", x => x)] },
            () => new Table(new Dictionary<string, double[]> { ["a"] = null! }),
            () => new CsvFolder(null!),
            () => SweepCases.Grid([null!]),
            () => Formula.Parse("x").Compile<Func<double, double, double>>("x", null!),
        ];
        foreach (Func<object> call in calls)
            Assert.That(() => call(), Throws.InstanceOf<ArgumentException>());
    }
}
