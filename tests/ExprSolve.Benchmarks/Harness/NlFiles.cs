namespace ExprSolve.Benchmarks.Harness;

/// <summary>Models with an objective as .nl files in the work folder, where every solver reads the same bytes.</summary>
internal static class NlFiles
{
    /// <summary>Writes a model as an .nl file that minimises, and returns its path.</summary>
    public static string Export(Model model)
    {
        string path = Path.Combine(Peers.WorkFolder, "optimum.nl");
        File.WriteAllText(path, NlWriter.Write(model));
        return path;
    }

    /// <summary>The .nle and .nl files with an objective in some files and folders. Each new file replaces the last.</summary>
    public static IEnumerable<(string Source, Model Model, string Nl)> Of(string[] places)
    {
        foreach (string source in places.SelectMany(FilesIn))
        {
            var options = new ParseOptions { Tables = new Solvers.CsvFolder(Path.GetDirectoryName(Path.GetFullPath(source))!) };
            if (!Model.TryLoad(source, out Model? model, out IReadOnlyList<Diagnostic> diagnostics, options))
                throw new BenchmarkException(diagnostics[0].ToString());
            if (model.Bound.ObjectiveRow >= 0)
                yield return (source, model, IsNl(source) ? Copy(source) : Export(model));
        }
    }

    public static bool IsNl(string path) => Path.GetExtension(path) == ".nl";

    private static IEnumerable<string> FilesIn(string place)
    {
        if (!Path.Exists(place))
            throw new BenchmarkException($"There is no file or folder {place}.");
        return File.Exists(place)
            ? [place]
            : Directory.GetFiles(place, "*", SearchOption.AllDirectories)
                .Where(path => IsNl(path) || Path.GetExtension(path) == ".nle")
                .Order(StringComparer.Ordinal);
    }

    private static string Copy(string source)
    {
        string path = Path.Combine(Peers.WorkFolder, "optimum.nl");
        File.WriteAllBytes(path, File.ReadAllBytes(source));
        return path;
    }
}
