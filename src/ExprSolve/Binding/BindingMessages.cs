using System.Globalization;
using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using static System.FormattableString;
using static ExprSolve.DiagnosticCode;

namespace ExprSolve.Binding;

/// <summary>
/// The wording of every diagnostic that resolving names and expanding a model give. A <c>nearest</c> is the declared name that is most
/// like the one at fault, if there is one, and a <c>when</c> lists the values of the loops in progress, as in "i = 3".
/// </summary>
internal static class BindingMessages
{
    // Declarations and names

    public static DiagnosticMessage Redeclared(string name, DeclarationKind first, string line) =>
        new(Duplicate, $"'{name}' is already declared as {Noun(first)} on {line}. Remove one of the two, or rename it.");

    public static DiagnosticMessage FunctionAsValue(string name, int arity) =>
        new(IndexCount, $"'{name}' is a function. Call it, as in {name}({(arity > 0 ? "…" : "")}).");

    public static DiagnosticMessage TableAsValue(string name) =>
        new(IndexCount, $"'{name}' is a table. Read a column or a cell, as in {name}.column[i], or count its rows: count({name}).");

    public static DiagnosticMessage FunctionWithIndex(CallText call) =>
        new DiagnosticMessage(IndexCount, $"'{call.Name}' is a function. Call it with round brackets: {call.Name}(…).")
            .Offering(call.Whole.Becomes($"{call.Name.Text}({call.Inside.Text})"));

    public static DiagnosticMessage UndeclaredArray(string name, string? nearest) =>
        new(IndexCount, $"'{name}' is not declared, and an array must be, as in: var {name}[i in 1..n].{Nearest(nearest)}");

    public static DiagnosticMessage ScalarWithIndex(string name) =>
        new(IndexCount, $"'{name}' is a single number, so it takes no index. Declare it with ranges, or write {name}*(…) for a product.");

    public static DiagnosticMessage WrongRank(string name, int rank) =>
        new(IndexCount, $"'{name}' is declared with {Indices(rank)}. Give it that many.");

    public static DiagnosticMessage PrefixedConstant(ForeignName name, Passage place) =>
        SyntaxMessages.PrefixedName(name, place) with { Code = IndexCount };

    // Calls

    public static DiagnosticMessage MisusedCount => new(NotAFunction, "count takes the name of one table or array, as in count(obs).");

    public static DiagnosticMessage ArrayCalled(CallText call, int rank)
    {
        bool fits = call.Arguments.Count == rank;
        string cure = fits ? $"Index it with square brackets: {call.Name}[{call.Inside}]." : $"Give it {Indices(rank)} in square brackets.";
        return new DiagnosticMessage(NotAFunction, $"'{call.Name}' is an array, not a function. {cure}")
            .Offering(fits ? call.Whole.Becomes($"{call.Name.Text}[{call.Inside.Text}]") : null);
    }

    public static DiagnosticMessage ValueCalled(CallText call, DeclarationKind kind)
    {
        if (kind == DeclarationKind.Table)
            return TableAsValue(call.Name.ToString()) with { Code = NotAFunction };
        return new DiagnosticMessage(NotAFunction, $"'{call.Name}' is {Noun(kind)}, not a function.{AsElement(call)}{AsProduct(call)}")
            .Offering(Product(call));
    }

    public static DiagnosticMessage NumberCalled(CallText call) =>
        new DiagnosticMessage(NotAFunction, $"'{call.Name}' is a number here, not a function.{AsProduct(call)}").Offering(Product(call));

    /// <summary>Adds the way to a hidden built-in function: functions match in any letter case, and names do not.</summary>
    public static DiagnosticMessage HidesFunction(DiagnosticMessage message, string name)
    {
        string other = char.IsLower(name[0]) ? char.ToUpperInvariant(name[0]) + name[1..] : name.ToLowerInvariant();
        return message with { Text = $"{message.Text} For the built-in function, write {other}(…)." };
    }

    /// <summary>For a name that no language known here has, where <paramref name="meant"/> is a function of nearly that name.</summary>
    public static DiagnosticMessage UndefinedFunction(CallText call, string? meant)
    {
        string guess = meant is not null ? $" Did you mean {meant}?" : call.MayNameArray ? AsElement(call) : "";
        string product = call.MayNameNumber ? AsProduct(call) : "";
        return new DiagnosticMessage(NotAFunction, $"'{call.Name}' is not a function.{guess}{product}{AsDefinition(call)}")
            .Offering(meant is null ? null : call.Name.Becomes(meant), product.Length > 0 ? Product(call) : null);
    }

