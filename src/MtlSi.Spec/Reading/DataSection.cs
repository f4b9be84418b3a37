namespace MtlSi.Spec;

/// <summary>Binds the keys that describe the data: sources, tasks, and terms.</summary>
internal static class DataSection
{
    /// <summary>
    /// Gives a path or a source that stands alone under <c>data</c> its name, so that there is one form to check.
    /// </summary>
    public static void NameLoneSource(Entry root)
    {
        if (root["data"] is { IsNull: false } data
            && (data.Kind == EntryKind.Scalar || (data["file"] ?? data["files"]) is { Kind: EntryKind.Scalar }))
        {
            root.Replace(data, data.WrappedAs(SourceSpec.LoneName));
        }
    }

    public static SourceSpec Source(Entry entry, MistakeList mistakes)
    {
        if (entry.Kind == EntryKind.Scalar)
        {
            var path = entry.Path(mistakes);
            var isPattern = path?.Contains("{id}", StringComparison.Ordinal) == true;
            return new SourceSpec
            {
                Name = entry.Key!,
                File = isPattern ? null : path,
                Files = isPattern ? path : null,
            };
        }

        if (entry.IsSound && (entry["file"] is null) == (entry["files"] is null))
            mistakes.Reject(entry, $"the source '{entry.Key}' needs either 'file' or, for one file a subject, 'files'");
        else if (entry["files"] is { } files && !files.Text.Contains("{id}", StringComparison.Ordinal))
            mistakes.Reject(
                files, "'files' must hold {id} where each subject's id stands, as in \"scans/{id}_relmat.tsv\"");
        else if (entry["files"] is not null && (entry["id"] ?? entry["ids"]) is { } needless)
            mistakes.Reject(
                needless, $"'{needless.Key}' does not go with 'files', whose names give the ids; remove it");
        else if (entry["id"] is not null && entry["ids"] is { } ids)
            mistakes.Reject(ids, "give 'id', a column, or 'ids', a file, but not both");

        var connectome = entry["connectome"];
        var idColumns = entry["id"].Each(column => column.Text) ?? [];
        var missing = entry["missing"];
        var isMissingByColumn = missing?.Kind == EntryKind.Map;
        return new SourceSpec
        {
            Name = entry.Key!,
            File = entry["file"].Path(mistakes),
            Files = entry["files"].Path(mistakes),
            Id = idColumns.FirstOrDefault(),
            MoreIdColumns = [.. idColumns.Skip(1)],
            Ids = entry["ids"].Path(mistakes),
            Variable = entry["variable"]?.Text,
            Sheet = entry["sheet"]?.Text,
            Encoding = entry["encoding"]?.Text,
            Missing = isMissingByColumn ? [] : Codes(missing),
            MissingByColumn = isMissingByColumn ? [.. missing.Named().Select(ColumnCodes)] : [],
            NotMissing = NotMissing(entry["not_missing"], mistakes),
            SubjectAxis = (entry["subject_axis"] ?? connectome?["subject_axis"]) is not { } axis ? null
                : axis.Text == "first" || axis.Number == 0 ? AxisSetting.First : AxisSetting.Last,
            Connectome = connectome is null ? null : Connectome(connectome, entry, mistakes),
        };
    }

    public static TaskSpec[] Tasks(Entry root, MistakeList mistakes)
    {
        var (entries, tasks) = (root["tasks"]?.Items ?? [], new List<TaskSpec>());
        var sources = root["data"]?.Children.ConvertAll(source => source.Key!);
        foreach (var entry in entries)
        {
            var response = entry.Kind == EntryKind.Scalar ? entry : entry["response"] ?? entry["name"];
            if (response is null || string.IsNullOrWhiteSpace(response.Text))
            {
                if (entry.IsSound)
                    mistakes.Reject(entry, "a task needs a 'response': a column or an expression");
                continue;
            }

            var written = response.Text.Trim();
            var name = entry["name"]?.Text
                ?? (written is ['`', .. var inner, '`'] && inner != "" && !inner.Contains('`') ? inner : written);
            var from = entry["from"].Each(source =>
                sources is null ? source.Text : Known("source", source, sources, mistakes)) ?? [];
            if (entry["by"] is { } by && entries.Count > 1)
                mistakes.Reject(
                    by,
                    "'by' makes all the tasks, so it cannot stand beside others; write tasks: { response: score, " +
                    "by: school }");
            else if (tasks.Exists(task => task.Name == name))
                mistakes.Reject(entry, $"two tasks are called '{name}'; remove one, or give each its own 'name'");
            else
            {
                string[] sorted = [.. from.Order(StringComparer.Ordinal)];
                var task = new TaskSpec(name, Expression.Of(written), sorted, entry["by"]?.Text)
                {
                    Covariates = Terms(entry["covariates"]),
                };
                tasks.Add(FamilyKeys.Read(task, entry, mistakes));
            }
        }

        return [.. tasks];
    }

