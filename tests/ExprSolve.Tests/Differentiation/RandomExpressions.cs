using System.Globalization;
using CsCheck;

namespace ExprSolve.Tests.Differentiation;

/// <summary>An expression in x, y and z as text, with a function that computes it without the product's help.</summary>
internal sealed record Sample(string Text, Func<double[], double> Value)
{
    public override string ToString() => Text;
}

/// <summary>Expressions that are defined everywhere, and smooth but for the kinks of abs, min, max and if.</summary>
internal static class RandomExpressions
{
    private static readonly (string Form, Func<double, double, double> Value)[] Forms =
    [
        ("(A + B)", (a, b) => a + b), ("(A - B)", (a, b) => a - b), ("A*B", (a, b) => a * b), ("(-A)", (a, b) => -a),
        ("(A/(1 + B^2))", (a, b) => a / (1 + b * b)), ("(A*(A + B - 1))", (a, b) => a * (a + b - 1)),
        ("sin(A)", (a, b) => Math.Sin(a)), ("(cos(A)*sin(A))", (a, b) => Math.Cos(a) * Math.Sin(a)), ("atan(A)", (a, b) => Math.Atan(a)),
        ("exp(tanh(A))", (a, b) => Math.Exp(Math.Tanh(a))), ("ln(2 + A^2)", (a, b) => Math.Log(2 + a * a)),
        ("sqrt(1 + A^4)", (a, b) => Math.Sqrt(1 + Math.Pow(a, 4))), ("asinh(A)", (a, b) => Math.Asinh(a)),
        ("((2 + sin(A))^cos(B))", (a, b) => Math.Pow(2 + Math.Sin(a), Math.Cos(b))),
        ("hypot(A, 1 + B^2)", (a, b) => double.Hypot(a, 1 + b * b)),
        ("atan2(A, 2 + cos(B))", (a, b) => Math.Atan2(a, 2 + Math.Cos(b))), ("abs(A)", (a, b) => Math.Abs(a)),
        ("min(A, B)", Math.Min), ("max(A, B)", Math.Max),
        ("(if A > 0.3 then sqrt(A - 0.2) else B)", (a, b) => a > 0.3 ? Math.Sqrt(a - 0.2) : b),
        ("(if A < 0.1 or ln(A) > B then 0 else ln(A)*B)", (a, b) => a < 0.1 || Math.Log(a) > b ? 0 : Math.Log(a) * b),
    ];

    private static readonly Gen<Sample> Leaf = Gen.Frequency(
        (4, Gen.Int[0, 2].Select(k => new Sample("xyz"[k].ToString(), point => point[k]))),
        (1, Gen.Int[1, 30].Select(k => new Sample((k / 10.0).ToString(CultureInfo.InvariantCulture), _ => k / 10.0))));

    public static Gen<Sample> OfDepth(int depth)
    {
        if (depth == 0)
            return Leaf;
        Gen<Sample> operand = Gen.Frequency((1, Leaf), (4, OfDepth(depth - 1)));
        return Gen.Select(Gen.OneOfConst(Forms), operand, operand, (form, a, b) => new Sample(
            $"({form.Form.Replace("A", a.Text).Replace("B", b.Text)})", point => form.Value(a.Value(point), b.Value(point))));
    }
}
