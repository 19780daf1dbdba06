using System.Globalization;

namespace ExprSolve.Cli.Tests.Ampl;

/// <summary>A .sol file, read as strictly as the strictest of the AMPL Solver Library, Pyomo and JuMP.</summary>
internal sealed class Sol
{
    private readonly Queue<string> _lines;

    public Sol(string text)
    {
        Assert.That(text, Does.Match("^[ -~\n]*\n$"));
        _lines = new Queue<string>(text[..^1].Split('\n'));
        while (_lines.Dequeue() is { Length: > 0 } line)
        {
            Assert.That(line, Has.Length.LessThan(511).And.Not.StartWith("Options"));
            Message += line + "\n";
        }

        Assert.That(_lines.Dequeue(), Is.EqualTo("Options"));
        int count = (int)Numbers(1)[0];
        Assert.That(count, Is.InRange(3, 9));
        double[] first = Numbers(2);
        int tolerances = first[1] == 3 ? 1 : 0;
        Options = [.. first, .. Numbers(count - 2 - 2 * tolerances)];
        int[] sizes = [.. Numbers(4).Select(size => (int)size)];
        Options = [.. Options, .. Numbers(tolerances)];
        Sizes = (sizes[0], sizes[2]);
        Assert.That(sizes[1], Is.Zero.Or.EqualTo(sizes[0]));
        Assert.That(sizes[3], Is.Zero.Or.EqualTo(sizes[2]));
        Duals = Numbers(sizes[1]);
        Values = Numbers(sizes[3]);

        string[] result = _lines.Dequeue().Split(' ');
        Assert.That(result, Has.Length.EqualTo(3).And.ItemAt(0).EqualTo("objno"));
        Objective = (int)Number(result[1]);
        Code = (int)Number(result[2]);
        while (_lines.Count > 0)
            ReadSuffix();
    }

    public string Message { get; } = "";

    public double[] Options { get; }

    public (int Constraints, int Variables) Sizes { get; }

    public double[] Duals { get; }

    public double[] Values { get; }

    public int Objective { get; }

    public int Code { get; }

    /// <summary>A value for each variable, by the suffix's name.</summary>
    public Dictionary<string, double[]> Suffixes { get; } = [];

    private static double Number(string text)
    {
        Assert.That(text, Does.Match("^[-+.e0-9]+$"));
        return double.Parse(text, CultureInfo.InvariantCulture);
    }

    private double[] Numbers(int count) => [.. Enumerable.Range(0, count).Select(_ => Number(_lines.Dequeue()))];

    private void ReadSuffix()
    {
        string heading = _lines.Dequeue();
        string name = _lines.Dequeue();
        Assert.That(heading, Does.Match($@"^suffix 4 \d+ {name.Length + 1} 0 0$"));
        double[] values = Suffixes[name] = new double[Sizes.Variables];
        for (int left = (int)Number(heading.Split(' ')[2]); left > 0; left--)
        {
            string[] entry = _lines.Dequeue().Split(' ');
            values[(int)Number(entry[0])] = Number(entry[1]);
        }
    }
}
