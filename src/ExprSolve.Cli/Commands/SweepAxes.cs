using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Commands;

/// <summary>Reads <c>--vary</c>: <c>p=0:1:101</c>, <c>p=1e-3:1e3:7:log</c> or <c>p=1,2,5</c>, each perhaps with a unit.</summary>
internal static class SweepAxes
{
    private const string Forms = "Write FIRST:LAST:COUNT as in 0:1:101, add :log for a constant ratio, or list values as in 1,2,5.";

    private const string NoCount = " With no count, use follow.";

    public static readonly ToolOption Vary =
        new("--vary", "NAME=FIRST:LAST:COUNT", "Step a param; add :log, or list values as A,B,C. Several make a grid.") { Repeats = true };

    /// <exception cref="UsageException">A text has none of the forms.</exception>
    public static SweepAxis[] Parse(IEnumerable<string> texts, BoundModel model) => [.. texts.Select(text => Parse(text, model))];

    private static SweepAxis Parse(string text, BoundModel model)
    {
        (string name, string values) = Arguments.Split(Vary, text);
        string[] parts = values.Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length == 1)
            return new SweepAxis(name, Numbers(values.Split(',')));

        // A unit at the very end, as in 1:3:5 [in], is that of the two ends.
        if (parts is [_, _, _, ..] && parts[^1].IndexOf('[') is > 0 and int bracket)
        {
            parts[1] = $"({parts[1]}) {parts[^1][bracket..]}";
            parts[^1] = parts[^1][..bracket].TrimEnd();
        }

        if (parts is not ([_, _, _] or [_, _, _, "log"]))
            throw new UsageException($"{Vary.Name} {name}: '{values}' is not a range.", Forms + (parts.Length == 2 ? NoCount : ""));

        double[] ends = Numbers(parts[..2]);
        double first = ends[0], last = ends[1];
        double count = Finite(Arguments.ValueOf(parts[2]), parts[2]);
        if (!double.IsInteger(count) || count < (first == last ? 1 : 2) || count > int.MaxValue)
        {
            throw new UsageException(
                $"{Vary.Name} {name}: the count must be a whole number from 2 to {int.MaxValue}, not '{parts[2]}'.",
                "The third part is how many values there are, not the step.");
        }

        if (parts.Length == 3)
            return SweepAxis.Linear(name, first, last, (int)count);

        // The ratio is constant in the unit that the ends are written in, whose zero may not be that of the name's.
        Unit? own = model.UnitOf(name), written = GivenValue.Read(parts[1])?.Unit ?? GivenValue.Read(parts[0])?.Unit;
        if (written is null || !new Conversion(own, written).Shifts)
            return Logarithmic(name, first, last, (int)count);
        Conversion there = new(own, written), back = new(written, own);
        return Logarithmic(name, there.Apply(first), there.Apply(last), (int)count).Select(back.Apply);

        double[] Numbers(string[] texts) => [.. GivenValue.ReadAll(texts, Vary, name, model).Zip(texts, Finite)];

        double Finite(double? number, string part) => number is double value && Math.Abs(value) < double.MaxValue / 2
            ? value
            : throw new UsageException($"{Vary.Name} {name}: '{part}' is not a finite number.", Forms);
    }

    private static SweepAxis Logarithmic(string name, double first, double last, int count) => Math.Sign(first) * Math.Sign(last) > 0
        ? SweepAxis.Logarithmic(name, first, last, count)
        : throw new UsageException($"{Vary.Name} {name}: a log range cannot reach or cross zero.");
}
