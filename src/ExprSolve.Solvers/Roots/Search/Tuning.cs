namespace ExprSolve.Solvers.Roots.Search;

internal struct Tuning
{
    public long Slicing, Relaxing, Local, Other;
    public readonly Tuning Plus(Tuning o) => new() { Slicing = Slicing + o.Slicing, Relaxing = Relaxing + o.Relaxing, Local = Local + o.Local, Other = Other + o.Other };
}
