namespace ExprSolve.Solvers.Tests.Exporting;

[TestFixture(ExportLanguage.C)]
[TestFixture(ExportLanguage.CSharp)]
[TestFixture(ExportLanguage.Python)]
public class ExportedSolverTests(ExportLanguage language) : ExportFixture(language)
{
    private const int Undefined = 1;
    private const int Singular = 2;
    private const int NotConverged = 3;
    private const int Unconfirmed = 4;
    private const int Violated = 5;

    private const string Gauge = "param v = 3.6; var soc in [0, 100]; interp(soc, [0, 10, 50, 90, 100], [3, 3.5, 3.7, 4, 4.2]) = v";
    private const string Curve = "param v = 1; var x start 0.5; spline(x, [0, 1, 3, 10], [0, 7, 30, 31]) = v";
    private const string Parallel = "param R1 = 2; param R2 = 3; param Rp = 1/(1/R1 + 1/R2); 1 = I*(Rp + 1)";
    private const string Clamp = """
        param Vin = 5; param Vmax = 12; param on = 1; param n = 2; var I[1..n] start 0
        let V = if Vin > Vmax then Vmax else Vin
        for i in 1..n { 4*I[i] = if i > 1 then I[i-1] else if on == 1 and n > 1 then V else 1/(1/on) }
        """;

    internal const string Params = """
        param n = 2; param a = 3; param twice = 2*a; param λ = 1; param lambda = 0; param w = [1, 2]; param z = complex(0, 0); param µ = 0
        var x in [0, 10*twice] start a; var u[1..n] start 0
        let area = x^2
        x^2 = twice*λ + lambda + re(z) + 2*im(z) + µ; u = w*x
        """;

    private const string Heater = """
        param Tin = 20 [degC]; param flow = 6 [kg/min]; param cp = 4 [kJ/(kg*K)]; param share = 0.5
        var Tout [°F] start 100
        let Q [kW] = flow*cp*(Tout - Tin)
        Q = share*8000 [W]
        """;

    private const string HostileFile = "coding=utf-7 ??) \"\"\" $x\r\n\u2028#error \U0001F600\\";

    private const string Hostile = "var α, int, np, t, p start 1\nparam x = 2; param self = 0\n"
        + "return: α = x + self # */ \\\nclass: int = 2 # ??/\nnp = (3 # \"\"\" $solve */ ??/ \\\n); t = 4; p = 5";

    // None has a root that may be reported. The starts of the test include points where the residual is zero in doubles.
    private static readonly string[] FalseRoots =
    [
        "exp(-x) = 0", "1e-200*exp(-x) = 0", "1/x = 0", "tanh(x) = 1", "tanh(1e9*x) = 1", "x + 1 = x", "ln(1 + exp(x)) = x",
        "x^2 + 1e-20 = 0", "1e-30*(x^2 + 1) = 0", "sin(x) = 1 + 1e-13", "sqrt(x) = -1e-20", "1/(x - 1) = 0", "1/(1/x) = 0",
        "(x^2 - 1)/(x - 1) = 2", "expm1(x)/x = 1", "x^2/x = 0", "cos(x)*tan(x) + x = 1 + pi/2", "x + floor(x) = 1", "mod(x, 1) = 1",
        "x + (if x >= 0 then 1e-9 else 0) = 0", "x + 1e20 - 1e20 = sin(x) + 3e3", "y = exp(-x); y = 0", "y*(x - 1) = 1; cosh(x - 1) = 1",
        "x + y = 1; x + y = 1.0000000001", "0.1*x + 0.2*y = 1; 0.3*x + 0.6*y = 3.0000001", "y = atan(1/x); x = 0",
        "var x in [0, 1]; x + 1e-20 = 0", "var x in [2, 3]; x^2 = 2", "x = 1; 1e-40*x <= 0", "exp(x) = 1; x > 0", "x^2 = 2; x > sqrt(2)",
        "x*sin(1/x) = 1", "x = -1; ln(x) <= 0", "interp(x, [0, 1], [0, 1]) = 1.5",

        // Inequalities that are violated where a steep slope makes the allowance huge.
        "x^2 = 2; abs(x^2 - 2)^0.1 <= -0.001", "x = 1; sqrt(x - 1 + 1e-40) + 1000 <= 0", "x = 1e16; sin(x) + 2 <= 0",
        "x = 1; tanh(1e16*(x - 1)) >= 0.5",

        // Holes that only rounded constants or a single point make, and a pole among constants.
        "var x in [2, 4]; sin(x)/(pi - x) = 1", "var x in [1, 2]; tan(x)*(x - pi/2) = -1", "(if x == 1 then 5 else exp(x)) = e",
        "x + 1 - abs(sign(x - 1)) = 1", "(if x < 0 then x else x^2/x) = 0", "x = atan(1/0)",
        "(if x < 1 then x else if x > 1 then x else 5) = 1",

        // What the allowances for kinks and edges must not excuse.
        "(if x < 1 then x else 2*x - 1 + 1e-9) = 1", "(if x < 1 then -1 else 1 + sqrt(x - 1 + 1e-60)) = 0", "max(x, 1) = 1 - 1e-14",
        "x + sqrt(x - 1 + 1e-40) + 1000 = 0", "interp(x, [0, 1], [0, 1]) = 1 + 1e-15",
    ];

