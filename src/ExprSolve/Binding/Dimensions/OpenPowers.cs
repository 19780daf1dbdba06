using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>A product of powers of dimensions that are still open, each a numbered variable. Null is the empty one. Immutable.</summary>
/// <param name="variables">In ascending order.</param>
/// <param name="powers">One for each, and none zero.</param>
internal sealed class OpenPowers(int[] variables, double[] powers)
{
    public int[] Variables => variables;

    public double[] Powers => powers;

    /// <summary>a·b^power.</summary>
    public static OpenPowers? Product(OpenPowers? a, OpenPowers? b, double power)
    {
        if (b is null)
            return a;
        if (a is null && power == 1)
            return b;
        ReadOnlySpan<int> left = a?.Variables, right = b.Variables;
        int[] variables = new int[left.Length + right.Length];
        double[] powers = new double[variables.Length];
        int count = 0;
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            int variable = Math.Min(i < left.Length ? left[i] : int.MaxValue, j < right.Length ? right[j] : int.MaxValue);
            double sum = i < left.Length && left[i] == variable ? a!.Powers[i++] : 0;
            sum += j < right.Length && right[j] == variable ? power * b.Powers[j++] : 0;
            variables[count] = variable;
            powers[count] = Dimension.Snapped(sum);
            count += powers[count] == 0 ? 0 : 1;
        }

        return count == 0 ? null : count == variables.Length ? new(variables, powers) : new(variables[..count], powers[..count]);
    }
}

/// <summary>A dimension as far as it is known: a known one times some that are still open.</summary>
internal readonly struct DimensionForm(Dimension known, OpenPowers? open = null)
{
    public readonly Dimension Known = known;
    public readonly OpenPowers? Open = open;

    public static DimensionForm Pure => new(Dimension.None);

    public bool IsKnown => Open is null;

    public bool IsPure => Open is null && Known.IsNone;

    public bool Is(Dimension dimension) => Open is null && Known.IsSameAs(dimension);
}
