using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Local;

/// <summary>A step p that makes ‖Jp + r‖ small within ‖p‖ ≤ radius, in scaled units.</summary>
internal abstract class TrustStep
{
    /// <summary>Takes J, which stays unchanged until the next call. False if no step can be found from it.</summary>
    public abstract bool SetMatrix(double[] values);

    /// <returns>False if the arithmetic broke down.</returns>
    public abstract bool Find(ReadOnlySpan<double> r, double radius, Span<double> step);

    /// <summary>The step for other residuals, from the factorisation that the last <see cref="Find"/> used.</summary>
    public abstract bool Repeat(ReadOnlySpan<double> r, Span<double> step);

    /// <summary>Forgets the last run.</summary>
    public abstract void Begin();
}

/// <summary>The Levenberg-Marquardt step: (JᵀJ + λI)p = −Jᵀr, with λ fitted to the radius by Hebden's iteration.</summary>
internal sealed class MarquardtStep(SolveContext context) : TrustStep
{
    // Rows and columns are scaled to about one, so directions weaker than the square root of this are noise.
    private const double LeastDamping = 1e-26;

    private readonly DampedLeastSquares _solver = DampedLeastSquares.For(context.Problem.JacobianPattern);
    private double _damping;

    public override void Begin() => _damping = 0;

    public override bool SetMatrix(double[] values) => _solver.SetMatrix(values);

    public override bool Find(ReadOnlySpan<double> r, double radius, Span<double> step)
    {
        // ‖p‖ ≤ ‖r‖/(2√λ), which bounds the λ that is needed.
        double low = 0, high = Math.Max(Math.Pow(Vectors.Norm(r) / radius, 2) / 4, LeastDamping);
        double damping = Math.Clamp(_damping / 10, LeastDamping, high), length = double.NaN;
        for (int attempt = 0; attempt < 8 && !context.Clock.IsOver; attempt++)
        {
            _damping = damping;
            length = Solve(r, step);
            if (length <= 1.25 * radius && (length >= 0.75 * radius || damping <= LeastDamping))
                return true;
            if (length < radius)
                high = damping;
            else
                low = damping;

            // Newton's step on 1/‖p(λ)‖ = 1/radius, which is almost linear in λ.
            double next = double.IsFinite(length)
                ? damping + (length / radius - 1) * length * length / _solver.InverseForm(step)
                : double.NaN;
            damping = next > low && next < high ? next : low == 0 ? LeastDamping : Math.Max(Math.Sqrt(low) * Math.Sqrt(high), 1e-3 * high);
        }

        for (int j = 0; j < step.Length && length > radius; j++)
            step[j] *= radius / length;
        return double.IsFinite(length);
    }

    public override bool Repeat(ReadOnlySpan<double> r, Span<double> step)
    {
        _solver.Solve(r, step);
        return true;
    }

    private double Solve(ReadOnlySpan<double> r, Span<double> step)
    {
        bool isFactored = _solver.Factor(_damping);
        context.Work += Costs.Of(_solver);
        if (!isFactored)
            return double.NaN;
        _solver.Solve(r, step);
        return Vectors.Norm(step);
    }
}

/// <summary>
/// Powell's dogleg for a square J: along the gradient to the Cauchy point, then towards the Newton step. One LU serves any radius.
/// </summary>
internal sealed class DoglegStep(SolveContext context) : TrustStep
{
    private readonly SparsityPattern _pattern = context.Problem.JacobianPattern;
    private readonly LinearSolver _lu = LinearSolver.For(context.Problem.JacobianPattern);
    private readonly double[] _cauchy = new double[context.Problem.UnknownCount];
    private readonly double[] _image = new double[context.Problem.UnknownCount];
    private double[] _values = [];
    private bool _isFactored;

    public override void Begin() => _lu.Forget();

    public override bool SetMatrix(double[] values)
    {
        _isFactored = _lu.Factor(_values = values);
        context.Work += Costs.Of(_lu);
        return true;
    }

    public override bool Find(ReadOnlySpan<double> r, double radius, Span<double> step)
    {
        double newtonLength = _isFactored ? Newton(r, step) : double.NaN;
        if (newtonLength <= radius)
            return true;

        double cauchyLength = Cauchy(r);
        if (cauchyLength >= radius || !double.IsFinite(newtonLength))
        {
            for (int j = 0; j < step.Length; j++)
                step[j] = _cauchy[j] * Math.Min(1, radius / cauchyLength);
            return double.IsFinite(cauchyLength);
        }

        // The t at which ‖c + t·u‖ = radius, for the unit vector u from the Cauchy point c to the Newton step.
        Vectors.AddScaled(-1, _cauchy, step);
        double leg = Vectors.Norm(step), along = Vectors.Dot(_cauchy, step) / leg;
        double t = Math.Sqrt(along * along + (radius - cauchyLength) * (radius + cauchyLength)) - along;
        for (int j = 0; j < step.Length; j++)
            step[j] = _cauchy[j] + t * (step[j] / leg);
        return double.IsFinite(t);
    }

    public override bool Repeat(ReadOnlySpan<double> r, Span<double> step) => _isFactored && double.IsFinite(Newton(r, step));

    private double Newton(ReadOnlySpan<double> r, Span<double> step)
    {
        for (int j = 0; j < step.Length; j++)
            step[j] = -r[j];
        _lu.Solve(step);
        return Vectors.Norm(step);
    }

    // The minimiser along the gradient g = Jᵀr is −g·‖g‖²/‖Jg‖².
    private double Cauchy(ReadOnlySpan<double> r)
    {
        Array.Clear(_cauchy);
        Array.Clear(_image);
        SparseProducts.AddTransposed(_pattern, _values, 1, r, _cauchy);
        SparseProducts.Add(_pattern, _values, 1, _cauchy, _image);
        double ratio = Vectors.Norm(_cauchy) / Vectors.Norm(_image);
        for (int j = 0; j < _cauchy.Length; j++)
            _cauchy[j] *= -ratio * ratio;
        return Vectors.Norm(_cauchy);
    }
}
