namespace ExprSolve.Solvers;

/// <summary>A model as one source file that needs no library of ours. Immutable.</summary>
public sealed class ExportedCode
{
    internal ExportedCode(string text, bool hasSolver, IReadOnlyList<string> notes)
    {
        Text = text;
        HasSolver = hasSolver;
        Notes = notes;
    }

    /// <summary>The file, in ASCII.</summary>
    public string Text { get; }

    /// <summary>Whether it has a <c>solve</c>. If not, one of the <see cref="Notes"/> says why.</summary>
    public bool HasSolver { get; }

    /// <summary>What the head of the file says about this model: where the solver starts, what is fixed, and the memory needed.</summary>
    public IReadOnlyList<string> Notes { get; }
}
