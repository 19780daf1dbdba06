using System.Globalization;
using System.Text;
using ExprSolve.Syntax.Units;
using static System.FormattableString;
using static ExprSolve.DiagnosticCode;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>The wording of every diagnostic that parsing a .nle text gives. A string or a passage is a piece of the user's text.</summary>
internal static class SyntaxMessages
{
    // Characters, words and brackets

    public static DiagnosticMessage UnclosedComment => new(Unclosed, "This comment is never closed. End it with '*/'.");

    public static DiagnosticMessage RaisedLetter => new(StrayCharacter, "A raised letter is not a power. Write it with '^', as in x^n.");

    public static DiagnosticMessage QuotedRemark =>
        new(Unexpected, "Quotes hold only the path or a header of a table. Start a comment with '#'.");

    public static DiagnosticMessage UnclosedQuote(bool mayBeRemark) => new(Unclosed,
        "This quote is never closed. Add the second one on the same line." + (mayBeRemark ? " For a comment, use '#' or /* … */." : ""));

    public static DiagnosticMessage Stray(Rune character, Passage place) =>
        new DiagnosticMessage(StrayCharacter, $"The character {Shown(character)} has no meaning here. {CureFor(character)}")
            .Offering(PlainFor(character) is { } plain ? place.Becomes(plain) : null);

    public static DiagnosticMessage RootSign(Passage sign, Passage radicand) => Stray(new Rune('√'), sign)
        .Offering(sign.Through(radicand).Becomes(radicand.Text[0] == '(' ? $"sqrt{radicand.Text}" : $"sqrt({radicand.Text})"));

    public static DiagnosticMessage DegreesOfTemperature(Passage unit) =>
        new DiagnosticMessage(StrayCharacter, $"{unit} is not read as a unit. {Workarounds.Unit}").Offering(InBrackets(unit));

    public static DiagnosticMessage ReservedWordAsName(string word) =>
        new(ReservedWord, $"'{word}' is a reserved word, so it cannot be a name. Choose another, such as {word}_1.");

    public static DiagnosticMessage ConstantRedefined(string word) =>
        new(ReservedWord, $"'{word}' is a reserved word with a built-in value. Remove this, or choose another name.");

    public static DiagnosticMessage PiOnTheLeft(Passage word, Passage right) =>
        new DiagnosticMessage(SuspectName, $"'{word}' is a reserved word with a built-in value. If that is meant, write {right} = pi.")
            .Offering(word.Through(right).Becomes($"{right.Text} = pi"));

    public static DiagnosticMessage Unfinished(string last) =>
        new(Unexpected, $"This statement stops after '{last}', and the next line is another. Write what is missing.");

    public static DiagnosticMessage UnclosedBracket(bool isRound) =>
        new(Unclosed, $"This '{(isRound ? '(' : '[')}' is never closed. Add the '{(isRound ? ')' : ']')}' that ends it.");

    public static DiagnosticMessage UnopenedBracket(string bracket) =>
        new(Unexpected, $"This '{bracket}' closes nothing. Remove it, or add the bracket that opens it.");

    public static DiagnosticMessage MismatchedBracket(string closing, string opening, int line, int column) =>
        new(Unclosed, Invariant($"This '{closing}' cannot close the '{opening}' at {line}:{column}. Use the matching bracket."));

    public static DiagnosticMessage SecondPairOfIndices => CannotStandHere("[",
        "Put all the indices in one pair, as in u[i, j]. A unit follows a space.");

    public static DiagnosticMessage IndexOfExpression =>
        CannotStandHere("[", "Only a name takes an index. Name the array first, as in: let r = A @ x; r[1] = 0.");

    public static DiagnosticMessage ColonAsSlice =>
        CannotStandHere(":", "A slice has two dots and both of its ends, as in x[2..n] or A[1, 1..n].");

    public static DiagnosticMessage PrimeAsTranspose => new(StrayCharacter,
        "A prime has no meaning here. Write transpose(A) for a matrix; a vector serves as a row and as a column.");

    public static DiagnosticMessage BraceOutsideLoop => CannotStandHere("{",
        "Braces hold the body of a 'for'. Start a comment with '#', group with round brackets, and choose with: if … then … else ….");

    // The habits of other languages

