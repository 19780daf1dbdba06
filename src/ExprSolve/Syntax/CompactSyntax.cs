using System.Runtime.CompilerServices;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Syntax;

/// <summary>A call or an element.</summary>
/// <param name="symbol">The name of the function, array or table.</param>
/// <param name="count">The number of arguments or indices.</param>
/// <param name="column">The symbol after the dot in <c>obs.time[i]</c>, or <see cref="Symbols.None"/>.</param>
internal struct Reference(int symbol, int count, int column)
{
    public readonly int Symbol = symbol;
    public readonly int Count = count;

    /// <summary>The resolver replaces the symbol by the number of the column, or for <c>V.re</c> and <c>V.im</c> by 0 and 1.</summary>
    public int Column = column;

    /// <summary>What the resolver found: an operation, a host function or a declaration, by number; −1 after an error.</summary>
    public int Target;
}

/// <summary>One <c>i in lo..hi</c>.</summary>
internal struct Loop(int symbol)
{
    public readonly int Symbol = symbol;

    /// <summary>The address of its <see cref="Code.Next"/>.</summary>
    public int Next;
}

internal enum DeclarationKind : byte
{
    Unknown,
    Parameter,
    Let,
    Function,

    /// <summary>What follows the <c>±</c> of the param before it. It has that param's symbol and ranges, and no code can name it.</summary>
    Uncertainty,
    Table,
}

/// <summary>One declared name. Its addresses are those of code that ends in <see cref="Code.Return"/>, or <see cref="None"/>.</summary>
internal struct Declaration(DeclarationKind kind, int symbol, TextSpan span)
{
    public const int None = -1;

    public readonly int Symbol = symbol;
    public readonly TextSpan Span = span;
    public DeclarationKind Kind = kind;

    /// <summary>Whether a range depends on another index or has a filter, so that the elements must be found by looping.</summary>
    public bool IsRagged;

    /// <summary>Whether <see cref="Body"/> is an entry of <see cref="CompactSyntax.Lists"/>.</summary>
    public bool IsList;

    /// <summary>Whether it is an unknown that is declared <c>complex</c>.</summary>
    public bool IsComplex;

    /// <summary>For a param, whether the next declaration is its uncertainty.</summary>
    public bool IsUncertain;

    /// <summary>For an uncertainty, whether it is a percentage of the value.</summary>
    public bool IsRelative;

    /// <summary>The number of indices, or of a function's arguments.</summary>
    public int Rank;

    public int Dimensions = None;

    /// <summary>The number of the unit that follows the name, or <see cref="None"/>.</summary>
    public int Unit = None;

    /// <summary>The address of the value, or of the bounds and start. For a table, the symbol of its path.</summary>
    public int Body = None;
}

/// <summary>
/// A list such as <c>[[1, 2], [3, 4]]</c> that is the whole value of a declaration: its size at each depth, and the address of each value.
/// </summary>
internal sealed record ListLiteral(int[] Sizes, int[] Addresses);

/// <summary>A statement of an included file: the addresses of its code and the numbers of its declarations, without the ends.</summary>
internal sealed record IncludedStatement(int Start, int End, int FirstDeclaration, int EndOfDeclarations);

/// <summary>The addresses of the name and of the relation in <c>t = [0, 1, 2]</c>. The code of the list lies between them.</summary>
internal sealed record ListAssignment(int Name, int Relation);

/// <summary>A parsed text as flat arrays: postfix code that starts at address zero, and the tables that it refers to.</summary>
internal sealed class CompactSyntax(SourceText source)
{
    // Pages keep the largest array of the front end from being copied as it grows.
    private const int PageBits = 16;
    private const int PageSize = 1 << PageBits;

    private Instruction[][] _pages = [new Instruction[64]];

    // The page that was last written to, and the address of its start. At first it has no room for address zero.
    private Instruction[] _page = new Instruction[1];
    private int _pageStart = -1;

    /// <summary>It grows while the text is parsed, by each file that is included.</summary>
    public SourceText Source { get; set; } = source;

    /// <summary>The declaring statements of included files, in the order of their code.</summary>
    public List<IncludedStatement>? IncludedStatements { get; set; }

    public Symbols Symbols { get; } = new();

    public ValueList<double> Numbers { get; } = new();

    public ValueList<Reference> References { get; } = new();

    public ValueList<Loop> Loops { get; } = new();

