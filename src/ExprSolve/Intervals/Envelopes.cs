using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Intervals;

/// <summary>
/// The polytope with a column for each nonlinear step, which planes tie to its operands: McCormick's for a product, and tangents and a
/// secant for a convex or concave function. It is larger than a <see cref="Relaxation"/>, and far tighter on wide boxes. For one thread.
/// </summary>
internal sealed class Envelopes(IntervalTape tape) : Polytope(tape, MostRowsOfAStep * tape.Steps.Length, tape.Steps.Length)
{
    // Each level doubles the tangents of a function, and quarters their error. The slope of exp varies most, and a monomial rests on it.
    private const int TangentLevels = 2, TangentLevelsOfExp = 3;
    private const int MostRowsOfAStep = 2 + (1 << TangentLevelsOfExp);

    // A step beyond this size gets no column, so that no entry overflows.
    private const double LargestColumn = 1e100;

    private readonly IntervalTape _tape = tape;
    private readonly Support[] _needs = new Support[tape.Steps.Length];
    private readonly bool[] _isExpanded = FindExpanded(tape);
    private readonly int[] _columnOf = new int[tape.Steps.Length];
    private readonly int[] _ownerOfRow = new int[MostRowsOfAStep * tape.Steps.Length];

    // The row under construction is Σ coefficient·step + constant.
    private readonly Interval[] _coefficients = new Interval[tape.Steps.Length];
    private readonly List<int> _terms = [];
    private Interval _constant;

    private readonly Interval[] _values = new Interval[tape.Steps.Length];
    private readonly double[] _ownPrices = new double[tape.Steps.Length];
    private readonly double[] _otherPrices = new double[tape.Steps.Length];
    private Interval[] _ranges = [];
    private int _owner;

    /// <summary>The sides from which a step must be limited for some relation to have an effect.</summary>
    [Flags]
    private enum Support : byte
    {
        None = 0,
        Below = 1,
        Above = 2,
        Both = Below | Above,
    }

    // The logarithm of an unknown may be far better confined than the unknown's own column, which only planes tie to it.
    public override bool IsPrimary(int step) => step < UnknownCount
        || (_tape.Steps[step] is { Op: Op.Ln, IsGuarded: false } logarithm && _tape.Operands[logarithm.First] < UnknownCount);

    // Operands are needed only through a step that is, so each step that gets rows is defined at every solution.
    public override bool Build(Interval[] ranges, ReadOnlySpan<int> rows)
    {
        _ranges = ranges;
        RowCount = ColumnCount = EntryCount = 0;
        Array.Fill(_columnOf, -1);
        Array.Clear(_needs);
        foreach (int row in rows)
            Require(_tape.Rows[row]);
        for (_owner = _tape.Steps.Length - 1; _owner >= UnknownCount; _owner--)
        {
            if (_needs[_owner] != Support.None && !Enclose(_owner))
                return false;
        }

        return true;
    }

    /// <summary>
    /// For each nonlinear step, about how much the bound at a vertex would rise if the step had its true value there: its error times
    /// its price. This only guides the search.
    /// </summary>
    public void Blame(ReadOnlySpan<double> vertex, ReadOnlySpan<double> multipliers, Span<double> blame)
    {
        FindPrices(multipliers);
        for (int s = 0; s < _tape.Steps.Length; s++)
        {
            ref IntervalStep step = ref _tape.Steps[s];
            int k = _columnOf[s];
            _values[s] = k >= 0 ? _ranges[s].Clamp(Centres[s] + Radii[s] * vertex[k])
                : step.Kind == StepType.Sum ? BoxEvaluator.Value(_tape, step, _values)
                : _ranges[s].IsEmpty ? 0 : _ranges[s].Middle;
            double price = k < 0 ? 0 : Math.Max(Math.Abs(_ownPrices[k]), Math.Abs(_otherPrices[k]));
            blame[s] = 0;
            if (price == 0 || step.Kind is StepType.Unknown or StepType.Sum)
                continue;
            Interval truth = BoxEvaluator.Value(_tape, step, _values);
            blame[s] = price * (truth.IsEmpty ? 1 : Math.Min(2, truth.Reach(_values[s].Lo) / Radii[s]));
        }

        Work += 20L * _tape.Steps.Length;
    }

