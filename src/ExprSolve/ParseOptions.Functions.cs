namespace ExprSolve;

public sealed partial record ParseOptions
{
    /// <summary>Functions that the text may call, beside the built-in ones.</summary>
    /// <exception cref="ArgumentException">Two of them have the same name.</exception>
    public IReadOnlyList<HostFunction> Functions
    {
        get;
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            if (value.CountBy(function => function.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
                throw new ArgumentException($"Two functions are named '{repeated}'.", nameof(value));
            field = [.. value];
            Callees = [.. value.Select(function => function.Callee)];
        }
    } = [];
}
