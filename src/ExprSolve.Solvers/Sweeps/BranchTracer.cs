using ExprSolve.Binding;
using ExprSolve.Calculus.Integrals;
using ExprSolve.Graph;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Steps.Tracing;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>
/// Follows a branch of roots along the straight line between two cases, on which s runs from 0 to 1. Where the rows so far predict
/// the next, that takes one correction; otherwise it takes a <see cref="CurveTracer"/>.
/// </summary>
internal sealed class BranchTracer : CurveSystem
{
    // A trace that ends within this share of the way from its goal has all but arrived.
    private const double ShortStep = 1.0 / 1024;
    private const int MostSteps = 2000;

    // Two traces have met if their ends are within this share of their travel. Those that stall on either side of a singular point stay
    // well apart. Those that end at the same case have the same root, unless they are on two branches.
    private const double StalledGap = 0.05, SameCaseGap = 1e-4;

    // The cases between may be other models, so ∂H/∂s is a difference, over about √ε of the way. It is of second order, since
    // beside a close branch H curves so sharply that one of first order would point the tangent at that branch.
    private const double Difference = 3e-8;

    // From a chord between close branches, Newton's step is a small part of their spacing. This many times it reaches the next.
    private const double ChordMargin = 8;

    // Nothing is drawn, so a step is as long as it safely can be: at first, the whole way.
    private static readonly TracerSettings Careful = new(FirstStep: 2, LongestStep: 2, ShortestStep: 1e-8) { MostTurn = 0.4 };

    private readonly SweepPlan _plan;
    private readonly Func<ReadOnlySpan<double>, BranchTracer?> _locate;
    private readonly CompiledProblem _problem;
    private readonly (int First, int Count)[] _targets;
    private readonly SolveContext _context;
    private readonly Corrector _corrector;
    private readonly Predictor _predictor;
    private readonly bool _boundsMayMove;
    private readonly double[] _first, _last, _here, _start, _guess, _doubt, _otherResiduals;
    private Corrector _current;
    private CurveTracer? _tracer;
    private CurveUnits? _units;
    private bool _changesModel, _lacksModel;

    // That of the Jacobian's determinant on the predictor's line of rows.
    private int _sign;

    /// <param name="plan">The sweep.</param>
    /// <param name="problem">One variant of its model, which becomes this tracer's own.</param>
    /// <param name="targets">The params that each input sets.</param>
    /// <param name="locate">Gives the tracer of the variant that a case belongs to.</param>
    public BranchTracer(
        SweepPlan plan, CompiledProblem problem, (int First, int Count)[] targets, Func<ReadOnlySpan<double>, BranchTracer?> locate)
        : base(problem.UnknownCount)
    {
        (_plan, _problem, _targets, _locate) = (plan, problem, targets, locate);
        _context = new SolveContext(problem, plan.SolverOptions with { TimeLimit = null, MaxIterations = null });
        _current = _corrector = new Corrector(_context);
        BoundModel bound = problem.System.Bound;
        _boundsMayMove = Array.Exists(bound.Unknowns, unknown => IsComputed(unknown.Lower) || IsComputed(unknown.Upper));
        _guess = new double[Size];
        _start = new double[Size];
        _doubt = new double[Size];
        _otherResiduals = new double[Size];
        _first = new double[targets.Length];
        _last = new double[targets.Length];
        _here = new double[targets.Length];
        _predictor = new Predictor(targets.Length, Size);

        bool IsComputed(int node) => node != Node.None && bound.Graph[node].Op != Op.Constant;
    }

    public override NewtonSystem Newton => _current.System;

    public override bool ShouldStop => _lacksModel || _context.Clock.IsOver;

    public override bool WantsDeterminants => true;

    private SlipGuard Guard => field ??= new SlipGuard(this, EvaluateAt);

    public override bool Evaluate(Span<double> point)
    {
        Span<double> x = point[..Size];
        double share = point[Size], h = share + Difference <= 1 ? Difference : -Difference;
        bool isCentral = share - h is >= 0 and <= 1;

        // H′ is (H(s + h) − H(s − h))/2h, and at either end of the way (4H(s + h) − H(s + 2h) − 3H(s))/2h.
        double other = isCentral ? share - h : share + 2 * h;
        if (!EvaluateAt(share + h, x, Slopes) || !EvaluateAt(other, x, _otherResiduals) || !MoveTo(share))
            return false;
        Newton.Evaluate(x);
        Newton.Equations.Gather(1, Newton.Residuals, Residuals);
        for (int i = 0; i < Size; i++)
            Slopes[i] = (Slopes[i] - _otherResiduals[i] + (isCentral ? 0 : 3 * (Slopes[i] - Residuals[i]))) / (2 * h);
        return true;
    }

    public override void Measure(CurveState state, bool isFirst) => (_units ??= new CurveUnits(this)).Measure(state, range: 1, isFirst);

    public void Forget()
    {
        _predictor.Forget();
        _corrector.Forget();
    }