    public static TermList? Terms(Entry? entry) =>
        entry?.Items is { Count: > 0 } items ? TermList.Of(items.ConvertAll(item => item.Text)) : null;

    /// <summary>The name as the spec first spelt it. An unknown one is rejected.</summary>
    public static string Known(string kind, Entry entry, IReadOnlyCollection<string> names, MistakeList mistakes)
    {
        var match = EntryValues.Match(entry.Text, names);
        if (match is null)
            mistakes.Reject(entry, EntryValues.UnknownName(kind, entry.Text, names));
        return match ?? entry.Text;
    }

    /// <summary>
    /// Any text may be a column's name, so expressions are normally checked against the headers. Where those cannot be
    /// read, this reports the faults that are unlikely to be names: in a condition, or a near miss of a function.
    /// </summary>
    public static void CheckExpressions(Entry root, MistakeList mistakes)
    {
        if (root["where"] is { } where && where.Text.AsSpan().ContainsAny("<>="))
            where.Parsed(mistakes, Expression.Read);
        foreach (var task in root["tasks"]?.Items ?? [])
            CheckFunctions(task["response"] ?? task, (task["response"] ?? task).Text, mistakes);
        foreach (var terms in new[] { root["predictors"], root["covariates"], root["keep"] })
        {
            foreach (var piece in Terms(terms)?.Pieces() ?? [])
                CheckFunctions(terms!, piece, mistakes);
        }
    }

    private static string[] Codes(Entry? entry) => entry.Each(code => code.Text) ?? [];

    private static ColumnCodesSpec ColumnCodes(Entry entry) => new(entry.Key!, Codes(entry));

    private static ColumnCodesSpec[] NotMissing(Entry? entry, MistakeList mistakes)
    {
        ColumnCodesSpec[] lists = entry?.Kind == EntryKind.Map
            ? [.. entry.Named().Select(ColumnCodes)]
            : Codes(entry) is [_, ..] words ? [new ColumnCodesSpec("*", words)] : [];
        var all = lists.SelectMany(some => some.Codes);
        if (all.FirstOrDefault(word => OddNames.AsNumber(word) is not null) is { } code)
        {
            mistakes.Reject(entry!, $"'not_missing' takes words, and {code} is a number; to exempt a column from a "
                + $"code, write  missing: {{ \"*\": [{code}], COLUMN: [] }}");
        }

        return lists;
    }

    private static ConnectomeSpec Connectome(Entry entry, Entry source, MistakeList mistakes)
    {
        var spec = new ConnectomeSpec
        {
            Regions = entry["regions"].Path(mistakes),
            NameColumn = entry["name_column"]?.Text,
            NetworkColumn = entry["network_column"]?.Text,
            Diagonal = entry["diagonal"].Choice<DiagonalSetting>(),
            EmptyRegions = entry["empty_regions"].Choice<EmptyRegionsSetting>(),
            Runs = entry["runs"].Choice<RunsSetting>(),
            Order = entry["order"].Choice<OrderSetting>(),
            From = entry["from"].Choice<FromSetting>() ?? default,
            Transform = entry["transform"].Choice<TransformSetting>() ?? default,
        };
        if (!source.IsSound)
            return spec;
        if (spec.Regions is null && (entry["name_column"] ?? entry["network_column"]) is { } column)
            mistakes.Reject(column, $"'{column.Key}' names a column of the regions file; give 'regions' too");
        if (spec.Runs is not null && source["files"] is null)
            mistakes.Reject(entry["runs"]!, "'runs' goes with 'files', which may match several files a subject");
        else if (spec is { Runs: RunsSetting.Concatenate, From: not FromSetting.Timeseries })
            mistakes.Reject(entry["runs"]!, "only time series can be joined; set  from: timeseries  or  runs: average");
        return spec;
    }

    private static void CheckFunctions(Entry entry, string text, MistakeList mistakes)
    {
        try
        {
            TermList.ReadTerm(text);
        }
        catch (ExpressionException error)
        {
            if (error.Near is { } word && text.Contains(word + "(", StringComparison.Ordinal)
                && error.Message.EndsWith('?'))
                mistakes.Add(entry.Inside(word), error.Message);
        }
    }
}
