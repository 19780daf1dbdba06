namespace ExprSolve.Solvers.Tests.Units;

/// <summary>The expected values are worked out from the definitions: an inch is 25.4 mm, and 0 °C is 273.15 K and 32 °F.</summary>
public class UnitMeaningTests
{
    [TestCase("var x [mm]; x = 2 [in]", 50.8, "mm")]
    [TestCase("x = 1 [ft] + 6 [in]", 1.5, "ft")]
    [TestCase("param a = 3 [cm]; x^2 = a^2*4; x >= 0", 6, "cm")]
    [TestCase("x = 2 [kg]*3 [m/s^2]", 6, "N")]
    [TestCase("x*y = 8 [m^2]; x/y = 2; x >= 0", 4, "m")]
    [TestCase("x = sqrt(4 [s])", 2, "s^(1/2)")]
    [TestCase("x = 2 [m]/1 [ft]", 2 / 0.3048, null)]
    [TestCase("x = 200*5 [%]", 10, null)]
    [TestCase("var x [%]; x = 3/4", 75, "%")]
    [TestCase("var y, x [km]; y = 1 [m]; x = y", 0.001, "km")]
    [TestCase("param a [mm] = 50; param b [m] = 2*a; var x [cm]; x = b", 10, "cm")]
    [TestCase("let a [km] = 2; var x [m]; x = a", 2000, "m")]
    [TestCase("param a = 0; x = a + 1 [ft]", 1, "ft")]
    [TestCase("x = 100 [km]/2 [h]", 50 / 3.6, "m/s")]
    public void Units(string text, double x, string unit) => AssertAnswer(text, x, unit);

    [TestCase("var x [K]; x = -5 [degC]", 268.15, "K")]
    [TestCase("var x [degF]; x = 100 [degC]", 212, "degF")]
    [TestCase("x = 20 [degC] + 9 [delta_degF]", 25, "degC")]
    [TestCase("x = 20 [degC] - 5 [degC]", 15, "K")]
    [TestCase("x = 70 [degF] - 50 [degF]", 20, "delta_degF")]
    [TestCase("param T = 20 [degC]; 8 [kW] = 2 [kW/K]*(x - T)", 24, "degC")]
    [TestCase("param T = 20 [degC]; 8 [kW] = 2 [kW/K]*(T - x)", 16, "degC")]
    [TestCase("param T = 20 [degC]; 8 [kW] = 2 [kW/degC]*x; y = T + x", 4, "K")]
    [TestCase("param T = 20 [degC]; 8 [kW] = 2 [kW/K]*x; y = T - x", 4, "K")]
    [TestCase("var x [degC] in [-10, 0]; (x - 0 [degC])^2 = 25 [K^2]", -5, "degC")]
    [TestCase("var x [degC] in [32 [degF], 300 [K]]; (x - 0 [degC])^2 = 25 [K^2]", 5, "degC")]
    [TestCase("var x in [-10, 0] [degC]; (x - 0 [degC])^2 = 25 [K^2]", -5, "degC")]
    [TestCase("var y [K], x [degF] in [-10 [degC], 0 [degC]]; (x - 0 [degC])^2 = 25 [K^2]; y = x", 23, "degF")]
    [TestCase("param T = [10, 30] [degC]; var x [degC]; x = mean(T)", 20, "degC")]
    [TestCase("include \"std/water\"; param T = 20 [degC]; x = water_tsat(0.1 [MPa])", 372.755919 - 273.15, "degC", 1e-8)]
    [TestCase("var x in [0, 100 [degC]]; (x + 20 [K] - 0 [degC])^2 = 900 [K^2]", 10, "degC")]
    [TestCase("var x [K]; x = 20 [degrees Celsius]", 293.15, "K")]
    [TestCase("param T = 300 [degF]; T_pinch = T; x = T_pinch - 200 [degF]", 500 / 9.0, "K")]
    public void Temperatures(string text, double x, string unit, double within = 1e-12) => AssertAnswer(text, x, unit, within);

