namespace ExprSolve.Binding;

/// <summary>Takes a text through parsing and binding.</summary>
internal sealed class FrontEnd
{
    public static Model? Parse(string text, ParseOptions options, out IReadOnlyList<Diagnostic> diagnostics) =>
        throw new NotImplementedException();

    public Model? Rebind(IReadOnlyDictionary<string, double> values, out IReadOnlyList<Diagnostic> diagnostics) =>
        throw new NotImplementedException();
}
