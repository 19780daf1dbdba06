using CsCheck;
using ExprSolve.Testing;
using static System.FormattableString;

namespace ExprSolve.Solvers.Tests.Units;

/// <summary>Random models whose answer is planted in SI, and whose text has every value in a unit drawn at random.</summary>
public class RewrittenModelTests
{
    // For each kind of quantity, some units with their size in SI and their zero, from the handbooks.
    private static readonly (string Text, double Size, double Zero)[][] Kinds =
    [
        [("m", 1, 0), ("mm", 1e-3, 0), ("ft", 0.3048, 0), ("in", 0.0254, 0)],
        [("kg", 1, 0), ("g", 1e-3, 0), ("lbm", 0.45359237, 0)],
        [("s", 1, 0), ("min", 60, 0), ("h", 3600, 0)],
        [("Pa", 1, 0), ("bar", 1e5, 0), ("psi", 6894.757293168361, 0), ("atm", 101325, 0)],
        [("K", 1, 0), ("degC", 1, 273.15), ("degF", 5.0 / 9, 459.67), ("degR", 5.0 / 9, 0)],
        [("m^3/s", 1, 0), ("L/min", 1e-3 / 60, 0), ("gal/h", 3.785411784e-3 / 3600, 0)],
    ];

    private static readonly double[] Sizes = [0.5, 2, 100, 2e5, 300, 1e-3];

    private static readonly (string Text, double Size, double Zero)[][] PureKinds =
    [
        [("rad", 1, 0), ("deg", Math.PI / 180, 0), ("arcmin", Math.PI / 10800, 0), ("rev", 2 * Math.PI, 0)],
        [("-", 1, 0), ("%", 0.01, 0), ("ppm", 1e-6, 0)],
    ];

    // Each form makes x the mean of a and b, which are of one kind. A ? marks where a slip of dimension may be planted.
    private static readonly string[] Means =
    [
        "x? = mean([a, b?])",
        "let mid(p, q) = (p? + q)/2; mid(a, b?) = x",
        "x = interp(0.5, [0, 1?], [a, b?])",
        "x = if a? < b then a + (b - a)/2 else b?",
        "x - a = integral(t in a..b?, 0.5?)",
        "param w = [a, b]; sum(i in 1..2, w[i]? - x) = 0",
        "der((x? - a)^2 + (x - b?)^2, x) = 0",
        "max(x - a, b? - x) = (b - a?)/2; x - a = b - x",
        "x? ~ a; b? ~ x",
    ];

    [Test]
    public void OtherUnitsGiveTheSamePhysicalAnswer()
    {
        foreach (int seed in Gen.Int.Cases(150))
        {
            var drawn = new DrawnSystem(new Random(seed));
            Model model = Model.Parse(drawn.Text(slip: false));
            SolveResult result = model.Solve();
            for (int k = 0; k < drawn.Answer.Length; k++)
            {
                (_, double size, double zero) = Kinds[drawn.KindOf[k]].Single(unit => unit.Text == model.UnitOf($"x{k}"));
                Assert.That((result[$"x{k}"] + zero) * size, Is.EqualTo(drawn.Answer[k]).Within(1e-7).Percent, drawn.Text(slip: false));
            }
        }
    }

    [Test]
    public void APlantedSlipIsAlwaysCaught()
    {
        foreach (int seed in Gen.Int.Cases(600, seed: 2))
        {
            string text = new DrawnSystem(new Random(seed)).Text(slip: true);
            Assert.That(Model.TryParse(text, out _, out IReadOnlyList<Diagnostic> faults), Is.False, text);
            Assert.That(faults.Select(fault => fault.Code), Has.Some.AnyOf("NLE340", "NLE341"), text);
        }
    }

    [Test]
    public void EveryFormKeepsItsMeaningInAnyUnits()
    {
        foreach (int seed in Gen.Int.Cases(200, seed: 3))
        {
            var random = new Random(seed);
            var drawn = new DrawnQuantity(random);
            string form = random.GetItems(Means, 1)[0];
            Model model = Model.Parse(drawn.Declarations + form.Replace("?", ""));
            Assert.That(drawn.InSi(model.Solve()["x"]), Is.EqualTo(1.1 * drawn.Size).Within(1e-6).Percent, drawn.Declarations + form);

            int slip = random.GetItems([.. Enumerable.Range(0, form.Length).Where(at => form[at] == '?')], 1)[0];
            string slipped = drawn.Declarations + form.Insert(slip, "*(2 [A])").Replace("?", "");
            Assert.That(Model.TryParse(slipped, out _, out _), Is.False, slipped);
        }
    }

