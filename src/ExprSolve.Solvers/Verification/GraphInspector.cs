using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification;

/// <summary>Evaluates the model as it was written, node by node, with none of the splitting and SIMD of the compiled code.</summary>
internal sealed class GraphInspector(Evaluator evaluator, SolveClock? clock = null) : PointInspector
{
    // About a millisecond of work, beside which reading the clock costs nothing.
    private const int NodesBetweenChecks = 1 << 15;

    // A function that has no zero and no dimension, and is below this, changes a sum of size one in its last four digits.
    private const double FadedValue = 1e-12;

    private readonly BoundModel _model = evaluator.System.Bound;
    private readonly ExpressionGraph _graph = evaluator.System.Bound.Graph;

    // Not cleared, since the test of a simple root touches only a few of them. An inspection computes them all, operands first, and
    // whoever reads a node must have asked for one: AreOrdinary leaves the others as they were.
    private readonly Estimate[] _nodes = GC.AllocateUninitializedArray<Estimate>(evaluator.System.Bound.Graph.Count);
    private WideEstimate[]? _wideNodes;
    private bool _hasTies;

    // During an inspection on ties: the unknowns whose zero stands for a number too small to hold.
    private bool[]? _hasUnderflowed;

    public override bool SeesTerms => true;

    /// <summary>The value of any node at the last point; NaN where it is undefined.</summary>
    public double ValueOf(int node) => _nodes[node].Value;

    /// <inheritdoc cref="Estimate.SignedValue"/>
    public double SignedValueOf(int node) => _nodes[node].SignedValue;

    public double SizeOf(int node) => _nodes[node].Size;

    /// <inheritdoc cref="Estimate.Blur"/>
    public double BlurOf(int node) => _nodes[node].Blur;

    public override bool Inspect(ReadOnlySpan<double> x, Span<Estimate> rows) => Run(x, rows, jumpBlur: null);

    public override bool InspectOnTies(ReadOnlySpan<double> x, Span<Estimate> rows, double jumpBlur = 0)
    {
        bool hasTies = Run(x, rows, jumpBlur);
        _hasUnderflowed = UnderflowedUnknowns.Find(evaluator.System, x, rows);
        if (_hasUnderflowed is not null)
            hasTies = Run(x, rows, jumpBlur);
        _hasUnderflowed = null;
        return hasTies;
    }

    /// <summary>
    /// Whether each of some nodes, given in ascending order with all their operands, is defined, more than noise and on no tie, and
    /// stays clear of poles and jumps when the unknowns move by a share of themselves.
    /// </summary>
    public bool AreOrdinary(ReadOnlySpan<int> nodes, ReadOnlySpan<double> x, double share)
    {
        _hasTies = false;
        PoleCloseness = 0;
        foreach (int id in nodes)
        {
            _nodes[id] = Compute(id, x, jumpBlur: share);
            if (double.IsNaN(ValueOf(id)) || _nodes[id].IsAllNoise)
                return false;
        }

        return !_hasTies && PoleCloseness * share < 1;
    }

    /// <summary>Whether the last point lies exactly on a corner or a jump. At zero, where nothing is rounded, that is no tie.</summary>
    public bool IsOnCornerOrJump() => Enumerable.Range(0, _graph.Count).Any(id =>
    {
        Node node = _graph[id];
        if (!node.Varies || Operations.Find(node.Op) is not { } row || row is { Corners: [], Jumps: [] })
            return false;
        double a = ValueOf(node.A), b = node.B < 0 ? 0 : ValueOf(node.B);
        return row.Corners.Concat(row.Jumps).Any(places => places.AreAt(a, b));
    });

    /// <summary>Whether, at the last point, a function in some rows has died away to zero or to its limit, as exp and tanh can.</summary>
    public bool HasFadedFunction(int[] rows) => MovingParts(rows).Any(HasFaded);

    /// <summary>Whether, at the last point, a part of some rows is too small for a double, as x^200 is at 0.01.</summary>
    public bool HasUnderflowedPart(int[] rows) => MovingParts(rows).Any(id => _nodes[id].HasUnderflowed);

    /// <summary>The innermost node that makes another undefined at the last point, or <see cref="Node.None"/>.</summary>
    public int CauseOfUndefined(int node)
    {
        int cause = Node.None;
        for (int id = node; id != Node.None && double.IsNaN(ValueOf(id)); id = UndefinedOperand(id))
            cause = id;
        return cause;
    }