    [TestCase("var x [deg] in [0, 90]; sin(x) = 0.5", 30, "deg")]
    [TestCase("var x [deg] in [pi/2, 180°]; sin(x) = 0.5", 150, "deg")]
    [TestCase("param a [deg] = 60; x = cos(a)", 0.5, null)]
    [TestCase("x = 60 [rpm]*1 [m]", 2 * Math.PI, "m/s")]
    [TestCase("param n = 1000 [rpm]; x/n = 1.5", 1500, "rpm")]
    [TestCase("param n = 1000 [rpm]; x = 1/(2 [s])", 0.5, "1/s")]
    [TestCase("param f = 50 [Hz]; x = 2*pi*f", 100 * Math.PI, "1/s")]
    [TestCase("var x in [0, 720] [deg] start 500; sin(x) = 0.5", 510, "deg")]
    public void Angles(string text, double x, string unit) => AssertAnswer(text, x, unit);

    [TestCase("let square(a) = a*a; var x [cm^2]; x = square(2 [cm])*square(3)", 36, "cm^2")]
    [TestCase("let f(a [m]) [m] = 2*a; var x [in]; x = f(1 [ft])", 24, "in")]
    [TestCase("let f(a) = 2*a; param p [in] = f(1 [ft]); x = p", 24, "in")]
    [TestCase("t = [1, 2] [min]; var x [s]; x = sum(t)", 180, "s")]
    [TestCase("param w = [[1 [ft], 6 [in]], [0, 1 [yd]]]; x = sum(w)", 4.5, "ft")]
    [TestCase("param w[i in 1..3] [cm] = 2*i; var x [mm]; x = w[2]", 40, "mm")]
    [TestCase("let a[i in 1..3] = if i == 1 then 1 [ft] else 2*a[i - 1]; x = a[3]", 4, "ft")]
    [TestCase("param n = 1 [m]/25 [cm]; x = sum(i in 1..n, 1 [g])", 4, "g")]
    [TestCase("var x [J]; x = dot([1, 2] [kN], [3, 4] [mm])", 11, "J")]
    [TestCase("var I [mA] complex; var x [mA]; 5 [V] = complex(3, 4) [kohm]*I; x = I.im", -0.8, "mA")]
    [TestCase("var x [kPa]; x = interp(30 [degC], [68, 104] [degF], [1, 3] [bar])", 200, "kPa")]
    [TestCase("var x [kJ]; x = integral(t in 0..1 [min], 2 [W/s]*t)", 3.6, "kJ")]
    [TestCase("x = integral(t in 0..inf, exp(-t/2 [h]))", 2, "h", 1e-9)]
    [TestCase("param r = 5 [cm]; var x [mm]; x = der(r^2, r)", 100, "mm")]
    [TestCase("var T [degF], x [K]; T = 32 [degF]; x = der(T^2, T)", 546.3, "K")]
    [TestCase("let slope(a) = der(a^2, a); var x [in]; x = slope(1 [ft])", 24, "in")]
    [TestCase("param D = 2 [in]; x = if D > 50 [mm] then 1 else 2", 1, null)]
    [TestCase("include \"std/constants\"; var x [km]; x = speed_of_light*1 [ms]", 299.792458, "km")]
    [TestCase("include \"std/constants\"; x = speed_of_light + 1", 299792459, null)]
    [TestCase("param a = 1 ± 2 [%]; include \"std/constants\"; x = standard_gravity + a", 10.80665, null)]
    [TestCase("param L = 3 [ft]; x = if L == 1 [yd] then 1 else 2", 1, null)]
    [TestCase("param L = 3 [ft]; x = if 1 [yd] <= L <= 36 [in] then 1 else 2", 1, null)]
    [TestCase("param T = 212 [degF]; x = if 0 [degC] < T < 100 [degC] then 1 else 2", 2, null)]
    [TestCase("param L = 3 [ft]; x = if 0 < L < 1 [m] then 1 else 2", 1, null)]
    public void OtherForms(string text, double x, string unit, double within = 1e-12) => AssertAnswer(text, x, unit, within);