    // Each has only this root in its first unknown, and is exported without a useful answer of ours.
    private static readonly Dictionary<string, double> Roots = new()
    {
        ["var x start 100; 1e-200*(x - 3) = 0"] = 3,
        ["var x start 100; 1e200*(x^3 - 8) = 0"] = 2,
        ["var x in [0, inf] start 1e-140; x^2 = 1e-280/4"] = 5e-141,
        ["var x start 10; atan(x) = 0"] = 0,
        ["var x start 3; exp(x) = 1"] = 0,
        ["var x start 1; x + x^3 = 0"] = 0,
        ["var x start 50; ln(x) = -3"] = Math.Exp(-3),
        ["var x in [0, 5] start 4; sinh(x) = 0"] = 0,
        ["var x in [0, 1] start 0.5; x^2 = 1"] = 1,
        ["var x start 0; x = 1; x >= 1; x < 1.000000001"] = 1,
        ["var x start 5; (if x > 0 then sqrt(x) else 1/x) = 2"] = 4,
        ["var x start 0.2; interp(x, [0, 1, 2], [0, 1, 3]) = 1"] = 1,
        ["var z, x, y start 0; z = y^2; y = x^2; exp(x) = 1"] = 0,
        ["var x, y, z start 0; x^3 + x = 2; y + z = 0; y - z + x = 1"] = 1,
        ["var y, x start 0; y = x^2; x = 3"] = 9,
        ["var V, I start 0; I = 1e-14*expm1(V/0.02585); 24 = V + 1000*I"] = 0.7360875225112,
        ["var x, y start 1; 1e-20*x + y = 1; 1e-30*(x + y) = 3e-30"] = 2,
        ["var x start 0; x^3 + x = 10; x <= 2; 2*x >= 4"] = 2,

        // On kinks, and under a clamp that hides an infinite slope.
        ["var x start 1; (if x < 0 then 1000*x else 10*x/(1 + x^2/9)) = 0"] = 0,
        ["var x start 5; x + max(0, 1e6*(x - 2)) = 2"] = 2,
        ["var V, I start 3; I = max(0, 100*(V - 0.7)) + V/1000; V + 10*I = 0.707"] = 0.7,
        ["var q start 1; q + sign(q)*q^2 = 0"] = 0,
        ["var h start 3; h + sqrt(2*max(h - 5, 0)) = 1"] = 1,

        // Both rows read a rotation by a hundred steps of 45 degrees, along which bounds on errors would grow to 1e15.
        ["""
            var a, b start 3
            let u[i in 0..100] = if i == 0 then a else (u[i-1] - v[i-1])*sqrt(0.5)
            let v[i in 0..100] = if i == 0 then b else (u[i-1] + v[i-1])*sqrt(0.5)
            u[100]^3 = -8; v[100] = 1
            """] = 2,

        // A ring in a scrambled order, whose band is narrow only once it is reordered.
        ["var u[0..100] start 0; for i in 0..100 { u[mod(37*i, 101)]^3 + 3*u[mod(37*i, 101)] - u[mod(37*i + 37, 101)] = 3 }"] = 1,

        // u = i + 2j solves Laplace's equation, and at the start most rows are all zeros.
        ["""
            var u[1..12, 1..12] start 0
            let U(i, j) = if min(i, j) < 1 or max(i, j) > 12 then i + 2*j else u[i, j]
            for i in 1..12, j in 1..12 { U(i-1, j) + U(i+1, j) + U(i, j-1) + U(i, j+1) = 4*u[i, j] }
            """] = 3,
    };

    // C and C# take far longer to compile than to run, so there the lone equations share a file, in which a param picks one.
    private static readonly string[] LoneEquations = Array.FindAll(FalseRoots, text => !text.Contains(';'));

