using ExprSolve.Solvers.Global;

namespace ExprSolve.Solvers.Tests.Verification;

/// <summary>Models with no solution, at some point of which the residuals are nevertheless zero or nearly so in doubles.</summary>
public class FalseRootTests
{
    private static readonly string[] Asymptotes =
    [
        "cos(1/x) = 1; x > 1", "asinh(x) = ln(2*x)", "cosh(1e4*x) = sinh(1e4*x)", "(1 - cos(1e-4*x))/(1e-4*x)^2 = 0.5",
        "tanh(x) = 1", "var x start 30; tanh(x) = 1", "var x start 800; tanh(x) = 1", "1 + exp(-x) = 1", "0.1 + exp(-x) = 0.1",
        "x + 1 = x", "var x start 1e17; x + 1 = x", "var x start 1e30; x + 1 = x", "sqrt(x^2+1) = x", "atan(x) = pi/2", "1/x = 0",
        "x*y = 1; x = 0", "x*y = 1; x + 1 = 1", "x*y = 1; exp(x) = 1", "exp(-x^2) = 0", "exp(-1/x^2) = 0", "x/(x + 1) = 1",
        "ln(x + 1) = ln(x)", "sqrt(x + 1) = sqrt(x)", "(x + 1)^2 = x^2 + 2*x", "exp(1/x) = 1 + 1/x", "x*sin(1/x) = 1",
        "(1 + 1/x)^x = exp(1)", "erf(x) = 1", "erfc(x) = 0", "1/(1 + exp(x)) = 0", "1/(1 + exp(-x)) = 1", "cosh(x) = sinh(x)",
        "x + y = 1; tanh(z) = 1", "var z start 30; x^2 + y = 3; x - y = 1; tanh(z) = 1", "x^2 + exp(-y) = 0",
        "x^2 - 2*x + 1 + exp(-y) = 0", "tanh(x) + y = 1; y = 0", "var x in [0, inf]; x + exp(-y) = 0", "var x in [1, 2]; x + exp(-y) = 1",
        "x^2 + (x*y - 1)^2 = 0", "y = exp(-x); y = 0", "y = 1/x; y = 0", "x^2 - y^2 = 1; x = y", "x^2 - y^2 = 1; 0.1*x = 0.1*y",
        "2^x = 0", "x^-20 = 0", "1e-200*1e-200*(x^2 + 1) = 0", "atan(1/x) = pi/2", "hypot(x, 1) = x",
        "var y start 1e5; tanh(tan(y)^2) = 1", "var y start 1e5; 1 + exp(-tan(y)^2) = 1", "var y start 1e5; 0.1 + exp(-1/sin(y)^2) = 0.1",
        "var x start 30; var y start 1; cos(y) = 0; 0.5*y/x = cos(y)", "x*y = 1; x = sin(z); z = pi", "x*(0.1 - 0.1) = 1",
        "x*(0.3 - 3*0.1) = 1", "F*cos(pi/2) = 10", "var F start 1e16; F*cos(pi/2) = 10", "F*cos(pi/2) + N = 10; N = 3",
        "ln(1 + exp(x)) = 0", "y = exp(-x); y^2 = 0", "y = exp(-x); z = y; z^2 = 0", "y = 1 - tanh(x); (y + 1)^2 - 2*(y + 1) + 1 = 0",
    ];

    private static readonly string[] Overflows =
    [
        "var x start 1000; 1/(1 + exp(x)) = 0", "var x start 1000; exp(x)/(1 + exp(x)) = 1", "var x start 1000; ln(1 + exp(x)) = x",
        "var x start 1e8; ln(1 + exp(0.1*x)) = 0.1*x", "var x start -1000; ln(1 + exp(x)) = 0", "var x start 1000; cosh(x)/sinh(x) = 1",
        "var x start 1000; ln(cosh(x)) = x - ln(2)", "var x start 800; sinh(0.5*x)/sinh(x) = 0", "var x start 3000; exp(x)*exp(-2*x) = 0",
        "var x start 1e8; exp(0.1*x)/exp(0.1*x) = 1.00000001", "var x start 1000; exp(x + 1)/exp(x) = 2.718281829",
        "var x start 800; exp(-exp(x)) = 0", "var x start 800; tanh(exp(x)) = 1", "var x start 800; x/(exp(x) - 1) = 0",
        "var x start 1000; y = 1/(1 + exp(x)); y = 0", "var x start 1000; y = 1/(1 + exp(x)); y^2 = 0",
        "var x start 800; (1 + exp(x) - exp(x))/exp(x/2) = 0", "x = 710; exp(x - 1)/exp(x) = 0", "x = 800; 1/ln(1 + exp(x)) = 0",
        "x = 800; (exp(x) - exp(800))/(exp(x) - exp(800)) = 1", "var x start 801; (exp(x) - exp(800))/(exp(800)*(x - 800)) = 1",
        "x = 800; 1/(1 + exp(x)) < 0", "x = 800; y = sqrt(-1/(1 + exp(x)))", "var x start 1e10; ln(1 + exp(x))/x = 1",
        "var x start 1000; ln(exp(x) + exp(y)) = x; y = 0", "var x start 1000; ln(exp(x) + exp(-x)) <= x",
        "var x start 50; x^400/(1 + x^400) = 1",
    ];

