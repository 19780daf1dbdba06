using ExprSolve.Solvers.Local;

namespace ExprSolve.Solvers.Global;

/// <summary>The local methods on one context, each made when it is first needed.</summary>
internal sealed class LocalMethods(SolveContext context)
{
    public SolveContext Context => context;

    public bool IsSquare { get; } = Newton.Fits(context.Problem);

    public bool HasDogleg => IsSquare && context.Problem.InequalityCount == 0;

    public Newton Newton => field ??= new Newton(context);

    public Descent Dogleg => field ??= new Descent(context, new DoglegStep(context));

    public Descent Marquardt => field ??= Descent.LevenbergMarquardt(context);

    public Homotopy Homotopy => field ??= new Homotopy(context, Newton);
}
