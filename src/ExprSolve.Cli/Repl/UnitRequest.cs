using ExprSolve.Cli.Hosting;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Repl;

/// <summary>An entry such as <c>3 [ft] + 2 [m] in [cm]</c>, which asks for a value in a unit. No statement has that form.</summary>
internal sealed record UnitRequest(SyntaxStatement Expression, Unit Unit)
{
    /// <summary>Null for any other entry.</summary>
    /// <exception cref="UsageException">What stands in the brackets is no unit.</exception>
    /// <exception cref="ModelException">The expression is invalid.</exception>
    public static UnitRequest? In(SyntaxTree entry)
    {
        SyntaxToken[] tokens = [.. entry.Tokens.Where(token => !token.IsTrivia)];
        int bracket = Array.FindLastIndex(tokens, token => token.Text is ['[', ..]);
        if (!entry.HasErrors || bracket < 2 || tokens[bracket - 1].Text is not ("in" or "to") || tokens[^1].Text is not [.., ']'])
            return null;
        string unit = entry.Text[(tokens[bracket].Span.Start + 1)..(tokens[^1].Span.End - 1)];
        SyntaxTree before = SyntaxTree.Parse(entry.Text[..tokens[bracket - 1].Span.Start]);
        if (unit.Contains(','))
            return null;
        if (before.HasErrors)
            throw new ModelException(before.Diagnostics);
        return before.Statements is [{ Kind: SyntaxKind.Expression } expression]
            ? new UnitRequest(expression, UnitReader.Read(unit, out string? fault) ?? throw new UsageException(fault!))
            : null;
    }
}
