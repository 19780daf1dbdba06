namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>
/// Gaussian elimination in place on a square column-major matrix, with pivots taken from its leading rows and columns, the candidates.
/// It leaves L (unit diagonal) and U in the pivot rows and columns, and the Schur complement in the rest.
/// </summary>
/// <param name="matrix">The matrix.</param>
/// <param name="stride">The distance between columns.</param>
/// <param name="size">The number of rows and of columns.</param>
/// <param name="candidates">The number of rows and of columns that may hold a pivot.</param>
/// <param name="threshold">A pivot is at least this share of the largest element of its column; the diagonal is preferred.</param>
/// <param name="swaps">Receives for each pivot k the row that was exchanged with row k.</param>
/// <param name="team">Shares the updates of a large matrix, which changes no bit of the result.</param>
internal readonly unsafe struct Elimination(
    double* matrix, nint stride, int size, int candidates, double threshold, int* swaps, ThreadTeam? team = null)
{
    private const int UnblockedSize = 16;
    private const int PanelWidth = 8;

    // Rows of U are found for so many columns at a time, which stay in the cache through all the halvings.
    private const int ColumnBlock = 192;

    // Exchanges and short substitutions cost about as much, for each element of U, as this many more pivots would in a product.
    private const int SubstitutionOverhead = 64;

    /// <summary>Takes pivots in column order until a column has none. Returns their number.</summary>
    public int Run() => size <= UnblockedSize ? Panel(0, candidates, size) : Extend(0, candidates, size);

    /// <summary>
    /// Goes on after <see cref="Run"/> has stopped, by moving each column without a pivot behind the others, together with its label.
    /// Returns the final number of pivots, or −1 if such a column is zero or not finite, which no later row can cure.
    /// </summary>
    public int Resume(int done, int* columnLabels)
    {
        for (int last = candidates - 1; done <= last; last--)
        {
            if (Level1.MaxNorm(At(done, done), size - done) is not (> 0 and < double.PositiveInfinity))
                return -1;
            for (int row = 0; row < size; row++)
                (*At(row, done), *At(row, last)) = (*At(row, last), *At(row, done));
            (columnLabels[done], columnLabels[last]) = (columnLabels[last], columnLabels[done]);
            int reached = Extend(done, last, size);
            SwapRows(done, reached, 0, done);
            done = reached;
        }

        return done;
    }

    private double* At(int row, int column) => matrix + column * stride + row;

    /// <summary>
    /// Pivots on columns from <paramref name="first"/> up to at most <paramref name="limit"/>, and updates those up to end.
    /// </summary>
    private int Extend(int first, int limit, int end)
    {
        int reached = Halve(first, limit);
        if (reached > first && end > limit)
        {
            long pivots = reached - first;
            if (team is not null && pivots * (pivots / 2 + SubstitutionOverhead) * (end - limit) >= MatrixProduct.WorkWorthSharing)
                ShareUpperRows(this, team, first, reached, limit, end);
            else
                FindUpperRows(first, reached, limit, end);
            SubtractProduct(first, reached, size, limit, end, team);
        }

        return reached;
    }

    private static void ShareUpperRows(Elimination elimination, ThreadTeam team, int first, int reached, int left, int right) =>
        team.Split(right - left, PanelWidth, ColumnBlock, (from, to) => elimination.FindUpperRows(first, reached, left + from, left + to));

    private void FindUpperRows(int first, int reached, int left, int right)
    {
        for (; left < right; left += ColumnBlock)
        {
            int end = Math.Min(right, left + ColumnBlock);
            SwapRows(first, reached, left, end);
            SolveLower(first, reached, left, end);
        }
    }

    // Halving puts nearly all of the work into large matrix products (Toledo, 1997). The depth is the logarithm of the size.
    private int Halve(int first, int end)
    {
        if (end - first <= PanelWidth)
            return Panel(first, end, end);
        int middle = Middle(first, end);
        int reached = Extend(first, middle, end);
        if (reached < middle)
            return reached;
        reached = Halve(middle, end);
        SwapRows(middle, reached, first, middle);
        return reached;
    }

    private static int Middle(int first, int end) => first + (end - first + PanelWidth) / (2 * PanelWidth) * PanelWidth;

    /// <summary>Does what <see cref="Extend"/> does, one pivot at a time.</summary>
    private int Panel(int first, int limit, int end)
    {
        for (int k = first; k < limit; k++)
        {
            int row = ChoosePivot(k);
            if (row < 0)
                return k;
            swaps[k] = row;
            if (row != k)
            {
                for (double* column = At(0, first), stop = At(0, end); column < stop; column += stride)
                    (column[k], column[row]) = (column[row], column[k]);
            }

            double* below = At(k + 1, k);
            nint count = size - k - 1;
            if (count >= LongColumns.LeastLength)
            {
                LongColumns.Eliminate(below, count, stride, end - k - 1);
                continue;
            }

            double* target = below + stride;
            if (k + 1 < limit)
            {
                if (IsPivot(Level1.DivideAndSubtract(below, target, count), *target))
                {
                    k++;
                    swaps[k] = k;
                    FinishPair(below, count, At(k, end));
                    continue;
                }

                target += stride;
            }
            else
            {
                Level1.Divide(below, count);
            }

            for (double* stop = At(k + 1, end); target < stop; target += stride)
                Level1.AddScaled(-target[-1], below, target, count);
        }

        return limit;
    }

    /// <summary>
    /// Takes the next diagonal element as a pivot too, and applies both to the later columns in one pass. On short columns the loops cost
    /// more than their arithmetic, which is the same as for one pivot after the other.
    /// </summary>
    private void FinishPair(double* below, nint count, double* stop)
    {
        double* second = below + stride + 1;
        Level1.Divide(second, count - 1);
        for (double* target = below + 2 * stride; target < stop; target += stride)
        {
            *target -= target[-1] * *below;
            Level1.SubtractInTurn(target[-1], below + 1, *target, second, target + 1, count - 1);
        }
    }

    // The smallest double rules out a zero, and changes no other product.
    private bool IsPivot(double largest, double element) =>
        largest < double.PositiveInfinity && Math.Abs(element) >= threshold * largest + double.Epsilon;

    private int ChoosePivot(int k)
    {
        double* column = At(0, k);
        int count = size - k;
        double largest = count < LongColumns.LeastLength ? Level1.MaxNorm(column + k, count) : LongColumns.MaxNorm(column + k, count);
        if (largest is not (> 0 and < double.PositiveInfinity))
            return -1;
        if (IsPivot(largest, column[k]))
            return k;
        int best = k;
        for (int row = k + 1; row < candidates; row++)
        {
            if (Level1.Magnitude(column + row) > Level1.Magnitude(column + best))
                best = row;
        }

        return IsPivot(largest, column[best]) ? best : -1;
    }

    private void SwapRows(int first, int reached, int left, int right)
    {
        while (first < reached && swaps[first] == first)
            first++;
        if (first == reached)
            return;
        for (double* column = At(0, left), stop = At(0, right); column < stop; column += stride)
        {
            for (int k = first; k < reached; k++)
                (column[k], column[swaps[k]]) = (column[swaps[k]], column[k]);
        }
    }

    /// <summary>Turns the pivot rows of some columns into rows of U.</summary>
    private void SolveLower(int first, int reached, int left, int right)
    {
        if (reached - first > PanelWidth)
        {
            int middle = Middle(first, reached);
            SolveLower(first, middle, left, right);
            SubtractProduct(first, middle, reached, left, right, sharers: null);
            SolveLower(middle, reached, left, right);
            return;
        }

        int k = first;
        for (; k + 4 <= reached; k += 4)
            SolveFourRows(first, k, left, right);
        for (; k < reached; k++)
        {
            for (int earlier = first; earlier < k; earlier++)
            {
                double factor = *At(k, earlier);
                for (double* column = At(0, left), stop = At(0, right); column < stop; column += stride)
                    column[k] -= factor * column[earlier];
            }
        }
    }

    private void SolveFourRows(int first, int k, int left, int right)
    {
        double l10 = *At(k + 1, k), l20 = *At(k + 2, k), l30 = *At(k + 3, k);
        double l21 = *At(k + 2, k + 1), l31 = *At(k + 3, k + 1), l32 = *At(k + 3, k + 2);
        for (double* column = At(k, left), stop = At(k, right); column < stop; column += stride)
        {
            double u0 = column[0], u1 = column[1], u2 = column[2], u3 = column[3];
            double* lower = At(k, first);
            for (nint back = first - k; back < 0; back++, lower += stride)
            {
                double known = column[back];
                (u0, u1, u2, u3) = (u0 - lower[0] * known, u1 - lower[1] * known, u2 - lower[2] * known, u3 - lower[3] * known);
            }

            u1 -= l10 * u0;
            u2 = u2 - l20 * u0 - l21 * u1;
            (column[0], column[1], column[2], column[3]) = (u0, u1, u2, u3 - l30 * u0 - l31 * u1 - l32 * u2);
        }
    }

    /// <summary>Applies the pivots from first to reached to the rows from reached to bottom of some columns.</summary>
    private void SubtractProduct(int first, int reached, int bottom, int left, int right, ThreadTeam? sharers) =>
        MatrixProduct.Subtract(
            bottom - reached, right - left, reached - first, At(reached, first), At(first, left), At(reached, left), stride, sharers);
}
