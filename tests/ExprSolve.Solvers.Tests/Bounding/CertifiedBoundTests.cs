using System.Text.RegularExpressions;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Bounding;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Roots.Contraction;
using static ExprSolve.Solvers.Tests.Roots.SoundnessTests;

namespace ExprSolve.Solvers.Tests.Bounding;

/// <summary>Random models, whose feasible points are judged without intervals. None of them may be better than a bound.</summary>
[Parallelizable(ParallelScope.All)]
public class CertifiedBoundTests
{
    private const int GridSteps = 60;

    [Test]
    public void NoFeasiblePointOfAGridIsBeyondTheBound([Range(0, 3)] int seed)
    {
        var random = new Random(seed);
        int proved = 0;
        for (int trial = 0; trial < 12; trial++)
        {
            string text = $"param k = 0\nvar x, y in [-3, 3]\n{(trial % 3 == 0 ? "maximize" : "minimize")} {Landscape(random, terms: 4)}\n"
                + string.Concat(Enumerable.Range(0, random.Next(3)).Select(_ => $"{Landscape(random, terms: 2)} <= 1\n"));
            Model model = Model.Parse(text);

            GlobalCertificate certificate = model.Solve(new() { ProveGlobal = true, Effort = 0, MaxIterations = 3000 }).Certificate!;

            double bound = trial % 3 == 0 ? -certificate.Bound : certificate.Bound;
            Assert.That(LeastOnGrid(model), Is.GreaterThanOrEqualTo(bound), text);
            proved += certificate.IsGlobal ? 1 : 0;
        }

        Assert.That(proved, Is.GreaterThanOrEqualTo(6));
    }

    // The relations are active at the point and the cutoff is its own value, so the least error in any bound would lose it.
    [Test]
    public void EachBoundKeepsAFeasiblePointWhateverTheMultipliers([Range(0, 3)] int seed)
    {
        var random = new Random(seed);
        int checks = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            double[] point = [Coordinate(random), Coordinate(random), Coordinate(random)];
            string Draw() => random.Next(3) == 0 ? Signomial(random) : Disguised(Expression(random, 3), random);
            string objective = $"{Draw()} + {Draw()}", relation = Draw();
            if (JustAbove(objective, point) is not { } value || !objective.Contains("x0"))
                continue;
            string text = $"var x0, x1, x2\nminimize {objective}\n"
                + (JustAbove(relation, point) is { } limit ? $"{relation} <= {Text(limit)}\n" : "")
                + (random.Next(2) == 0 ? $"x0 - 2*x1 = {Text(point[0] - 2 * point[1])}\n" : "")
                + string.Concat(point.Select((x, j) => x > 0 && trial % 2 == 0 ? $"x{j} >= {Text(x / 16)}\n" : ""));
            if (Model.Parse(text).Bound is not { ObjectiveRow: >= 0 } bound)
                continue;
            var model = new Epigraph(bound, parameters: null);
            for (int attempt = 0; attempt < 4; attempt++, checks++)
            {
                Interval[] box = [.. point.Select(x => new Interval(x - Margin(random), x + Margin(random))), Interval.AtMost(value)];
                double[] multipliers = [.. bound.Relations.Select(_ => 4 * random.NextDouble() - 1)];
                Incumbent incumbent = Incumbent.Of(model.Tape, value, attempt % 2 == 0 ? point : null, multipliers);
                string place = $"({string.Join("; ", point)}) in {string.Join(" ", box)} of\n{text}";
                Assert.That(Survives(model, box, point, incumbent), place);
                box[^1] = Interval.Entire;
                Assert.That(BoundAfterOneBox(model, box, incumbent with { Cutoff = value + attempt }), Is.LessThanOrEqualTo(value), place);
            }
        }