    private IEnumerable<int> MovingParts(int[] rows)
    {
        bool[] isUsed = Reachable.Flags(_graph, Array.ConvertAll(rows, row => _model.Relations[row].Residual), Following.Operands);
        return Enumerable.Range(0, _graph.Count).Where(id => isUsed[id] && _nodes[id].Moves);
    }

    private bool HasFaded(int id)
    {
        Node node = _graph[id];
        if (Operations.Find(node.Op) is not { } row || node.Op is Op.Add or Op.Subtract)
            return false;
        bool isFirstLoss = _nodes[id].HasLostTerm && !_nodes[node.A].HasLostTerm && (node.B < 0 || !_nodes[node.B].HasLostTerm);
        return isFirstLoss || (row is { Underflows: true, Zeros: Zeros.Nowhere } && Math.Abs(ValueOf(id)) < FadedValue);
    }

    // With no blur given, ties are noted and the operands stay where they are.
    private bool Run(ReadOnlySpan<double> x, Span<Estimate> rows, double? jumpBlur)
    {
        if (!ComputeAll(x, jumpBlur, isWide: false) || (HasLeftRange() && !ComputeAll(x, jumpBlur, isWide: true)))
        {
            rows.Fill(Estimate.Undefined);
            return false;
        }

        for (int row = 0; row < rows.Length; row++)
            rows[row] = _nodes[_model.Relations[row].Residual];
        return _hasTies;
    }

    /// <returns>False if the clock ran out.</returns>
    private bool ComputeAll(ReadOnlySpan<double> x, double? jumpBlur, bool isWide)
    {
        _hasTies = false;
        PoleCloseness = 0;
        EstimateOperation? ordinary = isWide ? OperationWith(jumpBlur) : null;
        for (int id = 0; id < _nodes.Length; id++)
        {
            _nodes[id] = ordinary is null ? Compute(id, x, jumpBlur) : ComputeWide(id, x, ordinary);
            if (id % NodesBetweenChecks == NodesBetweenChecks - 1 && clock is { IsOver: true })
            {
                _nodes.AsSpan(id).Clear();
                return false;
            }
        }

        return true;
    }

    private EstimateOperation OperationWith(double? jumpBlur) => (op, a, b) => Operate(op, a, b, jumpBlur);

    // Whether a part has overflowed or underflowed, or nearly, in a relation that may have a value all the same.
    private bool HasLeftRange()
    {
        bool[]? isLive = null;
        foreach (int id in evaluator.System.OverflowRisks?.Sources ?? [])
        {
            Node node = _graph[id];
            if (Operations.Of(node.Op).IsExtremeAt(ValueOf(node.A), node.B < 0 ? 0 : ValueOf(node.B)) && (isLive ??= LiveNodes())[id])
                return true;
        }

        return false;
    }

    // What the relations read at the last point. A branch that is not taken is often far outside the range that it was written for.
    private bool[] LiveNodes()
    {
        bool[] isLive = new bool[_nodes.Length];
        foreach (BoundRelation relation in _model.Relations)
            isLive[relation.Residual] = true;
        for (int id = isLive.Length - 1; id >= 0; id--)
        {
            if (!isLive[id])
                continue;
            ref readonly Node node = ref _graph[id];
            if (node.Op == Op.Parameter && FollowsDefinition(node))
                isLive[node.Definition] = true;
            if (node.Op == Op.Select && !double.IsNaN(ValueOf(node.A)))
            {
                isLive[node.A] = true;
                isLive[TakenBranch(node)] = true;
                continue;
            }

            foreach (int operand in _graph.Operands(id))
                isLive[operand] = true;
        }

        return isLive;
    }

    private Estimate Compute(int id, ReadOnlySpan<double> x, double? jumpBlur) => AtFaceValue(id, Apply(id, x, jumpBlur));

    /// <summary>Keeps a node's estimate with a wide exponent, and returns it without: undefined if the node itself overflows.</summary>
    private Estimate ComputeWide(int id, ReadOnlySpan<double> x, EstimateOperation ordinary)
    {
        WideEstimate[] wide = _wideNodes ??= new WideEstimate[_nodes.Length];
        ref readonly Node node = ref _graph[id];
        WideEstimate result = node.Op switch
        {
            Op.Parameter when FollowsDefinition(node) => wide[node.Definition],
            Op.Select when !double.IsNaN(ValueOf(node.A)) => wide[TakenBranch(node)],
            _ when Operations.Find(node.Op) is null => WideEstimate.Of(Apply(id, x, jumpBlur: null)),
            _ => WideEstimateRules.Apply(node.Op, wide[node.A], node.B < 0 ? default : wide[node.B], ordinary),
        };

        // A power is the one function with a pole that can be computed there without the ordinary rules.
        if (node.Op == Op.Power)
            NotePoles(node.Op, wide[node.A].Mantissa, _nodes[node.B]);
        wide[id] = result with { Mantissa = AtFaceValue(id, result.Mantissa) };
        return wide[id].Over(0);
    }

