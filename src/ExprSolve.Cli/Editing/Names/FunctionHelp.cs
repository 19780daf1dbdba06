using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Names;

/// <summary>One way to call a function, with a line on what it gives.</summary>
/// <param name="Signature">Such as <c>atan2(y, x)</c>. A last argument of <c>…</c> stands for any number more.</param>
/// <param name="Summary">The line.</param>
internal sealed record FunctionHelp(string Signature, string Summary)
{
    // More than a pop-up can show.
    private const int MostArguments = 100;

    private static readonly FunctionHelp[] Rows =
    [
        new("sin(x)", "The sine of an angle in radians."),
        new("cos(x)", "The cosine of an angle in radians."),
        new("tan(x)", "The tangent of an angle in radians."),
        new("sec(x)", "1/cos(x)."),
        new("csc(x)", "1/sin(x)."),
        new("cot(x)", "1/tan(x)."),
        new("asin(x)", "The angle in radians, from −π/2 to π/2, whose sine is x."),
        new("acos(x)", "The angle in radians, from 0 to π, whose cosine is x."),
        new("atan(x)", "The angle in radians, between −π/2 and π/2, whose tangent is x."),
        new("atan2(y, x)", "The angle of the point (x, y) in radians, from −π to π."),
        new("sind(x)", "The sine of an angle in degrees."),
        new("cosd(x)", "The cosine of an angle in degrees."),
        new("tand(x)", "The tangent of an angle in degrees."),
        new("asind(x)", "The angle in degrees whose sine is x."),
        new("acosd(x)", "The angle in degrees whose cosine is x."),
        new("atand(x)", "The angle in degrees whose tangent is x."),
        new("sinh(x)", "The hyperbolic sine."),
        new("cosh(x)", "The hyperbolic cosine."),
        new("tanh(x)", "The hyperbolic tangent."),
        new("asinh(x)", "The inverse of sinh."),
        new("acosh(x)", "The inverse of cosh, for x ≥ 1."),
        new("atanh(x)", "The inverse of tanh, for −1 < x < 1."),
        new("exp(x)", "e to the power x."),
        new("expm1(x)", "exp(x) − 1, accurate near 0."),
        new("exprel(x)", "(exp(x) − 1)/x, and 1 at 0."),
        new("ln(x)", "The natural logarithm, for x > 0."),
        new("log(x)", "The natural logarithm, as ln is. For base 10, write log10."),
        new("log1p(x)", "ln(1 + x), accurate near 0."),
        new("log10(x)", "The logarithm to base 10."),
        new("log2(x)", "The logarithm to base 2."),
        new("sqrt(x)", "The square root, for x ≥ 0 or a complex x."),
        new("cbrt(x)", "The real cube root, also of a negative number."),
        new("pow(x, y)", "x to the power y."),
        new("hypot(a, b, …)", "The square root of the sum of the squares."),
        new("abs(x)", "The size of a real or complex number."),
        new("sign(x)", "−1, 0 or 1."),
        new("floor(x)", "The greatest whole number that is not above x."),
        new("ceil(x)", "The least whole number that is not below x."),
        new("round(x)", "The nearest whole number. A half goes away from zero."),
        new("mod(a, b)", "The remainder of a/b, with the sign of b."),
        new("nonnegative(x)", "x itself, and undefined below 0. It limits a formula to its range."),
        new("logistic(x)", "1/(1 + exp(−x))."),
        new("logisticpdf(x)", "The derivative of logistic."),
        new("softplus(x)", "ln(1 + exp(x)), which does not overflow."),
        new("erf(x)", "The error function."),
        new("erfc(x)", "1 − erf(x), accurate for large x."),
        new("erfcx(x)", "exp(x²)·erfc(x), which does not underflow."),
        new("erfinv(y)", "The inverse of erf, for −1 < y < 1."),
        new("gamma(x)", "The gamma function Γ(x)."),
        new("lgamma(x)", "ln|Γ(x)|."),
        new("digamma(x)", "Γ′(x)/Γ(x)."),
        new("polygamma(n, x)", "The nth derivative of digamma."),
        new("factorial(x)", "Γ(x + 1). x need not be whole."),
        new("beta(a, b)", "Γ(a)·Γ(b)/Γ(a + b), for a, b > 0."),
        new("gammainc(a, x)", "The lower incomplete gamma function, regularised."),
        new("betainc(a, b, x)", "The incomplete beta function, regularised."),
        new("normpdf(x)", "The density of the standard normal distribution."),
        new("normcdf(x)", "The probability that a standard normal variable is below x."),
        new("norminv(p)", "The inverse of normcdf, for 0 < p < 1."),
        new("tcdf(x, df)", "The probability that Student's t with df degrees of freedom is below x."),
        new("tinv(p, df)", "The inverse of tcdf, for 0 < p < 1."),
        new("chi2cdf(x, df)", "The probability that χ² with df degrees of freedom is below x."),
        new("besselj(order, x)", "The Bessel function J, of the first kind. The order holds no unknown."),
        new("bessely(order, x)", "The Bessel function Y, of the second kind, for x > 0."),
        new("besseli(order, x)", "The modified Bessel function I, of the first kind."),
        new("besselk(order, x)", "The modified Bessel function K, of the second kind, for x > 0."),
        new("lambertw(x)", "The w ≥ −1 with w·exp(w) = x."),
        new("ellipk(m)", "The complete elliptic integral of the first kind, of m = k² < 1."),
        new("ellipe(m)", "The complete elliptic integral of the second kind, of m = k² ≤ 1."),
        new("voigt(x, sigma, gamma)", "A Gaussian of deviation sigma convolved with a Lorentzian of half-width gamma, of area 1."),
        new("exprel_d(n, x)", "The nth derivative of exprel."),
        new("erfcx_d(n, x)", "The nth derivative of erfcx."),
        new("lambertw_d(n, x)", "The nth derivative of lambertw."),
        new("ellipk_d(n, x)", "The nth derivative of ellipk."),
        new("ellipe_d(n, x)", "The nth derivative of ellipe."),

        new("min(a, b, …)", "The least of its arguments."),
        new("min(array)", "The least element."),
        new("min(i in a..b, term)", "The least term over a range."),
        new("max(a, b, …)", "The greatest of its arguments."),
        new("max(array)", "The greatest element."),
        new("max(i in a..b, term)", "The greatest term over a range."),
        new("sum(i in a..b, term)", "The sum over a range, which a where may filter."),
        new("sum(array)", "The sum of all the elements."),
        new("prod(i in a..b, term)", "The product over a range, which a where may filter."),
        new("prod(array)", "The product of all the elements."),
        new("count(array)", "The number of elements, or of a table's rows."),
        new("mean(array)", "The mean of all the elements."),
        new("norm(array)", "The square root of the sum of the elements' squared sizes."),
        new("transpose(A)", "A matrix with its rows as columns."),
        new("dot(a, b)", "The scalar product of two vectors. It takes no conjugate."),
        new("cross(a, b)", "The vector product of two vectors of 3."),
        new("complex(re, im)", "A complex number from its parts."),
        new("polar(size, angle)", "A complex number from its size and its angle in radians."),
        new("re(z)", "The real part."),
        new("im(z)", "The imaginary part."),
        new("arg(z)", "The angle of a complex number in radians, above −π and up to π."),
        new("conj(z)", "The complex conjugate."),
        new("der(expression, x)", "The exact derivative by an unknown, a param, or an argument of the function around it."),
        new("integral(t in a..b, expression)", "A definite integral. Its limits may be infinite and may hold unknowns."),
        new("interp(x, xs, ys)", "A table read along straight lines. It is undefined outside its range."),
        new("interp(x, y, xs, ys, table)", "A table read bilinearly. It has a row for each of xs."),
        new("spline(x, xs, ys)", "A table read along the monotone cubic PCHIP. It is undefined outside its range."),
        new("date(\"2021-07-03\")", "The days since 1970-01-01. A time of day may follow."),
    ];

