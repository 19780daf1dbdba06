using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;
using ExprSolve.Testing;
using ExprSolve.Tests.Binding;
using ExprSolve.Tests.Syntax;

namespace ExprSolve.Tests.Units;

public class UnitDiagnosticTests
{
    [TestCase("x = 2 [«kpa»]", 240, "The nearest is 'kPa'")]
    [TestCase("x = 2 [m^1/«2»]", 240, "m^(1/2)")]
    [TestCase("x = 2 [«C»]", 241, "degC or coulomb")]
    [TestCase("x = 2 [Btu/(lbm*«F»)]", 241, "degF or farad")]
    [TestCase("x = 2 [«barg»]", 241, "30 [bar] + 1 [atm]")]
    [TestCase("x = 2 [«kJ/kg K»]", 241, "kJ/(kg*K)")]
    [TestCase("x = 2 «[m]²»", 204, "2 [m²] or (2 [m])²")]
    [TestCase("x = pi/2 «[rad]»", 204, "(pi/2) [rad]")]
    [TestCase("x = 10^3 «[Pa]»", 242, "(10^3) [Pa]")]
    [TestCase("param a = 2; x = «a [m]»", 242, "is an index")]
    [TestCase("param a = [1, 2]; x = a[1] «[m]»", 242, "cannot stand here")]
    [TestCase("let f(a «[deg]») = sin(a); x = f(30)", 242, "only a dimension")]
    [TestCase("param m = 1; x = [5, 6]«[»m]", 200, "A unit follows a space")]
    [TestCase("param p = 2 [bar]; param h = 3 [m]; x = «p + h»", 340, "'p' is in bar and 'h' is in m")]
    [TestCase("var x [m]; «x = 2»", 340, "as in 2 [m]")]
    [TestCase("var x [m]; x = if «x < 1 [s]» then 1 [m] else 0", 340, "compared")]
    [TestCase("x = if x > 0 then «1 [m] else 1 [s]»", 340, "branches")]
    [TestCase("x = sum([0, «1 [m], 2 [m], 3 [kg]»])", 340, "one list")]
    [TestCase("x = max(«1 [m], 2»)", 340, "arguments")]
    [TestCase("x = integral(t in «1 [s]..2 [m]», t)", 340, "limits")]
    [TestCase("x = interp(«1 [s], [0, 2] [m]», [1, 2])", 340, "looked up")]
    [TestCase("param «a [m] = 2 [s]»; x = a", 340, "value of the first")]
    [TestCase("param n = 2; param «a [m] = 3*n»; x = a", 340, "lacks its unit")]
    [TestCase("var «x [m] in [0, 1 [s]»]; x = 0", 340, "bound")]
    [TestCase("param «a = 2 [m] ± 1 [s]»; x = a", 340, "uncertainty")]
    [TestCase("let f(a [m]) = a; x = «f(2 [s]»)", 340, "takes a value in m")]
    [TestCase("let f(a) = «a + 1 [m]»; x = f(1 [m]); y = f(1 [s])", 340, "the call is f(1 [s])")]
    [TestCase("include \"std/water\"; x = «water_h(300 [K]», 300 [K])", 340, "water_h takes a value in Pa")]
    [TestCase("include \"std/constants\"; «1 [m] = speed_of_light»", 340, "m/s")]
    [TestCase("var x [m]; «1 [s] <= 0 <= x»", 340, "in s")]
    [TestCase("x*y = 6 [m^2]; x/y = 2 [s]; «x*y = 1 [kg]»", 340, "in kg")]
    [TestCase("x*y = 6 [m^2]; x/y = 2; «x^3*y = 1 [m^3]»", 340, "m^4")]
    [TestCase("var n; «(2 [m])^n = 3 [m]»", 340, "changes with an exponent")]
    [TestCase("param n = 3; param L = 2 [m]; «L^n = 1 [m^2]»", 340, "m^3")]
    [TestCase("x = «exp(2 [m]»)", 341, "exp needs a pure number, but '2 [m]' is in m")]
    [TestCase("x = «floor(2.5 [ft]»)", 341, "floor")]
    [TestCase("x = «2^(1 [s]»)", 341, "exponent")]
    [TestCase("x = sum(i in 1..2, («2 [m])^i»)", 341, "base")]
    [TestCase("x = prod(i in 1..2, «2 [m]»)", 341, "prod")]
    [TestCase("param a = [1, 2]; x = a[«1 [m]»]", 341, "index")]
    [TestCase("param a = 1 [m]; x = («2*a) [m]»", 341, "Remove the unit")]
    [TestCase("let a [deg] = «30»; x = a", 342, "unclear")]
    [TestCase("param n = 2; var x in [0, «n»] [m]; x = 0", 342, "bare numbers")]
    [TestCase("k = 0.6 [W/«mK»]", 241, "m*K or millikelvin")]
    [TestCase("x = 2 [«kNm2»]", 241, "kN*m2 or (kNm)2")]
    [TestCase("x = 2 [«Nm3»/h]", 241, "normal cubic metre")]
    [TestCase("x = 2 [«deg*K»]", 240, "angle times a temperature")]
    [TestCase("param T = 20 [degC]; x = T/«1 [degC]»", 342, "(T - 0 [degC])/1 [K]")]
    [TestCase("param T = 20 [degC]; x = (T - 0 [degF])/«1 [degF]»", 342, "1 [delta_degF]")]
    [TestCase("param T = 20 [degC]; x = T + «273.15»", 340, "Leave out 273.15")]
    [TestCase("param T = 68 [degF]; x = «460» + T", 340, "Leave out 460")]
    [TestCase("param k = 50 ± «2 [%]/sqrt(3)»; x = k", 342, "(2/sqrt(3)) [%]")]
    [TestCase("param k = 50 [m] ± «sqrt((2 [%])^2 + (1 [%])^2)»; x = k", 342, "is a percentage")]
    [TestCase("param u = 2 [%]; param k = 50 ± «u»; x = k", 342, "is a percentage")]
    [TestCase("param u = 2 [%]; param k = 50 ± «u» [%]; x = k", 342, "is a percentage")]
    [TestCase("param k = 50 ± «2 [percent]»; x = k", 342, "is a percentage")]
    [TestCase("param u = 2 [%]; y = [1, 2]; y ~ x ± «u»", 342, "is a percentage")]
    [TestCase("param a = 0.3 [degC]; param T = 20 [degC] ± «sqrt(a^2 + a^2)»; x = T", 342, "computed from values in degC")]
    [TestCase("param a = 0.3 [degC]; param k = 2; param T = 20 [degC] ± «a/k»; x = T", 342, "computed from values in degC")]
    [TestCase("param a = 0.3 [degC]; param u [K] = a; param T = 20 [degC] ± «u»; x = T", 342, "computed from values in degC")]
    [TestCase("param a = 0.3 [degC]; param u [degC] = hypot(a, a); param T = 9 [K] ± «u»; x = T", 342, "computed from values in degC")]
    [TestCase("y = [1, 2] [mm]; var x [m]; x ~ «2*y ± 1»", 340, "uncertainty")]
    public void IsAnError(string marked, int code, string words) => Reading.AssertOne(marked, code, words);

