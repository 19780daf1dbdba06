using ExprSolve.Numerics;
using ExprSolve.Solvers.Bounding;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Solvers.Tests.Bounding;

/// <summary>A false proof of convexity would hide every other valley from a global search.</summary>
[Parallelizable(ParallelScope.All)]
public class ConvexityTests
{
    [TestCase("minimize max(x^2, exp(y)) - min(x, y) + hypot(x - 1, y) + abs(x + y)")]
    [TestCase("var x in [1, inf]; minimize 2/x - ln(x) - sqrt(x) + x^3")]
    [TestCase("maximize -(x^2 + y^2)^2; x + y = 1; 4 >= x^4")]
    [TestCase("var x, y in [0.1, 9]; minimize 2*x*(3 + ln(x/(x + y))) + y*ln(y/90)")]
    public void ACompositionIsProvedConvex(string text) => Assert.That(IsProved(text));

    [TestCase("minimize (x^2 - 1)^2")]
    [TestCase("minimize x^3")]
    [TestCase("minimize abs(abs(x) - 1)")]
    [TestCase("minimize hypot(x^2 - 1, y)")]
    [TestCase("minimize 1/x^2", Description = "Convex on either side of a pole")]
    [TestCase("maximize (x^2)^(1/3)", Description = "Convex on either side of a cusp")]
    [TestCase("minimize x; x^2 + y^2 = 1")]
    [TestCase("minimize x; x^2 + y^2 >= 1")]
    [TestCase("minimize x^2; sqrt(x^2 - 1) >= 0", Description = "Its domain has two parts")]
    [TestCase("var x, y in [0.1, 9]; minimize x*ln(y/(x + y))")]
    [TestCase("var x, y in [0.1, 9]; minimize x*ln(x/y^2)")]
    [TestCase("var x in [0.1, 9]; minimize x*(1 - ln(x))")]
    public void OtherModelsAreNot(string text) => Assert.That(IsProved(text), Is.False);

    [Test]
    public void WhatIsProvedConvexLiesBelowItsChords([Range(0, 1)] int seed)
    {
        var random = new Random(seed);
        int proved = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            int lower = random.Next(2) == 0 ? 1 : -2;
            string text = $"var x, y in [{lower}, 3]; minimize x + {Composition(random, depth: 1 + trial % 3)}";
            if (!Model.TryParse(text, out Model? model, out _) || model.Bound.ObjectiveRow < 0 || !IsProved(text))
                continue;
            proved++;
            Evaluator evaluator = model.Compile().CreateEvaluator();
            double Draw() => lower + (3 - lower) * random.NextDouble();
            for (int chord = 0; chord < 100; chord++)
            {
                double[] a = [Draw(), Draw()], b = [Draw(), Draw()], atA = [0], atB = [0], between = [0];
                evaluator.Residuals(a, atA);
                evaluator.Residuals(b, atB);
                evaluator.Residuals([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], between);
                double rounding = 1e-12 * (1 + Math.Abs(atA[0]) + Math.Abs(atB[0]));
                Assert.That(between[0], Is.LessThanOrEqualTo((atA[0] + atB[0]) / 2 + rounding), text);
            }
        }

        Assert.That(proved, Is.GreaterThan(50));
    }

    // The level set through the given point runs from it to the far side of the optimum.
    [TestCase("minimize (x - 3)^2", 5, 4, 1)]
    [TestCase("minimize max(-x, x/1e3)", -1, 1, 999)]
    [TestCase("minimize max(-x, 0)", 1, 0, 1e300)]
    public void TheFirstBoxKeepsEveryPointUpToTheCutoff(string text, double point, double cutoff, double other)
    {
        var model = new Epigraph(Model.Parse(text).Bound, parameters: null);
        Incumbent incumbent = Incumbent.Of(model.Tape, cutoff, [point], multipliers: []);
        Interval[] box = new ConvexConfinement(model, incumbent, new Stopper(null)).Find()!;
        Assert.That(box[0].Contains(point) && box[0].Contains(other), $"{box[0]}");
    }

    [Test]
    public void TheSearchIsChargedForItsFirstBox()
    {
        var model = new Epigraph(Model.Parse("minimize (x - 3)^2").Bound, parameters: null);
        long WorkWith(double[]? point) =>
            BranchAndBound.Start(model, new Stopper(null), Incumbent.Of(model.Tape, cutoff: 4, point, multipliers: [])).Work;

        // Without a point there is nothing to confine, and only propagation runs.
        Assert.That(WorkWith([5]), Is.GreaterThan(2 * WorkWith(null)));
    }

    // The incumbent is any point, with any multipliers, and so mostly far from optimal.
    [Test]
    public void TheFirstBoxKeepsEveryBetterPointWhateverTheIncumbent([Range(0, 1)] int seed)
    {
        var random = new Random(seed);
        int kept = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            string range = random.Next(2) == 0 ? "[1, inf]" : "[-2, 3]";
            string text = $"var x, y in {range}; {Composition(random, 1)} <= x + 2; minimize x/4 + {Composition(random, 1 + trial % 2)}";
            if (!Model.TryParse(text, out Model? model, out _) || model.Bound.ObjectiveRow != 1)
                continue;
            Evaluator evaluator = model.Compile().CreateEvaluator();
            double[] Draw() => [1 + random.Next(9) / 4.0, 1 + random.Next(9) / 4.0];
            double[] point = Draw(), atPoint = [0, 0], residuals = [0, 0];
            evaluator.Residuals(point, atPoint);
            var epigraph = new Epigraph(model.Bound, parameters: null);
            Incumbent incumbent = Incumbent.Of(epigraph.Tape, atPoint[1], point, [3 * random.NextDouble() - 1, 1]);
            if (new ConvexConfinement(epigraph, incumbent, new Stopper(null)).Find() is not { } box)
                continue;
            foreach (double[] other in Enumerable.Range(0, 40).Select(_ => Draw()))
            {
                evaluator.Residuals(other, residuals);
                if (!(residuals[0] < -1e-9 && residuals[1] < atPoint[1] - 1e-9))
                    continue;
                kept++;
                Assert.That(box[0].Contains(other[0]) && box[1].Contains(other[1]) && box[2].Lo <= residuals[1] + 1e-9, text);
            }
        }

        Assert.That(kept, Is.GreaterThan(300));
    }

    private static bool IsProved(string text)
    {
        var model = new Epigraph(Model.Parse(text).Bound, parameters: null);
        return new Convexity(model.System.AsWritten, model.System.Domain).IsProved;
    }

    private static string Composition(Random random, int depth)
    {
        string[] leaves = ["x", "y", "(x - y)", "(x + y)", "(2 - x)"];
        string[] forms =
        [
            "A^2", "A^3", "A^1.5", "A^-2", "sqrt(A)", "ln(A)", "exp(A/4)", "abs(A)", "cosh(A/4)", "atan(A)", "sin(A/2)", "2/A", "-2/A",
            "-A", "A/3", "A/-3", "A + B", "A - B", "A*B", "A/B", "max(A, B)", "min(A, B)", "hypot(A, B)",
            "A*ln(A/B)", "A*(1 - ln(A/B))", "A*ln(B/A)",
        ];
        return depth == 0
            ? leaves[random.Next(leaves.Length)]
            : $"({forms[random.Next(forms.Length)]})"
                .Replace("A", Composition(random, depth - 1))
                .Replace("B", Composition(random, random.Next(depth)));
    }
}
