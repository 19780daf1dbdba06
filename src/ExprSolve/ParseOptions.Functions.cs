namespace ExprSolve;

public sealed partial record ParseOptions
{
    /// <summary>Functions that the text may call, beside the built-in ones.</summary>
    /// <exception cref="ArgumentException">Two of them have the same name, or one has a name that no text can call.</exception>
    public IReadOnlyList<HostFunction> Functions
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            foreach (HostFunction function in value)
            {
                ArgumentNullException.ThrowIfNull(function, nameof(value));
                if (!Syntax.Scanner.IsName(function.Name))
                    throw new ArgumentException($"No text can call '{function.Name}': it is a keyword, or not a name.", nameof(value));
            }

            if (value.CountBy(function => function.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
                throw new ArgumentException($"Two functions are named '{repeated}'.", nameof(value));
            field = [.. value];
            Callees = [.. value.Select(function => function.Callee)];
        }
    } = [];
}