    [TestCase("param T = 20 [degC]; x = T + «5 [degC]»", 940, "added to another")]
    [TestCase("param a = 20 [degC]; param b = 5 [degF]; x = «a + b»", 940, "adds or scales")]
    [TestCase("param T = 20 [degC]; x = «2*T»", 940, "adds or scales")]
    [TestCase("param T = 20 [degC]; x = «-T»", 940, "adds or scales")]
    [TestCase("param a = 20 [degC]; param b = 5 [degC]; var x [degC]; «x» = a - b", 940, "stands for a difference")]
    [TestCase("var a, b [degC]; a - b = «5 [degC]»; a = 9 [degC]", 940, "stands for a difference")]
    [TestCase("param «dT» = 10 [degC]; Q = 4 [kW/K]*dT", 940, "named like a difference")]
    [TestCase("param T = 50 [degC]; r = 1 + 0.004 [1/degC]*«T»", 940, "per degree")]
    [TestCase("var T [degC]; T >= «0»", 940, "absolute zero")]
    [TestCase("param T = 20 [degC] ± «1» [%]; x = T", 942, "of the number in degC")]
    [TestCase("param e0 = 85 [%] ± «2» [%]; x = e0", 942, "percentage points")]
    [TestCase("param n = 1450 [rpm]; w = «2*pi*n»", 941, "radians already")]
    [TestCase("param a = 30 [deg]; x = sin(«a*pi»/180)", 941, "radians already")]
    [TestCase("param n = 60 [rpm]; var f [Hz]; f = «n»", 941, "6.28 Hz")]
    [TestCase("param f = 50 [Hz]; var w [rad/s]; w = «f»", 941, "angular speed")]
    [TestCase("param a = 30 [deg]; x = «sind»(a)", 941, "Write sin")]
    [TestCase("var a [deg]; a = «asind(0.5)»", 941, "count of degrees")]
    [TestCase("var a [deg]; a = «asin(0.5)*180/pi»", 941, "count of degrees")]
    [TestCase("var n [rpm]; n = «2 [m/s]/(pi*50 [mm])»", 941, "may count turns")]
    [TestCase("param T0 = «0»; Q = 2 [W/K]*(20 [degC] - T0)", 940, "absolute zero")]
    [TestCase("var x in [0, «5»]; x = 2 [ft]", 942, "taken to be in m")]
    [TestCase("«a»*(2 [mm])^b = 3 [N]; b = 1.5", 942, "changes with an exponent")]
    [TestCase("a ~ 1 [m]; «b ~ 1 [s]»", 942, "summed in SI")]
    [TestCase("param n = 20; x = n*«1 [degC]»", 940, "size of a degree")]
    [TestCase("param T = 30 [degC]; x = 2^((T - 20 [degC])/«10 [degC]»)", 940, "stands for a difference")]
    [TestCase("T1 = 20 [degC]; T2 = T1 + «5 [degC]»", 940, "added to another")]
    [TestCase("T2 = «5 [degC]» + T1; T1 = 20 [degC]", 940, "added to another")]
    [TestCase("param T = 300 [K]; x = T + «5 [degC]»", 940, "added to another")]
    [TestCase("include \"std/water\"; x = water_tsat(1 [bar]) + «10 [degC]»", 940, "added to another")]
    [TestCase("param T = 20 [degC]; (T + «5 [degC]»)/x = 1", 940, "added to another")]
    [TestCase("param band = 5 [degC]; T1 = 20 [degC]; T2 = «T1 + band»", 940, "adds or scales")]
    [TestCase("param T = 20 [degC]; param band = 5 [degC]; let y = «T + band»; x = y", 940, "adds or scales")]
    [TestCase("param T = 20 [degC]; x = 1 [bar]/(287 [J/(kg*K)]*(T + «273.15 [K]»))", 940, "Leave out 273.15 [K]")]
    [TestCase("param T = 68 [degF]; var R [degR]; R = T + «459.67 [degR]»", 940, "Leave out")]
    [TestCase("param T = 300 [K]; var c [degC]; «c» = T - 273.15 [K]", 940, "stands for a difference")]
    [TestCase("param T = 20 [degC]; param a = 0.004 [1/K]; R = 100 [ohm]*(1 + a*«T»)", 940, "value at 0 K")]
    [TestCase("T = [0, 50] [degC]; R = [100, 119] [ohm]; R ~ a + b*«T»", 940, "value at 0 K")]
    [TestCase("T = [0, 50] [degC]; R = [100, 119] [ohm]; b*«T» + a ~ R", 940, "value at 0 K")]
    [TestCase("Q = 2 [kg]*4 [kJ/(kg*K)]*«15 [degC]»", 940, "per degree")]
    [TestCase("Q = 100 [W/(m^2*K)]*2 [m^2]*«15 [degC]»", 940, "per degree")]
    [TestCase("var a [deg]; a = «30»", 942, "in radians and not in deg")]
    [TestCase("var a, b [deg]; a + 2*b = «90»; a = b", 942, "in radians and not in deg")]
    [TestCase("param a = 10 [deg]; x = sin(«90» - a)", 942, "in radians and not in deg")]
    [TestCase("param a = 10 [deg]; x = interp(a, «[0, 30]», [1, 2])", 942, "in radians and not in deg")]
    [TestCase("var y [%]; y = «85»", 942, "a pure number and not in %")]
    [TestCase("param n = 12; param p [deg] = «360/n»; x = p", 942, "in radians and not in deg")]
    [TestCase("param u = 0.5; param a = 30 [deg] ± «u»; x = a", 942, "in radians and not in deg")]
    [TestCase("x = round(«85.4 [%]»)", 942, "rounded as a pure number")]
    [TestCase("s = «sind»(30°)", 941, "Write sin")]
    [TestCase("let f(a) = «cosd»(a); s = f(30°) + f(60°)", 941, "Write cos")]
    [TestCase("s = «sind»(th); th = 30 [deg]", 941, "Write sin")]
    [TestCase("var n [rpm]; n = «1500 [1/min]»", 941, "9.55 rpm")]
    [TestCase("param n = 1450 [rpm]; param f = 50 [Hz]; x = «n/f»", 941, "6.28 Hz")]
    public void IsWarnedOf(string marked, int code, string words) => Reading.AssertOne(marked, code, words);

