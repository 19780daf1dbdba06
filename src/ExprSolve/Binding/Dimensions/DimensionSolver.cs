using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Finds the dimensions that a model leaves unsaid. Each requirement is a linear equation in their exponents. One with a single open
/// variable settles that at once, which is how a person would reason, and gives each dimension one place as its cause. The others wait,
/// and those that are left at the end are solved by elimination.
/// </summary>
internal sealed class DimensionSolver
{
    // A longer product gets a variable of its own, so that no operator costs more than this.
    private const int LongestProduct = 16;

    // Past these, elimination would take quadratic time, or lose its powers to rounding.
    private const int MostFill = 256;
    private const double LargestPower = 1e5;

    private const int CacheSize = 256;

    private readonly List<OpenDimension> _variables = [];
    private readonly List<WaitingRequirement> _waiting = [];
    private readonly List<OpenDimension> _newlySettled = [];
    private readonly CachedProduct?[] _products = new CachedProduct?[CacheSize];

    /// <summary>The requirements that cannot hold, in the order in which they were found.</summary>
    public List<Requirement> Clashes { get; } = [];

    /// <summary>The requirement at which elimination gave up, if it did.</summary>
    public Requirement? TooEntangled { get; private set; }

    /// <summary>The outermost call that is being checked, for the requirements that are made inside it.</summary>
    public TextSpan Call { get; set; }

    public OpenDimension AddVariable()
    {
        _variables.Add(new OpenDimension(_variables.Count));
        return _variables[^1];
    }

    /// <summary>a·b^power.</summary>
    public DimensionForm Product(DimensionForm a, DimensionForm b, double power)
    {
        if (b.IsPure)
            return a;
        DimensionForm product = Times(a, b, power);
        if (product.Open is not { Variables.Length: > LongestProduct })
            return product;
        DimensionForm named = AddVariable().Form;
        Require(new Term(named), new Term(product), Demand.Factor);
        return named;
    }

    public void Require(in Term left, in Term right, Demand demand)
    {
        if (left.Form.IsKnown && right.Form.Is(left.Form.Known))
            return;

        // The quotient allocates nothing if its open side is on top.
        DimensionForm ratio = Resolved(left.Form.IsKnown ? Times(right.Form, left.Form, -1) : Times(left.Form, right.Form, -1));
        if (!TrySettle(ratio, left, right, demand, Call))
            Wait(new WaitingRequirement(new Requirement(left, right, demand, Call), ratio));
        WakeWaiting();
    }

    /// <summary>Solves the requirements that are still waiting. Call it once, after the last.</summary>
    public void Finish()
    {
        List<WaitingRequirement> rest = _waiting.FindAll(waiting => waiting.OpenCount > 1);

        // Without a dimension among them they hold for pure numbers, which is what a variable that stays open is shown as.
        if (rest.TrueForAll(waiting => Resolved(waiting.Ratio).Known.IsNone))
            return;
        foreach (WaitingRequirement waiting in rest)
        {
            Eliminate(waiting.Requirement, Resolved(waiting.Ratio));
            if (TooEntangled is not null)
                return;
        }
    }

    /// <summary>The same form, with what is known by now in place of each variable.</summary>
    public DimensionForm Resolved(DimensionForm form)
    {
        if (form.Open is null)
            return form;
        foreach (int variable in form.Open.Variables)
        {
            if (_variables[variable] is { IsBound: true, Form.IsKnown: false } bound)
                BringUpToDate(bound);
        }

        return Substituted(form);
    }

    // Dimensions recur, so their products are kept, and most operators allocate nothing.
    private DimensionForm Times(DimensionForm a, DimensionForm b, double power)
    {
        Dimension known = a.Known;
        if (!b.Known.IsNone)
        {
            ref CachedProduct? cached = ref _products[(17 * a.Known.Hash + b.Known.Hash + (int)(7 * power)) & (CacheSize - 1)];
            if (cached is null || cached.Power != power || !cached.A.IsSameAs(a.Known) || !cached.B.IsSameAs(b.Known))
                cached = new CachedProduct(a.Known, b.Known, power, a.Known.Times(b.Known, power));
            known = cached.Result;
        }

        return new DimensionForm(known, OpenPowers.Product(a.Open, b.Open, power));
    }