    [Test]
    public void AValueInItsOwnUnitIsNotRounded()
    {
        Model model = Model.Parse("param D = 1.1 [in]; param T = 0.1 [degF]; var x [in], y [degF]; x = D; y = T");
        SolveResult result = model.Solve(new SolverOptions { Show = ["D", "T"] });
        Assert.That(new[] { result["x"], result["y"], result["D"], result["T"] }, Is.EqualTo(new[] { 1.1, 0.1, 1.1, 0.1 }));
        Assert.That(result.IsProved);
    }

    [Test]
    public void ParamsLetsAndSlopesAreInTheirOwnUnits()
    {
        Model model = Model.Parse("param T = 20 [degC]; param rise = 9 [delta_degF]; var x [degF]; x = T + rise; let hot [K] = x");
        var solver = new Solver(model, new SolverOptions { Show = ["hot"], Sensitivity = true });
        solver.SetParameter("T", 95);
        SolveResult result = solver.Solve();
        Assert.That(new[] { result["x"], result["hot"], result.Sensitivities[0, 0] }, Is.EqualTo(new[] { 212, 373.15, 1.8 }).Within(1e-11));
        Assert.That(model.WithParameters(new Dictionary<string, double> { ["T"] = -5 }).Solve()["x"], Is.EqualTo(32).Within(1e-11));
        Model turned = model.WithFixedUnknowns(new Dictionary<string, double> { ["x"] = 50 }).WithFreeParameters(["T"]);
        Assert.That(turned.Solve()["T"], Is.EqualTo(5).Within(1e-11));
        Assert.That(turned.UnitOf("x"), Is.EqualTo("degF"));
        Assert.That(() => model.UnitOf("y"), Throws.TypeOf<KeyNotFoundException>());
    }

    [TestCase("param T = 20 ± 0.5 [degC]")]
    [TestCase("param T = 20 [degC] ± 0.5")]
    [TestCase("param T [degC] = 20 ± 0.5")]
    [TestCase("param T = 20 [degC] ± 0.9 [degF]")]
    [TestCase("param T = 293.15 [K] ± 0.5 [degC]")]
    [TestCase("param s = 0.5 [degC]; param T = 68 [degF] ± s")]
    [TestCase("param w = [20, 30] ± [0.5, 1] [degC]; let T = w[1]")]
    public void AnUncertaintyTakesNoOffset(string declaration)
    {
        Model model = Model.Parse(declaration + "; var x [degF]; x = T");
        SolveResult result = model.Solve();
        Assert.That(new[] { result["x"], result.Uncertainty.Values[0] }, Is.EqualTo(new[] { 68, 0.9 }).Within(1e-12));
        Assert.That(model.Warnings, Is.Empty);
    }

    [TestCase("y ~ x ± 1", 0.9)]
    [TestCase("y ~ x ± 1.8 [degF]", 0.9)]
    [TestCase("x ~ y ± 1 [K]", 0.9)]
    [TestCase("x ~ y ± 1", 0.9)]
    [TestCase("x ~ y", 1.8 / 1.7320508075688772)]
    [TestCase("y ~ x", 1.8 / 1.7320508075688772)]
    public void AFitIsInTheUnitOfItsReadings(string relation, double error)
    {
        SolveResult result = Model.Parse("y = [19, 21, 19, 21] [degC]; var x [degF]; " + relation).Solve();
        Assert.That(new[] { result["x"], result.Fit.StandardErrors[0], result.Fit.SumOfSquares }, Is.EqualTo(new[] { 68, error, 4 }).Within(1e-9));
    }

