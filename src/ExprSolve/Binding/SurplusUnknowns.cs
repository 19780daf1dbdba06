using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>
/// In a model with more unknowns than equations, warns of the undeclared ones that look like slips: the k of <c>4.7k</c>, or <c>sinx</c>.
/// </summary>
internal static class SurplusUnknowns
{
    public static void Report(ResolvedSyntax resolved, int unknowns, ReadOnlySpan<BoundRelation> relations, DiagnosticBag diagnostics)
    {
        CompactSyntax syntax = resolved.Syntax;
        if (syntax.Declarations.Count == resolved.DeclaredCount || !HasTooFewEquations(unknowns, relations))
            return;
        bool[] standsAlone = new bool[syntax.Declarations.Count];
        for (int address = 0; address < syntax.Count; address++)
        {
            if (syntax[address] is { Code: Code.Name } use)
                standsAlone[use.Argument] |= syntax.Source.Text.AsSpan(0, use.Start) is not [.., (>= '0' and <= '9') or '.'];
        }

        for (int k = resolved.DeclaredCount; k < standsAlone.Length && diagnostics.WantsWarnings; k++)
        {
            Declaration unknown = syntax.Declarations[k];
            string name = syntax.NameOf(unknown.Symbol);
            if (Doubt(syntax, name, unknown.Span, isSuffix: !standsAlone[k]) is { } doubt)
                diagnostics.Report(DiagnosticCode.SuspectName, unknown.Span, $"'{name}' becomes an unknown. {doubt}");
        }
    }

    private static string? Doubt(CompactSyntax syntax, string name, TextSpan firstUse, bool isSuffix)
    {
        ReadOnlySpan<char> after = syntax.Source.Text.AsSpan(firstUse.End);
        if (isSuffix && Units.IsSuffix(name))
            return $"It is not read as a unit or a prefix: write the number alone, as in 4.7e3. For a product, write '*{name}'.";
        if (isSuffix && name is "E" && after.TrimStart(' ') is ['-' or '+' or '−', ..])
            return "For a power of ten, leave out the spaces, as in 1.5E-3. For a product, write '*E'.";
        if (name is "E" or "exp" or "ℯ" && after is ['^', not (>= '0' and <= '9'), ..])
            return $"For the exponential, write exp(…). If it is meant, add 'var {name}'.";
        foreach (string function in (string[])["sin", "cos", "tan", "ln", "log", "exp", "sqrt"])
        {
            if (name.StartsWith(function, StringComparison.Ordinal) && name[function.Length..] is { Length: > 0 } argument
                && name is not ("cost" or "tank") && (argument is "x" or "2" or "3" || syntax.Symbols.Find(argument) >= 0))
            {
                return $"To call the function, write {function}({argument}). If it is meant, add 'var {name}'.";
            }
        }

        return null;
    }

    // A bare expression is meant to have free names.
    private static bool HasTooFewEquations(int unknowns, ReadOnlySpan<BoundRelation> relations)
    {
        foreach (BoundRelation relation in relations)
        {
            if (relation.IsExpression || (relation.Kind is RelationKind.Equal or RelationKind.Fit && --unknowns <= 0))
                return false;
        }

        return true;
    }
}
