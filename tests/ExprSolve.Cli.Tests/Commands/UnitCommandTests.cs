namespace ExprSolve.Cli.Tests.Commands;

/// <summary>Every command takes and gives values in their names' units. An inch is 25.4 mm, and 100 °C is 212 °F.</summary>
public class UnitCommandTests
{
    private const string Lengths = "param D = 50 [mm]; var r [cm]; 2*r = D; let A [cm^2] = D^2";
    private const string Temperatures = "param T = 20 ± 0.5 [degC]; var F [degF]; F = T";

    [TestCase(Lengths, "", "r", 2.5)]
    [TestCase(Lengths, "--set D=80", "r", 4)]
    [TestCase(Lengths, "--set 'D=2 [in]'", "r", 2.54)]
    [TestCase(Lengths, "--fix 'r=1 [in]' --free D", "D", 50.8)]
    [TestCase(Temperatures, "--set 'T=373.15 [K]'", "F", 212)]
    [TestCase("param a = 10 [deg]; x = sin(a)", "--set a=30", "x", 0.5)]
    [TestCase("param a = 10 [deg]; x = sin(a)", "--set a=pi/6", "x", 0.5)]
    [TestCase("param a = 10 [deg]; x = sin(a)", "--set a=30°", "x", 0.5)]
    [TestCase("param a = 10 [deg]; x = sin(a)", "--set 'a=asin(0.5)'", "x", 0.5)]
    [TestCase("param a = 10 [deg]; x = sin(a)", "--set a=90/3", "x", 0.5)]
    [TestCase("param a = 1; x = a", "--set 'a=5 [%]'", "x", 0.05)]
    [TestCase("param w = [1, 2] [m]; x = sum(w)", "--set 'w=50 [cm]' --set w[2]=3", "x", 3.5)]
    [TestCase("param z = complex(1, 1) [V]; x = abs(z)", "--set 'z=(3 + 4j) [kV]'", "x", 5000)]
    [TestCase("var T [degC]; (T - 0 [degC])^2 = 25 [K^2]", "--start 'T=20 [degF]'", "T", -5)]
    public void AnOptionTakesAValueInAnyUnit(string model, string options, string name, double expected) =>
        Assert.That((double)Tool("solve", model, options + " --json").Json["variables"][name], Is.EqualTo(expected).Within(1e-10));

    [TestCase("solve", "--set 'D=2 [s]'", "another dimension")]
    [TestCase("solve", "--set 'D=2 [lb]'", "lbm or lbf")]
    [TestCase("solve", "--set 'E=2 [m]'", "no param named 'E'")]
    [TestCase("solve", "--start 'r=2 [kg]'", "another dimension")]
    [TestCase("solve", "--tol '1 [%]'", "needs a number")]
    [TestCase("sweep", "--vary 'D=1:2:3 [kg]'", "another dimension")]
    [TestCase("follow", "--vary 'D=1:2 [inn]'", "The nearest is 'in'")]
    public void AUnitThatDoesNotFitIsRefused(string command, string options, string words)
    {
        Run run = Tool(command, Lengths, options);
        Assert.That((run.Exit, run.Out), Is.EqualTo((2, "")));
        Assert.That(run.Error, Does.Contain(words));
    }

    [TestCase("param dT = 5 [K]; x = dT", "solve", "--set 'dT=10 [degC]'", "named like a difference")]
    [TestCase("param dT = 5 [K]; x = dT", "sweep", "--vary 'dT=1:9:3 [degF]'", "named like a difference")]
    [TestCase("param T = 5 [degC]; x = T", "solve", "--set 'T=20 [degC] + 5 [degC]'", "added to another")]
    [TestCase("param n = 5 [rpm]; x = n", "solve", "--set 'n=1500 [1/min]'", "turns or radians")]
    [TestCase("param D = 5 [mm]; x = D", "solve", "--set D=2in", "\"2 [in]\"")]
    public void AValueThatMisleadsIsRefused(string model, string command, string options, string words)
    {
        Run run = Tool(command, model, options);
        Assert.That((run.Exit, run.Out), Is.EqualTo((2, "")));
        Assert.That(run.Error, Does.Contain(words));
    }

