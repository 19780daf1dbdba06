using ExprSolve.Binding.Resolving;
using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>Checks the dimensions of a model that has units, infers those that it leaves out, and plans its conversions.</summary>
/// <remarks>
/// A param in an exponent is first taken as any number. A law such as P·V^n = P0·V0^n passes so, and n can then be swept, freed or
/// uncertain. If that fails, the param's present value is tried, and the param becomes structural, so that another value is checked anew.
/// </remarks>
internal sealed class UnitCheck
{
    private readonly ResolvedSyntax _resolved;
    private readonly CheckParts _parts;
    private readonly NamedTerms _names;

    private UnitCheck(ResolvedSyntax resolved, ColumnUnits columns, ParseOptions options, bool usesValues, bool takesShortCut = true)
    {
        _resolved = resolved;
        _parts = new CheckParts(resolved.Syntax, columns);
        _names = new NamedTerms(resolved, _parts, usesValues ? options.Parameters ?? new Dictionary<string, double>() : null);
        try
        {
            new DimensionWalk(resolved, _parts, _names, options).Run(takesShortCut);
        }
        catch (GraphLimitException)
        {
            throw new FatalErrorException(LimitMessages.NodeLimit(options.MaxNodes), _parts.Solver.Call);
        }

        _parts.Solver.Finish();
        _parts.Temperatures.Conclude();
        _parts.Numbers.Conclude(_names);
    }

    /// <summary>Null after errors.</summary>
    /// <exception cref="FatalErrorException">The model is past a limit.</exception>
    public static ConversionPlan? Run(ResolvedSyntax resolved, ParseOptions options, DiagnosticBag diagnostics, bool takesShortCut = true)
    {
        var columns = new ColumnUnits(resolved, diagnostics);
        var check = new UnitCheck(resolved, columns, options, usesValues: false, takesShortCut);
        bool usesValues = check._parts is { Solver.Clashes.Count: > 0, Algebra.ChangeableExponents.Count: > 0 };
        if (usesValues)
            check = new UnitCheck(resolved, columns, options, usesValues, takesShortCut);
        return check.Conclude(usesValues, diagnostics);
    }

    /// <summary>Warns of <c>sind(30°)</c> in a model with no unit, which is not checked for anything else.</summary>
    /// <exception cref="FatalErrorException">The model is past a limit.</exception>
    public static void CheckDegreeSigns(ResolvedSyntax resolved, ParseOptions options, DiagnosticBag diagnostics)
    {
        if (!CallsFunctionOfDegrees(resolved.Syntax))
            return;
        resolved.Syntax.Units ??= new WrittenUnits();
        var check = new UnitCheck(resolved, ColumnUnits.None, options, usesValues: false);
        foreach (TextSpan function in check._parts.Numbers.AnglesAsCounts.Distinct())
            diagnostics.Report(function, DimensionMessages.AngleAsCountOfDegrees(resolved.Syntax.Source.At(function)));
    }

    private static bool CallsFunctionOfDegrees(CompactSyntax syntax)
    {
        for (int address = 0; address < syntax.Count; address++)
        {
            if (syntax[address] is { Code: Code.BuiltInCall } call && NumberMistakes.TakesDegrees(syntax.References[call.Argument].Target))
                return true;
        }

        return false;
    }

    private ConversionPlan? Conclude(bool usesValues, DiagnosticBag diagnostics)
    {
        DimensionSolver solver = _parts.Solver;
        ConversionPlan? plan = null;
        if (solver is { Clashes.Count: 0, TooEntangled: null })
            plan = new ConversionPlanner(_resolved, _parts, _names).Plan();
        else if (solver.TooEntangled is null)
            solver.Clashes.ForEach(new ClashReporter(_resolved, _parts, _names, diagnostics).Report);
        if (solver.TooEntangled is { } requirement)
            diagnostics.Report(requirement.Left.Span, DimensionMessages.TooEntangled);
        _parts.Findings.Errors.ForEach(diagnostics.Report);
        _parts.Findings.Warnings.ForEach(diagnostics.Report);
        if (plan is null || diagnostics.HasErrors)
            return null;

        foreach ((int exponent, Term power) in usesValues ? _parts.Algebra.ChangeableExponents : [])
        {
            if (!solver.Resolved(power.Form).IsPure)
                plan.PinnedExponents.Add(exponent);
        }

        return plan;
    }
}
