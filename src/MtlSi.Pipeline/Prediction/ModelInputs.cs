using MtlSi.Data;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Prediction;

/// <summary>A row whose level of a factor is new since training.</summary>
internal readonly record struct UnseenLevel(string Factor, string Level, int Row);

/// <summary>
/// The columns that some of a model's tasks need, found by name among new rows. Predictors with no weight are not
/// needed.
/// </summary>
internal sealed class ModelInputs
{
    private const int Band = 16;

    private readonly RowSet rows;
    private readonly List<Notice> notices;
    private readonly Dictionary<string, BuiltTerm> termOf;
    private readonly int[] weighted;
    private readonly InputColumn[] numeric;
    private readonly Dictionary<(string Name, bool IsFactor), ColumnValues> variables = [];

    public ModelInputs(FittedModel model, TaskModel[] tasks, RowSet rows, LoadedSpec spec, List<Notice> notices)
    {
        this.rows = rows;
        this.notices = notices;
        weighted = Weighted(model, tasks);
        termOf = BuiltColumns(model);
        var indicators = Indicators(tasks);
        var effects = Variables(model, tasks);
        var all = spec.Settings;
        TermList?[] lists = [all.Predictors, all.Covariates, all.Keep, .. all.Tasks.Select(task => task.Covariates)];
        var written = string.Join(' ', lists.Select(list => list?.Quoting(rows.Scope).Text));
        var terms = Names(model, tasks).ToDictionary(name => name, name => Find(name, written, spec));
        if (terms.Where(term => term.Value is null).Select(term => term.Key).ToArray() is [_, ..] absent)
        {
            var others = spec.Settings.Data.Select(source => source.Name)
                .Except(rows.Scope.Own.Select(source => source.Name)).ToArray();
            var otherwise = others.Length > 0
                ? "; give each source that holds them as --data SOURCE=FILE " +
                    $"(the spec also has {Wording.Quoted(others)})"
                : "; add them under the same names";
            var hint = absent.Length == 1
                ? Wording.DidYouMean(absent[0], rows.Scope.Names.Except(terms.Keys), otherwise)
                : otherwise;
            throw rows.Scope.Own[0].Table.File.Error(
                $"the model needs {Wording.Count(absent.Length, "column")} that the new data lack: " +
                Wording.Quoted(absent, 5) + hint);
        }

        foreach (var (name, term) in terms)
        {
            if (term?.Value is { } value && Scales.Difference(model.Scales, name, value) is { } difference)
                throw rows.Scope.Own[0].Table.File.Error($"{difference}; give the same items, empty if need be");
        }

        foreach (var (name, isFactor) in effects)
        {
            if (indicators.TryGetValue(name, out var marked))
            {
                var lacks = Array.ConvertAll(Numbers(terms[marked]!.Value), value => double.IsNaN(value) ? 1.0 : 0.0);
                variables[(name, false)] = ColumnValues.Of(lacks);
                continue;
            }

            var term = terms[name]!.Value;
            variables[(name, isFactor)] = isFactor && term.Column is not null ? Levels(name, tasks)
                : isFactor ? Part.ValuesOf(term with { IsFactor = true }, rows) : ColumnValues.Of(Numbers(term));
        }

        numeric = [.. weighted.Select(j => terms[model.Columns[j]]!.Value).Select(term =>
            term.Column is { } column && column.Table.TextCells(column.Index) == 0
                ? new InputColumn(term.Name, term, null)
                : InputColumn.Computed(term, ColumnValues.Of(Numbers(term))))];
        var codes = new SuspectedCodes();
        var gaps = Gaps.Of(numeric, rows, codes);
        RowsWithGaps = rows.Where(row => gaps.InRow[row] || variables.Values.Any(values => values.IsMissing(row)));
        var slopes = effects.Where(effect => !effect.IsFactor).Select(effect => terms.GetValueOrDefault(effect.Name));
        foreach (var column in slopes.Select(term => term?.Column).OfType<ColumnRef>())
            codes.Check(column, rows);
        notices.AddRange(codes.MissingCodes());
    }

