using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>Why a name cannot be fixed, freed or varied, and what to do instead.</summary>
internal static class RoleMessages
{
    public static DiagnosticMessage CannotFix(BoundModel model, string name) => Of(name switch
    {
        _ when model.ParameterNames.TryGetRange(name, out _, out _) => $"'{name}' is a param already. Set it, rather than fix it.",
        _ when model.LetNames.TryGetRange(name, out _, out _) => $"'{name}' is a let, and only an unknown can be fixed. Add an equation.",
        _ => model.UnknownNames.ExplainMissing(name, "unknown"),
    });

    public static DiagnosticMessage CannotFree(BoundModel model, string name) => Of(name switch
    {
        _ when model.UnknownNames.TryGetRange(name, out _, out _) => $"'{name}' is an unknown already, and only a param can be freed.",
        _ when model.LetNames.TryGetRange(name, out _, out _) => $"'{name}' is a let. Declare it with 'param' to be able to free it.",
        _ => model.ParameterNames.ExplainMissing(name, "param"),
    });

    /// <summary>For an unknown that a sweep or a curve is to vary.</summary>
    public static string CannotVary(BoundModel model, string name)
    {
        bool lacksEquation = model.Relations.Count(relation => relation.Kind == RelationKind.Equal) < model.Unknowns.Length;
        string cure = lacksEquation || ToFree(model) is not { } free
            ? $"Make it one with --fix {name}=1; the value is then replaced."
            : $"To turn the model round, add --fix {name}=1, whose value is then replaced, and {free}.";
        return $"'{name}' is an unknown, and only a param can vary. {cure}";
    }

    /// <summary>The cure for surplus equations in a model that has more names fixed than freed; null for any other.</summary>
    public static string? FreeInPlaceOfFixed(BoundModel model) =>
        model.FrontEnd?.Roles is { } roles && roles.Fixed.Count > roles.Freed.Count
            ? $"Fixing {Spelling.List(roles.Fixed.Keys)} leaves too few unknowns. "
                + (ToFree(model) is { } free ? $"Add {free}." : "Declare a param that --free can solve for, or remove an equation.")
            : null;

    public static DiagnosticMessage NotFinite(string name) => Of($"'{name}' can only be fixed at a finite number.");

    public static DiagnosticMessage Structural(string name, bool isWhole) => Of(isWhole
        ? $"'{name}' sets a size or an index, so it cannot vary smoothly. A sweep can step through its values."
        : $"'{name}' decides an 'if', a table, a der, a unit or a function's order as the model is read, so it cannot vary smoothly. "
            + "Write a choice with min, max or abs.");

    private static string? ToFree(BoundModel model)
    {
        HashSet<string> fixedNames = [.. model.FrontEnd?.Roles.Fixed.Keys.Select(key => NameTable.Split(key).Name) ?? []];
        string[] names =
        [
            .. Enumerable.Range(0, model.Parameters.Length).Where(k => !model.Parameters[k].IsStructural)
                .Select(k => NameTable.Split(model.ParameterNames[k]).Name).Distinct().Where(name => !fixedNames.Contains(name)),
        ];
        return names switch
        {
            [] => null,
            [string only] => $"--free {only} to solve for that param",
            _ => $"--free with the param to solve for, one of {Spelling.List(names)}",
        };
    }

    private static DiagnosticMessage Of(string text) => new(DiagnosticCode.NoSuchParameter, text);
}
