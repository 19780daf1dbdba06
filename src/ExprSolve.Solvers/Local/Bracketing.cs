using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Local;

/// <summary>
/// The search in one unknown. It walks outward from the start over every magnitude, and narrows each change of sign, each dip of
/// |f| and each edge of the domain by bisection with Newton steps. The success test then tells a root from a pole or a jump.
/// </summary>
/// <param name="context">Its problem has one unknown.</param>
/// <param name="isWanted">Whether a solution ends the search.</param>
internal sealed class Bracketing(SolveContext context, Predicate<double[]> isWanted)
{
    private readonly Problem _problem = context.Problem;
    private readonly double[] _x = new double[1];
    private readonly double[] _f = new double[context.Problem.RelationCount];
    private readonly double[] _slopes = new double[context.Problem.JacobianPattern.Count];
    private readonly int _row = FirstEquation(context.Problem);

    private readonly record struct Sample(double X, double F, double Slope)
    {
        public bool IsDefined => !double.IsNaN(F);
    }

    public static bool Fits(Problem problem) => problem.UnknownCount == 1 && FirstEquation(problem) >= 0;

    /// <param name="x">The start, and then the root if one is found.</param>
    /// <param name="pieces">Into how many parts to cut each step of the walk.</param>
    public bool Run(Span<double> x, int pieces)
    {
        double start = x[0];
        double[] ladder = Ladder(start);
        Sample left = At(start), right = left;
        int down = Array.IndexOf(ladder, start) - 1, up = down + 2;
        bool isFound = left.F == 0 && IsRoot(left);
        while (!isFound && (down >= 0 || up < ladder.Length) && !context.ShouldStop)
        {
            bool goesUp = down < 0 || (up < ladder.Length && ladder[up] - start <= start - ladder[down]);
            isFound = goesUp ? Walk(ref right, ladder[up++], pieces) : Walk(ref left, ladder[down--], pieces);
        }

        if (isFound)
            x[0] = _x[0];
        return isFound;
    }

    private static int FirstEquation(Problem problem)
    {
        for (int row = 0; row < problem.RelationCount; row++)
        {
            if (problem.Kinds[row] == RelationKind.Equal && !problem.JacobianPattern.ColumnsOf(row).IsEmpty)
                return row;
        }

        return -1;
    }

    // Halfway in the order of the doubles, so that 64 halvings close any interval; between like magnitudes it is the usual middle.
    private static double Between(double a, double b)
    {
        if (a != 0 && b != 0 && a < 0 != b < 0)
            return 0;
        long bitsA = BitConverter.DoubleToInt64Bits(Math.Abs(a)), bitsB = BitConverter.DoubleToInt64Bits(Math.Abs(b));
        return Math.CopySign(BitConverter.Int64BitsToDouble(bitsA + (bitsB - bitsA) / 2), a + b);
    }

    private static bool Straddle(Sample a, Sample b) => (a.F < 0 && b.F > 0) || (a.F > 0 && b.F < 0);

    private static bool FallsToward(Sample from, Sample to) => Math.CopySign(1, from.F) * from.Slope * Math.CopySign(1, to.X - from.X) < 0;

    /// <summary>
    /// Ascending points that are dense near the start, zero and the bounds, and reach the largest and smallest magnitudes.
    /// </summary>
    private double[] Ladder(double start)
    {
        double lower = _problem.Lower[0], upper = _problem.Upper[0], scale = context.Scale[0];
        double[] points = new double[1024];
        int count = 0;
        void AddAround(double centre, double distance)
        {
            for (int side = -1; side <= 1; side += 2)
            {
                double point = centre + side * distance;
                if (point >= lower && point <= upper && double.IsFinite(point) && count < points.Length)
                    points[count++] = point;
            }
        }

        foreach (double place in (ReadOnlySpan<double>)[start, 0, lower, upper])
            AddAround(place, 0);
        for (double ratio = 0.01; ratio < 1e300; ratio *= ratio < 1e3 ? 1.4 : ratio < 1e20 ? 8 : 1e8)
            AddAround(start, ratio * scale);
        for (double ratio = 0.7; ratio > 1e-300; ratio *= ratio > 1e-3 ? 0.6 : ratio > 1e-20 ? 0.125 : 1e-8)
            AddAround(0, ratio * scale);
        for (int k = 1; k < 32 && double.IsFinite(upper - lower); k++)
            AddAround(lower, (upper - lower) / 32 * k);

        Array.Sort(points, 0, count);
        int distinct = 1;
        for (int k = 1; k < count; k++)
        {
            if (points[k] != points[distinct - 1])
                points[distinct++] = points[k];
        }

        return points[..distinct];
    }

