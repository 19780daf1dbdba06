using System.Globalization;
using ExprSolve.Testing;

namespace ExprSolve.Tests.Units;

public class UnitTableTests
{
    /// <summary>What GNU units says; factors.py asks it.</summary>
    public static Dictionary<string, (double Factor, string Base)> Recorded { get; } =
        File.ReadLines(Repository.PathOf("tests/ExprSolve.Tests/Units/factors.txt")).Select(line => line.Split('\t'))
            .ToDictionary(cells => cells[0], cells => (double.Parse(cells[1], CultureInfo.InvariantCulture), cells[2]));

    // In a product, a temperature is a difference, and a speed may be given per second.
    [Test]
    public void EveryFactorAgreesWithGnuUnits()
    {
        Assert.That(UnitCatalog.Names, Is.Unique.And.SubsetOf(Recorded.Keys));
        Assert.Multiple(() =>
        {
            foreach ((string name, (double factor, string inBase)) in Recorded)
                Assert.That(UnitCatalog.Convert(1, $"m*{name}", $"m*({inBase})"), Is.EqualTo(factor).Within(1e-14 * factor), name);
        });
    }

    [TestCase(50, "mm", "m", 0.05)]
    [TestCase(1, "ft", "in", 12)]
    [TestCase(1, "gal", "in^3", 231)]
    [TestCase(0, "degC", "K", 273.15)]
    [TestCase(273.15, "K", "°C", 0)]
    [TestCase(212, "degF", "degC", 100)]
    [TestCase(-40, "°C", "°F", -40)]
    [TestCase(0, "degF", "degR", 459.67)]
    [TestCase(9, "delta_degF", "K", 5)]
    [TestCase(1, "kJ/(kg*degC)", "J/g/K", 1)]
    [TestCase(20, "deg C", "degC", 20)]
    public void RoundNumbersStayRound(double value, string from, string to, double expected) =>
        Assert.That(UnitCatalog.Convert(value, from, to), Is.EqualTo(expected));

    [TestCase("kg*m/s^2")]
    [TestCase("kg m s^-2")]
    [TestCase("kg·m·s⁻²")]
    [TestCase("kg.m.s-2")]
    [TestCase("kg-m/s2")]
    [TestCase(" kg * m / s / s ")]
    [TestCase("kg*m/s**2")]
    [TestCase("(kg/s)/(s/m)")]
    [TestCase("J^(1/2)*(N/m)^0.5")]
    [TestCase("kPa*m*mm")]
    [TestCase("/(m/J)")]
    public void IsANewton(string unit) => Assert.That(UnitCatalog.Convert(1, unit, "N"), Is.EqualTo(1));

    [TestCase("m", "s", "another dimension")]
    [TestCase("degC", "delta_degF", "a difference")]
    [TestCase("rpm", "Hz", "2π")]
    [TestCase("ton", "kg", "tonne or short_ton or long_ton")]
    [TestCase("", "m", "no unit")]
    [TestCase("m^", "m", "power")]
    [TestCase("m^(1/0)", "m", "power")]
    [TestCase("(m", "m", "no unit")]
    [TestCase("m)", "m", "no unit")]
    [TestCase("m*", "m", "no unit")]
    [TestCase("1e3*m", "m", "no number")]
    [TestCase("Ym^100", "m", "too large")]
    [TestCase("mt", "kg", "not a unit")]
    public void IsRefused(string from, string to, string words) =>
        Assert.That(() => UnitCatalog.Convert(1, from, to), Throws.ArgumentException.With.Message.Contains(words));
}
