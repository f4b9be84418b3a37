using MtlSi.Data;
using MtlSi.Reporting.Results;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>The labels of the spec, its dictionaries and the data's own files, matched with the names.</summary>
internal sealed class LabelBook
{
    private readonly LabelsSpec spec;
    private readonly KeyValuePair<string, string>[] entries;
    private readonly KeyValuePair<string, string>[] listed;
    private readonly NameIndex index;
    private readonly HashSet<string> used = [];

    public LabelBook(LabelsSpec spec, string folder, LabelSpec[] ofData)
    {
        this.spec = spec;
        var given = spec.Given.Select(one => KeyValuePair.Create(one.Name, one.Label));
        listed = [.. spec.Files.Reverse().SelectMany(file => DataDictionary.Read(DataFile.In(folder, file), Notices))];
        entries = [.. given, .. listed, .. ofData.Select(one => KeyValuePair.Create(one.Name, one.Label))];
        index = new NameIndex(Array.ConvertAll(entries, entry => Key(entry.Key)));
    }

    public List<Notice> Notices { get; } = [];

    /// <param name="data">Gives the columns, their levels and the tasks.</param>
    /// <param name="tasks">The spec's tasks.</param>
    /// <param name="features">What selection chose among, which may be components.</param>
    public Labels Resolve(Dataset data, TaskSpec[] tasks, string[] features)
    {
        var levels = data.TextPredictors.Concat(data.Covariates.Where(one => one is { IsKept: true, Levels: not null }))
            .SelectMany(factor => factor.Levels!.Distinct(), (factor, level) => (Column: factor.Name, Level: level))
            .ToDictionary(one => $"{one.Column}={one.Level}");
        var terms = Array.ConvertAll(data.Built, one => one.Term);
        var splines = terms.SelectMany(term => term.Parts).Where(part => part.Knots is not null).Distinct()
            .ToLookup(part => part.Name(), part => new TermPart(part.Variable, part.Knots!.Length - 1));
        var products = terms.Where(term => term.Parts.Length > 1)
            .SelectMany(term => term.ColumnNames().Zip(term.ColumnParts())
                .Append((term.Name(), Array.ConvertAll(term.Parts, part => part.Name()))))
            .ToLookup(product => product.Item1, product => product.Item2);
        IEnumerable<string> columns =
        [
            .. terms.SelectMany(term => term.Parts, (_, part) => part.Variable), .. terms.Select(term => term.Name()),
            .. features, .. data.PredictorNames, .. levels.Keys, .. tasks.Select(task => task.Response.Text),
            .. data.TextPredictors.Concat(data.Covariates).Select(variable => variable.Term),
        ];
        string? OfColumn(string name) =>
            levels.TryGetValue(name, out var one) ? OfIndicator(one.Column, one.Level) : Find(name) ?? OfParts(name);
        string? OfParts(string name) =>
            splines[name].FirstOrDefault() is { } spline && Find(spline.Variable) is { } label
                ? (spline with { Variable = label }).Name
            : products[name].FirstOrDefault() is { } parts && parts.Any(part => OfColumn(part) is not null)
                ? string.Join(" × ", parts.Select(part => OfColumn(part) ?? part))
            : null;
        string? OfTask(string name) => (tasks is [{ By: { } by }] ? Find($"{by}={name}") : null) ?? Find(name);
        var labels = new Labels(
            Distinct(columns, OfColumn),
            Distinct(data.Tasks.Select(task => task.Name), OfTask),
            levels.Keys.Where(level => Find(level) is not null).ToDictionary(level => level, level => Find(level)!));
        Notices.AddRange(Unused(data, tasks));
        return labels;
    }

    private static string Key(string name) => string.Join('=', name.Split('=').Select(NameIndex.Plain));

    // The report tells its rows apart by what it prints, so labels that clash keep the name beside them.
    private static Dictionary<string, string> Distinct(IEnumerable<string> names, Func<string, string?> find)
    {
        var all = names.Distinct().Select(name => (Name: name, Label: find(name))).ToList();
        var uses = all.CountBy(one => one.Label ?? one.Name).ToDictionary();
        return all.Where(one => one.Label is not null)
            .ToDictionary(one => one.Name, one => uses[one.Label!] > 1 ? $"{one.Label} ({one.Name})" : one.Label!);
    }

    private string? OfIndicator(string column, string level)
    {
        var ofColumn = Find(column);
        var ofLevel = Find($"{column}={level}");
        return (ofColumn ?? ofLevel) is null ? null : $"{ofColumn ?? column}: {ofLevel ?? level}";
    }

    private string? Find(string name)
    {
        var found = index.Find(Key(name));
        used.UnionWith(found.Select(entry => entries[entry].Key));
        return found is [var first, ..] ? entries[first].Value.ReplaceLineEndings(" ").Trim() : null;
    }

    // A dictionary describes more than one analysis uses, so only one that matches nothing is remarked on.
    private IEnumerable<Notice> Unused(Dataset data, TaskSpec[] tasks)
    {
        var unprinted = data.Covariates
            .SelectMany(
                covariate => covariate.Levels?.Distinct() ?? [], (covariate, level) => $"{covariate.Name}={level}");
        foreach (var name in unprinted.Concat(tasks.Select(task => task.By).OfType<string>()))
            Find(name);
        if (spec.Given.Select(one => one.Name).Except(used).ToArray() is [_, ..] idle)
        {
            yield return Notice.Warning(
                "label-unused",
                $"'labels' has {Wording.Quoted(idle)}, which no task, predictor, covariate or level is called.");
        }

        if (spec.Files.Length > 0 && !listed.Any(entry => used.Contains(entry.Key)))
        {
            yield return Notice.Warning(
                "label-unused",
                $"No name in {Wording.List(spec.Files)} is that of a task, predictor, covariate or level.");
        }
    }
}
