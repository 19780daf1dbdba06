namespace ExprSolve.Solvers.Methods.Filter;

/// <summary>The filter: the set of pairs (θ, m) that no later point may have, kept as the corners of its quadrants.</summary>
internal sealed class TabooRegion(FilterOptions options)
{
    private readonly List<(double Theta, double M)> _corners = [];

    public void Clear() => _corners.Clear();

    /// <summary>Equation 2.5.</summary>
    public void Add((double Theta, double M) pair) => _corners.Add(Corner(pair));

    /// <summary>The pair of a point where the model is undefined is always taboo.</summary>
    public bool Contains((double Theta, double M) pair)
    {
        foreach ((double theta, double m) in _corners)
        {
            if (pair.Theta >= theta && pair.M >= m)
                return true;
        }

        return !double.IsFinite(pair.Theta + pair.M);
    }

    /// <summary>The sufficient reduction of equation 2.3.</summary>
    public bool Improves((double Theta, double M) trial, (double Theta, double M) current) =>
        trial.Theta <= Corner(current).Theta || trial.M <= Corner(current).M;

    private (double Theta, double M) Corner((double Theta, double M) pair) =>
        ((1 - options.GammaTheta) * pair.Theta, pair.M - options.GammaM * pair.Theta);
}
