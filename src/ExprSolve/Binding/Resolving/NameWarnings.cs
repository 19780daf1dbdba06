using System.Text;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Resolving;

/// <summary>
/// Finds the names and numbers that are valid, but that a reader would probably take for something else. All are warnings, except for a
/// number in Fortran's notation.
/// </summary>
internal sealed class NameWarnings(CompactSyntax syntax, DeclaredNames names, DiagnosticBag diagnostics)
{
    public void Report()
    {
        bool declaresUnknowns = false, hasForeignNames = false, hasExponentNames = false;
        for (int k = 0; k < syntax.Declarations.Count; k++)
        {
            ReadOnlySpan<char> name = syntax.Symbols[syntax.Declarations[k].Symbol];
            declaresUnknowns |= k < names.DeclaredCount && syntax.Declarations[k].Kind == DeclarationKind.Unknown;
            hasForeignNames |= !Ascii.IsValid(name);
            hasExponentNames |= name is ['e' or 'E', >= '0' and <= '9', ..];
        }

        if (syntax.FortranNumbers.Count > 0)
            ReportFortranNumbers();
        if (hasForeignNames)
            ReportLookAlikes();
        if (hasExponentNames)
            ReportExponents();
        if (syntax.Declarations.Count > names.DeclaredCount)
            ReportUndeclared(declaresUnknowns);
        if (syntax.Labels.Count > 1)
            ReportDuplicateLabels();
    }

    private bool IsKnown(ReadOnlySpan<char> name) => names.Find(name) != Declaration.None;

    private void ReportUndeclared(bool declaresUnknowns)
    {
        HashSet<int>? explained = new ForeignNotation(syntax, names, declaresUnknowns).Report(diagnostics);
        for (int k = names.DeclaredCount; k < syntax.Declarations.Count && diagnostics.WantsWarnings; k++)
        {
            TextSpan firstUse = syntax.Declarations[k].Span;
            if (explained?.Contains(k) != true && Doubt(firstUse, declaresUnknowns) is { } warning)
                diagnostics.Report(firstUse, warning);
        }
    }

    // In a model that declares no unknown, only a name that looks like a mistake gets a warning.
    private DiagnosticMessage? Doubt(TextSpan use, bool declaresUnknowns)
    {
        SourceText source = syntax.Source;
        ReadOnlySpan<char> name = source[use];
        return name switch
        {
            "Pi" or "PI" or "𝜋" or "𝛑" => BindingMessages.MisspeltPi(source.At(use)),
            "Inf" or "INF" or "infinity" or "Infinity" => BindingMessages.MisspeltInfinity(source.At(use)),
            "x10" or "X10" when FollowsDigit(use) && !IsKnown(name[..2]) => BindingMessages.TimesTenAsName(source.At(use)),
            "nan" or "NaN" => BindingMessages.NotANumberAsName(source.At(use)),
            _ when name.Contains('π') && name.Length <= 3 => BindingMessages.PiInName(source.At(use)),
            [_, _] when IsScalar(name[..1]) && IsScalar(name[1..]) =>
                BindingMessages.TwoNamesAsOne(source.At(use), names.Nearest(name.ToString())),
            _ when IsBeforeSignedArgument(use) && BuiltIns.FindElementary(name) is not null =>
                BindingMessages.CallWithoutBrackets(source.At(use)),
            _ when declaresUnknowns => Undeclared(source.At(use)),
            _ => null,
        };
    }

    private DiagnosticMessage Undeclared(Passage name)
    {
        // Most names of std/constants end so, and people leave that out.
        string inFull = name.Text + "_constant";
        string? typo = syntax.IncludedStatements is null ? null : IsKnown(inFull) ? inFull : names.Nearest(name.Text);
        string? nearest = typo ?? names.Nearest(name.Text, howeverFar: true);
        return BindingMessages.UndeclaredName(name, nearest, IsScalar(nearest));
    }

    private bool IsScalar(ReadOnlySpan<char> name) => names.Find(name) is >= 0 and int found
        && syntax.Declarations[found] is { Rank: 0, Kind: DeclarationKind.Unknown or DeclarationKind.Parameter or DeclarationKind.Let };

    private bool FollowsDigit(TextSpan name) => syntax.Source.Text.AsSpan(0, name.Start) is [.., >= '0' and <= '9'];

    // As in `sin -x`.
    private bool IsBeforeSignedArgument(TextSpan name) => syntax.Source.Text.AsSpan(name.End) is [' ', '-' or '−', not ' ', ..];

    // 2d1 is a product only where d1 is also a name somewhere else.
    private void ReportFortranNumbers()
    {
        int[] uses = new int[syntax.Declarations.Count];
        for (int address = 0; address < syntax.Count; address++)
        {
            if (syntax[address].Code == Code.Name)
                uses[syntax[address].Argument]++;
        }

        TextSpan[] numbers = syntax.FortranNumbers.From(0).ToArray();
        int[] named = Array.ConvertAll(numbers, span => names.Find(syntax.Source[span][syntax.Source[span].IndexOfAny('d', 'D')..]));
        foreach (int declaration in named.Where(declaration => declaration != Declaration.None))
            uses[declaration]--;
        for (int k = 0; k < numbers.Length; k++)
        {
            if (named[k] >= names.DeclaredCount && uses[named[k]] <= 0)
                diagnostics.Report(ImplicitProducts.Fortran(syntax.Source, numbers[k]));
        }
    }

    private void ReportLookAlikes()
    {
        var firstWithSkeleton = new Dictionary<string, string>();
        for (int k = 0; k < syntax.Declarations.Count && diagnostics.WantsWarnings; k++)
        {
            string name = syntax.NameOfDeclaration(k);
            string skeleton = Confusables.Skeleton(name);
            firstWithSkeleton.TryAdd(skeleton, name);
            string other = firstWithSkeleton[skeleton];
            if (other == name)
                continue;
            int at = Math.Min(name.AsSpan().CommonPrefixLength(other), Math.Min(name.Length, other.Length) - 1);
            diagnostics.Report(syntax.Declarations[k].Span, BindingMessages.LooksLike(name, other, at));
        }
    }

    // In a model with the name e1, 2e1 may have been meant as 2*e1.
    private void ReportExponents()
    {
        var scanner = new Scanner(syntax.Source.Text);
        for (Token token = scanner.Next(); token.Type != Token.EndOfText && diagnostics.WantsWarnings; token = scanner.Next())
        {
            ReadOnlySpan<char> text = syntax.Source[token.Span];
            int e = token.Type == Grammar.NleParser.NUMBER ? text.IndexOfAny('e', 'E') : -1;
            if (e > 0 && IsKnown(text[e..]) && text[..e] is not "1")
            {
                Passage digits = syntax.Source.At(token.Start, token.Start + e);
                diagnostics.Report(token.Span, BindingMessages.NameAsExponent(digits, syntax.Source.At(digits.Span.End, token.End)));
            }
        }
    }

    private void ReportDuplicateLabels()
    {
        bool[] isTaken = new bool[syntax.Symbols.Count];
        foreach (Instruction label in syntax.Labels.From(0))
        {
            if (isTaken[label.Argument] && diagnostics.WantsWarnings)
                diagnostics.Report(label.Span, BindingMessages.RepeatedLabel(syntax.NameOf(label.Argument)));
            isTaken[label.Argument] = true;
        }
    }
}
