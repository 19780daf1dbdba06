using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Numerics;
using ExprSolve.Numerics.Rules;

namespace ExprSolve.Intervals;

/// <summary>
/// Puts relations on an <see cref="IntervalTape"/>. Sums are flattened and like terms joined, since each repeated operand widens an
/// enclosure. No rewriting changes a value or a domain over the real numbers.
/// </summary>
internal sealed class IntervalTapeBuilder
{
    private readonly IntervalModel _model;
    private readonly StepTable _table;
    private readonly Polynomials? _polynomials;
    private readonly Dictionary<int, int> _uses = [];
    private readonly Dictionary<int, LinearForm> _forms = [];

    private IntervalTapeBuilder(IntervalModel model, int unknownCount, bool regroup)
    {
        _model = model;
        _table = new StepTable(unknownCount);
        _polynomials = regroup ? new Polynomials(_table) : null;
    }

    private ExpressionGraph Graph => _model.Graph;

    /// <param name="model">The model.</param>
    /// <param name="rows">The relations to take. An objective f becomes f − z ≤ 0, where z is the last of the unknowns.</param>
    /// <param name="unknowns">Ascending; all that those relations read. The tape numbers them from zero.</param>
    /// <param name="regroup">Whether to complete squares and cubes, which is sharper on wide boxes and noisier on tiny ones.</param>
    public static IntervalTape Build(IntervalModel model, ReadOnlySpan<int> rows, ReadOnlySpan<int> unknowns, bool regroup)
    {
        var builder = new IntervalTapeBuilder(model, unknowns.Length, regroup);
        foreach (int id in builder.FindCone(rows))
        {
            builder._forms[id] = builder.Graph[id].Op == Op.Variable
                ? new LinearForm(unknowns.BinarySearch(builder.Graph[id].Index), 1)
                : builder.Share(id, builder.Translate(id));
        }

        var equations = new List<IntervalRow>();
        var inequalities = new List<IntervalRow>();
        foreach (int row in rows)
        {
            BoundRelation relation = model.Bound.Relations[row];
            (relation.Kind == RelationKind.Equal ? equations : inequalities).Add(builder.ToRow(relation) with { Relation = row });
        }

        // Equal bounds are an equation too, but one to spare would stand in the way of a proof.
        for (int j = 0; j < unknowns.Length && equations.Count < unknowns.Length; j++)
        {
            if (model.IsPinned(unknowns[j]))
                equations.Add(new(j, 1, -model.Domain(unknowns[j]), RelationKind.Equal));
        }

        equations.AddRange(inequalities);
        return builder._table.ToTape(builder.WithoutRepeats(equations));
    }

    // A relation that an earlier equation makes true, such as the same equation again, would only stand in the way of a proof.
    private IntervalRow[] WithoutRepeats(List<IntervalRow> rows)
    {
        var kept = new List<IntervalRow>();
        var equationOn = new int[_table.Count];
        foreach (IntervalRow row in rows)
        {
            if (equationOn[row.Step] > 0 && row.HoldsAt(kept[equationOn[row.Step] - 1].Allowed))
                continue;
            kept.Add(row);
            if (row.IsEquation)
                equationOn[row.Step] = kept.Count;
        }

        return kept.ToArray();
    }

    private int[] FindCone(ReadOnlySpan<int> rows)
    {
        var cone = new List<int>();
        foreach (int row in rows)
            Use(_model.Bound.Relations[row].Residual);
        for (int next = 0; next < cone.Count; next++)
        {
            foreach (int operand in Graph.Operands(cone[next]))
                Use(operand);
        }

        cone.Sort();
        return cone.ToArray();

        void Use(int id)
        {
            if (!Graph[id].Varies)
                return;
            if (!_uses.TryGetValue(id, out int uses))
                cone.Add(id);
            _uses[id] = uses + 1;
        }
    }

    // A shared form is copied into each user only while it is short. A longer one, or an inexact one, becomes a step that they share.
    private LinearForm Share(int id, LinearForm form)
    {
        if (_uses[id] == 1 || Collect(form).Terms is [] or [_] or [{ Weight.IsPoint: true }, { Weight.IsPoint: true }])
            return form;
        Interval constant = form.Constant;
        form.Constant = 0;
        return new LinearForm(ToStep(form), 1) { Constant = constant };
    }

    private LinearForm Take(int id)
    {
        if (Graph[id].Varies)
            return _uses[id] == 1 ? _forms[id] : _forms[id].Copy();
        return _model[id].IsDefined && _model[id].Range.IsBounded ? new LinearForm(_model[id].Range) : new(_table.Constant(_model[id]), 1);
    }

    // The step of a shared node is made once, so that its users share it even where its constants are inexact.
    private int StepOf(int id)
    {
        if (!Graph[id].Varies || _uses[id] == 1)
            return ToStep(Take(id));
        if (!_forms.TryGetValue(~id, out LinearForm? step))
            _forms[~id] = step = new LinearForm(ToStep(Take(id)), 1);
        return step.Terms[0].Step;
    }

    private LinearForm Collect(LinearForm form) => form.Collect(_table.UnknownCount);

    private LinearForm Regroup(LinearForm form) => _polynomials?.Complete(Collect(form)) ?? Collect(form);

    private int ToStep(LinearForm form) => _table.Sum(Regroup(form));