    private DimensionForm Substituted(DimensionForm form)
    {
        if (form.Open is { Variables: [int only], Powers: [1] } && _variables[only] is { IsBound: true } bound)
            return Times(new DimensionForm(form.Known), bound.Form, 1);
        DimensionForm result = form;
        for (int k = 0; k < form.Open?.Variables.Length; k++)
        {
            OpenDimension variable = _variables[form.Open.Variables[k]];
            if (variable.IsBound)
                result = Times(Times(result, variable.Itself, -form.Open.Powers[k]), variable.Form, form.Open.Powers[k]);
        }

        return result;
    }

    // Elimination binds a variable to others, which may be bound later. This rewrites it in unbound ones, deepest first.
    private void BringUpToDate(OpenDimension root)
    {
        var path = new Stack<OpenDimension>([root]);
        while (path.TryPeek(out OpenDimension? variable) && TooEntangled is null)
        {
            if (BoundVariablesIn(variable.Form).FirstOrDefault(inner => BoundVariablesIn(inner.Form).Any()) is { } stale)
            {
                path.Push(stale);
                continue;
            }

            path.Pop().Form = Substituted(variable.Form);
            if (IsTooLarge(variable.Form))
                TooEntangled = variable.Cause;
        }
    }

    private IEnumerable<OpenDimension> BoundVariablesIn(DimensionForm form) =>
        (form.Open?.Variables ?? []).Select(number => _variables[number]).Where(variable => variable.IsBound);

    private static bool IsTooLarge(DimensionForm form) =>
        form.Open is { } open && (open.Powers.Length > MostFill || Array.Exists(open.Powers, power => Math.Abs(power) > LargestPower));

    // False if the ratio has several open variables.
    private bool TrySettle(DimensionForm ratio, in Term left, in Term right, Demand demand, TextSpan call)
    {
        if (ratio.Open is { Variables.Length: > 1 })
            return false;
        if (ratio.Open is not null)
            _newlySettled.Add(Bind(ratio, pivot: 0, left, right));
        else if (!ratio.Known.IsSameAs(Dimension.None))
            Clashes.Add(new Requirement(left, right, demand, call));
        return true;
    }

    // From ratio = v^p·rest = 1 follows v = rest^(−1/p).
    private OpenDimension Bind(DimensionForm ratio, int pivot, in Term left, in Term right)
    {
        OpenDimension variable = _variables[ratio.Open!.Variables[pivot]];
        double power = ratio.Open.Powers[pivot];
        DimensionForm rest = ratio.Open.Powers.Length == 1 ? new DimensionForm(ratio.Known) : Times(ratio, variable.Itself, -power);
        variable.Bind(Times(DimensionForm.Pure, rest, -1 / power), left, right);
        return variable;
    }

    private void Wait(WaitingRequirement waiting)
    {
        _waiting.Add(waiting);
        foreach (int variable in waiting.Ratio.Open!.Variables)
            (_variables[variable].Waiting ??= []).Add(waiting);
    }

    private void WakeWaiting()
    {
        for (int k = 0; k < _newlySettled.Count; k++)
        {
            if (_newlySettled[k].Waiting is not { } all)
                continue;
            foreach (WaitingRequirement waiting in all)
            {
                Requirement needed = waiting.Requirement;
                if (--waiting.OpenCount == 1)
                    TrySettle(Substituted(waiting.Ratio), needed.Left, needed.Right, needed.Demand, needed.Call);
            }
        }

        _newlySettled.Clear();
    }

    // The largest power is the safest pivot. Among equals the newest variable has the fewest others bound to it.
    private void Eliminate(Requirement needed, DimensionForm ratio)
    {
        if (IsTooLarge(ratio))
        {
            TooEntangled = needed;
        }
        else if (ratio.Open is { Powers: var powers })
        {
            double largest = powers.Max(Math.Abs);
            Bind(ratio, Array.FindLastIndex(powers, power => Math.Abs(power) == largest), needed.Left, needed.Right).Cause = needed;
        }
        else
        {
            TrySettle(ratio, needed.Left, needed.Right, needed.Demand, needed.Call);
        }
    }

    private sealed record CachedProduct(Dimension A, Dimension B, double Power, Dimension Result);
}
