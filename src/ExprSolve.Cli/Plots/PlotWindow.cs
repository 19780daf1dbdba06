using ExprSolve.Binding;
using ExprSolve.Printing;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Cli.Plots;

/// <summary>Chooses what part of the line or plane a picture shows.</summary>
internal sealed class PlotWindow
{
    /// <summary>How far from the origin a picture reaches if nothing says otherwise.</summary>
    public const double DefaultReach = 5;

    // A range this many times wider than where the roots lie only rules out nonsense.
    private const double TooWide = 100;

    // The room around a closed curve as a share of its size, and the shorter side of its picture as a share of the longer.
    private const double CurveMargin = 0.1, LeastSide = 0.8;

    private readonly Model _model;
    private readonly Evaluator _evaluator;
    private readonly double[] _lower, _upper;

    public PlotWindow(Model model)
    {
        _model = model;
        _evaluator = model.Compile().CreateEvaluator();
        _lower = new double[model.Unknowns.Count];
        _upper = new double[model.Unknowns.Count];
        _evaluator.GetBounds(_lower, _upper);
    }

    /// <summary>For each unknown: the range given, or its bounds, or else what holds the solutions with a margin.</summary>
    /// <param name="given">Null for an unknown with no range.</param>
    /// <param name="findSolutions">Gives points that should be in the picture.</param>
    public Extent[] Choose(Extent?[] given, Func<IReadOnlyList<IReadOnlyList<double>>> findSolutions)
    {
        double[] from = [.. _lower], to = [.. _upper];
        bool isEnclosed = IntervalSolver.TryCreate(_model.Bound, _evaluator)?.Contract(from, to) == true;

        // Where the solutions are a curve or a region with an enclosure, one point of it says nothing more.
        bool isBoundedSet = isEnclosed && from.Concat(to).All(double.IsFinite)
            && _model.Bound.Relations.Count(relation => relation.Kind is RelationKind.Equal or RelationKind.Fit) < given.Length;
        IReadOnlyList<IReadOnlyList<double>> solutions = given.Any(range => range is null) && !isBoundedSet ? findSolutions() : [];
        Extent[] window = [.. given.Select((range, j) =>
            range ?? Choose(j, [.. solutions.Select(point => point[j])], isEnclosed ? new Extent(from[j], to[j]) : default))];
        if (given is [null, _] or [_, null])
            ShowClosedCurves(window, given);
        return window;
    }

    /// <summary>The model with its bounds narrowed to a window; null if that leaves nothing.</summary>
    public Model? Within(Extent[] window)
    {
        BoundModel bound = _model.Bound;
        Extent[] inner = [.. window.Select((range, j) => new Extent(Math.Max(range.From, _lower[j]), Math.Min(range.To, _upper[j])))];
        if (inner.Any(range => range.Length < 0))
            return null;
        var copy = new OpenCopy(bound.Graph, (_, _, definition) => definition);
        BoundUnknown[] unknowns =
            [.. inner.Select(range => new BoundUnknown(copy.Graph.Constant(range.From), copy.Graph.Constant(range.To), Graph.Node.None))];
        copy.Graph.Freeze();
        return new Model(new BoundModel
        {
            Graph = copy.Graph,
            Unknowns = unknowns,
            UnknownNames = bound.UnknownNames,
            Relations = [.. bound.Relations.Select(relation => relation with { Residual = copy[relation.Residual] })],
        });
    }

    private static Extent Padded(Extent range, double margin) => new(range.From - margin, range.To + margin);

    /// <summary>Widens a window until each closed curve is whole, and one scale suits both axes if it suits a curve.</summary>
    private void ShowClosedCurves(Extent[] window, Extent?[] given)
    {
        List<Extent[]> boxes = [.. _model.Bound.Relations.Take(CurvesPlot.MostCurves).Select(BoxAround).OfType<Extent[]>()
            .Where(box => box[0].Length < TooWide * window[0].Length && box[1].Length < TooWide * window[1].Length)];
        foreach (Extent[] box in boxes)
        {
            for (int j = 0; j < 2; j++)
                Widen(j, Padded(box[j], CurveMargin * box[j].Length));
        }

        if (!boxes.Exists(box => CurvesPlot.HasOneScale(_model.Bound, box[1].Length / box[0].Length)))
            return;
        double side = LeastSide * Math.Max(window[0].Length, window[1].Length);
        for (int j = 0; j < 2; j++)
            Widen(j, Padded(window[j], (side - window[j].Length) / 2));

        void Widen(int j, Extent wanted) => window[j] = given[j] ?? new Extent(
            Math.Min(window[j].From, Math.Max(wanted.From, _lower[j])), Math.Max(window[j].To, Math.Min(wanted.To, _upper[j])));
    }

    /// <summary>A box that holds all of one relation's curve; null if propagation finds none.</summary>
    private Extent[]? BoxAround(BoundRelation relation)
    {
        BoundModel bound = _model.Bound;
        var alone = new Model(new BoundModel
        {
            Graph = bound.Graph,
            Unknowns = bound.Unknowns,
            Parameters = bound.Parameters,
            Relations = [relation with { Kind = RelationKind.Equal }],
        });
        double[] from = [double.NegativeInfinity, double.NegativeInfinity], to = [double.PositiveInfinity, double.PositiveInfinity];
        IntervalSolver? intervals = IntervalSolver.TryCreate(alone.Bound, alone.Compile().CreateEvaluator());
        return intervals?.Contract(from, to) == true ? [new Extent(from[0], to[0]), new Extent(from[1], to[1])] : null;
    }

    private Extent Choose(int j, double[] solutions, Extent enclosure)
    {
        Extent around = solutions.Length == 0 ? default : new Extent(solutions.Min(), solutions.Max());
        double size = Math.Max(Math.Abs(around.From), Math.Abs(around.To));
        around = Padded(around, around.Length > 1e-6 * size ? 0.3 * around.Length : size > 1e-100 ? size : DefaultReach);
        var declared = new Extent(_lower[j], _upper[j]);
        if (declared.Length > 0 && declared.Length < (solutions.Length == 0 ? 1e300 : TooWide * around.Length))
            return declared;

        // Propagation may show where all of a closed curve or a region lies.
        bool showsMore = solutions.Length == 0 || enclosure.Length > 0.5 * around.Length;
        if (showsMore && enclosure.Length > 0 && enclosure.Length < (solutions.Length == 0 ? 1e300 : TooWide * around.Length))
            around = Padded(enclosure, 0.2 * enclosure.Length);
        var inside = new Extent(Math.Max(around.From, declared.From), Math.Min(around.To, declared.To));
        double edge = double.IsFinite(declared.From) ? declared.From : declared.To;
        return inside.Length > 0 ? inside : Padded(new Extent(edge, edge), Math.Max(DefaultReach, Math.Abs(edge)));
    }
}
