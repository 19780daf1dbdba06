using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// Gives each slot of a kernel a row of the scratch space, by linear scan: a result takes a row that is done with, so that the rows
/// stay in the first cache. A sum may take the row of its own operand, as it reads each lane before writing it.
/// </summary>
internal sealed class BlockRows
{
    /// <summary>The row of a slot that has none.</summary>
    public const int None = -1;

    private readonly int[] _rows, _lastReaders;
    private readonly List<int> _free = [];

    public BlockRows(PassBuilder program)
    {
        _rows = new int[program.SlotCount];
        _lastReaders = new int[program.SlotCount];
        for (int slot = 0; slot < _rows.Length; slot++)
            _rows[slot] = _lastReaders[slot] = None;
        for (int k = 0; k < program.Passes.Count; k++)
        {
            foreach (Summand operand in program.Passes[k].Operands)
            {
                _lastReaders[operand.A] = k;
                if (operand.IsProduct)
                    _lastReaders[operand.B] = k;
            }
        }

        foreach (int output in program.Outputs)
            _lastReaders[output] = int.MaxValue;
    }

    public int Count { get; private set; }

    public int this[int slot] => _rows[slot];

    public bool IsRead(int slot) => _lastReaders[slot] != None;

    /// <summary>Gives an input a row. It keeps it if it is not written again for each block.</summary>
    public void AddInput(int slot, bool keepsRow)
    {
        Take(slot);
        if (keepsRow)
            _lastReaders[slot] = int.MaxValue;
    }

    /// <summary>Gives the results their rows, after the inputs.</summary>
    public void AddResults(List<Pass> passes)
    {
        for (int k = 0; k < passes.Count; k++)
        {
            Pass pass = passes[k];
            if (pass.Op == Op.Add)
                ReleaseOperands(pass, k);
            Take(pass.Result);
            if (pass.IsPaired)
                Take(pass.Result + 1);
            ReleaseOperands(pass, k);
        }
    }

    private void Take(int slot)
    {
        if (_free.Count == 0)
            _free.Add(Count++);
        _rows[slot] = _free[^1];
        _free.RemoveAt(_free.Count - 1);
    }

    private void ReleaseOperands(Pass pass, int index)
    {
        foreach (Summand operand in pass.Operands)
        {
            Release(operand.A, index);
            if (operand.IsProduct)
                Release(operand.B, index);
        }
    }

    private void Release(int slot, int reader)
    {
        if (_lastReaders[slot] != reader || _rows[slot] == None)
            return;
        _free.Add(_rows[slot]);
        _lastReaders[slot] = int.MaxValue;
    }
}
