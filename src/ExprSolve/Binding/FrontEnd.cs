using ExprSolve.Binding.Expanding;
using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>
/// Takes a text through parsing, resolving and binding, and can do so again. A model keeps this and not its syntax, which is larger
/// than the text and is rarely needed twice. Thread-safe.
/// </summary>
internal sealed class FrontEnd(SourceText source, ParseOptions options, TableCache tables)
{
    private TextSpan[]? _origins;

    /// <summary>Where each node of the model was first written. Only explanations need that, so it is found by binding again.</summary>
    public TextSpan[] Origins => LazyInitializer.EnsureInitialized(ref _origins, FindOrigins);

    public RoleChanges Roles => options.Roles ?? RoleChanges.None;

    public static BoundModel? Parse(string text, ParseOptions options, out IReadOnlyList<Diagnostic> diagnostics)
    {
        if (text.Length <= options.MaxLength)
            return Parse(new SourceText(text, options.NameOfSource), options, out diagnostics);
        diagnostics = [new Diagnostic(LimitMessages.LengthLimit(options.MaxLength), new SourceText("", options.NameOfSource), default)];
        return null;
    }

    /// <summary>Parses a text of any length, such as a translation.</summary>
    public static BoundModel? Parse(SourceText source, ParseOptions options, out IReadOnlyList<Diagnostic> diagnostics)
    {
        if (options.Includes is { } files)
            options = options with { Includes = new IncludeCache(files) };
        return new FrontEnd(source, options, new TableCache()).Build(out diagnostics);
    }

    public BoundModel? Rebind(
        IReadOnlyDictionary<string, double> values, out IReadOnlyList<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        // A fixed unknown is a param to the host, but not to the text.
        RoleChanges roles = options.Roles ?? RoleChanges.None;
        HashSet<string> fixedNames = [.. roles.Fixed.Keys.Select(key => NameTable.Split(key).Name)];
        var byRole = values.ToLookup(entry => fixedNames.Contains(NameTable.Split(entry.Key).Name));
        ParseOptions changed = options with
        {
            Parameters = ParameterOverrides.Merge(options.Parameters, byRole[false].ToDictionary()),
            Roles = options.Roles is null
                ? null
                : roles with { Fixed = ParameterOverrides.Merge(roles.Fixed, byRole[true].ToDictionary()) },
            CancellationToken = cancellation,
        };
        return new FrontEnd(source, changed, tables).Build(out diagnostics);
    }

    /// <summary>Binds again with further changes of role.</summary>
    public BoundModel? Rebind(RoleChanges more, out IReadOnlyList<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        RoleChanges old = options.Roles ?? RoleChanges.None;
        var roles = new RoleChanges(ParameterOverrides.Merge(old.Fixed, more.Fixed), [.. old.Freed, .. more.Freed]);
        return new FrontEnd(source, options with { Roles = roles, CancellationToken = cancellation }, tables).Build(out diagnostics);
    }

    /// <summary>Binds again, and keeps both branches of each <c>if</c> whose condition reads one of some params.</summary>
    public BoundModel? RebindWithBothBranches(
        IReadOnlySet<TextSpan> parameters, out IReadOnlyList<Diagnostic> diagnostics, CancellationToken cancellation) =>
        new FrontEnd(source, options with { UndecidedParameters = parameters, CancellationToken = cancellation }, tables)
            .Build(out diagnostics);

    /// <summary>Binds another text under the same options and with the same tables, to see what an edit would do.</summary>
    public BoundModel? BindEdited(string text, out IReadOnlyList<Diagnostic> diagnostics) =>
        new FrontEnd(new SourceText(text, source.Name), options, tables).Build(out diagnostics);

    // What a later binding needs, safe from the host's changes and from the cancellation of this one.
    private static ParseOptions Detached(ParseOptions options) => options with
    {
        Parameters = options.Parameters is { Count: > 0 } ? new Dictionary<string, double>(options.Parameters) : null,
        Constants = options.Constants is null ? null : Copy(options.Constants),
        CancellationToken = default,
        Progress = null,
        Tables = null,
        Includes = (options.Includes as IncludeCache)?.Sealed(),
    };

    private static Dictionary<string, double> Copy(IReadOnlyDictionary<string, double> values) =>
        new(values, (values as Dictionary<string, double>)?.Comparer);

    private BoundModel? Build(out IReadOnlyList<Diagnostic> diagnostics)
    {
        var bag = new DiagnosticBag(source);
        BoundModel? model = null;
        try
        {
            model = RunPhases(bag, origins: null);
            if (model is not null && options.Roles is not null)
                model = RoleSwap.Of(model, options.Roles, bag)?.Assemble();
        }
        catch (FatalErrorException fatal)
        {
            bag.Report(fatal);
        }
        catch (OutOfMemoryException)
        {
            bag.Report(new FatalErrorException(LimitMessages.OutOfMemory));
        }

        diagnostics = bag.InSourceOrder();
        model?.FrontEnd = new FrontEnd(source, Detached(options), tables);
        return model;
    }

    // Binding is deterministic, so the second graph equals the first.
    private TextSpan[] FindOrigins()
    {
        var origins = new NodeOrigins();
        var diagnostics = new DiagnosticBag(source);
        BoundModel model = RunPhases(diagnostics, origins)!;
        if (options.Roles is null)
            return origins.ToArray();
        RoleSwap swap = RoleSwap.Of(model, options.Roles, diagnostics)!;
        swap.Assemble();
        return swap.MoveOrigins(origins.ToArray());
    }

    private BoundModel? RunPhases(DiagnosticBag diagnostics, NodeOrigins? origins)
    {
        CompactSyntax syntax = TextParser.Parse(diagnostics, options);
        if (syntax.IncludedStatements is not null)
            UnusedNames.Drop(syntax, options);
        ResolvedSyntax resolved = Resolver.Resolve(syntax, options, tables, diagnostics);
        return new Binder(resolved, options, diagnostics).Bind(origins);
    }
}