    // Whether '!=' may stand here depends on more than the signs.
    public static DiagnosticMessage ForeignOperator(Passage sign, string meant) =>
        new DiagnosticMessage(Unexpected, $"'{sign}' is not an operator. Write '{meant}'{(meant == "!=" ? ", in a condition" : "")}.")
            .Offering(meant == "!=" ? null : sign.Becomes(meant));

    public static DiagnosticMessage ForeignStatement(Passage word, string meant, string next) =>
        new DiagnosticMessage(Unexpected, $"No statement starts with '{word}'. Did you mean '{meant}'? For a product, write {word}*{next}.")
            .Offering(word.Becomes(meant));

    public static DiagnosticMessage ForeignObjective(Passage word, string meant) =>
        new DiagnosticMessage(Unexpected, $"An objective starts with '{meant}', not '{word}'.").Offering(word.Becomes(meant));

    public static DiagnosticMessage ColonAfterObjective(string word) =>
        new(ReservedWord, $"'{word}' is a reserved word that starts an objective. Remove the colon, or choose another label.");

    public static DiagnosticMessage ObjectiveAsEquation(string word, string name) =>
        new(Unexpected, $"An objective is an expression, without '='. To name it, write {word} {name}: and then the expression.");

    public static DiagnosticMessage SubjectTo =>
        new(Unexpected, "Constraints need no such words. Write each as a relation of its own, on a new line or after a semicolon.");

    public static DiagnosticMessage CellInRoundBrackets(string name) =>
        new(Unexpected, $"A cell of a table takes square brackets, as in {name}[i]. A function has no prefix.");

    public static DiagnosticMessage PrefixedName(ForeignName name, Passage place) => new DiagnosticMessage(Unexpected, name.Meant is null
            ? $"Names have no prefix, and '{name.Member}' is not built in. Drop '{name.Prefix}.' and define it with let."
            : $"Functions and constants have no prefix. Drop '{name.Prefix}.' and write {name.Meant}.")
        .Offering(name.Replacement is null ? null : place.Becomes(name.Replacement));

    public static DiagnosticMessage IfAsFunction(Passage call, string condition, string then, string otherwise)
    {
        Rewrite choice = call.Becomes($"(if {condition} then {then} else {otherwise})");
        return new DiagnosticMessage(Unexpected, $"'if' is not a function. {choice.Title}.").Offering(choice);
    }

    public static DiagnosticMessage ArrowAsAssignment(Passage arrow) => new DiagnosticMessage(SuspectNumber,
            "'<-' is read as 'less than minus'. For an equation, write '='; for the inequality, put a space after '<'.")
        .Offering(arrow.Becomes("="), arrow.Becomes("< -"));

    public static DiagnosticMessage CommentAsDivision(Passage slashes) => new DiagnosticMessage(SuspectNumber,
            "'//' starts a comment, so the rest of the line is left out. To divide, write a/b or floor(a/b); for a comment, add a space.")
        .Offering(slashes.Becomes("/"), slashes.Becomes(" // ", "Keep the comment"));

    // Notations that the language lacks

    public static DiagnosticMessage PlusMinusAsMinus(Passage signs, bool mayBeUncertainty) => new DiagnosticMessage(SuspectNumber,
            $"'{signs}' is read as a minus sign, not as ± (or +/-). To subtract, write '-' alone. {UncertaintyMessages.Usage}")
        .Offering(mayBeUncertainty ? signs.Becomes("±") : null, signs.Becomes("-"));

    public static DiagnosticMessage DateAsArithmetic(TypedDate date)
    {
        string operation = date.Separator == '/' ? "division" : "subtraction";
        return new DiagnosticMessage(SuspectNumber,
                $"{date.Passage} is read as a {operation}, not as a date. {Workarounds.Date} For the {operation}, add spaces.")
            .Offering(AsDays(date), date.Passage.Becomes(string.Join($" {date.Separator} ", date.Parts)));
    }

    public static DiagnosticMessage DateWithPoints(TypedDate date) =>
        new DiagnosticMessage(MissingOperator, $"{date.Passage} is not a number. {Workarounds.Date}").Offering(AsDays(date));

    public static DiagnosticMessage UnitAfterNumber(UnitSuffix suffix, bool mayBeUnknown) =>
        new DiagnosticMessage(MissingOperator, $"There is no operator between '{suffix.Number}' and '{suffix.Name}'. {CureFor(suffix)}")
            .Offering([.. RewritesOf(suffix).Where(rewrite => mayBeUnknown || rewrite is { IsProduct: false })]);