    public static DiagnosticMessage RenamedFunction(CallText call, string builtIn) =>
        new DiagnosticMessage(NotAFunction, $"'{call.Name}' is not a function. Did you mean {builtIn}?")
            .Offering(call.Name.Becomes(builtIn));

    public static DiagnosticMessage FunctionAsFormula(CallText call, string[] formulas) => new DiagnosticMessage(NotAFunction,
            $"'{call.Name}' is not built in. Write {string.Join(" or ", formulas.Select(formula => SourceText.Quote(formula)))}." +
            AsDefinition(call))
        .Offering([.. formulas.Select(formula => call.Whole.Becomes(formula))]);

    public static DiagnosticMessage MissingFunction(CallText call, string workaround) =>
        new(NotAFunction, $"'{call.Name}' is not built in.{(workaround.Length > 0 ? $" {workaround}" : AsDefinition(call))}");

    public static DiagnosticMessage WrongArgumentCount(CallText call, int arity, bool isVariadic, ArgumentMistake mistake)
    {
        string cure = mistake switch
        {
            ArgumentMistake.DecimalComma => "The decimal mark is a point, as in 3.14.",
            ArgumentMistake.BaseOfLogarithm => "For the logarithm of x to a base b, write ln(x)/ln(b).",
            ArgumentMistake.AngleOfPoint => "For the angle of a point, write atan2(y, x).",
            ArgumentMistake.ItemsWithoutList => "Put the items in a list, in square brackets.",
            ArgumentMistake.MeanAndDeviation => "It is the standard distribution. For a mean m and a deviation s, use z = (x - m)/s.",
            ArgumentMistake.TooMany => "Remove the surplus.",
            _ => "Add what is missing.",
        };

        // Languages disagree on whether the base of a logarithm comes first.
        Rewrite[] rewrites = (mistake, call.Arguments) switch
        {
            (ArgumentMistake.BaseOfLogarithm, [var a, var b]) =>
                [call.Whole.Becomes($"(ln({a.Text})/ln({b.Text}))"), call.Whole.Becomes($"(ln({b.Text})/ln({a.Text}))")],
            (ArgumentMistake.AngleOfPoint, _) => [call.Name.Becomes("atan2")],
            (ArgumentMistake.ItemsWithoutList, _) => [call.Inside.Becomes($"[{call.Inside.Text}]")],
            (ArgumentMistake.MeanAndDeviation, [var x, var mean, var deviation]) =>
                [call.Whole.Becomes(ForeignFunctions.Normal(call.Name.Text, x, mean, deviation))],
            _ => [],
        };
        if (rewrites.Length > 0 && call.DecimalCommas > 0)
            cure += " If the comma is part of a number, write a point.";
        string expected = (isVariadic ? "at least " : "") + Spelling.Counted(arity, "argument");
        return new DiagnosticMessage(ArgumentCount, Invariant($"'{call.Name}' takes {expected}, not {call.Arguments.Count}. {cure}"))
            .Offering(rewrites);
    }

    public static DiagnosticMessage Recursion(string cycle) => new(Cycle,
        $"A function cannot call itself, but these form a cycle: {cycle}. For a recurrence, use an indexed let: let a[i in 1..n] = ….");

    // Tables

    public static DiagnosticMessage TablesNotGranted => new(TableUnavailable,
        "This program does not let a model read tables. Write the numbers as a list, or have it set ParseOptions.Tables.");

    public static DiagnosticMessage NoTable(string path) => new(TableUnavailable, $"There is no table '{path}'.");

    public static DiagnosticMessage TableRefused(Exception reason) => new(TableUnavailable, reason.Message);

    public static DiagnosticMessage MalformedCell(string name) =>
        new(IndexCount, $"'{name}' is a table, whose cells take a column and one index, as in {name}.column[i].");

    public static DiagnosticMessage NotATable(string name) => new(IndexCount,
        $"'{name}' is not a table. Declare one with: data {name} = \"file.csv\". For a product write '*', and in a name '_'.");

    public static DiagnosticMessage CellWithoutNumber(string explanation, string cell, IReadOnlyList<string> when) =>
        new(BadCell, $"{explanation} {cell} reads it{When(when)}.");

    /// <summary>The <paramref name="problem"/> is one of the next two, which end a sentence whose subject is the table.</summary>
    public static DiagnosticMessage ColumnNotFound(string table, string problem) => new(NoSuchColumn, $"The table '{table}' {problem}");