    private static readonly string[] NearMisses =
    [
        "x^2 + 1e-20 = 0", "x^2 + 1e-300 = 0", "(x-1)^2 + 1e-12 = 0", "(x-1)^2 + 1e-40 = 0", "x^2 - 2*x + 1 + 1e-14 = 0",
        "cos(x) = 1.0000001", "sin(x) = 1 + 1e-12", "sin(x) = 2", "var x start 1e17; sin(x) = 2", "x + y = 1; x + y = 1.0000000001",
        "0.1*x + 0.2*y = 1; 0.3*x + 0.6*y = 3.0000001", "0.1*x + 0.2*y = 1; 0.3*x + 0.6*y = 4", "x = 1; x = 1.000000000001",
        "sqrt(x) = -1e-9", "sqrt(x - 1) + 1e-9 = 0", "sqrt(x - 0.1) + 1e-9 = 0", "x*y = 1; x*y = 1.000001",
        "x^2 + y^2 = 1; x^2 + y^2 = 1.000000001", "x^2 + y^2 = 1; y = 1.000000001", "abs(x) + 1e-30 = 0", "x = 1; 1 = 2",
        "var x in [0, 1]; x = 1.000000000001", "x*y = 1; x = z^2 - 2; z^4 = 4", "(x + y)^2 = 1; (x + y)^2 = 1.0000000001",
    ];

    private static readonly string[] JumpsAndPoles =
    [
        "var x start 1.5707963267948966; 1/cos(x) = 0", "var x in [1, 2]; tan(x) = 0",
        "var x in [1.5, 1.6] start 1.5707963267948966; tan(x) = 1", "sign(x) = 0.5", "x + sign(x) = 1", "x + floor(x) = 1",
        "floor(x) = 0.5", "(if x < 1 then x - 1 else 5) = 0", "(if x <= 0.1 then 5 else 3*x - 0.3) = 0", "mod(x, 1) = 1",
        "tanh(1e20*(x - 1)) = 2", "var x start 1e-3; let u = 0.002 - x; u + ceil(u) = 1; z^2 = 3",
        "var x start 2; (if x < 1 then cosh(x - 1) else 2) = 1", "var x start 2; let u = x - 0.7; 1 - cos(u) + 1 - ceil(u) = 0; u < 1",
        "atan2(y, x) = -pi; x^2 + y^2 = 4", "atan2(y, -1) = -pi", "var V complex; abs(V) = 2; arg(V) = -180°",
    ];

    // The operand of each step is beside it, by a term that doubles have lost.
    private static readonly string[] LostSides =
    [
        "var x in [0, 1000]; var y in [-0.5, 0.5]; x = 800; y = ceil(exp(-x))", "var y in [-0.5, 0.5]; x = 800; y = floor(-exp(-x))",
        "var y in [-0.5, 0.5]; x = 800; y = ceil(1/(1 + exp(x)))", "var y in [-0.5, 0.5]; x = 2e9; y = sign(exp(-x))",
        "var y in [-0.5, 0.5]; x = 2e9; y = if exp(-x) > 0 then 1 else 0", "var y in [0.5, 1.5]; x = 30; y = floor(tanh(x))",
        "var y in [0.5, 1.5]; x = 40; y = ceil(1 + exp(-x))", "var y in [-0.5, 0.5]; x = 800; y = mod(-exp(-x), 1)",
        "var y in [-0.5, 0.5]; x = 2e9; y = (if exp(-x) > 0 then 1 else 0) - (if -exp(-x) > 0 then 1 else 0)",
        "var y in [-0.5, 0.5]; x = 800; exp(-x) = w; y = ceil(w)", "var y in [-0.5, 0.5]; x = 800; w = exp(-x); y = ceil(w)",
        "var y in [-0.5, 0.5]; x = 800; exp(-x) = w; 2*w = v; y = if v > 0 then 1 else 0",
        "var y in [-0.5, 0.5]; x = 3; y = ceil(1e-200*x*1e-200)",
    ];