    /// <summary>The cures for a unit or a prefix after a number, with or without a space.</summary>
    public static string CureFor(UnitSuffix suffix)
    {
        string unit = suffix.MayBeUnit ? $" {Workarounds.Unit}" : "";
        string prefix = Scaled(suffix) is { } scaled ? $" For the prefix, write {scaled}." : "";
        return $"'{suffix.Name}' is not read as a unit or a prefix.{unit}{prefix} If it is a name, put '*' before it.";
    }

    /// <inheritdoc cref="CureFor(UnitSuffix)"/>
    public static Rewrite?[] RewritesOf(UnitSuffix suffix) =>
    [
        suffix.MayBeUnit && !suffix.Number.FollowsTightSign ? InBrackets(suffix.Unit) : null,
        Scaled(suffix) is { } scaled ? suffix.Number.Through(suffix.Name).Becomes(scaled) : null,
        Joined(suffix.Number, "*", suffix.Name) with { IsProduct = true },
    ];

    // Numbers

    public static DiagnosticMessage FractionInExponent(Passage fraction) => new DiagnosticMessage(SuspectNumber,
            "Only the 1 is the exponent, so x^1/2 is half of x. For a root, put the fraction in brackets: x^(1/2).")
        .Offering(fraction.Becomes($"({fraction.Text})"), fraction.Becomes($"1 / {fraction.Text[2..]}"));

    public static DiagnosticMessage SignAsSeparator(Passage spaceAndSign) => new DiagnosticMessage(SuspectNumber,
            "This sign joins its neighbours into one item. For two items, put a comma before it; for one, a space after it.")
        .Offering(spaceAndSign.Becomes($",{spaceAndSign.Text}", "Make two items"),
            spaceAndSign.Becomes($"{spaceAndSign.Text} ", "Keep one"));

    public static DiagnosticMessage LostSuperscript(Passage number) => new DiagnosticMessage(SuspectNumber,
            "This is read as it stands, not as a power of ten. For a power, write as in 1.5e-3; otherwise use '*' and spaces.")
        .Offering(number.Becomes($"10^{number.Text[2..]}", "Make it a power of ten"));

    public static DiagnosticMessage SplitNumber(Passage whole, string number) =>
        new DiagnosticMessage(MissingOperator, $"{whole} is not read as one number. Write {SourceText.Quote(number)}.")
            .Offering(whole.Becomes(number));

    public static DiagnosticMessage LetterAsTimes(Passage number, char letter, Passage factor)
    {
        Rewrite product = Joined(number, "*", factor);
        return new DiagnosticMessage(MissingOperator, $"The letter {letter} is no multiplication sign. {product.Title}.").Offering(product);
    }

    public static DiagnosticMessage UncertaintyAsFactor(Passage number, Passage bracket) => new DiagnosticMessage(SuspectNumber,
            $"{number}{bracket} is read as a product, not as a value with the uncertainty of its last digits. " +
            $"For the value, write {number}; for the product, {number}*{bracket}. A param's uncertainty follows '±'.")
        .Offering(number.Through(bracket).Becomes(number.Text), Joined(number, "*", bracket));

    /// <summary>For <c>10e^-3</c>, where <paramref name="power"/> starts at the e. Its author may mean 10^-3 as well as 10e-3.</summary>
    public static DiagnosticMessage EulerAsExponent(Passage number, Passage power, string exponent)
    {
        Passage whole = number.Through(power);
        string[] numbers = number.Text == "10" ? [$"1e{exponent}", $"10e{exponent}"] : [$"{number.Text}e{exponent}"];
        string cure = string.Join($" for 10^{exponent}, or for ten times that ", numbers);
        return new DiagnosticMessage(SuspectNumber,
                $"{whole} is read as {number}*exp({exponent}), not with a power of ten. Write {cure}; for the exponential, add '*'.")
            .Offering([.. numbers.Select(text => whole.Becomes(text)), Joined(number, "*", power)]);
    }

    public static DiagnosticMessage Underflow(string number) =>
        new(BadNumber, $"{number} is too small for a double and would be read as 0. Change the units.");

