using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Sweeps;

namespace ExprSolve.Cli.Commands;

/// <summary>Runs a sweep once, into CSV or JSON, and keeps the tally.</summary>
internal sealed class SweepOutput(Invocation run, BoundModel model, SweepPlan plan, CasesFile? file, long total, CancellationToken stop)
{
    private long _solved, _failed, _jumps;
    private bool _isStopped;
    private string? _firstError, _partialPath;

    private delegate void RowWriter(SweepRow row, ReadOnlySpan<string> others);

    public bool IsComplete => !_isStopped && _failed == 0;

    private IReadOnlyList<string> OtherHeaders => file?.OtherHeaders ?? [];

    public void WriteCsv(TextWriter writer)
    {
        IReadOnlyList<string> names = run.Clock.Time(Phase.Compile, () => plan.AllNames(stop));
        var csv = new SweepCsv(writer, plan.Cases.Parameters, names, OtherHeaders, model.Heading);
        Stream(csv.Write, writer == run.Out.Writer ? writer : null);
    }

    /// <summary>A sweep that is stopped leaves the file as it was, and its rows beside it.</summary>
    public void WriteFile(string path)
    {
        try
        {
            run.Files.Write(path, writer =>
            {
                WriteCsv(writer);
                if (_isStopped)
                    throw new UnfinishedException();
            });
        }
        catch (UnfinishedException unfinished)
        {
            _partialPath = unfinished.KeptAs;
        }
    }

    /// <summary>Hands on each row, and returns false if the sweep was stopped.</summary>
    public bool Collect(Action<SweepRow> take)
    {
        Stream((row, _) => take(row), null);
        return !_isStopped;
    }

    /// <summary>Returns the status.</summary>
    public string WriteJson(JsonWriter json)
    {
        if (model.Units is not null)
            json.Units(model, plan.Cases.Parameters.Concat(plan.AllNames(stop)));
        json.Array("rows");
        Stream(new SweepJson(json, plan.Cases.Parameters, OtherHeaders).Write, run.Out.Writer);
        WriteTally(json.End());
        return Status;
    }

    /// <summary>Says on standard error whatever a reader of the rows could overlook.</summary>
    public void Summarise(bool toJson)
    {
        if (toJson)
            run.Reporter.WriteJson(Status, WriteTally);
        run.Out.Writer.Flush();
        Page error = run.Terminal.Error;
        if (_failed > 0)
            error.Line($"{Words.Whole(_failed)} of {Words.Count(_solved + _failed, "row")} failed; see the status column.", Tint.Warning);
        if (_firstError is not null)
            error.Line(_firstError, Tint.Warning);
        if (_jumps > 0)
            error.Line($"The solution jumps to another branch in {Words.Count(_jumps, "row")}; see the jump column.", Tint.Warning);
        if (_isStopped)
        {
            string kept = _partialPath is null ? "" : $" They are in '{_partialPath}'.";
            error.Line($"Stopped after {Words.Whole(_solved + _failed)} of {Words.Count(total, "row")}.{kept}", Tint.Warning);
        }
    }

    private string Status => this switch
    {
        { _isStopped: true } => "limit",
        { _failed: > 0 } => "incomplete",
        _ => "complete",
    };

    private void WriteTally(JsonWriter json) => json.Whole("solved", _solved).Whole("failed", _failed).Whole("jumps", _jumps);

    private void Stream(RowWriter write, TextWriter? watched)
    {
        using var line = new ProgressLine(run.Terminal);
        using IEnumerator<string[]>? others = OtherHeaders.Count > 0 ? file!.OtherCells(plan.Options.Skip).GetEnumerator() : null;
        using IEnumerator<IEnumerable<SweepRow>> batches = plan.Batches(stop).GetEnumerator();

        // Rows that go to the same terminal are their own progress.
        IProgress<long>? progress = watched is not null && run.Out.HasColour
            ? null
            : line.For<long>(done => $"row {Words.Whole(done)} of {Words.Whole(total)}, {Words.Whole(_failed)} failed");
        try
        {
            while (run.Clock.Time(Phase.Solve, batches.MoveNext))
            {
                foreach (SweepRow row in batches.Current)
                {
                    write(row, others is not null && others.MoveNext() ? others.Current : []);
                    Count(row);
                }

                watched?.Flush();
                progress?.Report(_solved + _failed);
            }
        }
        catch (OperationCanceledException)
        {
            _isStopped = true;
        }
    }

    private void Count(SweepRow row)
    {
        if (row.IsSuccess)
            _solved++;
        else
            _failed++;
        _jumps += row.IsJump ? 1 : 0;
        if (row.Error is not null)
            _firstError ??= $"Row {Words.Whole(row.Index + 1)} is invalid: {row.Error}";
    }
}
