using CsCheck;
using ExprSolve.Testing;
using ExprSolve.Tests.Evaluation;

namespace ExprSolve.Tests.Numerics;

public class VectorMathTests
{
    [TestCase("exp", -750.0, 750.0)]
    [TestCase("exp", -1.0, 1.0)]
    [TestCase("ln", 0.5, 2.0)]
    [TestCase("ln", 0.0, 1e300)]
    [TestCase("sin", -0.78, 0.78)]
    [TestCase("cos", -0.78, 0.78)]
    [TestCase("sin", -7.0, 7.0)]
    [TestCase("sin", -2e5, 2e5)]
    [TestCase("cos", -7.0, 7.0)]
    [TestCase("cos", -2e5, 2e5)]
    public void IsWithinTwoUlpsOfTheCLibrary(string name, double low, double high)
    {
        Func<double, double> reference = name switch { "exp" => Math.Exp, "ln" => Math.Log, "sin" => Math.Sin, _ => Math.Cos };
        var model = new Compiled($"var x[i in 1..300]; for i in 1..300 {{ {name}(x[i]) = 0 }}", BackEnd.Kernels);

        // Multiples of π/2 are where the reduction of an angle cancels most.
        Gen<double> uniform = Gen.Int[0, 1 << 30].Select(k => low + (high - low) * (k / (double)(1 << 30)));
        Gen<double> argument = Gen.OneOf(uniform, uniform.Select(x => Math.Round(x / 2) * (Math.PI / 2)));
        foreach (double[] x in argument.Array[300].Cases(30))
            Assert.That(model.Residuals(x), Is.EqualTo(x.Select(reference)).Within(2).Ulps);
    }

    [TestCase("sin")]
    [TestCase("cos")]
    public void ASmallAngleGivesTheSameBitsBesideALargeOne(string name)
    {
        var model = new Compiled($"var x[i in 1..64]; for i in 1..64 {{ min({name}(x[i]), 2) = 0 }}", BackEnd.Kernels);
        Gen<double> angle = Gen.OneOf(Gen.Int[-784_999, 784_999].Select(k => k / 1e6), Gen.OneOfConst(0.0, -0.0, 1e-310, -1e-170));
        foreach (double[] x in angle.Array[64].Cases(30))
        {
            IEnumerable<long> alone = model.Residuals(x)[1..].Select(BitConverter.DoubleToInt64Bits);
            Assert.That(model.Residuals([1e9, .. x[1..]])[1..].Select(BitConverter.DoubleToInt64Bits), Is.EqualTo(alone));
        }
    }

    [TestCase("sinh(x[i])", 4)]
    [TestCase("cosh(x[i])", 4)]
    [TestCase("tanh(x[i])", 4)]
    [TestCase("hypot(x[i], 3*x[i])", 2)]
    public void IsCloseToTheCLibraryAtEverySize(string call, int ulps)
    {
        Func<double, double> reference = call[..4] switch
        {
            "sinh" => Math.Sinh,
            "cosh" => Math.Cosh,
            "tanh" => Math.Tanh,
            _ => x => double.Hypot(x, 3 * x),
        };
        var model = new Compiled($"var x[i in 1..300]; for i in 1..300 {{ {call} = 0 }}", BackEnd.Kernels);
        Gen<double> share = Gen.Int[-(1 << 30), 1 << 30].Select(k => k / (double)(1 << 30));
        Gen<double> size = Gen.OneOfConst(0, 1e-310, 1e-160, 1e-8, 0.5, 2, 25, 710, 1e160, double.NaN);
        foreach (double[] x in Gen.Select(share, size, (a, b) => a * b).Array[300].Cases(30))
            Assert.That(model.Residuals(x), Is.EqualTo(x.Select(reference)).Within(ulps).Ulps);
    }
}