    public static DiagnosticMessage Overflow(string number) =>
        new(BadNumber, $"{number} is past the largest double, about 1.8e308. Change the units, or write inf.");

    public static DiagnosticMessage GroupedDigits(Passage number)
    {
        Rewrite plain = number.Becomes(number.Text.Replace("_", "", StringComparison.Ordinal));
        return new DiagnosticMessage(BadNumber, $"Digits are not grouped. {plain.Title}.").Offering(plain);
    }

    public static DiagnosticMessage Hexadecimal(Passage number, string name)
    {
        bool fits = ulong.TryParse(number.Text.AsSpan("0x".Length), NumberStyles.HexNumber, CultureInfo.InvariantCulture, out ulong value);
        return new DiagnosticMessage(BadNumber, $"There are no hexadecimal numbers. Write {number} in decimal, or 0*{name} for a product.")
            .Offering(fits ? number.Becomes(Invariant($"{value}")) : null);
    }

    /// <summary>For <c>1.5d3</c> and <c>1.5d-3</c>, where <paramref name="rest"/> starts at the d.</summary>
    public static DiagnosticMessage FortranExponent(Passage digits, Passage rest)
    {
        string tail = rest.Text;
        string number = $"{digits.Text}e{tail[1..]}";
        string product = $"{digits.Text}*{(char.IsAsciiDigit(tail[1]) ? tail : $"{tail[0]} {tail[1]} {tail[2..]}")}";
        Passage whole = digits.Through(rest);
        return new DiagnosticMessage(BadNumber,
                $"{whole} could mean the number {SourceText.Quote(number)} or {SourceText.Quote(product)}. Write the one that you mean.")
            .Offering(whole.Becomes(number), whole.Becomes(product));
    }

    public static DiagnosticMessage CommaInNumber(Passage number, bool mayBeDecimal, bool mayGroupThousands)
    {
        Rewrite pointed = number.Becomes(number.Text.Replace(',', '.'));
        Rewrite ungrouped = number.Becomes(number.Text.Replace(",", "", StringComparison.Ordinal));
        if (!mayBeDecimal)
            return new DiagnosticMessage(DecimalComma, $"Digits are not grouped. {ungrouped.Title}.").Offering(ungrouped);
        string grouped = mayGroupThousands ? $", or {SourceText.Quote(ungrouped.NewText)} if the comma groups thousands" : "";
        return new DiagnosticMessage(DecimalComma, $"{number} is not a number: the decimal mark is a point. {pointed.Title}{grouped}.")
            .Offering(pointed, mayGroupThousands ? ungrouped : null);
    }

    public static DiagnosticMessage CommaBetweenDigits(Passage numbers)
    {
        string one = numbers.Text.Replace(',', '.');
        return new DiagnosticMessage(SuspectNumber,
                $"{numbers} is read as two numbers. For one, write {SourceText.Quote(one)}; for two, put a space after the comma.")
            .Offering(numbers.Becomes(one), numbers.Becomes(numbers.Text.Replace(",", ", ", StringComparison.Ordinal)));
    }

    // Expressions

    public static DiagnosticMessage AmbiguousProduct(Passage left, char sign, Passage number, Passage factor)
    {
        Passage whole = left.Through(factor);
        return new DiagnosticMessage(Ambiguous,
                $"{whole} could mean ({left}{sign}{number})*{factor} or {left}{sign}({number}*{factor}). Write the one that you mean.")
            .Offering(
                whole.Becomes($"({left.Text}{sign}{number.Text})*{factor.Text}"),
                whole.Becomes($"{left.Text}{sign}({number.Text}*{factor.Text})"));
    }

    /// <summary>For <c>sin^2(x)</c> and <c>sin²(x)</c>. The <paramref name="power"/> includes any '^'.</summary>
    public static DiagnosticMessage PowerBeforeCall(Passage function, Passage power, Passage arguments)
    {
        Passage whole = function.Through(arguments);
        DiagnosticMessage message = new(power.Text[0] is '^' or '*' ? Ambiguous : MissingOperator,
            $"{whole} could mean {function}{arguments}{power} or another function. Put the power after the call.");
        bool isInverse = power.Text is "^-1" or "^−1" or "**-1" or "⁻¹" && BuiltIns.Find("a" + function.Text) is not null;
        return isInverse
            ? (message with { Text = $"{whole} is not the inverse function. Write a{function}{arguments}." })
                .Offering(whole.Becomes($"a{function.Text}{arguments.Text}"))
            : message.Offering(whole.Becomes($"{function.Text}{arguments.Text}{power.Text}"));
    }

