using MtlSi.Data;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Prediction;

/// <summary>One task's predictions. NaN is a prediction that lacks an input, or a response that is not known.</summary>
/// <param name="Task">The task.</param>
/// <param name="Subjects">Ids, or else row numbers from 1.</param>
/// <param name="Predicted">A measurement, a probability, a mean count or level, or a relative hazard.</param>
/// <param name="Observed">The response; for a binomial task, 1 for the event.</param>
/// <param name="Scored">How many rows have both.</param>
/// <param name="Accuracy">On those rows, after the covariates, as in performance.csv.</param>
internal sealed record TaskPredictions(
    string Task, string[] Subjects, double[] Predicted, double[] Observed, int Scored, Accuracy Accuracy)
{
    /// <summary>Of each level of an ordinal task, or of a survival task's event by each time asked for.</summary>
    public ChanceColumn[] Chances { get; init; } = [];

    /// <summary>Whether the accuracy's AUC is a concordance.</summary>
    public bool IsRanked { get; init; }

    /// <summary>Each prediction's row in the task's first source, and how many rows that source has.</summary>
    public (int[] Rows, int Count) InSource { get; init; } = ([], 0);
}

/// <summary>Applies a fitted model to new subjects.</summary>
internal sealed class Predictor(LoadedSpec written, FittedModel model, string folder)
{
    private readonly LoadLog log = new();
    private readonly LoadSettings settings =
        LoadSettings.Of(TaskPatterns.Expand(written, Array.ConvertAll(model.Tasks, task => task.Name)));

    public Notice[] Notices => [.. log.Notices.DistinctBy(notice => notice.Message)];

    /// <summary>Those by which a survival task's risk is wanted.</summary>
    public double[] Times { get; init; } = [];

    /// <summary>The arguments are the values of --data and --ids, whose paths start from the folder.</summary>
    public TaskPredictions[] Predict(string[] data, string[] ids)
    {
        if (Times is not [] && model.Tasks.All(task => task.Link?.Survival is null))
            throw new InputException("times are for a survival task, and this model has none; leave them out");
        var opener = new NewSources(settings.Spec, folder, log.Notices);
        var sources = opener.Open(data, ids, ModelInputs.Names(model, model.Tasks));
        TrainingUnits.Check(settings.Spec, sources, ModelInputs.Names(model, model.Tasks));
        var own = model.Tasks
            .GroupBy(task => string.Join('\n', Sources(task, sources, opener.AreNamed).Select(source => source.Name)))
            .Where(tasks => tasks.Key != "")
            .ToList();
        var predictions = own.SelectMany(tasks => Predict([.. tasks], Sources(tasks.First(), sources, opener.AreNamed)))
            .ToList();
        foreach (var source in sources.Where(
            source =>
                source.Table.Edges is not null && source.Table.Numbers.FisherZ != model.FisherZ.Contains(source.Name)))
        {
            log.Notices.Add(Notice.Warning("transform-differs",
                $"The model was fitted with another 'transform' for '{source.Name}' than the spec has now. "
                + "The predictions are wrong unless the new edges end up on the old scale."));
        }

        log.Notices.InsertRange(0, sources.SelectMany(source => source.Table.Notices));
        if (predictions.Count > 0)
            return [.. predictions.OrderBy(one => Array.FindIndex(model.Tasks, task => task.Name == one.Task))];
        var taskNames = Wording.Quoted(model.Tasks.Select(task => task.Name));
        throw sources[0].Table.File.Error($"no row belongs to a task of the model, which has {taskNames}");
    }

    private TaskSpec? SpecOf(TaskModel task) =>
        settings.By is null ? Array.Find(settings.Tasks, one => one.Name == task.Name) : settings.Tasks[0];