    public static string HasSeveralColumns(string name, IEnumerable<string> headers) =>
        $"has more than one column that '{name}' could mean: {Spelling.List(headers)}. Rename one, or give the whole header in quotes.";

    /// <summary>The <paramref name="advice"/> is empty, or one of the next four.</summary>
    public static string HasNoColumn(string name, IEnumerable<string> headers, string advice) =>
        $"has no column '{name}'. Its headers are {Spelling.List(headers)}.{advice}";

    public static string SeparateColumns(string table, string header) =>
        $" If that is several columns, separate them with commas; if it is one, write {table}.\"{SourceText.Quote(header)}\"[i].";

    public static string MisspeltColumn(string meant) => $" Did you mean '{meant}'?";

    public static string RenameHeader(string header) => $" To use '{SourceText.Quote(header)}', rename it in the file.";

    public static string QuoteHeader(string table, string header) =>
        $" To use '{SourceText.Quote(header)}', write {table}.\"{SourceText.Quote(header, maxLength: 200)}\"[i].";

    // Names and numbers that are valid, but probably meant otherwise

    public static DiagnosticMessage BareE(Passage name) => new DiagnosticMessage(EulerNumber,
            "'e' is read as Euler's number, 2.718…. For an unknown, declare 'var e'; for the number, exp(1) gives no warning.")
        .Offering(name.Becomes("exp(1)"), Declaring(name));

    /// <summary>The <paramref name="nearest"/> may be far from the name, and is then no cure.</summary>
    public static DiagnosticMessage UndeclaredName(Passage name, string? nearest, bool nearestIsScalar)
    {
        bool isTypo = nearest is not null && nearestIsScalar && Spelling.TypoDistance(name.Text, nearest) is not null;
        return BecomesUnknown(Undeclared, name, Nearest(nearest), isTypo ? name.Becomes(nearest!) : null);
    }

    public static DiagnosticMessage MisspeltPi(Passage name) =>
        BecomesUnknown(SuspectName, name, " For 3.14159…, write pi.", name.Becomes("pi"));

    public static DiagnosticMessage MisspeltInfinity(Passage name) =>
        BecomesUnknown(SuspectName, name, " For infinity, write inf.", name.Becomes("inf"));

    public static DiagnosticMessage TimesTenAsName(Passage name) =>
        BecomesUnknown(SuspectName, name, " For a power of ten, write 1.5e3.", name.Becomes("*10"));

    public static DiagnosticMessage NotANumberAsName(Passage name) => BecomesUnknown(SuspectName, name, " There is no such constant.");

    public static DiagnosticMessage PiInName(Passage name) =>
        BecomesUnknown(SuspectName, name, " For a product with π, put '*' between the factors.");

    public static DiagnosticMessage TwoNamesAsOne(Passage name, string? nearest)
    {
        Rewrite product = name.BecomesProduct($"{name.Text[0]}*{name.Text[1]}");
        return BecomesUnknown(SuspectName, name, $" For a product, write {product.NewText}.{Nearest(nearest)}", product);
    }

    public static DiagnosticMessage CallWithoutBrackets(Passage name) =>
        BecomesUnknown(SuspectName, name, $" To call the function, write {name}(…).");

    public static DiagnosticMessage UnitAsName(UnitSuffix suffix) => Notation(
            $"{suffix.Number}{suffix.Name} is a product with the undeclared name '{suffix.Name}'. {SyntaxMessages.CureFor(suffix)}")
        .Offering(SyntaxMessages.RewritesOf(suffix));

    public static DiagnosticMessage ComponentValueAsProduct(Passage number, Passage name, string value) => Notation(
            $"{number}{name} is a product with the undeclared name '{name}'. For the value of a component, write {value}. " +
            $"If the product is meant, write {number}*{name}.")
        .Offering(number.Through(name).Becomes(value))
        .Offering(number.Through(name).Becomes($"{number.Text}*{name.Text}") with { IsProduct = true });

    public static DiagnosticMessage ImaginaryUnit(Passage number, Passage name) => Notation(
            $"{number}{name} is a product with the undeclared name '{name}', not an imaginary number. " +
            $"For that, add 'let {name} = complex(0, 1)'. If the product is meant, write {number}*{name}.")
        .Offering(
            new Rewrite($"Define {name} as the imaginary unit", default, $"let {name.Text} = complex(0, 1)\n"),
            number.Through(name).Becomes($"{number.Text}*{name.Text}") with { IsProduct = true });