    public static DiagnosticMessage PowerOfSuperscript(Passage power) => new DiagnosticMessage(Ambiguous,
            $"This '^' could raise all of {power} or only its exponent. Write ({power})^…, or use '^' for both powers.")
        .Offering(power.Becomes($"({power.Text})"));

    /// <param name="previous">The token before the gap.</param>
    /// <param name="next">The token after it.</param>
    /// <param name="left">The operand before it, or its end.</param>
    /// <param name="right">The operand after it.</param>
    /// <param name="alternative">What else than a product may have been meant.</param>
    public static DiagnosticMessage NoOperator(Passage previous, Passage next, string left, Passage right, Juxtaposition alternative)
    {
        string cure = alternative switch
        {
            Juxtaposition.Call => $"Write {left}({right}) to call the function, or {left}*{right} for a product.",
            Juxtaposition.OneName => $"Write {left}*{right} for a product, or {left}{right} for one name; separate statements with ';'.",
            Juxtaposition.OneNumber => $"Write {left}*{right} for a product, or one number with no space and at most one point.",
            Juxtaposition.TwoItems => $"Write {left}*{right} for a product, or {left}, {right} for two items.",
            _ => $"Write {left}*{right} for a product, or separate statements with ';'.",
        };
        Rewrite? likelier = alternative switch
        {
            Juxtaposition.Call => previous.Through(right).Becomes($"{previous.Text}({right.Text})"),
            Juxtaposition.NextStatement => Joined(previous, "; ", next),
            _ => null,
        };
        bool mayBeOneName = alternative == Juxtaposition.OneName && right == next && Scanner.IsName(previous.Text + next.Text);
        return new DiagnosticMessage(MissingOperator, $"There is no operator between '{previous}' and '{next}'. {cure}")
            .Offering(likelier, Joined(previous, "*", next), mayBeOneName ? Joined(previous, "", next) : null);
    }

    public static DiagnosticMessage ConditionAsNumber(Passage condition) => new DiagnosticMessage(ConditionMismatch,
            $"{condition} is a condition, but a number is needed. Drop the brackets of a relation, or write (if … then 1 else 0).")
        .Offering(condition.Becomes($"(if {condition.Text} then 1 else 0)"));

    public static DiagnosticMessage NumberAsCondition(Passage number) => new DiagnosticMessage(ConditionMismatch,
            $"'{number}' is a number, but a condition is needed here. Compare it, as in {number} != 0.")
        .Offering(number.Becomes($"{number.Text} != 0"));

    public static DiagnosticMessage NoSuchPart(string word) => new(IndexCount,
        $"'.{word}' is not a part of a complex number, which has .re and .im. A cell of a table is written obs.{word}[i].");

    public static DiagnosticMessage IndexOnLocal(string name) =>
        new(IndexCount, $"Here '{name}' is a single number, so it takes no index.");

    public static DiagnosticMessage RepeatedLocal(string name) => new(Duplicate, $"'{name}' is named twice here. Give each its own name.");

    // Relations and loops

    public static DiagnosticMessage NotEqualAsRelation =>
        new(BadRelation, "'!=' belongs in a condition. To keep two values apart, write abs(a - b) > 0.");

    public static DiagnosticMessage ChainTurns =>
        new(BadRelation, "The inequalities of a chain must all point the same way. Write this as separate relations.");

    public static DiagnosticMessage FitInChain => new(BadRelation, "'~' cannot be part of a chain. Write this as separate relations.");

    public static DiagnosticMessage ChainOverLines => new(SuspectChain,
        "This line goes on from the one before, so both are read as one chain of relations. If they are separate, finish the earlier one.");

    public static DiagnosticMessage UnclosedLoop => new(Unclosed, "This loop is never closed. Put '}' after its last relation.");

    public static DiagnosticMessage UnopenedLoop =>
        new(Unexpected, "This '}' closes no loop. Remove it, or add the 'for … {' that it ends.");

