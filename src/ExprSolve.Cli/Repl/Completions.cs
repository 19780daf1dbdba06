using ExprSolve.Cli.Commands;
using ExprSolve.Solvers;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Repl;

/// <summary>What the word before the caret could become.</summary>
internal static class Completions
{
    public static int StartOfWord(string text, int caret)
    {
        if (CommandOf(text) is "load" or "save" && caret > text.IndexOf(' ') && text.Contains(' '))
            return Math.Max(text.IndexOf(' '), text.LastIndexOfAny(['/', '\\'], caret - 1)) + 1;
        int start = caret;
        bool hasDashes = CommandOf(text) is not (null or "diff" or "jacobian" or "hessian");
        while (start > 0 && (char.IsLetterOrDigit(text[start - 1]) || text[start - 1] == '_' || (hasDashes && text[start - 1] == '-')))
            start--;

        // In 2pi, the word is pi.
        while (start < caret && char.IsAsciiDigit(text[start]))
            start++;
        return start;
    }

    public static List<string> For(Workspace workspace, string text, int caret)
    {
        int start = StartOfWord(text, caret);
        string? command = CommandOf(text);
        IEnumerable<string> words = command switch
        {
            not null when text[..start].Trim() == ":" => SessionCommands.Names,
            "help" => SessionCommands.Names,
            "method" => MethodTable.Names,
            "load" or "save" => FilesIn(Path.Combine(workspace.Folder, text[(text.IndexOf(' ') + 1)..start].TrimStart())),
            not null when text[start..caret].StartsWith('-') => CommonOptions.All
                .Concat(CommandTable.All.Where(tool => tool.Name == command).SelectMany(tool => tool.Options))
                .Select(option => option.Name),
            _ when IsInUnit(text[..start]) => UnitCatalog.Names,
            null or "diff" or "jacobian" or "hessian" =>
                [.. NamesIn(workspace.Text), .. BuiltIns.Names, .. Scanner.Keywords, Entry.AnswerName],
            _ => NamesIn(workspace.Text),
        };
        return [.. words.Where(word => word.StartsWith(text[start..caret], StringComparison.Ordinal)).Distinct()];
    }

    private static bool IsInUnit(string before) => SyntaxTree.Parse(before + "m]").Tokens is [.., { Kind: SyntaxTokenKind.Unit }];

    private static string? CommandOf(string text) => Entries.IsCommand(text) ? text.TrimStart()[1..].Split(' ')[0] : null;

    private static IEnumerable<string> NamesIn(string model) => SyntaxTree.Parse(model).Tokens
        .Where(token => token.Kind is SyntaxTokenKind.Name or SyntaxTokenKind.Label or SyntaxTokenKind.Function)
        .Select(token => token.ToString());

    private static string[] FilesIn(string folder)
    {
        try
        {
            return [.. new DirectoryInfo(folder).EnumerateFileSystemInfos().Select(file => file.Name + (file is DirectoryInfo ? "/" : ""))
                .Order()];
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return [];
        }
    }
}
