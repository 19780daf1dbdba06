namespace ExprSolve.Tests.Differentiation;

/// <summary>Many rows of a derivative can be one and the same node.</summary>
public class SharedRootTests
{
    [Test]
    public void TheHessianOfAFunctionOfASum([Values(6, 7, 8, 300)] int n)
    {
        CompiledSystem system = Model.Parse($"var x[1..{n}]; exp(sum(i in 1..{n}, x[i])) = 2").Compile();
        double[] hessian = new double[system.HessianPattern.Count];
        system.CreateEvaluator().Hessian(new double[n], [1], hessian);
        Assert.That(hessian, Is.EqualTo(Enumerable.Repeat(1.0, n * (n + 1) / 2)));
    }

    [Test]
    public void TheJacobianOfRowsThatShareATerm([Values(8, 300)] int n)
    {
        CompiledSystem system = Model.Parse($"var x[1..{n}]; let s = prod(i in 1..{n}, x[i]); for i in 1..{n} {{ s = x[i]^2 }}").Compile();
        double[] jacobian = new double[system.JacobianPattern.Count];
        system.CreateEvaluator().Jacobian([.. Enumerable.Repeat(1.0, n)], jacobian);
        Assert.That(jacobian, Is.EqualTo(Enumerable.Range(0, n * n).Select(k => k / n == k % n ? -1.0 : 1.0)));
    }

    [Test]
    public void TheJacobianOfARepeatedRelation() =>
        Assert.That(Model.Parse("for i in 1..8 { x*y = 1 }").Compile().JacobianPattern.Count, Is.EqualTo(16));
}
