using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// The default method. One local run from the start settles most solves; only if it fails is a <see cref="ModelSearch"/> built.
/// That run gives up as soon as it stops converging, so that it cannot wander to a distant root.
/// </summary>
internal sealed class AutoMethod(SolveContext context) : IMethod
{
    private readonly Newton? _newton = Newton.Fits(context.Problem) ? new Newton(context) : null;
    private Descent? _descent;

    public bool Run(Span<double> x)
    {
        if (x.IsEmpty || context.Problem.RelationCount == 0)
            return context.Accept(x) || new ModelSearch(context).Run(x);
        if (RunFromStart(x))
            return true;
        context.Message = null;
        if (context.ShouldStop)
            return false;
        Starts.Choose(context.Problem, x, context.Scale);
        return new ModelSearch(context).Run(x);
    }

    private bool RunFromStart(Span<double> x)
    {
        if (_newton is null)
        {
            context.Stage = Stages.LevenbergMarquardt;
            return (_descent ??= Descent.LevenbergMarquardt(context)).Run(x, Metric.Steady, iterations: 50, patience: 5);
        }

        context.Stage = Stages.Newton;
        return _newton.Run(x, iterations: 60, patience: x.Length == 1 ? 0 : 4);
    }
}