    [TestCase("param a = 20 [degC]; param b = 68 [degF]; x = (a + b)/2; y = 0.3*a + 0.7*b; z = a - 2*b + x")]
    [TestCase("x = (20 [degC] + 30 [degC])/2")]
    [TestCase("param T = 20 [degC]; x = T + 5 [K]; y = T - 9 [delta_degF]; P = 1 [mol/m^3]*8.3 [J/(mol*K)]*T; q = T^4")]
    [TestCase("var T [degC] in [0, 100] start 0; Q = 4 [kW/degC]*(T - 10 [degC]); Q = 1 [kW]; var Q")]
    [TestCase("param f = 50 [Hz]; var w [rad/s], g [Hz], n [rpm]; w = 2*pi*f; g = n/(2*pi); n = f*1 [rev]")]
    [TestCase("param a = 30 [deg]; x = sind(a/1 [deg]) + sind(a*180/pi); var x; var b [deg]; b = asin(0.5) + 10°")]
    [TestCase("var n [rpm]; n = 2 [m/s]/(pi*50 [mm])*1 [rev]")]
    [TestCase("T1 = 20 [degC]; a = (T1 + 30 [degC])/2; b = 0.5*(T1 + 30 [degC]); c = (T1 + 9 [degC] + 30 [degC])/3")]
    [TestCase("param T = 20 [degC]; param rise = 5 [K]; a = rise + 20 [degC]; 2 [W/K]*y = 1 [W]; b = y + 20 [degC]; c = T + y")]
    [TestCase("100 [degC] - 2*T1 + T2 = 0; T1 - 2*T2 + 20 [degC] = 0")]
    [TestCase("param Ts = 90 [degC]; Ta = 20 [degC]; h = 5.67e-8 [W/(m^2*K^4)]*(Ts + Ta)*(Ts^2 + Ta^2); eta = 1 - Ta/Ts")]
    [TestCase("param T = 25 [degC]; G = 9 [kJ/mol] - T*S; S = 20 [J/(mol*K)]; P = 1 [M]*8.3 [J/(mol*K)]*25 [degC]; V = 1 [L]*T/20 [degC]")]
    [TestCase("param T = 20 [degC]; R = 1 + 0.004 [1/K]*(T - 0 [degC]); c = (T - 273.15 [K])/1 [K]; q = 4 [J/(kg*degC)]*(T - 0 [K])")]
    [TestCase("param r = 5 [%]; var y [%], a, b; a = (1 + r)^10; y = 0.85; b = 1 - y + 100*r; y <= 1")]
    [TestCase("var E [deg]; param M = 0.5; E - 0.1*sin(E) = M; E >= 0; E <= pi/2; E + 1 [rad] <= 180°")]
    [TestCase("param u = 2 [%]; param full = 9 [m]; param L = 2 [m] ± u*full; param y = 85 [%] ± u; x = L*y")]
    [TestCase("param t = 80 [degC]; param T = t ± 0.15 [K] + 0.002*abs(t - 0 [degC]); param p = 1 [bar] ± 1 [Pa/K]*t; x = T*p")]
    [TestCase("param n = 1450 [rpm]; param k = 2 [1/s]; P = 9 [N*m]*n; P = k*E; Q = 50 [cc/rev]*n; s = 1 - n/(25 [Hz]*1 [rev])")]
    [TestCase("T = [30, 50] [degC]; Q = [1, 3] [W]; param Ta = 20 [degC]; Q ~ h*T - h*Ta")]
    [TestCase("param Ta = 20 [degC]; param T = 80 [degC]; let Q = 4 [W/degC]*(T - Ta); lost = Q*Ta/T")]
    [TestCase("var w [rad/s]; w = 5 [1/s]")]
    [TestCase("param T_sunrise = 5 [degC]; x = T_sunrise")]
    [TestCase("a = sind(30) + sin(30°); b = pi*2^2*30°/360°")]
    public void IsNotWarnedOf(string text) => Assert.That(Reading.Diagnostics(text), Is.Empty);

