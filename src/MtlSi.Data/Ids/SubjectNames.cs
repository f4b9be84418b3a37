namespace MtlSi.Data;

/// <summary>Gives each subject one name across sources that spell its id differently.</summary>
internal static class SubjectNames
{
    /// <summary>
    /// The subject of each row of each source. Ids that differ only in <see cref="LooseKey"/> are one subject, under their
    /// longest spelling, unless one source tells them apart.
    /// </summary>
    public static Dictionary<Source, string[]> Match(IEnumerable<Source> sources, List<Notice> notices)
    {
        Source[] all = [.. sources.Where(source => source.HasIds)];
        var (renamed, lookalikes) = (new Dictionary<string, string>(), new List<string>());
        var spellings = all.SelectMany(source => source.Ids!.Distinct().Select(id => (Source: source, Id: id)));
        foreach (var group in spellings.GroupBy(spelling => LooseKey(spelling.Id)))
        {
            string[] ids = [.. group.Select(spelling => spelling.Id).Distinct().OrderByDescending(id => id.Length)
                .ThenBy(id => id, StringComparer.Ordinal)];
            if (ids.Length == 1)
                continue;
            if (group.GroupBy(spelling => spelling.Source, spelling => spelling.Id)
                .FirstOrDefault(own => own.Count() > 1) is not { } distinct)
            {
                foreach (var id in ids[1..])
                    renamed[id] = ids[0];
            }
            else if (group.FirstOrDefault(spelling => !distinct.Contains(spelling.Id)) is { Source: { } other, Id: var unclear })
            {
                throw new InputException($"{other.PlaceOfId(Array.IndexOf(other.Ids!, unclear))}: the id '{unclear}' could be any of "
                    + $"{Wording.Quoted(distinct)} in {distinct.Key.Table.File.Name}; spell the ids alike in both");
            }
            else
            {
                lookalikes.AddRange(ids);
            }
        }

        foreach (var source in all)
        {
            if (source.Ids!.Where(renamed.ContainsKey).Distinct().Order(NaturalOrder.Instance).ToArray() is [_, ..] loose)
            {
                notices.Add(new Notice(Severity.Note, "ids-matched-loosely",
                    $"{Wording.Count(loose.Length, "id")} of source '{source.Name}' matched only by ignoring a sub- prefix, "
                        + "leading zeros or case.",
                    [.. loose.Select(id => $"{id} = {renamed[id]}")]));
            }
        }

        if (lookalikes.Count > 0)
        {
            notices.Add(new Notice(Severity.Warning, "ids-alike", $"{lookalikes.Count:N0} ids in one source differ only in a sub- prefix, "
                + "leading zeros or case, and were kept as different subjects.", [.. lookalikes.Order(NaturalOrder.Instance)]));
        }

        return all.ToDictionary(source => source, source => Array.ConvertAll(source.Ids!, id => renamed.GetValueOrDefault(id, id)));
    }

    /// <summary>
    /// An id without case, a sub- prefix or leading zeros. Also dropped are the .0 that pandas adds to whole numbers and the underscore
    /// that BIDS takes out of NDAR_INV ids.
    /// </summary>
    public static string LooseKey(string id)
    {
        var key = id.ToUpperInvariant();
        key = key.StartsWith("SUB-", StringComparison.Ordinal) ? key[4..] : key;
        key = key.StartsWith("NDAR_", StringComparison.Ordinal) ? key.Remove(4, 1) : key;
        key = key.EndsWith(".0", StringComparison.Ordinal) && key[..^2].All(char.IsAsciiDigit) ? key[..^2] : key;
        return key.TrimStart('0');
    }
}
