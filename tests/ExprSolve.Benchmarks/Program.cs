using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Suites;

Suite[] suites =
[
    new DerivativeSuite(),
    new ExportSuite(),
    new SmallSolveSuite(),
    new DenseSolveSuite(),
    new PowerFlowSuite(),
    new MeshSuite(),
    new CubeSuite(),
    new MillionSuite(),
    new StartUpSuite(),
    new UnitsSuite(),
    new FrontEndSuite(),
    new RootsSuite(),
    new SweepSuite(),
    new FollowSuite(),
    new FitSuite(),
    new SamplesSuite(),
    new CalculusSuite(),
    new ControlSuite(),
    new LifetimeSuite(),
    new EditorSuite(),
    new PackageSuite(),
    new PaperSuite(),
    RobustnessSuite.AsWritten,
    RobustnessSuite.WithoutStarts,
    RobustnessSuite.Rescaled,
    new AblationSuite(),
    new NoGuessSuite(),
    new ScipySuite(),
    new NistSuite(),
    new OptimaSuite(),
    new GlobalSuite(),
    new AmplSuite(),
];

if (args is [] || args.All(name => suites.Any(suite => suite.Name == name && suite.IsDefault)))
    return Report.Run([.. suites.Where(suite => suite.IsDefault && (args is [] || args.Contains(suite.Name)))], []);
if (suites.FirstOrDefault(suite => suite.Name == args[0]) is { } chosen)
    return Report.Run([chosen], args[1..]);

Console.Error.WriteLine("usage: build/benchmark [SUITE...]       the suites marked *, or those named");
Console.Error.WriteLine("       build/benchmark SUITE ARGUMENT...");
foreach (Suite suite in suites)
    Console.Error.WriteLine($"  {suite.Name,-14}{(suite.IsDefault ? '*' : ' ')} {suite.Summary}");
return 2;
