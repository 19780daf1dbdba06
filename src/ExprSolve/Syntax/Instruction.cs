using System.Runtime.CompilerServices;

namespace ExprSolve.Syntax;

/// <summary>What an <see cref="Instruction"/> does, and what its argument is.</summary>
internal enum Code : byte
{
    /// <summary>A whole number, which is the argument.</summary>
    Integer,

    /// <summary>An entry of <see cref="CompactSyntax.Numbers"/> that is the number written.</summary>
    Exact,

    /// <summary>An entry of <see cref="CompactSyntax.Numbers"/> that is the nearest double to it.</summary>
    Rounded,
    Pi,
    Infinity,

    /// <summary>A name with neither indices nor arguments; the argument is its symbol.</summary>
    Name,

    /// <summary>A loop index or a function's argument, by its slot in the frame.</summary>
    Local,

    /// <summary>Elements of an array or cells of a table, by <see cref="Reference"/>. It ends a <see cref="Fixed"/> stretch.</summary>
    Element,

    /// <summary>A call, by <see cref="Reference"/>.</summary>
    Call,

    /// <summary>As <see cref="Element"/>, of a function's argument, whose slot is the target.</summary>
    LocalElement,

    /// <summary>Turns the two ends of a slice into the array of its indices.</summary>
    Slice,

    /// <summary>The real part, or with the argument 1 the imaginary part.</summary>
    Part,

    /// <summary>Follows an item of a list; the argument is the address at which the item's code starts.</summary>
    Item,

    /// <summary>An <see cref="Item"/> of a <see cref="ListLiteral"/>. It ends the code of one element, as a return does.</summary>
    LiteralItem,

    /// <summary>Makes one array of as many items as the argument says.</summary>
    List,
    MatrixProduct,

    /// <summary>Gives the pure number before it a unit, by its number among the <see cref="CompactSyntax.Units"/>.</summary>
    Unit,

    Negate, Not, Add, Subtract, Multiply, Divide, Power, And, Or,

    // With the argument 1, a comparison is followed by another in a chain, and leaves its right side for that one.
    Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,

    // These four skip a side that is already ruled out, by jumping to their argument.
    AndThen, OrElse, Then, Else,

    /// <summary>Ends <c>condition Then value Else value</c>.</summary>
    If,

    /// <summary>Starts a stretch that must give numbers while binding: indices, a range or a filter.</summary>
    Fixed,

    /// <summary>Starts the <see cref="Loop"/> of its argument, from the two numbers before it.</summary>
    Range,

    /// <summary>Goes to the innermost loop's <see cref="Next"/> unless the condition before it holds.</summary>
    Where,

    /// <summary>Ends a pass of the innermost loop.</summary>
    Next,

    /// <summary>Starts a sum, a product, a minimum or a maximum, with no terms yet.</summary>
    Empty,

    // These take one term, take every element of an array, and end the reduction. The argument is the Op that joins two terms.
    Term, Terms, Reduction,

    /// <summary>Follows the two limits of an integral, and makes its variable a local; the argument is that variable's symbol.</summary>
    Limits,

    /// <summary>Follows the integrand, with the same argument.</summary>
    Integral,

    /// <summary>Precedes the arguments of any call of <c>der</c>, whose address is the argument.</summary>
    Derive,

    /// <summary>Labels the rows of the next relation with a symbol.</summary>
    Label,

    /// <summary>Makes the value before it the uncertainty of the next relation; the argument is 1 for a percentage.</summary>
    Uncertainty,

    /// <summary>Adds a row; the argument is a <see cref="RelationKind"/>.</summary>
    Relation,

    /// <summary>Adds a row and leaves its right side for the next link of the chain.</summary>
    Link,

    /// <summary>Adds a row for a bare expression.</summary>
    Expression,

    /// <summary>Adds the row of an objective; the argument is 1 for <c>maximize</c>.</summary>
    Objective,

    /// <summary>Records the indices of one element of an array that is being declared.</summary>
    Tuple,

    /// <summary>Takes two bounds. The argument is the number of the unit that follows them, or <see cref="Declaration.None"/>.</summary>
    Bounds,
    Start,

    /// <summary>Jumps over declarations, whose code runs when it is needed.</summary>
    Skip,
    Return,

    // The resolver puts these in place of a name or a call.
    Euler, Count, Whole, Invalid, BuiltInCall, SpecialCall, ValueCall, HostCall, LetCall, Derivative, Interpolation, Spline,

    // The resolver blanks an instruction with this.
    Nothing,

    // These do nothing. They are emitted only for a SyntaxTree.
    Plus, Formal, DeclaredUnit, Declarator, Variables, Parameter, Let, Data, Include,
}

/// <summary>One node of the syntax in postfix order, which is also one step of the binder. Twelve bytes.</summary>
internal readonly struct Instruction(Code code, int argument, int start, int end)
{
    private const int LongestSpan = (1 << 24) - 1;

    public readonly int Argument = argument;
    public readonly int Start = start;
    private readonly uint _lengthAndCode = (uint)Math.Min(end - start, LongestSpan) << 8 | (byte)code;

    public Code Code => (Code)_lengthAndCode;

    /// <summary>The text of the node and its operands, cut short at 16 million characters.</summary>
    public TextSpan Span => new(Start, (int)(_lengthAndCode >> 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Instruction With(Code code, int argument) => new(code, argument, Start, Span.End);
}