    // A task with its own sources is predicted on the files given for those, and on any that no task names.
    private Source[] Sources(TaskModel task, Source[] given, bool areNamed)
    {
        if (!areNamed || SpecOf(task) is not { From: [_, ..] from })
            return given;

        bool IsOwn(Source source) => from.Contains(source.Name);
        bool IsShared(Source source) => !settings.Tasks.Any(other => other.From.Contains(source.Name));
        return given.Any(IsOwn) ? [.. given.Where(source => IsOwn(source) || IsShared(source))] : [];
    }

    private IEnumerable<TaskPredictions> Predict(TaskModel[] tasks, Source[] sources)
    {
        var scope = new ColumnScope(sources, []);
        var where = settings.Where?.Bind(scope, new Mistakes(settings.Spec), "where");
        var rows = Loader.JoinAll([(scope, sources)], settings, log).Rows[0];
        Loader.Want([rows]);
        log.Notices.AddRange(RowNames.CheckIds(sources));
        if (where is not null)
            rows = Part.ApplyWhere(rows, where, settings, log);
        else if (settings.Where is not null)
            log.Notices.Add(
                Notice.Warning(
                    "where-skipped", "The new data lack the columns of 'where', so every row was predicted."));

        var inputs = new ModelInputs(model, tasks, rows, settings.Spec, log.Notices);
        var sums = inputs.WeightedSums(tasks, folder);
        var subjects = sources.Any(source => source.HasIds) ? rows.Subjects
            : Array.ConvertAll(rows.Positions, position => $"{position + 1}");
        var labels = settings.By is { } by && scope.Has(by) ? TaskOfEachRow(rows, by) : null;
        var unseen = new List<UnseenLevel>();
        var lacking = new SortedSet<int>();
        foreach (var (k, task) in tasks.Index())
        {
            var own = rows.Where(row => labels is null || labels[row] == task.Name);
            void Hear(UnseenLevel level)
            {
                if (labels is null || labels[level.Row] == task.Name)
                    unseen.Add(level);
            }

            double[] Sum(double intercept, Effect[] effects) =>
                RowSet.Pick(inputs.Sum(intercept, effects, task.Means, Hear), own);

            var text = Sum(0, task.TextPredictors);
            var explained = Sum(task.PredictorFit.Intercept, task.PredictorFit.Effects);
            double[] adjusted = [.. own.Select((row, i) => sums[k][row] + text[i] - explained[i])];
            var baseline = Sum(task.ResponseFit.Intercept, task.ResponseFit.Effects);
            var ownRows = rows.Keep(own);
            var given = settings.By is null || labels is not null ? Given(task, ownRows) : null;
            var observed =
                given is null ? Arrays.Filled(own.Length, double.NaN) : Observed(task, ownRows, given.Response!);
            double[] predicted = [.. adjusted.Zip(baseline, (a, b) => a + b)];
            var forecast = Forecast.Linear(observed.Minus(baseline), adjusted, task.TrainingMeanSquare);
            ChanceColumn[] chances = [];
            if (task.Link is { } fit)
            {
                var linked = new LinkedPredictions(task, ownRows, given, observed, settings.Spec, log.Notices);
                var alone = Sum(fit.BaselineFit.Intercept, fit.BaselineFit.Effects);
                forecast = linked.Forecast(predicted, alone, task.TrainingMeanSquare);
                chances = linked.Chances(predicted, Times);
                predicted = linked.Predicted(predicted);
            }

            lacking.UnionWith(own.Where((_, i) => double.IsNaN(predicted[i])));
            var scored = ownRows.Where(i => !double.IsNaN(predicted[i] + forecast.Observed[i]));
            var accuracy = Accuracy.OfOne(forecast.OnRows(scored));
            if (own.Length > 0)
            {
                yield return new(task.Name, RowSet.Pick(subjects, own), predicted, observed, scored.Length, accuracy)
                {
                    Chances = chances,
                    IsRanked = forecast.Ranking is not null,
                    InSource = (ownRows.InSource[sources[0]], sources[0].Table.Rows),
                };
            }
        }

        foreach (var factor in unseen.GroupBy(level => level.Factor))
        {
            var levels = Wording.Quoted(factor.Select(level => Excerpt.Of(level.Level)).Distinct(), 5);
            Warn("unseen-level", [.. factor.Select(level => level.Row).Distinct().Order()], subjects,
                $"a level of '{factor.Key}' that training did not see ({levels}), and got no effect of its own");
        }

        if (tasks[0].Means is not null)
            Warn("imputed", inputs.RowsWithGaps, subjects, "a missing predictor or covariate, which was imputed");
        Warn("incomplete-rows", lacking, subjects, "a missing predictor or covariate, and so an empty prediction");
        if (labels is not null)
        {
            Warn("unknown-task", rows.Where(row => !tasks.Any(task => task.Name == labels[row])), subjects,
                $"a '{settings.By}' that is no task, and no prediction");
        }
    }

