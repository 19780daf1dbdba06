using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>The forms of a function, the one that fits what is typed so far, and the argument of it that the caret is in.</summary>
internal sealed record CallHelp(FunctionHelp[] Forms, int Form, int Argument);

/// <summary>Finds the innermost call around the caret.</summary>
internal static class Signatures
{
    public static CallHelp? At(DocumentView view, int caret)
    {
        SyntaxToken[] before = view.Document.Index.TokensBefore(caret);
        int depth = 0, commas = 0, ranges = 0;
        for (int k = 0; k + 1 < before.Length; k++)
        {
            ReadOnlySpan<char> text = before[k].Text;
            depth += text is ")" or "]" ? 1 : text is "(" or "[" ? -1 : 0;
            commas += depth == 0 && text is "," ? 1 : 0;
            ranges += depth == 0 && text is "in" ? 1 : 0;
            if (depth >= 0)
                continue;
            if (text is "(" && FormsOf(view, before[k + 1]) is [_, ..] forms)
                return Choose(forms, commas, ranges);

            // That bracket was a list's, an index's or a group's, and so were the commas in it.
            depth = commas = ranges = 0;
        }

        return null;
    }

    private static FunctionHelp[] FormsOf(DocumentView view, SyntaxToken name) => view.Document.Index.UseAt(name.Span.Start) switch
    {
        { IsCall: true } call when view.Names.HomeOf(call) is { Kind: NameKind.Function } home => [FunctionHelp.Of(home)],
        null or { IsCall: true } => [.. FunctionHelp.Named(name.ToString())],
        _ => [],
    };

    private static CallHelp Choose(FunctionHelp[] forms, int commas, int ranges)
    {
        if (ranges > 0 && Array.FindIndex(forms, form => form.Signature.Contains(" in ", StringComparison.Ordinal)) is >= 0 and int ranged)
            return new CallHelp(forms, ranged, commas < ranges ? 0 : 1);
        int fitting = Math.Max(0, Array.FindIndex(forms, form => form.Arguments.Length > commas));
        string[] arguments = forms[fitting].Arguments;
        return new CallHelp(forms, fitting, arguments is [.., "…"] ? Math.Min(commas, arguments.Length - 1) : commas);
    }
}
