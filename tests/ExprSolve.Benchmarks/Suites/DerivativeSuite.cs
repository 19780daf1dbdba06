using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>Residuals and derivatives, warm and on one thread, beside the same functions in C.</summary>
internal sealed class DerivativeSuite : Suite
{
    public override string Name => "derivatives";

    public override string Summary => "residuals and Jacobian beside C; the Hessian beside the Jacobian; a gradient beside its value";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        var grid = new PowerGrid();
        Case bratu = new("2-D Bratu 316×316", Textbook.Bratu(316)), flow = new("power flow, 10,000 buses", grid.ToText());
        yield return new Case("Broyden tridiagonal, 10 unknowns", Textbook.BroydenTridiagonal(10)).Beside("repeat_broyden_10", 1.25);
        yield return new Case("trigonometric, 10 unknowns", Textbook.Trigonometric(10)).Beside("repeat_trigonometric_10", 1.25);
        yield return new Case("2-D Bratu 100×100", Textbook.Bratu(100)).Beside("repeat_bratu", 1.0, size: 100);
        yield return bratu.Beside("repeat_bratu", 0.7, size: 316);
        yield return flow.Beside("repeat_power_flow", 0.7, grid: new NativeGrid(grid));
        yield return bratu.HessianBesideJacobian();
        yield return flow.HessianBesideJacobian();
        yield return flow.TwoThreadsBesideOne();
        yield return new Case("one equation in 10,000 unknowns", """
            var x[i in 1..10000] start 1/i
            ln(sum(i in 2..10000, (x[i] - x[i-1]^2)^2 + x[i]*x[i-1])) = 0
            """).GradientBesideValue();
    }

    private sealed unsafe class Case
    {
        private readonly string _name;
        private readonly Evaluator _evaluator;
        private readonly double[] _point, _residuals, _jacobian;

        public Case(string name, string text)
        {
            _name = name;
            CompiledSystem system = Model.Parse(text).Compile();
            _evaluator = system.CreateEvaluator();
            (_point, _residuals) = (new double[system.UnknownCount], new double[system.RelationCount]);
            _jacobian = new double[system.JacobianPattern.Count];

            // At the start itself many arguments are zero, where the C library takes a short cut.
            _evaluator.GetStart(_point);
            var random = new Random(1);
            foreach (ref double x in _point.AsSpan())
                x += 0.1 * random.NextDouble();
        }

        public Row Beside(string function, double target, int size = 0, NativeGrid grid = default) =>
            new($"Residual + Jacobian: {_name}", "C", CBuild.Better(build => Measure(build, function, size, grid)), target);

        public Row HessianBesideJacobian()
        {
            double[] weights = [.. _residuals.Select((_, row) => 1.0 + row % 3)];
            double[] hessian = new double[_evaluator.System.HessianPattern.Count];
            return new Row($"Hessian: {_name}", "our Jacobian", Timing.Warm(Hessians, Jacobians), 4);

            void Hessians(int count)
            {
                while (count-- > 0)
                    _evaluator.Hessian(_point, weights, hessian);
            }
        }

        public Row TwoThreadsBesideOne()
        {
            return new Row($"Residual + Jacobian on two threads: {_name}", "our one thread", Timing.Warm(On(2), On(1)));

            Action<int> On(int threads) => count =>
            {
                _evaluator.MaxThreads = threads;
                Jacobians(count);
            };
        }

        public Row GradientBesideValue() => new($"Gradient: {_name}", "our value", Timing.Warm(Jacobians, count =>
        {
            while (count-- > 0)
                _evaluator.Residuals(_point, _residuals);
        }));

        private (double Ours, double Theirs) Measure(CBuild build, string function, int size, NativeGrid grid)
        {
            var repeat = (delegate* unmanaged<int, int, void*, int*, double*, double*, double*, void>)
                NativeLibrary.GetExport(build.Load("derivatives.c"), function);
            double[] residuals = new double[_residuals.Length], jacobian = new double[_jacobian.Length];
            var seconds = Timing.Warm(Jacobians, count =>
            {
                NativeGrid data = grid;
                fixed (int* rows = _evaluator.System.JacobianPattern.RowStarts)
                fixed (double* x = _point, f = residuals, values = jacobian)
                    repeat(count, size, &data, rows, x, f, values);
            });
            Peers.RequireEqual($"{_name}, residuals", _residuals, residuals, 1e-11);
            Peers.RequireEqual($"{_name}, Jacobian", _jacobian, jacobian, 1e-11);
            return seconds;
        }

        private void Jacobians(int count)
        {
            while (count-- > 0)
                _evaluator.ResidualsAndJacobian(_point, _residuals, _jacobian);
        }
    }
}
