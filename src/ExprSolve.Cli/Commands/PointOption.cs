using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Commands;

/// <summary>The values that an option such as <c>--start</c> or <c>--at</c> gives to unknowns. A later one overrides an earlier.</summary>
internal sealed class PointOption(List<Assignment> assignments)
{
    public List<Assignment> Assignments => assignments;

    /// <exception cref="UsageException">A name is no unknown of the model. So do the other members.</exception>
    public void Check(Model model)
    {
        foreach (Assignment assignment in assignments)
        {
            UnknownsOf(assignment, model);
            assignment.ValueIn(model.Bound);
        }
    }

    /// <summary>A value for each unknown, with NaN where none is given.</summary>
    public double[] ToPoint(Model model)
    {
        var point = new double[model.Unknowns.Count];
        for (int j = 0; j < point.Length; j++)
            point[j] = double.NaN;
        WriteInto(point, model);
        return point;
    }

    public void WriteInto(double[] point, Model model)
    {
        foreach (Assignment assignment in assignments)
        {
            (int first, int count) = UnknownsOf(assignment, model);
            double value = assignment.ValueIn(model.Bound);
            for (int j = first; j < first + count; j++)
                point[j] = model.Bound.UnknownNames.ValueFor(assignment.Name, j, value) ?? point[j];
        }
    }

    private static (int First, int Count) UnknownsOf(Assignment assignment, Model model) =>
        model.Bound.ParameterNames.TryGetTargets(assignment.Name, out _, out _)
            ? throw new UsageException($"{assignment.Option.Name}: '{assignment.Name}' is a param, not an unknown.", "Use --set for it.")
            : assignment.RangeIn(model.Bound.UnknownNames, "unknown");
}