    [Test]
    public void AClashShowsBothPartsAndTheLinesThatLedToIt()
    {
        Diagnostic clash = Reading.Diagnostics("param d = 100 [m]\nparam t = 9 [s]\nv*t = d\nE = v + d").Single();
        Assert.That(clash.Message, Does.Contain("'v' is in m/s and 'd' is in m").And.Contain("'v' is in m/s by line 3"));
        Assert.That(clash.Render().Split('\n')[1..], Is.EqualTo(new[]
        {
            "  4 | E = v + d",
            "    |     ^   ^",
            "  3 | v*t = d",
            "    | ^^^^^^^",
            "  1 | param d = 100 [m]",
            "    |           ^^^^^^^",
            "  2 | param t = 9 [s]",
            "    |           ^^^^^",
        }));
    }

    [Test]
    public void AHeaderThatIsNoUnitIsNotPassedOver()
    {
        var options = new ParseOptions { Tables = new OneTable(("T (C)", [20])) };
        Reading.AssertOne("data d = \"a\"; x = «d.T[1]»*1 [m]", 942, "degC or coulomb", options);
        Assert.That(Reading.Diagnostics("data d = \"a\"; x = (d.T[1]) [degC]", options), Is.Empty);
    }

    [TestCase("var Q [W]; Q = 4 [kW/K]*«d.dT[1]»", 940, "named like a difference")]
    [TestCase("include \"std/water\"; h = water_h(«d.p[1]», 300)", 942, "the library takes SI")]
    [TestCase("d.R ~ a ± «d.s»", 942, "differ in unit")]
    public void AHeaderThatMisleadsIsWarnedOf(string marked, int code, string words) =>
        Reading.AssertOne("data d = \"a\"; " + marked, code, words, WithColumns());

