namespace ExprSolve.Graph;

/// <summary>
/// A node with arithmetic operators, for writing derivative rules. The operators drop factors of one and move signs outward,
/// which changes no value.
/// </summary>
internal readonly struct Expr(ExpressionGraph graph, int id)
{
    public ExpressionGraph Graph { get; } = graph;

    public int Id { get; } = id;

    public bool IsZero => Id == ExpressionGraph.Zero;

    private bool IsNegation => Graph[Id].Op == Op.Negate;

    private bool IsMinusOne => Graph.IsExactConstant(Id, out double value) && value == -1;

    public static Expr operator -(Expr a) => a.IsZero ? a : a.IsNegation ? new(a.Graph, a.Graph[a.Id].A) : a.Apply(Op.Negate);

    public static Expr operator +(Expr a, Expr b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : b.IsNegation ? a.Apply(Op.Subtract, -b)
        : a.IsNegation ? b.Apply(Op.Subtract, -a)
        : a.Apply(Op.Add, b);

    public static Expr operator -(Expr a, Expr b) => b.IsZero ? a : a.IsZero ? -b : b.IsNegation ? a + -b : a.Apply(Op.Subtract, b);

    public static Expr operator *(Expr a, Expr b)
    {
        if (a.Id == ExpressionGraph.One || b.Id == ExpressionGraph.One)
            return a.Id == ExpressionGraph.One ? b : a;
        if (a.IsMinusOne || b.IsMinusOne)
            return a.IsMinusOne ? -b : -a;
        Expr product = (a.IsNegation ? -a : a).Apply(Op.Multiply, b.IsNegation ? -b : b);
        return a.IsNegation == b.IsNegation ? product : -product;
    }

    public static Expr operator /(Expr a, Expr b) =>
        b.Id == ExpressionGraph.One ? a : a.IsNegation ? -(-a).Apply(Op.Divide, b) : a.Apply(Op.Divide, b);

    public static Expr operator +(double a, Expr b) => b.Number(a) + b;

    public static Expr operator +(Expr a, double b) => a + a.Number(b);

    public static Expr operator -(double a, Expr b) => b.Number(a) - b;

    public static Expr operator -(Expr a, double b) => a - a.Number(b);

    public static Expr operator *(double a, Expr b) => b.Number(a) * b;

    public static Expr operator /(double a, Expr b) => b.Number(a) / b;

    /// <summary>An exact constant in the same graph.</summary>
    public Expr Number(double value) => new(Graph, Graph.Constant(value));

    public Expr Pi() => new(Graph, Graph.Constant(Math.PI, exact: false));

    public Expr Squared() => Apply(Op.Power, Number(2));

    public Expr Apply(Op op) => new(Graph, Graph.Apply(op, Id));

    public Expr Apply(Op op, Expr b) => new(Graph, Graph.Apply(op, Id, b.Id));

    /// <summary>If this condition holds then <paramref name="then"/> else <paramref name="otherwise"/>.</summary>
    public Expr Select(Expr then, Expr otherwise) => new(Graph, Graph.Apply(Op.Select, Id, then.Id, otherwise.Id));
}
