using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Commands;

/// <summary>One <c>NAME=VALUE</c> of an option.</summary>
internal sealed record Assignment(ToolOption Option, string Name, GivenValue Given)
{
    /// <summary>The value in the unit of the name.</summary>
    /// <exception cref="UsageException">Its own unit does not suit the name.</exception>
    public double ValueIn(BoundModel model) => Given.For(Option, Name, model);

    /// <summary>The elements that the name covers.</summary>
    /// <param name="names">Where to look.</param>
    /// <param name="noun">What the names are, such as "unknown".</param>
    public (int First, int Count) RangeIn(NameTable names, string noun) => names.TryGetTargets(Name, out int first, out int count)
        ? (first, count)
        : throw new UsageException($"{Option.Name}: {names.ExplainMissing(Name, noun)}");

    /// <summary>The last value that each name is given: in its unit, or without a model, the bare number.</summary>
    public static Dictionary<string, double> ByName(List<Assignment> assignments, BoundModel? model)
    {
        var values = new Dictionary<string, double>();
        foreach (Assignment assignment in assignments)
        {
            values.Remove(assignment.Name + ".re");
            values.Remove(assignment.Name + ".im");
            values[assignment.Name] = model is null ? assignment.Given.Number : assignment.ValueIn(model);
        }

        return values;
    }
}