    // What does not vary counts as the double that plain arithmetic gives, as it does for anyone who checks the answer.
    private Estimate AtFaceValue(int id, in Estimate result) => _graph[id].Varies || !double.IsFinite(result.Value)
        ? result
        : result with { Correction = 0, Noise = result.Noise + Math.Abs(result.Correction), Size = Math.Abs(result.Value) };

    private Estimate Apply(int id, ReadOnlySpan<double> x, double? jumpBlur)
    {
        ref readonly Node node = ref _graph[id];
        switch (node.Op)
        {
            case Op.Constant:
                return Estimate.Of(node.Value, node.IsExact);
            case Op.Variable when _hasUnderflowed is not null && _hasUnderflowed[node.Index]:
                return new Estimate { Noise = double.Epsilon, Moves = true, HasLostTerm = true };
            case Op.Variable:
                return new Estimate { Value = x[node.Index], Size = Math.Abs(x[node.Index]), Moves = true };
            case Op.Parameter:
                return FollowsDefinition(node) ? _nodes[node.Definition] : Given(evaluator.ValueOf(id));
            case Op.Select when _nodes[node.A].IsUndecided:
                return EitherOf(_nodes[node.B], _nodes[node.C]);
            case Op.Select:
                return double.IsNaN(ValueOf(node.A)) ? Estimate.Undefined : _nodes[TakenBranch(node)];
            case Op.Call:
                return Call(id, jumpBlur);
            case Op.Add or Op.Subtract or Op.Multiply:
                return EstimateRules.Apply(node.Op, _nodes[node.A], _nodes[node.B]);
        }

        return Operate(node.Op, _nodes[node.A], node.B < 0 ? default : _nodes[node.B], jumpBlur);
    }

    private Estimate Operate(Op op, in Estimate a, in Estimate b, double? jumpBlur)
    {
        NotePoles(op, a, b);
        if (Ties.HideTheirSide(op, a, b))
        {
            _hasTies = true;
            return jumpBlur.HasValue ? Estimate.Undecided : EstimateRules.Apply(op, a, b);
        }

        Estimate settledA = a, settledB = b;
        _hasTies |= Ties.Settle(op, ref settledA, ref settledB, jumpBlur ?? 0);
        return jumpBlur.HasValue ? EstimateRules.Apply(op, settledA, settledB) : EstimateRules.Apply(op, a, b);
    }

    private void NotePoles(Op op, in Estimate a, in Estimate b) =>
        PoleCloseness = double.MaxNumber(PoleCloseness, Ties.PoleCloseness(Operations.Of(op), a, b));

    // A condition need not be decided where its branches meet, as those of a clamp do.
    private static Estimate EitherOf(in Estimate one, in Estimate other) =>
        Math.Abs(one.Value - other.Value) <= one.Blur + other.Blur ? one : Estimate.Undefined;

    private static Estimate Given(double value) => Estimate.Of(value, double.IsInteger(value));

    // Of a selection whose condition has a value.
    private int TakenBranch(in Node selection) => ValueOf(selection.A) != 0 ? selection.B : selection.C;

    private bool FollowsDefinition(in Node parameter) => parameter.Definition >= 0 && !evaluator.IsParameterSet(parameter.Index);

    private int UndefinedOperand(int id)
    {
        Node node = _graph[id];
        if (node.Op == Op.Parameter)
            return FollowsDefinition(node) ? node.Definition : Node.None;
        if (node.Op == Op.Select && !double.IsNaN(ValueOf(node.A)))
            return TakenBranch(node);
        foreach (int operand in _graph.Operands(id))
        {
            if (double.IsNaN(ValueOf(operand)))
                return operand;
        }

        return Node.None;
    }

    private Estimate Call(int id, double? jumpBlur)
    {
        ReadOnlySpan<int> operands = _graph.Operands(id);
        Span<Estimate> arguments = stackalloc Estimate[operands.Length];
        for (int k = 0; k < operands.Length; k++)
            arguments[k] = _nodes[operands[k]];
        _hasTies |= CallEstimates.FindTies(_graph.CalleeOf(id), arguments, settles: jumpBlur.HasValue);
        return CallEstimates.Apply(_graph.CalleeOf(id), arguments);
    }
}