    private static readonly ILookup<string, FunctionHelp> ByName = Rows.ToLookup(row => row.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The first form of each built-in function.</summary>
    public static IEnumerable<FunctionHelp> BuiltIn => ByName.Select(forms => forms.First());

    /// <summary>The signature, and the unit of the result if that is declared.</summary>
    public string Label => Signature + ResultUnit;

    public string Name => Signature[..Signature.IndexOf('(')];

    /// <summary>Whether a built-in function is one such as <c>exprel_d</c>, which is there for printed derivatives to read back.</summary>
    public bool IsDerivative => Name.EndsWith("_d", StringComparison.Ordinal);

    public string[] Arguments => Signature[(Name.Length + 1)..^1].Split(", ", StringSplitOptions.RemoveEmptyEntries);

    private string ResultUnit { get; init; } = "";

    /// <summary>The forms of a built-in function, in any letter case.</summary>
    public static IEnumerable<FunctionHelp> Named(string name) => ByName[name];

    /// <summary>That of a <c>let</c>, from its declaration and its comment.</summary>
    public static FunctionHelp Of(NameUse declaration)
    {
        FileIndex index = declaration.Document.Index;
        SyntaxToken[] header = [.. index.Tree.TokensIn(declaration.Statement.Span).Where(token => !token.IsTrivia)
            .TakeWhile(token => token.Text is not ("=" or "=="))];
        string UnitAfter(int end) =>
            Array.Find(header, token => token.Span.Start >= end) is { Kind: SyntaxTokenKind.Unit } unit ? $" {unit}" : "";

        IEnumerable<string> arguments = index.UsesIn(declaration.Statement)
            .Where(use => use is { IsDeclaration: true, Local.IsArgument: true })
            .Take(MostArguments).Select(use => use.Name + UnitAfter(use.Span.End));
        return new FunctionHelp($"{declaration.Name}({string.Join(", ", arguments)})", Comments.Of(declaration))
        {
            ResultUnit = header is [.., { Text: ")" }, { Kind: SyntaxTokenKind.Unit } result] ? $" {result}" : "",
        };
    }
}
