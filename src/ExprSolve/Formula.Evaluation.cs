using ExprSolve.Evaluation;

namespace ExprSolve;

public sealed partial class Formula
{
    private CompiledFormula? _compiled;

    /// <summary>The value, given one number for each of <see cref="Variables"/>; NaN or infinite where the formula is undefined.</summary>
    /// <exception cref="ArgumentException">The number of values is wrong.</exception>
    public double Evaluate(params ReadOnlySpan<double> values) =>
        (_compiled ??= new CompiledFormula(Bound, Variables, Backend.Auto)).Invoke(values);

    /// <summary>The value, given a number for each of <see cref="Variables"/> by name. Other names are ignored.</summary>
    /// <exception cref="ArgumentException">A variable has no value.</exception>
    public double Evaluate(IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var point = new double[Variables.Count];
        for (int k = 0; k < point.Length; k++)
        {
            if (!values.TryGetValue(Variables[k], out point[k]))
                throw new ArgumentException($"The formula needs a value for '{Variables[k]}'.", nameof(values));
        }

        return Evaluate(point);
    }

    /// <summary>Compiles the formula to a delegate that any thread may call, and that allocates nothing.</summary>
    /// <typeparam name="TDelegate">
    /// <c>Func&lt;double, …, double&gt;</c> with up to eight arguments,
    /// or <c>Func&lt;ReadOnlySpan&lt;double&gt;, double&gt;</c> with any number.
    /// </typeparam>
    /// <param name="arguments">The name of each argument in order. It must list every variable that is read, and may list others.</param>
    /// <exception cref="ArgumentException">A variable is not listed, or the delegate's type does not fit the list.</exception>
    public TDelegate Compile<TDelegate>(params string[] arguments)
        where TDelegate : Delegate => Compile<TDelegate>(new CompileOptions(), arguments);

    /// <inheritdoc cref="Compile{TDelegate}(string[])"/>
    public TDelegate Compile<TDelegate>(CompileOptions options, params string[] arguments)
        where TDelegate : Delegate
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(arguments);
        foreach (string argument in arguments)
            ArgumentNullException.ThrowIfNull(argument, nameof(arguments));
        return (TDelegate?)new CompiledFormula(Bound, arguments, options.Backend).As(typeof(TDelegate)) ?? throw new ArgumentException(
            $"The delegate must be a Func from {arguments.Length} doubles, one for each name listed, to a double; "
            + "or, as it must be for more than eight names, a Func<ReadOnlySpan<double>, double>.", nameof(arguments));
    }
}
