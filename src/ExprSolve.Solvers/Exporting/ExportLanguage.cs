namespace ExprSolve.Solvers;

/// <summary>A language in which a model can be exported.</summary>
public enum ExportLanguage
{
    /// <summary>C99 with its math library. The code allocates nothing.</summary>
    C,

    /// <summary>C# 7.3 on .NET Standard 2.0, which Unity and .NET Framework have.</summary>
    CSharp,

    /// <summary>Python 3.8 with NumPy.</summary>
    Python,
}
