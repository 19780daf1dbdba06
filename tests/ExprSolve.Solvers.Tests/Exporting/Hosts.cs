using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using ExprSolve.Testing;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace ExprSolve.Solvers.Tests.Exporting;

/// <summary>Builds many exported files at once, fails on any warning, and calls their functions with the arguments that C takes.</summary>
internal abstract class Host : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("exprsolve-export-").FullName;

    /// <param name="language">The language of the files.</param>
    /// <param name="files">The text of each, by the name under which it was exported.</param>
    /// <param name="optimizes">Whether to build C with the optimiser.</param>
    public static Host Build(ExportLanguage language, Dictionary<string, string> files, bool optimizes = false) => language switch
    {
        ExportLanguage.C => new CHost(files, optimizes),
        ExportLanguage.CSharp => new CSharpHost(files),
        _ => new PythonHost(files),
    };

    /// <summary>Skips the test if the language's tools are missing.</summary>
    public static void Require(ExportLanguage language)
    {
        if (language == ExportLanguage.C && !Succeeds("gcc", "--version"))
            Assert.Ignore("gcc is not installed, so exported C cannot be compiled.");
        if (language == ExportLanguage.Python && !Succeeds(PythonHost.Interpreter, "-c", "import numpy"))
            Assert.Ignore($"{PythonHost.Interpreter} with NumPy is not installed, so exported Python cannot be run.");
    }

    /// <summary>Fills the output arrays. The result is that of <c>solve</c>, and means nothing for another function.</summary>
    public abstract int Call(string model, string function, params Array[] arguments);

    /// <summary>A list of texts, such as <c>unknown_name</c> or <c>param_unit</c>.</summary>
    public abstract string[] Texts(string model, string list);

    public virtual void Dispose() => Directory.Delete(Folder, recursive: true);

    protected static (int Exit, string Error) Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, error);
    }

    private static bool Succeeds(string program, params string[] arguments)
    {
        try
        {
            return Run(program, arguments).Exit == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}

internal sealed unsafe class CHost : Host
{
    private readonly nint _library;

    public CHost(Dictionary<string, string> files, bool optimizes)
    {
        string source = Path.Combine(Folder, "all.c");
        string library = Path.Combine(Folder, "all.so");
        foreach ((string name, string text) in files)
            File.WriteAllText(Path.Combine(Folder, name + ".c"), text);
        File.WriteAllLines(source, files.Keys.Select(name => $"#include \"{name}.c\""));
        string[] flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-shared", "-fPIC", optimizes ? "-O2" : "-O0"];
        Assert.That(Run("gcc", [.. flags, "-o", library, source, "-lm"]), Is.EqualTo((0, "")));
        _library = NativeLibrary.Load(library);
    }

    // No function has more than four arguments, and one with fewer ignores the registers of the rest.
    public override int Call(string model, string function, params Array[] arguments)
    {
        var call = (delegate* unmanaged<nint, nint, nint, nint, int>)NativeLibrary.GetExport(_library, $"{model}_{function}");
        GCHandle[] pins = Array.ConvertAll(arguments, array => GCHandle.Alloc(array, GCHandleType.Pinned));
        int result = call(Address(0), Address(1), Address(2), Address(3));
        Array.ForEach(pins, pin => pin.Free());
        return result;

        nint Address(int k) => k < pins.Length ? pins[k].AddrOfPinnedObject() : 0;
    }

    public override string[] Texts(string model, string list)
    {
        var nameAt = (delegate* unmanaged<int, nint>)NativeLibrary.GetExport(_library, $"{model}_{list}");
        var names = new List<string>();
        while (Marshal.PtrToStringUTF8(nameAt(names.Count)) is { } name)
            names.Add(name);
        return [.. names];
    }

    public override void Dispose()
    {
        NativeLibrary.Free(_library);
        base.Dispose();
    }
}

internal sealed class CSharpHost : Host
{
    private readonly Assembly _assembly;

    public CSharpHost(Dictionary<string, string> files)
    {
        var language = new CSharpParseOptions(LanguageVersion.CSharp7_3, DocumentationMode.Diagnose);
        CSharpCompilation compilation = CSharpCompilation.Create(
            "Exported",
            files.Select(file => CSharpSyntaxTree.ParseText(file.Value, language, file.Key)),
            [MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, "reference", "netstandard.dll"))],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, checkOverflow: true, warningLevel: 9999));
        using var image = new MemoryStream();
        EmitResult result = compilation.Emit(image);
        Assert.That(result.Diagnostics.Where(d => d.Severity > Microsoft.CodeAnalysis.DiagnosticSeverity.Hidden), Is.Empty);
        _assembly = Assembly.Load(image.ToArray());
    }

    public override int Call(string model, string function, params Array[] arguments) => Invoke(model, function, arguments) as int? ?? 0;

    public override string[] Texts(string model, string list) => (string[])Invoke(model, list + "s", []);

    public Type ClassOf(string model) => _assembly.GetType(model, true, ignoreCase: true);

    private object Invoke(string model, string function, object[] arguments) => ClassOf(model)
        .GetMethod(function.Replace("_", ""), BindingFlags.Public | BindingFlags.Static | BindingFlags.IgnoreCase).Invoke(null, arguments);
}

internal sealed class PythonHost : Host
{
    /// <summary>Debian's interpreter, which is the one that sees python3-numpy.</summary>
    public const string Interpreter = "/usr/bin/python3";

    private readonly Process _process;

    public PythonHost(Dictionary<string, string> files)
    {
        foreach ((string name, string text) in files)
            File.WriteAllText(Path.Combine(Folder, name + ".py"), text);
        string driver = Repository.PathOf("tests/ExprSolve.Solvers.Tests/Exporting/host.py");
        _process = Process.Start(new ProcessStartInfo(Interpreter, ["-B", "-W", "error", driver, Folder])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardInputEncoding = new UTF8Encoding(false),
        });
    }

    public override int Call(string model, string function, params Array[] arguments)
    {
        IEnumerable<string> given = arguments.Select(array => array is double[] numbers
            ? $"[{string.Join(',', numbers.Select(number => $"float('{number.ToString("R", CultureInfo.InvariantCulture)}')"))}]"
            : "None");
        string answer = Evaluate(model, $"as_in_c(m, '{function}', {string.Join(',', given)})");
        Assert.That(answer, Does.StartWith("["));
        string[][] results = JsonSerializer.Deserialize<string[][]>(answer);
        for (int k = 0; k < arguments.Length; k++)
        {
            if (results[k] is null)
                continue;
            double[] numbers = Array.ConvertAll(results[k], text => double.Parse(text, CultureInfo.InvariantCulture));
            Assert.That(numbers, Has.Length.EqualTo(arguments[k].Length));
            Array values = (arguments[k] is int[]) ? Array.ConvertAll(numbers, number => (int)number) : numbers;
            values.CopyTo(arguments[k], 0);
        }

        return int.Parse(results[^1][0], CultureInfo.InvariantCulture);
    }

    public override string[] Texts(string model, string list) =>
        JsonSerializer.Deserialize<string[]>(Evaluate(model, $"m.{list.ToUpperInvariant()}S"));

    /// <summary>The JSON of an expression in which m is the model's module; if that raises an error, its type and message.</summary>
    public string Evaluate(string model, string expression)
    {
        _process.StandardInput.WriteLine($"{model} {expression}");
        _process.StandardInput.Flush();
        return _process.StandardOutput.ReadLine();
    }

    public override void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
        base.Dispose();
    }
}
