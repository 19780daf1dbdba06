using System.Globalization;
using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Roots.Contraction;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Roots;

/// <summary>Random models with solutions that are known by construction, none of which may be lost.</summary>
[Parallelizable(ParallelScope.All)]
public class SoundnessTests
{
    private static readonly string[] Functions =
        [.. Operations.Functions.Where(PreciseMath.Has).Select(Operations.Of).Where(row => row.Arity == 1).Select(row => row.Name)];

    // Each equation is a product of planes through the planted points, multiplied out with exact coefficients.
    [Test]
    public void PlantedRootsOfPolynomialSystemsAreNeverLost([Range(0, 3)] int seed)
    {
        var random = new Random(seed);
        int complete = 0;
        for (int trial = 0; trial < 50; trial++)
        {
            int n = random.Next(1, 4);
            double[][] planted = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Draw(n, () => random.Next(-16, 17) / 4.0))];
            string text = string.Concat(Enumerable.Range(0, n).Select(j => $"var x{j} in [-4, 4]\n"))
                + string.Join("\n", Enumerable.Range(0, n).Select(_ => PolynomialThrough(planted, random)));

            RootsResult result = Model.Parse(text).FindRoots(new() { MaxThreads = 1 });

            foreach (double[] point in planted)
            {
                int listed = result.Roots.Count(root => Holds(root.Box, point));
                bool isUndecided = result.Undecided.Any(box => Holds(box, point));
                Assert.That(listed == 1 || (listed == 0 && isUndecided), $"({string.Join("; ", point)}) in\n{text}");
            }

            complete += result.IsComplete ? 1 : 0;
        }

        Assert.That(complete, Is.GreaterThan(35));
    }

    [Test]
    public void ContractorsKeepASolutionOfAnyExpression([Range(0, 3)] int seed)
    {
        var random = new Random(seed);
        int checks = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            double[] point = Draw(3, () => random.Next(3) == 0 ? random.Next(-4, 5) / 2.0 : 6 * random.NextDouble() - 3);
            string text = "var x0, x1, x2\n" + string.Concat(Enumerable.Range(0, 3).Select(_ => Bracket(Expression(random, 3), point)));
            if (!text.Contains('<'))
                continue;
            var model = new IntervalModel(Model.Parse(text).Bound);
            for (int attempt = 0; attempt < 4; attempt++, checks++)
            {
                Interval[] box = [.. point.Select(x => new Interval(x - Margin(random), x + Margin(random)))];
                Assert.That(Survives(model, box, point), $"({string.Join("; ", point)}) in {string.Join(" ", box)} of\n{text}");
            }
        }

        Assert.That(checks, Is.GreaterThan(1000));
    }

    private static double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    internal static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static bool Holds(Box box, double[] point) =>
        Enumerable.Range(0, point.Length).All(j => box[j].Lower <= point[j] && point[j] <= box[j].Upper);

    internal static double Margin(Random random) =>
        random.Next(12) switch { 0 => 0, 1 => double.PositiveInfinity, _ => Math.Pow(10, 1 - 5 * random.NextDouble()) };

    private static string PolynomialThrough(double[][] points, Random random)
    {
        var terms = new Dictionary<string, double> { [""] = 1 };
        foreach (double[] point in points)
        {
            double[] normal = Draw(point.Length, () => random.Next(1, 20) * (2 * random.Next(2) - 1));
            var product = new Dictionary<string, double>();
            foreach ((string monomial, double weight) in terms)
            {
                product[monomial] = product.GetValueOrDefault(monomial) - weight * normal.Zip(point, (a, x) => a * x).Sum();
                for (int j = 0; j < normal.Length; j++)
                {
                    string raised = string.Concat((monomial + j).Order());
                    product[raised] = product.GetValueOrDefault(raised) + weight * normal[j];
                }
            }

            terms = product;
        }

        return string.Join(" + ", terms.Select(term => Text(term.Value) + string.Concat(term.Key.Select(j => $"*x{j}")))) + " = 0";
    }

    internal static string Expression(Random random, int depth)
    {
        string Operand() => Expression(random, depth - 1);
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        return random.Next(depth == 0 ? 4 : 22) switch
        {
            < 3 => $"x{random.Next(3)}",
            3 => $"({Text(random.Next(-8, 9) / 4.0)})",
            < 13 => $"({Operand()} {"+-*/*"[random.Next(5)]} {Operand()})",
            < 15 => $"({Operand()})^{Any("2", "3", "4", "-1", "-2", "0.5", "1.5", "x1")}",
            < 19 => $"{Any(Functions)}({Operand()})",
            19 => $"{Any("min", "max", "mod", "hypot", "atan2")}({Operand()}, {Operand()})",
            20 => $"(x0*({Text(random.Next(-8, 9) / 4.0)} + x0*(3 - 2*x0)) + x1^2 - x1*{Operand()})",
            _ => $"(if {Operand()} < 1 {Any("and", "or", "and not")} {Operand()} >= 0 then {Operand()} else {Operand()})",
        };
    }

    // Two inequalities that pin the expression to its value at the point; nothing if it has none.
    private static string Bracket(string expression, double[] point)
    {
        if (!Model.TryParse($"var x0, x1, x2\n{expression} = 0", out Model? model, out _)
            || Evaluate(model.Bound, point) is not { Order: < 500 } value)
            return "";
        (double lower, double upper) = (Math.BitDecrement((value - 1e-60).Below()), Math.BitIncrement((value + 1e-60).Above()));
        return $"{Text(lower)} <= {expression} <= {Text(upper)}\n";
    }

    internal static Precise? Evaluate(BoundModel bound, double[] point)
    {
        var values = new Precise?[bound.Graph.Count];
        for (int id = 0; id < values.Length; id++)
        {
            Node node = bound.Graph[id];
            (Precise? a, Precise? b) = node.IsLeaf ? (null, null) : (values[node.A], values[node.B < 0 ? node.A : node.B]);
            values[id] = node.Op switch
            {
                Op.Constant => node.Value,
                Op.Variable => point[node.Index],
                _ when a is null => null,
                Op.Select => a.Value.Sign != 0 ? b : values[node.C],
                Op.And => a.Value.Sign != 0 ? b : a,
                Op.Or => a.Value.Sign != 0 ? a : b,
                Op.Not => 1 - a.Value,
                _ => b is null || PreciseMath.IsOutOfReach(node.Op, a.Value, b.Value) ? null : PreciseMath.Value(node.Op, a.Value, b.Value),
            };
        }

        return values[bound.Relations[0].Residual];
    }

    private static bool Survives(IntervalModel model, Interval[] box, double[] point)
    {
        var system = new Subsystem(model, Block.UpTo(model.Bound.Relations.Length), [0, 1, 2], box);
        (Propagator quick, Propagator exact) = (new(system.Regrouped), new(system.AsWritten, exact: true));
        (Block whole, Stopper never, Smear smear) = (system.Blocks[^1], new(null), new(system));
        smear.Rank(box, whole, 1e-14);
        return quick.Start(box) && new HullContractor(quick).Contract(whole.Rows, never) && new Slicer(quick).Contract(whole, smear, never)
            && new HullContractor(quick).Contract(whole.Rows, never) && !new Asymptotics(system.Regrouped).Excludes(quick.Ranges)
            && !new Dominance(system.Regrouped).Excludes(quick.Ranges) && exact.Start(quick.Box)
            && Boxes.Contains(exact.Box, Boxes.Of(point));
    }
}
