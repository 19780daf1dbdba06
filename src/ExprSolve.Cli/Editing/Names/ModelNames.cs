using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Names;

/// <summary>What each name means among the files of one model, whether or not it has errors. Immutable.</summary>
internal sealed class ModelNames
{
    // For each name of the model: its declaration, else where it is set to a list, else its first use.
    private readonly Dictionary<string, NameUse> _homes = [];

    public ModelNames(ModelFiles files)
    {
        NameUse[] uses =
            [.. files.Documents.SelectMany(document => document.Index.Uses).Where(use => use.Kind?.IsGlobal() != false)];
        IEnumerable<NameUse> candidates =
            uses.Where(use => use.IsDeclaration).Concat(uses.Where(use => use.IsSetToList)).Concat(uses.Where(use => !use.IsCall));
        foreach (NameUse use in candidates)
            _homes.TryAdd(use.Name, use);
    }

    /// <summary>Where each unknown, param, let, function and table is declared, or else first used.</summary>
    public IEnumerable<NameUse> Homes => _homes.Values;

    /// <summary>Where a name of the model is declared, or else first used; null if it has no such name.</summary>
    public NameUse? HomeOf(string name) => _homes.GetValueOrDefault(name);

    /// <summary>Where what a use means is declared, or else first used; null for what the language itself provides.</summary>
    public NameUse? HomeOf(NameUse use) => KindOf(use) switch
    {
        var kind when kind.IsGlobal() => HomeOf(use.Name),
        NameKind.Local => use.Document.Index.Uses.First(other => other.Local == use.Local),
        NameKind.Label => use,
        NameKind.Member => HomeOf(use.Owner ?? ""),
        _ => null,
    };

    /// <summary>As the binder has it: a call means a function of the model, or else a built-in one.</summary>
    public NameKind KindOf(NameUse use) => use.Kind ?? HomeOf(use.Name) switch
    {
        { Kind: NameKind.Function } => NameKind.Function,
        _ when use.IsCall && (BuiltIns.Contains(use.Name) || FunctionHelp.Named(use.Name).Any()) => NameKind.BuiltIn,
        null => NameKind.Function,
        { Kind: { } declared } => declared,
        { IsSetToList: true } => NameKind.Parameter,
        _ => use.Name == "e" ? NameKind.Euler : NameKind.Unknown,
    };

    /// <summary>The uses in a document that mean the same as one, which has that kind in its own model.</summary>
    public IEnumerable<NameUse> UsesLike(NameUse use, NameKind kind, Document document) => document.Index.Uses.Where(other =>
        other.Name == use.Name && other.Local == use.Local && other.Owner == use.Owner
        && (kind.IsGlobal() ? KindOf(other).IsGlobal() : KindOf(other) == kind));
}
