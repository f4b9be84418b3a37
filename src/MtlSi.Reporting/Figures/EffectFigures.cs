using MtlSi.Reporting.Drawing;
using MtlSi.Reporting.Model;
using MtlSi.Reporting.Results;

namespace MtlSi.Reporting.Figures;

/// <summary>The pairs of networks, and the clearest associations.</summary>
internal static class EffectFigures
{
    private const int MostRows = 40;
    private const int MostEdges = 15;
    private const double LargestStatistic = 6;

    public static Figure? Pairs(AnalysisResults results)
    {
        if (results.Questions.Pairs is not { } pairs)
            return null;
        var panels = from map in results.Connectomes
                     where map.Networks is not null
                     from model in pairs.Models()
                     from found in Shown(results, model.Table)
                     select PairPanel(results, map, model, found);
        var caption = Phrases.Sentences(
            "The t statistic of each subject’s mean edge within a network or between two"
                + (pairs.Joint is null ? ", taken alone." : ": taken alone, and given all other pairs (joint)."),
            $"A dot marks a discovery, at {results.Rate()} within each model.",
            results.AdjustsForAnything() ? $"All are adjusted for {results.AdjustedFor()}." : null,
            results.HasManyTasks() ? $"These are the {Panels.Few} {results.TaskNoun()} with the most." : null);
        static Colour Shade(double t) => Colour.Diverging(t / LargestStatistic);
        var scale = Keys.Scale("t statistic", -LargestStatistic, LargestStatistic, Shade, -6, -3, 0, 3, 6);
        return new("networks", "Pairs of networks", caption, panels.Folded(12), scale) { Zoom = MapFigures.Zoom };
    }

    public static Figure? Clearest(AnalysisResults results)
    {
        if (results.Questions.Associations is not { } table)
            return null;
        var sound = FoundEffects.Of(results, table).Where(one => one.IsSound);
        FoundEffects[] tasks = [.. sound.OrderByDescending(one => one.All.Length).Take(Panels.Few)];
        var (nameOf, most) = (results.AssociationNames(), results.Connectomes is [] ? MostRows : MostEdges);
        var caption = Phrases.Sentences(
            $"The {results.ColumnNoun()}s that are discoveries on their own, at {results.Rate()}"
                + (tasks.Any(one => one.All.Length > most) ? $"; up to {most} of the clearest for a task." : "."),
            results.AdjustsForAnything()
                ? $"Each is adjusted for {results.AdjustedFor()}, and not for the others."
                : null,
            $"Estimates and {Numbers.Percent(results.Settings.Level)} intervals allow for the picking; a grey tick is "
                + "the plain estimate.");
        var panels = tasks.Select(found => Forest(table.Tasks[found.Position], found, nameOf, most));
        return tasks is [] ? null : new("clearest", "The clearest associations", caption, [.. panels]);
    }

    // Of many tasks, those with the most discoveries alone, so that both models show the same.
    private static FoundEffects[] Shown(AnalysisResults results, EffectTable table)
    {
        var tasks = FoundEffects.Of(results, table);
        var alone = FoundEffects.Of(results, results.Questions.Pairs!.Alone);
        var ranked = tasks.OrderByDescending(one => alone[one.Position].All.Length);
        return results.HasManyTasks() ? [.. ranked.Take(Panels.Few)] : tasks;
    }

    private static Canvas PairPanel(
        AnalysisResults results, ConnectomeMap map, (string Model, EffectTable Table) model, FoundEffects found)
    {
        var effects = model.Table.Tasks[found.Position];
        var discoveries = found.All.ToDictionary(one => one.Column);
        PairValue ValueOf(NetworkPairName pair, int j)
        {
            var t = effects.Estimates[j] / effects.StandardErrors[j];
            var tip = discoveries.TryGetValue(j, out var one)
                ? $"{one.PerSd.InWords()} per SD"
                : $"t = {Numbers.Fixed(t, 1)}";
            return new(pair.First, pair.Second, t, tip) { IsMarked = one is not null };
        }

        var all = results.Questions.Pairs!.Pairs;
        PairValue[] values = [.. all.Select(ValueOf).Where((_, j) => all[j].Source == map.Source)];
        var remark = model.Model + (found.IsDoubtful ? ", may be chance" : "");
        return NetworkPanel.Draw(results.MapName(map, found.Task.Name), remark, map, values, LargestStatistic);
    }

    private static Canvas Forest(TaskEffects effects, FoundEffects found, Func<int, string> nameOf, int most)
    {
        const double Width = 2 * Plot.PanelWidth;
        FoundEffect[] rows = [.. found.All.Take(most).OrderByDescending(one => one.PerSd.Estimate)];
        string[] names = [.. rows.Select(one => nameOf(one.Column))];
        var scale = found.Task.Scale;
        double[] limits =
            [scale.IsRatio ? 1 : 0, .. rows.SelectMany(one => new[] { one.PerSd.Lower, one.PerSd.Upper })];
        var title = $"{Phrases.Capitalized(found.Task.Measure())}, per SD";
        var axis = scale.IsRatio ? Axis.Log(title, limits) : Axis.Linear(title, limits);
        var font = Font.Small with { Colour = Colour.Ink };
        var layout = new RowLayout(13) { Width = Width, Names = new(names, font, 0.6 * Width) };
        var remark = rows.Length < found.All.Length
            ? $"{rows.Length} of {found.All.Length:N0} found"
            : $"{rows.Length} found";
        var plot = new Plot(found.Task.Name, remark, axis, names, layout);
        plot.MarkX(limits[0]);
        foreach (var (i, one) in rows.Index())
        {
            var (y, colour) = (plot.Row(i), Colour.OfSign(one.IsPositive ? 1 : -1));
            var plain = one.Interval with { Estimate = one.Interval.PlainEstimate };
            var tick = plot.X(Effect.Of(plain, scale, effects.Sds[one.Column]).Estimate);
            plot.Canvas.Line(plot.X(one.PerSd.Lower), y, plot.X(one.PerSd.Upper), y, colour, 1.6);
            plot.Canvas.Line(tick, y - 4, tick, y + 4, Colour.Grey);
            plot.Canvas.Dot(plot.X(one.PerSd.Estimate), y, 2.6, colour, tip: $"{names[i]}: {one.PerSd.InWords()}");
        }

        return plot.Canvas;
    }
}
