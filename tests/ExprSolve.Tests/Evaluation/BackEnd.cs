namespace ExprSolve.Tests.Evaluation;

/// <summary>The three ways that a model can run. Fixtures that take one run the same tests on each.</summary>
public enum BackEnd
{
    Interpreter,
    Emitted,
    Kernels,
}

/// <summary>A model on one back end, with results as new arrays and matrices dense.</summary>
internal sealed class Compiled
{
    public Compiled(string text, BackEnd backEnd, ParseOptions options = null)
    {
        System = new CompiledSystem(Model.Parse(text, options).Bound, backEnd switch
        {
            BackEnd.Kernels => new CompileOptions { SmallestShapedModel = 0, SmallestBatch = 1, FewestNestedTerms = 0 },
            BackEnd.Emitted => new CompileOptions { Backend = Backend.Emitted, SmallestShapedModel = int.MaxValue },
            _ => new CompileOptions { Backend = Backend.Interpreter, SmallestShapedModel = int.MaxValue },
        });
        Evaluator = System.CreateEvaluator();
    }

    public CompiledSystem System { get; }

    public Evaluator Evaluator { get; }

    public double[] Residuals(params double[] x) => Filled(System.RelationCount, f => Evaluator.Residuals(x, f));

    public double[,] Jacobian(params double[] x) =>
        Dense(System.JacobianPattern, Filled(System.JacobianPattern.Count, values => Evaluator.Jacobian(x, values)), mirror: false);

    public double[,] Hessian(double[] x, params double[] w) =>
        Dense(System.HessianPattern, Filled(System.HessianPattern.Count, values => Evaluator.Hessian(x, w, values)), mirror: true);

    public double[] Forward(double[] x, params double[] v) => Filled(System.RelationCount, r => Evaluator.JacobianProduct(x, v, r));

    public double[] Reverse(double[] x, params double[] w) => Filled(System.UnknownCount, r => Evaluator.JacobianTransposeProduct(x, w, r));

    public double[] HessianProduct(double[] x, double[] w, double[] v) =>
        Filled(System.UnknownCount, r => Evaluator.HessianProduct(x, w, v, r));

    // The span starts full of a value that no test expects, so an entry that is skipped or added to shows.
    private static double[] Filled(int length, Action<double[]> fill)
    {
        double[] result = [.. Enumerable.Repeat(-7.7e77, length)];
        fill(result);
        return result;
    }

    private static double[,] Dense(SparsityPattern pattern, double[] values, bool mirror)
    {
        var matrix = new double[pattern.RowCount, pattern.ColumnCount];
        for (int row = 0; row < pattern.RowCount; row++)
        {
            for (int k = pattern.RowStarts[row]; k < pattern.RowStarts[row + 1]; k++)
            {
                matrix[row, pattern.Columns[k]] = values[k];
                if (mirror)
                    matrix[pattern.Columns[k], row] = values[k];
            }
        }

        return matrix;
    }
}