    public static DiagnosticMessage ImaginaryPrefix(Passage name) =>
        BecomesUnknown(SuspectName, name, $" It is not read as an imaginary number. {Workarounds.Complex}") with { DoubtsNotation = true };

    public static DiagnosticMessage DerivativeAsQuotient(Passage quotient, Passage numerator) => Notation(
            $"{quotient} is read as a quotient, not as a derivative, so '{numerator}' becomes an unknown. {Workarounds.Derivative} " +
            $"If the quotient is meant, add 'var {numerator}'.")
        .Offering(Declaring(numerator));

    /// <summary>For <c>1.5E -3</c>, where <paramref name="gap"/> runs from the E to the exponent's digits, if there are any.</summary>
    public static DiagnosticMessage ExponentAsUnknown(Passage? gap) =>
        Surplus("E", "For a power of ten, leave out the spaces, as in 1.5E-3. For a product, write '*E'.")
            .Offering(gap?.Becomes(gap.Text.Replace(" ", "", StringComparison.Ordinal), "Leave out the spaces"));

    public static DiagnosticMessage ExponentialAsUnknown(Passage name) =>
        Surplus(name.Text, $"For the exponential, write exp(…). If it is meant, add 'var {name}'.")
            .Offering(name.Becomes("e"), Declaring(name));

    public static DiagnosticMessage CallAsUnknown(Passage name, string function, string argument) =>
        Surplus(name.Text, $"To call the function, write {function}({argument}). If it is meant, add 'var {name}'.")
            .Offering(name.Becomes($"{function}({argument})"), Declaring(name));

    public static DiagnosticMessage LooksLike(string name, string other, int at) => new(LookAlike,
        Invariant($"'{name}' looks like '{other}' but is not: it has U+{(int)name[at]:X4} for U+{(int)other[at]:X4}. Retype one."));

    /// <summary>For <c>2e1</c>, where <paramref name="name"/> starts at the e.</summary>
    public static DiagnosticMessage NameAsExponent(Passage digits, Passage name)
    {
        Rewrite product = digits.Through(name).BecomesProduct($"{digits.Text}*{name.Text}");
        Rewrite number = digits.Through(name).Becomes($"{digits.Text}{name.Text[0]}+{name.Text[1..]}");
        return new DiagnosticMessage(SuspectNumber, $"{digits}{name} is read as one number, though '{name}' is a name here. " +
                $"For a product, write {product.NewText}; for the number, {number.NewText}.")
            .Offering(product, number);
    }

    public static DiagnosticMessage RepeatedLabel(string label) =>
        new(DuplicateLabel, $"The label '{label}' is already used, so reports cannot tell the two apart. Rename one.");

    // Indices, ranges and values

    public static DiagnosticMessage HugeRange =>
        new(NotWhole, "A range must stay within ±2,147,483,646. Loop over smaller numbers, and add the offset inside.");

    public static DiagnosticMessage FractionalRange(string range, double number, IReadOnlyList<string> when) =>
        NeedsWholeNumber($"The range {range}", number, when);

    public static DiagnosticMessage FractionalIndex(string element, double number, IReadOnlyList<string> when) =>
        NeedsWholeNumber($"The index of {element}", number, when);

    public static DiagnosticMessage UndefinedFilter(IReadOnlyList<string> when) =>
        new(NotWhole, $"This condition is undefined{When(when)}. Guard its undefined part with 'and'.");

    /// <summary>The <paramref name="extent"/> is from <see cref="Elements"/> or <see cref="Rows"/>.</summary>
    public static DiagnosticMessage IndexOutOfRange(string element, IEnumerable<double> indices, string extent, IReadOnlyList<string> when)
    {
        // Adding zero turns −0 into 0.
        string shown = string.Join(",", indices.Select(index => Show(index + 0)));
        string cure = when.Count > 0 ? "Narrow the loop, widen the array, or guard this with 'if'." : "Change the index or the size.";
        return new(OutOfRange, $"The index [{shown}] of {element} is out of range{When(when)}: {extent}. {cure}");
    }

    public static DiagnosticMessage ListOfWrongSize(string name, IndexSet shape, int[] sizes) =>
        new(BadList, $"{Elements(name, shape)}, but its list has {string.Join(" × ", sizes)} values. Make the two agree.");

    public static DiagnosticMessage UndeclaredWhereFixed(string name, bool isInIndex, string? nearest) => new(NotFixed,
        $"'{name}' is not declared. {FixedPlace(isInIndex)} needs a known number: add 'param {name} = …'.{Nearest(nearest)}");

