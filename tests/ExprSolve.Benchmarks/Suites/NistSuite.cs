using System.Globalization;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// Fits NIST's nonlinear regression datasets with one predictor, and counts the digits that agree with the certified values.
/// </summary>
internal sealed class NistSuite : Suite
{
    private const int Estimate = 2, Deviation = 3, CertifiedDigits = 11;

    public override string Name => "nist";

    public override string Summary => "FOLDER: digits of agreement on the .dat files of NIST's Statistical Reference Datasets";

    public override bool IsDefault => false;

    public override IEnumerable<Row> Run(string[] arguments)
    {
        if (arguments is not [string folder] || !Directory.Exists(folder))
            throw new BenchmarkException("Name one folder of .dat files.");
        Console.WriteLine(
            "| Dataset | Start 1: estimates, errors | Start 2: estimates, errors | No start: sum of squares |\n|---|--:|--:|--:|");
        foreach (string path in Directory.GetFiles(folder, "*.dat").Order())
        {
            string[] lines = [.. File.ReadLines(path).Select(line => line.Trim())];
            double[][] table =
                [.. lines.Where(line => line is ['b', >= '1' and <= '9', ' ', ..]).Select(line => Numbers(line.Split('=')[1]))];
            double squares = Numbers(lines.First(line => line.StartsWith("Residual Sum", StringComparison.Ordinal)).Split(':')[1])[0];
            Model model = ModelOf(lines, table.Length);
            string unaided = model.Solve().Fit is { } fit ? Digits([(fit.SumOfSquares, squares)]) : "failed";
            Console.WriteLine(
                $"| {Path.GetFileNameWithoutExtension(path)} | {From(model, table, 0)} | {From(model, table, 1)} | {unaided} |");
        }

        return [];
    }

    private static Model ModelOf(string[] lines, int unknowns)
    {
        string formula =
            string.Concat(lines.SkipWhile(line => !line.StartsWith("y ", StringComparison.Ordinal)).TakeWhile(line => line.Length > 0));
        formula = formula[(formula.IndexOf('=') + 1)..formula.LastIndexOf('+')].Replace('[', '(').Replace(']', ')');
        IEnumerable<string> rows = lines.Skip(Array.FindLastIndex(lines, line => line.StartsWith("Data:", StringComparison.Ordinal)) + 1)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).Where(cells => cells.Length > 0)
            .Select(cells => $"{cells[0]} ~ f({cells[1]})");
        string names = string.Join(", ", Enumerable.Range(1, unknowns).Select(k => $"b{k}"));
        return Model.Parse($"var {names}\nlet f(x) = {formula}\n{string.Join('\n', rows)}");
    }

    private static string From(Model model, double[][] table, int start)
    {
        var solver = new Solver(model);
        for (int j = 0; j < table.Length; j++)
            solver.SetStart(j, table[j][start]);
        return solver.Solve() is { Fit: { } fit } result
            ? $"{Digits(result.Best.Zip(table.Select(row => row[Estimate])))}, "
                + $"{Digits(fit.StandardErrors.Zip(table.Select(row => row[Deviation])))}"
            : "failed";
    }

    private static string Digits(IEnumerable<(double Ours, double Certified)> pairs) =>
        Math.Min(CertifiedDigits, pairs.Min(pair => -Math.Log10(Math.Abs(pair.Ours / pair.Certified - 1))))
            .ToString("F1", CultureInfo.InvariantCulture);

    private static double[] Numbers(string text) =>
        [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
}
