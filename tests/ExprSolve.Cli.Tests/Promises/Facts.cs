using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ExprSolve.Cli.Tests.Ampl;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Tests.Promises;

/// <summary>What this build makes of a model or a command line, as far as that is a promise. A fact is one line of text.</summary>
internal static partial class Facts
{
    public static IEnumerable<string> OfModel(string path)
    {
        string folder = Path.GetDirectoryName(path);
        Model model = Model.Load(path, new ParseOptions { Tables = new CsvFolder(folder), Includes = new IncludeFolder(folder) });
        Evaluator evaluator = model.Compile().CreateEvaluator();
        int count = model.Unknowns.Count;
        double[] lower = new double[count], upper = new double[count], start = new double[count];
        evaluator.GetBounds(lower, upper);
        evaluator.GetStart(start);
        yield return Fact("unknowns", model.Unknowns);
        yield return Fact("lower bounds", lower);
        yield return Fact("upper bounds", upper);
        yield return Fact("starts", start);
        yield return Fact("params", model.Parameters);
        yield return Fact("their values", model.Parameters.Select((_, k) => evaluator.GetParameter(k)));
        yield return Fact("relations", model.Relations.Select(relation => $"{relation.Line}:{relation.Label}:{relation.Kind}"));
        foreach (string fact in UnitsOf(model))
            yield return fact;

        // One point rises from below 1 and the other falls from above it, so that conditions go both ways.
        foreach ((string name, double first, double step) in new[] { ("A", 0.3125, 0.171875), ("B", 1.8125, -0.453125) })
        {
            double[] point = [.. Enumerable.Range(0, count).Select(j => first + step * j)];
            double[] residuals = new double[model.Relations.Count];
            evaluator.Residuals(point, residuals);
            yield return Fact($"point {name}", point);
            yield return Fact($"residuals at {name}", residuals);
        }
    }

    public static IEnumerable<string> OfCommand(string line, string folder)
    {
        Run run = Run.Line(line, folder);
        string[] words = line.Split(' ');
        IEnumerable<string> output = words switch
        {
            _ when words.Contains("--json") => OfJson(run.Json, "", isAnswer: run.Exit == 0).Distinct(),
            [_, "--help"] => OptionInHelp().Matches(run.Out).SelectMany(Spellings),
            ["-v"] => [$"prints a version = {VersionNumber().IsMatch(run.Out)}"],
            ["-="] => KeywordsInHelp().Matches(run.Out).SelectMany(row => row.Groups[1].Value.Split(", ")).Select(key => $"keyword {key}"),
            [string stub, "-AMPL", ..] when run.Exit == 0 => OfSol(Path.Combine(folder, Path.ChangeExtension(stub, ".sol"))),
            ["sweep" or "follow", ..] => [Fact("columns", run.Out.Split('\n')[0].Split(','))],
            _ => [],
        };
        return [$"exit = {run.Exit}", .. output, .. CodeOfRefusal(run, words)];

        static IEnumerable<string> Spellings(Match option) =>
            option.Groups[1].Value.Split(", ").Select(name => option.Groups[2].Success ? $"option {name} VALUE" : $"option {name}");
    }

    /// <summary>Whether two facts say the same, with numbers equal to a relative tolerance.</summary>
    public static bool Agree(string recorded, string found, double tolerance)
    {
        string[] expected = recorded.Split(' '), actual = found.Split(' ');
        return expected.Length == actual.Length && expected.Zip(actual).All(pair => pair.First == pair.Second || AreClose(pair));

        bool AreClose((string First, string Second) pair) =>
            double.TryParse(pair.First, CultureInfo.InvariantCulture, out double a)
            && double.TryParse(pair.Second, CultureInfo.InvariantCulture, out double b)
            && double.IsFinite(a) && Math.Abs(a - b) <= tolerance * Math.Max(Math.Abs(a), 1);
    }

    private static string Fact<T>(string subject, IEnumerable<T> values) =>
        $"{subject} = {string.Join(' ', values.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)))}".TrimEnd();

