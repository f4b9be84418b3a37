using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace MtlSi.Spec;

/// <summary>Builds entries from YAML, with aliases written out and within limits of size.</summary>
internal sealed class YamlTree
{
    public const int MostDepth = 20;
    public const int MostValues = 100_000;
    public const int MostAliasedCharacters = 1 << 20;

    private readonly List<ParsingEvent> events = [];
    private readonly Dictionary<string, Entry> anchors = [];
    private readonly Origin origin;
    private readonly MistakeList mistakes;
    private int next;
    private int values;
    private int aliasedCharacters;

    private YamlTree(Origin origin, MistakeList mistakes) => (this.origin, this.mistakes) = (origin, mistakes);

    /// <summary>Null where the text is not YAML; the reason is then among the mistakes.</summary>
    public static Entry? Read(Origin origin, MistakeList mistakes)
    {
        try
        {
            return new YamlTree(origin, mistakes).ReadDocument();
        }
        catch (UnreadableYamlException error)
        {
            mistakes.Add(new Place(origin, error.Index), error.Message);
            return null;
        }
    }

    private Entry ReadDocument()
    {
        Scan();
        var starts = events.Select((e, i) => e is DocumentStart ? i + 1 : 0)
            .Where(i => i > 0 && events[i] is not Scalar { Value: "" })
            .ToList();
        if (starts.Count > 1)
            throw Fault(
                events[starts[1]],
                "a second YAML document starts here; a spec is one document, so remove the line of --- above");
        var hasQuotes = events.Exists(e => e is Scalar { Style: not ScalarStyle.Plain });
        if (starts.Count == 0)
            return new Entry(EntryKind.Scalar, new Place(origin, 0)) { IsQuoted = hasQuotes };
        next = starts[0];
        return ReadValue(0, inFlow: false);
    }

    private void Scan()
    {
        YamlTraps.CheckCharacters(origin.Text);
        var (parser, depth) = (new Parser(new StringReader(origin.Text)), 0);
        try
        {
            while (parser.MoveNext())
            {
                var current = parser.Current!;
                events.Add(current);
                if ((depth += current.NestingIncrease) > MostDepth + 2)
                    throw Fault(current, $"the spec is nested deeper than the limit of {MostDepth} levels");
                if (events.Count > 3 * MostValues)
                    throw TooMany(current);
            }
        }
        catch (Exception error)
            when (error is YamlException or InvalidOperationException or ArgumentException or IndexOutOfRangeException)
        {
            var last = events.Count > 0 ? (int)events[^1].End.Index : 0;
            throw YamlTraps.Explain(origin.Text, error as YamlException, last);
        }
    }

    private Entry ReadValue(int depth, bool inFlow)
    {
        var first = events[next++];
        if (first is AnchorAlias alias)
        {
            return anchors.TryGetValue(alias.Value.Value, out var target)
                ? Copy(target, depth, first)
                : throw Fault(first, YamlTraps.NeedsQuotes(origin.Text, (int)first.Start.Index));
        }

        if (++values > MostValues)
            throw TooMany(first);
        var node = (NodeEvent)first;
        if (!node.Tag.IsEmpty && !node.Tag.Value.StartsWith("tag:yaml.org,2002:", StringComparison.Ordinal))
            throw Fault(first, YamlTraps.NeedsQuotes(origin.Text, (int)first.Start.Index));
        var entry = first is Scalar scalar ? ReadScalar(scalar, inFlow) : ReadCollection(first, depth);
        if (!node.Anchor.IsEmpty)
            anchors[node.Anchor.Value] = entry;
        return entry;
    }

