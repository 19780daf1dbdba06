using System.Runtime.CompilerServices;
using ExprSolve.Evaluation.Shapes;
using ExprSolve.Evaluation.Tapes;

namespace ExprSolve.Evaluation;

/// <summary>The code for one <see cref="Quantity"/> of a model: a tape for the rest, then a kernel a shape. Thread-safe.</summary>
internal sealed unsafe class Routine
{
    private readonly TieredTape _rest;
    private readonly Kernel[] _kernels;
    private readonly bool _clears;

    public Routine(Quantity quantity, TieredTape rest, Kernel[] kernels, int panelCount)
    {
        (_rest, _kernels, PanelCount) = (rest, kernels, panelCount);
        PanelsAreIndependent = WritesByRelation(quantity);
        foreach (Kernel kernel in kernels)
            PanelScratchLength = Math.Max(PanelScratchLength, kernel.ScratchLength);
        ScratchLength = Math.Max(rest.SlotCount, PanelScratchLength);
    }

    /// <summary>The pattern of the matrix, if the quantity is one.</summary>
    public SparsityPattern? Pattern { get; init; }

    /// <summary>The number of entries of <see cref="Pattern"/>.</summary>
    public int MatrixLength { get; init; }

    /// <summary>The parts of the vector that terms are added into or leave out, as a start and an end for each.</summary>
    public int[] VectorToClear
    {
        get;
        init
        {
            field = value;
            _clears |= value.Length > 0;
        }
    } = [];

    /// <summary>The same for the matrix.</summary>
    public int[] MatrixToClear
    {
        get;
        init
        {
            field = value;
            _clears |= value.Length > 0;
        }
    } = [];

    public int PanelCount { get; }

    /// <summary>Whether panels write to separate places, so that threads can run them.</summary>
    public bool PanelsAreIndependent { get; }

    public int ScratchLength { get; }

    public int PanelScratchLength { get; }

    /// <summary>The code that does all of the routine in one call, once there is such code.</summary>
    public EmittedTape? WholeCode => _clears || PanelCount != 0 ? null : _rest.Emitted;

    /// <summary>Whether every output of the quantity belongs to one relation, rather than being a sum over relations.</summary>
    public static bool WritesByRelation(Quantity quantity) =>
        quantity is Quantity.Residuals or Quantity.Jacobian or Quantity.JacobianProduct;

    /// <summary>The first step: it clears what needs clearing and stores the irregular part, to which the panels then add.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunRest(PinnedBuffers* buffers, double* scratch)
    {
        if (_clears)
            Clear(buffers);
        _rest.Run(buffers, scratch);
    }

    public void RunPanel(int panel, PinnedBuffers* buffers, double* scratch)
    {
        foreach (Kernel kernel in _kernels)
            kernel.Run(panel, buffers, scratch);
    }

    private void Clear(PinnedBuffers* buffers)
    {
        Clear(buffers->Vector, VectorToClear);
        Clear(buffers->Matrix, MatrixToClear);
    }

    private static void Clear(double* buffer, int[] ranges)
    {
        for (int k = 0; k < ranges.Length; k += 2)
            new Span<double>(buffer + ranges[k], ranges[k + 1] - ranges[k]).Clear();
    }
}
