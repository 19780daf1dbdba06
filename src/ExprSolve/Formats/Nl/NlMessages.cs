using ExprSolve.Syntax;
using static System.FormattableString;

namespace ExprSolve.Formats.Nl;

/// <summary>The wording of every diagnostic that reading an .nl file gives.</summary>
internal static class NlMessages
{
    // What the format can say and a model cannot

    public static DiagnosticMessage OtherBinaryForm =>
        Unsupported("a binary form with sizes of 64 bits or unusual numbers", "Write it as text: in AMPL, 'write gNAME;'.");

    public static DiagnosticMessage IntegerVariables =>
        Unsupported("integer or binary variables", "Relax them, or replace them by their values.");

    public static DiagnosticMessage ImportedFunction => Unsupported("an imported function", "Write it with the built-in functions.");

    public static DiagnosticMessage ImportedCall => Unsupported("a call of an imported function", "Write it with the built-in functions.");

    public static DiagnosticMessage LogicalConstraint =>
        Unsupported("a logical constraint that is more than comparisons joined by 'and'", "Solve each of its cases apart.");

    public static DiagnosticMessage Complementarity =>
        Unsupported("a complementarity condition", "Write it as an equation, such as min(a, b) = 0.");

    public static DiagnosticMessage SpecialOrderedSet => Unsupported("a special ordered set (SOS)",
        "Write the model without it. If AMPL made it from a piecewise-linear term, set 'option pl_linearize 0;'.");

    public static DiagnosticMessage TruncToDigits => Unsupported("the function trunc with a number of digits", "Write it with floor.");

    public static DiagnosticMessage IrregularPieces =>
        Unsupported("a piecewise-linear term that has other than finite slopes and rising breakpoints", "Write it with if, min or max.");

    public static DiagnosticMessage OtherOperator(NlOpcode opcode) => opcode switch
    {
        NlOpcode.Precision => Unsupported("the function precision", "Write it with floor or ceil."),
        NlOpcode.Round => Unsupported("the function round", "Write it with floor or ceil."),
        NlOpcode.AllDifferent or NlOpcode.NotAllDifferent => Unsupported("the operator alldiff", "Write the model without it."),
        NlOpcode.NumberOfText or NlOpcode.IfText => Unsupported("an 'if' or a 'numberof' of texts", "Write it with numbers."),
        _ => Unsupported(Invariant($"the operator o{(int)opcode}"), "Write the model without it."),
    };

    // What is left out. A note becomes a comment in the translation.

    public static string ConstantObjectiveNote => "is a constant, and is left out.";

    public static string OnlyBoundsNote => "Nothing but their bounds restricts the variables.";

    public static DiagnosticMessage FurtherObjectives(int count) => new(DiagnosticCode.Ignored, Invariant(
        $"The file has {count} objectives, and only the first is used. For another, edit what convert writes, or use -AMPL objno=N."));

    public static string SuffixNote(string name) => $"The suffix '{name}' is a hint for another solver, and is left out.";

    public static DiagnosticMessage IgnoredSuffix(string name) =>
        new(DiagnosticCode.Ignored, $"{SuffixNote(name)} It does not change the solutions.");

    public static DiagnosticMessage StaleNames(bool ofColumns, bool ofRows) => new(DiagnosticCode.Ignored,
        $"The names in the {(ofColumns && ofRows ? ".col and .row files" : ofColumns ? ".col file" : ".row file")} are not used: this " +
        "line shows that they were not written with this model. Write it again with its names (in AMPL, 'option auxfiles rc;'), " +
        "or remove the old ones.");

    // Damage

    public static DiagnosticMessage WrongStart => Malformed("An .nl file starts with 'g', or if it is binary, with 'b'.");

    public static DiagnosticMessage BinarySavedAsText => Malformed("The header is that of a binary file, but the file was saved as text.");

    public static DiagnosticMessage EndsTooSoon => Malformed("The file ends too soon.");

    public static DiagnosticMessage SurplusField => Malformed("This line has a field too many.");

    public static DiagnosticMessage CountTooLarge => Malformed("This counts more than the file can hold.");

    public static DiagnosticMessage NeedsNumber => Malformed("A number is missing here.");

    public static DiagnosticMessage NeedsNode => Malformed("A number, a variable or an operator is needed here.");

    public static DiagnosticMessage EmptyList => Malformed("This list is empty.");

    public static DiagnosticMessage NoSuchSegment => Malformed("No segment starts like this.");

    public static DiagnosticMessage RepeatedSegment => Malformed("This segment comes a second time.");

    public static DiagnosticMessage UndefinedVariable => Malformed("This variable is not defined above.");

    public static DiagnosticMessage RepeatedVariable => Malformed("This variable exists already.");

    public static DiagnosticMessage LacksConstraint => Malformed("The file lacks a constraint.");

    public static DiagnosticMessage LacksObjective => Malformed("The file lacks an objective that its header counts.");

    public static DiagnosticMessage LacksSides => Malformed("The file lacks the sides of its constraints.");

    public static DiagnosticMessage LacksBounds => Malformed("The file lacks the bounds of its variables.");

    public static DiagnosticMessage LacksTerms => Malformed("The file lacks some of the linear terms that its header counts.");

    public static DiagnosticMessage NeedsWholeNumber(int limit) =>
        Malformed(limit < int.MaxValue ? Invariant($"A whole number below {limit} is needed here.") : "A whole number is needed here.");

    public static DiagnosticMessage NamesOfAnotherModel(string extension, int count) => new(DiagnosticCode.Malformed,
        $"The {extension} file beside the model does not list {Spelling.Counted(count, "distinct name")}, " +
        "so it belongs to another model. Write it again, or remove it.");

    /// <summary>A fault in a binary file, which has no line to show.</summary>
    public static DiagnosticMessage AtByte(DiagnosticMessage fault, int offset) =>
        fault with { Text = Invariant($"At byte {offset}: {fault.Text}") };

    private static DiagnosticMessage Unsupported(string what, string cure) =>
        new(DiagnosticCode.Unsupported, $"The model has {what}, which is not supported. {cure}");

    private static DiagnosticMessage Malformed(string problem) =>
        new(DiagnosticCode.Malformed, $"{problem} The file is damaged or is not an .nl file; write it again.");
}