    // A pure number has "-", and a model with nothing else has no such facts.
    private static IEnumerable<string> UnitsOf(Model model)
    {
        (string Subject, IEnumerable<string> Units)[] lists =
        [
            ("units of unknowns", model.Unknowns.Select(model.UnitOf)),
            ("units of params", model.Parameters.Select(model.UnitOf)),
            ("units of relations", model.Relations.Select(relation => relation.Unit)),
        ];
        bool hasUnits = lists.SelectMany(list => list.Units).Any(unit => unit is not null);
        return hasUnits ? lists.Select(list => Fact(list.Subject, list.Units.Select(unit => unit ?? "-"))) : [];
    }

    // The point at which a failure ends is no promise.
    private static IEnumerable<string> OfSol(string path)
    {
        var sol = new Sol(File.ReadAllText(path));
        yield return $"code = {sol.Code}";
        if (sol.Code != 0)
            yield break;
        yield return $"objno = {sol.Objective}";
        yield return Fact("values", sol.Values);
        yield return Fact("duals", sol.Duals);
        foreach ((string name, double[] values) in sol.Suffixes)
            yield return Fact(name, values);
    }

    private static IEnumerable<string> CodeOfRefusal(Run run, string[] words) => run.Exit == 2 && words.Contains("--json")
        ? run.Json["diagnostics"].AsArray().Where(one => (string)one["severity"] == "error").Select(one => $"error {one["code"]}")
        : [];

    // A field whose value is a promise gives "path = value", and any other "path: type" with the positions in arrays left out.
    private static IEnumerable<string> OfJson(JsonNode node, string path, bool isAnswer)
    {
        string anywhere = Position().Replace(path, "[]");
        bool isPromised = PromisedValue().IsMatch(anywhere) || (isAnswer && PromisedOfAnswer().IsMatch(anywhere));
        return node switch
        {
            JsonObject { Count: > 0 } fields =>
                fields.SelectMany(field => OfJson(field.Value, $"{path}.{field.Key}", isAnswer)).Prepend(Typed()),
            JsonArray items => items.SelectMany((item, k) => OfJson(item, $"{path}[{k}]", isAnswer)).Prepend(Typed()),
            _ => [isPromised ? $"{path} = {node?.ToJsonString() ?? "null"}" + Kind() : Typed()],
        };

        string Typed() => $"{(anywhere.Length == 0 ? "." : anywhere)}:{Kind()}";

        string Kind() => (node?.GetValueKind() ?? JsonValueKind.Null) switch
        {
            JsonValueKind.True or JsonValueKind.False => " (boolean)",
            JsonValueKind kind => $" ({kind.ToString().ToLowerInvariant()})",
        };
    }

    [GeneratedRegex(@"\[\d+\]")]
    private static partial Regex Position();

    [GeneratedRegex(@"^  ((?:-\w, )?--[\w-]+)( \S+)?  ", RegexOptions.Multiline)]
    private static partial Regex OptionInHelp();

    [GeneratedRegex(@"^  (\w+(?:, \w+)*) [A-Z]+  ", RegexOptions.Multiline)]
    private static partial Regex KeywordsInHelp();

    [GeneratedRegex(@"\d+\.\d+\.\d+")]
    private static partial Regex VersionNumber();

    // A field that a release has recorded by its type must not be added to either list, or that fact would no longer be found.
    [GeneratedRegex("""
        ^\.( status | kind | output | unknowns | equations | inequalities | fits | relations | degreesOfFreedom | solved | failed
           | sumOfSquares | observations | residualDegreesOfFreedom | residualStandardDeviation
           | (variables | shown | sensitivities | standardErrors | point) \..*
           | roots\[\]\.(variables\..* | proved)
           | rows\[\]\.(index | (inputs | values | cells)\..*)
           | equations\[\]\..*
           | derivatives\[\]\.(label | line | file | relation | by\[\] | unit)
           | results\[\]\.(model | method | status)
           | hasObjective | feasible | global | hasSolver | parameter | end
           | chiSquared | rSquared | explainsNothing | residuals\[\]
           | (units | uncertainties | contributions | confidenceIntervals | correlations) \..*
           | samples\.(count | failed)
           | events\[\]\.(kind | values\..*)
           | tables\[\]\.(path | rows | separator | header | sheet | columns\[\]\..* | skipped\[\]\.(row | reason))
           )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PromisedValue();

    // After a failure these describe the point at which the search ended.
    [GeneratedRegex("""
        ^\.( objective | atBounds\[\] | multipliers\..* | active\[\]\..* | results\[\]\.objective )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PromisedOfAnswer();
}
