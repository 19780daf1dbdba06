using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// Sets to zero the unknowns that the equations cannot tell from it: 1e-17 must neither be printed for zero, nor pass x > 0, nor avoid
/// the hole in sin(x)/x or the jump in atan2(x, −1). It only moves the point. If the relations fail there, the rules refuse it.
/// </summary>
internal sealed class ZeroSettler(SolveContext context, Candidate candidate, RootProbe probe)
{
    /// <summary>The share of its typical magnitude below which an unknown may stand for zero: ε^¼, the blur of a quartic root.</summary>
    public const double SmallShare = 1e-4;

    // Equations that hold at a value and at this share of it, but not at zero, jump there: no slope could explain that.
    private const double NextToZero = 1e-8;

    private readonly Problem _problem = context.Problem;
    private readonly double[] _before = new double[context.Problem.UnknownCount];
    private readonly double[] _settled = new double[context.Problem.UnknownCount];

    private bool EquationsHold => candidate.IsDefined && candidate.WorstFailure(withStrict: false) is null;

    /// <summary>Moves a candidate that has been probed, unless the equations would then fail.</summary>
    /// <returns>Whether it has moved.</returns>
    public bool Settle()
    {
        candidate.Point.CopyTo(_before, 0);
        for (int j = 0; j < _settled.Length; j++)
            _settled[j] = StandsForZero(j) ? 0 : _before[j];
        if (_settled.SequenceEqual(_before))
            return false;
        MoveTo(0);
        if (EquationsHold)
            return true;

        // Where zero is undefined, the equations tell a small root from it by failing halfway there.
        bool isGap = candidate.IsDefined ? ProbeReachedZero() && HoldAt(NextToZero) : HoldAt(0.5);
        MoveTo(isGap ? 0 : 1);
        return isGap;
    }

    private bool HoldAt(double share)
    {
        MoveTo(share);
        return EquationsHold;
    }

    // An unknown that the equations merely ignore, as sign(x) = 1 does, has a whole range of roots beside the jump.
    private bool ProbeReachedZero() =>
        Enumerable.Range(0, _settled.Length).All(j => _settled[j] == _before[j] || probe.Span[j] > Math.Abs(_before[j]));

    // Leaves the unknowns that stand for zero a share of their values.
    private void MoveTo(double share)
    {
        for (int j = 0; j < _settled.Length; j++)
            candidate.Point[j] = _settled[j] == 0 && share > 0 ? share * _before[j] : _settled[j];
        candidate.Evaluate();
    }

    private bool StandsForZero(int j)
    {
        if (probe.Visibilities[j] == Visibility.Absent || !probe.IsInDoubt(j) || _problem.Lower[j] > 0 || _problem.Upper[j] < 0)
            return false;

        // A start as small as the noise says nothing of a magnitude, so an unknown that no equation sees is given at least 1.
        double scale = probe.Visibilities[j] == Visibility.Visible ? context.Scale[j] : Math.Max(context.Scale[j], 1);

        // Only a regular probe is linear over its whole span, and so to be believed at any size.
        return Math.Abs(candidate.Point[j]) <= SmallShare * scale || (probe.ReachesZero(j) && probe.IsRegular);
    }
}