    // A sum is written out in each row that uses it. One that has both users and sums among its terms is a column, which limits the depth.
    private static bool[] FindExpanded(IntervalTape tape)
    {
        var isExpanded = new bool[tape.Steps.Length];
        for (int s = tape.UnknownCount; s < isExpanded.Length; s++)
        {
            isExpanded[s] = tape.Steps[s].Kind == StepType.Sum;
            foreach (int operand in tape.OperandsOf(tape.Steps[s]))
                isExpanded[s] &= tape.Steps[operand].Kind != StepType.Sum || tape.UserStarts[s] == tape.UserStarts[s + 1];
        }

        return isExpanded;
    }

    // The sides of an operand that matter, if the step changes with it at this rate.
    private static Support Through(Support sides, Interval slope)
    {
        Support opposite = sides == Support.Both ? sides : sides ^ Support.Both;
        return (slope.Hi <= 0 ? Support.None : sides) | (slope.Lo >= 0 ? Support.None : opposite);
    }

    private void FindPrices(ReadOnlySpan<double> multipliers)
    {
        Array.Clear(_ownPrices);
        Array.Clear(_otherPrices);
        for (int row = 0; row < RowCount; row++)
        {
            for (int entry = RowStarts[row]; entry < RowStarts[row + 1]; entry++)
            {
                double[] prices = StepOfColumn[Columns[entry]] == _ownerOfRow[row] ? _ownPrices : _otherPrices;
                prices[Columns[entry]] += multipliers[row] * Values[entry];
            }
        }
    }

    private void Require(in IntervalRow row)
    {
        if (row.Step < UnknownCount)
            return;
        Interval reached = BoxEvaluator.Value(_tape, _tape.Steps[row.Step], _ranges);
        if (reached.Hi > row.Allowed.Hi)
            _needs[row.Step] |= Support.Below;
        if (reached.Lo < row.Allowed.Lo)
            _needs[row.Step] |= Support.Above;
    }

    private bool Enclose(int s)
    {
        ref IntervalStep step = ref _tape.Steps[s];
        if (step.Kind is StepType.Constant or StepType.Call)
            return true;
        if (step.Kind == StepType.Sum)
            return EncloseSum(s);
        Support sides = _needs[s];
        int a = _tape.Operands[step.First], b = _tape.Operands[step.End - 1];
        if (step.Kind == StepType.Select)
        {
            int taken = _ranges[a].IsZero ? b : _tape.Operands[step.First + 1];
            _needs[taken] |= _ranges[a].IsPoint ? sides : Support.None;
            return !_ranges[a].IsPoint || AddPlane(s, 1, taken, 0, taken, 0);
        }

        if (!HasColumn(a) || !HasColumn(b) || _ranges[s].IsEmpty)
            return true;
        if (step.Kind == StepType.Product)
        {
            _needs[a] |= Through(sides, _ranges[b]);
            _needs[b] |= Through(sides, _ranges[a]);
            return EncloseProduct(s, a, b, sides);
        }

        if (step.Op != Op.Divide)
            return EncloseFunction(s, a, b);

        // The quotient times the divisor is the dividend.
        _needs[a] |= Through(sides, _ranges[b]);
        _needs[b] |= Through(sides, -_ranges[a]);
        return !HasColumn(s) || EncloseProduct(a, s, b, Through(sides, -_ranges[b]));
    }

