using ExprSolve.Numerics.Special;

namespace ExprSolve.Syntax.Units;

/// <summary>The names of units. Each is defined exactly, by others. Thread-safe.</summary>
internal static class UnitTable
{
    private static readonly UnitRow[] Rows =
    [
        // The SI. Its base units are those of Dimension, and a prefix on "kg" goes on "g".
        new("kg", "1", "kg"),
        new("m metre meter metres meters", "1", "m") { Prefixed = 1 },
        new("s sec second seconds", "1", "s") { Prefixed = 1 },
        new("A amp ampere", "1", "A") { Prefixed = 1 },
        new("K kelvin degK °K", "1", "K") { Prefixed = 1 },
        new("mol", "1", "mol") { Prefixed = 1 },
        new("cd", "1", "cd") { Prefixed = 1 },
        new("g gram", "0.001", "kg") { Prefixed = 1 },
        new("N newton", "1", "kg*m/s^2") { Prefixed = 1 },
        new("Pa pascal", "1", "N/m^2") { Prefixed = 1 },
        new("J Nm joule", "1", "N*m") { Prefixed = 2 },
        new("W VA var watt watts", "1", "J/s") { Prefixed = 3 },
        new("C coulomb", "1", "A*s") { Prefixed = 1 },
        new("V volt volts", "1", "W/A") { Prefixed = 1 },
        new("ohm \u03A9 \u2126 Ohm ohms", "1", "V/A") { Prefixed = 4 },
        new("S siemens", "1", "A/V") { Prefixed = 1 },
        new("F farad", "1", "A*s/V") { Prefixed = 1 },
        new("Wb weber", "1", "V*s") { Prefixed = 1 },
        new("T tesla", "1", "Wb/m^2") { Prefixed = 1 },
        new("H henry", "1", "Wb/A") { Prefixed = 1 },
        new("Hz hertz", "1", "1/s") { Prefixed = 1, Traits = UnitTraits.Cycles },
        new("Bq", "1", "1/s") { Prefixed = 1, Traits = UnitTraits.Cycles },
        new("Gy Sv", "1", "J/kg") { Prefixed = 2 },
        new("kat", "1", "mol/s") { Prefixed = 1 },
        new("lm", "1", "cd") { Prefixed = 1 },
        new("lx", "1", "lm/m^2") { Prefixed = 1 },

        // Pure numbers and angles
        new("% percent", "0.01", ""),
        new("ppm", "0.000001", ""),
        new("ppb", "0.000000001", ""),
        new("rad sr radian radians", "1", "") { Prefixed = 1, Traits = UnitTraits.Radians },
        new("deg ° degree degrees", "pi/180", "") { Traits = UnitTraits.Degrees },
        new("arcmin", "1/60", "deg"),
        new("arcsec", "1/60", "arcmin"),
        new("rev", "2*pi", "") { Traits = UnitTraits.Turns },
        new("rpm RPM", "1", "rev/min"),

        // Temperatures
        new("degC °C ℃ ºC celsius", "1", "K") { Zero = "273.15" },
        new("degF °F ℉ ºF fahrenheit", "5/9", "K") { Zero = "459.67" },
        new("degR °R rankine", "5/9", "K"),
        new("delta_degC", "1", "K") { Traits = UnitTraits.Difference },
        new("delta_degF", "5/9", "K") { Traits = UnitTraits.Difference },

        // Time
        new("min minute minutes", "60", "s"),
        new("h hr hour hours", "60", "min"),
        new("day d days", "24", "h"),
        new("week weeks", "7", "day"),
        new("yr year years", "365.25", "day"),

        // Length, area, volume and speed
        new("in inch inches", "0.0254", "m"),
        new("ft foot feet", "12", "in"),
        new("yd", "3", "ft"),
        new("mi mile miles", "5280", "ft"),
        new("nmi", "1852", "m"),
        new("angstrom \u00C5 \u212B", "0.1", "nm"),
        new("au", "149597870700", "m"),
        new("ha", "10000", "m^2"),
        new("acre", "43560", "ft^2"),
        new("L l litre liter litres liters", "0.001", "m^3") { Prefixed = 2 },
        new("cc", "1", "cm^3"),
        new("gal", "231", "in^3"),
        new("gal_imp", "4.54609", "L"),
        new("floz", "1/128", "gal"),
        new("bbl", "42", "gal"),
        new("gpm", "1", "gal/min"),
        new("cfm", "1", "ft^3/min"),
        new("mph", "1", "mi/h"),
        new("knot", "1", "nmi/h"),

        // Mass, amount and force
        new("t tonne", "1000", "kg"),
        new("lbm", "0.45359237", "kg"),
        new("ozm", "1/16", "lbm"),
        new("short_ton", "2000", "lbm"),
        new("long_ton", "2240", "lbm"),
        new("slug", "1", "lbf*s^2/ft"),
        new("lbmol", "453.59237", "mol"),
        new("M", "1", "mol/L") { Prefixed = 1 },
        new("kgf", "9.80665", "N"),
        new("lbf", "0.45359237", "kgf"),
        new("kip", "1000", "lbf"),
        new("dyn", "0.00001", "N"),

        // Pressure and viscosity
        new("bar bara", "100000", "Pa") { Prefixed = 1 },
        new("atm", "101325", "Pa"),
        new("Torr torr", "1/760", "atm") { Prefixed = 2 },
        new("psi psia", "1", "lbf/in^2"),
        new("ksi", "1000", "psi"),
        new("psf", "1", "lbf/ft^2"),
        new("mmHg", "13.5951", "kgf/m^2"),
        new("inHg", "25.4", "mmHg"),
        new("mmH2O", "1", "kgf/m^2"),
        new("cmH2O", "10", "mmH2O"),
        new("inH2O", "25.4", "mmH2O"),
        new("poise", "0.1", "Pa*s"),
        new("cP", "0.01", "poise"),
        new("St", "1", "cm^2/s"),
        new("cSt", "0.01", "St"),

        // Energy, power and the rest
        new("Wh", "1", "W*h") { Prefixed = 1 },
        new("Ah", "1", "A*h") { Prefixed = 1 },
        new("cal", "4.184", "J") { Prefixed = 1 },
        new("eV", "1.602176634/10000000000", "nJ") { Prefixed = 1 },
        new("erg", "1", "dyn*cm"),
        new("Btu BTU", "1055.05585262", "J"),
        new("kBtu", "1000", "Btu"),
        new("MMBtu", "1000000", "Btu"),
        new("hp", "550", "ft*lbf/s"),
        new("hp_metric", "75", "kgf*m/s"),
        new("ton_refrigeration", "12000", "Btu/h"),
        new("gauss", "0.0001", "T"),
    ];

