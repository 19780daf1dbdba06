namespace ExprSolve.Solvers.Tests.Optimization;

/// <summary>Expected values are closed forms, or the published optima of the problems named.</summary>
public class ObjectiveTests
{
    [TestCase("minimize x^4", 0)]
    [TestCase("minimize x^10 + y^20", 0)]
    [TestCase("minimize x^4 - 4*x^3 + 6*x^2 - 4*x + 1", 0)]
    [TestCase("minimize (a + 10*b)^2 + 5*(c - d)^2 + (b - 2*c)^4 + 10*(a - d)^4", 0, Description = "Powell's singular function")]
    [TestCase("minimize (x^2 + y^2 - 1)^2", 0)]
    [TestCase("minimize (exp(x) - 1)^2", 0)]
    [TestCase("minimize x*ln(x)", -1 / Math.E)]
    [TestCase("minimize sqrt(x)", 0)]
    [TestCase("minimize x^3; x >= 0", 0)]
    [TestCase("minimize (x - 1)^2; x > 0", 0)]
    [TestCase("minimize x + y; x = 1; y = 2", 3)]
    [TestCase("var x, y in [0, inf]; maximize 3*x + 5*y; x <= 4; 2*y <= 12; 3*x + 2*y <= 18", 36)]
    [TestCase("var x, y in [0, inf]; maximize x + y; x + y <= 1", 1)]
    [TestCase("var x, y start 0; minimize x^4 + y^4 - x*y", -0.125, Description = "The start is a saddle")]
    [TestCase("var x, y start 0; minimize x + y; x^2 + y^2 = 2", -2)]
    [TestCase("minimize x^2 + y^2; x + y = 2; 2*x + 2*y = 4", 2, Description = "Dependent gradients")]
    [TestCase("minimize x + y; x >= 0; y >= 0; x + y >= 0; x + 2*y >= 0", 0)]
    [TestCase("minimize x; x^2 <= 0", 0, Description = "No multipliers")]
    [TestCase("minimize y; (x - 1)^2 + y^2 <= 1; (x + 1)^2 + y^2 <= 1", 0)]
    [TestCase("var x, y in [0, inf]; minimize (x - 2)^2 + y^2; (1 - x)^3 >= y", 1, Description = "Hock and Schittkowski 13")]
    [TestCase("var x, y in [0, inf]; minimize (x - 1)^2 + (y - 1)^2; x*y = 0", 1)]
    [TestCase("minimize abs(x - 1) + abs(x - 2) + abs(x - 7)", 6)]
    [TestCase("minimize max(x^2 + y^4, (2 - x)^2 + (2 - y)^2, 2*exp(y - x))", 1.9522245, Description = "Charalambous and Bandler's CB2")]
    [TestCase("maximize min(x, y, 3 - x - y)", 1)]
    [TestCase("minimize t; t = abs(x - 2) + 1", 1)]
    [TestCase("maximize x + 2*y; abs(x) + abs(y) <= 1", 2)]
    [TestCase("var x start 0; minimize x^2 - abs(x)", -0.25)]
    [TestCase("minimize 3*hypot(x - 1, y - 2) + hypot(x, y) + hypot(x - 5, y)", 6.70820393, Description = "3√5, at the heavy point")]
    [TestCase("minimize x^2/1e30 - x", -2.5e29)]
    [TestCase("var x in [0, 1e60]; maximize x", 1e60)]
    public void ReachesTheOptimum(string text, double objective)
    {
        SolveResult result = Solve(text);
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Objective, Is.EqualTo(objective).Within(1e-7 * Math.Max(1, Math.Abs(objective))));
    }

    [TestCase("minimize x")]
    [TestCase("minimize x^3")]
    [TestCase("var x start 0; minimize 1e12*pi + x^5")]
    [TestCase("minimize (x - 1)^3 + 1e20*(y - 1)^2")]
    [TestCase("var x, y, z start 0; minimize x*y*z")]
    [TestCase("var x, y start 0; minimize (y - x^2)*(y - 2*x^2)", Description = "Peano: a minimum along every line")]
    [TestCase("var x start 0; minimize -x^2; x >= 0")]
    [TestCase("maximize x; y >= x^2")]
    [TestCase("maximize ln(x)")]
    [TestCase("minimize ln(x)")]
    [TestCase("maximize exp(x)")]
    [TestCase("maximize exp(x) - x^2")]
    [TestCase("maximize x^30 - x - (y - 1)^2")]
    public void IsUnbounded(string text) => Assert.That(Solve(text).Status, Is.EqualTo(SolveStatus.Unbounded));

    [TestCase("var x in [0, 1000]; maximize exp(x)")]
    [TestCase("maximize exp(x) - y^2; x <= 1000")]
    [TestCase("var x, y in [1, 1e200]; maximize x*y")]
    [TestCase("var x start 30; maximize exp(1000 - x^2)")]
    [TestCase("var x in [1, inf]; maximize x^200*exp(-x)")]
    public void ALimitBeyondTheDoublesIsStillALimit(string text)
    {
        SolveResult result = Solve(text, new SolverOptions { Effort = 0 });
        Assert.That(result.Status, Is.EqualTo(SolveStatus.NotFound), result.Message);
    }

    [Test]
    public void AnObjectiveThatOverflowsIsToldItsCure() =>
        Assert.That(Solve("var x in [0, 1000]; maximize exp(x)").Message, Does.Contain("overflows").And.Contain("logarithm"));

    [Test]
    public void AHighPowerIsNotGreatestWhereItUnderflows([Values("maximize x^200", "minimize x^201", "maximize y; y <= x^200")] string goal)
    {
        SolveResult result = Solve($"var x in [-1, 1] start 0; {goal}", new SolverOptions { Method = SolveMethod.Interior });
        Assert.That(result.Status != SolveStatus.Optimal || Math.Abs(result["x"]) == 1);
    }

    [TestCase("minimize exp(x)")]
    [TestCase("var x start -800; minimize exp(x)")]
    [TestCase("minimize tanh(x)")]
    [TestCase("minimize y; x*y >= 1; x >= 0")]
    [TestCase("minimize (x - y)^2 + exp(x) + 0.1")]
    [TestCase("minimize x^4 + (x*y - 1)^2")]
    [TestCase("minimize x; x > 0")]
    [TestCase("minimize x^2; x > 0")]
    [TestCase("minimize if x > 1 then x - 1 else 2 - x")]
    [TestCase("minimize -1e305*(1 - exp(-x^2))")]
    [TestCase("minimize (a + b - 1)^2 + (a*exp(c) + b - 2)^2 + (a*exp(2*c) + b - 3)^2", Description = "A line, fitted by an exponential")]
    public void ABestValueThatIsNeverReachedLeavesAFeasiblePoint(string text)
    {
        SolveResult result = Solve(text, new SolverOptions { Effort = 0.2 });
        Assert.That((result.Status, result.Objective.HasValue, result.Optimum), Is.EqualTo((SolveStatus.NotFound, true, (Optimum)null)));
    }

    [TestCase("var x start 1e-4; var y start 1e4; minimize x^8 + (x*y - 1)^2")]
    [TestCase("var x start 1e-2; var y start 1e2; minimize x^16 + (x*y - 1)^2 + (x*y - 2)^2")]
    [TestCase("var x, y start 1e5; minimize (x - y)^2 - x^2/sqrt(1 + x^4)")]
    [TestCase("var x, y start 60; minimize (x - 1.1*y)^2 + 0.1 + 0.3^x")]
    [TestCase("var x, y start 15; minimize (x - 1.1*y)^2 + (tanh(x) - 1)^2")]
    [TestCase("var x, y start 1e4; minimize z; z >= (x - 1.1*y)^2 + 1/x^8 + 0.1")]
    [TestCase("var x, y start 1e4; minimize (x - 1.1*y)^2 + w^2; w = 1/x^8")]
    [TestCase("var x, y start 1e4; var u, v start 1e6; minimize (x - 1.1*y)^2 + 1/x^8 + (u - v)^2")]
    [TestCase("var x start -1e9; var y start 1 + 1e-9; minimize (1.5 - x + x*y)^2 + (2.25 - x + x*y^2)^2 + (2.625 - x + x*y^3)^2")]
    public void TheFarEndOfAFallingValleyIsNotOptimal(string text) =>
        Assert.That(Solve(text, new SolverOptions { Method = SolveMethod.Interior }).Status, Is.EqualTo(SolveStatus.NotFound));

    [TestCase("minimize sin(x + y)", -1)]
    [TestCase("minimize (x*y - 1)^2 + (x*y - 2)^2", 0.5)]
    [TestCase("var x, y start 5e3; minimize (x^2 - y^2 - 1e6)^2 + 1", 1, Description = "It turns back")]
    [TestCase("var x, y start 5e3; minimize (x - 1.1*y)^2 + max(1e3 - x, 0)^2 + 1", 1, Description = "It ends")]
    [TestCase("var x, y start 5; minimize cosh(ln(x*y)); x >= 2", 1)]
    [TestCase("var x, y start 50; minimize (x - y + exp(-x))^2", 0, Description = "A term has faded, and the square vanishes")]
    public void ALevelValleyIsOptimal(string text, double objective)
    {
        SolveResult result = Solve(text, new SolverOptions { Method = SolveMethod.Interior });
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That((result.Objective.Value, result.Optimum.HasTies), Is.EqualTo((objective, true)).Within(1e-12));
    }

    // Where the data fit exactly, the likelihood grows without limit as s shrinks.
    [TestCase("var s in [0, 10]; var m in [-10, 10]; minimize ln(s) + (m - 3)^2/(2*s^2)")]
    [TestCase("maximize -ln(s) - (1 - m)^2/(2*s^2)")]
    [TestCase("var s in [0, inf]; param d = [2500, 2500]; maximize sum(-ln(s) - (d - m)^2/(2*s^2))")]
    [TestCase("param t = [1, 2, 3]; var s in [0, inf]; minimize sum(ln(s) + (1 + 2*t - a - b*t)^2/(2*s^2))")]
    public void AFunnelThatNarrowsToRoundingHasNoOptimum(string text) =>
        Assert.That(Solve(text, new SolverOptions { Effort = 0.5 }).Status, Is.AnyOf(SolveStatus.NotFound, SolveStatus.Unbounded));

    [Test]
    public void ATraceSpeciesHasItsBoltzmannShare([Values(30, 60, 200)] double energy)
    {
        SolveResult result = Solve($"var x[1..3] in [0, inf]; minimize sum(x*ln(x) + [1, 2, {energy}]*x); sum(x) = 1");
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Best[2], Is.EqualTo(Math.Exp(-energy) / (Math.Exp(-1) + Math.Exp(-2) + Math.Exp(-energy))).Within(1e-5).Percent);
    }

    [TestCase("var x[1..3] in [0, 1]; maximize 5*ln(x[1]) + 3*ln(x[2]) + 0*ln(x[3]); sum(x) = 1", SolveMethod.Auto)]
    [TestCase("var x in [0, inf]; maximize x", SolveMethod.Interior)]
    public void AFailureDoesNotDenyItsFeasiblePoint(string text, SolveMethod method)
    {
        SolveResult result = Solve(text, new SolverOptions { Method = method, Effort = 0 });
        Assert.That(result.Objective, Is.Not.Null);
        Assert.That(result.Message, Does.Not.Contain("No point was found"));
    }

    [TestCase("minimize x^3 - 3*x")]
    [TestCase("var x in [-1, 1] start 0.5; minimize 1/x")]
    public void ALocalOptimumNamesABetterPointThatAStartCameAcross(string text)
    {
        SolveResult result = Solve(text);
        Assert.That(result.Optimum.BetterObjective, Is.LessThan(result.Objective));
    }

    // No curve comes nearer to both readings at t = 2 than their mean, but for a large a and a tiny b each residual rounds to 0.
    [Test]
    public void APointThatIsBetterOnlyThroughRoundingIsNotNamed()
    {
        SolveResult result = Solve("""
            param t = [2, 2, 8, 20]; param y = [0.48, 0.46, 0.43, 0.41]; var a start 0.42; var b start 1
            minimize sum((y - a - (0.49 - a)*exp(-b*t))^2); 0.49*b - a*b >= 0.01; a >= 0.4; b >= -4
            """, new SolverOptions { ProveGlobal = true, MaxIterations = 20_000 });
        Assert.That(result.Optimum.BetterObjective ?? result.Objective, Is.GreaterThan(1.99e-4));
    }

    [Test]
    public void AMinimaxLineIsTheOnlyOne() =>
        Assert.That(Solve("param t[i in 0..10] = i/10; minimize max(abs(a + b*t - exp(t)))").Optimum.HasTies, Is.False);

    [TestCase("var x, y in [0, inf]; minimize (x - 1)^2 + (y - 1)^2; x*y = 0", true)]
    [TestCase("var x in [0, 1]; maximize x^2; x <= 1", true)]
    [TestCase("minimize x^2 + y^2; x + y >= 1; 2*x + 2*y >= 2", true)]
    [TestCase("var x, y in [0, inf]; maximize 3*x + 5*y; x <= 4; 2*y <= 12; 3*x + 2*y <= 18", false)]
    public void MultipliersThatAreOneChoiceOfManySaySo(string text, bool areDependent) =>
        Assert.That(Solve(text, new SolverOptions { Effort = 0 }).Optimum.HasDependentRelations, Is.EqualTo(areDependent));

    [Test]
    public void AnIdleBoundThatNoParamReleasesLeavesTheDerivatives()
    {
        SolveResult result = Solve("param p = 1; var x in [0, 1]; minimize x^2 + (y - 2*p)^2", new SolverOptions { Sensitivity = true });
        Assert.That(result.Sensitivities["y", "p"], Is.EqualTo(2).Within(1e-12));
    }

    [Test]
    public void NoStartFollowsASumOfSquaresThatVanishes() =>
        Assert.That(Solve("var x, y start -1; minimize 100*(y - x^2)^2 + (1 - x)^2 + 7").Iterations, Is.LessThan(100));

    [Test]
    public void NoScaleChangesTheAnswer([Values("1e-20", "1e20")] string objective, [Values("1e-20", "1e20")] string relation)
    {
        SolveResult result = Solve($"minimize {objective}*((x - 3)^2 + y^2); {relation}*(x + y) <= {relation}");
        Assert.That(new[] { result["x"], result["y"] }, Is.EqualTo(new[] { 2.0, -1 }).Within(1e-12));
        Assert.That(Solve($"minimize {objective}*x^3; {relation}*x <= {relation}").Status, Is.EqualTo(SolveStatus.Unbounded));
    }

    [Test]
    public void AnEmptyRegionIsProvedAndExplained()
    {
        SolveResult result = Solve("minimize x + y; x >= 1; x^2 + y^2 <= 0.5");
        Assert.That((result.Status, result.Objective), Is.EqualTo((SolveStatus.NoSolution, (double?)null)));
        Assert.That(result.Explanations.Select(finding => finding.Kind),
            Has.Member(ExplanationKind.Conflict).And.No.Member(ExplanationKind.MissingEquations));
    }

    [TestCase("minimize 100*abs(y - x^2) + abs(1 - x)", "kinks")]
    [TestCase("minimize hypot(x - 1, y - 2)", "pins")]
    [TestCase("maximize x; y >= x^2", "widening")]
    [TestCase("minimize x; x >= 1; x <= 0", "feasible start")]
    [TestCase("var x start 2; minimize (x^2 - 4)^2 + x", "further starts")]
    public void EachStageIsNeeded(string text, string stage)
    {
        static bool Spare(string name) => name is "other start" or "pins" or "further starts";
        SolveResult whole = Solve(text);
        SolveResult without = Solve(text, new SolverOptions { SkipsStage = name => name == stage || Spare(name), Effort = 0 });
        Assert.That(whole.Status, Is.Not.EqualTo(SolveStatus.NotFound));
        Assert.That(without.Status == SolveStatus.NotFound || without.Objective > whole.Objective + 1);
    }

    [Test]
    public void MultipliersAndSensitivitiesAreDifferenceQuotients([Values("minimize", "maximize -")] string sense)
    {
        const double Step = 1e-5;
        Model model = Model.Parse($"""
            param p = 25; param q = 40; param r = 4.5; param s = 100
            var a, b, c, d in [1, 5]
            {sense} (a*d*(a + b + c) + c)
            p: a*b*c*d >= p;  q: a^2 + b^2 + c^2 + d^2 = q;  r: b <= r;  s: a + b <= s
            """);
        SolveResult result = model.Solve(new SolverOptions { Sensitivity = true });
        foreach ((string name, double value) in new[] { ("p", 25), ("q", 40), ("r", 4.5), ("s", 100) })
        {
            SolveResult At(double shift) => model.WithParameters(new Dictionary<string, double> { [name] = value + shift }).Solve();
            SolveResult above = At(Step), below = At(-Step);
            double slope = (above.Objective.Value - below.Objective.Value) / (2 * Step);
            Assert.That(result.Optimum.MultipliersByLabel[name], Is.EqualTo(slope).Within(1e-7), name);
            Assert.That(result.Sensitivities["objective", name], Is.EqualTo(slope).Within(1e-7), name);
            Assert.That(result.Sensitivities["c", name], Is.EqualTo((above["c"] - below["c"]) / (2 * Step)).Within(1e-7), name);
        }

        Assert.That(result.Optimum.ActiveRelations, Is.EqualTo(new[] { 0, 1, 2 }));
        Assert.That(result.Optimum.AtBounds, Is.EqualTo(new[] { 0 }));
    }

    [TestCase("param p = 1; minimize abs(x - 1) + (x - p)^2", "kink")]
    [TestCase("param p = 1; minimize (if x > 1 then x - 1 else 1 - x) + (x - p)^2", "kink")]
    [TestCase("param p = 1; minimize interp(x, [0, 1, 2], [1, 0, 1]) + (x - p)^2", "kink")]
    [TestCase("param p = 1; minimize (x - p)^2; x <= 1", "only just active")]
    [TestCase("param p = 1; var x in [-5, 1]; minimize (x - p)^2", "only just active")]
    [TestCase("param p = 1; minimize (x + 3*y - p)^2", "not isolated")]
    public void AnOptimumWithoutDerivativesSaysSo(string text, string words) =>
        Assert.That(Solve(text, new SolverOptions { Sensitivity = true }).Sensitivities.Message, Does.Contain(words));

    [Test]
    public void ALimitThatEndsTheFurtherStartsLeavesTheOptimum()
    {
        SolveResult result = Solve("var x start 2; minimize x^4 - 8*x^2", new SolverOptions { MaxIterations = 30 });
        Assert.That((result.Status, result.Iterations), Is.EqualTo((SolveStatus.Optimal, 30)));
    }

    [Test]
    public void InteriorRunsAloneAndOtherMethodsRefuse()
    {
        var interior = new SolverOptions { Method = SolveMethod.Interior };
        Assert.That(Solve("minimize (x - 2)^2; x <= 1", interior)["x"], Is.EqualTo(1).Within(1e-15));
        Assert.That(Solve("var x, y start 0; minimize x^2 - y^2 + y^4", interior).Objective, Is.EqualTo(-0.25).Within(1e-15));
        Assert.That(Solve("x^2 = 2; x >= 0", interior)["x"], Is.EqualTo(Math.Sqrt(2)).Within(1e-15));
        Assert.That(() => Solve("minimize x^2", new SolverOptions { Method = SolveMethod.Newton }),
            Throws.TypeOf<NotSupportedException>().With.Message.Contains("newton takes no objective"));
    }

    [TestCase("var x start 0; minimize x^2 - abs(x)", -0.25, Description = "The test finds a better point")]
    [TestCase("var x, y, z start 10; minimize (x^2 + y^3 - z^4)^2 + (2*x*y*z)^2 + (2*x*y - 3*y*z + x*z)^2", 0, Description = "A cusp")]
    [TestCase("var x[1..10] start 3; minimize sum(i in 1..10, sum(j in 1..10, x[i]*x[j]/(i + j - 1)))", 0, Description = "Hilbert's form")]
    [TestCase("var k start 5; minimize 0.01*(exp(-k) - exp(-4))^2 + 1; k^3 >= 1", 1, Description = "The barrier leads to an asymptote")]
    public void InteriorGoesOnWhereItsFirstEndIsRefused(string text, double objective)
    {
        SolveResult result = Solve(text, new SolverOptions { Method = SolveMethod.Interior });
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Objective, Is.EqualTo(objective).Within(1e-15));
    }

    [Test]
    public void AHostGivesAnObjectiveAsOneOfItsResiduals([Values] bool hasJacobian)
    {
        var system = new DelegateSystem(2, 2, (x, f) => (f[0], f[1]) = (x[0] + 2 * x[1], x[0] * x[0] + x[1] * x[1] - 5))
        {
            Kinds = [RelationKind.Objective, RelationKind.LessOrEqual],
            Jacobian = hasJacobian ? (x, j) => (j[0], j[1], j[2], j[3]) = (1, 2, 2 * x[0], 2 * x[1]) : null,
        };
        SolveResult result = new Solver(system).Solve();
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Best, Is.EqualTo(new[] { -1.0, -2 }).Within(1e-6));
        Assert.That(result.Optimum.Multipliers, Is.EqualTo(new[] { 0, -0.5 }).Within(1e-6));
    }

    [Test]
    public void AHostsAsymptoteOrInflectionIsNotOptimal([Values] bool isAsymptote)
    {
        var system = new DelegateSystem(1, 1, (x, f) => f[0] = 1 + (isAsymptote ? Math.Exp(x[0]) : Math.Pow(x[0], 3)))
        {
            Kinds = [RelationKind.Objective],
        };
        Assert.That(new Solver(system).Solve().IsSuccess, Is.False);
    }

    [TestCase("minimise x^2 + y^2", "starts with 'minimize'")]
    [TestCase("max 2*x - x^2", "starts with 'maximize'")]
    [TestCase("Minimize cost: x^2", "starts with 'minimize'")]
    [TestCase("minimize: x^2", "Remove the colon")]
    [TestCase("minimize f = x^2", "write minimize f:")]
    [TestCase("minimize x^2 + y^2 subject to x + y = 1", "a relation of its own")]
    [TestCase("minimize x^2 s.t. x >= 1", "a relation of its own")]
    public void TheSpellingsOfOtherLanguagesGetTheirCure(string text, string cure) =>
        Assert.That(() => Model.Parse(text), Throws.TypeOf<ModelException>().With.Message.Contains(cure));

    private static SolveResult Solve(string text, SolverOptions options = null) => Model.Parse(text).Solve(options);
}
