namespace ExprSolve.Solvers.Sampling;

/// <summary>Sums up the samples of one result, and compares them with first order.</summary>
internal static class SampleStatistics
{
    // An uncertainty is quoted to two digits at most, so a difference of this share does not show.
    private const double Tolerance = 0.05;

    // Chance passes this many standard errors of a sampled figure once in 16,000 times.
    private const double Chance = 4;

    // √N times the standard error of normal samples, in deviations: 1/√2 for their deviation, and √(0.025·0.975)/φ(1.96) for an end.
    private const double ErrorOfDeviation = 0.7072, ErrorOfEnd = 2.672;

    /// <summary>Reorders the values.</summary>
    public static SampleSummary Summarise(Span<double> values)
    {
        if (values.Length < 2)
            return new SampleSummary(double.NaN, double.NaN, double.NaN, double.NaN);

        // Sums of the distances from one sample lose no digits to a large mean, and scaling keeps their squares in range.
        double origin = values[0], sum = 0, scale = double.Epsilon, squares = 0;
        foreach (double value in values)
        {
            sum += value - origin;
            scale = Math.Max(scale, Math.Abs(value - origin));
        }

        double shift = sum / values.Length;
        foreach (double value in values)
        {
            double distance = (value - origin - shift) / scale;
            squares += distance * distance;
        }

        double deviation = scale * Math.Sqrt(squares / (values.Length - 1));
        return new SampleSummary(origin + shift, deviation, Quantile(values, FitStatistics.Tail), Quantile(values, 1 - FitStatistics.Tail));
    }

    /// <summary>Whether the deviation or an end of the interval is not that of a normal distribution by first order.</summary>
    /// <param name="samples">What was found.</param>
    /// <param name="count">From how many samples.</param>
    /// <param name="value">The answer.</param>
    /// <param name="uncertainty">Its uncertainty to first order.</param>
    /// <param name="rounding">A difference that the solves themselves may make.</param>
    public static bool Disagree(SampleSummary samples, int count, double value, double uncertainty, double rounding)
    {
        double chance = Chance / Math.Sqrt(count);
        double reach = FitStatistics.NormalReach * uncertainty;
        double missOfEnds = Math.Max(Math.Abs(samples.Low - (value - reach)), Math.Abs(samples.High - (value + reach)));
        return Math.Abs(samples.Deviation - uncertainty) > (Tolerance + chance * ErrorOfDeviation) * uncertainty + rounding
            || missOfEnds > Tolerance * reach + chance * ErrorOfEnd * uncertainty + rounding;
    }

    // Linear between the two nearest ranks.
    private static double Quantile(Span<double> values, double probability)
    {
        double place = probability * (values.Length - 1);
        int rank = (int)place;
        MoveToRank(values, rank);
        double next = double.PositiveInfinity;
        foreach (double value in values[(rank + 1)..])
            next = value < next ? value : next;
        return values[rank] + (place - rank) * (next - values[rank]);
    }

    // Hoare's selection: the value of a rank gets its place, with none larger before it. That takes a tenth of the time of a sort.
    private static void MoveToRank(Span<double> values, int rank)
    {
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            double pivot = values[rank];
            int left = low, right = high;
            while (left <= right)
            {
                while (values[left] < pivot)
                    left++;
                while (values[right] > pivot)
                    right--;
                if (left > right)
                    break;
                (values[left], values[right]) = (values[right], values[left]);
                left++;
                right--;
            }

            low = right < rank ? left : low;
            high = rank < left ? right : high;
        }
    }
}
