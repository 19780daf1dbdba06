namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>A line on each word of the language that is not a function.</summary>
internal static class Keywords
{
    public static Dictionary<string, string> Meanings { get; } = new()
    {
        ["var"] = "Declares unknowns, with bounds and a start if you wish: var x in [0, 1] start 0.5",
        ["param"] = "Declares an input, which --set, a sweep or a host can change: param n = 20",
        ["let"] = "Names an expression or a function: let f(s) = s^2",
        ["data"] = "Reads a table from a CSV or .xlsx file: data obs = \"readings.csv\"",
        ["include"] = "Stands for the statements of a file or a library: include \"std/water\"",
        ["for"] = "Repeats relations over a range: for i in 1..n { u[i] >= 0 }",
        ["minimize"] = "The objective to make least.",
        ["maximize"] = "The objective to make greatest.",
        ["in"] = "Gives an index its range, or unknowns their bounds.",
        ["start"] = "The first guess at an unknown.",
        ["complex"] = "Makes the unknowns of a var complex.",
        ["where"] = "Keeps only the indices for which a condition holds.",
        ["with"] = "Options that say how to read a table.",
        ["if"] = "Chooses by a condition: if x > 0 then x else 0",
        ["then"] = "The value where the condition holds.",
        ["else"] = "The value where the condition does not hold.",
        ["and"] = "Holds if both conditions do.",
        ["or"] = "Holds if either condition does.",
        ["not"] = "Holds if the condition does not.",
        ["pi"] = "π, 3.14159…",
        ["inf"] = "Infinity, for a bound or a limit of an integral.",
    };

    /// <summary>The options after <c>with</c>.</summary>
    public static Dictionary<string, string> Settings { get; } = new()
    {
        ["sheet"] = "The name of the sheet in a workbook.",
        ["header"] = "The row that names the columns, counted from 1.",
        ["separator"] = "What stands between cells, such as \";\" or \"tab\".",
        ["decimal"] = "The decimal mark: \".\" or \",\".",
        ["dates"] = "\"dmy\" if the day comes first, or \"mdy\" if the month does.",
        ["missing"] = "\"skip\" leaves out the rows with a missing value, and \"error\" refuses them.",
    };
}