    private static readonly Dictionary<string, UnitRow> RowsByName = IndexRows();

    // The spellings with a prefix that people use. Any other prefix works too.
    private static readonly string[] UsualPrefixed = ("km cm mm um µm nm mg ug µg ms us µs ns mA uA µA kA mK kmol mmol kN MN hPa kPa MPa " +
        "GPa kJ MJ GJ mW kW MW GW kVA mV kV kohm Mohm kΩ MΩ mS uF µF nF pF mH uH µH mT kHz MHz GHz mL mM mbar kWh MWh mAh kcal keV MeV")
        .Split(' ');

    /// <summary>The names to suggest: those of the table that mean one thing, and the usual ones with a prefix.</summary>
    public static IEnumerable<string> Names =>
        Rows.SelectMany(row => row.Names).Where(name => ChoicesFor(name) is null).Concat(UsualPrefixed);

    /// <summary>The unit of a name, with or without a prefix; null if it has none, or several.</summary>
    public static Unit? Find(string name)
    {
        if (ChoicesFor(name) is not null)
            return null;
        if (RowsByName.TryGetValue(name, out UnitRow? row))
            return row.Built ??= Build(row);
        int length = name.StartsWith("da", StringComparison.Ordinal) ? 2 : 1;
        if (name.Length <= length || PowerOf(name.AsSpan(0, length)) is not { } power || !TakesPrefix(name[length..]))
            return null;
        row = RowsByName[name[length..]];
        Unit plain = row.Built ??= Build(row);
        DoubleDouble tens = ((DoubleDouble)10).Power(Math.Abs(power));
        return new Unit(name, plain.Dimension, power > 0 ? plain.Scale * tens : plain.Scale / tens, plain.Traits);
    }

