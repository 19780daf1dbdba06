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