    private string?[] TaskOfEachRow(RowSet rows, string by)
    {
        var names = Array.ConvertAll(model.Tasks, task => task.Name);
        var match = new LevelMatch(names);
        string? Respelt(string? label) =>
            label is not null && match.Find(label) is { } task ? model.Tasks[task].Name : label;
        return Array.ConvertAll(rows.LabelsAmong(by, [.. names]), Respelt);
    }

    // Null where the new rows lack the response. A time is of no use without the entry that the spec names.
    private BoundTask? Given(TaskModel task, RowSet rows)
    {
        if (SpecOf(task) is not { } own)
            return null;
        var path = $"tasks.{Array.IndexOf(settings.Tasks, own)}";
        var given = BoundTask.Of(
            own,
            rows.Scope,
            (expression, key) => expression.Bind(rows.Scope, new Mistakes(settings.Spec), $"{path}.{key}"));
        if (given.Response is null)
            return null;
        if (Scales.Difference(model.Scales, own.Response.Text, given.Response) is { } difference)
        {
            log.Notices.Add(Notice.Warning("scale-differs", $"No observed values are given, since {difference}."));
            return null;
        }

        var isTimed = task.Link?.Survival is not null && given.Time is not null
            && (own.Entry is null || given.Entry is not null);
        return isTimed ? given : given with { Time = null, Entry = null };
    }

    private static double[] Observed(TaskModel task, RowSet rows, BoundExpression response)
    {
        if (task.Link is { Event: { } happened, Other: { } other })
            return Coded(task.Name, rows, response, [new(other, 0), new(happened, 1)]);
        if (task.Link?.Ordinal is { } ordinal && !(ordinal.AreNumbers() && rows.Evaluate(response).Numbers is not null))
            return Coded(task.Name, rows, response, ordinal.Levels);
        return rows.Evaluate(response).Numbers
            ?? throw rows.Scope.Own[0].Table.File.Error(
                $"the response '{task.Name}' is text; make it numeric, or remove it");
    }

    private static double[] Coded(string task, RowSet rows, BoundExpression response, OrderedLevel[] levels)
    {
        var names = Array.ConvertAll(levels, level => level.Name);
        var match = new LevelMatch(names);
        double Code(string? level, int row) => level is null ? double.NaN
            : match.Find(level) is { } place ? levels[place].Value
            : throw new InputException(
                $"{rows.Place(response.Columns[0], row)}: the response '{task}' is '{Excerpt.Of(level)}', and the " +
                $"model knows {Wording.Quoted(names)}; correct it, or list it under 'missing'");
        return [.. ResponseColumn.LevelsOf(rows.Evaluate(response)).Select(Code)];
    }

    private void Warn(string code, IReadOnlyCollection<int> rows, string[] subjects, string what)
    {
        if (rows.Count > 0)
        {
            log.Notices.Add(
                new Notice(
                    Severity.Warning, code, $"{Wording.Count(rows.Count, "row")} had {what}.",
                    RowSet.Pick(subjects, [.. rows])));
        }
    }
}