    public static bool TakesPrefix(string name) => RowsByName.TryGetValue(name, out UnitRow? row) && row.Names.IndexOf(name) < row.Prefixed;

    /// <summary>What a name may mean on which people disagree; null for any other name.</summary>
    public static string[]? ChoicesFor(string name) => name switch
    {
        "C" => ["degC", "coulomb"],
        "F" => ["degF", "farad"],
        "R" => ["degR", "ohm"],
        "lb" or "lbs" => ["lbm", "lbf"],
        "oz" => ["ozm", "floz"],
        "ton" or "tons" => ["tonne", "short_ton", "long_ton", "ton_refrigeration"],
        "PS" => ["hp_metric", "PA/V"],
        "pH" => ["-", "pWb/A"],
        "MBtu" => ["kBtu", "MMBtu"],
        _ => null,
    };

    /// <summary>The absolute unit of a gauge pressure, such as psi for psig; null for any other name.</summary>
    public static string? AbsoluteOf(string name) => name is "psig" or "barg" or "kPag" or "MPag" ? name[..^1] : null;

    /// <summary>The power of ten of a prefix; null for any other text.</summary>
    public static int? PowerOf(ReadOnlySpan<char> prefix) => prefix switch
    {
        "y" => -24,
        "z" => -21,
        "a" => -18,
        "f" => -15,
        "p" => -12,
        "n" => -9,
        "u" or "\u00B5" or "\u03BC" => -6,
        "m" => -3,
        "c" => -2,
        "d" => -1,
        "da" => 1,
        "h" => 2,
        "k" => 3,
        "M" => 6,
        "G" => 9,
        "T" => 12,
        "P" => 15,
        "E" => 18,
        "Z" => 21,
        "Y" => 24,
        _ => null,
    };

    private static Dictionary<string, UnitRow> IndexRows()
    {
        var rows = new Dictionary<string, UnitRow>(2 * Rows.Length);
        foreach (UnitRow row in Rows)
        {
            foreach (string name in row.Names)
                rows.Add(name, row);
        }

        return rows;
    }

    // This recurses only as deep as the table's definitions go.
    private static Unit Build(UnitRow row)
    {
        string name = row.Names[0];
        if (row.Of == name)
            return new Unit(name, Dimension.OfBase(Dimension.BaseUnits.IndexOf(name)), 1);
        Unit of = UnitReader.Known(row.Of.Length > 0 ? row.Of : "1");
        return new Unit(name, of.Dimension, Evaluate(row.Size) * of.Scale, row.Traits | of.Traits, Evaluate(row.Zero));
    }

    private static DoubleDouble Evaluate(ReadOnlySpan<char> size)
    {
        int sign = size.LastIndexOfAny('*', '/');
        if (sign >= 0)
        {
            DoubleDouble left = Evaluate(size[..sign]), right = Evaluate(size[(sign + 1)..]);
            return size[sign] == '*' ? left * right : left / right;
        }

        if (size is "pi")
            return DoubleDouble.Pi;

        // No decimal of the table has more digits than a double holds.
        double digits = 0;
        foreach (char c in size)
            digits = c == '.' ? digits : 10 * digits + (c - '0');
        int point = size.IndexOf('.');
        return point < 0 ? digits : digits / ((DoubleDouble)10).Power(size.Length - point - 1);
    }
}
