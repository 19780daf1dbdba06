namespace ExprSolve.Syntax;

/// <summary>
/// What a diagnostic says: the fault and its cure. Only the classes whose names end in <c>Messages</c> make these, so that the code
/// that finds a fault holds none of its wording.
/// </summary>
internal sealed record DiagnosticMessage(DiagnosticCode Code, string Text)
{
    public bool IsError => Code < DiagnosticCode.FirstWarning;

    /// <summary>Whether it says that a name is part of a notation that the language does not read, and so is no slip of the hand.</summary>
    public bool DoubtsNotation { get; init; }

    /// <summary>The text between two parts that are both at fault, which is not underlined.</summary>
    public TextSpan Gap { get; init; }

    /// <summary>Other places that led to the fault, whose lines are shown below its own.</summary>
    public TextSpan[] Causes { get; init; } = [];

    /// <summary>The cures that can be made without asking anything more, the likeliest first.</summary>
    public Rewrite[] Rewrites { get; private init; } = [];

    /// <summary>The same message with further cures. A null stands for one that does not apply.</summary>
    public DiagnosticMessage Offering(params Rewrite?[] rewrites) => this with { Rewrites = [.. Rewrites, .. rewrites.OfType<Rewrite>()] };

    public PlacedMessage At(TextSpan span) => new(span, this);
}

/// <summary>A message and the text that it is about, for a fault that is found in one place and reported in another.</summary>
internal sealed record PlacedMessage(TextSpan Span, DiagnosticMessage Message);
