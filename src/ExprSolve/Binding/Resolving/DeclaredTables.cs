using ExprSolve.Syntax;

namespace ExprSolve.Binding.Resolving;

/// <summary>Opens the table of each <c>data</c> statement, and finds the columns that the model names.</summary>
internal sealed class DeclaredTables(CompactSyntax syntax, TableCache cache, ParseOptions options, DiagnosticBag diagnostics)
{
    private Dictionary<int, Table>? _tables;

    public bool HasAny => _tables is not null;

    public Table this[int declaration] => _tables![declaration];

    public void Open(int declaration)
    {
        Declaration declared = syntax.Declarations[declaration];
        _tables ??= [];
        TableOptions wanted = syntax.TableOptions?.GetValueOrDefault(declared.Span.Start) ?? new TableOptions();
        wanted.Name = syntax.NameOf(declared.Symbol);
        wanted.Columns = Array.AsReadOnly(UsedColumns(declared.Symbol));
        string path = options.TablePaths?.GetValueOrDefault(wanted.Name) ?? PathOf(declared);
        Table table = _tables[declaration] = cache.Open(path, wanted, options, out DiagnosticMessage? problem);
        if (problem is not null)
            diagnostics.Report(declared.Span, problem);
        else if (table.Caveats.Length > 0)
            diagnostics.Report(declared.Span, TableMessages.Caveats(table.Caveats));
    }

    /// <summary>Once all are open, reports each of <see cref="ParseOptions.TablePaths"/> that names no table.</summary>
    public void CheckPaths()
    {
        // A statement with an error may be the one that declares it.
        if (options.TablePaths is null || diagnostics.HasErrors)
            return;
        string[] tables = [.. _tables?.Keys.Select(syntax.NameOfDeclaration) ?? []];
        foreach (string name in options.TablePaths.Keys.Except(tables))
            diagnostics.ReportUnplaced(TableMessages.PathForNothing(name, tables));
    }

    /// <summary>Whether a declaration is of a table that could not be read, so that its uses raise nothing more.</summary>
    public bool IsUnreadable(int declaration) =>
        syntax.Declarations[declaration].Kind == DeclarationKind.Table && this[declaration] == TableCache.Unreadable;

    /// <summary>Replaces the symbol of a cell's column by its number, or reports that there is no such column.</summary>
    public bool TryResolveColumn(int declaration, ref Reference cell, TextSpan span)
    {
        string table = syntax.NameOf(cell.Symbol);
        int column = Headers.Find(this[declaration].Headers, syntax.NameOf(cell.Column), out string? problem, table);
        if (problem is null)
            cell.Column = column;
        else
            diagnostics.Report(span, BindingMessages.ColumnNotFound(table, problem + this[declaration].HeaderAdvice));
        return problem is null;
    }

    private string PathOf(Declaration table) =>
        syntax.Source.IncludedAt(table.Span.Start)?.Resolve(syntax.NameOf(table.Body)) ?? syntax.NameOf(table.Body);

    private string[] UsedColumns(int table)
    {
        var columns = new HashSet<int>();
        foreach (Reference reference in syntax.References.From(0))
        {
            if (reference.Symbol == table && reference.Column != Symbols.None)
                columns.Add(reference.Column);
        }

        return [.. columns.Order().Select(syntax.NameOf)];
    }
}
