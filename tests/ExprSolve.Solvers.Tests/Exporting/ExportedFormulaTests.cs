using CsCheck;
using ExprSolve.Graph;
using ExprSolve.Solvers.Exporting;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Exporting;

/// <summary>The library is the oracle here; its own tests hold it to 320-bit arithmetic.</summary>
[TestFixture(ExportLanguage.C)]
[TestFixture(ExportLanguage.CSharp)]
[TestFixture(ExportLanguage.Python)]
public class ExportedFormulaTests(ExportLanguage language) : ExportFixture(language)
{
    private const string Tables = """
        param ys = [1, 4, 2, 3]
        let xs = [-1, 0.5, 1, 3]
        let grid = [[1, 2, 4], [0, 3, 1], [5, 2, 2], [1, 1, 7]]
        param given = [[1, 2, 4], [0, 3, 1], [5, 2, 2], [1, 1, 7]]
        """;

    // Edges of domains, poles, jumps, ties and exact angles, with ordinary numbers between them.
    private static readonly double[] Awkward =
        [double.NaN, -24.3, -3, -2.5, -1, -0.7, -0.5, -0.3, 0, 1e-9, 0.3, 0.49999999999999994, 0.5, 0.97, 1, 1.7, 2, 3, 8, 30, 45, 90];

    private static readonly string[] Formulas =
    [
        "a + b", "a - b", "a*b", "a/b", "-a", "a^b", "a^2", "a^3", "a^-1", "a^-16", "a^1.5", "2^a", "a - (b - a)", "a/(b*a)", "-(a + b)*-2",
        "if a < b then a^2 else b^3", "if a <= b then 1 else 2", "if a == b then a else 0", "if a != b then b else 0",
        "if a > 0 and ln(a) < 1 then sqrt(a) else b", "if a <= 0 or ln(a) < 1 then b else sqrt(a)", "if not a < b then a*b else 0",
        "sqrt(max(a, 0))",
        .. Operations.Functions.Where(op => OperationForms.Of(op) is not null).Select(Operations.Of)
            .Select(row => row.Name + (row.Orders is not null ? "(2, a)" : row.Arity == 1 ? "(a)" : "(a, b)")),
    ];

    private static readonly string[] TableFormulas =
    [
        "interp(a, xs, [1, 4, 2, 3])", "interp(a, xs, ys)", "spline(a, xs, [1, 4, 2, 3])", "spline(a, xs, ys)", "interp(a, [2, 0], [1, 5])",
        "interp(a, b, xs, [0, 1, 2], grid)", "interp(a, b, xs, [0, 1, 2], given)", "interp(a, xs, [1, b, b^2, 3])",
        "der(spline(a, xs, ys), a)", "der(interp(a, xs, ys), a)*b", "der(interp(a, xs, [1, b, b^2, 3]), b)",
    ];

    private static readonly string[] Saturating = ["atan", "asinh", "erf", "erfc", "logistic", "softplus", "normcdf", "normpdf"];

    private static readonly Dictionary<string, string> Structures = new()
    {
        ["a mesh in three dimensions"] = """
            param c = 2; var u[1..5, 1..6, 1..7]
            let at(i, j, k) = if i < 1 or i > 5 or j < 1 or j > 6 or k < 1 or k > 7 then 0 else u[i, j, k]
            for i in 1..5, j in 1..6, k in 1..7 { at(i-1, j, k) + at(i, j+1, k) + at(i, j, k-1) + c*i*sinh(u[i, j, k]) = k/3 }
            """,
        ["a sum that all rows share"] = "var x[1..64]; for i in 1..64 { 64 - sum(cos(x)) + i*(1 - cos(x[i])) = sin(x[i]) }",
        ["a sum inside a function"] =
            "param c = 0.9; var x[1..32]; for i in 1..9 { x[i] = 1/(1 - c/64*sum(j in 1..32, i*x[j]/(i + j))) }",
        ["a network"] = """
            param load[i in 1..90] = 1 + i/100; param gain = 0.3; var v[1..90]
            for i in 1..90 { gain*load[i] = sum(j in 1..90 where j != i and mod(i*j + i + j, 23) == 1, v[i]*v[j]*sin(v[i] - v[j])/(i + j)) }
            """,
        ["a long recurrence"] = "param r = 0.01; var a, b; let y[i in 0..220] = if i == 0 then a else y[i-1] + r*sin(b*y[i-1]); y[220] = 1",
        ["a long product"] = "prod(i in 1..300, 1 + x/(200 + i)) = y",
        ["a table in a loop"] = Tables + "\nvar x[1..9]; for i in 1..9 { spline(x[i], xs, ys) = interp(x[i], xs, [1, 4, 2, 3])/i }",
        ["complex unknowns"] =
            "let j = complex(0, 1); param z = 1 + 2j; var w[1..9] complex; for i in 1..9 { exp(w[i])/z = sqrt(w[i] + i) }",
        ["no unknown"] = "param a = 2; a^2 = besselj(0, 2)",
    };

