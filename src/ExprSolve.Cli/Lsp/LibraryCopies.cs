using System.Security.Cryptography;
using System.Text;
using ExprSolve.Cli.Editing;

namespace ExprSolve.Cli.Lsp;

/// <summary>An editor can only open files, so a jump into a library of the package goes to a copy among the user's data.</summary>
internal static class LibraryCopies
{
    private const int DigestLength = 8;

    /// <summary>The path of the copy; null if it cannot be written.</summary>
    public static string? PathOf(Document library)
    {
        try
        {
            string data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create);
            if (data.Length == 0)
                return null;

            // Each text has a folder of its own, so no copy is ever replaced, whoever has edited it.
            string digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(library.Text)))[..DigestLength];
            string path = Path.GetFullPath(Path.Combine(data, "exprsolve", "libraries", digest, library.Name + ".nle"));
            if (!File.Exists(path))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                File.WriteAllText(path, library.Text);
                File.SetAttributes(path, FileAttributes.ReadOnly);
            }

            return path;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