    public ValueList<Declaration> Declarations { get; } = new();

    public List<ListLiteral> Lists { get; } = [];

    /// <summary>Null if neither the text nor a library has a unit.</summary>
    public WrittenUnits? Units { get; set; }

    /// <summary>The relations such as <c>t = [0, 1, 2]</c>, which declare a param unless the name has a declaration.</summary>
    public List<ListAssignment>? ListAssignments { get; set; }

    /// <summary>What follows the <c>with</c> of a <c>data</c> statement, by the offset of the table's name.</summary>
    public Dictionary<int, TableOptions>? TableOptions { get; set; }

    /// <summary>Names whose declarations had errors, so that their uses raise nothing more.</summary>
    public HashSet<int>? Doubtful { get; set; }

    /// <summary>The numbers such as <c>1d3</c> that were read as products, which is right only if the name is used elsewhere.</summary>
    public ValueList<TextSpan> FortranNumbers { get; } = new();

    /// <summary>Where a loop index or a function's argument is written like a call.</summary>
    public HashSet<int>? CalledLocals { get; set; }

    /// <summary>The labels outside every loop, which no index tells apart.</summary>
    public ValueList<Instruction> Labels { get; } = new();

    /// <summary>How many relations and links have been emitted, with any that were dropped again. It sizes lists.</summary>
    public int RelationCount { get; private set; }

    /// <summary>Whether the text has an integral, or a call that may be of <c>der</c>.</summary>
    public bool HasCalculus { get; set; }

    /// <summary>Whether the text has an angle such as <c>30°</c>.</summary>
    public bool HasDegreeSign { get; set; }

    /// <summary>Whether the text ends inside a statement, a loop or a comment, and has no error before that.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>The number of instructions. May be lowered, to drop the last ones.</summary>
    public int Count { get; set; }

    public ref Instruction this[int address] => ref _pages[address >> PageBits][address & (PageSize - 1)];

    public string NameOf(int symbol) => Symbols[symbol].ToString();

    public string NameOfDeclaration(int declaration) => NameOf(Declarations[declaration].Symbol);

    /// <summary>Reads a unit, and gives its number; <see cref="Declaration.None"/> after an error.</summary>
    public int AddUnit(Token token, StatementErrors errors) => (Units ??= new WrittenUnits()).Add(token, Source, errors);

    /// <summary>Appends an instruction and gives its address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Emit(Code code, int argument, int start, int end)
    {
        if ((uint)(Count - _pageStart) >= (uint)_page.Length)
            TurnPage();
        _page[Count - _pageStart] = new Instruction(code, argument, start, end);
        return Count++;
    }

    /// <summary>Appends an instruction that stands for no text, and gives its address.</summary>
    public int Emit(Code code) => Emit(code, 0, 0, 0);

    /// <summary>Appends a <see cref="Code.Relation"/> or a <see cref="Code.Link"/>, and gives its address.</summary>
    public int EmitRelation(Code code, RelationKind kind, int start, int end)
    {
        RelationCount++;
        return Emit(code, (int)kind, start, end);
    }

    public void EmitNumber(double value, bool isExact, Token token)
    {
        if (isExact && value == (int)value)
            Emit(Code.Integer, (int)value, token.Start, token.End);
        else
            Emit(isExact ? Code.Exact : Code.Rounded, Numbers.Add(value), token.Start, token.End);
    }

    /// <summary>Makes an earlier jump lead to the next instruction to be emitted.</summary>
    public void JumpHere(int jump) => this[jump] = this[jump].With(this[jump].Code, Count);

    /// <summary>The <see cref="Code.Item"/>s of the list at an address, first to last.</summary>
    public int[] ItemsOf(int list)
    {
        int[] items = new int[this[list].Argument];
        for (int k = items.Length - 1, address = list - 1; k >= 0; k--)
        {
            items[k] = address;
            address = this[address].Argument - 1;
        }

        return items;
    }

    private void TurnPage()
    {
        int page = Count >> PageBits, offset = Count & (PageSize - 1);
        if (page == _pages.Length)
            Array.Resize(ref _pages, 2 * page);
        if (_pages[page]?.Length == offset)
            Array.Resize(ref _pages[page], 2 * offset);
        _page = _pages[page] ??= new Instruction[PageSize];
        _pageStart = Count - offset;
    }
}
