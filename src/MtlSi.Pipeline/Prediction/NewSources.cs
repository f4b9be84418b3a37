using MtlSi.Data;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Prediction;

/// <summary>
/// Opens new subjects' files with the settings of the spec's sources. No file of the old subjects is joined in unless
/// it is given, since new ids may repeat old ones.
/// </summary>
internal sealed class NewSources(LoadedSpec spec, string folder, List<Notice> notices)
{
    /// <summary>Whether the files were given as SOURCE=FILE, which says whose rows they are.</summary>
    public bool AreNamed { get; private set; }

    /// <param name="data">The values of --data.</param>
    /// <param name="ids">The values of --ids.</param>
    /// <param name="needed">The model's columns, which tell which source a file with no name stands for.</param>
    public Source[] Open(string[] data, string[] ids, string[] needed)
    {
        var (files, lists) = (Array.ConvertAll(data, value => Split("--data", value)),
            Array.ConvertAll(ids, value => Split("--ids", value)));
        if (files is [(null, var only)] && lists.Length <= 1)
            return [OpenLone(only, lists.Select(list => list.Path).FirstOrDefault(), needed)];

        AreNamed = true;
        foreach (var (option, given) in new[] { ("--data", files), ("--ids", lists) })
        {
            if (given.Any(one => one.Source is null) && files.Length > 1)
            {
                throw new InputException(
                    $"{option}: with several files, name the source of each, " +
                    $"as in {option} {spec.Settings.Data[0].Name}=FILE");
            }

            if (given.CountBy(one => one.Source?.Name ?? "").FirstOrDefault(count => count.Value > 1).Key is { } twice)
                throw new InputException($"{option}: the source '{twice}' is given twice; give it once");
        }

        var idsAlone = lists.Where(list => list.Source is not null && !files.Any(file => file.Source == list.Source));
        if (idsAlone.FirstOrDefault().Source is { } idle)
            throw new InputException($"--ids: the source '{idle.Name}' has no --data; give its file too");
        return [.. files.OrderBy(file => file.Source!.Name, StringComparer.Ordinal).Select(file =>
            Open(
                file.Source!, file.Path, lists.FirstOrDefault(list => (list.Source ?? file.Source) == file.Source).Path,
                notices))];
    }

    private (SourceSpec? Source, string Path) Split(string option, string value)
    {
        var names = Array.ConvertAll(spec.Settings.Data, source => source.Name);
        if (value.Split('=', 2) is not [var name, var path] || File.Exists(Path.Combine(folder, value))
            || name.Contains('/'))
            return (null, value.Length > 0 ? value : throw new InputException($"{option} needs a file"));
        return new NameIndex(names).Find(name) is [var index] && path.Length > 0 ? (spec.Settings.Data[index], path)
            : throw new InputException(
                $"{option} {value}: expected SOURCE=FILE, "
                + $"where the spec's sources are {Wording.Quoted(names)}{Wording.DidYouMean(name, names)}");
    }

    // One file stands for whichever source's settings find most of the model's columns in it.
    private Source OpenLone(string path, string? ids, string[] needed)
    {
        var (opened, failures) = (new List<(Source Source, List<Notice> Notices)>(), new List<InputException>());
        string[] missing = [.. spec.Settings.Data.SelectMany(source => source.Missing).Distinct()];
        ColumnCodesSpec[] byColumn = [.. spec.Settings.Data.SelectMany(source => source.MissingByColumn)];
        ColumnCodesSpec[] notMissing = [.. spec.Settings.Data.SelectMany(source => source.NotMissing)];
        foreach (var source in spec.Settings.Data)
        {
            try
            {
                var own = new List<Notice>();
                var merged = source with { Missing = missing, MissingByColumn = byColumn, NotMissing = notMissing };
                opened.Add((Open(merged, path, ids, own), own));
            }
            catch (InputException error)
            {
                failures.Add(error);
            }
        }

        int Found(Source source) => needed.Count(name => source.Table.Index.Find(name).Length > 0);
        var best = opened.OrderByDescending(one => (Found(one.Source), one.Source.HasIds)).FirstOrDefault();
        if (best.Source is null || (failures.Count > 0 && Found(best.Source) == 0))
            throw failures[0];
        notices.AddRange(best.Notices);
        return best.Source;
    }

    private Source Open(SourceSpec source, string path, string? ids, List<Notice> own)
    {
        var isPattern = path.Contains("{id}", StringComparison.Ordinal);
        var isSameKind = Path.GetExtension(path)
            .Equals(Path.GetExtension(source.File ?? source.Files), StringComparison.OrdinalIgnoreCase);
        var asked = isSameKind ? source : source with { Sheet = null, Variable = null };
        var options = Sources.Options(asked, spec, headOnly: false, own) with
        {
            Folder = folder,
            File = isPattern ? null : path,
            Pattern = isPattern ? path.Replace('\\', '/') : null,
            IdsFile = ids,
        };

        // New rows need not have ids.
        var opened = Source.Open(options);
        return opened.HasIds || options.IdColumn is null ? opened : Source.Open(options with { IdColumn = null });
    }
}
