namespace ExprSolve.Solvers.Exporting;

/// <summary>A constant of the exported code.</summary>
/// <param name="Name">In capitals with underscores; each language has its own spelling of that.</param>
/// <param name="Value">Its value.</param>
/// <param name="Meaning">What it stands for, or the reason for its value.</param>
/// <param name="IsWhole">Whether its type is an integer.</param>
internal sealed record NamedConstant(string Name, double Value, string Meaning, bool IsWhole = true);
