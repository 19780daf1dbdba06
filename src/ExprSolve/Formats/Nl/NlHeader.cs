using ExprSolve.Syntax;

namespace ExprSolve.Formats.Nl;

/// <summary>The ten lines of text that start an .nl file of either form.</summary>
internal sealed class NlHeader
{
    public const int LineCount = 10;

    // The codes of the two byte orders of IEEE numbers. Zero stands for the reader's own.
    private const int LittleEndian = 1;
    private const int BigEndian = 2;

    private const int MostOptions = 9;

    /// <exception cref="FatalErrorException">The header is malformed.</exception>
    public NlHeader(NlTextFields fields)
    {
        Form = fields.NextLine().Letter();
        if (Form is not ('g' or 'b' or 'z' or 'h'))
            throw fields.Error(NlMessages.WrongStart);
        Options = new int[fields.HasMoreOnLine ? fields.Whole(MostOptions + 1) : 0];
        for (int k = 0; k < Options.Length && fields.HasMoreOnLine; k++)
            Options[k] = (int)fields.Number();
        if (Options is [_, 3, ..])
            BoundTolerance = fields.HasMoreOnLine ? fields.Number() : 0;

        VariableCount = fields.NextLine().Count();
        ConstraintCount = fields.Count();
        ObjectiveCount = fields.Count();

        // The numbers of ranges and of equations may be missing, or -1 for unknown.
        fields.Word();
        fields.Word();
        LogicalCount = fields.HasMoreOnLine ? fields.Count() : 0;

        // Three lines count the nonlinear parts, which the expressions themselves show.
        fields.NextLine().NextLine().NextLine().NextLine();
        int[] settings = Rest(fields);
        int arithmetic = settings is [_, _, int code, ..] ? code : 0;
        if (Form == 'h' || (Form != 'g' && arithmetic is not (0 or LittleEndian or BigEndian)))
            throw fields.Error(NlMessages.OtherBinaryForm);
        IsBigEndian = arithmetic == BigEndian;
        WantsSuffixes = settings is [_, _, _, int flags, ..] && flags % 2 == 1;

        fields.NextLine();
        DiscreteCount = SumOfRest(fields);
        DiscreteLine = fields.Span;

        JacobianCount = fields.NextLine().Count();
        GradientCount = fields.HasMoreOnLine ? fields.Count() : 0;

        LongestRowName = fields.NextLine().Whole();
        LongestColumnName = fields.Whole();
        NameLine = fields.Span;

        fields.NextLine();
        DefinedCount = SumOfRest(fields);
    }

    /// <summary>g for text, b for binary, and z for binary with operators of 16 bits.</summary>
    public char Form { get; }

    /// <summary>The writer's own settings, which it expects back in the .sol file.</summary>
    public int[] Options { get; }

    /// <summary>AMPL's <c>vbtol</c>, if the options announce it. It too is only handed back.</summary>
    public double? BoundTolerance { get; }

    public int VariableCount { get; }

    /// <summary>The constraints that have a body and sides.</summary>
    public int ConstraintCount { get; }

    public int ObjectiveCount { get; }

    public int LogicalCount { get; }

    public bool IsBigEndian { get; }

    /// <summary>Whether the writer can read suffixes from a .sol file.</summary>
    public bool WantsSuffixes { get; }

    /// <summary>The integer and the binary variables.</summary>
    public int DiscreteCount { get; }

    public TextSpan DiscreteLine { get; }

    /// <summary>The terms in the linear parts of all constraints.</summary>
    public int JacobianCount { get; }

    /// <summary>The terms in the linear parts of all objectives.</summary>
    public int GradientCount { get; }

    /// <summary>The length of the longest name in the .row file, or zero if none was written.</summary>
    public int LongestRowName { get; }

    public int LongestColumnName { get; }

    public TextSpan NameLine { get; }

    public int DefinedCount { get; }

    /// <summary>Whether a text starts as "g3 1 1 0" does, which no other model can.</summary>
    public static bool StartsText(string text) => text is ['g', >= '0' and <= '9', ' ', >= '0' and <= '9', ..];

    /// <summary>Whether a file starts as "b3 1 1 0" does.</summary>
    public static bool StartsBinary(ReadOnlySpan<byte> bytes) =>
        bytes is [var form, var count, (byte)' ', var option, ..]
        && (char)form is 'b' or 'z' or 'h'
        && char.IsAsciiDigit((char)count)
        && char.IsAsciiDigit((char)option);

    /// <summary>How many bytes the header of a file takes; all, if it has too few lines.</summary>
    public static int LengthIn(ReadOnlySpan<byte> bytes)
    {
        int length = 0;
        for (int line = 0; line < LineCount; line++)
            length = bytes[length..].IndexOf((byte)'\n') is >= 0 and int end ? length + end + 1 : bytes.Length;
        return length;
    }

    // Writers of different ages end most lines after different fields.
    private static int[] Rest(NlTextFields fields)
    {
        const int MostFields = 6;
        var counts = new List<int>();
        while (fields.HasMoreOnLine && counts.Count < MostFields)
            counts.Add(fields.Count());
        return [.. counts];
    }

    private static int SumOfRest(NlTextFields fields) => (int)Math.Min(Rest(fields).Sum(count => (long)count), fields.Length);
}
