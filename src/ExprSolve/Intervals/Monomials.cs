using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Intervals;

/// <summary>
/// Rewrites long products of powers of positive steps: x^a·y^b/z becomes exp(a·ln x + b·ln y − ln z). The logarithms are shared, and in
/// them such a product is convex, so <see cref="Envelopes"/> lose nothing on the way through its factors. The solutions stay the same.
/// </summary>
internal sealed class Monomials
{
    // McCormick's planes are the best there are for two plain factors.
    private const int FewestFactors = 3;

    // Each step of a product keeps its own list of factors, so their length must be limited.
    private const int MostFactors = 64;

    private readonly IntervalTape _tape;
    private readonly Interval[] _ranges;
    private readonly StepTable _table;

    // For each step of the old tape: its place in the new one, and its logarithm in terms of those of old steps, if it is a monomial.
    private readonly int[] _places;
    private readonly LinearForm?[] _logarithms;

    private Monomials(IntervalTape tape, Interval[] ranges)
    {
        _tape = tape;
        _ranges = ranges;
        _table = new StepTable(tape.UnknownCount);
        _places = new int[tape.Steps.Length];
        _logarithms = new LinearForm?[tape.Steps.Length];
    }

    /// <summary>A tape with the same solutions in a box, and the same rows in the same order.</summary>
    public static IntervalTape Rewrite(IntervalTape tape, ReadOnlySpan<Interval> box)
    {
        var propagator = new Propagator(tape);
        return propagator.Start(box) ? new Monomials(tape, propagator.Ranges).Rewrite() : tape;
    }

    private static bool IsWorthwhile(LinearForm logarithm) => logarithm.Terms.Count >= FewestFactors
        || (logarithm.Terms.Count > 1 && logarithm.Terms.Exists(term => !double.IsInteger(term.Weight.Lo)));

    private IntervalTape Rewrite()
    {
        bool hasChanged = false;
        for (int s = 0; s < _places.Length; s++)
        {
            LinearForm? logarithm = _logarithms[s] = FindLogarithm(s);
            bool changes = logarithm is not null && IsWorthwhile(logarithm);
            _places[s] = changes ? Exponentiate(logarithm!) : Copy(s);
            hasChanged |= changes;
        }

        return hasChanged ? _table.ToTape(Array.ConvertAll(_tape.Rows, row => row with { Step = _places[row.Step] })) : _tape;
    }

    private LinearForm? FindLogarithm(int s)
    {
        ref IntervalStep step = ref _tape.Steps[s];
        if (step.IsGuarded || step.First == step.End)
            return null;
        int a = _tape.Operands[step.First], b = _tape.Operands[step.End - 1];
        LinearForm? logarithm = step switch
        {
            { Kind: StepType.Square } => LogarithmOf(a)?.Times(2),
            { Kind: StepType.Product } => LogarithmOf(b) is { } other ? LogarithmOf(a)?.Plus(other) : null,
            { Kind: StepType.Rule, Op: Op.Divide } => LogarithmOf(b) is { } other ? LogarithmOf(a)?.Plus(other.Times(-1)) : null,
            { Kind: StepType.Rule, Op: Op.Sqrt } => LogarithmOf(a)?.Times(0.5),
            { Kind: StepType.Rule, Op: Op.Power } when _tape.Steps[b] is { Kind: StepType.Constant, IsDoubtful: false } exponent
                && StepTable.IsSharp(exponent.Constant) => LogarithmOf(a)?.Times(exponent.Constant),
            _ => null,
        };
        return logarithm?.Collect(unknownCount: 0).Terms.Count <= MostFactors ? logarithm : null;
    }

    // A factor that is positive at every solution adds no condition by being put under a logarithm.
    private LinearForm? LogarithmOf(int s) => _logarithms[s]?.Copy() ?? (_ranges[s].Lo > 0 ? new LinearForm(s, 1) : null);

    private int Exponentiate(LinearForm logarithm)
    {
        var sum = new LinearForm(0);
        foreach ((int factor, Interval exponent) in logarithm.Terms)
            sum.Terms.Add(new(_table.Apply(Op.Ln, [_places[factor]]), exponent));
        return _table.Apply(Op.Exp, [_table.Sum(sum.Collect(_table.UnknownCount))]);
    }

    private int Copy(int s) => s < _tape.UnknownCount ? s : _table.Append(_tape, s, operand => _places[operand]);
}
