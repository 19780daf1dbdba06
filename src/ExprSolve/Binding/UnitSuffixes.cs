using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>Warns of <c>R = 4.7k</c> and <c>T = 300K</c>, which are products with a new unknown that no equation is left to fix.</summary>
internal static class UnitSuffixes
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
            if (!standsAlone[k] && syntax.NameOf(syntax.Declarations[k].Symbol) is var name && Units.IsSuffix(name))
            {
                diagnostics.Report(DiagnosticCode.SuspectName, syntax.Declarations[k].Span,
                    $"'{name}' is not read as a unit or a prefix: it becomes an unknown that the number multiplies. " +
                    $"Write the number alone, as in 4.7e3, with its unit after '#'. For a product, write '*{name}'.");
            }
        }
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