    /// <summary>Writes the solution of a case on its neighbour's branch. False if the branch ends first, or an inequality fails.</summary>
    public bool Follow(Anchor from, ReadOnlySpan<double> inputs, Span<double> x, CancellationToken token)
    {
        using IDisposable? watch = Begin(from, inputs, token);
        bool isSolved = false, isReached = false, isOneStep = true;
        if (_predictor.TryPredict(from, inputs, x) && MoveTo(inputs))
        {
            isSolved = _predictor.IsSharp && _corrector.Touch(x);
            isReached = isSolved || CorrectPrediction(from, inputs, x);
        }

        if (!isReached)
        {
            from.Point.CopyTo(x);
            SetLine(from, inputs);
            Reach reach = Trace(0, 1, x);
            isReached = reach.Share == 1 && MoveTo(inputs) && _current.Converge(x);
            isOneStep = reach.Steps <= 1 && _current == _corrector;
            if (isReached && isOneStep)
                _sign = _corrector.FindSign();
            _predictor.Forget();
        }

        isSolved = isSolved || (isReached && _current.Confirm(x));
        if (isSolved && isOneStep)
            _predictor.Record(from, inputs, x);
        else
            _predictor.Forget();
        return isSolved;
    }

    /// <summary>
    /// Corrects a guess from the tangent at a neighbour to the solution of a case, if that fits the guess and the neighbour,
    /// and no other root is as near. After a false, <see cref="Follow"/> may still get there.
    /// </summary>
    public bool Leap(Anchor from, ReadOnlySpan<double> inputs, ReadOnlySpan<double> guess, Span<double> x, CancellationToken token)
    {
        using IDisposable? watch = Begin(from, inputs, token);
        guess.CopyTo(x);
        return MoveTo(inputs) && Correct(from, inputs, guess, x) && _current.IsAlone(x, _doubt) && _current.Confirm(x);
    }

    /// <summary>
    /// Whether a solution that a search found lies on its neighbour's branch. A trace may stall at a singular point; there,
    /// unlike at a pole or a leap, a trace back from the other end stalls at the same point. Where no models lie between the cases,
    /// there is no branch to leave.
    /// </summary>
    public bool Connects(Anchor from, ReadOnlySpan<double> inputs, ReadOnlySpan<double> x, CancellationToken token)
    {
        using IDisposable? watch = Begin(from, inputs, token);
        double[] ahead = [.. from.Point], behind = x.ToArray();
        SetLine(from, inputs);
        (double stall, _, bool folds, _) = Trace(0, 1, ahead);
        if (double.IsNaN(stall))
            return true;
        if (folds && 1 - stall > ShortStep)
            return false;
        double met = 1 - stall > ShortStep ? Trace(1, stall, behind).Share : 1;
        double floor = 1e-12 * Vectors.MaxNorm(x);

        // Where the roots are singular throughout, neither trace can set out, and nothing is known.
        if (stall == 0 && met == 1)
            return true;
        double gap = met == stall ? SameCaseGap : StalledGap;
        for (int j = 0; j < x.Length; j++)
        {
            double travel = Math.Abs(ahead[j] - from.Point[j]) + Math.Abs(x[j] - behind[j]);
            if (Math.Abs(ahead[j] - behind[j]) > gap * travel + 1e-6 * Math.Abs(x[j]) + floor)
                return false;
        }

        return true;
    }

    // Until the result is disposed, the token stops long integrals too.
    private IDisposable? Begin(Anchor from, ReadOnlySpan<double> inputs, CancellationToken token)
    {
        _context.Clock.Start(token);
        _changesModel = !_plan.HaveOneStructure(from.Inputs, inputs);
        return _problem.System.Bound.Graph.HasCalls ? WatchIntegrals() : null;
    }

    private IDisposable WatchIntegrals() => QuadratureBudget.StopWhen(() => _context.Clock.IsOver);

    // A root of the other sign is on a neighbouring branch or beyond a crossing, and only a trace can tell which.
    private bool CorrectPrediction(Anchor from, ReadOnlySpan<double> inputs, Span<double> x) =>
        Correct(from, inputs, _predictor.Guess, x) && _corrector.FindSign() == _sign && ProbeChord(from, inputs, x)
        && _corrector.IsAlone(x, _doubt);

    // Moves x from a guess to a root that fits both the guess and the neighbour. The doubt is what either fit misses by.
    private bool Correct(Anchor from, ReadOnlySpan<double> inputs, ReadOnlySpan<double> guess, Span<double> x)
    {
        if (!_current.Converge(x) || !Predictor.IsNear(x, guess, from.Point) || !LeadsBack(x, inputs, from.Point, from.Inputs))
            return false;
        for (int j = 0; j < Size; j++)
            _doubt[j] = Math.MaxMagnitude(guess[j] - x[j], from.Point[j] - _guess[j]);
        return true;
    }

