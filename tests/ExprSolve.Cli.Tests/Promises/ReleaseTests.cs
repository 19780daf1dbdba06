using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Promises;

/// <summary>Holds this build to what each release did. The README beside this file says how to add a release.</summary>
public class ReleaseTests
{
    private const string Record = "recorded.txt";
    private const string ModelPrefix = "model ";
    private const string CommandPrefix = "exprsolve ";

    // A residual may round differently. An answer may also be reached by another path, and a fit's is good to about half the digits.
    private const double ResidualTolerance = 1e-13;
    private const double AnswerTolerance = 1e-7;

    private static readonly string Root = Repository.PathOf("tests/ExprSolve.Cli.Tests/Promises");

    [TestCaseSource(nameof(Recorded))]
    public void EveryRecordedFactStillHolds(string release, string subject, string[] recorded)
    {
        string[] found = FactsOf(Path.Combine(Root, release), subject);
        double tolerance = subject.StartsWith(ModelPrefix, StringComparison.Ordinal) ? ResidualTolerance : AnswerTolerance;
        Assert.That(recorded, Is.Not.Empty);
        Assert.That(recorded.Where(fact => !found.Any(other => Facts.Agree(fact, other, tolerance))), Is.Empty,
            $"Release {release} promised the facts below. This build gives:\n{string.Join('\n', found)}");
    }

    [Test]
    public void EveryModelAndCommandOfAReleaseIsRecorded()
    {
        Assert.That(Directory.GetDirectories(Root), Is.Not.Empty);
        foreach (string release in Directory.GetDirectories(Root))
            Assert.That(Sections(release).Select(section => section[0]), Is.EqualTo(Subjects(release)));
    }

    [TestCase(".x = 1.5 (number)", ".x = 1.50000000001 (number)", ExpectedResult = true)]
    [TestCase(".x = 1.5 (number)", ".x = 1.501 (number)", ExpectedResult = false)]
    [TestCase(".x: (number)", ".x: (string)", ExpectedResult = false)]
    [TestCase("starts = NaN Infinity", "starts = 0 Infinity", ExpectedResult = false)]
    [TestCase("upper bounds = Infinity", "upper bounds = 1", ExpectedResult = false)]
    [TestCase("unknowns = x y", "unknowns = x y z", ExpectedResult = false)]
    public bool OnlyRoundingMayChangeAFact(string recorded, string found) => Facts.Agree(recorded, found, AnswerTolerance);

    [Test, Explicit("Writes into the checkout.")]
    public void RecordNewReleases()
    {
        foreach (string release in Directory.GetDirectories(Root).Where(release => !File.Exists(Path.Combine(release, Record))))
        {
            IEnumerable<string> sections =
                Subjects(release).Select(subject => $"## {subject}\n{string.Join('\n', FactsOf(release, subject))}\n");
            File.WriteAllText(Path.Combine(release, Record), string.Join('\n', sections));
        }

        EveryModelAndCommandOfAReleaseIsRecorded();
    }

    private static IEnumerable<TestCaseData> Recorded() =>
        from release in Directory.GetDirectories(Root).Order(StringComparer.Ordinal)
        from section in Sections(release)
        let version = Path.GetFileName(release)
        select new TestCaseData(version, section[0], section[1..]).SetArgDisplayNames(version, section[0].Replace('"', '\''));

    // A section is a subject followed by its facts.
    private static IEnumerable<string[]> Sections(string release) => File.Exists(Path.Combine(release, Record))
        ? File.ReadAllText(Path.Combine(release, Record)).Split("## ")[1..].Select(section => section.TrimEnd().Split('\n'))
        : [];

    private static IEnumerable<string> Subjects(string release) =>
    [
        .. Directory.GetFiles(release).Where(path => Path.GetExtension(path) is ".nle" or ".nl" or ".bch" or ".mbx")
            .Select(path => ModelPrefix + Path.GetFileName(path)).Order(StringComparer.Ordinal),
        .. File.ReadLines(Path.Combine(release, "commands.txt")).Where(line => line is [not '#', ..]).Select(line => CommandPrefix + line),
    ];

    private static string[] FactsOf(string release, string subject)
    {
        if (subject.StartsWith(ModelPrefix, StringComparison.Ordinal))
            return [.. Facts.OfModel(Path.Combine(release, subject[ModelPrefix.Length..]))];

        // Commands write files, so they run in a copy.
        using var copy = new Folder();
        foreach (string path in Directory.GetFiles(release, "*", SearchOption.AllDirectories))
        {
            string target = copy.PathOf(Path.GetRelativePath(release, path));
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(path, target);
        }

        return [.. Facts.OfCommand(subject[CommandPrefix.Length..], copy.Root)];
    }
}
