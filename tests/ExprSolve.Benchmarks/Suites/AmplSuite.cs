using System.Globalization;
using System.Text.Json;
using ExprSolve.Benchmarks.Harness;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// A check, and no measurement: the installed tool answers .nl files under AMPL's solver protocol. The AMPL Solver Library must read back
/// the values that <c>solve</c> prints and find them feasible, and its binary form of the file must get the same answer. Where IPOPT
/// reaches the same point, the duals are compared.
/// </summary>
internal sealed class AmplSuite : Suite
{
    // IPOPT stops at 1e-8 and relaxes each bound by as much, which on a degenerate model moves its answer by the square root.
    private const double IpoptAccuracy = 1e-4;

    // The library adds a row's terms in another order, and a side of 0 gives their sum no scale.
    private const double EvaluationAccuracy = 1e-7;

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);

    public override string Name => "ampl";

    public override string Summary => "[FILE|FOLDER...]  our .sol files read by the AMPL Solver Library, and our duals beside IPOPT's";

    public override bool IsDefault => false;

    private static string Library => field ??= Peers.BuildWithAsl("asl_files.c");

    public override IEnumerable<Row> Run(string[] arguments)
    {
        Console.WriteLine("| Model | Result code | Read back, also from binary | Duals beside IPOPT's |\n|---|--:|---|---|");
        List<bool> agreements = [];
        foreach ((string path, _, string nl) in NlFiles.Of(arguments is [] ? [Testing.Repository.PathOf("tests/Shared/Ampl")] : arguments))
        {
            string name = Path.GetFileNameWithoutExtension(path);
            (int code, NlAnswer ours) = ReadBack(name, nl);
            bool? agrees = code == 0 ? DualsAgree(ours, Ipopt.Answer(nl, Limit)) : null;
            string duals = agrees is null ? "no common optimum" : agrees.Value ? "the same" : "differ";
            Console.WriteLine($"| {name} | {code} | the same | {duals} |");
            if (agrees is not null)
                agreements.Add(agrees.Value);
        }

        // Active relations that depend on one another have many sets of duals, so only the project's own files must all agree.
        Console.WriteLine();
        yield return new Row("Optima whose duals agree", "all in common", (agreements.Count(agrees => agrees), agreements.Count),
            arguments is [] ? 1.0 : null, Unit.Successes);
    }

    private static (int Code, NlAnswer Answer) ReadBack(string name, string nl)
    {
        string text = Answer(nl);
        double[][] read = Peers.Numbers(Peers.Run(Library, "read", nl));
        int code = (int)read[0][0];
        if (read[0] is [0, double objective, double violation])
        {
            using var solved = JsonDocument.Parse(Peers.Run(Peers.Tool, "solve", nl, "--method", "interior", "--json"));
            double[] values = [.. solved.RootElement.GetProperty("variables").EnumerateObject().Select(field => field.Value.GetDouble())];
            Peers.RequireEqual($"{name}, values", values, read[1], 0);
            double reported = solved.RootElement.GetProperty("objective").GetDouble();
            Peers.RequireEqual($"{name}, objective", [reported], [objective], EvaluationAccuracy);
            Peers.RequireEqual($"{name}, violation", [0], [violation], EvaluationAccuracy);
        }

        string binary = Path.Combine(Peers.WorkFolder, "binary.nl");
        Peers.Run(Library, "binary", nl, binary);
        Answer(binary);
        double[][] again = Peers.Numbers(Peers.Run(Library, "read", binary));
        Peers.RequireEqual($"{name}, from binary", [.. again.SelectMany(line => line)], [.. read.SelectMany(line => line)], 0);
        return (code, new NlAnswer(read[1], read[2], BoundDuals(text, read[1].Length)));
    }

    /// <returns>The text of the .sol file.</returns>
    private static string Answer(string nl)
    {
        Peers.Run(Peers.Tool, nl, "-AMPL", "method=interior");
        return File.ReadAllText(Path.ChangeExtension(nl, ".sol"));
    }

    // The library reads no suffixes. Each is a heading, its name, and lines of an index and a value.
    private static double[] BoundDuals(string sol, int count)
    {
        double[] duals = new double[count];
        foreach (string line in sol.Split("\nsuffix ").Skip(1).SelectMany(suffix => suffix.TrimEnd().Split('\n').Skip(2)))
        {
            string[] fields = line.Split(' ');
            duals[int.Parse(fields[0], CultureInfo.InvariantCulture)] = double.Parse(fields[1], CultureInfo.InvariantCulture);
        }

        return duals;
    }

    // IPOPT measures its errors against the size of the duals as a whole.
    private static bool? DualsAgree(NlAnswer ours, NlAnswer? theirs)
    {
        if (theirs is null || !AreClose(ours.Values, theirs.Values, 1))
            return null;
        double[] duals = [.. theirs.Duals, .. theirs.BoundDuals];
        return AreClose([.. ours.Duals, .. ours.BoundDuals], duals, duals.Where(double.IsFinite).Append(1).Max(Math.Abs));
    }

    // IPOPT has NaN for the dual of a fixed variable, and that contradicts nothing.
    private static bool AreClose(double[] ours, double[] theirs, double scale) => ours.Length == theirs.Length
        && !ours.Zip(theirs).Any(pair => Math.Abs(pair.First - pair.Second) > IpoptAccuracy * Math.Max(scale, Math.Abs(pair.Second)));
}
