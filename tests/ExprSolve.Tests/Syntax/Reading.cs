using System.Text;

namespace ExprSolve.Tests.Syntax;

/// <summary>What the front end makes of a text.</summary>
internal static class Reading
{
    public static double[] Residuals(this Model model, params double[] point)
    {
        double[] residuals = new double[model.Relations.Count];
        model.Compile().CreateEvaluator().Residuals(point, residuals);
        return residuals;
    }

    /// <summary>The residuals where the unknowns, in order, are 2, 3, 5, 7, ….</summary>
    public static double[] AtPrimes(this Model model) =>
        model.Residuals([.. new double[] { 2, 3, 5, 7, 11, 13, 17, 19 }.Take(model.Unknowns.Count)]);

    public static IReadOnlyList<Diagnostic> Diagnostics(string text, ParseOptions? options = null)
    {
        _ = Model.TryParse(text, out _, out IReadOnlyList<Diagnostic> diagnostics, options);
        return diagnostics;
    }

    /// <summary>Asserts that a text gives one diagnostic, on the part that is marked «thus».</summary>
    public static void AssertOne(string marked, int code, string words, ParseOptions? options = null)
    {
        string text = marked.Replace("«", "").Replace("»", "");
        var span = new TextSpan(marked.IndexOf('«'), marked.IndexOf('»') - marked.IndexOf('«') - 1);
        bool isValid = Model.TryParse(text, out _, out IReadOnlyList<Diagnostic> diagnostics, options);
        Assert.That(diagnostics.Select(found => (found.Code, found.Span)), Is.EqualTo(new[] { ($"NLE{code}", span) }),
            string.Join('\n', diagnostics));
        Assert.That(diagnostics[0].Message, Does.Contain(words));
        Assert.That(isValid, Is.EqualTo(code >= 900));
    }

    /// <summary>Loads bytes as the file of the given name would be.</summary>
    public static Model? Load(byte[] bytes, string name, out IReadOnlyList<Diagnostic> diagnostics)
    {
        Model.TryLoad(new MemoryStream(bytes), out Model? model, out diagnostics, new ParseOptions { SourceName = name });
        return model;
    }

    public static Model Load(string text, string name) =>
        Load(Encoding.UTF8.GetBytes(text), name, out var diagnostics) ?? throw new AssertionException(string.Join('\n', diagnostics));

    public static IReadOnlyList<Diagnostic> LoadDiagnostics(string text, string name)
    {
        Load(Encoding.UTF8.GetBytes(text), name, out var diagnostics);
        return diagnostics;
    }

    public static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
}
