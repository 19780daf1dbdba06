using System.Runtime.CompilerServices;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>
/// LDLᵀ in place on the lower triangle of a dense column-major matrix, with 1×1 and 2×2 pivots from its leading rows and columns, the
/// candidates. Both kinds of pivot must bound L, as in rook pivoting (Duff and Reid, 1983). It leaves L below the diagonal of the pivot
/// columns, D⁻¹ on the diagonal, and the Schur complement in the rest. The upper triangle is scratch.
/// </summary>
/// <param name="matrix">The matrix.</param>
/// <param name="size">The number of rows and of columns, and the distance between columns.</param>
/// <param name="labels">One for each row; they are exchanged with the rows.</param>
/// <param name="couplings">Receives for each pivot k the element (k + 1, k) of D⁻¹, which is zero unless k opens a 2×2 pivot.</param>
/// <param name="rule">Which pivots to take.</param>
/// <param name="team">Shares the updates of a large matrix, which changes no bit of the result.</param>
internal unsafe ref struct SymmetricElimination(double* matrix, nint size, int* labels, double* couplings, PivotRule rule, ThreadTeam? team)
{
    // Below these, a matrix product costs more to set up than it saves.
    private const int UnblockedSize = 24, UnblockedCandidates = 3;
    private const int PanelWidth = 24;

    // A panel updates only its own block of columns. The rest wait for the whole block, whose deeper product reads them less often.
    private const int BlockWidth = 8 * PanelWidth;

    // The pivots so far, and the first column that they are not applied to at once.
    private nint _done, _updatedEnd;

    public int Negative { get; private set; }

    public int Zero { get; private set; }

    /// <summary>Takes pivots until no candidate is acceptable. Returns their number.</summary>
    public int Run(int candidates)
    {
        if (size <= UnblockedSize || candidates <= UnblockedCandidates)
        {
            _updatedEnd = size;
            EliminatePanel(candidates);
            return (int)_done;
        }

        while (_updatedEnd < candidates)
        {
            nint first = _done;
            EliminateBlock(Math.Min(candidates, _updatedEnd + BlockWidth));
            UpdateRest(first, size);
        }

        return (int)_done;
    }

    // Columns that one panel refuses are part of the next, where they have more partners.
    private void EliminateBlock(nint end)
    {
        while (_updatedEnd < end)
        {
            nint first = _done;
            _updatedEnd = Math.Min(end, _updatedEnd + PanelWidth);
            EliminatePanel(_updatedEnd);
            UpdateRest(first, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double* At(nint row, nint column) => matrix + column * size + row;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Element(nint one, nint other) => one > other ? *At(one, other) : *At(other, one);

    /// <summary>Goes round the columns before <paramref name="end"/> until all that remain have been refused in a row.</summary>
    private void EliminatePanel(nint end)
    {
        for (nint column = _done, refused = 0; refused < end - _done; column++)
        {
            if (column >= end || column < _done)
                column = _done;
            refused = TryPivot(column, end) ? 0 : refused + 1;
        }
    }

    private bool TryPivot(nint column, nint end)
    {
        double diagonal = Math.Abs(*At(column, column)), largest = LargestBeside(column, column);
        if (diagonal <= rule.Negligible && largest <= rule.Negligible)
        {
            Exchange(_done, column);
            TakeZero();
            return true;
        }

        if (diagonal >= rule.Threshold * largest)
        {
            Exchange(_done, column);
            TakeSingle();
            return true;
        }

        nint partner = FindPartner(column, end);
        if (partner < 0 || !IsStablePair(column, partner))
            return false;
        Exchange(_done, Math.Min(column, partner));
        Exchange(_done + 1, Math.Max(column, partner));
        TakePair();
        return true;
    }

    /// <summary>The largest magnitude in what remains of a column, without its diagonal and one other row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double LargestBeside(nint column, nint skipped)
    {
        if (column == _done && skipped == column)
            return Level1.MaxNorm(At(column + 1, column), size - column - 1);
        long largest = 0;
        for (nint row = _done; row < column; row++)
            largest = row == skipped ? largest : Math.Max(largest, Level1.Magnitude(At(column, row)));
        for (nint row = column + 1; row < size; row++)
            largest = row == skipped ? largest : Math.Max(largest, Level1.Magnitude(At(row, column)));
        return BitConverter.Int64BitsToDouble(largest);
    }

    /// <summary>The candidate with the largest element in a column, or −1 if all are negligible.</summary>
    private readonly nint FindPartner(nint column, nint end)
    {
        nint partner = -1;
        double largest = rule.Negligible;
        for (nint row = _done; row < end; row++)
        {
            double magnitude = Math.Abs(Element(row, column));
            if (row == column || !(magnitude > largest))
                continue;
            partner = row;
            largest = magnitude;
        }

        return partner;
    }

    // |D⁻¹|·(the largest other elements of both columns) ≤ 1/threshold. A determinant that has cancelled is refused: a 1×1 pivot
    // does as well there, and shows a zero eigenvalue for what it is.
    private readonly bool IsStablePair(nint one, nint other)
    {
        double a = *At(one, one), b = Element(one, other), c = *At(other, other);
        double determinant = Math.Abs(a * c - b * b);
        if (!(determinant >= b * b / 2 && determinant > rule.Negligible * Math.Max(Math.Abs(a), Math.Abs(c))))
            return false;
        double first = LargestBeside(one, other), second = LargestBeside(other, one);
        return rule.Threshold * (Math.Abs(c) * first + Math.Abs(b) * second) <= determinant
            && rule.Threshold * (Math.Abs(b) * first + Math.Abs(a) * second) <= determinant;
    }

    /// <summary>Exchanges two rows and their columns.</summary>
    private readonly void Exchange(nint early, nint late)
    {
        if (early == late)
            return;
        (labels[early], labels[late]) = (labels[late], labels[early]);
        Swap(At(early, early), At(late, late));
        for (nint i = 0; i < early; i++)
            Swap(At(early, i), At(late, i));
        for (nint i = early + 1; i < late; i++)
            Swap(At(i, early), At(late, i));
        for (nint i = late + 1; i < size; i++)
            Swap(At(i, early), At(i, late));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(double* one, double* other) => (*one, *other) = (*other, *one);

    private void TakeZero()
    {
        nint k = _done++;
        for (nint i = k; i < size; i++)
            *At(i, k) = *At(k, i) = 0;
        couplings[k] = 0;
        Zero++;
    }

    // Row k of the upper triangle keeps the column as it was, which is a row of DLᵀ.
    private void TakeSingle()
    {
        nint k = _done++, count = size;
        double* column = At(0, k);
        double inverse = column[k] = 1 / column[k];
        couplings[k] = 0;
        Negative += inverse < 0 ? 1 : 0;
        for (nint i = k + 1; i < count; i++)
        {
            *At(k, i) = column[i];
            column[i] *= inverse;
        }

        for (nint j = k + 1, end = _updatedEnd; j < end; j++)
        {
            double* target = At(0, j);
            if (target[k] != 0)
                Level1.AddScaled(-target[k], column + j, target + j, count - j);
        }
    }

    private void TakePair()
    {
        nint k = _done, count = size;
        _done += 2;
        double* first = At(0, k), second = At(0, k + 1);
        double a = first[k], b = first[k + 1], c = second[k + 1], determinant = a * c - b * b;
        double topLeft = first[k] = c / determinant, bottomRight = second[k + 1] = a / determinant;
        double coupling = couplings[k] = -b / determinant;
        first[k + 1] = couplings[k + 1] = 0;
        Negative += determinant < 0 ? 1 : a < 0 ? 2 : 0;
        for (nint i = k + 2; i < count; i++)
        {
            double one = *At(k, i) = first[i], other = *At(k + 1, i) = second[i];
            first[i] = one * topLeft + other * coupling;
            second[i] = one * coupling + other * bottomRight;
        }

        for (nint j = k + 2, end = _updatedEnd; j < end; j++)
        {
            double* target = At(0, j);
            Level1.SubtractTwo(target[k], first + j, target[k + 1], second + j, target + j, count - j);
        }
    }

    /// <summary>Applies the pivots from <paramref name="first"/> on to the columns between the panel and an end.</summary>
    private readonly void UpdateRest(nint first, nint end)
    {
        nint left = _updatedEnd;
        if (left == end || _done == first)
            return;
        MatrixProduct.SubtractLower(
            (int)(size - left), (int)(end - left), (int)(_done - first), At(left, first), At(first, left), At(left, left), size, team);
    }
}
