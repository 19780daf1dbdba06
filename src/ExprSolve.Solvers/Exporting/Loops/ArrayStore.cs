namespace ExprSolve.Solvers.Exporting.Loops;

internal enum StoreMode
{
    Set,
    Add,
    Subtract,
}

/// <summary>One statement of exported code before it is arranged: <c>Array[Index] = Node</c>.</summary>
/// <param name="Array">The name of an output, or <see cref="Temporaries"/>.</param>
/// <param name="Index">The element. A temporary is named by the node that it holds, until it has been given a place.</param>
/// <param name="Node">The value.</param>
/// <param name="Row">The stores of one row are computed together if they can be, as a residual and its slopes are.</param>
/// <param name="Mode">A long sum is built up in a temporary, term by term.</param>
internal readonly record struct ArrayStore(string Array, int Index, int Node, int Row = -1, StoreMode Mode = StoreMode.Set)
{
    /// <summary>The array through which one loop hands values to a later one.</summary>
    public const string Temporaries = "t";
}