    private static readonly string[] RandomModels = [.. RandomModel().Cases(8)];

    [Test]
    public void TheFormulasCoverTheTableOfForms()
    {
        ExpressionGraph graph = ModelOf("alone").Bound.Graph;
        IEnumerable<Op> used = Enumerable.Range(0, graph.Count).Select(id => graph[id].Op);
        Assert.That(Enum.GetValues<Op>().Where(op => OperationForms.Of(op) is not null).Except(used), Is.Empty);
    }

    [Test]
    public void EachOperationMatchesOnItsOwn()
    {
        IEnumerable<double[]> points = Awkward.SelectMany(a => ((double[])[-2.5, 0, a]).Select(b =>
            Formulas.SelectMany(_ => (double[])[a, b]).ToArray()));
        Assert.Multiple(() => AssertMatchesLibrary("alone", points, floor: 1e-2));
    }

    [Test]
    public void EachOperationMatchesInALoop()
    {
        double[] point = [.. Formulas.SelectMany(_ => Awkward.SelectMany((a, k) => (double[])[a, Awkward[5 * k % Awkward.Length]]))];
        AssertMatchesLibrary("looped", [point], floor: 1e-2);
    }

    [Test]
    public void SmallValuesKeepTheirDigits() =>
        AssertMatchesLibrary("small", [[1e-9, 1e-9, -1e-9, 1e-9, 1e-9, 20, -20, 1e-200, 1e-9, -40, 1e-9]], floor: 1e-300);

    [Test]
    public void ASaturatedFunctionKeepsItsDerivatives() => AssertMatchesLibrary(
        "saturating", ((double[])[-720, 300, 720, 1e6]).Select(a => Array.ConvertAll(Saturating, _ => a)), floor: 1e-290);

    // Far out, the second derivative of tanh(a) is ∓8·exp(−2|a|).
    [Test]
    public void TheCurvatureOfTanhDiesAway([Values(-720, -300, 300, 720)] double a)
    {
        double[] curvature = new double[1];
        Call("tanh", "hessian", (double[])[a], null, (double[])[1], curvature);
        Assert.That(curvature[0], Is.EqualTo(-8 * Math.Sign(a) * Math.Exp(-2 * Math.Abs(a))).Within(1e-10).Percent);
    }

    // Each difference is exact, and so is their sum from left to right. A sum of all the x alone would lose ten digits.
    [Test]
    public void ALongBalanceKeepsItsDigits()
    {
        double[] x = [.. Enumerable.Range(1, 40).Select(i => 1e9 + i / 7.0)];
        double[] f = new double[2];
        Call("balance", "residuals", (double[])[.. x, .. x.Select(inflow => inflow - 1.0 / 1024)], null, f);
        Assert.That(f, Has.All.EqualTo(40.0 / 1024));
    }

    [Test]
    public void TablesMatchInsideAndAreUndefinedOutside()
    {
        IEnumerable<double[]> points = ((double[])[0, 0.2, 0.5, 0.9, 1, 1.6, 2]).SelectMany(a => ((double[])[0, 0.4, 1, 2]).Select(b =>
            TableFormulas.SelectMany(_ => (double[])[a, b]).ToArray()));
        AssertMatchesLibrary("tables", points, scaleParams: 1.5);

        double[] f = new double[TableFormulas.Length];
        Call("tables", "residuals", TableFormulas.SelectMany(_ => (double[])[3.001, 1]).ToArray(), null, f);
        Assert.That(f, Has.All.NaN);
    }

    [Test]
    public void AStructureMatches([ValueSource(nameof(StructureNames))] string name) =>
        AssertMatchesLibrary(name, RandomPoints(name), scaleParams: 1.1);

