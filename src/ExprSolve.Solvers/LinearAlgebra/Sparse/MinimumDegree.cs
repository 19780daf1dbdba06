namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// An elimination order by approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated vertex becomes an element, which
/// stands for the clique of its members, so the graph never grows. Each variable lists its elements first and then its own neighbours.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;

    private readonly Vertex[] _vertices;

    // Variables that go with another follow it round a ring.
    private readonly int[] _ring;
    private readonly int[] _firstOfDegree;
    private readonly int[] _firstOfHash;
    private readonly int[] _order;
    private int[] _pool;
    private int _poolEnd;
    private int _ordered;
    private int _remainingWeight;
    private int _lowestDegree;
    private int _largestElement;
    private int _clock = 2;

    private MinimumDegree(AdjacencyGraph graph)
    {
        _vertices = new Vertex[graph.Count];
        _ring = new int[graph.Count];
        _order = new int[graph.Count];
        _pool = GC.AllocateUninitializedArray<int>(checked(graph.ArcCount + graph.ArcCount / 2 + 2 * graph.Count));
        _firstOfHash = new int[1024];
        _firstOfHash.AsSpan().Fill(None);
        Load(graph);
        _firstOfDegree = new int[_remainingWeight + 1];
        _firstOfDegree.AsSpan().Fill(None);
        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            if (_vertices[vertex].Weight > 0)
                Enlist(vertex);
        }
    }

    /// <summary>The vertices in the order of elimination.</summary>
    public static int[] Order(AdjacencyGraph graph)
    {
        var search = new MinimumDegree(graph);
        while (search._remainingWeight > 0)
            search.EliminateNext();
        return search._order;
    }

    // A nearly full row would be scanned at every step, which is quadratic, so it is set aside to go last.
    private void Load(AdjacencyGraph graph)
    {
        int last = graph.Count;
        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            if (graph.IsHub(vertex))
                _order[--last] = vertex;
            else
                _remainingWeight += _vertices[vertex].Weight = graph.Weights[vertex];
        }

        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            ref var v = ref _vertices[vertex];
            if (v.Weight == 0)
                continue;
            (v.Start, v.Length, v.Mark, _ring[vertex]) = (_poolEnd, graph[vertex].Length, 1, vertex);
            foreach (int other in graph[vertex])
            {
                v.Degree += _vertices[other].Weight;
                _pool[_poolEnd++] = other;
            }
        }
    }

    private void EliminateNext()
    {
        while (_firstOfDegree[_lowestDegree] == None)
            _lowestDegree++;
        int pivot = _firstOfDegree[_lowestDegree];
        ref var element = ref _vertices[pivot];
        Delist(ref element);
        var members = FormElement(ref element);
        MeasureOverlaps(members);
        foreach (int member in members)
            UpdateVariable(member, pivot);
        _largestElement = Math.Max(_largestElement, element.Degree);
        _clock += _largestElement + 1;
        MergeTwins(members);
        RankMembers(members, ref element);
        int next = pivot;
        do
            _order[_ordered++] = next;
        while ((next = _ring[next]) != pivot);
        if (_clock > int.MaxValue / 2)
            ResetClock();
    }

    /// <summary>Unites the pivot's neighbours and elements. Until they are ranked again, the members have their weights negated.</summary>
    private Span<int> FormElement(ref Vertex element)
    {
        _remainingWeight -= element.Weight;
        element.Weight = 0;
        if (_pool.Length - _poolEnd < Math.Min(element.Degree, _vertices.Length))
            Compact();
        var list = _pool.AsSpan(element.Start, element.Length);
        int start = element.ElementCount == 0 ? element.Start : _poolEnd, end = start;
        element.Degree = 0;
        foreach (int absorbed in list[..element.ElementCount])
        {
            ref var old = ref _vertices[absorbed];
            end = AddMembers(_pool.AsSpan(old.Start, old.Length), end, ref element);
            (old.Mark, old.Length) = (0, 0);
        }

        end = AddMembers(list[element.ElementCount..], end, ref element);
        _poolEnd = Math.Max(_poolEnd, end);
        element.Start = start;
        return _pool.AsSpan(start, end - start);
    }

    private int AddMembers(ReadOnlySpan<int> candidates, int end, ref Vertex element)
    {
        foreach (int candidate in candidates)
        {
            ref var v = ref _vertices[candidate];
            if (v.Weight <= 0)
                continue;
            element.Degree += v.Weight;
            v.Weight = -v.Weight;
            _pool[end++] = candidate;
            Delist(ref v);
        }

        return end;
    }

    /// <summary>Leaves in the mark of each element that meets the new one, above the clock, the weight that it has outside it.</summary>
    private void MeasureOverlaps(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            ref var v = ref _vertices[member];
            foreach (int other in _pool.AsSpan(v.Start, v.ElementCount))
            {
                ref var element = ref _vertices[other];
                if (element.Mark != 0)
                    element.Mark = (element.Mark >= _clock ? element.Mark : _clock + element.Degree) + v.Weight;
            }
        }
    }

    /// <summary>Prunes a member's list, bounds its degree outside the new element, and files it under a hash of the list.</summary>
    private void UpdateVariable(int member, int pivot)
    {
        ref var v = ref _vertices[member];
        var list = _pool.AsSpan(v.Start, v.Length);
        int kept = 0, hash = 0;
        long degree = 0;
        foreach (int other in list[..v.ElementCount])
        {
            ref var element = ref _vertices[other];
            if (element.Mark > _clock)
                (degree, hash, list[kept++]) = (degree + element.Mark - _clock, hash + other, other);
            else
                (element.Mark, element.Length) = (0, 0);
        }

        int elementCount = kept;
        foreach (int other in list[v.ElementCount..])
        {
            if (_vertices[other].Weight > 0)
                (degree, hash, list[kept++]) = (degree + _vertices[other].Weight, hash + other, other);
        }

        if (kept == 0)
        {
            // It has no neighbour outside the element, so it goes with the pivot at no cost.
            _vertices[pivot].Degree += v.Weight;
            _remainingWeight += v.Weight;
            Join(member, pivot);
            return;
        }

        // The pivot or one of its elements has left the list, so there is room for the new element at its head.
        list[kept] = list[elementCount];
        list[elementCount] = list[0];
        list[0] = pivot;
        (v.Length, v.ElementCount, v.Degree) = (kept + 1, elementCount + 1, (int)Math.Min(v.Degree, degree));
        ref int bucket = ref _firstOfHash[hash & (_firstOfHash.Length - 1)];
        (v.Previous, v.Next, bucket) = (hash, bucket, member);
    }

    private void MergeTwins(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            if (_vertices[member].Weight == 0)
                continue;
            ref int bucket = ref _firstOfHash[_vertices[member].Previous & (_firstOfHash.Length - 1)];
            for (int keeper = bucket; keeper != None; keeper = _vertices[keeper].Next)
            {
                if (_vertices[keeper].Next != None)
                    AbsorbTwinsOf(keeper);
            }

            bucket = None;
        }
    }

    private void AbsorbTwinsOf(int keeper)
    {
        ref var v = ref _vertices[keeper];
        foreach (int other in _pool.AsSpan(v.Start + 1, v.Length - 1))
            _vertices[other].Mark = _clock;
        for (ref int link = ref v.Next; link != None;)
        {
            ref var rival = ref _vertices[link];
            if (rival.Previous == v.Previous && rival.Length == v.Length && AllMarked(_pool.AsSpan(rival.Start + 1, rival.Length - 1)))
            {
                v.Weight += rival.Weight;
                Join(link, keeper);
                link = rival.Next;
            }
            else
            {
                link = ref rival.Next;
            }
        }

        _clock++;
    }

    private bool AllMarked(ReadOnlySpan<int> list)
    {
        foreach (int other in list)
        {
            if (_vertices[other].Mark != _clock)
                return false;
        }

        return true;
    }

    private void RankMembers(Span<int> members, ref Vertex element)
    {
        int kept = 0;
        foreach (int member in members)
        {
            ref var v = ref _vertices[member];
            if (v.Weight == 0)
                continue;
            v.Weight = -v.Weight;
            v.Degree = Math.Min(v.Degree + element.Degree, _remainingWeight) - v.Weight;
            _lowestDegree = Math.Min(_lowestDegree, v.Degree);
            Enlist(member);
            members[kept++] = member;
        }

        element.Length = kept;
    }

    private void Join(int follower, int leader)
    {
        (_vertices[follower].Weight, _vertices[follower].Length) = (0, 0);
        (_ring[follower], _ring[leader]) = (_ring[leader], _ring[follower]);
    }

    private void Enlist(int vertex)
    {
        ref var v = ref _vertices[vertex];
        (v.Previous, v.Next, _firstOfDegree[v.Degree]) = (None, _firstOfDegree[v.Degree], vertex);
        if (v.Next != None)
            _vertices[v.Next].Previous = vertex;
    }

    private void Delist(ref Vertex v)
    {
        if (v.Next != None)
            _vertices[v.Next].Previous = v.Previous;
        if (v.Previous != None)
            _vertices[v.Previous].Next = v.Next;
        else
            _firstOfDegree[v.Degree] = v.Next;
    }

    // The live lists never outgrow the graph's own, so a pool of the same size has room again.
    private void Compact()
    {
        int[] old = _pool;
        _pool = GC.AllocateUninitializedArray<int>(old.Length);
        _poolEnd = 0;
        foreach (ref var v in _vertices.AsSpan())
        {
            old.AsSpan(v.Start, v.Length).CopyTo(_pool.AsSpan(_poolEnd));
            v.Start = _poolEnd;
            _poolEnd += v.Length;
        }
    }

    private void ResetClock()
    {
        foreach (ref var v in _vertices.AsSpan())
            v.Mark = Math.Min(v.Mark, 1);
        _clock = 2;
    }

    private struct Vertex
    {
        public int Start, Length, ElementCount;

        /// <summary>How many unknowns a variable stands for; zero for anything else.</summary>
        public int Weight;

        /// <summary>A bound on the weight of a variable's neighbours, or the weight of an element's members.</summary>
        public int Degree;

        /// <summary>Scratch that is current while it is not below the clock; zero for an absorbed element.</summary>
        public int Mark;

        /// <summary>Links among variables of one degree. For a member of the new element: its hash, and a link in its bucket.</summary>
        public int Previous, Next;
    }
}
