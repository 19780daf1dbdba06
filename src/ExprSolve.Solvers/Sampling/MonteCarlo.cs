using ExprSolve.Binding;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Propagation;
using ExprSolve.Solvers.Sensitivity;
using ExprSolve.Syntax;

namespace ExprSolve.Solvers.Sampling;

/// <summary>Checks the uncertainties of an answer by solving again for random draws of its params, and of a fit's readings.</summary>
internal sealed class MonteCarlo
{
    // The ends of an interval need every value: 800 MB of them.
    private const long MostValues = 100_000_000;

    // A solve leaves an error of this share of a value, or of the smaller share of the largest unknown.
    private const double OwnRounding = 1e-12, SharedRounding = 1e-14;

    private readonly SolverOptions _options;
    private readonly int[] _shown;

    /// <exception cref="NotSupportedException">The model has nothing to draw, or the samples would not fit in memory.</exception>
    public MonteCarlo(BoundModel bound, SolverOptions options)
    {
        _options = options;
        _shown = DerivedModel.For(bound, options with { Sensitivity = false })?.ShownNodes ?? [];
        if (!bound.HasUncertainParameters && bound.Readings.Length == 0)
            throw new NotSupportedException("The model has nothing to sample. Give a param an uncertainty, as in: param L = 2 ± 0.01");
        int results = Math.Max(1, bound.Unknowns.Length + _shown.Length);
        if ((long)results * options.Samples > MostValues)
        {
            throw new NotSupportedException(
                $"{Spelling.Counted(options.Samples, "sample")} of {Spelling.Counted(results, "result")} are too many values to keep. "
                + $"Draw at most {Spelling.Counted(MostValues / results, "sample")}.");
        }
    }

    /// <param name="parameters">The params of the answer.</param>
    /// <param name="answer">A success, with its shown values and its uncertainties to first order.</param>
    /// <param name="clock">That of the solve.</param>
    public SampledUncertainty Run(Evaluator parameters, NominalAnswer answer, SolveClock clock)
    {
        double noise = answer.Fit is null || FirstOrder.ReadingsAreParameters(parameters.System.Bound) ? 0 : answer.Fit.Covariance.Noise;
        if (answer.DegreesOfFreedom > 0 || answer.Fit?.Indistinguishable.Count > 0)
            return new SampledUncertainty { Message = "No samples were drawn: the answer is one of many, so any spread is arbitrary." };
        if (double.IsNaN(noise))
            return new SampledUncertainty { Message = "No samples were drawn: the noise of the readings is unknown. Give it with ±." };

        var run = new SampleRun(DrawnModel.Of(parameters, noise, _shown), [.. answer.Best], _options, clock);
        run.Run();
        return Summarise(run, answer);
    }

    private static IEnumerable<double> FirstOrderOf(NominalAnswer answer) =>
        answer.Uncertainty?.Values ?? answer.Fit!.StandardErrors.Concat(answer.Fit.ShownStandardErrors.Values);

    private SampledUncertainty Summarise(SampleRun run, NominalAnswer answer)
    {
        double[] values = [.. answer.Best, .. answer.Shown.Values];
        double[] uncertainties = [.. FirstOrderOf(answer)];
        double shared = SharedRounding * Vectors.MaxNorm(values.AsSpan(0, answer.Best.Count));
        var summaries = new OrderedDictionary<string, SampleSummary>();
        var disagreeing = new List<string>();
        foreach ((int k, string name) in answer.Unknowns.Concat(answer.Shown.Keys).Index())
        {
            summaries[name] = SampleStatistics.Summarise(run.TakeValues(k));
            double rounding = OwnRounding * Math.Abs(values[k]) + shared;
            if (SampleStatistics.Disagree(summaries[name], run.Solved, values[k], uncertainties[k], rounding))
                disagreeing.Add(name);
        }

        return new SampledUncertainty
        {
            Summaries = summaries.AsReadOnly<string, SampleSummary>(),
            SampleCount = run.Solved + run.Failed,
            FailedCount = run.Failed,
            Disagreeing = disagreeing.AsReadOnly(),
            Message = string.Join(' ', Remarks(run, answer, disagreeing)),
        };
    }

    private IEnumerable<string> Remarks(SampleRun run, NominalAnswer answer, List<string> disagreeing)
    {
        int drawn = run.Solved + run.Failed;
        if (drawn < _options.Samples)
            yield return $"The run was stopped after {Spelling.Counted(drawn, "sample")}.";
        if (run.Failed > 0)
        {
            yield return $"{Spelling.Counted(run.Failed, "sample")} failed: the answer's branch does not reach so far, or leaves a bound, "
                + "an inequality or a domain." + (run.Solved > 0 ? " The figures are of the others only." : "");
        }

        if (answer.Uncertainty is { IsSingular: true } && run.Solved > 0)
            yield return "Several branches may meet at this answer, and the samples may follow any of them.";
        if (disagreeing.Count > 0)
        {
            yield return $"The samples disagree with first order for {PropagationWording.List(disagreeing)}: "
                + "the model is not linear over this spread.";
        }
    }
}
