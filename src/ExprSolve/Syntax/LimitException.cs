namespace ExprSolve.Syntax;

/// <summary>A text is past a limit, so work on it stops. The front end turns this into a diagnostic.</summary>
internal sealed class LimitException(DiagnosticCode code, string message, TextSpan span) : Exception(message)
{
    public DiagnosticCode Code { get; } = code;

    public TextSpan Span { get; } = span;

    public static LimitException TooDeep(string what, int limit, TextSpan span) => new(
        DiagnosticCode.TooDeep,
        FormattableString.Invariant($"{what} nest more than {limit:N0} deep here. Give the inner parts names with 'let'."),
        span);

    public static LimitException TooManyNodes(int limit, TextSpan span) => new(
        DiagnosticCode.TooManyNodes,
        FormattableString.Invariant($"With its loops and functions expanded, the model passes the limit of {limit:N0} expression nodes. ") +
        "Check the sizes of its ranges.",
        span);

    public static LimitException TooLarge(int limit) => new(
        DiagnosticCode.TooLarge,
        FormattableString.Invariant($"The text is longer than the limit of {limit:N0} bytes. Write repeated equations as loops over data."),
        default);

    public static LimitException OutOfMemory() =>
        new(DiagnosticCode.TooLarge, "The model needs more memory than this process may use. Make it smaller, or allow more.", default);

    public Diagnostic ToDiagnostic(SourceText source) => new(Code, Message, source, Span);
}
