using ExprSolve.Binding;

namespace ExprSolve.Solvers.Exporting;

/// <summary>The names and units that a file lists, and what its notes say of them.</summary>
internal sealed class NameCatalog
{
    private readonly BoundModel _bound;

    public NameCatalog(PortableModel model, string[] shown)
    {
        _bound = model.Bound;
        Lists =
        [
            new("unknown", "name", _bound.UnknownNames),
            new("param", "name", Array.ConvertAll(model.Inputs, k => _bound.ParameterNames[k])),
            new("relation", "name", [.. _bound.Relations.Select((_, row) => _bound.Labels.Label(row) ?? _bound.LineNameOf(row))]),
            new("shown", "name", shown),
        ];
        if (_bound.Units is not null)
            AddUnits();
        if (ParametersWhere(k => _bound.Parameters[k].IsStructural) is [_, ..] structural)
            Notes.Add(ExportMessages.Structural(structural));
        if (ParametersWhere(model.IsDerived) is [_, ..] derived)
            Notes.Add(ExportMessages.Derived(derived));
    }

    public List<NameList> Lists { get; }

    public List<string> Notes { get; } = [];

    private void AddUnits()
    {
        NameList[] named = [.. Lists.Where(list => list.Subject != "relation")];
        Lists.AddRange(named.Select(list => list with { Aspect = "unit", Texts = [.. list.Texts.Select(UnitOf)] }));
        Lists.Add(new("relation", "unit", [.. _bound.Relations.Select((_, row) => _bound.UnitOfRow(row)?.AsDifference.Text ?? "")]));

        IEnumerable<string> withUnits = named.SelectMany(list => list.Texts).Where(name => UnitOf(name) != "");
        Notes.Add(ExportMessages.Units([.. withUnits.Select(name => $"{NameTable.Split(name).Name} [{UnitOf(name)}]").Distinct()]));
    }

    private string UnitOf(string name) => _bound.UnitOf(name)?.Text ?? "";

    private string[] ParametersWhere(Func<int, bool> isMeant) =>
        [.. Enumerable.Range(0, _bound.Parameters.Length).Where(isMeant).Select(k => _bound.ParameterNames.ArrayOf(k).Name).Distinct()];
}
