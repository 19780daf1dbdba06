using System.Text;

namespace ExprSolve.Benchmarks.Models;

/// <summary>
/// A made-up transmission network with the statistics of a real one: about 1.5 lines a bus, mostly between neighbours, a sparser
/// layer of long lines, a generator at one bus in seven, and buses numbered in no useful order. Loads are computed from a chosen
/// state, so a solution is known. The arrays are those of <c>struct grid</c> in peers/models.h.
/// </summary>
internal sealed class PowerGrid
{
    private readonly Random _random = new(9241);
    private readonly SortedDictionary<int, (double G, double B)>[] _lines;

    public PowerGrid(int side = 100)
    {
        int buses = side * side;
        int[] number = [.. Enumerable.Range(0, buses)];
        _random.Shuffle(number);
        _lines = [.. number.Select(_ => new SortedDictionary<int, (double, double)>())];
        (Angles, Voltages) = (new double[buses], new double[buses]);
        for (int place = 0; place < buses; place++)
        {
            (int x, int y) = Math.DivRem(place, side);
            ConnectPlace(x, y, side, number);
            Angles[number[place]] = 0.15 * Math.Sin(x / 9.0) * Math.Cos(y / 7.0) + 0.02 * _random.NextDouble();
            Voltages[number[place]] = 1 + 0.03 * Math.Sin((x + y) / 11.0) + 0.01 * _random.NextDouble();
        }

        // Bus 0 is the slack bus.
        Angles = [.. Angles.Select(angle => angle - Angles[0])];
        (AngleUnknown, VoltageUnknown) = (new int[buses], new int[buses]);
        for (int bus = 0; bus < buses; bus++)
        {
            AngleUnknown[bus] = bus == 0 ? -1 : UnknownCount++;
            VoltageUnknown[bus] = bus % 7 == 0 ? -1 : UnknownCount++;
        }

        Starts = new int[buses + 1];
        for (int bus = 0; bus < buses; bus++)
            Starts[bus + 1] = Starts[bus] + _lines[bus].Count;
        Neighbours = [.. _lines.SelectMany(lines => lines.Keys)];
        G = [.. _lines.SelectMany(lines => lines.Values.Select(line => line.G))];
        B = [.. _lines.SelectMany(lines => lines.Values.Select(line => line.B))];
        (P, Q) = ([.. Enumerable.Range(0, buses).Select(bus => Power(bus).P)], [.. Enumerable.Range(0, buses).Select(bus => Power(bus).Q)]);
    }

    public int UnknownCount { get; }

    /// <summary>The bus admittance matrix G + iB in compressed rows, diagonal included.</summary>
    public int[] Starts { get; }

    public int[] Neighbours { get; }

    public double[] G { get; }

    public double[] B { get; }

    /// <summary>The number of each bus's angle among the unknowns, and of its P equation; −1 at the slack bus.</summary>
    public int[] AngleUnknown { get; }

    /// <summary>The same for the voltage and the Q equation; −1 at a generator.</summary>
    public int[] VoltageUnknown { get; }

    /// <summary>The solution, which also gives the angles and voltages that are fixed.</summary>
    public double[] Angles { get; }

    public double[] Voltages { get; }

    public double[] P { get; }

    public double[] Q { get; }

    /// <summary>The model as a generator would write it: flat, an equation a line, from a flat start.</summary>
    public string ToText()
    {
        var text = new StringBuilder();
        for (int i = 0; i < _lines.Length; i++)
        {
            text.AppendLine(AngleUnknown[i] < 0 ? $"param a{i} = {Angles[i]}" : $"var a{i} start 0");
            text.AppendLine(VoltageUnknown[i] < 0 ? $"param v{i} = {Voltages[i]}" : $"var v{i} start 1");
        }

        for (int i = 0; i < _lines.Length; i++)
        {
            if (AngleUnknown[i] >= 0)
                text.AppendLine(Balance(i, line => (line.G, line.B), P[i]));
            if (VoltageUnknown[i] >= 0)
                text.AppendLine(Balance(i, line => (-line.B, line.G), Q[i]));
        }

        return text.ToString();
    }

    private string Balance(int i, Func<(double G, double B), (double Cos, double Sin)> factors, double power)
    {
        IEnumerable<string> flows =
            from line in _lines[i]
            where line.Key != i
            let factor = factors(line.Value)
            let angle = $"(a{i} - a{line.Key})"
            select $" + v{line.Key}*({factor.Cos}*cos{angle} {(factor.Sin < 0 ? '-' : '+')} {Math.Abs(factor.Sin)}*sin{angle})";
        return $"v{i}*({factors(_lines[i][i]).Cos}*v{i}{string.Concat(flows)}) = {power}";
    }

    private (double P, double Q) Power(int i)
    {
        double p = 0, q = 0;
        foreach ((int j, (double g, double b)) in _lines[i])
        {
            (double sin, double cos) = Math.SinCos(Angles[i] - Angles[j]);
            p += Voltages[i] * Voltages[j] * (g * cos + b * sin);
            q += Voltages[i] * Voltages[j] * (g * sin - b * cos);
        }

        return (p, q);
    }

    // One line towards the corner keeps the network connected.
    private void ConnectPlace(int x, int y, int side, int[] number)
    {
        bool left = y == 0 || (x > 0 && _random.Next(2) == 0);
        Connect(left ? x - 1 : x, left ? y : y - 1);
        if (_random.NextDouble() < 0.5)
            Connect(x + _random.Next(-2, 3), y + _random.Next(-2, 3));
        if (x % 6 == 0 && y % 6 == 0)
        {
            Connect(x - 6, y);
            Connect(x, y - 6);
        }

        void Connect(int toX, int toY)
        {
            if (toX < 0 || toY < 0 || toX >= side || toY >= side || (toX, toY) == (x, y))
                return;
            int from = number[x * side + y], to = number[toX * side + toY];
            double b = Math.Round(10 + 90 * _random.NextDouble(), 6), g = Math.Round(b * (0.05 + 0.2 * _random.NextDouble()), 6);
            foreach ((int i, int j, int sign) in new[] { (from, from, 1), (to, to, 1), (from, to, -1), (to, from, -1) })
            {
                (double G, double B) sum = _lines[i].GetValueOrDefault(j);
                _lines[i][j] = (Math.Round(sum.G + sign * g, 6), Math.Round(sum.B - sign * b, 6));
            }
        }
    }
}