    public int[] RowsWithGaps { get; }

    public static string[] Names(FittedModel model, TaskModel[] tasks)
    {
        var indicators = Indicators(tasks);
        var variables = Variables(model, tasks).Select(one => indicators.GetValueOrDefault(one.Name, one.Name));
        return [.. Weighted(model, tasks).Select(j => model.Columns[j]).Concat(variables).Distinct()];
    }

    /// <summary>
    /// For each task and row, the weights times the numeric predictors; NaN where one is missing and not imputed.
    /// </summary>
    public double[][] WeightedSums(TaskModel[] tasks, string folder)
    {
        var sums = Array.ConvertAll(tasks, _ => new double[rows.Rows]);
        var (source, weights) = (Stacking.Store([(numeric, rows)]).Open(folder),
            Array.ConvertAll(tasks, task => RowSet.Pick(task.Weights, weighted)));
        Work.For((rows.Rows + Band - 1) / Band, band =>
        {
            var values = new double[weighted.Length];
            for (var row = band * Band; row < Math.Min(rows.Rows, (band + 1) * Band); row++)
            {
                source.Read([row], 0, values.Length, values);
                for (var k = 0; k < tasks.Length; k++)
                {
                    for (var j = 0; j < values.Length; j++)
                    {
                        var mean = tasks[k].Means?.Columns[weighted[j]] ?? double.NaN;
                        var value = double.IsNaN(values[j]) ? mean : values[j];
                        sums[k][row] += weights[k][j] == 0 ? 0 : weights[k][j] * value;
                    }
                }
            }
        });
        return sums;
    }

    /// <summary>
    /// The sum of some effects on each row. <paramref name="unseen"/> hears of each factor and row with a level new
    /// since training.
    /// </summary>
    public double[] Sum(double intercept, Effect[] effects, TaskMeans? means, Action<UnseenLevel> unseen)
    {
        var sums = Enumerable.Repeat(intercept, rows.Rows).ToArray();
        var isBuilt = effects.Where(Counts).ToLookup(effect => termOf.ContainsKey(effect.Name));
        foreach (var own in isBuilt[true].GroupBy(effect => termOf[effect.Name]))
        {
            var columns = own.Key.ColumnNames().Zip(own.Key.Columns(part => Coded(part, means))).ToDictionary();
            foreach (var effect in own)
                Numerics.Vectors.AddScaled(sums, effect.Slope ?? 0, columns[effect.Name]);
        }

        foreach (var effect in isBuilt[false])
        {
            var values = variables[(effect.Name, effect.Levels is not null)];
            var levels = new LevelMatch([.. effect.Levels?.Select(level => level.Level) ?? []]);
            var mean = MeanOf(effect.Name, means);
            var missingLevel = means is null ? null : MissingIndicators.MissingLevel;
            for (var row = 0; row < sums.Length; row++)
            {
                if (effect.Slope is { } slope)
                    sums[row] += slope * (values.IsMissing(row) ? mean : values.Numbers![row]);
                else if ((values.Texts![row] ?? missingLevel) is not { } level)
                    sums[row] = double.NaN;
                else if (levels.Find(level) is { } known)
                    sums[row] += effect.Levels![known].Value;
                else
                    unseen(new UnseenLevel(effect.Name, level, row));
            }

            if (levels.Respelt.Any())
                notices.Add(Notice.Note(
                    "level-respelt", $"In '{effect.Name}', the model read {Wording.List(levels.Respelt)}."));
        }

        return sums;
    }

    private static double MeanOf(string variable, TaskMeans? means) =>
        means?.Covariates.FirstOrDefault(covariate => covariate.Name == variable)?.Mean ?? double.NaN;

