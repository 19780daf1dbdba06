using ExprSolve.Graph;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Explanations;

/// <summary>Traces an overflow in one relation to the function that grows, and knows how to write the usual forms without it.</summary>
/// <param name="graph">The model's graph.</param>
/// <param name="values">The values at a point.</param>
/// <param name="cone">The nodes of the relation.</param>
internal sealed class Overflows(ExpressionGraph graph, GraphInspector values, int[] cone)
{
    /// <summary>A search that is led towards an overflow stops short of it, with a value above this.</summary>
    public const double Brink = 1e300;

    /// <summary>Follows the largest operand down through the arithmetic, so that x·cosh(x) is traced to cosh(x).</summary>
    public int SourceOf(int id)
    {
        while (graph[id].Op is Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.PowerInt)
        {
            int largest = graph.Operands(id).ToArray().MaxBy(operand => Math.Abs(values.ValueOf(operand)));
            if (graph[largest].IsLeaf || Math.Abs(values.ValueOf(largest)) < Math.Sqrt(Brink))
                break;
            id = largest;
        }

        return id;
    }

    public string Rewrite(int source)
    {
        Node node = graph[source];
        string? form = node.Op switch
        {
            Op.Exp or Op.Expm1 => OfExponential(source),
            Op.Power when OfExponential(source) is { } exponential => $"a^b as exp(b*ln(a)), and then {exponential}",
            Op.Sinh or Op.Cosh => OfHyperbolic(source),
            _ => null,
        };
        return form is null
            ? "Rewrite the relation so that no part passes 1.8e308: divide through by the large factor, or take logarithms."
            : $"Write {form}, which does not overflow.";
    }

    private string? OfExponential(int id)
    {
        int[] sums = [.. UsersOf(id).Where(user => graph[user].Op == Op.Add)];
        if (UsersOf(id).Any(user => graph[user].Op == Op.Log1p) || sums.Any(sum => IsLogged(sum) && AddsOne(sum)))
            return "ln(1 + exp(u)) as max(u, 0) + log1p(exp(-abs(u)))";
        if (sums.Any(IsLogged))
            return "ln(exp(u) + exp(v)) as max(u, v) + log1p(exp(-abs(u - v)))";
        if (sums.Any(IsDivisor))
            return "1/(1 + exp(u)) as (1 - tanh(u/2))/2, or exp(u)/(1 + exp(u)) as (1 + tanh(u/2))/2";
        bool dividesLessOne = graph[id].Op == Op.Expm1
            ? IsDivisor(id)
            : UsersOf(id).Any(user => graph[user].Op == Op.Subtract && IsDivisor(user));
        return dividesLessOne ? "1/(exp(u) - 1) as exp(-u)/(1 - exp(-u))" : null;
    }

    private string? OfHyperbolic(int id)
    {
        Node node = graph[id];
        int[] others = [.. cone.Where(other => other != id && graph[other].Op is Op.Sinh or Op.Cosh)];
        if (others.Any(other => graph[other].A == node.A))
            return "sinh(u)/cosh(u) as tanh(u), or cosh(u)/sinh(u) as 1/tanh(u)";
        (string name, char sign) = node.Op == Op.Cosh ? ("cosh", '+') : ("sinh", '-');
        if (IsLogged(id))
            return $"ln({name}(u)) as abs(u) + ln((1 {sign} exp(-2*abs(u)))/2)";
        return others.Length > 0
            ? $"{name}(u)/{name}(v), for positive u and v, as exp(u - v)*(1 {sign} exp(-2*u))/(1 {sign} exp(-2*v))"
            : null;
    }

    private IEnumerable<int> UsersOf(int id) => cone.Where(user => graph.Operands(user).Contains(id));

    private bool AddsOne(int sum) => graph.Operands(sum).Contains(ExpressionGraph.One);

    private bool IsLogged(int id) => UsersOf(id).Any(user => graph[user].Op is Op.Ln or Op.Log10 or Op.Log2);

    private bool IsDivisor(int id) => UsersOf(id).Any(user => graph[user].Op == Op.Divide
        ? graph[user].B == id
        : graph[user].Op is Op.Power or Op.PowerInt && graph[user].A == id && values.ValueOf(graph[user].B) < 0);
}
