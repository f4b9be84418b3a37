namespace MtlSi.Data;

/// <summary>Finds names exactly, or else ignoring case and outer spaces.</summary>
internal sealed class NameIndex(IReadOnlyList<string> names)
{
    private readonly Lazy<Chains> exact = new(() => new Chains(names, StringComparer.Ordinal, name => name));
    private readonly Lazy<Chains> loose = new(() => new Chains(names, StringComparer.OrdinalIgnoreCase, Plain));

    /// <summary>Every position of the name. More than one means that it is ambiguous.</summary>
    public int[] Find(string name) => Exact(name) is [_, ..] found ? found : Loose(name);

    public int[] Exact(string name) => exact.Value.Find(name);

    public int[] Loose(string name) => loose.Value.Find(Plain(name));

    /// <summary>The positions of each name that is there more than once.</summary>
    public IEnumerable<int[]> Repeats() => exact.Value.Count == names.Count ? []
        : names.Select(Exact).Where((same, position) => same.Length > 1 && same[0] == position);

    /// <summary>Without outer spaces, the no-break spaces of pasted headers, or detached accents.</summary>
    public static string Plain(string name) => Accents.Compose(name.Trim().Replace('\u00a0', ' '));

    // Each position links to the next with the same name, so that 100,000 names need no list apiece.
    private sealed class Chains
    {
        private readonly Dictionary<string, int> first;
        private readonly int[] next;

        public Chains(IReadOnlyList<string> names, StringComparer comparer, Func<string, string> key)
        {
            (first, next) = (new(names.Count, comparer), new int[names.Count]);
            for (var i = names.Count - 1; i >= 0; i--)
            {
                ref var head = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(
                    first, key(names[i]), out var known);
                (next[i], head) = (known ? head : -1, i);
            }
        }

        public int Count => first.Count;

        public int[] Find(string key)
        {
            if (!first.TryGetValue(key, out var at))
                return [];
            if (next[at] < 0)
                return [at];
            var found = new List<int>();
            for (; at >= 0; at = next[at])
                found.Add(at);
            return [.. found];
        }
    }
}
