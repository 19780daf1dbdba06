using System.Text;
using ExprSolve.Syntax;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ExprSolve.Formats.Nl;

/// <summary>
/// The fields that follow the header of a binary .nl file. A letter or a digit takes a byte, a whole number four and a double eight. A
/// word follows its length, and nothing marks the end of a line.
/// </summary>
internal sealed class NlBinaryFields : NlFields
{
    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly bool _isBigEndian;
    private readonly bool _hasShortOpcodes;
    private readonly CancellationToken _cancellation;
    private int _position;
    private int _lineStart;

    public NlBinaryFields(ReadOnlyMemory<byte> bytes, NlHeader header, CancellationToken cancellationToken)
    {
        _bytes = bytes;
        _isBigEndian = header.IsBigEndian;
        _hasShortOpcodes = header.Form == 'z';
        _cancellation = cancellationToken;
        _position = NlHeader.LengthIn(bytes.Span);
        _lineStart = _position;
        Line = NlHeader.LineCount;
    }

    public override int Length => _bytes.Length;

    public override TextSpan Span => default;

    public override FatalErrorException Error(DiagnosticMessage reason) => new(NlMessages.AtByte(reason, _lineStart));

    public override bool TryNextLine()
    {
        _cancellation.ThrowIfCancellationRequested();
        Line++;
        _lineStart = _position;
        return _position < _bytes.Length;
    }

    public override void EndLine()
    {
    }

    public override char Letter() => (char)Take(1)[0];

    public override string Word() => Encoding.UTF8.GetString(Take(Count()));

    public override int Whole(int limit = int.MaxValue) => Below(limit, Int32());

    public override int Digit(int limit) => Below(limit, Letter() - '0');

    public override NlOpcode Opcode() => (NlOpcode)Below(int.MaxValue, _hasShortOpcodes ? Int16() : Int32());

    public override double Number(char kind = 'n') => kind switch
    {
        's' => Int16(),
        'l' => Int32(),
        _ => Double() is var number && !double.IsNaN(number) ? number : throw Error(NlMessages.NeedsNumber),
    };

    private int Below(int limit, int number) => number >= 0 && number < limit ? number : throw Error(NlMessages.NeedsWholeNumber(limit));

    private short Int16() => _isBigEndian ? ReadInt16BigEndian(Take(2)) : ReadInt16LittleEndian(Take(2));

    private int Int32() => _isBigEndian ? ReadInt32BigEndian(Take(4)) : ReadInt32LittleEndian(Take(4));

    private double Double() => _isBigEndian ? ReadDoubleBigEndian(Take(8)) : ReadDoubleLittleEndian(Take(8));

    private ReadOnlySpan<byte> Take(int count)
    {
        if (count > _bytes.Length - _position)
            throw Error(NlMessages.EndsTooSoon);
        _position += count;
        return _bytes.Span.Slice(_position - count, count);
    }
}
