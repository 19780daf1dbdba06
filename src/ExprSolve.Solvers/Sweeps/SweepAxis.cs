using System.Globalization;

namespace ExprSolve.Solvers;

/// <summary>The values that one param takes in a grid. Immutable, and safe to share between threads.</summary>
public sealed class SweepAxis
{
    private readonly Func<int, double> _value;

    /// <summary>Makes an axis of listed values.</summary>
    /// <param name="parameter">A param, an element such as <c>w[2]</c>, or a whole array.</param>
    /// <param name="values">At least one.</param>
    public SweepAxis(string parameter, params IReadOnlyList<double> values)
        : this(parameter, values?.Count ?? 0, Lookup([.. values ?? []]))
    {
    }

    private SweepAxis(string parameter, int count, Func<int, double> value)
    {
        ArgumentNullException.ThrowIfNull(parameter);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        (Parameter, Count, _value) = (parameter, count, value);
    }

    /// <summary>The param that varies.</summary>
    public string Parameter { get; }

    /// <summary>The number of values.</summary>
    public int Count { get; }

    /// <summary>A value, counted from 0.</summary>
    public double this[int index] => (uint)index < (uint)Count ? _value(index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Evenly spaced values, both ends included. Short decimals come out as typed: 0.3, not 0.30000000000000004.</summary>
    public static SweepAxis Linear(string parameter, double first, double last, int count)
    {
        if (!double.IsFinite(last - first))
            throw new ArgumentOutOfRangeException(nameof(last), "The ends of a range must be finite.");

        // With both ends whole multiples of 1/unit, the numerator is exact and the one division rounds correctly.
        double steps = Math.Max(1, count - 1);
        for (double unit = 1; Math.Max(Math.Max(Math.Abs(first), Math.Abs(last)), 1) * unit * steps < 4e15; unit *= 10)
        {
            double from = Math.Round(first * unit), to = Math.Round(last * unit), divisor = unit * steps;
            if (from / unit == first && to / unit == last)
                return new(parameter, count, k => (from * (steps - k) + to * k) / divisor);
        }

        return new(parameter, count, k => k == steps ? last : first + (last - first) * (k / steps));
    }

    /// <summary>
    /// Values with a constant ratio, both ends included, and rounded to 14 digits between them. The ends must have one sign.
    /// </summary>
    public static SweepAxis Logarithmic(string parameter, double first, double last, int count)
    {
        if (!(Math.Sign(first) * Math.Sign(last) > 0 && double.IsFinite(first) && double.IsFinite(last)))
            throw new ArgumentOutOfRangeException(nameof(last), "The ends must be finite, not zero, and of one sign.");
        SweepAxis exponents = Linear(parameter, Math.Log10(Math.Abs(first)), Math.Log10(Math.Abs(last)), count);
        return new(parameter, count, k => k == 0 ? first : k == count - 1 ? last : Math.CopySign(Tidy(Math.Pow(10, exponents[k])), first));

        static double Tidy(double value) =>
            double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>The same axis with a function applied to each value.</summary>
    internal SweepAxis Select(Func<double, double> function) => new(Parameter, Count, index => function(_value(index)));

    private static Func<int, double> Lookup(double[] values) => k => values[k];
}
