using System.Text;

namespace ExprSolve.Cli.Workbench.Http;

/// <summary>The first line and the headers of an HTTP/1.1 request. The server takes no bodies, so this is all that it reads.</summary>
internal sealed class RequestHead
{
    /// <summary>A browser sends under a kilobyte, and then the cookies of every other server on this host.</summary>
    public const int MostBytes = 32 << 10;

    private readonly Dictionary<string, string> _headers = new(StringComparer.OrdinalIgnoreCase);

    private RequestHead(string method, string target)
    {
        Method = method;
        Path = target.Split('?')[0];
    }

    public string Method { get; }

    /// <summary>As it was sent, without any query. It is only ever compared, and never becomes the path of a file.</summary>
    public string Path { get; }

    public string? this[string header] => _headers.GetValueOrDefault(header);

    /// <summary>Null if what comes is no request, or is longer than <see cref="MostBytes"/>.</summary>
    public static async Task<RequestHead?> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        byte[] bytes = new byte[MostBytes];
        int count = 0;
        while (count < bytes.Length && await stream.ReadAsync(bytes.AsMemory(count), cancellation) is > 0 and int read)
        {
            count += read;
            if (bytes.AsSpan(0, count).IndexOf("\r\n\r\n"u8) is >= 0 and int end)
                return Parse(Encoding.Latin1.GetString(bytes, 0, end).Split("\r\n"));
        }

        return null;
    }

    private static RequestHead? Parse(string[] lines)
    {
        if (lines[0].Split(' ') is not [string method, ['/', ..] target, "HTTP/1.1"])
            return null;
        var head = new RequestHead(method, target);
        foreach (string line in lines.Skip(1))
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [string name, string value])
                return null;

            // A repeated header is a list, so a second Host or Origin matches nothing.
            head._headers[name] = head[name] is { } earlier ? $"{earlier}, {value}" : value;
        }

        return head;
    }
}
