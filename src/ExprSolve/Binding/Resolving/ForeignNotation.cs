using ExprSolve.Syntax;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Binding.Resolving;

/// <summary>
/// Finds the undeclared names that belong to a notation which the language does not read: the j of <c>3 + 4j</c>, the kg of
/// <c>5kg</c>, the k7 of <c>4k7</c>, and both halves of <c>dy/dt</c>. Each becomes an unknown.
/// </summary>
/// <param name="syntax">The resolved code.</param>
/// <param name="names">Its declarations.</param>
/// <param name="declaresUnknowns">Whether the model has a <c>var</c>. If not, the m of <c>2m + 3 = 7</c> is likely to be meant.</param>
internal sealed class ForeignNotation(CompactSyntax syntax, DeclaredNames names, bool declaresUnknowns)
{
    private readonly SourceText _source = syntax.Source;

    /// <summary>The warning for a name that touches a number and reads as an imaginary unit or a unit; null for any other.</summary>
    public static DiagnosticMessage? OfSuffix(SourceText source, TextSpan name)
    {
        if (ImplicitProducts.NumberBefore(source, name.Start) is not { } number || number.Span.End != name.Start)
            return null;
        if (IsImaginaryUnit(source[name]))
            return BindingMessages.ImaginaryUnit(number, source.At(name));
        if (PrintedNumbers.ComponentValue(source, name) is { } value)
            return BindingMessages.ComponentValueAsProduct(number, source.At(name), value);
        return UnitSuffix.At(source, name) is { } suffix ? BindingMessages.UnitAsName(suffix) : null;
    }

    /// <summary>Reports the warnings, and gives the declarations that they are about; null if no name is suspect.</summary>
    public HashSet<int>? Report(DiagnosticBag diagnostics)
    {
        // Most models have no suspect, and so do not pay for compiling the rest.
        for (int k = names.DeclaredCount; k < syntax.Declarations.Count; k++)
        {
            if (IsSuspect(k))
                return ReportSuspects(diagnostics);
        }

        return null;
    }

    private HashSet<int> ReportSuspects(DiagnosticBag diagnostics)
    {
        var explained = new HashSet<int>();
        foreach ((int declaration, List<TextSpan> uses) in UsesOfSuspects())
        {
            if (!diagnostics.WantsWarnings || uses.Count == 0 || Diagnose(uses) is not { } warning)
                continue;
            diagnostics.Report(warning);
            explained.Add(declaration);

            // The dt of dy/dt and the s of m/s need no warning of their own.
            int end = UnitSuffix.At(_source, uses[0])?.Unit.Span.End ?? warning.Span.End;
            var scanner = new Scanner(_source.Text, warning.Span.Start);
            for (Token token = scanner.Next(); token.Start < end; token = scanner.Next())
                explained.Add(names.Find(_source[token.Span]));
        }

        return explained;
    }

    private static bool IsImaginaryUnit(ReadOnlySpan<char> name) => name is "i" or "j";

    private PlacedMessage? Diagnose(List<TextSpan> uses)
    {
        TextSpan first = uses[0];
        if (IsImaginaryUnit(_source[first]))
            return uses.Select(use => OfSuffix(_source, use)?.At(use)).FirstOrDefault(warning => warning is not null);

        // A name that also stands on its own is a quantity of the model, whatever else it looks like.
        if (uses.TrueForAll(use => Quotient(use) is not null))
            return BindingMessages.DerivativeAsQuotient(Quotient(first)!, _source.At(first)).At(Quotient(first)!.Span);
        bool isOneLetter = _source[first].TrimEnd("0123456789").Length == 1;
        bool isUnit = (declaresUnknowns || !isOneLetter) && uses.TrueForAll(use => OfSuffix(_source, use) is not null);
        return isUnit ? OfSuffix(_source, first)!.At(first) : null;
    }

    // The whole of dy/dt, given its numerator.
    private Passage? Quotient(TextSpan numerator)
    {
        var scanner = new Scanner(_source.Text, numerator.End);
        Token sign = scanner.Next();
        Token denominator = scanner.Next();
        bool isQuotient = sign.Type == DIVIDE && denominator.Type == NAME;
        return isQuotient && IsDifferential(_source[numerator]) && IsDifferential(_source[denominator.Span])
            ? _source.At(numerator.Start, denominator.End)
            : null;
    }

    // dy, dx1, d2y, dCa and dtheta are; depth and d1 are not, unless the model has a name such as epth.
    private bool IsDifferential(ReadOnlySpan<char> name)
    {
        if (name is not ['d', _, ..])
            return false;
        ReadOnlySpan<char> quantity = name[1..].TrimStart("23").TrimStart('_');
        if (quantity.IsEmpty || !char.IsLetter(quantity[0]))
            return false;
        return quantity.TrimEnd("0123456789").Length == 1 || char.IsUpper(quantity[0]) || names.Find(quantity) != Declaration.None
            || quantity is "theta" or "phi" or "psi" or "omega" or "rho" or "tau" or "eta" or "xi";
    }

    private bool IsSuspect(int declaration)
    {
        ReadOnlySpan<char> name = syntax.Symbols[syntax.Declarations[declaration].Symbol];
        return IsImaginaryUnit(name) || IsDifferential(name) || UnitSuffix.IsSuffix(name) || PrintedNumbers.EndsComponentValue(name);
    }

    private Dictionary<int, List<TextSpan>> UsesOfSuspects()
    {
        var uses = new Dictionary<int, List<TextSpan>>();
        for (int k = names.DeclaredCount; k < syntax.Declarations.Count; k++)
        {
            if (IsSuspect(k))
                uses[k] = [];
        }

        for (int address = 0; address < syntax.Count && uses.Count > 0; address++)
        {
            if (syntax[address] is { Code: Code.Name } use && uses.TryGetValue(use.Argument, out List<TextSpan>? spans))
                spans.Add(use.Span);
        }

        return uses;
    }
}
