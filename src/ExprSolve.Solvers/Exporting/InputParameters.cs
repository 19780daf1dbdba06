using ExprSolve.Binding;
using ExprSolve.Syntax;

namespace ExprSolve.Solvers.Exporting;

/// <summary>
/// The binder decides an <c>if</c> that compares only params, and binds the text again when one of them is set. Exported code cannot do
/// that, so it is made from a binding that keeps both branches.
/// </summary>
internal static class InputParameters
{
    /// <summary>The same model, in which no param is structural only because a condition reads it.</summary>
    /// <exception cref="ModelException">A branch that is not taken is invalid, so that such a param cannot change.</exception>
    public static Model Keep(Model model, CancellationToken cancellation)
    {
        BoundModel bound = model.Bound;
        int[] deciding =
        [
            .. Enumerable.Range(0, bound.Parameters.Length).Where(k => bound.Parameters[k] is { IsStructural: true, IsWhole: false })
                .DistinctBy(k => bound.Parameters[k].Span),
        ];
        if (deciding.Length == 0)
            return model;

        // The last of the shortest list that fails is the one to blame.
        if (Rebind(bound, deciding, out Diagnostic? fault, cancellation) is { } kept)
            return new Model(kept);
        int count = 1;
        while (Rebind(bound, deciding[..count], out fault, cancellation) is not null)
            count++;

        int culprit = deciding[count - 1];
        var refusal = new DiagnosticBag(bound.Source);
        refusal.Report(bound.Parameters[culprit].Span, ExportMessages.NoInput(bound.ParameterNames.ArrayOf(culprit).Name, fault));
        throw new ModelException(refusal.InSourceOrder());
    }

    // Null if the text has errors that way, or gives other relations, as it does if only one branch is complex.
    private static BoundModel? Rebind(BoundModel bound, int[] parameters, out Diagnostic? fault, CancellationToken cancellation)
    {
        HashSet<TextSpan> declarations = [.. parameters.Select(k => bound.Parameters[k].Span)];
        BoundModel? kept = bound.FrontEnd!.RebindWithBothBranches(declarations, out IReadOnlyList<Diagnostic> diagnostics, cancellation);
        fault = diagnostics.FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return kept?.Relations.Length == bound.Relations.Length && kept.Unknowns.Length == bound.Unknowns.Length ? kept : null;
    }
}
