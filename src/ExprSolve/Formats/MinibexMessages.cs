using ExprSolve.Syntax;
using static System.FormattableString;
using static ExprSolve.DiagnosticCode;
using static ExprSolve.Grammar.MinibexParser;

namespace ExprSolve.Formats;

/// <summary>The wording of every diagnostic that reading a Minibex file gives.</summary>
internal static class MinibexMessages
{
    // The file

    public static DiagnosticMessage ExpansionLimit => new(TooManyNodes,
        "Written out, this Minibex model is too large. Write it in the .nle language, whose loops are not copied as text.");

    public static DiagnosticMessage ParametersBlock =>
        new(Unsupported, "A Parameters block is not supported. Move its names to the Variables or the Constants.");

    public static DiagnosticMessage EndsTooSoon(int rule) => new(Unexpected, $"The file ends too soon. {Usage(rule)}");

    public static DiagnosticMessage CannotStandHere(string token, int rule) =>
        new(Unexpected, $"'{token}' cannot stand here. {Usage(rule)}");

    // Declarations and names

    public static DiagnosticMessage RedeclaredFunction =>
        new(Duplicate, "A function of this name is already declared. Rename one of the two.");

    public static DiagnosticMessage ConstantWithoutValue => new(Unexpected, "A constant needs a value, as in: c = 2;");

    public static DiagnosticMessage VaryingDomain => new(NotFixed, "A domain must be constant. Write this as a constraint.");

    public static DiagnosticMessage BadSizes => new(IndexCount, "An array has one to three sizes, each of at least 1.");

    public static DiagnosticMessage Redeclared(string name) =>
        new(Duplicate, $"'{name}' is already declared. Remove one of the two, or rename it.");

    public static DiagnosticMessage UndeclaredName(string name, string? nearest) =>
        new(NotFixed, $"'{name}' is not declared. Add it to the Variables.{(nearest is null ? "" : $" Did you mean '{nearest}'?")}");

    public static DiagnosticMessage UnusedName(string name) =>
        new(NotFixed, $"'{name}' is not declared, and nothing uses it as a name for the right side. Declare it, or correct it.");

    // Numbers and operators

    public static DiagnosticMessage Underflow => new(BadNumber, "This is too small for a double and would be read as 0. Change the units.");

    public static DiagnosticMessage BadBits => new(BadNumber, "These are not the bits of a number. Give at most 16 hexadecimal digits.");

    public static DiagnosticMessage FarReachingSign => new(SuspectNumber,
        "In Minibex this sign reaches over the '*' or '/' that follows, so a/-b*c is a/(-(b*c)). Add brackets to show what is meant.");

    public static DiagnosticMessage NeedsWholeNumber => new(NotWhole, "A size, an index or a range needs a constant whole number.");

    public static DiagnosticMessage IntervalAsNumber => new(Unsupported,
        "An interval is supported only as a domain or the right side of '=' or 'in'. Use one number, or a variable.");

    public static DiagnosticMessage ConstraintAsValue =>
        new(ConditionMismatch, "A constraint is not a value. Write it as a statement of its own.");

    public static DiagnosticMessage BareExpression => new(NoRelation, "This has no '=', '<=' or '>='. Add its right side.");

    // Arrays

    public static DiagnosticMessage UnevenParts => new(BadList, "The parts of this vector or matrix differ in size. Make them agree.");

    public static DiagnosticMessage NeedsScalar(MinibexArray value) =>
        new(IndexCount, $"A scalar is needed here, but this is {Size(value)}. Index it, as in x(1).");

    public static DiagnosticMessage WrongSize(MinibexArray value, MinibexArray needed) =>
        new(IndexCount, $"This is {Size(value)}, but {Size(needed)} is needed. Make the sizes agree.");

    public static DiagnosticMessage CannotCombine(string sign, MinibexArray left, MinibexArray right) => new(IndexCount,
        $"'{sign}' cannot combine {Size(left)} with {Size(right)}. Index or transpose one of them; a dot product is x'*y.");

    public static DiagnosticMessage TooManyIndices(MinibexArray value) => new(IndexCount, $"This has too many indices for {Size(value)}.");

    public static DiagnosticMessage IndexOutOfRange(int index, int first, int last) =>
        new(OutOfRange, Invariant($"The index {index} must be from {first} to {last}."));

    // Functions

    public static DiagnosticMessage RangeAsArgument => new(Unexpected, "An argument cannot be a range.");

    public static DiagnosticMessage MisplacedValue => new(Unexpected, "An argument has no value, and an assignment needs one.");

    public static DiagnosticMessage UnsupportedOperator(string name) =>
        new(Unsupported, $"The Minibex operator '{name}' is not supported. Write the model without it.");

    public static DiagnosticMessage UndefinedFunction(string name) => new(Unsupported,
        $"'{name}' is not a function, or not one that is supported. Declare it above, or write {name}*(…) for a product.");

    public static DiagnosticMessage WrongArgumentCount(string name, int arity) =>
        new(ArgumentCount, $"'{name}' takes {Spelling.Counted(arity, "argument")}.");

    public static DiagnosticMessage Recursion(string name) => new(Cycle, $"'{name}' calls itself, which a function cannot do.");

    private static string Size(MinibexArray value) => value switch
    {
        { IsScalar: true } => "a scalar",
        { Layers: > 1 } => Invariant($"{value.Layers}×{value.Rows}×{value.Columns}"),
        _ => Invariant($"{value.Rows}×{value.Columns}"),
    };

    // How the construct that the parser was in is written.
    private static string Usage(int rule) => rule switch
    {
        RULE_file =>
            "A Minibex file has the blocks Constants, Variables, Minimize and Constraints in that order, and closes with 'end'.",
        RULE_symbols or RULE_symbol or RULE_size => "A declaration is written: x[3] in [0, 1];",
        RULE_function => "A function is written: function f(x) y = x^2; return y + 1; end",
        RULE_loop or RULE_range => "A loop is written: for i = 1:n; … end",
        _ => "Check for a missing operator, bracket or ';' before it.",
    };
}
