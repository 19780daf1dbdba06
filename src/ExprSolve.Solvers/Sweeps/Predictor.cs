using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>
/// Extrapolates along a line of cases: by the secant through the last two solutions, or the parabola through three evenly spaced.
/// </summary>
internal sealed class Predictor(int inputCount, int size)
{
    private readonly double[] _inputs = new double[inputCount], _inputChange = new double[inputCount];

    // The last solution, its first and second backward differences, and the last prediction.
    private readonly double[] _point = new double[size], _first = new double[size], _second = new double[size], _guess = new double[size];
    private bool _hasLine, _isEven;

    /// <summary>Whether the last prediction was right to almost every digit.</summary>
    public bool IsSharp { get; private set; }

    /// <summary>The last prediction.</summary>
    public ReadOnlySpan<double> Guess => _guess;

    public void Forget() => (_hasLine, _isEven, IsSharp) = (false, false, false);

    /// <summary>
    /// Writes a guess, if the neighbour is the case recorded last and the new one continues the line by at most two steps.
    /// </summary>
    public bool TryPredict(Anchor from, ReadOnlySpan<double> inputs, Span<double> x)
    {
        if (!_hasLine)
            return false;
        double share = double.NaN;
        for (int k = 0; k < inputs.Length; k++)
        {
            double change = inputs[k] - _inputs[k];
            share = double.IsNaN(share) ? change / _inputChange[k] : share;
            if (from.Inputs[k] != _inputs[k] || Math.Abs(change - share * _inputChange[k]) > 1e-3 * Math.Abs(change))
                return false;
        }

        _isEven = Math.Abs(share - 1) < 1e-6;
        for (int j = 0; j < x.Length; j++)
        {
            if (from.Point[j] != _point[j])
                return false;
            x[j] = _guess[j] = _point[j] + (share * _first[j] + (_isEven ? _second[j] : 0));
        }

        return Math.Abs(share) <= 2;
    }

    /// <summary>
    /// Whether a root lies much closer to its guess than to the solution before it, as it must if both are on one branch.
    /// </summary>
    public static bool IsNear(ReadOnlySpan<double> root, ReadOnlySpan<double> guess, ReadOnlySpan<double> before)
    {
        double miss = 0, travel = 0, floor = 1e-6 * Vectors.MaxNorm(root) + 1e-300;
        for (int j = 0; j < root.Length; j++)
        {
            double weight = 1 / (Math.Abs(root[j]) + Math.Abs(before[j]) + floor);
            (miss, travel) = (miss + weight * Math.Abs(root[j] - guess[j]), travel + weight * Math.Abs(root[j] - before[j]));
        }

        return miss <= 0.25 * travel + 1e-9;
    }

    /// <summary>Notes that a case was reached from its neighbour in one step.</summary>
    public void Record(Anchor from, ReadOnlySpan<double> inputs, ReadOnlySpan<double> x)
    {
        for (int k = 0; k < inputs.Length; k++)
            (_inputs[k], _inputChange[k]) = (inputs[k], inputs[k] - from.Inputs[k]);
        double miss = 0, length = 0;
        for (int j = 0; j < x.Length; j++)
        {
            double change = x[j] - from.Point[j];
            (_point[j], _second[j], _first[j]) = (x[j], _isEven ? change - _first[j] : 0, change);
            (miss, length) = (miss + Math.Abs(x[j] - _guess[j]), length + Math.Abs(x[j]));
        }

        (IsSharp, _hasLine) = (_hasLine && miss <= Corrector.Touching * length, true);
    }
}