    [Test]
    public void ARandomModelMatches([Range(0, 7)] int number) =>
        AssertMatchesLibrary(RandomModels[number], RandomPoints(RandomModels[number]), scaleParams: 0.9);

    protected override IEnumerable<(string, Model, ExportOptions)> Models()
    {
        yield return ("alone", Model.Parse(EachWithItsOwnUnknowns(Formulas, 1)), Unsolved);
        yield return ("looped", Model.Parse(EachWithItsOwnUnknowns(Formulas, Awkward.Length)), Unsolved);
        yield return ("tables", Model.Parse(Tables + "\n" + EachWithItsOwnUnknowns(TableFormulas, 1)), Unsolved);
        yield return ("small", Model.Parse("""
            var x[1..11]
            expm1(x[1]) = 0; log1p(x[2]) = 0; asinh(x[3]) = 0; atanh(x[4]) = 0; erf(x[5]) = 0; erfc(x[6]) = 0; normcdf(x[7]) = 0
            ln(-norminv(sqrt(x[8]^1.3) + 1e-140)) <= 0; erfinv(x[9]) = 0; softplus(x[10]) = 0; lambertw(x[11]) = 0
            """), Unsolved);
        yield return ("saturating", Model.Parse(string.Join('\n', Saturating.Select((name, k) => $"{name}(x{k}) <= 0"))), Unsolved);
        yield return ("tanh", Model.Parse("tanh(a) <= 0"), Unsolved);
        yield return ("balance", Model.Parse($"""
            var x[1..40], y[1..40]
            sum(i in 1..40, x[i] - y[i]) = 0
            {string.Join(" + ", Enumerable.Range(1, 40).Select(i => $"x[{i}] - y[{i}]"))} = 0
            """), Unsolved);
        foreach ((string name, string text) in Structures)
            yield return (name, Model.Parse(text), Unsolved);
        foreach (string text in RandomModels)
            yield return (text, Model.Parse(text), Unsolved);
    }

    private static string[] StructureNames() => [.. Structures.Keys];

    private static string EachWithItsOwnUnknowns(string[] formulas, int copies) => string.Join('\n', formulas.Select((formula, k) =>
        $"var x{k}[1..{copies}, 1..2]; let f{k}(a, b) = {formula}; for i in 1..{copies} {{ f{k}(x{k}[i, 1], x{k}[i, 2]) = 0 }}"));

    // Loops and lone relations over shared lets, params and derived params, with sums long enough to be taken apart.
    private static Gen<string> RandomModel()
    {
        Gen<string> leaf = Gen.OneOfConst(
            "x[i]", "x[i+1]", "x[41-i]", "x[1 + mod(i*i, 37)]", "y", "p", "q", "w[i]", "i/9", "0.3", "s[i]", "total");
        Gen<string> form = Gen.OneOfConst(
            "(#1 + #2)", "(#1 - #2)", "(#1 - #2 - #1)", "#1*#2", "#1/(2 + sin(#2))", "(-#1)", "(#1)^2", "sin(#1)", "tanh(#1 - #2)",
            "min(#1, #2)", "abs(#1 - 0.51)", "(if #1 > 0.52 then ln(#1) else #2)", "hypot(#1, 1 + #2)", "(2 + cos(#1))^sin(#2)");
        Gen<string> expression = leaf;
        for (int depth = 0; depth < 3; depth++)
            expression = Gen.Select(form, expression, Gen.OneOf(expression, leaf), (text, a, b) => text.Replace("#1", a).Replace("#2", b));
        Gen<string> relation = Gen.Select(expression, Gen.OneOfConst(1, 3, 9, 39), Gen.Bool, (text, count, isSum) =>
            isSum ? $"sum(i in 1..{count}, {text}) = y" : $"for i in 1..{count} {{ {text} = x[i] }}");
        return relation.Array[2, 5].Select(relations => string.Join('\n', relations.Prepend(
            "param p = 0.7; param q = p^2 + 1; param w[i in 1..40] = 1/i; var x[1..40], y; "
            + "let s[i in 1..40] = exp(q*x[i]/4); let total = sum(i in 1..33, w[i]*x[1 + mod(i, 2)])/4")));
    }

    private IEnumerable<double[]> RandomPoints(string key) =>
        Gen.Int[1, 999_999].Select(k => k / 1e6).Array[ModelOf(key).Unknowns.Count].Cases(2);
}
