namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// An elimination order by approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated vertex becomes an element, which
/// stands for the clique of its members, so the graph never grows. Each variable lists its elements first and then its own neighbours.
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;

    private readonly Vertex[] vertices;

    // Variables that go with another follow it round a ring.
    private readonly int[] ring;
    private readonly int[] firstOfDegree;
    private readonly int[] firstOfHash;
    private readonly int[] order;
    private int[] pool;
    private int poolEnd;
    private int ordered;
    private int remainingWeight;
    private int lowestDegree;
    private int largestElement;
    private int clock = 2;

    private MinimumDegree(AdjacencyGraph graph)
    {
        vertices = new Vertex[graph.Count];
        ring = new int[graph.Count];
        order = new int[graph.Count];
        pool = GC.AllocateUninitializedArray<int>(checked(graph.ArcCount + graph.ArcCount / 2 + 2 * graph.Count));
        firstOfHash = new int[1024];
        firstOfHash.AsSpan().Fill(None);
        Load(graph);
        firstOfDegree = new int[remainingWeight + 1];
        firstOfDegree.AsSpan().Fill(None);
        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            if (vertices[vertex].Weight > 0)
                Enlist(vertex);
        }
    }

    /// <summary>The vertices in the order of elimination.</summary>
    public static int[] Order(AdjacencyGraph graph)
    {
        var search = new MinimumDegree(graph);
        while (search.remainingWeight > 0)
            search.EliminateNext();
        return search.order;
    }

    // A nearly full row would be scanned at every step, which is quadratic, so it is set aside to go last.
    private void Load(AdjacencyGraph graph)
    {
        int last = graph.Count;
        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            if (graph.IsHub(vertex))
                order[--last] = vertex;
            else
                remainingWeight += vertices[vertex].Weight = graph.Weights[vertex];
        }
        for (int vertex = 0; vertex < graph.Count; vertex++)
        {
            ref var v = ref vertices[vertex];
            if (v.Weight == 0)
                continue;
            (v.Start, v.Length, v.Mark, ring[vertex]) = (poolEnd, graph[vertex].Length, 1, vertex);
            foreach (int other in graph[vertex])
            {
                v.Degree += vertices[other].Weight;
                pool[poolEnd++] = other;
            }
        }
    }

    private void EliminateNext()
    {
        while (firstOfDegree[lowestDegree] == None)
            lowestDegree++;
        int pivot = firstOfDegree[lowestDegree];
        ref var element = ref vertices[pivot];
        Delist(ref element);
        var members = FormElement(ref element);
        MeasureOverlaps(members);
        foreach (int member in members)
            UpdateVariable(member, pivot);
        largestElement = Math.Max(largestElement, element.Degree);
        clock += largestElement + 1;
        MergeTwins(members);
        RankMembers(members, ref element);
        int next = pivot;
        do
            order[ordered++] = next;
        while ((next = ring[next]) != pivot);
        if (clock > int.MaxValue / 2)
            ResetClock();
    }

    /// <summary>Unites the pivot's neighbours and elements. Until they are ranked again, the members have their weights negated.</summary>
    private Span<int> FormElement(ref Vertex element)
    {
        remainingWeight -= element.Weight;
        element.Weight = 0;
        if (pool.Length - poolEnd < Math.Min(element.Degree, vertices.Length))
            Compact();
        var list = pool.AsSpan(element.Start, element.Length);
        int start = element.ElementCount == 0 ? element.Start : poolEnd, end = start;
        element.Degree = 0;
        foreach (int absorbed in list[..element.ElementCount])
        {
            ref var old = ref vertices[absorbed];
            end = AddMembers(pool.AsSpan(old.Start, old.Length), end, ref element);
            (old.Mark, old.Length) = (0, 0);
        }
        end = AddMembers(list[element.ElementCount..], end, ref element);
        poolEnd = Math.Max(poolEnd, end);
        element.Start = start;
        return pool.AsSpan(start, end - start);
    }

    private int AddMembers(ReadOnlySpan<int> candidates, int end, ref Vertex element)
    {
        foreach (int candidate in candidates)
        {
            ref var v = ref vertices[candidate];
            if (v.Weight <= 0)
                continue;
            element.Degree += v.Weight;
            v.Weight = -v.Weight;
            pool[end++] = candidate;
            Delist(ref v);
        }
        return end;
    }

    /// <summary>Leaves in the mark of each element that meets the new one, above the clock, the weight that it has outside it.</summary>
    private void MeasureOverlaps(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            ref var v = ref vertices[member];
            foreach (int other in pool.AsSpan(v.Start, v.ElementCount))
            {
                ref var element = ref vertices[other];
                if (element.Mark != 0)
                    element.Mark = (element.Mark >= clock ? element.Mark : clock + element.Degree) + v.Weight;
            }
        }
    }

    /// <summary>Prunes a member's list, bounds its degree outside the new element, and files it under a hash of the list.</summary>
    private void UpdateVariable(int member, int pivot)
    {
        ref var v = ref vertices[member];
        var list = pool.AsSpan(v.Start, v.Length);
        int kept = 0, hash = 0;
        long degree = 0;
        foreach (int other in list[..v.ElementCount])
        {
            ref var element = ref vertices[other];
            if (element.Mark > clock)
                (degree, hash, list[kept++]) = (degree + element.Mark - clock, hash + other, other);
            else
                (element.Mark, element.Length) = (0, 0);
        }
        int elementCount = kept;
        foreach (int other in list[v.ElementCount..])
        {
            if (vertices[other].Weight > 0)
                (degree, hash, list[kept++]) = (degree + vertices[other].Weight, hash + other, other);
        }
        if (kept == 0)
        {
            // It has no neighbour outside the element, so it goes with the pivot at no cost.
            vertices[pivot].Degree += v.Weight;
            remainingWeight += v.Weight;
            Join(member, pivot);
            return;
        }

        // The pivot or one of its elements has left the list, so there is room for the new element at its head.
        list[kept] = list[elementCount];
        list[elementCount] = list[0];
        list[0] = pivot;
        (v.Length, v.ElementCount, v.Degree) = (kept + 1, elementCount + 1, (int)Math.Min(v.Degree, degree));
        ref int bucket = ref firstOfHash[hash & (firstOfHash.Length - 1)];
        (v.Previous, v.Next, bucket) = (hash, bucket, member);
    }

    private void MergeTwins(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
        {
            if (vertices[member].Weight == 0)
                continue;
            ref int bucket = ref firstOfHash[vertices[member].Previous & (firstOfHash.Length - 1)];
            for (int keeper = bucket; keeper != None; keeper = vertices[keeper].Next)
            {
                if (vertices[keeper].Next != None)
                    AbsorbTwinsOf(keeper);
            }
            bucket = None;
        }
    }

    private void AbsorbTwinsOf(int keeper)
    {
        ref var v = ref vertices[keeper];
        foreach (int other in pool.AsSpan(v.Start + 1, v.Length - 1))
            vertices[other].Mark = clock;
        for (ref int link = ref v.Next; link != None;)
        {
            ref var rival = ref vertices[link];
            if (rival.Previous == v.Previous && rival.Length == v.Length && AllMarked(pool.AsSpan(rival.Start + 1, rival.Length - 1)))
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
        clock++;
    }

    private bool AllMarked(ReadOnlySpan<int> list)
    {
        foreach (int other in list)
        {
            if (vertices[other].Mark != clock)
                return false;
        }
        return true;
    }

    private void RankMembers(Span<int> members, ref Vertex element)
    {
        int kept = 0;
        foreach (int member in members)
        {
            ref var v = ref vertices[member];
            if (v.Weight == 0)
                continue;
            v.Weight = -v.Weight;
            v.Degree = Math.Min(v.Degree + element.Degree, remainingWeight) - v.Weight;
            lowestDegree = Math.Min(lowestDegree, v.Degree);
            Enlist(member);
            members[kept++] = member;
        }
        element.Length = kept;
    }

    private void Join(int follower, int leader)
    {
        (vertices[follower].Weight, vertices[follower].Length) = (0, 0);
        (ring[follower], ring[leader]) = (ring[leader], ring[follower]);
    }

    private void Enlist(int vertex)
    {
        ref var v = ref vertices[vertex];
        (v.Previous, v.Next, firstOfDegree[v.Degree]) = (None, firstOfDegree[v.Degree], vertex);
        if (v.Next != None)
            vertices[v.Next].Previous = vertex;
    }

    private void Delist(ref Vertex v)
    {
        if (v.Next != None)
            vertices[v.Next].Previous = v.Previous;
        if (v.Previous != None)
            vertices[v.Previous].Next = v.Next;
        else
            firstOfDegree[v.Degree] = v.Next;
    }

    // The live lists never outgrow the graph's own, so a pool of the same size has room again.
    private void Compact()
    {
        int[] old = pool;
        pool = GC.AllocateUninitializedArray<int>(old.Length);
        poolEnd = 0;
        foreach (ref var v in vertices.AsSpan())
        {
            old.AsSpan(v.Start, v.Length).CopyTo(pool.AsSpan(poolEnd));
            v.Start = poolEnd;
            poolEnd += v.Length;
        }
    }

    private void ResetClock()
    {
        foreach (ref var v in vertices.AsSpan())
            v.Mark = Math.Min(v.Mark, 1);
        clock = 2;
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