    /// <summary>A warning about a name such as the k of <c>4.7k</c>, as the error that it is where a known number is needed.</summary>
    public static DiagnosticMessage SuffixWhereFixed(DiagnosticMessage warning) =>
        new DiagnosticMessage(NotFixed, warning.Text).Offering([.. warning.Rewrites.Where(rewrite => !rewrite.IsProduct)]);

    public static DiagnosticMessage UnknownWhereFixed(string text, bool isInIndex, bool isUnknownItself)
    {
        string cure = isInIndex ? "To choose by an unknown, use 'if'." : "Write a 'let' or a relation instead.";
        return new(NotFixed,
            $"{FixedPlace(isInIndex)} needs a known number, but '{text}' {(isUnknownItself ? "is" : "depends on")} an unknown. {cure}");
    }

    public static DiagnosticMessage UnknownInOrder(string function) => new(NotFixed,
        $"The order of {function}, its first argument, needs a known number, but it depends on an unknown. "
        + "Make the order a param; a sweep can step through its values.");

    public static DiagnosticMessage BadOrder(string function, double order, double highest) => new(NotWhole,
        $"The order of {function}, its first argument, must be a whole number from 0 to {Show(highest)}, but it is {Show(order)}.");

    public static DiagnosticMessage CircularDefinitions(string cycle) =>
        new(Cycle, $"These definitions form a cycle: {cycle}. Make one of them an unknown, with a relation of its own.");

    public static DiagnosticMessage EmptyBounds(string unknown, double lower, double upper) => new(BadBounds,
        $"No number lies in [{Show(lower)}, {Show(upper)}], the bounds of {unknown}. " +
        "Give the lower bound first, and -inf or inf for none.");

    public static DiagnosticMessage InfiniteStart(string unknown, double start) =>
        new(BadBounds, $"The start of {unknown} is {Show(start)}. Give a finite one, or none.");

    public static DiagnosticMessage StartOutside(string unknown, double start, double lower, double upper) => new(StartOutsideBounds,
        $"The start {Show(start)} of {unknown} is outside its bounds [{Show(lower)}, {Show(upper)}], so it will be moved inside. " +
        "Change either.");

    // The model as a whole

    public static DiagnosticMessage NoExpression => new(Empty, "There is no expression. Write one, such as x^2 + 1.");

    public static DiagnosticMessage NoRelations =>
        new(Empty, "The model has no relations. Write one, such as x^2 = 2, or check that its loops are not empty.");

    public static DiagnosticMessage RelationInFormula => new(NotAFormula,
        "A formula is one expression, with no '=' or other relation. Write its value alone, and any definitions with 'let'.");

    public static DiagnosticMessage ExpressionAmongRelations(string expression) => new(NoRelation,
        $"This has no '=', '<=' or '>='. Did you mean {expression} = 0? To go on over a line break, end the first line with the operator.");

    public static DiagnosticMessage SecondObjective(string? lineOfFirst) => new(BadObjective, lineOfFirst is { } line
        ? $"A model has one objective, and {line} already gives it. Add the two with weights, or make one a constraint."
        : "A model has one objective, and this gives several. Add them up, as in: minimize sum(i in 1..n, cost[i]).");

    public static DiagnosticMessage ObjectiveInFit(string lineOfFit) => new(BadObjective,
        $"The '~' on {lineOfFit} already asks for the least sum of squares. Remove the objective, or add (left - right)^2 to it.");

    // Values that the host sets

    public static DiagnosticMessage OverrideIsNaN(string key) => new(NoSuchParameter, $"The value for '{key}' is not a number.");

    public static DiagnosticMessage OverrideOfUnknown(string key) =>
        new(NoSuchParameter, $"'{key}' is an unknown, not a param. To hold it at a value, use --fix, with --free for a param to solve for "
            + "in its place. For a first guess, use --start.");

    public static DiagnosticMessage OverrideOfLet(string key) =>
        new(NoSuchParameter, $"'{key}' is a let, not a param. Declare it with 'param' to be able to set it.");

    public static DiagnosticMessage OverrideOfNothing(string key, NameTable parameters) =>
        new(NoSuchParameter, parameters.ExplainMissing(key, "param"));

    public static string NoSuchElement(string noun, string element, string array, IndexSet shape) =>
        $"The model has no {noun} named '{element}': {(shape.Rank == 0 ? $"{array} is not an array" : Elements(array, shape))}.";

