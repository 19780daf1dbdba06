using ExprSolve.Binding.Values;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding.Expanding;

/// <summary>Gives each param that has <c>±</c> the node of its standard deviation, once all values are known.</summary>
internal sealed class UncertaintyBinder(
    CompactSyntax syntax, Definitions definitions, NodeFactory nodes, ExpansionErrors errors, NodeOrigins? origins)
{
    /// <summary>|value|·percent/100, which follows the value when that is set.</summary>
    public static Value PercentOf(Scalar value, Value percent, NodeFactory nodes)
    {
        Value size = value.IsComplex ? nodes.Apply(Op.Hypot, value.Re, value.Im) : nodes.Apply(Op.Abs, value.Re);
        return nodes.Apply(Op.Divide, nodes.Apply(Op.Multiply, size, percent), Value.Exact(100));
    }

    public void AddTo(BoundParameter[] parameters)
    {
        for (int declaration = 0; declaration < definitions.Count; declaration++)
        {
            if (!syntax.Declarations[declaration].IsUncertain)
                continue;
            TextSpan sign = syntax.Declarations[declaration + 1].Span;
            if (Bind(declaration, parameters.AsSpan(definitions[declaration].First)) is { } fault)
                errors.Report(sign, fault);
            origins?.Note(sign);
        }
    }

    // Gives the first fault, if there is one.
    private DiagnosticMessage? Bind(int declaration, Span<BoundParameter> elements)
    {
        Definition parameter = definitions[declaration];
        Definition uncertainty = definitions[declaration + 1];
        string name = syntax.NameOfDeclaration(declaration);
        bool isShared = uncertainty.Shape!.Rank == 0;
        if (!isShared && !parameter.Shape!.Sizes.SequenceEqual(uncertainty.Shape.Sizes))
            return UncertaintyMessages.WrongLength($"'{name}'", parameter.Shape.Count, uncertainty.Shape.Count);
        if (uncertainty.IsComplex)
            return UncertaintyMessages.OfParameterComplex(name);

        for (int offset = 0; offset < parameter.Shape!.Count; offset++)
        {
            int first = offset * parameter.Width;
            if (elements[first].IsStructural)
                return UncertaintyMessages.OfStructural(parameter.Shape.Format(name, offset), elements[first].IsWhole);
            Value deviation = uncertainty.Values![isShared ? 0 : offset];
            if (deviation.Number is not (>= 0 and < double.PositiveInfinity))
                return UncertaintyMessages.OfParameterNegative(parameter.Shape.Format(name, offset), deviation.Number);
            var value = new Scalar(parameter.Values![first], parameter.IsComplex ? parameter.Values[first + 1] : default);
            int node = nodes.NodeOf(syntax.Declarations[declaration + 1].IsRelative ? PercentOf(value, deviation, nodes) : deviation);
            foreach (ref BoundParameter part in elements.Slice(first, parameter.Width))
                part = part with { Uncertainty = node };
        }

        return null;
    }
}
