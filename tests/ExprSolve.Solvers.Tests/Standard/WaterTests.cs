using System.Globalization;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Standard;

public class WaterTests
{
    private static readonly State[] States =
    [
        .. File.ReadLines(Repository.PathOf("tests/ExprSolve.Solvers.Tests/Standard/water.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .Select(row => new State(row[0], row[1], row[2], row[3], row[4], row[5])),
    ];

    // Tables 5 and 15 of IF97, in MPa and kJ.
    [TestCase(300, 3, 0.100215168e-2, 0.115331273e3, 0.112324818e3, 0.392294792, 0.417301218e1)]
    [TestCase(300, 80, 0.971180894e-3, 0.184142828e3, 0.106448356e3, 0.368563852, 0.401008987e1)]
    [TestCase(500, 3, 0.120241800e-2, 0.975542239e3, 0.971934985e3, 0.258041912e1, 0.465580682e1)]
    [TestCase(300, 0.0035, 0.394913866e2, 0.254991145e4, 0.241169160e4, 0.852238967e1, 0.191300162e1)]
    [TestCase(700, 0.0035, 0.923015898e2, 0.333568375e4, 0.301262819e4, 0.101749996e2, 0.208141274e1)]
    [TestCase(700, 30, 0.542946619e-2, 0.263149474e4, 0.246861076e4, 0.517540298e1, 0.103505092e2)]
    public void TheVerificationTablesHold(double t, double p, double v, double h, double u, double s, double cp)
    {
        SolveResult result = SolverOf("v = water_v(P, T); h = water_h(P, T); u = water_u(P, T); s = water_s(P, T); c = water_cp(P, T)",
            ("P", p * 1e6), ("T", t)).Solve();
        double[] ours = [result["v"], result["h"] / 1e3, result["u"] / 1e3, result["s"] / 1e3, result["c"] / 1e3];
        Assert.That(ours.Select(NineDigits), Is.EqualTo(new[] { v, h, u, s, cp }));
    }

    // Tables 35 and 36.
    [TestCase("water_psat(300)", 0.353658941e4)]
    [TestCase("water_psat(500)", 0.263889776e7)]
    [TestCase("water_psat(600)", 0.123443146e8)]
    [TestCase("water_tsat(1e5)", 0.372755919e3)]
    [TestCase("water_tsat(1e6)", 0.453035632e3)]
    [TestCase("water_tsat(1e7)", 0.584149488e3)]
    public void TheSaturationLineHolds(string call, double expected) =>
        Assert.That(NineDigits(SolverOf($"y = {call}").Solve()["y"]), Is.EqualTo(expected));

    [Test]
    public void StatesAgreeWithIapws()
    {
        Solver dry = SolverOf("h = water_h(P, T); s = water_s(P, T); v = water_v(P, T)", ("P", 1), ("T", 300));
        Solver wet = SolverOf("h = water_hx(P, x); s = water_sx(P, x); v = water_vx(P, x)", ("P", 1e5), ("x", 0));
        foreach (State state in States)
        {
            SolveResult result = state.IsWet ? Solve(wet, ("P", state.P), ("x", state.Quality)) : Solve(dry, ("P", state.P), ("T", state.T));
            Assert.That(result.Best, Is.EqualTo(new[] { state.H, state.S, state.V }).Within(1e-8).Percent, state.ToString());
        }
    }

    [TestCase("T = water_t_ph(P, h); s = water_s_ph(P, h)", "P", "s")]
    [TestCase("T = water_t_ph(P, h); s = water_s_ph(P, h)", "h", "s")]
    [TestCase("h = water_h(P, T); s = water_s(P, T)", "P", "h")]
    [TestCase("h = water_h(P, T); s = water_s(P, T)", "P", "s")]
    public void InverseQueriesNeedNoStart(string text, string first, string second)
    {
        Solver solver = SolverOf(text, (first, 1), (second, 1));
        foreach (State state in States.Where((state, k) => k % 3 == 0 && (!state.IsWet || text.StartsWith('T'))))
        {
            SolveResult result = Solve(solver, (first, state[first]), (second, state[second]));
            Assert.That(result.Status, Is.EqualTo(SolveStatus.Solved), state.ToString());
            foreach (string name in new[] { "P", "T", "h", "s" }.Except([first, second]))
                Assert.That(result[name], Is.EqualTo(state[name]).Within(1e-4).Percent, $"{name} of {state}");
        }
    }

    [Test]
    public void TheFunctionsOfEnthalpyInvertThoseOfTemperature()
    {
        Solver solver = SolverOf("T = water_t_ph(P, h); s = water_s_ph(P, h)", ("P", 1), ("h", 1));
        foreach (State state in States)
        {
            SolveResult result = Solve(solver, ("P", state.P), ("h", state.H));
            Assert.That(result.Best, Is.EqualTo(new[] { state.T, state.S }).Within(1e-7).Percent, state.ToString());
        }
    }

    [Test]
    public void OnTheSaturationLineAStateIsLiquid()
    {
        Solver solver = SolverOf("h = water_h(water_psat(T), T); liquid = water_hx(water_psat(T), 0)", ("T", 300));
        for (double t = 274; t < 623; t += 3)
        {
            SolveResult result = Solve(solver, ("T", t));
            Assert.That(result["h"], Is.EqualTo(result["liquid"]).Within(1e-3), $"{t} K");
        }

        Assert.That(SolverOf("water_psat(T) = P; h = water_h(P, T)", ("P", 1e5)).Solve()["h"], Is.EqualTo(417436).Within(1));
    }

    [TestCase("water_h(1e5, T) = 1.5e6", "water_t_ph")]
    [TestCase("water_h(25e6, T) = 2e6", "critical point")]
    public void AStateThatPressureAndTemperatureCannotGiveIsExplained(string text, string words) =>
        Assert.That(SolverOf(text).Solve().Explanations.Select(one => one.Advice), Has.Some.Contains(words));

    [TestCase("water_h(1e5, 1200)")]
    [TestCase("water_h(25e6, 650)")]
    [TestCase("water_hx(1e5, 1.2)")]
    [TestCase("water_t_ph(25e6, 2e6)")]
    public void OutsideItsRangeAPropertyIsUndefined(string call)
    {
        SolveResult result = SolverOf($"y = {call}").Solve();
        Assert.That(result.IsSuccess, Is.False);
        Assert.That(result.Explanations.Select(one => one.Message), Has.Some.Contains(call).And.Some.Contains("outside the range"));
    }

    private static double NineDigits(double value) =>
        double.Parse(value.ToString("e8", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static Solver SolverOf(string text, params (string Name, double Value)[] inputs) => new(Model.Parse(
        "include \"std/water\"\n" + string.Concat(inputs.Select(one => FormattableString.Invariant($"param {one.Name} = {one.Value}\n"))) + text));

    // Setting a param throws if a branch of the library has made it structural.
    private static SolveResult Solve(Solver solver, params (string Name, double Value)[] inputs)
    {
        foreach ((string name, double value) in inputs)
            solver.SetParameter(name, value);
        return solver.Solve();
    }

    private sealed record State(double P, double T, double H, double S, double V, double Quality)
    {
        public bool IsWet => Quality >= 0;

        public double this[string name] => name switch { "P" => P, "T" => T, "h" => H, _ => S };
    }
}
