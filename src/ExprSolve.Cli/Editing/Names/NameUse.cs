using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Names;

/// <summary>What a name stands for.</summary>
internal enum NameKind
{
    Unknown,
    Parameter,
    Let,
    Function,
    Table,

    /// <summary>An index, a variable of integration, or a function's argument.</summary>
    Local,
    Label,

    /// <summary>What follows a dot: a table's column, <c>re</c> or <c>im</c>.</summary>
    Member,

    /// <summary>An option after <c>with</c>.</summary>
    Setting,
    BuiltIn,

    /// <summary>An undeclared <c>e</c>.</summary>
    Euler,
}

internal static class NameKinds
{
    /// <summary>Whether names of this kind share the one scope that all the files of a model have.</summary>
    public static bool IsGlobal(this NameKind kind) =>
        kind is NameKind.Unknown or NameKind.Parameter or NameKind.Let or NameKind.Function or NameKind.Table;
}

/// <summary>One place where a name is written, with all that its own file tells of it.</summary>
internal sealed record NameUse(Document Document, TextSpan Span, string Name, SyntaxStatement Statement)
{
    /// <summary>Null where it depends on the model's declarations; <see cref="ModelNames.KindOf"/> knows those.</summary>
    public NameKind? Kind { get; init; }

    public bool IsDeclaration { get; init; }

    public bool IsCall { get; init; }

    /// <summary>Whether it is the t of <c>t = [0, 1, 2]</c>, which declares a param unless something else declares it.</summary>
    public bool IsSetToList { get; init; }

    public LocalName? Local { get; init; }

    /// <summary>For a member, the name before the dot.</summary>
    public string? Owner { get; init; }

    public DocumentSpan Place => new(Document, Span);
}

/// <summary>An index or an argument. It hides any other meaning of its name, except in a call.</summary>
internal sealed class LocalName(string name, bool isArgument)
{
    public string Name => name;

    public bool IsArgument => isArgument;

    /// <summary>Where it is visible. An index of a declaration is so in its brackets, and again in the value.</summary>
    public List<TextSpan> Scopes { get; } = [];

    public bool IsVisibleAt(int offset) => Scopes.Exists(scope => scope.Start <= offset && offset <= scope.End);
}