    [TestCase("var Q [W]; Q = 4 [kW/K]*(d.dT[1] - 0 [degC])")]
    [TestCase("var x [degC]; d.T ~ x ± d.dT")]
    [TestCase("d.R ~ a*d.p ± d.s/1000")]
    public void AHeaderThatIsMindedIsNotWarnedOf(string text) =>
        Assert.That(Reading.Diagnostics("data d = \"a\"; " + text, WithColumns()), Is.Empty);

    [TestCase("x = water_h(1e5, 300)", "include \"std/water\"")]
    [TestCase("x = air_cp(300)", "include \"std/gases\"")]
    [TestCase("include \"std/water\"; x = water_rho(1e5, 300)", "1/water_v(P, T)")]
    [TestCase("include \"std/water\"; x = water_mu(1e5, 300)", "no transport properties")]
    [TestCase("include \"std/water\"; x = water_h(100 [degC], 1 [bar])", "order of its arguments")]
    [TestCase("include \"std/constants\"; var q; q = stefan_boltzmann", "'stefan_boltzmann_constant'")]
    public void AMisusedLibraryHasItsCure(string text, string words) =>
        Assert.That(Reading.Diagnostics(text)[0].Message, Does.Contain(words));

    // A model does not check the libraries that it includes, so this does.
    [TestCase("constants", "x = 1")]
    [TestCase("water", "h = water_h(P, T); s = water_s(P, T); v = water_v(P, T); u = water_u(P, T); c = water_cp(P, T); P = water_psat(T); "
        + "T = water_tsat(P); h = water_hx(P, x); s = water_sx(P, x); v = water_vx(P, x); T = water_t_ph(P, h); s = water_s_ph(P, h); "
        + "x = water_x_ph(P, h)")]
    [TestCase("gases", "h = N2_h(T) + O2_h(T) + CO2_h(T) + H2O_h(T) + CO_h(T) + H2_h(T) + CH4_h(T) + Ar_h(T) + air_h(T); "
        + "c = N2_cp(T) + O2_cp(T) + CO2_cp(T) + H2O_cp(T) + CO_cp(T) + H2_cp(T) + CH4_cp(T) + Ar_cp(T) + air_cp(T); "
        + "c = N2_s(P, T) + O2_s(P, T) + CO2_s(P, T) + H2O_s(P, T) + CO_s(P, T) + H2_s(P, T) + CH4_s(P, T) + Ar_s(P, T) + air_s(P, T)")]
    public void TheUnitsOfALibraryAgreeWithItsFormulas(string library, string uses)
    {
        string text = File.ReadAllText(Repository.PathOf($"src/ExprSolve/Standard/{library}.nle")) + uses;
        Assert.That(Reading.Diagnostics(text).Where(fault => fault.Severity == DiagnosticSeverity.Error), Is.Empty);
        IEnumerable<string> units = SyntaxTree.Parse(text).Tokens
            .Where(token => token.Kind == SyntaxTokenKind.Unit).Select(token => token.ToString()[1..^1]);
        Assert.That(units.Select(unit => UnitReader.Known(unit).Scale.Value), Is.Not.Empty.And.All.EqualTo(1));
    }

