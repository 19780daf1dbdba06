using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Steps;

/// <summary>The Levenberg-Marquardt step: (JᵀJ + λI)p = −Jᵀr, with the damping λ fitted to the radius by Hebden's iteration.</summary>
internal sealed class MarquardtStep(SolveContext context) : TrustStep
{
    // Rows and columns are scaled to about one, so directions weaker than the square root of this are noise.
    private const double LeastDamping = 1e-26;

    // The radius is itself good only to a factor of two, so a closer fit would waste factorisations. Hebden's iteration needs about two.
    private const double RadiusTolerance = 0.25;
    private const int MostFactorisations = 8;

    // Moré's (1978) safeguard: a damping from outside the bracket is replaced by one no further below its top than this.
    private const double DeepestCut = 1e-3;

    private readonly DampedLeastSquares _solver = DampedLeastSquares.For(context.Problem.JacobianPattern, context.Threads);
    private double _damping;

    public override void Begin() => _damping = 0;

    public override bool SetMatrix(double[] values) => _solver.SetMatrix(values);

    public override bool Find(ReadOnlySpan<double> r, double radius, Span<double> step)
    {
        // ‖p‖ ≤ ‖r‖/(2√λ), which bounds the λ that is needed. A converging run needs less of it with each step.
        double low = 0, high = Math.Max(Math.Pow(Vectors.Norm(r) / radius, 2) / 4, LeastDamping);
        double damping = Math.Clamp(_damping / 10, LeastDamping, high), length = double.NaN;
        for (int attempt = 0; attempt < MostFactorisations && !context.Clock.IsOver; attempt++)
        {
            length = Solve(damping, r, step);
            if (Math.Abs(length - radius) <= RadiusTolerance * radius || (length < radius && damping <= LeastDamping))
                return true;
            if (length < radius)
                high = damping;
            else
                low = damping;
            damping = NextDamping(step, length / radius, low, high);
        }

        if (length > radius)
            Vectors.Scale(radius / length, step);
        return double.IsFinite(length);
    }

    public override void Repeat(ReadOnlySpan<double> r, Span<double> step) => _solver.Solve(r, step);

    /// <returns>The step's length; NaN if the factorisation broke down.</returns>
    private double Solve(double damping, ReadOnlySpan<double> r, Span<double> step)
    {
        _damping = damping;
        bool isFactored = _solver.Factor(damping);
        context.Work += Costs.Of(_solver);
        if (!isFactored)
            return double.NaN;
        _solver.Solve(r, step);
        return Vectors.Norm(step);
    }

    // Newton's step on 1/‖p(λ)‖ = 1/radius, which is almost linear in λ.
    private double NextDamping(ReadOnlySpan<double> step, double excess, double low, double high)
    {
        double next = double.IsFinite(excess) ? _damping + (excess - 1) * Vectors.Dot(step, step) / _solver.InverseForm(step) : double.NaN;
        if (next > low && next < high)
            return next;
        return low == 0 ? LeastDamping : Math.Max(Math.Sqrt(low) * Math.Sqrt(high), DeepestCut * high);
    }
}
