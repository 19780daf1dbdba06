namespace ExprSolve.Syntax;

/// <summary>What a <see cref="SyntaxNode"/> stands for, and what its name and children are. Later versions may add kinds.</summary>
public enum SyntaxKind
{
    /// <summary>The whole text; the children are its statements.</summary>
    Root,

    /// <summary>
    /// A <c>var</c> statement: a <see cref="Declarator"/> for each name, then any <see cref="Bounds"/> and <see cref="Start"/>.
    /// </summary>
    Variables,

    /// <summary>A <c>param</c> statement: a <see cref="Declarator"/> and its value.</summary>
    Parameter,

    /// <summary>A <c>let</c> statement: a <see cref="Declarator"/>, any <see cref="Argument"/>s, and the value.</summary>
    Let,

    /// <summary>A <c>data</c> statement: a <see cref="Declarator"/>. The name is the path.</summary>
    Data,

    /// <summary>A <c>for</c> statement: its <see cref="Range"/>s and <see cref="Where"/>s, then the statements of its body.</summary>
    For,

    /// <summary>
    /// A relation: its two sides, with its label as the name and <see cref="SyntaxNode.RelationKind"/> set. A chain gives one for each
    /// sign, and neighbours share the side between them.
    /// </summary>
    Relation,

    /// <summary>A statement that is a bare expression, its only child.</summary>
    Expression,

    /// <summary>A name where it is declared; the children of an array's are its <see cref="Range"/>s and <see cref="Where"/>s.</summary>
    Declarator,

    /// <summary>The name of a function's argument, where it is declared.</summary>
    Argument,

    /// <summary><c>in [lower, upper]</c>.</summary>
    Bounds,

    /// <summary><c>start value</c>.</summary>
    Start,

    /// <summary><c>i in first..last</c>, with the index as the name if there is one; or the ends of a slice.</summary>
    Range,

    /// <summary><c>where condition</c>.</summary>
    Where,

    /// <summary>Values or lists in square brackets.</summary>
    List,

    /// <summary>A number, a <c>date("…")</c>, <c>pi</c> or <c>inf</c>; see <see cref="SyntaxNode.Value"/>.</summary>
    Number,

    /// <summary>A use of an unknown, a param, a let or a constant.</summary>
    Name,

    /// <summary>A use of a loop's index or of a function's argument.</summary>
    Local,

    /// <summary>
    /// An element of the named array; the children are the indices. For a table, the first child is a <see cref="Column"/>.
    /// </summary>
    Element,

    /// <summary>The name after the dot in <c>obs.time[i]</c> or <c>V.re</c>.</summary>
    Column,

    /// <summary>A call of the named function; the children are the arguments.</summary>
    Call,

    /// <summary>A prefix operator, named <c>+</c>, <c>-</c> or <c>not</c>; or <c>.re</c> or <c>.im</c> after an element.</summary>
    Unary,

    /// <summary>
    /// An infix operator, whose name is its ASCII form however it was written: <c>+ - * / @ ^ == != &lt; &lt;= &gt; &gt;= and or</c>.
    /// A chain of comparisons is joined by <c>and</c>.
    /// </summary>
    Binary,

    /// <summary>A condition and its two branches.</summary>
    If,

    /// <summary>
    /// A <c>sum</c>, <c>prod</c> or <c>integral</c>, or a <c>min</c> or <c>max</c> over a range, which is the name:
    /// any <see cref="Range"/>s and <see cref="Where"/>s, then the term.
    /// </summary>
    Reduction,

    /// <summary>A <see cref="SyntaxStatement"/> that has an error. No node has this kind.</summary>
    Error,

    /// <summary>A <c>minimize</c> statement: the objective is its only child, and any label is its name.</summary>
    Minimize,

    /// <summary>A <c>maximize</c> statement, with the same parts.</summary>
    Maximize,

    /// <summary>An <c>include</c> statement. The name is the path; a tree does not read the file.</summary>
    Include,

    /// <summary>
    /// <c>± value</c>, the last child of a <see cref="Parameter"/> or a <see cref="Relation"/> that has one. The name is <c>%</c> for a
    /// percentage.
    /// </summary>
    Uncertainty,

    /// <summary>
    /// A unit, whose name is the text in its brackets. After a value, that is its child. In a declaration it has none, and is the last
    /// child of a <see cref="Declarator"/> or of <see cref="Bounds"/>, or follows an <see cref="Argument"/>.
    /// </summary>
    Unit,
}
