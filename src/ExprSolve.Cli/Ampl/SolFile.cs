using System.Globalization;
using ExprSolve.Cli.Reports;
using ExprSolve.Formats.Nl;

namespace ExprSolve.Cli.Ampl;

/// <summary>Writes a .sol file. It is always text, which readers tell from binary by its start, whatever the .nl file was.</summary>
internal static class SolFile
{
    // The AMPL Solver Library reads a message in pieces of 511 characters, and would take a lone line break after one for its end.
    private const int LongestLine = 400;

    // A suffix of variables, with real values.
    private const int RealOfVariables = 4;

    // Readers accept no fewer than three options. These are what Pyomo and JuMP write.
    private static readonly int[] UsualOptions = [1, 1, 0];

    /// <param name="writer">Where to write.</param>
    /// <param name="header">That of the .nl file, unless it could not be read.</param>
    /// <param name="objective">The objective's index.</param>
    /// <param name="answer">What to tell.</param>
    public static void Write(TextWriter writer, NlHeader? header, int objective, AmplAnswer answer)
    {
        foreach (string line in MessageLines(answer))
            writer.WriteLine(line);
        writer.WriteLine();

        // The tolerance counts as two options, and follows the sizes.
        int[] options = header?.Options.Length >= UsualOptions.Length ? header.Options : UsualOptions;
        double? tolerance = options == UsualOptions ? null : header?.BoundTolerance;
        int[] sizes = [header?.ConstraintCount ?? 0, answer.Duals.Count, header?.VariableCount ?? 0, answer.Values.Count];
        writer.WriteLine("Options");
        foreach (int number in (int[])[options.Length + (tolerance is null ? 0 : 2), .. options, .. sizes])
            writer.WriteLine(Words.Whole(number));
        if (tolerance is not null)
            writer.WriteLine(Number(tolerance.Value));

        foreach (double value in answer.Duals.Concat(answer.Values))
            writer.WriteLine(Number(value));
        writer.WriteLine($"objno {Words.Whole(objective)} {Words.Whole((int)answer.Result)}");

        // The protocol has no place for the duals of bounds. JuMP reads them from IPOPT's suffixes, and takes them as 0 without.
        if (header?.WantsSuffixes == true)
        {
            WriteSuffix(writer, "ipopt_zL_out", [.. answer.BoundDuals.Where(dual => !dual.IsUpper)]);
            WriteSuffix(writer, "ipopt_zU_out", [.. answer.BoundDuals.Where(dual => dual.IsUpper)]);
        }
    }

    /// <summary>The message, with no line that a reader would take for its end: an empty one, or one that starts with "Options".</summary>
    public static IEnumerable<string> MessageLines(AmplAnswer answer) => answer.Message
        .Select((sentence, k) => k == 0 ? $"{AmplAnswer.Signature}: {sentence}" : sentence)
        .SelectMany(sentence => sentence.Replace("…", "...").Select(Plain).Chunk(LongestLine))
        .Select(characters => new string(characters).Trim())
        .Where(line => line.Length > 0)
        .Select(line => line.StartsWith("Options", StringComparison.Ordinal) ? "- " + line : line);

    // Pyomo decodes the file by the locale, and only ASCII is safe in all of them.
    private static char Plain(char c) => char.IsControl(c) ? ' ' : char.IsAscii(c) ? c : '?';

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    private static void WriteSuffix(TextWriter writer, string name, BoundDual[] duals)
    {
        if (duals.Length == 0)
            return;

        // The name's length counts a closing zero, and the last two numbers say that there is no table of words for the values.
        writer.WriteLine($"suffix {Words.Whole(RealOfVariables)} {Words.Whole(duals.Length)} {Words.Whole(name.Length + 1)} 0 0");
        writer.WriteLine(name);
        foreach (BoundDual dual in duals)
            writer.WriteLine($"{Words.Whole(dual.Variable)} {Number(dual.Value)}");
    }
}
