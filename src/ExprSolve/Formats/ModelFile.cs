namespace ExprSolve.Formats;

/// <summary>Reads a model from a file.</summary>
internal static class ModelFile
{
    public static Model? Load(string path, Stream? stream, ParseOptions options, out IReadOnlyList<Diagnostic> diagnostics) =>
        throw new NotImplementedException();
}