    // The mean of four readings has half the uncertainty of one.
    [TestCase("param y = [19, 21, 19, 21] ± 1 [mm]; x ~ y")]
    [TestCase("param y = [19, 21] ± 1 [mm]; param z = [1.9, 2.1] ± 0.1 [cm]; y ~ x; z ~ x")]
    public void ConvertedReadingsCountOnce(string text) =>
        Assert.That(Model.Parse("var x [cm]; " + text).Solve().Uncertainty.Values[0], Is.EqualTo(0.05).Within(1e-9));

    [TestCase("T_pinch = T", "degF")]
    [TestCase("y = T; T_pinch = y", "K")]
    [TestCase("T_pinch = T - 200 [degF]", "delta_degF")]
    public void ARelationOutranksAName(string text, string unit) =>
        Assert.That(Model.Parse("param T = 300 [degF]; " + text).UnitOf("T_pinch"), Is.EqualTo(unit));

    [Test]
    public void UnweightedReadingsInTwoUnitsCountAlike() =>
        Assert.That(Model.Parse("var x [mm]; 10 [mm] ~ x; 0.03 [m] ~ x").Solve()["x"], Is.EqualTo(20).Within(1e-9));

    [Test]
    public void AMultiplierIsPerUnitOfItsRelation()
    {
        Model model = Model.Parse("var x [cm] in [0, 10]; param a = 1 [cm^2]; minimize x^2; side: x >= 30 [mm]");
        SolveResult result = model.Solve();
        Assert.That(new[] { result.Objective.Value, result.Optimum.MultipliersByLabel["side"] }, Is.EqualTo(new[] { 9, 0.6 }).Within(1e-7));
        Assert.That(model.Relations.Select(relation => relation.Unit), Is.EqualTo(["mm", "cm^2"]));
    }

    [Test]
    public void AnExponentThatCancelsLeavesItsParamFree()
    {
        Model model = Model.Parse("param n = 1.3; var P [bar]; P*(1 [L])^n = 1 [bar]*(2 [L])^n");
        Assert.That(model.Solve()["P"], Is.EqualTo(Math.Pow(2, 1.3)).Within(1e-12));
        Model turned = model.WithFixedUnknowns(new Dictionary<string, double> { ["P"] = 4 }).WithFreeParameters(["n"]);
        Assert.That(turned.Solve()["n"], Is.EqualTo(2).Within(1e-10));
    }

    [Test]
    public void AnExponentThatTheUnitsRestOnIsCheckedWhenItChanges()
    {
        Model model = Model.Parse("param n = 2; param k = 3 [L/(mol*s)]; var r [mol/(L*s)]; r = k*(2 [M])^n");
        Assert.That(model.Solve()["r"], Is.EqualTo(12).Within(1e-12));
        Assert.That(() => model.WithParameters(new Dictionary<string, double> { ["n"] = 3 }), Throws.TypeOf<ModelException>());
        Assert.That(() => model.Compile().CreateEvaluator().SetParameter(0, 3), Throws.InvalidOperationException);
    }

    [Test]
    public void AFormulaTakesAndGivesNumbersInItsUnits()
    {
        Formula formula = Formula.Parse("var d [in]; 1 [ft] + d");
        Assert.That((formula.Unit, formula.UnitOf("d"), formula.Derivative("d").Unit), Is.EqualTo(("ft", "in", "ft/in")));
        Assert.That(formula.Compile<Func<double, double>>("d")(6), Is.EqualTo(1.5).Within(1e-15));
        Assert.That(formula.Derivative("d").Evaluate(6), Is.EqualTo(1 / 12.0).Within(1e-15));
    }

    private static void AssertAnswer(string text, double x, string unit, double within = 1e-12)
    {
        Model model = Model.Parse(text);
        Assert.That(model.UnitOf("x"), Is.EqualTo(unit));
        Assert.That(model.Solve()["x"], Is.EqualTo(x).Within(within * Math.Abs(x)));
        Assert.That(model.Warnings.Where(warning => warning.Code != "NLE900"), Is.Empty);
    }
}
