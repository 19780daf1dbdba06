namespace ExprSolve.Binding;

/// <summary>
/// The tables of one text, each read once, so that binding it again sees the same data. Read-only after the first binding.
/// </summary>
internal sealed class TableCache
{
    private Dictionary<string, Table>? _tables;

    /// <summary>Stands for a table that could not be read.</summary>
    public static Table Unreadable { get; } = new([], [], 0, (_, _) => "");

    public (Table Table, string? Problem) Open(string path, ParseOptions options)
    {
        _tables ??= [];
        if (_tables.TryGetValue(path, out Table? known))
            return (known, null);
        if (options.Tables is null)
        {
            return (Unreadable,
                "This program does not let a model read tables. Write the numbers as a list, or have it set ParseOptions.Tables.");
        }

        try
        {
            Table table = options.Tables.Open(path, options.CancellationToken) ?? throw new IOException($"There is no table '{path}'.");
            return (_tables[path] = table, null);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return (Unreadable, exception.Message);
        }
    }
}
