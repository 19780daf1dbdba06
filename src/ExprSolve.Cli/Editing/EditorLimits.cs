namespace ExprSolve.Cli.Editing;

/// <summary>What the service spends on one model. Opening a file starts this work unasked, so all are far below a command's.</summary>
internal static class EditorLimits
{
    /// <summary>The characters of a model with its includes. Its syntax tree takes about a hundred bytes for each.</summary>
    public const int MostCharacters = 2 << 20;

    /// <summary>The expression nodes of a model; about a second's binding.</summary>
    public const int MostNodes = 1_000_000;

    /// <summary>The unknowns of a model that is checked and solved. A factorisation of more can outlast many edits.</summary>
    public const int MostUnknowns = 20_000;

    /// <summary>The size of a table's file; about a second's reading.</summary>
    public const int MostTableBytes = 32 << 20;

    /// <summary>The cells of a table, which a small workbook may unpack to; 80 MB.</summary>
    public const int MostCells = 10_000_000;

    // Several times what a model within these limits needs. Past it, a step fails and the machine does not.
    private const ulong MostHeapBytes = 2UL << 30;

    /// <summary>For binding, and again for checking. Only integrals in params and very large models come near it.</summary>
    public static TimeSpan CheckTime => TimeSpan.FromSeconds(10);

    /// <summary>How long errors and warnings wait for the check's findings, so that both usually appear at once.</summary>
    public static TimeSpan CheckPatience => TimeSpan.FromMilliseconds(250);

    /// <summary>Longer than the gap between two keys of someone who is typing.</summary>
    public static TimeSpan Pause => TimeSpan.FromMilliseconds(300);

    public static TimeSpan SolveTime => TimeSpan.FromSeconds(2);

    /// <summary>Between two looks at the dates of the files that the open models read.</summary>
    public static TimeSpan DiskInterval => TimeSpan.FromSeconds(1);

    /// <summary>Caps the heap of the whole process.</summary>
    public static void LimitMemory()
    {
        if ((ulong)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes <= MostHeapBytes)
            return;
        AppContext.SetData("GCHeapHardLimit", MostHeapBytes);
        GC.RefreshMemoryLimit();
    }
}
