using System.Text;
using MtlSi.Data;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Opens a spec's sources as far as their headers.</summary>
internal static class Sources
{
    /// <summary>
    /// Every source that cannot be opened is reported in one error. A wrong id column joins
    /// <paramref name="mistakes"/>.
    /// </summary>
    public static Source[] Open(SourceSpec[] specs, bool headOnly, Mistakes mistakes, List<Notice> notices)
    {
        var (sources, failures) = (new List<Source>(), new List<string>());
        foreach (var spec in specs)
        {
            try
            {
                sources.Add(Open(spec, headOnly, mistakes, notices));
            }
            catch (InputException error)
            {
                failures.Add(error.Message);
            }
        }

        return failures.Count == 0 ? [.. sources] : throw new InputException(string.Join('\n', failures.Distinct()));
    }

    /// <summary>A source's settings as the readers take them. Its regions file is read here.</summary>
    public static SourceOptions Options(SourceSpec spec, LoadedSpec whole, bool headOnly, List<Notice> notices)
    {
        var folder = whole.Folder;
        var codePage = spec.Encoding is null ? null : TextDecoder.CodePageCalled(spec.Encoding);
        var read = new ReadOptions
        {
            Missing = spec.Missing,
            NotMissing = Array.ConvertAll(spec.NotMissing, some => new ColumnCodes(some.Columns, some.Codes)),
            Variable = spec.Variable,
            Sheet = spec.Sheet,
            SubjectAxis = spec.SubjectAxis switch
            {
                null => null,
                AxisSetting.First => SubjectAxis.First,
                AxisSetting.Last => SubjectAxis.Last,
                _ => throw new ArgumentOutOfRangeException(nameof(spec)),
            },
            HeadOnly = headOnly,
            OrdersWords = whole.Settings.Version > 2,
        };
        return new SourceOptions(spec.Name, folder, read)
        {
            File = spec.File,
            Pattern = spec.Files,
            IdColumn = spec.Id,
            IdsFile = spec.Ids,
            CodePage = codePage,
            MoreIdColumns = spec.MoreIdColumns,
            MissingByColumn = Array.ConvertAll(spec.MissingByColumn, some => new ColumnCodes(some.Columns, some.Codes)),
            Connectome = spec.Connectome is { } connectome ? Options(connectome, folder, codePage, notices) : null,
        };
    }

    private static ConnectomeOptions Options(
        ConnectomeSpec spec, string folder, Encoding? codePage, List<Notice> notices) => new()
        {
            Regions = spec.Regions is { } file
            ? Regions.Read(DataFile.In(folder, file, codePage), notices, spec.NameColumn, spec.NetworkColumn)
            : null,
            Order = spec.Order switch
            {
                null => null,
                OrderSetting.NumpyTriu => EdgeOrder.ByRow,
                OrderSetting.Nilearn or OrderSetting.MatlabTriu => EdgeOrder.ByColumn,
                _ => throw new ArgumentOutOfRangeException(nameof(spec)),
            },
            IsFromNilearn = spec.Order == OrderSetting.Nilearn,
            FromTimeSeries = spec.From == FromSetting.Timeseries,
            FisherZ = spec.Transform == TransformSetting.FisherZ,
            HasDiagonal = spec.Diagonal is { } diagonal ? diagonal == DiagonalSetting.Kept : null,
            EmptyRegionsAreMissing = spec.EmptyRegions is { } meaning ? meaning == EmptyRegionsSetting.Missing : null,
            Runs = spec.Runs switch
            {
                null => null,
                RunsSetting.Average => RunRule.Average,
                RunsSetting.Concatenate => RunRule.Concatenate,
                _ => throw new ArgumentOutOfRangeException(nameof(spec)),
            },
        };

    private static Source Open(SourceSpec spec, bool headOnly, Mistakes mistakes, List<Notice> notices)
    {
        var (folder, key) = (mistakes.Spec.Folder, $"data.{spec.Name}");
        (string Key, string? Path)[] paths =
            [("file", spec.File), ("ids", spec.Ids), ("connectome.regions", spec.Connectome?.Regions)];
        string Complaint(string part, string path) =>
            $"{mistakes.Spec.Locate($"{key}.{part}", path)}: {MissingFile.Error(DataFile.In(folder, path)).Message}";
        var lost = paths.Where(named => named.Path is not null && !File.Exists(mistakes.Spec.FullPath(named.Path)));
        string[] absent = [.. lost.Select(named => Complaint(named.Key, named.Path!))];
        if (absent.Length > 0)
            throw new InputException(string.Join('\n', absent));

        if (spec.Encoding is { } encoding && TextDecoder.CodePageCalled(encoding) is null)
            mistakes.Add(
                $"{key}.encoding", $"unknown encoding '{encoding}'; give a name such as windows-1251, shift_jis or gbk",
                encoding);
        var source = Source.Open(Options(spec, mistakes.Spec, headOnly, notices));
        var idNames = spec.MoreIdColumns.Prepend(spec.Id).OfType<string>();
        foreach (var id in idNames.Where(name => !source.HasIds && source.Table.Index.Find(name) is []))
        {
            var hint = source.Stored is ArrayTable or MatrixStackTable
                ? "; an array has no id column, so list its ids in a file under 'ids'"
                : NearestColumn(id, source.Table);
            mistakes.Add($"{key}.id", $"{spec.File} has no column '{id}'{hint}", id);
        }

        var byColumn = source.Options.MissingByColumn.Select(some => ("missing", some))
            .Concat(source.Options.Read.NotMissing.Select(some => ("not_missing", some)));
        foreach (var (part, some) in byColumn.Where(one => one.some.Find(source.Table) is []))
        {
            mistakes.Add(
                $"{key}.{part}.{some.Columns}",
                $"{source.Table.File.Name} has no column '{some.Columns}'{NearestColumn(some.Columns, source.Table)}");
        }

        return source;
    }

    private static string NearestColumn(string name, Table table) =>
        Wording.DidYouMean(name, table.Names, otherwise: $"; its columns are {Wording.Quoted(table.Names, 8)}");
}
