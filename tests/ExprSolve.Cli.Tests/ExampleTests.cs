using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests;

/// <summary>Each expected value was computed with mpmath, SymPy or NumPy by the method named, from another form of the problem.</summary>
public class ExampleTests
{
    [TestCase("chemistry/phosphate-buffer", "H", 6.299991420668e-8, Description = "Bisection on the charge balance in pH")]
    [TestCase("chemistry/flash", "T", 103.9652168735, Description = "Bisection on the Rachford-Rice equation")]
    [TestCase("chemistry/saturation", "P", 9.987643327667, Description = "Maxwell's equal areas, by quadrature")]
    [TestCase("chemistry/reforming", "H2", 1.973623233189, Description = "The two extents of reaction")]
    [TestCase("chemistry/enzyme", "Km", 2.041361214725, Description = "Vmax eliminated, then the normal equation of Km")]
    [TestCase("circuits/diode", "V", 0.7360875225112, Description = "Lambert's W")]
    [TestCase("circuits/amplifier", "Vc", 6.83494296937, Description = "Bisection on the Thévenin loop of the base")]
    [TestCase("circuits/power-flow", "V[3]", 0.9644066, 1e-7, Description = "Gauss-Seidel on complex voltages")]
    [TestCase("circuits/power-factor", "C", 7.270903054311e-5, Description = "Bisection on the angle of the impedance")]
    [TestCase("design/can", "r", 3.744938504039, Description = "The cube root of volume/2π")]
    [TestCase("design/diet", "oats", 3.2, Description = "The best of the feasible vertices, in fractions")]
    [TestCase("finance/implied-volatility", "sigma", 0.2151344175696, Description = "The expected payoff, by quadrature")]
    [TestCase("fluids/three-reservoirs", "head", 78.30957783784, Description = "Colebrook's equation solved for the flow")]
    [TestCase("fluids/pump", "Q", 68.28655534696506, Description = "SciPy's PCHIP, and Brent's method twice")]
    [TestCase("mechanisms/four-bar", "beta", 1.000507900539, Description = "The law of cosines")]
    [TestCase("mechanisms/robot-arm", "q[2]", -1.533287532166, Description = "The law of cosines at the wrist")]
    [TestCase("mechanisms/cable", "a", 1294.664873851, Description = "2a·sinh(span/2a) = √(length² − rise²)")]
    [TestCase("pde/bratu", "u[16,16]", 0.7969498613676435, Description = "Picard iteration with a sine transform")]
    [TestCase("pde/radiating-fin", "T[100]", 327.5645217814, Description = "Shooting from the tip")]
    [TestCase("thermal/rankine-reheat", "efficiency", 40.07620150056865, Description = "The iapws package, state by state")]
    [TestCase("thermal/oil-cooler", "ToilOut", 127.90848191761226, Description = "The effectiveness of counterflow")]
    public void SolvesToAnIndependentValue(string example, string unknown, double expected, double within = 1e-10)
    {
        Run run = Run.Tool("solve", Repository.PathOf($"examples/{example}.nle"), "--json");
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));
        Assert.That((double)run.Json["variables"][unknown], Is.EqualTo(expected).Within(within * Math.Abs(expected)));
    }

    [TestCase("chemistry/reactor", "T", new[] { 324.4959711878, 350.0055371293, 369.6829422529 }, Description = "Bisection in T")]
    [TestCase("circuits/tunnel-diodes", "v1", new[]
    {
        0.1997905925275, 0.2198545732011, 0.2282668518462, 1.666377840446, 1.702657758208, 1.775503561382, 2.224729753245,
        2.277597006141, 2.305222063004,
    }, Description = "The real roots of one polynomial of degree nine")]
    public void HasTheseRootsAndSolvesToOne(string example, string unknown, double[] expected)
    {
        Model model = Model.Load(Repository.PathOf($"examples/{example}.nle"));
        Assert.That(model.FindRoots().Roots.Select(root => root[unknown]).Order(), Is.EqualTo(expected).Within(1e-8).Percent);
        Assert.That(expected, Has.One.EqualTo(model.Solve()[unknown]).Within(1e-8).Percent);
    }
}
