using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>Reports a requirement that cannot hold: its two parts with their units, and the lines that gave them those.</summary>
internal sealed class ClashReporter(ResolvedSyntax resolved, CheckParts check, NamedTerms names, DiagnosticBag diagnostics)
{
    // More lines than this would push the error itself off the screen.
    private const int MostCauses = 6;

    private readonly SourceText _source = resolved.Syntax.Source;
    private readonly UnitChoice _choice = new(resolved.Syntax, check, names);

    public void Report(Requirement clash)
    {
        ClashPart left = PartOf(clash.Left), right = PartOf(clash.Right);
        DiagnosticMessage message = DimensionMessages.Clash(clash.Demand, left, right);
        (TextSpan first, TextSpan second) = clash.Right.Span.Start < clash.Left.Span.Start
            ? (clash.Right.Span, clash.Left.Span)
            : (clash.Left.Span, clash.Right.Span);

        // The parts are in one statement, unless one of them came into a function as an argument.
        bool areTogether = first.Length > 0 && first.End <= second.Start
            && _source.IncludedAt(first.Start) == _source.IncludedAt(second.Start);
        TextSpan span = areTogether ? TextSpan.FromBounds(first.Start, second.End) : clash.Left.Span;
        List<TextSpan> causes = [];
        List<string> links = [];
        if (clash.Call.Length > 0)
        {
            causes.Add(clash.Call);
            links.Add(DimensionMessages.InCall(_source.At(clash.Call), _source.LineName(clash.Call.Start)));
        }

        FollowNames([clash.Left.Span, clash.Right.Span, clash.Call], span, causes, links);
        diagnostics.Report(span, DimensionMessages.WithChain(message, links) with
        {
            Gap = areTogether ? TextSpan.FromBounds(first.End, second.Start) : default,
            Causes = [.. causes],
        });
    }

    private ClashPart PartOf(Term term)
    {
        DimensionForm form = check.Solver.Resolved(term.Form);
        return new ClashPart(_source.At(term.Span), _choice.For(term), form.IsPure, term.Has(TermFlags.Bare));
    }

    // Breadth first, from the names in the two parts to those in the lines that gave them their dimensions.
    private void FollowNames(List<TextSpan> texts, TextSpan clash, List<TextSpan> causes, List<string> links)
    {
        var seen = new HashSet<int>();
        for (int k = 0; k < texts.Count; k++)
        {
            foreach (int declaration in NamesIn(texts[k]).Where(seen.Add))
            {
                TextSpan origin = OriginOf(declaration, out bool isDerived);
                if (origin.Length == 0 || causes.Count == MostCauses || (origin.Start >= clash.Start && origin.End <= clash.End))
                    continue;
                ClashPart name = PartOf(names.Read(declaration) with { Span = resolved.Syntax.Declarations[declaration].Span });
                links.Add(DimensionMessages.Link(name, _source.LineName(origin.Start)));
                if (!causes.Contains(origin))
                    causes.Add(origin);
                if (isDerived)
                    texts.Add(origin);
            }
        }
    }

    private IEnumerable<int> NamesIn(TextSpan text)
    {
        UnitPlaces unitPlaces = default;
        var scanner = new Scanner(_source.Text, text.Start);
        Token previous = default;
        for (Token token = scanner.Next(); token.Start < text.End; previous = token, token = scanner.Next())
        {
            if (token.Type == Grammar.NleParser.OPEN_SQUARE && unitPlaces.UnitAt(token, previous, _source.Text) is { } unit)
                scanner = new Scanner(_source.Text, unit.End);
            else if (previous.Type != Grammar.NleParser.DOT && resolved.Names.Find(_source[token.Span]) is >= 0 and int declaration)
                yield return declaration;
        }
    }

    // Empty for a name of a library, a function and a table.
    private TextSpan OriginOf(int declaration, out bool isDerived)
    {
        NamedTerm name = names[declaration];
        Declaration declared = resolved.Syntax.Declarations[declaration];
        isDerived = declared.Unit == Declaration.None;
        if (!name.IsDefined || names.IsStandard(declaration))
            return default;
        return name.Variable is { } variable ? variable.Origin : name.Definition.Length > 0 ? name.Definition : declared.Span;
    }
}

/// <summary>One of the two parts of a clash. One that is not pure has no unit if that depends on an exponent, or is still open.</summary>
internal sealed record ClashPart(Passage Text, Unit? Unit, bool IsPure, bool IsBare);