    private static readonly string AnyLoneEquation = "param k = 0; 0 = " + string.Concat(
        LoneEquations.Select((text, k) => $"if k == {k} then {text.Replace(" = ", " - (")}) else ")) + "1";

    private static IEnumerable<string> Solvable => Roots.Keys;

    [TestCaseSource(nameof(FalseRoots))]
    public void ReportsNoFalseRootAndLeavesThePointAlone(string text)
    {
        (string key, double[] p) = FileOf(text);
        foreach (double start in (double[])[-1e-300, 1e-17, 1 + 1e-9, Math.PI / 2, 20, 746])
        {
            double[] x = [.. ModelOf(key).Unknowns.Select(_ => start)];
            Assert.That(Call(key, "solve", x, p), Is.Not.Zero, $"From {start} it gave {x[0]:R}.");
            Assert.That(x, Has.All.EqualTo(start));
        }
    }

    [Test]
    public void TheSharedFileRunsTheEquationThatIsPicked()
    {
        double[] f = new double[1];
        Call(AnyLoneEquation, "residuals", (double[])[4], (double[])[Array.IndexOf(LoneEquations, "1/x = 0")], f);
        Assert.That(f[0], Is.EqualTo(-0.25));
    }

    [TestCaseSource(nameof(Solvable))]
    public void FindsTheRoot(string text)
    {
        Assert.That(CodeOf(text).Notes, Has.None.Contain("ExprSolve's answer"));
        (int status, double[] x) = Solve(text);
        Assert.That(status, Is.Zero);
        Assert.That(x[0], Is.EqualTo(Roots[text]).Within(Roots[text] == 0 ? 1e-15 : 1e-12 * Roots[text]));
    }

    [Test]
    public void FindsEachPointOfATableFromAnyStart()
    {
        AssertFinds(Gauge, [0, 10, 50, 90, 100], [3, 3.5, 3.7, 4, 4.2]);
        AssertFinds(Curve, [0, 1, 3], [0, 7, 30]);

        void AssertFinds(string table, double[] places, double[] values)
        {
            foreach (double start in places.Append(double.NaN).Append(2.7))
            {
                double[][] points = Array.ConvertAll(values, _ => (double[])[start]);
                Assert.That(points.Select((x, k) => Call(table, "solve", x, (double[])[values[k]])).ToArray(), Has.All.Zero);
                Assert.That(points.Select(x => x[0]), Is.EqualTo(places).Within(1e-11));
            }
        }
    }

    [Test]
    public void AParamThatAnIfReadsStaysAnInput()
    {
        Assert.That(Names(Clamp, "param"), Is.EqualTo(new[] { "Vin", "Vmax", "on" }));
        double[][] inputs = [[8, 12, 1], [20, 12, 1], [20, 16, 1], [8, 12, 2]];
        Assert.That(inputs.Select(p => Solve(Clamp, p).Point[0]), Is.EqualTo(new[] { 2, 3, 4, 0.5 }));
    }

    [Test]
    public void ParamsOnAPoleAreUndefinedThoughArithmeticHidesIt()
    {
        Assert.That(Solve(Parallel, [0, 3]).Status, Is.EqualTo(Undefined));
        Assert.That(Solve(Clamp, [8, 12, 0]).Status, Is.EqualTo(Undefined));
        Assert.That(Solve(Parallel, [double.PositiveInfinity, 3]), Is.EqualTo((0, new[] { 0.25 })));
    }

    [Test]
    public void SaysWhyItFailed()
    {
        Assert.That(StatusOf("x + 1 = x"), Is.EqualTo(Singular));
        Assert.That(StatusOf("exp(-x) = 0"), Is.EqualTo(NotConverged));
        Assert.That(StatusOf("var x in [2, 4]; sin(x)/(pi - x) = 1"), Is.EqualTo(Unconfirmed));
        Assert.That(Host.Texts(NameOf(Params), "status_text")[Singular], Is.EqualTo("the Jacobian is singular"));
        Assert.That(StatusOf("x = 1; 1e-40*x <= 0"), Is.EqualTo(Violated));
        Assert.That(Solve(Params, [double.NaN, 1, 0, 1, 2, 0, 0, 0]).Status, Is.EqualTo(Undefined));
    }

    [Test]
    public void TheCallersPointChoosesTheRootAndAHopelessOneIsPassedOver()
    {
        double[][] points = [[-1], [0], [double.PositiveInfinity]];
        Assert.That(points.Select(x => Call("two roots", "solve", x, null)).ToArray(), Has.All.Zero);
        Assert.That(points.Select(x => x[0]), Is.EqualTo(new[] { -2, 2, 2.0 }).Within(1e-14));
    }

    // The library finds 1000 with a wide exponent, but in this code the residual there is infinite.
    [Test]
    public void TheRecordedAnswerIsOnlyAStart()
    {
        double[] start = new double[1];
        Call("overflow", "start", null, start);
        Assert.That((start[0], Solve("overflow").Status), Is.EqualTo((1000.0, Undefined)));
    }

    [Test]
    public void DerivedParamsBoundsAndStartsFollowTheInputs()
    {
        Assert.That(Names(Params, "param"), Is.EqualTo(ModelOf(Params).Parameters.Except(["n", "twice"])));
        double[] p = [8, 1, 0, 5, 7, 0, 0, 0];
        double[][] outputs = [new double[3], new double[3], new double[3], new double[2]];
        Call(Params, "bounds", p, outputs[0], outputs[1]);
        Call(Params, "start", p, outputs[2]);
        (int status, double[] x) = Solve(Params, p);
        Call(Params, "shown", x, p, outputs[3]);

        Assert.That((status, outputs[1][0], outputs[2][0]), Is.EqualTo((0, 160.0, 8.0)));
        Assert.That(x.Concat(outputs[3]), Is.EqualTo(new[] { 4, 20, 28, 16, 16.0 }).Within(1e-13));
        Assert.That(CodeOf(Params).Notes, Has.One.EndWith("exported again: n.").And.One.EndWith("no inputs: twice."));
    }

    [Test]
    public void ValuesAreInTheUnitsThatTheCodeLists()
    {
        // 4 kW warm 0.2 kg/s by 5 K, from 30 °C to 35 °C, which is 95 °F.
        double[] p = [30, 12, 4, 0.5];
        double[] shown = new double[1];
        double[] x = Solve(Heater, p).Point;
        Call(Heater, "shown", x, p, shown);
        Assert.That(x.Concat(shown), Is.EqualTo(new[] { 95, 4.0 }).Within(1e-11));
        Assert.That(
            Units(Heater, "unknown").Concat(Units(Heater, "param")).Concat(Units(Heater, "shown")),
            Is.EqualTo(new[] { "°F", "degC", "kg/min", "kJ/(kg*K)", "", "kW" }));
        Assert.That(CodeOf(Heater).Notes, Has.One.Contain("Tout [°F], Tin [degC]"));
    }

    [Test]
    public void NoWordOfTheModelBecomesCode()
    {
        Assert.That(CodeOf(Hostile).Text.All(c => c is '\n' or (>= ' ' and <= '~')));
        Assert.That(CodeOf(Hostile).Text, Does.Contain("from coding=utf-7 <U+003F><U+003F>) ''' <U+0024>x<U+000D><U+000A><U+2028>#error"));
        Assert.That(Names(Hostile, "unknown"), Is.EqualTo(new[] { "α", "int", "np", "t", "p" }));
        Assert.That(Solve(Hostile).Point, Is.EqualTo(new[] { 2, 2, 3, 4, 5.0 }));
    }

    protected override IEnumerable<(string, Model, ExportOptions)> Models() =>
    [
        .. FalseRoots.Append(AnyLoneEquation).Concat(Solvable).Select(text => (text, Model.Parse(text), Unsolved)),
        ("two roots", Model.Parse("var x start 1; x^2 = 4"), new()),
        ("overflow", Model.Parse("ln(1 + exp(x)) = 1000"), new()),
        .. ((string[])[Gauge, Curve, Parallel, Clamp]).Select(text => (text, Model.Parse(text), new ExportOptions())),
        (Heater, Model.Parse(Heater), new() { Show = ["Q"] }),
        (Params, Model.Parse(Params), new() { Show = ["area", "twice"] }),
        (Hostile, Model.Parse(Hostile, new ParseOptions { SourceName = HostileFile }), new()),
    ];

    protected override bool Builds(string key) => Language == ExportLanguage.Python || !LoneEquations.Contains(key);

    private (string Key, double[] Params) FileOf(string falseRoot) =>
        Builds(falseRoot) ? (falseRoot, null) : (AnyLoneEquation, [Array.IndexOf(LoneEquations, falseRoot)]);

    private int StatusOf(string falseRoot) => Solve(FileOf(falseRoot).Key, FileOf(falseRoot).Params).Status;
}
