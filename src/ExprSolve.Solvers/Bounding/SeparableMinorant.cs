using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// A function v + Σ (bⱼdⱼ + ½δⱼdⱼ²) that lies below a <see cref="TaylorForm"/>, and is easy to minimise. For any matrix R and vector u,
/// ½|Rd|² ≥ u·Rd − ½|u|², and Gershgorin's bound on H − RᵀR gives δ. So a <see cref="ConvexPart"/> may propose R and u in plain floating
/// point: an error there costs sharpness and nothing else. For one thread.
/// </summary>
internal sealed class SeparableMinorant(int size)
{
    private readonly ConvexPart _convex = new(size);
    private readonly Interval[] _slopes = new Interval[size];
    private readonly Interval[] _bends = new Interval[size];
    private readonly double[] _minima = new double[size];
    private Interval[] _steps = [];
    private long _work;

    /// <summary>A lower bound on the form, over the steps that it was fitted to.</summary>
    public double Least { get; private set; }

    /// <summary>Whether the last form was convex enough to lose nothing by this treatment.</summary>
    public bool WasConvex => _convex.IsWhole;

    public long Work => _work + _convex.Work;

    /// <summary>False if there is no finite bound.</summary>
    /// <param name="form">The form.</param>
    /// <param name="steps">The range of each dⱼ, which holds 0.</param>
    /// <param name="units">A typical size of each; 0 only for one that is 0.</param>
    public bool Fit(TaylorForm form, Interval[] steps, double[] units)
    {
        _steps = steps;
        if (!_convex.Propose(form, steps, units))
            return false;
        Interval least = form.Value;
        FindBends(form, units);
        for (int j = 0; j < size; j++)
        {
            _slopes[j] = form.Gradient[j];
            for (int k = 0; k <= j; k++)
                _slopes[j] += _convex.Factor[j, k] * (Interval)_convex.Touch[k];
            _minima[j] = Math.Min(Minimum(_slopes[j].Lo, _bends[j].Lo, steps[j].Hi), Minimum(-_slopes[j].Hi, _bends[j].Lo, -steps[j].Lo));
            if (!double.IsFinite(_minima[j]))
                return false;
            least += _minima[j] - 0.5 * ((Interval)_convex.Touch[j]).Squared();
        }

        Least = least.Lo;
        return double.IsFinite(Least);
    }

    /// <summary>Encloses the dⱼ at which the function can be at most a ceiling.</summary>
    public Interval StepsBelow(double ceiling, int j)
    {
        double room = ((Interval)ceiling - Least + _minima[j]).Hi;
        return new(-Furthest(-_slopes[j].Hi, _bends[j].Lo, -_steps[j].Lo, room), Furthest(_slopes[j].Lo, _bends[j].Lo, _steps[j].Hi, room));
    }

    // A lower bound on b·t + ½δ·t² for t from 0 to the end.
    private static double Minimum(double slope, double bend, double end)
    {
        if (end == 0 || (slope >= 0 && bend >= 0))
            return 0;
        if (!double.IsFinite(slope) || !double.IsFinite(bend))
            return double.NegativeInfinity;
        if (bend > 0 && (-slope / (Interval)bend).Lo < end)
            return (-0.5 * ((Interval)slope).Squared() / bend).Lo;
        return double.IsFinite(end) ? Math.Min(0, (end * (slope + 0.5 * (bend * (Interval)end))).Lo) : double.NegativeInfinity;
    }

    // An upper bound, not below 0, on the t up to the end with b·t + ½δ·t² ≤ room.
    private static double Furthest(double slope, double bend, double end, double room)
    {
        if (end == 0 || !double.IsFinite(slope) || !double.IsFinite(bend) || !double.IsFinite(room))
            return end;
        double chord = bend >= 0 ? slope : (slope + 0.5 * (bend * new Interval(0, end))).Lo;
        if (chord > 0)
            end = Math.Min(end, (room / (Interval)chord).Hi);
        if (bend > 0)
        {
            Interval root = (((Interval)slope).Squared() + 2 * (bend * (Interval)room)).Sqrt();
            end = root.IsEmpty ? 0 : Math.Min(end, ((root - slope) / bend).Hi);
        }

        return Math.Max(0, end);
    }

    // With E = H − RᵀR, and since 2|dⱼdₖ| ≤ dⱼ²·uₖ/uⱼ + dₖ²·uⱼ/uₖ:  dᵀE·d ≥ Σ (Eⱼⱼ − Σ |Eⱼₖ|·uₖ/uⱼ)·dⱼ².
    private void FindBends(TaylorForm form, double[] units)
    {
        Array.Clear(_bends);
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k <= j && units[j] > 0; k++)
            {
                if (units[k] == 0)
                    continue;
                Interval rest = form.Hessian[j, k];
                for (int i = 0; i <= k; i++)
                {
                    if (_convex.Factor[j, i] != 0)
                        rest -= _convex.Factor[j, i] * (Interval)_convex.Factor[k, i];
                }

                if (k == j)
                {
                    _bends[j] += rest;
                    continue;
                }

                _bends[j] -= rest.Abs() * units[k] / units[j];
                _bends[k] -= rest.Abs() * units[j] / units[k];
            }
        }

        _work += size * size * (40L + 2 * size);
    }
}