    private static Dictionary<string, BuiltTerm> BuiltColumns(FittedModel model) => (model.Built ?? [])
        .SelectMany(term => term.ColumnNames(), (term, column) => (column, term)).DistinctBy(one => one.column)
        .ToDictionary();

    // Those that have an effect, or of which a column that has one is built.
    private static (string Name, bool IsFactor)[] Variables(FittedModel model, TaskModel[] tasks)
    {
        var terms = BuiltColumns(model);
        IEnumerable<(string, bool)> Of(Effect effect) => terms.TryGetValue(effect.Name, out var term)
            ? term.Parts.Select(part => (part.Variable, part.Levels is not null))
            : [(effect.Name, effect.Levels is not null)];
        return [.. Effects(tasks).SelectMany(Of).Distinct()];
    }

    private static int[] Weighted(FittedModel model, TaskModel[] tasks) =>
        [.. Enumerable.Range(0, model.Columns.Length).Where(j => tasks.Any(task => task.Weights[j] != 0))];

    /// <summary>The covariate whose gaps each possible indicator marks.</summary>
    private static Dictionary<string, string> Indicators(TaskModel[] tasks) => tasks
        .SelectMany(task => task.Means?.Covariates ?? [], (_, covariate) => covariate.Name).Distinct()
        .ToDictionary(MissingIndicators.IndicatorOf);

    private static bool Counts(Effect effect) => effect.Levels?.Any(level => level.Value != 0) ?? effect.Slope != 0;

    private static IEnumerable<Effect> Effects(TaskModel[] tasks) =>
        tasks.SelectMany(task => task.Effects()).Where(Counts);

    // A level that training did not see counts as the reference.
    private double[] Coded(BuiltPart part, TaskMeans? means)
    {
        var values = variables[(part.Variable, part.Levels is not null)];
        var mean = MeanOf(part.Variable, means);
        if (part.Levels is null)
            return Array.ConvertAll(values.Numbers!, value => double.IsNaN(value) ? mean : value);
        var levels = new LevelMatch(part.Levels);
        var missing = means is null ? double.NaN : levels.Find(MissingIndicators.MissingLevel) ?? 0;
        return Array.ConvertAll(values.Texts!, level => level is null ? missing : levels.Find(level) ?? 0);
    }

    // A computed term is named by its expression.
    private Chosen? Find(string name, string written, LoadedSpec spec)
    {
        if (rows.Scope.Find(name) is [_, ..] columns)
        {
            return ColumnScope.Repeated(columns) is { } repeated ? throw new InputException(repeated)
                : new Chosen(name, rows.Resolve(name));
        }

        return written.Contains(name, StringComparison.Ordinal)
            && new Expression(name).Bind(rows.Scope, new Mistakes(spec), "covariates") is { } value
            ? new Chosen(name, null, value)
            : null;
    }

    private ColumnValues Levels(string name, TaskModel[] tasks)
    {
        var effects = Effects(tasks).Where(effect => effect.Name == name);
        var known = effects.SelectMany(effect => effect.Levels ?? [], (_, one) => one.Level);
        var parts = termOf.Values.Distinct().SelectMany(term => term.Parts).Where(part => part.Variable == name);
        return ColumnValues.Of(rows.LabelsAmong(name, [.. known, .. parts.SelectMany(part => part.Levels ?? [])]));
    }

    private double[] Numbers(Chosen term)
    {
        if (term.Column is { } column && !ColumnKinds.IsTimes(column))
            return column.Table.NumbersOf(column.Index, rows.InSource[column.Source]);
        var values = Part.ValuesOf(term, rows);
        if (values.Numbers is { } numbers)
            return numbers;
        var obstacle = TimeInputs.Obstacle(values);
        return TimeInputs.AsDays(term, values, notices)?.Numbers ?? throw rows.Scope.Own[0].Table.File.Error(
            $"'{term.Name}' is text here but was numeric in training; {obstacle ?? "code it alike"}");
    }
}
