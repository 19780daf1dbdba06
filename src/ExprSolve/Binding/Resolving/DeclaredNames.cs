using ExprSolve.Syntax;

namespace ExprSolve.Binding.Resolving;

/// <summary>The symbol table: which declaration each name of a model has. A name that is used without one is given one.</summary>
internal sealed class DeclaredNames(CompactSyntax syntax, Dictionary<string, string>? spellings)
{
    // By symbol: its declaration plus one, or zero.
    private readonly int[] _declarations = new int[syntax.Symbols.Count];

    // Each suggestion compares a name with every declared one, so a large model with many mistakes gets only the first few.
    private long _comparisonsLeft = 2_000_000;

    /// <summary>The declarations from here on are the undeclared unknowns, in order of first use.</summary>
    public int DeclaredCount { get; } = syntax.Declarations.Count;

    /// <summary>The symbols as the user's file spells them, which a translated text cannot always do.</summary>
    public Symbols PublicSymbols { get; } = spellings is { Count: > 0 } ? syntax.Symbols.Respelt(spellings) : syntax.Symbols;

    /// <summary>The declaration of a symbol, or <see cref="Declaration.None"/>.</summary>
    public int Find(int symbol) => _declarations[symbol] - 1;

    /// <inheritdoc cref="Find(int)"/>
    public int Find(ReadOnlySpan<char> name) => syntax.Symbols.Find(name) is >= 0 and int symbol ? Find(symbol) : Declaration.None;

    /// <summary>Whether a result of <see cref="Find(int)"/> is a declaration that stands in the text.</summary>
    public bool IsWritten(int declaration) => declaration >= 0 && declaration < DeclaredCount;

    /// <summary>Whether a broken statement may have been meant to declare a name, so that its uses raise nothing more.</summary>
    public bool IsDoubtful(int symbol) => syntax.Doubtful?.Contains(symbol) == true;

    /// <summary>Enters a declaration of the text. The first of a name stands, and a second is an error.</summary>
    public void Declare(int declaration, DiagnosticBag diagnostics)
    {
        ref Declaration declared = ref syntax.Declarations[declaration];
        if (Find(declared.Symbol) is >= 0 and int earlier)
            ReportDuplicate(declared, syntax.Declarations[earlier], diagnostics);
        else
            _declarations[declared.Symbol] = declaration + 1;
    }

    /// <summary>Declares a name as an unknown at its first use.</summary>
    public int AddUnknown(int symbol, TextSpan use)
    {
        int declaration = syntax.Declarations.Add(new Declaration(DeclarationKind.Unknown, symbol, use));
        _declarations[symbol] = declaration + 1;
        return declaration;
    }

    /// <summary>The name that the text declares and that is most like another, or null.</summary>
    public string? Nearest(string name, bool howeverFar = false)
    {
        if (_comparisonsLeft <= 0)
            return null;
        _comparisonsLeft -= DeclaredCount;

        // A library has hundreds of names, one of which is often the least unlike.
        IEnumerable<int> candidates = Enumerable.Range(0, DeclaredCount)
            .Where(k => !howeverFar || syntax.Source.IncludedAt(syntax.Declarations[k].Span.Start) is not { IsStandard: true });
        return Spelling.Nearest(name, candidates.Select(syntax.NameOfDeclaration), howeverFar);
    }

    private void ReportDuplicate(Declaration again, Declaration first, DiagnosticBag diagnostics)
    {
        SourceText source = syntax.Source;
        string line = source.LineName(first.Span.Start);
        if (source.IncludedAt(first.Span.Start) is null && source.IncludedAt(again.Span.Start) is not null)
            line += $" of {source.Name}";
        diagnostics.Report(again.Span, BindingMessages.Redeclared(syntax.NameOf(first.Symbol), first.Kind, line));
    }
}
