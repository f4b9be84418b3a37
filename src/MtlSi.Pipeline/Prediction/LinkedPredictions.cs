using MtlSi.Data;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Prediction;

/// <summary>A further column of predictions.csv.</summary>
internal sealed record ChanceColumn(string Name, double[] Values);

/// <summary>Turns the linear predictors of a task with a link into what is predicted and scored.</summary>
internal sealed class LinkedPredictions
{
    private readonly string task;
    private readonly TaskLink link;
    private readonly RowSet rows;
    private readonly List<Notice> notices;
    private readonly RankedParts? parts;
    private readonly Response response;

    /// <param name="model">The task's.</param>
    /// <param name="rows">Its new rows.</param>
    /// <param name="given">Its time and entry, where the new rows have them.</param>
    /// <param name="observed">Its coded responses.</param>
    /// <param name="spec">Locates mistakes.</param>
    /// <param name="notices">Takes the warnings.</param>
    public LinkedPredictions(
        TaskModel model, RowSet rows, BoundTask? given, double[] observed, LoadedSpec spec, List<Notice> notices)
    {
        task = model.Name;
        link = model.Link!;
        this.rows = rows;
        this.notices = notices;
        parts = link.Survival?.Parts() ?? link.Ordinal?.Parts();

        // The offset and the strata are the model's own, whatever the spec has become.
        var bound = new BoundTask(Response: null, given?.Time, given?.Entry)
        {
            Offset = link.Offset is not { } offset ? null
                : Expression.Of(offset).Bind(rows.Scope, new Mistakes(spec), "tasks") ?? throw Lacks("offset", offset),
            Strata = Array.ConvertAll(
                link.Survival?.StrataColumns ?? [], name => rows.Scope.Has(name) ? name : throw Lacks("strata", name)),
        };
        var companions = new CompanionReader(rows, bound, task).Read();
        if (link.Survival is not null)
            companions = companions with { Times = companions.Times ?? Arrays.Filled(rows.Rows, double.NaN) };
        double[] scored =
            [.. observed.Select((y, row) => CompanionReader.Lack(companions, row) is null ? y : double.NaN)];
        response = companions.ResponseOf(ResponseFamily.Named(link.Family)!, scored, StratumNumbers());
    }

    public Forecast Forecast(double[] eta, double[] etaAlone, double trainingMeanSquare) =>
        Statistics.Scoring.Forecast.OnLink(response, eta, etaAlone, trainingMeanSquare, parts);

    /// <summary>A mean, a mean level, or a hazard over that at the training means.</summary>
    public double[] Predicted(double[] eta)
    {
        double OfRow(double own) => parts?.Intercepts switch
        {
            Thresholds thresholds => thresholds.Chances(own).Zip(thresholds.Levels, (p, level) => p * level).Sum(),
            BaselineHazards => Math.Exp(own),
            _ => response.Family.Mean(own),
        };
        return Array.ConvertAll(response.WithOffset(eta), OfRow);
    }

    /// <summary>Those of each level, or of the event by each of some times.</summary>
    public ChanceColumn[] Chances(double[] eta, double[] times) => parts?.Intercepts switch
    {
        Thresholds thresholds => [.. link.Ordinal!.Levels.Select(level => OfLevel(thresholds, level, eta))],
        BaselineHazards hazards => Array.ConvertAll(times, time => RiskBy(hazards, time, eta)),
        _ => [],
    };

    private ChanceColumn OfLevel(Thresholds thresholds, OrderedLevel level, double[] eta)
    {
        var place = Array.IndexOf(thresholds.Levels, level.Value);
        double OfRow(double own) => place >= 0 ? thresholds.Chance(place, own) : double.IsNaN(own) ? own : 0;
        return new($"chance_{level.Name}", Array.ConvertAll(response.WithOffset(eta), OfRow));
    }

    private ChanceColumn RiskBy(BaselineHazards hazards, double time, double[] eta)
    {
        var strata = (SurvivalResponse)response;
        bool IsFollowed(int row) => time <= hazards.Of(strata.StratumOf(row)).End;
        double OfRow(double own, int row) =>
            IsFollowed(row) ? 1 - Math.Exp(-hazards.Of(strata.StratumOf(row)).At(time) * Math.Exp(own)) : double.NaN;
        if (rows.Where(row => !IsFollowed(row)) is [_, ..] beyond)
        {
            var reason = link.Survival!.Strata is [{ Name: "", End: var end }]
                ? $"training followed no one beyond {Words.Of(end)}"
                : "training followed no one of their stratum that long";
            notices.Add(Notice.Warning("beyond-follow-up",
                $"{Wording.Count(beyond.Length, "row")} of '{task}' got no risk by {Words.Of(time)}, since {reason}."));
        }

        return new($"risk_{Words.Of(time)}", [.. response.WithOffset(eta).Select(OfRow)]);
    }

    // A stratum that training did not see gets a number of its own.
    private Func<string?, int> StratumNumbers()
    {
        var known = Array.ConvertAll(link.Survival?.Strata ?? [], stratum => stratum.Name);
        var match = new LevelMatch(known);
        var numbers = known.Index().ToDictionary(name => name.Item, name => name.Index);
        int NumberOf(string name) => numbers.TryGetValue(name, out var number) ? number
            : numbers[name] = match.Find(name) ?? numbers.Count;
        return name => NumberOf(name ?? "");
    }

    private InputException Lacks(string key, string written) => rows.Scope.Own[0].Table.File.Error(
        $"the task '{task}' has {key}: {written}, and the new data lack that; add it under the same name");
}
