using ExprSolve.Formats;
using ExprSolve.Syntax;

namespace ExprSolve;

/// <summary>Grants a model the files of one folder, as <see cref="ParseOptions.Includes"/>. Immutable.</summary>
/// <param name="folder">The folder that the paths of the model's <c>include</c> statements are relative to, usually its own.</param>
public sealed class IncludeFolder(string folder) : IIncludeSource
{
    private readonly string _folder = GrantedFolder.FullPathOf(folder);

    /// <summary>
    /// Whether a path may lead out of the folder, by <c>..</c>, from the root or through a link. Only for trusted models.
    /// </summary>
    public bool AllowsAnyPath { get; init; }

    /// <summary>The most bytes in one file. The default is that of <see cref="ParseOptions.MaxLength"/>.</summary>
    public int MaxLength { get; init => field = ParseOptions.Limit(value, nameof(MaxLength)); } = ParseOptions.Default.MaxLength;

    /// <summary>Is told the full path of each file before it is read.</summary>
    internal Action<string>? Reading { get; init; }

    /// <summary>Reads a file in any encoding that <see cref="Model.Load"/> knows.</summary>
    /// <inheritdoc/>
    public string Read(string path, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(path);
        string full = GrantedFolder.Locate(_folder, path, AllowsAnyPath);
        Reading?.Invoke(full);
        try
        {
            return ModelFile.ReadFile(full, new ParseOptions { MaxLength = MaxLength, CancellationToken = cancellationToken });
        }
        catch (FatalErrorException)
        {
            throw new IOException(LimitMessages.LengthLimit(MaxLength).Text);
        }
        catch (Exception exception) when (FileMessages.Explain(exception, Directory.Exists(full) ? full : path) is { } reason)
        {
            throw new IOException(reason, exception);
        }
    }

    /// <summary>The full path; and where links are allowed, that of the file which a link leads to.</summary>
    public string Identify(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            var file = new FileInfo(GrantedFolder.Locate(_folder, path, allowsAnyPath: true));
            return (AllowsAnyPath && file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) ?? file : file).FullName;
        }
        catch (IOException)
        {
            // Reading it will say what is wrong.
            return path;
        }
    }
}