    [TestCase("solve", "var T [degC]; 1 [W/K]*(20 [degC] - T) = 1 [kW]", "", "below absolute zero")]
    [TestCase("roots", "var T [degC]; T^2 = (300 [K])^2", "", "below absolute zero")]
    [TestCase("roots", "s^2 = (1 [GPa])^2; var s [Pa]", "", "1e8] Pa)")]
    [TestCase("sweep", "param T = 20 [degC]; var y [K]; y = T", "--vary 'T=10:1000:3:log [K]'", "-173.1", "726.85")]
    [TestCase("solve", Lengths, "--show A --sensitivity", "r = 2.5 cm", "A = 25 cm^2", "0.05 cm/mm")]
    [TestCase("solve", Temperatures, "--samples 50", "68 degF", "± 0.9 delta_degF")]
    [TestCase("solve", "var x [mm] in [0, 5]; x = 1 [cm]", "--method lm", "x = 5 mm", "upper bound 5 mm", "off by 0.5 cm")]
    [TestCase("solve", "y = [1, 3] [cm]; var x [mm]; y ~ x", "--residuals", "20 mm", "10 mm", "deviation 1.41421 cm", "-1 cm")]
    [TestCase("solve", "var x [cm] in [0, 9]; minimize size: 2*x; x >= 30 [mm]", "", "size = 6 cm", "0.2 cm/mm")]
    [TestCase("roots", "var T [degC] in [-9, 9]; (T - 0 [degC])^2 = 25 [K^2]", "", "2 roots, all proved", "T [degC]", " -5")]
    [TestCase("check", Lengths, "", "The units agree: r [cm]")]
    [TestCase("eval", Lengths, "--at 'r=1 [in]'", "r = 2.54 cm", "= 0.79999", "= 20 mm/cm")]
    [TestCase("diff", "var x [mm]; x^2/1 [m]", "--by x", "# Numbers in: x [mm]")]
    [TestCase("sweep", Lengths, "--vary 'D=1:2:2 [in]' --show A", "D [mm],r [cm],A [cm^2],status", "25.4,1.27,6.45")]
    [TestCase("sweep", Lengths, "--vary 'D=1 [in],2,3'", "50.8,2.54,")]
    [TestCase("sweep", Temperatures, "--vary T=0,100 --sensitivity", "T [degC],F [degF],", "u(F) [delta_degF]", "d(F)/d(T) [delta_degF/K]")]
    [TestCase("follow", Lengths, "--vary 'D=1:2 [in]'", "D [mm],r [cm],event", "50.8,2.54,")]
    [TestCase("plot", Lengths, "--vary D=1:9:3 -o -", "D [mm]", "r [cm]")]
    [TestCase("plot", Lengths, "--vary D=1:9 -o -", "D [mm]", "r [cm]")]
    [TestCase("plot", Lengths, "--range 'r=0:2 [in]' -o -", "r [cm]", "residual [mm]")]
    [TestCase("plot", "t = [1, 2, 3] [min]; y = [2, 4, 7] [km]; y ~ v*t", "-o -", "t [min]", "y [km]", " m/s")]
    [TestCase("convert", Lengths, "", Lengths)]
    public void AReportNamesItsUnits(string command, string model, string options, params string[] parts)
    {
        Run run = Tool(command, model, options);
        Assert.That(parts.Where(part => !run.Out.Contains(part, StringComparison.Ordinal)), Is.Empty, run.Out + run.Error);
    }

    [TestCase("solve", "")]
    [TestCase("roots", "")]
    [TestCase("check", "")]
    [TestCase("eval", "")]
    [TestCase("diff", "")]
    [TestCase("sweep", "--vary D=1,2")]
    [TestCase("follow", "--vary D=1:2")]
    public void JsonHasUnitsOnlyIfTheModelHas(string command, string options)
    {
        Assert.That((string)Tool(command, Lengths, options + " --json").Json["units"]["r"], Is.EqualTo("cm"));
        Assert.That(Tool(command, "param D = 1; 2*r = D", options + " --json").Json["units"], Is.Null);
    }

    [Test]
    public void HeadersGiveUnitsOnlyToAModelThatHasSome()
    {
        using var folder = new Folder();
        folder.Write("runs.csv", "D (in),T (°C)\n1,100\n2,100\n");
        Assert.That(Run.Line($"sweep -e '{Lengths}' --cases runs.csv", folder.Root).Out, Does.Contain("50.8,2.54,"));
        Assert.That(Run.Line("sweep -e 'param D = 1; 2*r = D' --cases runs.csv", folder.Root).Out, Does.Contain("2,1,solved"));
        folder.Write("with.nle", "data d = \"runs.csv\"; var x [degF]; x = d.T[1]");
        folder.Write("without.nle", "data d = \"runs.csv\"; x = d.T[1]");
        Assert.That(Run.Line("solve with.nle", folder.Root).Out, Does.Contain("x = 212 degF"));
        Assert.That(Run.Line("solve without.nle", folder.Root).Out, Does.Contain("x = 100\n"));
    }

    [TestCase("1 [ft] + 6 [in]", "1.5 ft")]
    [TestCase("1 [ft] + 6 [in] in [cm]", "45.72 cm")]
    [TestCase("100 [degC] to [degF]", "212 degF")]
    [TestCase("30 [degC] - 20 [degC]\nans in [delta_degF]", "18 delta_degF")]
    [TestCase("pi/6 in [deg]", "30 deg")]
    [TestCase("3 [m]\nans^2", "9 m^2")]
    [TestCase("w = [1, 2] [in]\n2*w in [mm]", "[50.8, 101.6] mm")]
    [TestCase("D = 1 [in]\nD = D + 1 [ft]\nD", "13 in")]
    [TestCase("x^2 = 4 [m^2]; x >= 0\n:solve x=1 [ft]\nx + 10 [cm] in [m]", "2.1 m")]
    [TestCase("var T [degC]\nT^2 = 1e4 [K^2]; T >= 1 [K]\n:solve\nvar T [K]\nT", "100 K")]
    public void ThePromptCalculatesWithUnits(string entries, string last)
    {
        Run run = Run.WithInput(entries);
        Assert.That(run.Out.TrimEnd().Split('\n')[^1], Is.EqualTo(last), run.Error);
    }

    [TestCase("2 [m] in [s]", "another dimension")]
    [TestCase("30 [degC] - 20 [degC]\nans in [degF]", "delta_degF")]
    [TestCase("2 in [m]", "has no unit")]
    [TestCase("2 [m] in [foots]", "'foot'")]
    public void ThePromptRefusesAUnitThatDoesNotFit(string entry, string words) => Assert.That(Run.WithInput(entry).Error, Does.Contain(words));

    [Test]
    public void SavedWorkKeepsItsUnits()
    {
        using var folder = new Folder();
        string path = folder.PathOf("saved.nle");
        Run.WithInput($"D = 2 [in]\n3 [cm]\nvar x [mm]\n2*x = D + ans\n:save {path}");
        Assert.That((double)Run.Tool("solve", path, "--json").Json["variables"]["x"], Is.EqualTo(40.4).Within(1e-12));
    }

    private static Run Tool(string command, string model, string options) => Run.Line($"{command} -e '{model}' {options}", ".");
}
