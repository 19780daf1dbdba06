using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Evaluation;
using ExprSolve.Graph;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>Writes the values of a model's names: those that need no solve, and with an answer, the others.</summary>
/// <param name="model">The model.</param>
/// <param name="answer">A successful solve, or null.</param>
/// <param name="digits">The significant digits of a number that has no uncertainty to decide them.</param>
/// <param name="mostElements">How many elements of an array to write.</param>
internal sealed class NameValues(Model model, SolveResult? answer, int digits, int mostElements)
{
    private readonly BoundModel _bound = model.Bound;

    // Null unless the answer is one of many.
    private readonly Explanation? _freedom =
        answer?.Explanations.FirstOrDefault(explanation => explanation.Kind == ExplanationKind.DegreesOfFreedom);

    private FixedValues Fixed => field ??= new FixedValues(_bound);

    private HashSet<int> Arbitrary => field ??= [.. _freedom?.Arbitrary ?? []];

    /// <summary>Such as <c>x = 1.5 ± 0.1 mm</c> or <c>u = [1, 2, …, 9]</c>; null for a name whose value is not known.</summary>
    public string? Of(string name)
    {
        if (_bound.UnknownNames.TryGetRange(name, out int first, out int count))
        {
            string caveat = Enumerable.Range(first, count).Any(Arbitrary.Contains) ? " (arbitrary)" : "";
            return answer is null ? null : Write(name, _bound.UnknownNames, k => answer.Best[k], UnknownUncertainty) + caveat;
        }

        if (_bound.ParameterNames.TryGetRange(name, out _, out _))
        {
            BoundParameter[] parameters = _bound.Parameters;
            return Write(
                name, _bound.ParameterNames, k => FixedValue(parameters[k].Node)!.Value, k => FixedValue(parameters[k].Uncertainty));
        }

        if (!_bound.LetNames.TryGetRange(name, out first, out count))
            return null;
        if (count > 0 && answer is { DegreesOfFreedom: 0 } && answer.Shown.ContainsKey(_bound.LetNames[first]))
            return Write(name, _bound.LetNames, k => answer.Shown[_bound.LetNames[k]], k => Uncertainty(_bound.LetNames[k]));
        return Enumerable.Range(first, count).All(k => FixedValue(_bound.Lets[k]) is not null)
            ? Write(name, _bound.LetNames, k => FixedValue(_bound.Lets[k])!.Value, _ => null)
            : null;
    }

    /// <summary>Such as <c>0 ≤ x ≤ 1</c>; null for what is no unknown, has no bounds, or has other ones for each element.</summary>
    public string? BoundsOf(string name)
    {
        if (!_bound.UnknownNames.TryGetRange(name, out int first, out int count))
            return null;
        (double? Lower, double? Upper)[] bounds = [.. _bound.Unknowns.Skip(first).Take(count)
            .Select(unknown => (FixedValue(unknown.Lower), FixedValue(unknown.Upper))).Distinct().Take(2)];
        if (bounds is not [var (lower, upper)])
            return null;
        string below = lower > double.NegativeInfinity ? $"{Words.Number(lower.Value, digits)}{_bound.Suffix(name)} ≤ " : "";
        string above = upper < double.PositiveInfinity ? $" ≤ {Words.Number(upper.Value, digits)}{_bound.Suffix(name)}" : "";
        return below + above == "" ? null : below + name + above;
    }

    private double? FixedValue(int node) => node != Node.None && Fixed.SlotOf(node) is >= 0 and int slot ? Fixed.Defaults[slot] : null;

    private double? UnknownUncertainty(int index) => Uncertainty(_bound.UnknownNames[index]) ?? answer!.Fit?.StandardErrors[index];

    private double? Uncertainty(string name) => answer!.Uncertainty is { } budget && budget.Names.Contains(name) ? budget[name]
        : answer.Fit?.ShownStandardErrors.TryGetValue(name, out double error) == true ? error
        : null;

    private string Write(string name, NameTable names, Func<int, double> valueAt, Func<int, double?> uncertaintyAt)
    {
        names.TryGetRange(name, out int first, out int count);
        if (count == 0)
            return $"{name} = []";
        IndexSet shape = names.ArrayOf(first).Shape;
        int parts = shape.HasParts ? 2 : 1;
        string Element(int k) => shape.HasParts
            ? ComplexWords.Cartesian(valueAt(first + 2 * k), valueAt(first + 2 * k + 1), digits)
            : Words.Number(valueAt(first + k), digits);

        string unit = _bound.Suffix(name), spreadUnit = _bound.SpreadSuffix(name);
        if (shape.Rank == 0 && uncertaintyAt(first) is > 0 and double spread)
        {
            string value = UncertaintyReport.Rounded(valueAt(first), spread) + (unit == spreadUnit ? "" : unit);
            return $"{name} = {value} ± {UncertaintyReport.Rounded(spread, spread)}{spreadUnit}";
        }

        if (shape.Rank == parts - 1)
            return $"{name} = {Element(0)}{unit}";
        int elements = count / parts;
        IEnumerable<string> shown = elements <= mostElements
            ? Enumerable.Range(0, elements).Select(Element)
            : [.. Enumerable.Range(0, mostElements - 1).Select(Element), "…", Element(elements - 1)];
        return $"{name} = [{string.Join(", ", shown)}]{unit}";
    }
}
