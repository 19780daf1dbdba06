using System.Net;
using System.Text;

namespace ExprSolve.Cli.Workbench.Http;

/// <summary>The page and what it loads, which build/Workbench.targets embeds in the tool.</summary>
internal static class PageAssets
{
    private const string Index = "index.html";

    /// <summary>False if the tool was built without npm.</summary>
    public static bool AreBuilt => typeof(PageAssets).Assembly.GetManifestResourceInfo(ResourceOf(Index)) is not null;

    /// <summary>The page, which may run only its own script and reach only this server.</summary>
    /// <param name="host">The server's name and port.</param>
    /// <param name="folder">The full path of the starting folder.</param>
    /// <param name="file">The path in it of the file to open first; may be empty.</param>
    public static Reply Page(string host, string folder, string file)
    {
        // CodeMirror writes a style element, and the nonce lets that one through.
        string nonce = AccessGuard.NewSecret();
        string data = $"data-nonce=\"{nonce}\" data-folder=\"{WebUtility.HtmlEncode(folder)}\" data-file=\"{WebUtility.HtmlEncode(file)}\"";
        string html = Encoding.UTF8.GetString(Read(Index)!).Replace("<body>", $"<body {data}>", StringComparison.Ordinal);
        return new Reply(HttpStatusCode.OK, "text/html; charset=utf-8", Encoding.UTF8.GetBytes(html))
        {
            Policy = $"default-src 'none'; script-src 'self'; style-src 'self' 'nonce-{nonce}'; font-src 'self'; img-src 'self' blob:; "
                + $"connect-src ws://{host}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
        };
    }

    public static Reply Asset(string name) => TypeOf(name) is { } type && Read(name) is { } bytes
        ? new Reply(HttpStatusCode.OK, type, bytes)
        : Reply.Text(HttpStatusCode.NotFound, "The workbench has no such page.");

    private static string? TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".js" => "text/javascript; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        ".woff2" => "font/woff2",
        ".txt" => Reply.PlainText,
        _ => null,
    };

    private static string ResourceOf(string name) => "workbench/" + name;

    private static byte[]? Read(string name)
    {
        using Stream? resource = typeof(PageAssets).Assembly.GetManifestResourceStream(ResourceOf(name));
        if (resource is null)
            return null;
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
