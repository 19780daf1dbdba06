using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting;

/// <summary>The two things that exported code does with a list of numbers: find the cell that holds a place, or read an entry.</summary>
/// <param name="numbers">The list; for finding cells it ascends.</param>
/// <param name="findsCell">Whether it takes a place and gives its cell's number. Otherwise it takes an entry's number.</param>
internal sealed class TableLookup(double[] numbers, bool findsCell) : Callee
{
    public double[] Numbers => numbers;

    public bool FindsCell => findsCell;

    public override string Name => findsCell ? "cell" : "entry";

    public override int Arity => 1;

    public override bool HasEnclosure => false;

    public override double Invoke(ReadOnlySpan<double> arguments)
    {
        double a = arguments[0];
        if (!findsCell)
            return double.IsNaN(a) ? a : numbers[(int)a];
        int found = Array.BinarySearch(numbers, a);
        return a >= numbers[0] && a <= numbers[^1] ? Math.Min(found >= 0 ? found : ~found - 1, numbers.Length - 2) : double.NaN;
    }

    /// <summary>It is never evaluated: a cell's number passes through <c>floor</c>, which ends every chain of slopes.</summary>
    public override Callee Partial(int argument) => this;
}
