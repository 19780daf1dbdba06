namespace ExprSolve.Cli.Lsp;

/// <summary>Converts between paths and <c>file:</c> URIs. <see cref="Uri"/> would misread a <c>%</c> or a <c>#</c> in a name.</summary>
internal static class FileUris
{
    private const string Scheme = "file:";

    /// <summary>The full path; null for another scheme, such as <c>untitled:</c>, and for what is no path.</summary>
    public static string? PathOf(string uri)
    {
        if (!uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return null;
        string path = Uri.UnescapeDataString(uri[Scheme.Length..]);
        if (path.StartsWith("//localhost/", StringComparison.OrdinalIgnoreCase))
            path = path["//localhost".Length..];
        else if (path.StartsWith("///", StringComparison.Ordinal))
            path = path["//".Length..];
        if (OperatingSystem.IsWindows() && path is ['/', _, ':', ..])
            path = path[1..];
        return Path.IsPathRooted(path) && !path.Contains('\0') ? Path.GetFullPath(path) : null;
    }

    public static string Of(string fullPath)
    {
        string path = string.Join('/', fullPath.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return path switch
        {
            ['/', '/', ..] => Scheme + path,
            ['/', ..] => $"{Scheme}//{path}",
            _ => $"{Scheme}///{path}",
        };
    }
}