    private bool Walk(ref Sample last, double end, int pieces)
    {
        double from = last.X;
        for (int piece = 1; piece <= pieces; piece++)
        {
            Sample next = At(piece == pieces ? end : from + (end - from) / pieces * piece);
            if (Examine(last, next))
                return true;
            last = next;
        }

        return false;
    }

    private bool Examine(Sample near, Sample far)
    {
        if (near.IsDefined != far.IsDefined)
            return near.IsDefined ? FollowToEdge(near, far) : FollowToEdge(far, near);
        if (far.F == 0)
            return IsRoot(far);
        if (Straddle(near, far))
            return Narrow(near, far);

        // If |f| falls at one end and yet is no lower at the other, or falls from both, something lies between.
        if (FallsToward(near, far) && (FallsToward(far, near) || Math.Abs(far.F) > Math.Abs(near.F)))
            return FollowDip(near, far);
        return FallsToward(far, near) && Math.Abs(near.F) > Math.Abs(far.F) && FollowDip(far, near);
    }

    private bool Narrow(Sample a, Sample b)
    {
        for (int count = 0; count < 140 && !context.ShouldStop; count++)
        {
            Sample best = Math.Abs(a.F) < Math.Abs(b.F) ? a : b;
            double newton = best.X - best.F / best.Slope;
            bool isInside = newton > Math.Min(a.X, b.X) && newton < Math.Max(a.X, b.X);
            double next = isInside && count % 3 != 2 ? newton : Between(a.X, b.X);
            if (next == a.X || next == b.X || (isInside && Math.Abs(newton - best.X) < 1e-14 * Math.Abs(best.X)))
                return IsRoot(best) || IsRoot(best == a ? b : a);

            Sample middle = Step(next, "sign change");
            if (!middle.IsDefined)
                return false;
            if (middle.F == 0)
                return IsRoot(middle);
            (a, b) = Straddle(a, middle) ? (a, middle) : (middle, b);
        }

        return false;
    }

    /// <summary>
    /// Bisects towards a minimum of |f|, which may be a double root or hide two simple ones. |f| falls from the first end.
    /// </summary>
    private bool FollowDip(Sample falling, Sample other)
    {
        for (int count = 0; count < 64 && !context.ShouldStop; count++)
        {
            double next = Between(falling.X, other.X);
            if (next == falling.X || next == other.X)
                break;
            Sample middle = Step(next, "dip");
            if (middle.F == 0)
                return IsRoot(middle);
            if (Straddle(falling, middle))
                return Narrow(falling, middle) || Narrow(middle, other);
            bool goesOn = FallsToward(middle, other) && Math.Abs(middle.F) <= Math.Abs(falling.F);
            (falling, other) = goesOn ? (middle, other) : (falling, middle);
        }

        return IsRoot(falling) || IsRoot(other);
    }

    private bool FollowToEdge(Sample inside, Sample outside)
    {
        for (int count = 0; count < 66 && !context.ShouldStop; count++)
        {
            double next = Between(inside.X, outside.X);
            if (next == inside.X || next == outside.X)
                break;
            Sample middle = At(next);
            if (Straddle(inside, middle) && Narrow(inside, middle))
                return true;
            (inside, outside) = middle.IsDefined ? (middle, outside) : (inside, middle);
        }

        return IsRoot(inside);
    }

    private Sample Step(double x, string kind)
    {
        Sample sample = At(x);
        context.Iterate();
        if (context.IsTracing)
            context.Trace(kind, _x, Math.Abs(sample.F));
        return sample;
    }

    private Sample At(double x)
    {
        _x[0] = x;
        _problem.ResidualsAndJacobian(_x, _f, _slopes);
        context.Work += Costs.Iteration(_problem);
        context.Offer(_x, _f);
        return new Sample(x, _f[_row], _slopes[_problem.JacobianPattern.RowStartArray[_row]]);
    }

    private bool IsRoot(Sample sample)
    {
        _x[0] = sample.X;
        return context.Test.Accept(_x, SuccessTest.WideGate) && isWanted(_x);
    }
}
