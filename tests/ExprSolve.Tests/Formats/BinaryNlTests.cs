using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ExprSolve.Testing;
using ExprSolve.Tests.Syntax;

namespace ExprSolve.Tests.Formats;

public class BinaryNlTests
{
    [TestCase("hs71")]
    [TestCase("branches")]
    public void WhatTheAmplSolverLibraryWritesIsTheSameModel(string name)
    {
        Model text = Model.Load(PathOf(name));
        Model binary = Model.Load(PathOf(name + "-binary"));
        Assert.That(binary.Bound.Source.Text, Is.EqualTo(text.Bound.Source.Text));
    }

    [Test]
    public void EachByteOrderAndSizeOfOperatorGivesTheSameModelAndLines([Values] bool isBigEndian, [Values('b', 'z')] char form)
    {
        string text = File.ReadAllText(PathOf("hs71")).Replace("v0\nn2", "v0\ns2").Replace("v1\nn2", "v1\nl2");
        Model expected = Reading.Load(text, "a.nl");
        Model actual = Reading.Load(Encode(text, form, isBigEndian), "standard input", out _)!;
        Assert.That(actual.Bound.Source.Text, Is.EqualTo(expected.Bound.Source.Text));
        Assert.That(actual.Relations.Select(row => row.Line), Is.EqualTo(expected.Relations.Select(row => row.Line)));
    }

    [Test]
    public void AFileThatIsCutAnywhereIsRefused()
    {
        byte[] bytes = File.ReadAllBytes(PathOf("hs71-binary"));
        for (int length = 0; length < bytes.Length; length++)
        {
            Assert.That(Reading.Load(bytes[..length], "a.nl", out var diagnostics), Is.Null, $"{length} bytes");
            Assert.That(diagnostics[^1].Code, Is.EqualTo("NLE106"), $"{length} bytes");
        }
    }

    [Test]
    public void ADamagedByteGivesAModelOrAnError([Values(0, 3, 0x7F, 0xFF)] byte value)
    {
        byte[] whole = File.ReadAllBytes(PathOf("branches-binary"));
        for (int offset = 0; offset < whole.Length; offset++)
        {
            byte[] bytes = [.. whole];
            bytes[offset] = value;
            Model? model = Reading.Load(bytes, "a.nl", out var diagnostics);
            Assert.That(diagnostics.Any(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error), Is.EqualTo(model is null));
        }
    }

    [Test]
    public void AFaultIsPlacedByItsByte()
    {
        byte[] bytes = [.. File.ReadAllBytes(PathOf("branches-binary")), (byte)'Q'];
        Reading.Load(bytes, "a.nl", out var diagnostics);
        Assert.That(diagnostics.Single().Message, Does.StartWith($"At byte {bytes.Length - 1}: No segment"));
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/Shared/Ampl/{name}.nl");

    /// <summary>The binary form of a text with no comments below its header, as "Writing .nl Files" lays it out.</summary>
    private static byte[] Encode(string text, char form, bool isBigEndian)
    {
        string[] lines = text.TrimEnd().Split('\n');
        lines[5] = $" 0 0 {(isBigEndian ? 2 : 1)} 1";
        List<byte> bytes = [.. Encoding.ASCII.GetBytes(form + string.Join('\n', lines[..10])[1..] + "\n")];
        void Add(byte[] field) => bytes.AddRange(isBigEndian == BitConverter.IsLittleEndian ? Enumerable.Reverse(field) : field);

        string segment = "";
        foreach (string line in lines[10..])
        {
            segment = char.IsLetter(line[0]) ? line : segment;
            string[] fields = [.. Regex.Matches(line, "^[A-Za-z]|[^ ]+").Select(match => match.Value)];
            for (int k = 0; k < fields.Length; k++)
            {
                bool isValue = k > 0 && (line[0] == 'n' || (char.IsDigit(line[0]) && !segment.StartsWith("S0", StringComparison.Ordinal)));
                if (k == 0 && (char.IsLetter(line[0]) || segment is "r" or "b"))
                {
                    bytes.Add((byte)line[0]);
                }
                else if (char.IsLetter(fields[k][0]))
                {
                    Add(BitConverter.GetBytes(fields[k].Length));
                    bytes.AddRange(Encoding.ASCII.GetBytes(fields[k]));
                }
                else
                {
                    double number = double.Parse(fields[k], CultureInfo.InvariantCulture);
                    bool isShort = line[0] == 's' || (line[0] == 'o' && form == 'z');
                    Add(isValue ? BitConverter.GetBytes(number)
                        : isShort ? BitConverter.GetBytes((short)number)
                        : BitConverter.GetBytes((int)number));
                }
            }
        }

        return [.. bytes];
    }
}