    private bool EncloseSum(int s)
    {
        ref IntervalStep step = ref _tape.Steps[s];
        for (int edge = step.First; edge < step.End; edge++)
            _needs[_tape.Operands[edge]] |= Through(_needs[s], _tape.Weights[edge]);
        AddTermsOf(step, 1);
        if (_isExpanded[s])
            return Close(_ranges[s]);
        Add(s, -1);
        return Close(0);
    }

    // (a − a₀)·(b − b₀) has one sign on the whole box if (a₀, b₀) is a corner.
    private bool EncloseProduct(int product, int a, int b, Support sides)
    {
        Interval x = _ranges[a], y = _ranges[b];
        return ((sides & Support.Below) == 0 || (Corner(x.Lo, y.Lo, Interval.NonNegative) && Corner(x.Hi, y.Hi, Interval.NonNegative)))
            && ((sides & Support.Above) == 0 || (Corner(x.Lo, y.Hi, Interval.NonPositive) && Corner(x.Hi, y.Lo, Interval.NonPositive)));

        bool Corner(double a0, double b0, Interval sign) => AddPlane(product, b0, a, a0, b, sign - a0 * (Interval)b0);
    }

    private bool EncloseFunction(int s, int a, int b)
    {
        ref IntervalStep step = ref _tape.Steps[s];
        Interval x = _ranges[a], y = _ranges[b];
        IntervalRule rule = step.Rule ?? Operations.Of(Op.Power).Rule;
        y = step.Kind == StepType.Square ? 2 : y;
        if (rule.RegularityOn(x, y) < Regularity.Continuous)
            return true;
        bool isUnary = step.End - step.First == 1 || _tape.Steps[b].Kind == StepType.Constant;
        Interval value = rule.Value(x, y);
        _needs[a] |= Through(_needs[s], rule.SlopeA(x, y, value));
        _needs[b] |= isUnary ? Support.None : Through(_needs[s], rule.SlopeB!(x, y, value));
        Work += step.Kind == StepType.Square ? 100 : 500;

        Span<double> factors = stackalloc double[2];
        factors.Clear();
        Interval error = Linearizer.Linearize(_tape, s, _ranges, factors[..(step.End - step.First)]);
        if (!AddPlane(s, factors[0], a, factors[1], b, error))
            return false;
        if (step.Op is Op.Max or Op.Min)
        {
            Interval excess = step.Op == Op.Max ? Interval.NonNegative : Interval.NonPositive;
            return AddPlane(s, 1, a, 0, b, excess) && AddPlane(s, 0, a, 1, b, excess);
        }

        if (!isUnary || rule.Curvature?.Invoke(x, y, value) is not { IsEmpty: false } curvature)
            return true;
        if (curvature.Lo >= 0 && (_needs[s] & Support.Below) != 0)
            return AddTangents(s, a, rule, y, Interval.NonNegative);
        return curvature.Hi > 0 || (_needs[s] & Support.Above) == 0 || AddTangents(s, a, rule, y, Interval.NonPositive);
    }

    // Tangents at the ends, and then where the last ones meet, which is where they are furthest from the function.
    private bool AddTangents(int s, int a, IntervalRule rule, Interval b, Interval sign)
    {
        Interval x = _ranges[a];
        Tangent first = TangentAt(x.Lo), last = TangentAt(x.Hi);

        // The line of a square already touches in the middle.
        int levels = _tape.Steps[s] switch { { Kind: StepType.Square } => 0, { Op: Op.Exp } => TangentLevelsOfExp, _ => TangentLevels };
        return Touch(first) && Touch(last) && Refine(first, last, levels);

        Tangent TangentAt(double p) =>
            rule.Value(p, b) is { IsEmpty: false } value ? new(p, value, rule.SlopeA(p, b, value)) : new(p, 0, Interval.Entire);

        bool Refine(Tangent left, Tangent right, int depth)
        {
            if (depth == 0)
                return true;
            Tangent middle = TangentAt(left.Meet(right));
            return Touch(middle) && Refine(left, middle, depth - 1) && Refine(middle, right, depth - 1);
        }

        // f(a) − f(p) − f′(p)·(a − p) has the sign of the curvature.
        bool Touch(Tangent tangent)
        {
            (double p, Interval value, Interval slope) = tangent;
            double alpha = slope.Middle;
            return !slope.IsBounded || !value.IsBounded
                || AddPlane(s, alpha, a, 0, a, sign + value - alpha * (Interval)p + (slope - alpha) * (x - p));
        }
    }

