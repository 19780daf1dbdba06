using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Splits the Hessian of a <see cref="TaylorForm"/> into RᵀR and a diagonal, and finds where the resulting convex quadratic is least on a
/// box. It works in plain floating point, with each unknown in its unit, and only proposes. For one thread.
/// </summary>
internal sealed class ConvexPart(int size)
{
    // Guessing the active bounds from the last solution seldom takes more than three rounds, if it settles at all.
    private const int MostGuesses = 8;

    // The diagonal keeps a share of its entries if it can: a positive rest confines an unknown, and an infinite range needs one.
    private const double LeastShare = 1e-9;
    private static readonly double[] Shares = [0.5, 0.05, 1e-3, LeastShare];

    // Failing that, it gives these shares of the largest entry to RᵀR, as the αBB method does.
    private static readonly double[] Loans = [1e-12, 1e-6, 1e-4, 1e-3, 4e-3, 0.015, 0.06, 0.15, 0.4, 1, 2.5];

    private readonly DenseCholesky _cholesky = new(size);
    private readonly double[] _matrix = new double[size * size];
    private readonly double[] _trial = new double[size * size];
    private readonly double[] _gradient = new double[size];
    private readonly double[] _rests = new double[size];
    private readonly double[] _point = new double[size];
    private readonly double[] _next = new double[size];
    private readonly Interval[] _box = new Interval[size];
    private readonly bool[] _isLinear = new bool[size];
    private readonly bool[] _isHeld = new bool[size];

    /// <summary>Rᵀ, which is lower triangular.</summary>
    public double[,] Factor { get; } = new double[size, size];

    /// <summary>R·d at the least point.</summary>
    public double[] Touch { get; } = new double[size];

    /// <summary>Whether the last Hessian needed no loan.</summary>
    public bool IsWhole { get; private set; }

    public long Work { get; private set; }

    /// <summary>False if the form is too far from convex. The arguments are those of <see cref="SeparableMinorant.Fit"/>.</summary>
    public bool Propose(TaylorForm form, Interval[] steps, double[] units)
    {
        IsWhole = false;
        if (!Load(form, steps, units) || !Split())
            return false;
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k <= j; k++)
                Factor[j, k] = _isLinear[j] ? 0 : _cholesky.Row(j)[k] / units[j];
        }

        Minimize();
        Array.Clear(Touch);
        for (int j = 0; j < size; j++)
        {
            for (int k = 0; k <= j; k++)
                Touch[k] += Factor[j, k] * _point[j] * units[j];
        }

        return double.IsFinite(Vectors.Dot(Touch, Touch));
    }

    // The middle of the Hessian, with the radii of each row taken from its diagonal.
    private bool Load(TaylorForm form, Interval[] steps, double[] units)
    {
        for (int j = 0; j < size; j++)
        {
            _box[j] = units[j] > 0 ? new Interval(steps[j].Lo / units[j], steps[j].Hi / units[j]) : 0;
            _gradient[j] = units[j] > 0 ? form.Gradient[j].Middle * units[j] : 0;
            double diagonal = units[j] > 0 ? form.Hessian[j, j].Lo * units[j] * units[j] : 0, coupling = 0;
            for (int k = 0; k < size; k++)
            {
                Interval entry = k == j || units[j] == 0 || units[k] == 0 ? 0 : form.Hessian[j, k];
                _matrix[j * size + k] = entry.Middle * units[j] * units[k];
                diagonal -= 0.5 * entry.Width * units[j] * units[k];
                coupling += Math.Abs(_matrix[j * size + k]);
            }

            _matrix[j * size + j] = diagonal;
            _isLinear[j] = coupling == 0;
            if (!double.IsFinite(diagonal + coupling + _gradient[j]))
                return false;
        }

        return true;
    }

    private bool Split()
    {
        foreach (double share in Shares)
        {
            IsWhole = TrySplit(share, loan: 0);
            if (IsWhole)
            {
                for (int j = 0; j < size; j++)
                    IsWhole &= !_isLinear[j] || _matrix[j * size + j] + Credit(j) >= 0 && _box[j].IsBounded;
                return true;
            }
        }

        double largest = Vectors.MaxNorm(_matrix);
        foreach (double loan in Loans)
        {
            if (TrySplit(LeastShare, loan * largest))
                return true;
        }

        return false;
    }

    // Where the slope presses an unknown against the end at the centre, g·d ≥ |g|·d², which pays for that much negative curvature.
    private double Credit(int j) =>
        (_gradient[j] > 0 ? _box[j].Lo : _box[j].Hi) == 0 && _box[j].IsBounded ? 2 * Math.Abs(_gradient[j]) : 0;

    // An unknown that is coupled to no other stays out of R.
    private bool TrySplit(double share, double loan)
    {
        _matrix.CopyTo(_trial, 0);
        for (int j = 0; j < size; j++)
        {
            double diagonal = _matrix[j * size + j];
            _rests[j] = _isLinear[j] ? diagonal : share * Math.Abs(diagonal) - Credit(j) - (_box[j].IsBounded ? loan : 0);
            _trial[j * size + j] = _isLinear[j] ? 1 : diagonal - _rests[j];
        }

        return FactorTrial();
    }

    private bool FactorTrial()
    {
        Work += size * size * (6L + size / 8);
        return _cholesky.Factor(_trial);
    }

    // A primal-dual active-set method. A concave rest is replaced by its chord first.
    private void Minimize()
    {
        for (int j = 0; j < size; j++)
        {
            if (_rests[j] < 0 && !_isLinear[j])
            {
                _matrix[j * size + j] -= _rests[j];
                _gradient[j] += 0.5 * _rests[j] * (_box[j].Lo + _box[j].Hi);
            }

            _point[j] = 0;
            _isHeld[j] = _isLinear[j];
        }

        bool hasChanged = true;
        for (int guess = 0; guess < MostGuesses && hasChanged && SolveForFree(); guess++)
        {
            hasChanged = false;
            for (int j = 0; j < size; j++)
            {
                _point[j] = _box[j].Clamp(_next[j]);
                if (_isLinear[j])
                    continue;
                double slope = _gradient[j] + Vectors.Dot(_matrix.AsSpan(j * size, size), _next);
                bool isHeld = _isHeld[j] ? _point[j] == (slope > 0 ? _box[j].Lo : _box[j].Hi) : _point[j] != _next[j];
                hasChanged |= isHeld != _isHeld[j];
                _isHeld[j] = isHeld;
            }
        }
    }

    private bool SolveForFree()
    {
        for (int j = 0; j < size; j++)
        {
            _next[j] = _isHeld[j] ? _point[j] : -_gradient[j];
            for (int k = 0; k < size; k++)
            {
                _trial[j * size + k] = !_isHeld[j] && !_isHeld[k] ? _matrix[j * size + k] : j == k ? 1 : 0;
                if (!_isHeld[j] && _isHeld[k])
                    _next[j] -= _matrix[j * size + k] * _point[k];
            }
        }

        if (!FactorTrial())
            return false;
        _cholesky.Solve(_next);
        return true;
    }
}
