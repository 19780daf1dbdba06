using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Names;

/// <summary>Gives a name another spelling, and refuses whenever that could change what a model means.</summary>
internal static class Renaming
{
    /// <summary>Why a name can have no other at all; null if it can.</summary>
    public static string? Objection(ModelNames names, NameUse use) => names.KindOf(use) switch
    {
        NameKind.BuiltIn or NameKind.Setting or NameKind.Euler => $"'{use.Name}' is a part of the language, and cannot be renamed.",
        NameKind.Member => $"'{use.Name}' is a column or a part of a number. Rename a column in its table's file.",
        _ => names.HomeOf(use) is { Document.IsLibrary: true } home ? InLibrary(home) : null,
    };

    /// <summary>Why it cannot have this one; null if it can.</summary>
    public static string? Objection(NameSearch search, string name)
    {
        if (!Scanner.IsName(name))
            return $"'{SourceText.Quote(name)}' is a reserved word, or is no name. Use letters, digits and _, and start with a letter.";
        if (search.Uses.FirstOrDefault(use => use.Document.IsLibrary) is { } standard)
            return InLibrary(standard);
        if (search.Kind != NameKind.Local && search.Models.FirstOrDefault(model => !model.IsComplete) is { } broken)
            return $"A file that {broken.Root.Name} includes cannot be read, so its uses of the name would be missed. Mend that first.";
        if (search.Gap is { } gap)
            return $"Another model may share this name, and would keep the old one. {gap}";
        if (name == search.Start.Name)
            return null;
        if (name == "e" && search.Kind == NameKind.Unknown && !search.Uses.Any(use => use.IsDeclaration))
            return "An undeclared 'e' is Euler's number. Declare the unknown with var first, or choose another name.";
        return Clash(search, name) is { } other
            ? FormattableString.Invariant(
                $"'{name}' is in use on line {other.Document.Lines.PositionOf(other.Span.Start).Line + 1} of {other.Document.Name}.")
                + " Choose another name."
            : null;
    }

    public static IEnumerable<Replacement> Edits(NameSearch search, string name) =>
        search.Uses.Select(use => new Replacement(use.Document, use.Span, WouldJoinNumber(use, name) ? "*" + name : name));

    private static string InLibrary(NameUse use) => $"'{use.Name}' belongs to the library {use.Document.Name}, and cannot be renamed.";

    private static NameUse? Clash(NameSearch search, string name)
    {
        IEnumerable<Document> documents =
            search.Kind == NameKind.Local ? [search.Start.Document] : search.Models.SelectMany(model => model.Documents);
        return documents.SelectMany(document => document.Index.Uses).FirstOrDefault(other => other.Name == name && Clashes(search, other));
    }

    private static bool Clashes(NameSearch search, NameUse other)
    {
        if (search.Kind == NameKind.Label || other.Kind is NameKind.Label or NameKind.Member or NameKind.Setting)
            return other.Kind == search.Kind;

        // The other name would hide this one, or this one the other.
        if (other is { IsDeclaration: true, Local: { } local }
            && search.Uses.Any(use => use.Document.Key == other.Document.Key && local.IsVisibleAt(use.Span.Start)))
        {
            return true;
        }

        return search.Start.Local is { } renamed ? renamed.IsVisibleAt(other.Span.Start) : other.Local is null;
    }

    // 2x is a product, but 2e3 and 2e+1 are numbers, and 2d3 and 4k7 look like them.
    private static bool WouldJoinNumber(NameUse use, string name) =>
        use.Document.Index.TokenAt(use.Span.Start - 1) is { Kind: SyntaxTokenKind.Number }
        && name is ['e' or 'E' or 'd' or 'D'] or ['_', ..] or [_, >= '0' and <= '9', ..];
}
