using System.Runtime.InteropServices;

namespace ExprSolve.Benchmarks.Harness;

/// <summary>Our seconds and a C peer's, and the build of the peer that gave them.</summary>
internal readonly record struct BesideC(double Ours, double Theirs, CBuild Build);

/// <summary>
/// A way to build the C files of peers/. Neither is always the faster, so a suite measures through <see cref="Better"/>, and a
/// <see cref="Row"/> made of its result names the build.
/// </summary>
internal sealed class CBuild
{
    private readonly string _name;
    private readonly string[] _flags;
    private readonly Dictionary<string, nint> _libraries = [];

    private CBuild(string name, params string[] flags)
    {
        _name = name;
        _flags = flags;
    }

    public static CBuild[] All { get; } = [new("portable", "-O2"), new("native", "-O3", "-march=native")];

    /// <summary>Measures both sides once with each build, and keeps the best time of each side.</summary>
    public static BesideC Better(Func<CBuild, (double Ours, double Theirs)> measure)
    {
        BesideC[] results = [.. All.Select(build => build.Measure(measure))];
        return results.MinBy(result => result.Theirs) with { Ours = results.Min(result => result.Ours) };
    }

    /// <summary>Builds and loads a C file on first use, for <see cref="NativeLibrary.GetExport"/>.</summary>
    public nint Load(string source, params string[] arguments)
    {
        if (_libraries.TryGetValue(source, out nint library))
            return library;
        string path = Path.Combine(Peers.WorkFolder, Path.ChangeExtension(source, $".{_name}.so"));
        string[] asLibrary = ["-shared", "-fPIC", "-fno-semantic-interposition", "-o", path];
        Peers.Run("gcc", [.. _flags, .. asLibrary, Peers.PathOf(source), .. arguments, "-lm"]);
        return _libraries[source] = NativeLibrary.Load(path);
    }

    public override string ToString() => string.Join(' ', _flags);

    private BesideC Measure(Func<CBuild, (double Ours, double Theirs)> measure)
    {
        (double ours, double theirs) = measure(this);
        return new BesideC(ours, theirs, this);
    }
}