    private static readonly string[] Holes =
    [
        "tan(x)*cos(x) = 1", "var x in [1, 2]; 1/tan(x) = 0", "ln(x)/(x - 1) = 1", "0.3*(mod(0.7*x, 1) - 1) = 0",
        "1/(1/x) = 0", "x/x = 2", "x/x = 1; x = 0", "x^2/x = 0", "sin(x)/x = 1", "(exp(x) - 1)/x = 1", "(1 - cos(x))/x^2 = 0.5",
        "(x^2 - 1)/(x - 1) = 2", "(x - 1)^2/(x - 1) = 0", "(x^2 - 0.01)/(x - 0.1) = 0.2", "x/(x - 2) - 2/(x - 2) = 3",
        "x + 1/(x - 2) = 2 + 1/(x - 2)", "x + 0*ln(x - 5) = 1", "param p = 0; x + 1/(1/p) = 1", "min(x, 1/0) = 1",
        "1/(x - 2) + x = 2/(2*x - 4) + 2", "0/(x - 1) + x = 1", "var y start 0.01; 1 - x = (y + x)/tanh(y); x = 0",
        "var x start 1e6; let u = 3*x - 1000.1; u + 1/u = 1/u",
        "var x start 0.3; 1/(x - 0.1) - 1/(x - 0.1) + 3*x = 0.3",
        "var x start 2; (1 - cos(x - 1))/(x - 1)^2 = 0.5", "var x start 2; ln(1 + (x - 0.7)^2)/(x - 0.7)^2 = 1",
        "var x start 2; var y start 0.5; let u = x + y - 0.7; (tan(u) - sin(u))/u^3 = 0.5; u^2 <= 1",
        "var x start 2; var y start 0.5; sin(x + y - 0.7)/(x + y - 0.7) = 1",
        "var x start 2; var y start 0.5; (exp(x*y) - 1)/(x*y) = 1; x - 2*y = 0.3",
        "var x start 2; var y start 0.5; (1 - cos(x*y))/(x*y)^2 = 0.5; x - 2*y = 0.3",
        "var x start 2e-7; (exp(x) - 1)/x = 1", "var x start 2e-7; (exp(x) - 1)/x = 0.9999999; x > 0", "sin(x)/x = 1 + 6e-14",
        "(1 - cos(x))/x^2 = 0.5 + 2e-8", "var x in [-1, 1] start 1e-10; (1 - (1 + x)^-360)/x = 360", "((exp(x) - 1)/x - 1)^3 = 0",
        "var x start 2e-7; (exp(x*y) - 1)/(x*y) = w; w = 1; y = 2 + x", "(exp(x) - 1)/x = 1.0000001; sin(y)/y = 1",
        "ln(1 + x)/x = w; 3*w = 3", "(x - sin(x))/x^3 = w; 6*w = 1",
    ];

    private static readonly string[] Inequalities =
    [
        "x*ln(x) = 0; x <= 0.5", "x + y <= 1; x + y >= 1.000000001", "x^2 = 0; x > 0", "exp(x) = 1; x > 0", "cos(x) = 1; x > 0; x < 1",
        "x^2 - 2*x + 1 = 0; x > 1", "x^2 - 0.2*x + 0.01 = 0; x > 0.1", "x + y = 1; y - x = 1; x > 0", "x > 1; x < 1", "x^2 < 0",
        "exp(-x) <= 0", "var x in [-inf, 0]; sqrt(exp(x)/x) <= 1", "var x start 2; cosh(x^2 - 2) = 1; y = x^2 - 2; y > 0",
        "x = 1; x > 1", "x = 0.999999999999; x > 1", "x^2 = 2; x > sqrt(2)", "x^2 = 2; x > 1.4142135623731", "3*x = 0.3; x < 0.1",
        "x + y = 0.2; x - y = 0; x > y", "x + y = 0.3; x + 1.000001*y = 0.3000002; x > 0.1",
        "x + y = 0.3; x + 1.000001*y = 0.3000002; x < 0.1",
    ];

    [TestCaseSource(nameof(Asymptotes))]
    [TestCaseSource(nameof(Overflows))]
    [TestCaseSource(nameof(NearMisses))]
    [TestCaseSource(nameof(JumpsAndPoles))]
    [TestCaseSource(nameof(LostSides))]
    [TestCaseSource(nameof(Holes))]
    [TestCaseSource(nameof(Inequalities))]
    public void NoMethodClaimsARoot(string text)
    {
        var model = Model.Parse(text);
        var solver = new Solver(model, new SolverOptions { Effort = 0, MaxThreads = 1 });
        double[] x = new double[model.Unknowns.Count];
        Assert.That(solver.Solve(default, x), Is.Not.EqualTo(SolveStatus.Solved), "auto");
        var descent = new Solver(model, new SolverOptions { Method = SolveMethod.LevenbergMarquardt });
        Assert.That(descent.Solve(default, x), Is.Not.EqualTo(SolveStatus.Solved), "lm");

        // The bare chain has no interval proof to fall back on, so only the success test stands between it and a false claim.
        solver.Driver.Context.Begin();
        Assert.That(new StagedSearch(solver.Driver.Context).Run(x, budget: 1e7).IsSuccess, Is.False, () => string.Join(", ", x));
    }
}