    // v − α·a − β·b ∈ allowed
    private bool AddPlane(int v, double alpha, int a, double beta, int b, Interval allowed)
    {
        Add(v, 1);
        Add(a, -alpha);
        Add(b, -beta);
        return Close(allowed);
    }

    private void Add(int s, Interval coefficient)
    {
        if (coefficient.IsZero)
            return;
        if (_isExpanded[s])
        {
            AddTermsOf(_tape.Steps[s], coefficient);
            return;
        }

        if (_coefficients[s].IsZero)
            _terms.Add(s);
        _coefficients[s] += coefficient;
    }

    private void AddTermsOf(in IntervalStep sum, Interval factor)
    {
        _constant += factor * sum.Constant;
        for (int edge = sum.First; edge < sum.End; edge++)
            Add(_tape.Operands[edge], factor * _tape.Weights[edge]);
    }

    private bool HasColumn(int s) => !_ranges[s].IsEmpty && _ranges[s].Magnitude < LargestColumn;

    private bool Close(Interval allowed)
    {
        int firstEntry = EntryCount;
        double norm = 0;
        Reserve(EntryCount + _terms.Count);
        foreach (int s in _terms)
            norm = Rounding.AddUp(norm, Math.Abs(Settle(s)));
        Interval bounds = allowed - _constant;
        Work += 30 + 40 * _terms.Count;
        _terms.Clear();
        _constant = 0;
        _ownerOfRow[Math.Min(RowCount, _ownerOfRow.Length - 1)] = _owner;
        return EndRow(bounds, norm, firstEntry);
    }

    // Moves a term into an entry, which it returns, and into the constant.
    private double Settle(int s)
    {
        Interval coefficient = _coefficients[s], range = _ranges[s];
        _coefficients[s] = 0;
        if (coefficient.IsZero)
            return 0;
        if (!HasColumn(s) || range.IsPoint || _tape.Steps[s].Kind == StepType.Constant || coefficient.Magnitude > LargestColumn)
        {
            _constant += range.IsEmpty ? Interval.Entire : coefficient * range;
            return 0;
        }

        if (_columnOf[s] < 0)
        {
            _columnOf[s] = ColumnCount;
            StepOfColumn[ColumnCount++] = s;
            Centres[s] = range.Middle;
            Radii[s] = range.Reach(Centres[s]);
        }

        Interval scaled = coefficient * Radii[s];
        double entry = scaled.Middle;
        _constant += (coefficient * Centres[s]).Widened(scaled.Reach(entry));
        Columns[EntryCount] = _columnOf[s];
        Values[EntryCount++] = entry;
        return entry;
    }

    private void Reserve(int entries)
    {
        if (entries <= Columns.Length)
            return;
        Columns = [.. Columns, .. new int[entries]];
        Values = [.. Values, .. new double[entries]];
    }

    private readonly record struct Tangent(double Place, Interval Value, Interval Slope)
    {
        /// <summary>About where this one crosses one to its right; the middle, if that is not between them.</summary>
        public double Meet(Tangent right)
        {
            double rise = right.Value.Middle - Value.Middle, run = right.Place - Place;
            double offset = (right.Slope.Middle * run - rise) / (right.Slope.Middle - Slope.Middle);
            bool isBetween = Slope.IsBounded && right.Slope.IsBounded && offset > 0 && offset < run;
            return Math.Min(right.Place, Place + (isBetween ? offset : 0.5 * run));
        }
    }
}
