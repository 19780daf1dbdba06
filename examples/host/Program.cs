// An app that lets its user type the curve of a pump, and finds where that pump runs against the app's own pipe.
//   dotnet run --project examples/host -- "45 - 3000*Q^2"
using ExprSolve;
using ExprSolve.Solvers;

string curve = args.Length > 0 ? args[0] : "45 - 3000*Q^2";

// What the user's text may use, and how large it may be. It gets no access to files.
var options = new ParseOptions
{
    SourceName = "pump curve",
    Constants = new Dictionary<string, double> { ["g"] = 9.81 },
    Functions = [new HostFunction("loss", flow => 2000 * flow * Math.Abs(flow), flow => 4000 * Math.Abs(flow))],
    MaxLength = 1_000,
    MaxNodes = 10_000,
};

if (!Formula.TryParse(curve, out Formula? head, out var diagnostics, options))
{
    foreach (Diagnostic diagnostic in diagnostics)
        Console.Error.WriteLine(diagnostic.Render());
    return 2;
}

if (head.Variables.FirstOrDefault(name => name != "Q") is { } stranger)
{
    Console.Error.WriteLine($"The curve may use only the flow Q, and not '{stranger}'.");
    return 2;
}

Console.WriteLine($"head = {head}, with slope {head.Derivative("Q")}");

// Compiled once, and solved for each lift.
var model = Model.Parse($"param lift = 0; var Q in [0, 1]; {head} = lift + loss(Q)", options);
var solver = new Solver(model, new SolverOptions { TimeLimit = TimeSpan.FromSeconds(1) });
foreach (double lift in (double[])[0, 13, 27, 50])
{
    solver.SetParameter("lift", lift);
    SolveResult result = solver.Solve();
    Console.WriteLine(result.IsSuccess ? $"lift {lift} m: Q = {result["Q"]:0.0000} m³/s" : $"lift {lift} m: {result.Message}");
}

return 0;