        Assert.That(checks, Is.GreaterThan(500));
    }

    [Test]
    public void TheSecondOrderFormEnclosesTheCompiledHessian([Range(0, 1)] int seed)
    {
        const double HalfWidth = 1.0 / 256, RoundingShare = 1e-6;
        var random = new Random(seed);
        int checks = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            double[] point = [Coordinate(random), Coordinate(random), Coordinate(random)];
            string text = "var x0, x1, x2\nminimize x0 + " + Disguised($"{Expression(random, 1)}/{Expression(random, 2)}", random);
            if (!Model.TryParse(text, out Model? model, out _) || model.Bound.ObjectiveRow < 0)
                continue;
            var form = new TaylorForm(new Epigraph(model.Bound, parameters: null).Tape);
            if (!form.Expand([.. point.Select(x => new Interval(x - HalfWidth, x + HalfWidth)), 0], [.. point, 0], [1]))
                continue;
            CompiledSystem system = model.Compile();
            double[] hessian = new double[system.HessianPattern.Count];
            system.CreateEvaluator().Hessian(point, [1], hessian);
            for (int j = 0; j < point.Length; j++)
            {
                for (int entry = system.HessianPattern.RowStarts[j]; entry < system.HessianPattern.RowStarts[j + 1]; entry++, checks++)
                {
                    Interval range = form.Hessian[j, system.HessianPattern.Columns[entry]];
                    double exact = hessian[entry], margin = RoundingShare * Math.Max(1, Math.Abs(exact));
                    Assert.That(!double.IsFinite(exact) || range.Widened(margin).Contains(exact), $"{exact} in {range} for\n{text}");
                }
            }
        }

        Assert.That(checks, Is.GreaterThan(300));
    }

    // Makes some numbers vary in the graph, though they are constants on the tape.
    private static string Disguised(string expression, Random random) =>
        Regex.Replace(expression, @"\((-?[\d.]+)\)", number => random.Next(2) == 0 ? number.Value : $"(x1 + {number.Value} - x1)");

    // All contractions of the search, with the level that they leave.
    private static double BoundAfterOneBox(Epigraph model, Interval[] box, Incumbent incumbent)
    {
        var dive = new Dive([.. box]);
        new BoundWorker(model, new Stopper(null)).Run(dive, incumbent, budget: 1, takesFar: true);
        return dive.Stack.Concat(dive.Stuck).Select(part => part[model.Level].Lo).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    // Multiples of 1/64 print exactly, and halves often lie on a kink.
    private static double Coordinate(Random random) => random.Next(3) == 0 ? random.Next(-4, 5) / 2.0 : random.Next(-128, 193) / 64.0;

    private static string Signomial(Random random)
    {
        string[] exponents = ["1", "2", "-1", "0.5", "-1.5", "3"];
        string Power(int j) => $"x{j}^({exponents[random.Next(exponents.Length)]})";
        return $"({random.Next(-3, 4)}*{Power(0)}*{Power(1)}*{Power(2)})";
    }

    private static double? JustAbove(string expression, double[] point)
    {
        if (!Model.TryParse($"var x0, x1, x2\n{expression} = 0", out Model? model, out _))
            return null;

        // Even 320 bits can miss a pole that doubles hit exactly, as in atanh(cosd(0)).
        double[] residual = [0];
        model.Compile().CreateEvaluator().Residuals(point, residual);
        return double.IsFinite(residual[0]) && Evaluate(model.Bound, point) is { Order: < 500 } value
            ? Math.BitIncrement((value + 1e-60).Above())
            : null;
    }

    // Monotonicity comes last, since it may trade the point for a better one.
    private static bool Survives(Epigraph model, Interval[] box, double[] point, Incumbent incumbent)
    {
        var propagator = new Propagator(model.Tape);
        var hull = new HullContractor(propagator, new Envelopes(model.Tape));
        Propagator identities = new(model.WithIdentities ?? model.Tape);
        return identities.Start(box) && propagator.Start(identities.Box) && new LagrangianBound(model, propagator).Contract(incumbent)
            && hull.Relax(model.Whole.Rows) && hull.RaiseLowerEnd(model.Level) && hull.Shrink(new Stopper(null))
            && Boxes.Contains(propagator.Box[..^1], Boxes.Of(point)) && new Monotonicity(model, propagator).Contract();
    }

    private static string Landscape(Random random, int terms)
    {
        string Number() => $"({Text(random.Next(1, 9) / (random.Next(2) == 0 ? 4.0 : -4.0))})";
        string Plane() => $"({Number()}*x + {Number()}*y + {Number()})";
        return string.Join(" + ", Enumerable.Range(0, terms).Select(_ => Number() + "*" + random.Next(10) switch
        {
            0 => $"sin(3*{Plane()})",
            1 => $"cos({Plane()}*{Plane()}/4)",
            2 => $"abs({Plane()})",
            3 => $"max({Plane()}, {Plane()})",
            4 => $"{Plane()}*{Plane()}/4",
            5 => $"3*exp(-20*({Plane()}^2 + {Plane()}^2))",
            6 => $"sqrt(6 + {Plane()})",
            7 => $"(1 + k*x)/(x + y + 6.01)",
            8 => $"(if {Plane()} < 0.001 then {Plane()} else 1)",
            _ => $"{Plane()}/(1 + {Plane()}^2)",
        }));
    }

    // The least residual of the objective's row, which is the last.
    private static double LeastOnGrid(Model model)
    {
        Evaluator evaluator = model.Compile().CreateEvaluator();
        double[] residuals = new double[model.Relations.Count];
        double least = double.PositiveInfinity;
        for (int i = 0; i <= GridSteps; i++)
        {
            for (int k = 0; k <= GridSteps; k++)
            {
                evaluator.Residuals([6.0 * i / GridSteps - 3, 6.0 * k / GridSteps - 3], residuals);
                if (residuals[^1] < least && residuals[..^1].All(residual => residual < -1e-12))
                    least = residuals[^1];
            }
        }

        return least;
    }
}