    private Entry ReadScalar(Scalar scalar, bool inFlow)
    {
        var (start, end, text) = (At(scalar), (int)scalar.End.Index, scalar.Value);
        if (inFlow && scalar.Style == ScalarStyle.Plain && EndOfSplitCall() is { } last)
        {
            end = (int)events[last].End.Index;
            next = events[last + 1] is Scalar { Value: "", Style: ScalarStyle.Plain } ? last + 2 : last + 1;
            text = origin.Text[start.Index..end];
            mistakes.Add(start, $"YAML splits this at its commas; add quotes: {YamlTraps.InQuotes(text)}");
        }

        var isQuoted = scalar.Style != ScalarStyle.Plain;
        return new Entry(EntryKind.Scalar, start) { Text = text, End = end, IsQuoted = isQuoted };
    }

    // Inside { } or [ ], logspace(1, 6, 20) arrives as "logspace(1", "6" and "20)". In a mapping each piece is a key
    // with no value.
    private int? EndOfSplitCall()
    {
        static int Open(Scalar piece) => piece.Value.AsSpan().Count('(') - piece.Value.AsSpan().Count(')');
        var open = Open((Scalar)events[next - 1]);
        for (var i = next; open > 0 && i < next + 200 && events[i] is Scalar piece; i++)
        {
            if (origin.Text.AsSpan((int)piece.End.Index).TrimStart().StartsWith(":"))
                return null;
            if ((open += Open(piece)) <= 0)
                return i;
        }

        return null;
    }

    private Entry ReadCollection(ParsingEvent first, int depth)
    {
        var inFlow = first is MappingStart { Style: MappingStyle.Flow } or SequenceStart { Style: SequenceStyle.Flow };
        var entry = new Entry(first is MappingStart ? EntryKind.Map : EntryKind.List, At(first));
        var (keys, merged) = (new Dictionary<string, Entry>(), new List<Entry>());
        while (events[next] is not (MappingEnd or SequenceEnd))
        {
            if (entry.Kind == EntryKind.List)
            {
                entry.Children.Add(ReadValue(depth + 1, inFlow));
                continue;
            }

            var key = ReadValue(depth + 1, inFlow: false);
            if (key.Kind != EntryKind.Scalar || events[next] is MappingEnd)
                throw new UnreadableYamlException(
                    key.Start.Index, "a key must be a name; if this is part of a value, put the value in quotes");
            var value = ReadValue(depth + 1, inFlow);
            (value.Key, value.Head) = (key.Text, key.Start);
            if (key is { Text: "<<", IsQuoted: false } && value.Items.TrueForAll(item => item.Kind == EntryKind.Map))
                merged.AddRange(value.Items.SelectMany(item => item.Children));
            else if (keys.TryAdd(key.Text, value))
                entry.Children.Add(value);
            else
                mistakes.Add(
                    key.Start,
                    $"'{key.Text}' is given twice; the first is at {keys[key.Text].Head}, so merge them or remove one");
        }

        entry.Children.AddRange(merged.Where(value => keys.TryAdd(value.Key!, value)));
        entry.End = Math.Min((int)events[next++].End.Index, origin.Text.Length);
        return entry;
    }

    private Entry Copy(Entry entry, int depth, ParsingEvent alias)
    {
        if (++values > MostValues || (aliasedCharacters += entry.Text.Length) > MostAliasedCharacters)
            throw Fault(alias, $"aliases expand the spec past the limit of {MostValues:N0} values or 1 MiB");
        if (depth > MostDepth)
            throw Fault(alias, $"aliases nest the spec deeper than the limit of {MostDepth} levels");
        var copy = new Entry(entry.Kind, entry.Start) { Text = entry.Text, IsQuoted = entry.IsQuoted, End = entry.End };
        foreach (var child in entry.Children)
        {
            copy.Children.Add(Copy(child, depth + 1, alias));
            (copy.Children[^1].Key, copy.Children[^1].Head) = (child.Key, child.Head);
        }

        return copy;
    }

    private Place At(ParsingEvent parsed) => new(origin, (int)parsed.Start.Index);

    private static UnreadableYamlException Fault(ParsingEvent at, string message) => new((int)at.Start.Index, message);

    private static UnreadableYamlException TooMany(ParsingEvent at) =>
        Fault(at, $"the spec has more than the limit of {MostValues:N0} values");
}