    public static string NoSuchName(string noun, string name, string? nearest, IEnumerable<string> all)
    {
        string missing = $"The model has no {noun} named '{name}'";
        if (nearest is not null)
            return $"{missing}. Did you mean '{nearest}'?";
        return all.Any() ? $"{missing}. It has {Spelling.List(all)}." : $"{missing}; it has no {noun}s at all.";
    }

    // Phrases

    /// <summary>Which elements of an array exist.</summary>
    public static string Elements(string name, IndexSet shape)
    {
        if (shape.Count == 0)
            return $"{name} has no elements";
        if (shape is { HasParts: true, Rank: 1, IsBox: true })
            return $"{name} is one complex number, with the parts {name}.re and {name}.im";
        string ends = $"from {shape.Format(name, 0)} to {shape.Format(name, shape.Count - 1)}";
        return shape.IsBox ? $"{name} runs {ends}" : $"{name} has only some of the elements {ends}";
    }

    public static string Rows(string table, int count) => $"{table} has {Spelling.Counted(count, "row")}, numbered from 1";

    public static string SizeOf(string array) => $"the size of {array}";

    /// <summary>One item of a <c>when</c>. A range need not name its index.</summary>
    public static string IndexValue(string? index, int value) => Invariant($"{index ?? "the index"} = {value}");

    private static string When(IReadOnlyList<string> values) => values.Count == 0 ? "" : " when " + string.Join(", ", values);

    private static string Nearest(string? name) => name is null ? "" : $" The nearest declared name is '{name}'.";

    private static string Indices(int count) => Spelling.Counted(count, "index", "indices");

    private static string FixedPlace(bool isInIndex) => isInIndex ? "An index, a range or a 'where'" : "A param, a bound or a start";

    private static string Noun(DeclarationKind kind) => kind switch
    {
        DeclarationKind.Unknown => "an unknown",
        DeclarationKind.Parameter => "a param",
        DeclarationKind.Let => "a let",
        DeclarationKind.Function => "a function",
        _ => "a table",
    };

    private static string Show(double number) => number switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ => number.ToString(CultureInfo.InvariantCulture),
    };

    private static DiagnosticMessage BecomesUnknown(DiagnosticCode code, Passage name, string doubt, Rewrite? likelier = null) =>
        new DiagnosticMessage(code, $"'{name}' is not declared, so it becomes an unknown.{doubt} If it is meant, add 'var {name}'.")
            .Offering(likelier, Declaring(name));

    private static Rewrite Declaring(Passage name) => new($"Declare {name}", default, $"var {name.Text}\n");

    private static Rewrite? Product(CallText call) =>
        call.Arguments.Count == 1 ? call.Whole.BecomesProduct($"{call.Name.Text}*{call.Bracket.Text}") : null;

    private static string AsProduct(CallText call) =>
        Product(call) is { } product ? $" For a product, write {SourceText.Quote(product.NewText)}." : "";

    private static string AsElement(CallText call)
    {
        if (!call.LooksLikeIndices || call.Arguments.Count == 0)
            return "";
        string ranges = string.Join(", ", call.Arguments.Select(_ => "1..n"));
        return $" For an element, declare an array, as in var {call.Name}[{ranges}], and write {call.Name}[{call.Inside}].";
    }

    private static string AsDefinition(CallText call)
    {
        IEnumerable<string> formals = call.Arguments.Count == 1 ? ["t"] : call.Arguments.Select((_, k) => Invariant($"t{k + 1}"));
        return $" To define it, write: let {call.Name}({string.Join(", ", formals)}) = ….";
    }

    private static DiagnosticMessage Surplus(string name, string doubt) => Notation($"'{name}' becomes an unknown. {doubt}");

    private static DiagnosticMessage Notation(string text) => new(SuspectName, text) { DoubtsNotation = true };

    private static DiagnosticMessage NeedsWholeNumber(string subject, double number, IReadOnlyList<string> when)
    {
        string cure = double.IsFinite(number) ? "Round it with floor or ceil." : "It must be finite.";
        return new(NotWhole, $"{subject} needs a whole number, not {Show(number)}{When(when)}. {cure}");
    }
}

/// <summary>The likeliest reason why a call has the wrong number of arguments.</summary>
internal enum ArgumentMistake
{
    TooFew,
    TooMany,
    DecimalComma,
    BaseOfLogarithm,
    AngleOfPoint,
    ItemsWithoutList,
    MeanAndDeviation,
}
