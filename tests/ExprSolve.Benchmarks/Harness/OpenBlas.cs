using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Benchmarks.Harness;

/// <summary>
/// The OpenBLAS that peers link to, with the best kernels among the instructions that we may use too. Left alone it takes old kernels on
/// a processor that is newer than itself, and AVX-512 where <c>DOTNET_EnableAVX512=0</c> denies that to us.
/// </summary>
internal static unsafe class OpenBlas
{
    private static nint Library => field == 0 ? field = Load() : field;

    /// <summary>The name of the kernels. Ask for it before a peer is loaded, since OpenBLAS chooses them only once.</summary>
    public static string ChooseKernels() =>
        Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)NativeLibrary.GetExport(Library, "openblas_get_corename"))());

    /// <summary>Sets a variable for native code, which does not see those that .NET sets.</summary>
    private static void SetVariable(string name, string value)
    {
        var set = (delegate* unmanaged<nint, nint, int, int>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "setenv");
        nint nativeName = Marshal.StringToCoTaskMemUTF8(name), nativeValue = Marshal.StringToCoTaskMemUTF8(value);
        set(nativeName, nativeValue, 1);
        Marshal.FreeCoTaskMem(nativeName);
        Marshal.FreeCoTaskMem(nativeValue);
    }

    private static nint Load()
    {
        if (Avx2.IsSupported)
            SetVariable("OPENBLAS_CORETYPE", Avx512F.IsSupported ? "SkylakeX" : "Haswell");
        return NativeLibrary.TryLoad("libopenblas.so.0", out nint library)
            ? library
            : throw new BenchmarkException("OpenBLAS is missing. build/benchmark installs the peers.");
    }
}
