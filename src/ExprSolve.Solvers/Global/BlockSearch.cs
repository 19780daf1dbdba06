using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Structure;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// Solves the blocks of a model in turn. When one fails, it goes back to the latest block on which that one depends, asks for a
/// root that has not been tried, and solves again whatever depends on it.
/// </summary>
/// <param name="context">That of the whole model, which is compiled.</param>
/// <param name="order">The blocks.</param>
/// <param name="point">The start, and then the solution or the furthest that the search got.</param>
internal sealed class BlockSearch(SolveContext context, BlockOrder order, double[] point)
{
    private const int MostRootsOfBlock = 24;

    private readonly CompiledProblem _whole = (CompiledProblem)context.Problem;

    // A block is up to date if it was solved later than every block that it reads; 0 is never.
    private readonly int[] _solvedAt = new int[order.Count];
    private readonly List<double[]>?[] _tried = new List<double[]>?[order.Count];
    private readonly bool[] _isSuspect = new bool[order.Count];
    private readonly bool[] _hasOneRoot = new bool[order.Count];
    private readonly bool[] _followsChoice = new bool[order.Count];
    private int _clock;

    public bool Run(double budget)
    {
        double limit = context.Work + budget;
        int furthest = -1;
        double[] furthestPoint = [];
        for (int block = 0; block < order.Count && !context.ShouldStop;)
        {
            // A block that no choice of a root precedes fails for good, so it may use most of what is left.
            bool isStale = IsStale(block);
            double share = _tried[block] is not null ? 0.03 : _followsChoice[block] ? 0.06 : 0.8;
            if (!isStale || Solve(block, share * (limit - context.Work)))
            {
                if (++block == order.Count)
                    return true;
                continue;
            }

            if (block > furthest)
                (furthest, furthestPoint) = (block, (double[])point.Clone());
            block = context.Work < limit ? GoBackFrom(block) : -1;
            if (block < 0)
                break;
        }

        furthestPoint.CopyTo(point, 0);
        SolveRestLocally(furthest + 1);
        return false;
    }

    // So that the closest point shows the one block that is at fault.
    private void SolveRestLocally(int first)
    {
        Array.Clear(_tried);
        for (int block = first, failures = 0; block < order.Count && failures < 10 && !context.ShouldStop; block++)
            failures += Solve(block, 0) ? 0 : 1;
    }

    private bool IsStale(int block)
    {
        bool isStale = _solvedAt[block] == 0;
        foreach (int row in order.RowsOf(block))
        {
            foreach (int column in _whole.JacobianPattern.ColumnsOf(row))
            {
                int input = order.BlockOf[column];
                isStale |= _solvedAt[input] > _solvedAt[block];
                _followsChoice[block] |= input != block && (_followsChoice[input] || !_hasOneRoot[input]);
            }
        }

        return isStale;
    }

    /// <returns>The block to solve next, or −1 if no choice is left.</returns>
    private int GoBackFrom(int failed)
    {
        _isSuspect[failed] = true;
        for (int block = failed; block >= 0; block--)
        {
            context.Work += 10;
            if (_tried[block] is not null && block < failed && !_isSuspect[block])
                (_tried[block], _solvedAt[block]) = (null, 0);
            if (!_isSuspect[block])
                continue;
            if (block < failed && !_hasOneRoot[block] && _tried[block] is not { Count: MostRootsOfBlock })
            {
                (_tried[block] ??= []).Add(ValuesOf(block));
                (_isSuspect[block], _solvedAt[block]) = (false, 0);
                return block;
            }

            // This block has no other root to offer, so the blame passes to those that it reads.
            foreach (int row in order.RowsOf(block))
            {
                foreach (int column in _whole.JacobianPattern.ColumnsOf(row))
                    _isSuspect[order.BlockOf[column]] = true;
            }

            (_isSuspect[block], _tried[block], _solvedAt[block]) = (false, null, 0);
        }

        return -1;
    }

    private bool Solve(int block, double budget)
    {
        int[] columns = order.ColumnsOf(block).ToArray();
        CompiledProblem part = SubModel.Of(_whole, order.RowsOf(block), columns, point);
        var child = new SolveContext(part, context) { Work = 2e4 + 400 * part.OperationCount };
        double[] x = new double[columns.Length];
        var chain = new Chain(child, root => IsNew(block, root));
        _hasOneRoot[block] = Domains.IsLinear(part, withInequalities: false);
        bool isSolved = chain.TryNewton(x) || chain.Run(x, budget);
        context.Absorb(child);

        // The root that a block had stays in place if it has no other.
        if (!isSolved && (_tried[block] is not null || !double.IsFinite(child.BestNorm)))
            return false;
        for (int k = 0; k < columns.Length; k++)
            point[columns[k]] = isSolved ? x[k] : child.Best[k];
        _solvedAt[block] = isSolved ? ++_clock : 0;
        return isSolved;
    }

    private double[] ValuesOf(int block) => Array.ConvertAll(order.ColumnsOf(block).ToArray(), column => point[column]);

    private bool IsNew(int block, double[] root) => _tried[block]?.Exists(old => AreAlike(old, root)) != true;

    private static bool AreAlike(double[] a, double[] b)
    {
        for (int j = 0; j < a.Length; j++)
        {
            if (Math.Abs(a[j] - b[j]) > 1e-6 * Math.Abs(a[j]))
                return false;
        }

        return true;
    }
}
