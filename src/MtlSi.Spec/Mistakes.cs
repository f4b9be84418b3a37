namespace MtlSi.Spec;

/// <summary>
/// Collects mistakes that are found after reading, such as unknown columns, so that one message reports them all.
/// </summary>
internal sealed class Mistakes(LoadedSpec spec)
{
    private readonly MistakeList list = new();

    public LoadedSpec Spec => spec;

    public bool Any => list.Count > 0;

    /// <summary>
    /// Adds a mistake at a key such as "tasks.2.response", or at the word <paramref name="near"/> inside its value.
    /// </summary>
    public void Add(string path, string message, string? near = null, int offset = 0) =>
        list.Add(spec.PlaceOf(path, near, offset), message);

    public void ThrowIfAny()
    {
        if (Any)
            throw new InputException(string.Join('\n', list.Lines()));
    }
}

/// <summary>Mistakes with their places.</summary>
internal sealed class MistakeList
{
    private const int MostShown = 50;
    private const int MostCharacters = 600;

    private readonly HashSet<(int Order, int Index, string Message)> seen = [];
    private readonly List<(Place Place, string Message)> found = [];

    public int Count => found.Count;

    /// <summary>Whether more would not be shown, so that looking for suggestions is wasted.</summary>
    public bool IsFull => Count > MostShown;

    public void Add(Place place, string message)
    {
        if (seen.Add((place.Origin.Order, place.Index, message)))
            found.Add((place, message));
    }

    /// <summary>Reports a value, which then counts as absent.</summary>
    public void Reject(Entry value, string message)
    {
        value.IsFaulty = true;
        Add(value.Kind == EntryKind.Scalar && value.Text.Length > 0 ? value.Start : value.Head, message);
    }

    /// <summary>One line for each, in the order of the file.</summary>
    public IEnumerable<string> Lines() =>
        found.OrderBy(mistake => mistake.Place.Origin.Order).ThenBy(mistake => mistake.Place.Index).Take(MostShown)
            .Select(mistake => OneLine($"{mistake.Place}: {mistake.Message}"))
            .Concat(
                IsFull
                    ? [$"{found[0].Place.Origin.Name}: and {Wording.Count(Count - MostShown, "more mistake")}"]
                    : []);

    private static string OneLine(string line) =>
        string.Concat(line.Take(MostCharacters).Select(c => char.IsControl(c) ? ' ' : c)) +
            (line.Length > MostCharacters ? "..." : "");
}
