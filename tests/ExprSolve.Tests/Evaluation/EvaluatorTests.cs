using ExprSolve.Testing;

namespace ExprSolve.Tests.Evaluation;

[TestFixture(BackEnd.Interpreter)]
[TestFixture(BackEnd.Emitted)]
[TestFixture(BackEnd.Kernels)]
public class EvaluatorTests(BackEnd backEnd)
{
    private const string WithParameters = "param a = 2; param b = a^2; var x in [-b, inf] start a + 1; b*x^2 = a";

    [Test]
    public void WhatIsDefinedFromAParamFollowsIt()
    {
        var model = new Compiled(WithParameters, backEnd);
        double[] lower = [0], upper = [0], start = [0];
        Assert.That(model.Residuals(1.0)[0], Is.EqualTo(2));
        model.Evaluator.SetParameter(0, 3);
        model.Evaluator.GetBounds(lower, upper);
        model.Evaluator.GetStart(start);
        Assert.That((model.Residuals(1.0)[0], model.Jacobian(1.0)[0, 0]), Is.EqualTo((6.0, 18.0)));
        Assert.That((lower[0], upper[0], start[0]), Is.EqualTo((-9.0, double.PositiveInfinity, 4.0)));
    }

    [Test]
    public void ASetParamIgnoresItsDefinitionUntilItIsReset()
    {
        Evaluator evaluator = new Compiled(WithParameters, backEnd).Evaluator, copy = evaluator.System.CreateEvaluator();
        evaluator.SetParameter(1, 100);
        evaluator.SetParameter(0, 3);
        copy.CopyParametersFrom(evaluator);
        evaluator.ResetParameter(1);
        Assert.That((copy.GetParameter(1), evaluator.GetParameter(1)), Is.EqualTo((100.0, 9.0)));
        Assert.That(evaluator.System.CreateEvaluator().GetParameter(1), Is.EqualTo(4));
    }

    [Test]
    public void AParamThatSetsASizeIsRefused()
    {
        var model = new Compiled("param n = 3; var x[i in 1..n]; for i in 1..n { x[i] = n }", backEnd);
        Assert.That(() => model.Evaluator.SetParameter(0, 4), Throws.InvalidOperationException.With.Message.Contains("WithParameters"));
    }

    [Test]
    public void AShortSpanIsRefusedByName()
    {
        var model = new Compiled("x*y = 1; x = y", backEnd);
        Assert.That(() => model.Evaluator.Residuals([1], new double[2]), Throws.ArgumentException.With.Message.Contains("point"));
        Assert.That(() => model.Evaluator.Jacobian([1, 2], new double[3]), Throws.ArgumentException.With.Message.Contains("needs 4"));
    }

    [Test]
    public void ThePatternHoldsEveryUnknownThatARowReads()
    {
        var model = new Compiled("var x, y, z; floor(z) + x = 0; 1 = 2; (if y > 0 then 1 else z) = 0", backEnd);
        SparsityPattern pattern = model.System.JacobianPattern;
        Assert.That(pattern.RowStarts.ToArray(), Is.EqualTo(new[] { 0, 2, 2, 4 }));
        Assert.That(pattern.Columns.ToArray(), Is.EqualTo(new[] { 0, 2, 1, 2 }));
    }

    [Test]
    public void AWarmEvaluatorAllocatesNothing()
    {
        Evaluator evaluator = new Compiled("param p = 1; p*sin(x)*cos(x) + y^3 = 1; exp(x*y) <= 2", backEnd).Evaluator;
        double[] x = [0.5, 2], f = new double[2], values = new double[4];
        Round();
        Assert.That(Allocations.Of(Round), Is.Zero);

        void Round()
        {
            evaluator.SetParameter(0, 2);
            evaluator.Residuals(x, f);
            evaluator.Jacobian(x, values);
            evaluator.JacobianProduct(x, x, f);
            evaluator.JacobianTransposeProduct(x, x, f);
            evaluator.Hessian(x, x, values);
            evaluator.HessianProduct(x, x, x, f);
        }
    }

    [Test]
    public void AHostFunctionIsDifferentiatedByItsOwnRules()
    {
        var cube = new HostFunction("cube", t => t * t * t, t => 3 * t * t, t => 6 * t);
        var area = new HostFunction("area", (a, b) => a * b) { Derivatives = [new("area_a", (a, b) => b), new("area_b", (a, b) => a)] };
        var options = new ParseOptions { Functions = [cube, area] };
        var model = new Compiled("cube(x*y) = cube(2); area(x, y^2) = 0", backEnd, options);
        Assert.That(model.Residuals(2, 3), Is.EqualTo(new double[] { 208, 18 }));
        Assert.That(model.Jacobian(2, 3), Is.EqualTo(new double[,] { { 324, 216 }, { 9, 12 } }));
        Assert.That(new Compiled("cube(2*x) = 0", backEnd, options).Hessian([1], 1)[0, 0], Is.EqualTo(48));
        Assert.That(() => model.Hessian([2, 3], 1, 1), Throws.TypeOf<NotSupportedException>().With.Message.Contains("of 'area_"));
    }
}
