using System.Runtime.CompilerServices;
using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>A <see cref="Pass"/> in the form that runs. Its operands and results are entries of a table of pointers to lanes.</summary>
internal readonly unsafe struct BlockStep
{
    private readonly PassForm _form;
    private readonly Op _op;
    private readonly sbyte _s, _t, _u;
    private readonly int _a, _b, _c, _d, _result;
    private readonly delegate*<double*, double*, double*, int, void> _rule;

    /// <param name="pass">What to compute.</param>
    /// <param name="entries">The entry of each slot in the table.</param>
    /// <param name="ones">The entry of a row of ones, by which a copy multiplies.</param>
    public BlockStep(Pass pass, int[] entries, int ones)
    {
        Summand first = pass.Operands[0], last = pass.Operands[^1], second = pass.Operands.Length > 1 ? pass.Operands[1] : last;
        _op = pass.Op;
        _form = FormOf(pass);
        _rule = _form == PassForm.Rule ? Operations.Of(_op).Vector : null;
        _s = (sbyte)first.Sign;
        _t = (sbyte)second.Sign;
        _u = (sbyte)last.Sign;
        _a = entries[first.A];
        _b = first.IsProduct ? entries[first.B] : _form == PassForm.Product ? ones : entries[second.A];
        _c = entries[pass.IsPaired ? pass.Result + 1 : last.A];
        _d = last.IsProduct ? entries[last.B] : 0;
        _result = entries[pass.Result];
    }

    private enum PassForm : byte
    {
        Product,
        Sum,
        SumOfThree,
        ProductSum,
        SumOfProducts,
        SinCos,
        Select,
        Rule,
        ByLane,
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double** lanes, int count)
    {
        double* a = lanes[_a], b = lanes[_b], result = lanes[_result];
        switch (_form)
        {
            case PassForm.Product: VectorMath.Product(_s, a, b, result, count); break;
            case PassForm.Sum: VectorMath.Sum(_s, a, _t, b, result, count); break;
            case PassForm.SumOfThree: VectorMath.SumOfThree(_s, a, _t, b, _u, lanes[_c], result, count); break;
            case PassForm.ProductSum: VectorMath.ProductSum(_s, a, b, _t, lanes[_c], result, count); break;
            case PassForm.SumOfProducts: VectorMath.SumOfProducts(_s, a, b, _t, lanes[_c], lanes[_d], result, count); break;
            case PassForm.SinCos: VectorMath.SinCos(a, result, lanes[_c], count); break;
            case PassForm.Select: VectorMath.Select(a, b, lanes[_c], result, count); break;
            case PassForm.Rule: _rule(a, b, result, count); break;
            default: RunByLane(Operations.Of(_op), a, b, result, count); break;
        }
    }

    private static PassForm FormOf(Pass pass) => pass switch
    {
        { Op: Op.Add, Operands.Length: 1 } => PassForm.Product,
        { Op: Op.Add, Operands.Length: 3 } => PassForm.SumOfThree,
        { Op: Op.Add, Operands: [_, { IsProduct: true }] } => PassForm.SumOfProducts,
        { Op: Op.Add, Operands: [{ IsProduct: true }, _] } => PassForm.ProductSum,
        { Op: Op.Add } => PassForm.Sum,
        { IsPaired: true } => PassForm.SinCos,
        { Op: Op.Select } => PassForm.Select,
        _ => Operations.Of(pass.Op).Vector != null ? PassForm.Rule : PassForm.ByLane,
    };

    private static void RunByLane(Operation operation, double* a, double* b, double* result, int count)
    {
        for (int k = 0; k < count; k++)
            result[k] = operation.Unary is { } unary ? unary(a[k]) : operation.Binary!.Value(a[k], b[k]);
    }
}
