using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Methods.Filter;

/// <summary>
/// Algorithm 2.1 of Jin and Wang (2012). It minimises the squares m of the worst equations subject to the others, whose squares are θ,
/// with a line search that a filter judges, and regroups the equations only after an h-type step.
/// </summary>
internal sealed class FilterMethod : IMethod
{
    private const int DefaultIterations = 1000, MostUnknowns = 2000;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly FilterOptions _options;
    private readonly TabooRegion _filter;
    private readonly KktStep _kkt;
    private readonly Restoration _restoration;
    private readonly double[] _c, _jacobian, _step, _trial, _trialC;
    private Groups _groups, _regrouped;
    private double _alpha;

    public FilterMethod(SolveContext context)
    {
        (_context, _problem, _options) = (context, context.Problem, context.Options.Filter);
        MethodClass.RequireEquationsOnly(_problem, "filter");
        MethodClass.RequireAtMost(MostUnknowns, _problem, "filter");
        int n = _problem.UnknownCount, m = _problem.RelationCount;
        int objectiveSize = Math.Min(m, _options.ObjectiveSize ?? Math.Max(1, m - 1));
        (_groups, _regrouped) = (new Groups(m, objectiveSize), new Groups(m, objectiveSize));
        _filter = new TabooRegion(_options);
        _kkt = new KktStep(_problem, m - objectiveSize);
        _restoration = new Restoration(context, _filter);
        (_c, _trialC, _step, _trial) = (new double[m], new double[m], new double[n], new double[n]);
        _jacobian = new double[_problem.JacobianPattern.Count];
    }

    private enum StepKind
    {
        None,
        FType,
        HType,
        Restoration,
    }

    public bool Run(Span<double> x)
    {
        var verdict = new Verdict(_context, _options.Stop, DefaultIterations);
        _alpha = 0;
        _problem.Residuals(x, _c);
        if (!double.IsFinite(Vectors.Norm(_c)))
            return verdict.UndefinedStart();
        _groups.Choose(_c);
        _filter.Clear();
        _context.Offer(x, _c);
        Trace(StepKind.None, x);
        while (!_context.Accept(x))
        {
            double norm = Vectors.Norm(_c);
            if ((norm <= _options.Epsilon && verdict.StopsByPaper("‖c‖", norm, _options.Epsilon)) || verdict.IsSpent())
                return false;
            _problem.Jacobian(x, _jacobian);
            bool hasStep = _kkt.Solve(_groups, x, _c, _jacobian, _step);
            if (hasStep && Vectors.Norm(_step) <= _options.Epsilon && verdict.StopsByPaper("‖s‖", Vectors.Norm(_step), _options.Epsilon))
                return false;
            StepKind kind = hasStep ? SearchLine(x) : StepKind.None;
            if (kind == StepKind.None && (kind = Restore(x)) == StepKind.None)
                return verdict.Fail($"Neither line search nor restoration finds a point that the filter takes, at ‖c‖ = {norm:g3}.");
            if (kind == StepKind.HType)
                Regroup();
            _context.Iterate(x, _c);
            Trace(kind, x);
        }

        return true;
    }

    // Step 3.
    private StepKind SearchLine(Span<double> x)
    {
        (double Theta, double M) current = _groups.Measure(_c);
        double slope = Vectors.Dot(_kkt.Gradient, _step), power = Math.Pow(current.Theta, _options.STheta);
        double shortest = slope < 0 ? Math.Min(_options.GammaTheta, _options.GammaM * power / -slope) : _options.GammaTheta;
        for (_alpha = 1; _alpha >= shortest && !_context.ShouldStop && MoveTrial(x); _alpha *= _options.Rho)
        {
            _problem.Residuals(_trial, _trialC);
            (double Theta, double M) trial = _groups.Measure(_trialC);
            bool switches = slope < 0 && -_alpha * slope > _options.Delta * power;
            bool suffices = switches ? trial.M <= current.M + _options.Tau * _alpha * slope : _filter.Improves(trial, current);
            if (_filter.Contains(trial) || !suffices)
                continue;
            if (!switches)
                _filter.Add(current);
            _trial.CopyTo(x);
            _trialC.CopyTo(_c, 0);
            return switches ? StepKind.FType : StepKind.HType;
        }

        return StepKind.None;
    }

    // False once the step is too short to change the point.
    private bool MoveTrial(ReadOnlySpan<double> x)
    {
        for (int j = 0; j < x.Length; j++)
            _trial[j] = x[j] + _alpha * _step[j];
        _problem.Clamp(_trial);
        return !x.SequenceEqual(_trial);
    }

    // Step 4: the new groups stand unless they put the new point in the filter.
    private void Regroup()
    {
        _regrouped.Choose(_c);
        if (!_filter.Contains(_regrouped.Measure(_c)))
            (_groups, _regrouped) = (_regrouped, _groups);
    }

    // Step 6. The point that is left enters the filter, as the proof of Theorem 3.7 assumes.
    private StepKind Restore(Span<double> x)
    {
        _alpha = 0;
        _filter.Add(_groups.Measure(_c));
        return _restoration.Run(_groups, x, _c, _jacobian) ? StepKind.Restoration : StepKind.None;
    }

    private void Trace(StepKind kind, ReadOnlySpan<double> x)
    {
        if (!_context.IsTracing)
            return;
        (double theta, double m) = _groups.Measure(_c);
        string name =
            kind switch { StepKind.FType => "f-type", StepKind.HType => "h-type", StepKind.Restoration => "restoration", _ => "start" };
        _context.Trace(
            name, x, Vectors.Norm(_c), ("NOF", _problem.Counts.Residual),
            ("NOG", _problem.Counts.Jacobian), ("theta", theta), ("m", m), ("alpha", _alpha));
    }
}