    public static DiagnosticMessage DeclaredInLoop => new(DeclarationInLoop,
        "A loop holds only relations and loops. Declare this outside, with indices, as in: let a[i in 1..n] = ….");

    public static DiagnosticMessage BareExpression(Passage expression) =>
        BareExpression(expression, hint: "").Offering(expression.Becomes($"{expression.Text} = 0"));

    public static DiagnosticMessage BareExpressionAfterLine(Passage expression) =>
        BareExpression(expression, " If it goes on from the line before, move its sign to the end of that line.");

    public static DiagnosticMessage BareExpressionBeforeSign(Passage expression, string sign) =>
        BareExpression(expression, $" If it goes on below, end this line with the '{sign}'.");

    // Declarations

    public static DiagnosticMessage IndexedTable => new(Unexpected, "A table takes no indices. Write: data obs = \"readings.csv\".");

    public static DiagnosticMessage IndexedFunction =>
        new(Unexpected, "A let has indices or arguments, not both. Make the indices arguments.");

    public static DiagnosticMessage UnevenNesting => new(BadList, "A list holds either numbers or lists. Nest every number equally deep.");

    public static DiagnosticMessage UnevenRows(int count, int firstCount) => new(BadList,
        $"This row has {Spelling.Counted(count, "item")}, but the first has {Spelling.Counted(firstCount, "item")}. Make them equal.");

    public static DiagnosticMessage TooManyIndices(int limit) =>
        new(TooDeep, Invariant($"An array has at most {limit} indices. Combine some of them into one."));

    public static DiagnosticMessage UnlikeIndices(string name, string lastName) => new(IndexCount,
        $"The bounds or start use an index, but '{name}' does not have the same indices as '{lastName}'. Give it a 'var' of its own.");

    // Any other token that the grammar cannot take

    public static DiagnosticMessage LeadingOperator(string sign) =>
        new(Unexpected, $"A statement cannot start with '{sign}'. To go on from the line before, move it to the end of that line.");

    public static DiagnosticMessage EndsTooSoon(string last, string usage) =>
        new(Unexpected, $"The statement ends too soon after '{last}'. {usage}");

    public static DiagnosticMessage CannotStandHere(string token, string usage) => new(Unexpected, $"'{token}' cannot stand here. {usage}");

    /// <summary>How the construct that the parser was in is written.</summary>
    /// <param name="rule">The rule that could not take a token.</param>
    /// <param name="first">The type of the statement's first token.</param>
    /// <param name="refused">The type of the token that it could not take.</param>
    /// <param name="isInRoundBrackets">Whether the innermost open bracket is a round one.</param>
    public static string Usage(int rule, int first, int refused, bool isInRoundBrackets) => rule switch
    {
        _ when refused == FOR => "A loop comes first, with any label inside: for i in 1..n { label: … }.",
        _ when refused is MINIMIZE or MAXIMIZE => "An objective is a statement of its own, as in: minimize cost: x^2 + y^2.",
        RULE_conditional => "Write: if condition then a else b. The 'else' is needed.",
        RULE_reduction or RULE_generator or RULE_range when isInRoundBrackets => "Write: sum(i in 1..n, x[i]).",
        RULE_reduction => "A sum or a product takes round brackets, as in sum(i in 1..n, x[i]).",
        RULE_arguments or RULE_indices when refused is INDEX or IN =>
            "Only sum, prod, min and max take a range. Write the first two in small letters.",
        RULE_list when refused == SEMICOLON => "A matrix is a list of its rows, as in [[1, 2], [3, 4]].",
        RULE_operand or RULE_value or RULE_item => "A number, a name or '(' must come next.",
        RULE_arguments or RULE_indices or RULE_list => "Separate the items with commas, and close the bracket after the last.",
        RULE_setting => TableMessages.OptionsUsage,
        RULE_part => "The parts of a complex number are written z[i].re and z[i].im.",
        RULE_group => "Round brackets hold one expression.",
        RULE_column => "A cell of a table is written obs.time[i], or obs.\"Time (s)\"[i].",
        RULE_dimensions or RULE_generator or RULE_range when first != FOR => "An array is declared with ranges, as in x[i in 1..n].",
        _ => StatementUsage(first, refused),
    };

