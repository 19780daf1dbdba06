using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting.Loops;

internal enum BodyStepKind
{
    /// <summary>A number, which is a hole.</summary>
    Number,

    /// <summary>An element of an array, whose index is a hole.</summary>
    Load,
    Operation,

    /// <summary>Writes the step A to an element of an array, whose index is a hole. Given a sign B, it adds A times that.</summary>
    Store,
}

/// <summary>One step of a bundle. A, B and C are earlier steps or −1, but the B of a whole power is the exponent itself.</summary>
internal readonly record struct BodyStep(BodyStepKind Kind, Op Op = default, int A = -1, int B = -1, int C = -1)
{
    public string? Array { get; init; }

    public TableLookup? Lookup { get; init; }

    /// <summary>Whether it has a number that may differ from one bundle of a group to the next.</summary>
    public bool HasHole => Kind != BodyStepKind.Operation;

    public int[] Operands => A < 0 ? [] : B < 0 || Op == Op.PowerInt ? [A] : C < 0 ? [A, B] : [A, B, C];
}

/// <summary>Bundles that have the same steps and do not read one another, so that one loop can run them all.</summary>
/// <param name="steps">The steps.</param>
/// <param name="level">It reads only temporaries of lower levels.</param>
internal sealed class BundleGroup(BodyStep[] steps, int level)
{
    public BodyStep[] Steps => steps;

    public int Level => level;

    public int HoleCount { get; } = steps.Count(step => step.HasHole);

    public List<Bundle> Bundles { get; } = [];

    /// <summary>What fills the holes of the first bundle, in the order of the steps, then those of the second, and so on.</summary>
    public List<double> Fillings { get; } = [];

    public double Filling(int bundle, int hole) => Fillings[bundle * HoleCount + hole];
}