    [Test]
    public void LongChainsNeedNoStack()
    {
        const int Count = 20_000;
        IEnumerable<int> all = Enumerable.Range(0, Count);
        string lets = string.Concat(all.Select(k => $"let a{k} = a{k + 1}\n")) + $"let a{Count} = 1 [ft]; x0 = a0";
        string waiting = string.Concat(all.Select(k => $"x{k} = 2*x{k + 1}\n")) + $"x{Count} = 1 [ft]";
        string eliminated = string.Concat(all.Reverse().Select(k => $"x{k + 1} = 2*x{k}\n")) + $"x0*x{Count} = 1 [ft^2]; y = 1 [ft]";
        string product = string.Join('*', all.Select(k => $"x{k + 1}")) + "*x0 = 1 [ft]\n" + string.Concat(all.Select(k => $"x{k + 1} = 1\n"));
        foreach (string text in new[] { lets, waiting, eliminated, product })
            Assert.That(Model.Parse(text).UnitOf("x0"), Is.EqualTo("ft"));
    }

    private static ParseOptions WithColumns() => new()
    {
        Tables = new OneTable(("dT (°C)", [10]), ("T (degrees celsius)", [20]), ("p (bar)", [10]), ("R (ohm)", [100]), ("s (mohm)", [20])),
    };
}