    private static string StatementUsage(int first, int refused) => (first, refused) switch
    {
        (VAR, _) => "Write: var x in [0, 1] start 0.5. Bounds and start are optional, and apply to every name before them.",
        (PARAM, _) => "Write one param to a statement, as in: param n = 100.",
        (LET, _) => "Write one let to a statement, as in: let k = 2*x, or let f(a) = a^2.",
        (DATA, NAME or COMMA) => TableMessages.OptionsUsage,
        (DATA, _) => "Write: data obs = \"readings.csv\".",
        (FOR, _) => "Write: for i in 1..n { … }.",
        (MINIMIZE or MAXIMIZE, _) => "An objective is one expression. Its constraints are relations, after a ';' or a line break.",
        (_, COMMA or AND) => "Separate relations with ';' or a line break.",
        (_, OR) => "All relations must hold. For one or the other, write min(g, h) <= 0 or f*g = 0.",
        (_, COLON) => "A label is one plain name before a relation; loops add its indices.",
        (_, IN or START or INDEX) => "Bounds and starts are declared, as in: var x in [0, 1] start 0.5.",
        (_, WHERE) => "A filter follows a range: for i in 1..n where i != 2 { … }.",
        _ => "A relation is two expressions with '=', '<=' or '>=' between them.",
    };

    private static DiagnosticMessage BareExpression(Passage expression, string hint) =>
        new(NoRelation, $"This has no '=', '<=' or '>='. Did you mean {expression} = 0?{hint}");

    private static Rewrite Joined(Passage left, string sign, Passage right) => left.Through(right).Becomes(left.Text + sign + right.Text);

    private static Rewrite? InBrackets(Passage unit) => UnitReader.Read(unit.Text, out _) is null ? null : unit.Becomes($"[{unit.Text}]");

    private static Rewrite? AsDays(TypedDate date) => date.Days is null ? null : date.Passage.Becomes($"date(\"{date.Passage.Text}\")");

    private static string? Scaled(UnitSuffix suffix) => suffix.PowerOfTen is { } power && !suffix.Number.Text.AsSpan().ContainsAny('e', 'E')
        ? Invariant($"{suffix.Number.Text}e{power}")
        : null;

    private static string? PlainFor(Rune character) => character.Value switch
    {
        '≈' => "~",
        '—' or '‒' => "-",
        '∆' => "Δ",
        >= '！' and <= '～' when (char)(character.Value - '！' + '!') is var plain && !"!$%&'?@\\`|".Contains(plain) => plain.ToString(),
        _ => null,
    };

    private static string Shown(Rune character)
    {
        string codePoint = Invariant($"U+{character.Value:X4}");
        if (Rune.IsControl(character))
            return codePoint;
        return character.IsAscii ? $"'{character}'" : $"'{character}' ({codePoint})";
    }

    private static string CureFor(Rune character) => character.Value switch
    {
        '%' => "For a remainder write mod(a, b), for a percentage 5 [%], and for a comment use '#'.",
        '|' => "For an absolute value write abs(x), and in a condition write 'or'.",
        '&' => "In a condition write 'and'; between relations write ';'.",
        '!' => "In a condition write 'not'; for a comment use '#'. There is no factorial: use prod(k in 1..n, k).",
        '√' => "Write sqrt(x).",
        '≈' => "Write '~' for a least-squares relation, or '='.",
        '°' => "For an angle in degrees it follows a number, a name or a bracket, as in 30°.",
        '∂' => Workarounds.Derivative,
        '?' => "Write: if condition then a else b.",
        '\\' => "LaTeX is not read. To go on over a line break, end the line with an operator.",
        '\'' or '′' or '’' or '‘' =>
            $"A name has only letters, digits and '_', a path takes double quotes, and a prime is no derivative. {Workarounds.Derivative}",
        '∑' or '∏' => "Write sum(i in 1..n, …) or prod(i in 1..n, …).",
        '∆' => "In a name, use the Greek letter Δ.",
        '—' or '‒' => "For a minus sign, type '-'.",
        '⁺' or '⁻' or '⁽' or '⁾' => "Only a whole number can be a superscript. Write other powers with '^'.",
        '\0' or '\uFFFD' => "The file may not be text, or may be damaged. Save it as UTF-8.",
        >= '！' and <= '～' => $"Type the plain '{(char)(character.Value - '！' + '!')}'.",
        _ => "Remove it, or put it in a comment after '#'.",
    };
}
