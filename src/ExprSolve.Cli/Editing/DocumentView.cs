using ExprSolve.Cli.Editing.Names;

namespace ExprSolve.Cli.Editing;

/// <summary>An open document at one moment, with all that a question about it needs. Later edits do not change it.</summary>
/// <param name="Set">The other documents at that moment.</param>
/// <param name="Document">The document.</param>
/// <param name="Analyses">Its own, or else those of the open models that include it.</param>
internal sealed record DocumentView(DocumentSet Set, Document Document, IReadOnlyList<Analysis> Analyses)
{
    /// <summary>The one that gives its names and values.</summary>
    public Analysis Analysis => Analyses[0];

    public ModelNames Names => Analysis.Files.Names;

    /// <summary>Those that are ready.</summary>
    public IReadOnlyList<Finding> Findings =>
    [
        .. Analyses.SelectMany(analysis => analysis.Findings ?? []).Where(finding => finding.Place.Document == Document)
            .DistinctBy(finding => (finding.Place, finding.Message)),
    ];
}
