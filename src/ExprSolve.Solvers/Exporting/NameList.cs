using ExprSolve.Binding;

namespace ExprSolve.Solvers.Exporting;

/// <summary>Neighbouring names in short: one text that is repeated, or the elements of an array with the last index fastest.</summary>
/// <param name="Text">The text, or the array's name.</param>
/// <param name="Count">How many names it stands for.</param>
/// <param name="Ranges">The first and last value of each index; empty unless it is an array.</param>
internal sealed record NameRun(string Text, int Count, (int First, int Last)[] Ranges);

/// <summary>A text for each unknown, param, relation or shown value.</summary>
/// <param name="Subject">Which of those.</param>
/// <param name="Aspect">What the text is, such as "name".</param>
/// <param name="Texts">The texts.</param>
internal sealed record NameList(string Subject, string Aspect, IReadOnlyList<string> Texts)
{
    /// <summary>Fewer names than this take only a few lines in full.</summary>
    public const int ShortestRun = 32;

    /// <param name="shortestArray">An array with fewer elements is listed in full.</param>
    public List<NameRun> Runs(int shortestArray)
    {
        string[] texts = [.. Texts];
        var runs = new List<NameRun>();
        int end;
        for (int first = 0; first < texts.Length; first = end)
        {
            string name = NameTable.Split(texts[first]).Name;
            for (end = first + 1; end < texts.Length && NameTable.Split(texts[end]).Name == name;)
                end++;
            string[] members = texts[first..end];
            if (members.Length >= ShortestRun && Array.TrueForAll(members, text => text == members[0]))
                runs.Add(new NameRun(members[0], members.Length, []));
            else if (members.Length >= shortestArray && AsArray(members) is { } array)
                runs.Add(array);
            else
                runs.AddRange(members.Select(text => new NameRun(text, 1, [])));
        }

        return runs;
    }

    private static NameRun? AsArray(string[] members)
    {
        (string name, int[] first) = NameTable.Split(members[0]);
        int[] last = NameTable.Split(members[^1]).Indices;
        if (first.Length == 0 || first.Length != last.Length)
            return null;
        int[] indices = [.. first];
        for (int k = 0; k < members.Length; k++)
        {
            if (members[k] != IndexSet.Format(name, indices))
                return null;
            int axis = indices.Length - 1;
            for (; axis > 0 && indices[axis] == last[axis]; axis--)
                indices[axis] = first[axis];
            indices[axis]++;
        }

        return new NameRun(name, members.Length, [.. first.Zip(last)]);
    }
}
