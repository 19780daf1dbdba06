namespace ExprSolve.Solvers.Sensitivity;

/// <summary>Computes shown values and sensitivities at answers, on one thread.</summary>
internal sealed class DerivedEvaluator(DerivedModel model)
{
    private Evaluator? _shown;
    private PerturbedPoint? _perturbed;
    private SolutionSlopes? _slopes;

    /// <summary>Writes the shown values at a point, with the params of an evaluator of the model, and returns how many there are.</summary>
    public int Show(Evaluator parameters, ReadOnlySpan<double> point, Span<double> values)
    {
        if (model.ShownNames.Length == 0)
            return 0;
        _shown ??= model.Shown.CreateEvaluator();
        _shown.AdoptParameters(parameters);
        _shown.Residuals(point, values);
        return model.ShownNames.Length;
    }

    /// <summary>Writes the sensitivities in the order of their names. Returns why some are NaN, or an empty text.</summary>
    public string Differentiate(Evaluator parameters, ReadOnlySpan<double> point, FitStatistics? fit, Span<double> values)
    {
        int count = model.Parameters.Length;
        if (count == 0)
            return "";
        _perturbed ??= new PerturbedPoint(model);
        _perturbed.MoveTo(parameters, point);
        _slopes ??= fit is not null ? new FitSlopes(_perturbed) : new RootSlopes(_perturbed);
        if ((fit?.Indistinguishable.Count > 0 ? SolutionSlopes.NotIsolated : _slopes.Prepare()) is { } obstacle)
        {
            values.Fill(double.NaN);
            return obstacle;
        }

        for (int k = 0; k < count; k++)
        {
            ReadOnlySpan<double> slopes = _slopes.By(k);
            for (int j = 0; j < slopes.Length; j++)
                values[j * count + k] = slopes[j] + 0.0;
            for (int shown = 0; shown < model.ShownNames.Length; shown++)
                values[(point.Length + shown) * count + k] = _perturbed.Change(model.Bound.Relations.Length + shown, slopes, k);
        }

        return values.Contains(double.NaN) ? "Where a derivative is undefined, no answer lies nearby for other values of that param." : "";
    }

    /// <summary>Adds what the options ask for to a successful result.</summary>
    public void Complete(SolveResult result, Evaluator parameters, double[] point, bool withSensitivities)
    {
        double[] shown = new double[model.ShownNames.Length];
        Show(parameters, point, shown);
        var values = new OrderedDictionary<string, double>();
        for (int k = 0; k < shown.Length; k++)
            values.Add(model.ShownNames[k], shown[k]);
        result.Shown = values.AsReadOnly<string, double>();
        if (!withSensitivities)
            return;

        double[] slopes = new double[(point.Length + shown.Length) * model.Parameters.Length];
        string message = Differentiate(parameters, point, result.Fit, slopes);
        result.Sensitivities = new([.. model.Outputs], [.. model.Parameters.Select(k => model.Bound.ParameterNames[k])], slopes, message);
    }
}
