namespace ExprSolve.Tests.Binding;

/// <summary>Gives the same table for every path.</summary>
internal sealed class OneTable(params (string Header, double[] Cells)[] columns) : ITableSource
{
    public int TimesOpened { get; private set; }

    public Table Open(string path, CancellationToken cancellationToken)
    {
        TimesOpened++;
        return new Table(columns.ToDictionary(column => column.Header, column => column.Cells));
    }
}
