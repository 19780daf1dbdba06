using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting;

/// <summary>How an operation is written in each language, with #1, #2 and #3 for its operands.</summary>
/// <remarks>A word after a <c>$</c> is a function of the folder Templates, which a file gets if it calls it.</remarks>
internal sealed record OperationForm(string C, string CSharp, string Python)
{
    public OperationForm(string everywhere)
        : this(everywhere, everywhere, everywhere)
    {
    }

    public string In(ExportLanguage language) => language switch
    {
        ExportLanguage.C => C,
        ExportLanguage.CSharp => CSharp,
        _ => Python,
    };
}

/// <summary>
/// The table of forms. A model that needs an operation with no row here is refused. Whatever the slopes of a row use must have a row too.
/// </summary>
internal static class OperationForms
{
    /// <summary>The commonest whole power, which deserves a form without a loop.</summary>
    public static OperationForm Square { get; } = new("$square(#1)", "$square(#1)", "np.square(#1)");

    public static OperationForm? Of(Op op) => op switch
    {
        Op.Add => new("#1 + #2"),
        Op.Subtract => new("#1 - #2"),
        Op.Multiply => new("#1 * #2"),
        Op.Divide => new("#1 / #2"),
        Op.Negate => new("-#1"),
        Op.PowerInt => new("$whole_power(#1, #2)"),
        Op.Power => new("$power(#1, #2)"),
        Op.Sqrt => new("sqrt(#1)", "Math.Sqrt(#1)", "np.sqrt(#1)"),
        Op.Cbrt => new("cbrt(#1)", "$cbrt(#1)", "np.cbrt(#1)"),
        Op.Hypot => new("$hypotenuse(#1, #2)"),

        Op.Sin => new("sin(#1)", "Math.Sin(#1)", "np.sin(#1)"),
        Op.Cos => new("cos(#1)", "Math.Cos(#1)", "np.cos(#1)"),
        Op.Tan => new("tan(#1)", "Math.Tan(#1)", "np.tan(#1)"),
        Op.Asin => new("asin(#1)", "Math.Asin(#1)", "np.arcsin(#1)"),
        Op.Acos => new("acos(#1)", "Math.Acos(#1)", "np.arccos(#1)"),
        Op.Atan => new("atan(#1)", "Math.Atan(#1)", "np.arctan(#1)"),
        Op.Atan2 => new("atan2(#1, #2)", "Math.Atan2(#1, #2)", "np.arctan2(#1, #2)"),
        Op.Sec => new("$sec(#1)"),
        Op.Csc => new("$csc(#1)"),
        Op.Cot => new("$cot(#1)"),
        Op.Sind => new("$sind(#1)"),
        Op.Cosd => new("$cosd(#1)"),
        Op.Tand => new("$tand(#1)"),
        Op.Asind => new("$asind(#1)"),
        Op.Acosd => new("$acosd(#1)"),
        Op.Atand => new("$atand(#1)"),

        Op.Exp => new("exp(#1)", "Math.Exp(#1)", "np.exp(#1)"),
        Op.Expm1 => new("expm1(#1)", "$expm1(#1)", "np.expm1(#1)"),
        Op.Ln => new("log(#1)", "Math.Log(#1)", "np.log(#1)"),
        Op.Log1p => new("log1p(#1)", "$log1p(#1)", "np.log1p(#1)"),
        Op.Log10 => new("log10(#1)", "Math.Log10(#1)", "np.log10(#1)"),
        Op.Log2 => new("log2(#1)", "$log2(#1)", "np.log2(#1)"),
        Op.Sinh => new("sinh(#1)", "Math.Sinh(#1)", "np.sinh(#1)"),
        Op.Cosh => new("cosh(#1)", "Math.Cosh(#1)", "np.cosh(#1)"),
        Op.Tanh => new("tanh(#1)", "Math.Tanh(#1)", "np.tanh(#1)"),
        Op.Asinh => new("asinh(#1)", "$asinh(#1)", "np.arcsinh(#1)"),
        Op.Acosh => new("acosh(#1)", "$acosh(#1)", "np.arccosh(#1)"),
        Op.Atanh => new("atanh(#1)", "$atanh(#1)", "np.arctanh(#1)"),

        Op.Abs => new("fabs(#1)", "Math.Abs(#1)", "np.abs(#1)"),
        Op.Sign => new("$sign(#1)", "$sign(#1)", "np.sign(#1)"),
        Op.Min => new("$min(#1, #2)", "Math.Min(#1, #2)", "np.minimum(#1, #2)"),
        Op.Max => new("$max(#1, #2)", "Math.Max(#1, #2)", "np.maximum(#1, #2)"),
        Op.Floor => new("floor(#1)", "Math.Floor(#1)", "np.floor(#1)"),
        Op.Ceil => new("ceil(#1)", "Math.Ceiling(#1)", "np.ceil(#1)"),
        Op.Round => new("round(#1)", "$round(#1)", "$round(#1)"),
        Op.Mod => new("$mod(#1, #2)"),
        Op.Nonnegative => new("$nonnegative(#1)"),

        Op.Exprel => new("$exprel(0, #1)"),
        Op.ExprelDerivative => new("$exprel(#1, #2)"),
        Op.Logistic => new("$logistic(#1)"),
        Op.LogisticDensity => new("$logisticpdf(#1)"),
        Op.Softplus => new("$softplus(#1)"),
        Op.Lambertw => new("$lambertw(0, #1)"),
        Op.LambertwDerivative => new("$lambertw(#1, #2)"),

        Op.Erf => new("erf(#1)", "$erf(#1)", "$erf(#1)"),
        Op.Erfc => new("erfc(#1)", "$erfc(#1)", "$erfc(#1)"),
        Op.Erfcx => new("$erfcx(0, #1)"),
        Op.ErfcxDerivative => new("$erfcx(#1, #2)"),
        Op.Erfinv => new("$erfinv(#1)"),
        Op.Normpdf => new("$normpdf(#1)"),
        Op.Normcdf => new("$normcdf(#1)"),
        Op.Norminv => new("$norminv(#1)"),

        Op.Gamma => new("$gamma(#1)"),
        Op.Factorial => new("$factorial(#1)"),
        Op.Lgamma => new("$log_gamma(#1)"),
        Op.Digamma => new("$polygamma(0, #1)"),
        Op.Polygamma => new("$polygamma(#1, #2)"),

        Op.Less => new("$less(#1, #2)"),
        Op.LessEqual => new("$at_most(#1, #2)"),
        Op.Equal => new("$equal(#1, #2)"),
        Op.NotEqual => new("$unequal(#1, #2)"),
        Op.And => new("$choose(#1, #2, 0.0)"),
        Op.Or => new("$choose(#1, 1.0, #2)"),
        Op.Not => new("$choose(#1, 0.0, 1.0)"),
        Op.Select => new("$choose(#1, #2, #3)"),
        _ => null,
    };
}
