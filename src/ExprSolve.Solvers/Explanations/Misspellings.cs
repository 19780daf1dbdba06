using ExprSolve.Binding;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using ExprSolve.Syntax;

namespace ExprSolve.Solvers.Explanations;

/// <summary>
/// A slip in a name makes a new unknown, and so a missing equation. A suspect is named only if the model, bound again with the name
/// corrected, lacks no equation and has no dependent one.
/// </summary>
internal sealed class Misspellings(SolveContext context, Wording words, StructureFindings structure)
{
    private const int MostTrials = 12;

    // Each trial costs as much as reading the model did; all together take about a second at most.
    private const int MostNodesBound = 1_000_000;

    private BoundModel Model => words.Model!;

    public List<Explanation> Find()
    {
        if (structure.Freedom == 0 || words.Model is not { UndeclaredCount: > 0, FrontEnd: not null, Graph.Count: <= MostNodesBound })
            return [];

        // With several slips, each correction that supplies an equation is kept until none is missing.
        List<Misspelling> kept = [];
        int freedom = structure.Freedom;
        Misspelling[] suspects = [.. Suspects().Take(Math.Min(MostTrials, MostNodesBound / Model.Graph.Count))];
        foreach ((int k, Misspelling suspect) in suspects.Index())
        {
            if (kept.Exists(slip => slip.Typed == suspect.Typed || slip.Typed == suspect.Meant))
                continue;
            int? left = FreedomAfter([.. kept, suspect]);
            if (left == 0)
            {
                // xw may be x1 or x2, and if either makes the model sound then only its author knows.
                Misspelling[] choices = [suspect, .. suspects[(k + 1)..].Where(other => IsAsGood(other, suspect, kept))];
                return [.. kept.Select(slip => Describe([slip])).Append(Describe(choices)).OrderBy(hint => hint.Sites[0].Span.Start)];
            }

            if (left < freedom)
            {
                kept.Add(suspect);
                freedom = left.Value;
            }
        }

        return [];
    }

    private bool IsAsGood(Misspelling other, Misspelling best, List<Misspelling> kept) =>
        other.Typed == best.Typed && other.Distance == best.Distance && FreedomAfter([.. kept, other]) == 0;

    /// <summary>The equations that some corrections leave missing; null if they bring a fault of another kind.</summary>
    private int? FreedomAfter(List<Misspelling> misspellings)
    {
        if (context.Clock.IsOver || Corrected(misspellings) is not { } check || check.Structure.SurplusCount > structure.SurplusCount)
            return null;
        return check.Structure.Freedom == 0 && check.HasDependentEquations ? null : check.Structure.Freedom;
    }

    // The dy of dy/dt is near y, but has a warning that explains it better.
    private List<Misspelling> Suspects()
    {
        List<Misspelling> suspects = new MisspellingSuspects(Model).Ranked();
        if (suspects.Count == 0 || context.Clock.IsOver)
            return [];
        Model.FrontEnd!.BindEdited(Model.Source.Own.Text, out IReadOnlyList<Diagnostic> warnings);
        return suspects.FindAll(suspect => !warnings.Any(warning => warning.IsAboutNotationAt(suspect.Typed.Places[0])));
    }

    private ModelCheck? Corrected(List<Misspelling> misspellings)
    {
        string text = NamesInText.Respelt(Model.Source.At(0, Model.Source.Own.Text.Length), misspellings);
        if (Model.FrontEnd!.BindEdited(text, out _) is not { } corrected)
            return null;
        var problem = new CompiledProblem(new CompiledSystem(corrected));
        var trial = new SolveContext(problem, SolverOptions.Default) { Threads = 1 };
        trial.Clock.Start(context.Clock.Token);
        return new ModelCheck(trial, PointInspector.For(problem, trial.Clock));
    }

    private Explanation Describe(Misspelling[] choices)
    {
        Misspelling slip = choices[0];
        string[] meant = [.. choices.Select(choice => $"'{choice.Meant.Text}'")];
        string name = slip.Typed.Text;
        bool declaresUnknowns = Model.UndeclaredCount < Model.Unknowns.Length;
        string reason = declaresUnknowns || slip.Typed.Places.Count > 1 ? "is not declared" : "appears in only one relation";
        Passage uses = Model.Source.At(slip.Typed.Places[0].Start, slip.Typed.Places[^1].End);
        Rewrite Correction(Misspelling choice) => uses.Becomes(NamesInText.Respelt(uses, [choice]), $"Write {choice.Meant.Text}");
        return new Explanation(ExplanationKind.MisspeltName, $"'{name}' {reason}, and counts as an unknown of its own.")
        {
            IsFault = true,
            Advice = $"Did you mean {(meant.Length == 1 ? meant[0] : $"{string.Join(", ", meant[..^1])} or {meant[^1]}")}?",
            Sites = words.Declarations([Model.UnknownNames.IndexOf(name)]),
            Unknowns = [name],
            Fixes = words.Fixes(Array.ConvertAll(choices, Correction)),
        };
    }
}
