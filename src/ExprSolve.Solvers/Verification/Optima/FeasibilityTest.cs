using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>The success test on the relations of a problem that also has an objective.</summary>
internal sealed class FeasibilityTest
{
    private readonly SolveContext _whole;
    private readonly double[] _given, _residuals;

    public FeasibilityTest(SolveContext whole)
    {
        _whole = whole;
        _given = new double[whole.Problem.UnknownCount];
        _residuals = new double[whole.Problem.RelationCount];
        Context = new SolveContext(RelationsAlone.Of(whole.Problem), whole);
        Test = new SuccessTest(Context) { LeavesFeasiblePoint = true };
    }

    /// <summary>A child of the whole problem's context, for the relations alone.</summary>
    public SolveContext Context { get; }

    public SuccessTest Test { get; }

    /// <summary>Takes the whole problem's current params, bounds and start.</summary>
    public void Refresh()
    {
        Context.Problem.Adopt(_whole.Problem);
        Context.Begin();
    }

    /// <summary>A point that nearly passes is polished, and replaced if it then does.</summary>
    public Outcome Judge(Span<double> x)
    {
        if (Context.Problem.RelationCount == 0)
            return Context.Problem.Contains(x) ? new Outcome(StopReason.SimpleRoot) : Outcome.Exhausted;

        // How far the point has come is for the test of an optimum to weigh: the objective led here, and no vanishing residual.
        for (int j = 0; j < x.Length; j++)
            Context.Scale[j] = Math.Max(_whole.Scale[j], Math.Abs(x[j]));
        x.CopyTo(_given);
        Outcome outcome = Test.Judge(x, SuccessTest.WideGate);
        if (outcome.IsSuccess && ZerosUndefineObjective(x))
            RestoreTinyValues(x);
        _whole.Absorb(Context);
        return outcome;
    }

    // To the relations a trace is as good as zero, but not to an objective that takes its logarithm.
    private bool ZerosUndefineObjective(ReadOnlySpan<double> x)
    {
        if (x.Count(0.0) <= _given.AsSpan().Count(0.0))
            return false;
        _whole.Problem.Residuals(x, _residuals);
        return !double.IsFinite(_residuals[_whole.Problem.ObjectiveRow]);
    }

    private void RestoreTinyValues(Span<double> x)
    {
        Test.KeepsTinyValues = true;
        if (Test.Judge(_given, SuccessTest.WideGate).IsSuccess)
            _given.CopyTo(x);
        Test.KeepsTinyValues = false;
    }
}
