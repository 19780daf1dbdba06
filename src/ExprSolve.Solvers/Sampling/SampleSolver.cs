using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Sweeps;

namespace ExprSolve.Solvers.Sampling;

/// <summary>
/// Solves samples as rows of a sweep, on one thread. Each sets out from the answer itself and gets no search, so it lies on the answer's
/// branch or fails. Only where the model itself has a step, which no branch crosses, does Newton's method go over it.
/// </summary>
internal sealed class SampleSolver
{
    private readonly Anchor _answer;
    private readonly double[][]? _tangents;
    private readonly RowSolver _rows;
    private readonly Evaluator? _shown;
    private readonly double[] _draws;
    private readonly double[] _guess;
    private readonly double[] _shownValues;
    private readonly int _seed;
    private readonly Lazy<StepWatch?> _steps;

    /// <param name="plan">A sweep of a <see cref="DrawnModel"/> over all its params.</param>
    /// <param name="answer">The solution for draws of zero.</param>
    /// <param name="tangents">For each unknown, its slopes by the draws there; or null.</param>
    public SampleSolver(SweepPlan plan, Anchor answer, double[][]? tangents)
    {
        _answer = answer;
        _tangents = tangents;
        _rows = new RowSolver(plan, plan.Base, _ => null);
        _shown = plan.Base.Derived?.Shown.CreateEvaluator();
        _draws = new double[answer.Inputs.Length];
        _guess = new double[answer.Point.Length];
        _shownValues = new double[plan.Base.Derived?.ShownNames.Length ?? 0];
        _seed = plan.SolverOptions.Seed;
        _steps = new(() => StepWatch.For(plan.Base.System, answer));
    }

    /// <summary>Makes the next sample independent of those that were solved before.</summary>
    public void Forget() => _rows.Forget();

    /// <summary>Writes the unknowns and then the shown names of one sample. False if any has no value.</summary>
    public bool Solve(int sample, Span<double> values, CancellationToken token)
    {
        NormalDraws.Fill(_seed, sample, _draws);
        Span<double> point = values[.._guess.Length];
        if (!Leap(point, token) && !_rows.Follow(_answer, _draws, point, token) && !CrossStep(point, token))
            return false;
        if (_shown is null)
            return true;
        for (int k = 0; k < _draws.Length; k++)
            _shown.SetParameter(k, _draws[k]);

        // A sweep shows an objective once more, after the names that were asked for.
        _shown.Residuals(point, _shownValues);
        _shownValues.AsSpan(0, values.Length - point.Length).CopyTo(values[point.Length..]);
        return double.IsFinite(Vectors.MaxNorm(values));
    }

    private bool CrossStep(Span<double> point, CancellationToken token) => _rows.TracesBranches && _steps.Value is { } steps
        && _rows.SolveLocally(_answer, _draws, point, token) && steps.HasStepped(_draws, point);

    private bool Leap(Span<double> point, CancellationToken token)
    {
        if (_tangents is null || _rows.Tracer is null)
            return false;
        for (int j = 0; j < _guess.Length; j++)
            _guess[j] = _answer.Point[j] + Vectors.Dot(_tangents[j], _draws);
        return _rows.Tracer.Leap(_answer, _draws, _guess, point, token);
    }
}