    // Widens the doubt by how far the chord from the neighbour strays from the curve.
    private bool ProbeChord(Anchor from, ReadOnlySpan<double> inputs, ReadOnlySpan<double> x)
    {
        SetLine(from, inputs);
        for (int j = 0; j < Size; j++)
            _guess[j] = double.Lerp(from.Point[j], x[j], LinearityTest.GoldenSection);
        _lacksModel = false;
        if (!EvaluateAt(LinearityTest.GoldenSection, _guess, _otherResiduals) || !MoveTo(inputs))
            return false;
        Newton.Lu.Solve(_otherResiduals);
        LinearityTest.Widen(_doubt, ChordMargin, _otherResiduals);
        return true;
    }

    // It leaves the present corrector, which holds the factors, though the case may belong to another variant.
    private bool EvaluateAt(double share, Span<double> x, Span<double> residuals)
    {
        Corrector factored = _current;
        if (!MoveTo(share))
            return false;
        _current.Clamp(x);
        Newton.EvaluateResiduals(x);
        Newton.Equations.Gather(1, Newton.Residuals, residuals);
        _current = factored;
        return true;
    }

    private bool EvaluateAt(Span<double> point, Span<double> residuals) => EvaluateAt(point[Size], point[..Size], residuals);

    private void SetLine(Anchor from, ReadOnlySpan<double> inputs)
    {
        from.Inputs.CopyTo(_first, 0);
        inputs.CopyTo(_last);
    }

    /// <summary>Carries the root x from one share of the way between the two cases towards another, as far as its branch goes.</summary>
    private Reach Trace(double share, double goal, Span<double> x)
    {
        x.CopyTo(_start);
        Guard.Reset();
        Reach reach = TraceOnce(share, goal, x);
        if (reach.Share == goal || reach.LastStep == TraceStep.Smooth || !Guard.HasDoubtedCrossing)
            return reach;

        // Right beside a true crossing the tangent can be lost in rounding, so that the trace stalls or sees a corner. Only a longer step
        // gets over it.
        _start.CopyTo(x);
        Guard.TrustsCrossings = true;
        return TraceOnce(share, goal, x);
    }

    private Reach TraceOnce(double share, double goal, Span<double> x)
    {
        CurveTracer tracer = _tracer ??= new CurveTracer(this, Careful, Guard);
        CurveState here = tracer.Current;
        tracer.Lower[^1] = Math.Min(share, goal);
        tracer.Upper[^1] = Math.Max(share, goal);
        _lacksModel = false;
        if (share == goal || !tracer.Start(x, share, goal - share))
            return new Reach(_lacksModel ? double.NaN : share, Steps: 0, Folds: false, TraceStep.Stalled);

        int steps = 0;
        bool folds = false;
        TraceStep last = TraceStep.Stalled;
        while (here.Parameter != goal && !folds && steps++ < MostSteps)
        {
            last = tracer.Advance();
            if (last is not (TraceStep.Smooth or TraceStep.Corner))
                break;
            folds = here.Rate * (goal - share) < 0;
        }

        here.Point.AsSpan(0, Size).CopyTo(x);
        return new Reach(_lacksModel ? double.NaN : here.Parameter, steps, folds, last);
    }

    private bool MoveTo(double share)
    {
        for (int k = 0; k < _here.Length; k++)
            _here[k] = share == 1 || _first[k] == _last[k] ? _last[k] : _first[k] + share * (_last[k] - _first[k]);
        _lacksModel |= !MoveTo(_here);
        return !_lacksModel;
    }

    // Whether Newton's first step from a new root towards the case before ends near the root of that case. A secant can point at
    // another branch by chance, but that branch's own slope then does not point back.
    private bool LeadsBack(
        ReadOnlySpan<double> root, ReadOnlySpan<double> inputs, ReadOnlySpan<double> before, ReadOnlySpan<double> inputsBefore)
    {
        Corrector factored = _current;
        MoveTo(inputsBefore);
        factored.StepFor(_current, root, _guess);
        MoveTo(inputs);
        _current = factored;
        return Predictor.IsNear(before, _guess, root);
    }

    // Makes _current the corrector of a case. False if that case has no model with the same unknowns, as between two sizes.
    private bool MoveTo(ReadOnlySpan<double> inputs)
    {
        if ((_changesModel ? _locate(inputs) : this) is not { } tracer || tracer.Size != Size)
            return false;
        for (int input = 0; input < inputs.Length; input++)
        {
            (int first, int count) = tracer._targets[input];
            for (int index = first; index < first + count; index++)
                tracer._problem.Evaluator.SetParameter(index, inputs[input]);
        }

        if (tracer._boundsMayMove)
            tracer._problem.ReadBoundsAndStart();
        if (tracer != this)
            tracer._context.Clock.Start(_context.Clock.Token);
        _current = tracer._corrector;
        return true;
    }

    /// <summary>How far a trace got.</summary>
    /// <param name="Share">Of the way between the cases; NaN if no models lie between them.</param>
    /// <param name="Steps">How many it took.</param>
    /// <param name="Folds">Whether the branch turned back.</param>
    /// <param name="LastStep">What came of its last attempt.</param>
    private readonly record struct Reach(double Share, int Steps, bool Folds, TraceStep LastStep);
}