    private LinearForm Translate(int id)
    {
        ref readonly Node node = ref Graph[id];
        return node.Op switch
        {
            Op.Add => Take(node.A).Plus(Take(node.B)),
            Op.Subtract => Take(node.A).Plus(Take(node.B).Times(-1)),
            Op.Negate => Take(node.A).Times(-1),
            Op.Multiply => Multiply(node.A, node.B),
            Op.Divide => Divide(node.A, node.B),
            Op.Power or Op.PowerInt when IsFixed(node.B) && _model[node.B].Range is { Magnitude: <= 64 } n && PowerRules.IsWhole(n) =>
                Raise(Factor(node.A), n.Lo),
            Op.And => Select(node.A, StepOf(node.B), StepOf(ExpressionGraph.Zero)),
            Op.Or => Select(node.A, StepOf(ExpressionGraph.One), StepOf(node.B)),
            Op.Not => Select(node.A, StepOf(ExpressionGraph.Zero), StepOf(ExpressionGraph.One)),
            Op.Select => Select(node.A, StepOf(node.B), StepOf(node.C)),
            _ => Apply(id),
        };
    }

    private bool IsFixed(int id) => !Graph[id].Varies && _model[id].IsDefined && _model[id].Range.IsBounded;

    private LinearForm Apply(int id)
    {
        if (_polynomials is not null && Mirror(id) is { } mirrored)
            return mirrored;
        int[] operands = Graph.Operands(id).ToArray();
        for (int k = 0; k < operands.Length; k++)
            operands[k] = StepOf(operands[k]);
        return new(_table.Apply(Graph[id].Op, operands, Graph[id].Op == Op.Call ? Graph.CalleeOf(id) : null), 1);
    }

    // sin(y − x) becomes −sin(x − y), so that both ends of a coupling share one step, whose error a relaxation can then cancel.
    // An inexact argument stays, since the table would not know its mirror image for the same.
    private LinearForm? Mirror(int id)
    {
        (Op op, int operand) = (Graph[id].Op, Graph[id].A);
        Parity parity = op == Op.Call ? Parity.Unknown : Operations.Of(op).Rule.Parity;
        if (parity == Parity.Unknown || Collect(_forms[operand]) is not { Constant.IsPoint: true, Terms: [{ Weight.Hi: < 0 }, ..] } argument
            || !argument.Terms.TrueForAll(term => term.Weight.IsPoint))
        {
            return null;
        }

        return new(_table.Apply(op, [ToStep(Take(operand).Times(-1))]), parity == Parity.Odd ? -1 : 1);
    }

    // On the tape a condition is always 0 or 1.
    private LinearForm Select(int condition, int then, int otherwise)
    {
        int test = StepOf(condition);
        if (Graph[condition].Op is < Op.Less or > Op.NotEqual)
            test = _table.Apply(Op.NotEqual, [test, StepOf(ExpressionGraph.Zero)]);
        return new(_table.Apply(Op.Select, [test, then, otherwise]), 1);
    }

    // A node as one weighted step, for use in a product. The weight is not zero.
    private WeightedStep Factor(int id) =>
        Graph[id].Varies && Collect(_forms[id]) is { Terms: [var only], Constant.IsZero: true } && StepTable.IsSharp(only.Weight)
            ? only
            : new(StepOf(id), 1);

    private LinearForm Multiply(int a, int b)
    {
        if (IsFixed(a) || IsFixed(b))
            return IsFixed(a) ? Take(b).Times(_model[a].Range) : Take(a).Times(_model[b].Range);
        if (Graph[a].Varies && Graph[b].Varies && _polynomials?.TryExpand(Collect(_forms[a]), Collect(_forms[b])) is { } expanded)
            return expanded;
        (WeightedStep left, WeightedStep right) = (Factor(a), Factor(b));
        return new(_polynomials?.Product(left.Step, right.Step) ?? _table.Product(left.Step, right.Step), left.Weight * right.Weight);
    }

    private LinearForm Divide(int a, int b)
    {
        // As written, x/3 stays a division, so that it is exactly 1 at x = 3.
        if (IsFixed(b) && StepTable.IsSharp(_model[b].Range) && 1 / _model[b].Range is var inverse
            && (_polynomials is not null || inverse.IsPoint || !_model[b].Range.IsPoint))
        {
            return Take(a).Times(inverse);
        }

        if (_polynomials is null)
            return new(_table.Apply(Op.Divide, [StepOf(a), StepOf(b)]), 1);
        if (IsFixed(a))
            return Raise(Factor(b), -1).Times(_model[a].Range);
        (WeightedStep above, WeightedStep below) = (Factor(a), Factor(b));
        return new(_table.Apply(Op.Divide, [above.Step, below.Step]), above.Weight / below.Weight);
    }

    private LinearForm Raise(WeightedStep term, double exponent) =>
        new(_table.Power(term.Step, exponent), PowerRules.Raise(term.Weight, exponent));

    // The constant and a common factor stay outside the step, so that x + y = 1 and 2x + 2y <= 1 constrain the same one.
    private IntervalRow ToRow(BoundRelation relation)
    {
        LinearForm form = Take(relation.Residual);
        if (relation.Kind == RelationKind.Objective)
            form = form.Plus(new LinearForm(_table.UnknownCount - 1, -1));
        form = Regroup(form);
        Interval offset = form.Constant;
        form.Constant = 0;
        if (form.IsConstant || !StepTable.IsSharp(form.Terms[0].Weight))
            return new(_table.Sum(form), 1, offset, relation.Kind);
        if (form.Terms is [var only])
            return new(only.Step, only.Weight, offset, relation.Kind);
        Interval scale = CommonFactor(form);
        for (int k = 0; k < form.Terms.Count; k++)
            form.Terms[k] = form.Terms[k] with { Weight = form.Terms[k].Weight / scale };
        return new(_table.Sum(form), scale, offset, relation.Kind);
    }

    private static Interval CommonFactor(LinearForm form)
    {
        Interval first = form.Terms[0].Weight;
        foreach (WeightedStep term in form.Terms)
        {
            if (!(term.Weight / first).IsPoint)
                return Math.Sign(first.Lo);
        }

        return first;
    }
}