    // The mean of four readings has half the uncertainty of one, wherever that is written.
    [Test]
    public void AFitGivesTheSameErrorInAnyUnitsAndEitherOrder()
    {
        foreach (int seed in Gen.Int.Cases(100, seed: 4))
        {
            var random = new Random(seed);
            var drawn = new DrawnQuantity(random);
            (string unit, double size, double zero) = drawn.AnyUnit(random);
            string pair = Invariant($"{drawn.Size / size - zero:R}, {1.2 * drawn.Size / size - zero:R}");
            string bare = Invariant($"{0.1 * drawn.Size / size:R}"), fit = random.GetItems(["x ~ y", "y ~ x"], 1)[0];
            (string other, double otherSize, _) = drawn.AnyUnit(random);
            string deviation = other == "%" || random.Next(2) == 0 ? bare : Invariant($"{0.1 * drawn.Size / otherSize:R} [{other}]");
            bool isOnParam = random.Next(2) == 0;
            string text = drawn.Declarations + $"param y = [{pair}, {pair}] [{unit}]"
                + (isOnParam ? $" ± {deviation}; {fit}" : $"; {fit} ± {deviation}");

            SolveResult result = Model.Parse(text).Solve();
            double error = isOnParam ? result.Uncertainty.Values[0] : result.Fit.StandardErrors[0];
            Assert.That(drawn.InSi(result["x"]), Is.EqualTo(1.1 * drawn.Size).Within(1e-6).Percent, text);
            Assert.That(drawn.InSi(error) - drawn.InSi(0), Is.EqualTo(0.05 * drawn.Size).Within(1e-6).Percent, text);
        }
    }

    /// <summary>Two params a and b = 1.2·a and an unknown x with bounds, all of one kind, and each in a unit of its own.</summary>
    private sealed class DrawnQuantity
    {
        private readonly (string Text, double Size, double Zero)[] _units;
        private readonly (string Text, double Size, double Zero) _unitOfUnknown;

        public DrawnQuantity(Random random)
        {
            int kind = random.Next(Kinds.Length + PureKinds.Length);
            _units = kind < Kinds.Length ? Kinds[kind] : PureKinds[kind - Kinds.Length];
            Size = (kind < Kinds.Length ? Sizes[kind] : 0.3) * (1 + random.NextDouble());
            _unitOfUnknown = AnyUnit(random);
            string bounds = Invariant($"[{0.9 * Size / _unitOfUnknown.Size - _unitOfUnknown.Zero:R}, {Written(1.5 * Size, random)}]");
            Declarations = $"param a = {Written(Size, random)}; param b = {Written(1.2 * Size, random)}\n"
                + $"var x [{_unitOfUnknown.Text}] in {bounds}\n";
        }

        /// <summary>The value of a in SI.</summary>
        public double Size { get; }

        public string Declarations { get; }

        public (string Text, double Size, double Zero) AnyUnit(Random random) => random.GetItems(_units, 1)[0];

        public double InSi(double x) => (x + _unitOfUnknown.Zero) * _unitOfUnknown.Size;

        private string Written(double value, Random random)
        {
            (string text, double size, double zero) = AnyUnit(random);
            return Invariant($"{value / size - zero:R} [{text}]");
        }
    }

    /// <summary>
    /// Each unknown has an equation (x/a)^p·q = c·q·(y/b) + d·q·exp(−y/b), multiplied through by a^p. There a and b are params of the
    /// kinds of x and y, y is an earlier unknown or a param, and q is any param. The equations stand in any order.
    /// </summary>
    private sealed class DrawnSystem
    {
        private const int Unknowns = 4;

        private readonly List<string> _declarations = [];
        private readonly List<string[]> _equations = [];
        private readonly int _slipAt, _slipTerm;
        private readonly string _slip;

        public DrawnSystem(Random random)
        {
            double[] values = Array.ConvertAll(Sizes, size => size * (1 + random.NextDouble()));
            for (int kind = 0; kind < Kinds.Length; kind++)
            {
                (string text, double size, double zero) = random.GetItems(Kinds[kind], 1)[0];
                _declarations.Add(Invariant($"param p{kind} = {values[kind] / size - zero:R} [{text}]"));
            }

            for (int k = 0; k < Unknowns; k++)
            {
                int kind = KindOf[k] = random.Next(Kinds.Length), earlier = random.Next(-1, k), q = random.Next(Kinds.Length);
                double power = random.GetItems([1, 3, 0.5, -1], 1)[0], c = random.Next(1, 4), d = random.Next(1, 4);
                string ratio = earlier < 0 ? "1" : $"x{earlier}/p{KindOf[earlier]}";
                double share = earlier < 0 ? 1 : Answer[earlier] / values[KindOf[earlier]];
                Answer[k] = values[kind] * Math.Pow(c * share + d * Math.Exp(-share), 1 / power);
                string scale = Invariant($"p{kind}^({power})*p{q}");
                _equations.Add([Invariant($"x{k}^({power})*p{q}"), Invariant($"{c}*{scale}*{ratio}"), Invariant($"{d}*{scale}*exp(-{ratio})")]);
                if (random.Next(2) == 0)
                    _declarations.Add($"var x{k} [{random.GetItems(Kinds[kind], 1)[0].Text}]");
            }

            random.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_equations));
            _slipAt = random.Next(Unknowns);
            _slipTerm = random.Next(1, 3);
            _slip = $"{random.GetItems(['*', '/'], 1)[0]}p{random.Next(Kinds.Length)}";
        }

        public int[] KindOf { get; } = new int[Unknowns];

        public double[] Answer { get; } = new double[Unknowns];

        public string Text(bool slip) => string.Join('\n', _declarations.Concat(_equations.Select((terms, row) =>
        {
            string Term(int k) => terms[k] + (slip && row == _slipAt && k == _slipTerm ? _slip : "");
            return $"{Term(0)} = {Term(1)} + {Term(2)}";
        })));
    }
}
