using ExprSolve.Differentiation;
using ExprSolve.Evaluation;
using ExprSolve.Solvers.Graphs;

namespace ExprSolve.Solvers.Exporting;

/// <summary>The functions and the sizes that the solver's template needs, beside those that every file has.</summary>
internal sealed class SolverPlan
{
    // The band of a 316 × 316 mesh fits, and its factorisation takes some seconds. The index of an entry fits in 32 bits.
    private const long MostBandBytes = 1_000_000_000;

    public SolverPlan(PortableModel model, ProcedureFactory factory, BandPlan band, StartPlan starts)
    {
        int[] terms = TermSizes.Of(model.Graph, model.Residuals);
        int[] gauges = PoleGauges.Of(model);
        Procedures = [factory.Rounding(terms, gauges), factory.BandOrder(band), factory.Answer(starts.Answer)];
        Sizes =
        [
            new("BELOW", band.Below, "How far the band reaches below its diagonal."),
            new("ABOVE", band.Above, "How far it reaches above."),
            new("STRIDE", band.Stride, "Its entry (i, j) is stored at i times this, plus j."),
            new("BAND_LENGTH", band.Length, "The numbers that it takes."),
            new("GAUGE_COUNT", gauges.Length, "The gauges of poles."),
            new("START_COUNT", starts.Answer.Length > 0 ? 3 : 2, "The caller's start, the model's, and any recorded answer."),
        ];
    }

    public Procedure[] Procedures { get; }

    public NamedConstant[] Sizes { get; }

    /// <summary>The band that a solver would factor; or, where Newton's method is not the right one, the note that says why.</summary>
    public static (BandPlan? Band, string? Refusal) FindBand(RelationKind[] kinds, int unknowns, SparseEntry[] jacobian)
    {
        int equations = kinds.Count(kind => kind == RelationKind.Equal);
        if (kinds.Contains(RelationKind.Objective))
            return (null, ExportMessages.Objective);
        if (kinds.Contains(RelationKind.Fit))
            return (null, ExportMessages.Fit);
        if (equations != unknowns || equations == 0)
            return (null, ExportMessages.NotSquare(equations, unknowns));

        var entries = new PatternBuilder(kinds.Length, equations);
        entries.Add(Array.ConvertAll(jacobian, entry => entry.Row), Array.ConvertAll(jacobian, entry => entry.Column));
        SparsityPattern pattern = entries.Build();
        var matching = new Matching(pattern, kinds);
        if (matching.Size < equations)
            return (null, ExportMessages.StructurallySingular);
        BandPlan band = BandPlan.Of(pattern, matching);
        long bytes = sizeof(double) * band.Length;
        return bytes <= MostBandBytes ? (band, null) : (null, ExportMessages.BandTooLarge(bytes, MostBandBytes));
    }
}
