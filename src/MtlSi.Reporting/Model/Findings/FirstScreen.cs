using MtlSi.Reporting.Results;
using static MtlSi.Reporting.Model.Phrases;

namespace MtlSi.Reporting.Model;

/// <summary>What is read in a minute: a row for each task, and at most five sentences.</summary>
internal static class FirstScreen
{
    private const int MostSentences = 5;
    private const int MostAsked = 3;
    private const int MostRows = 10;

    /// <summary>Cautions come first, then what the spec keeps or contrasts. The other kinds take turns.</summary>
    public static string[] Brief(AnalysisResults results)
    {
        var hasComponents = results.ExplainedVariance is not [];
        var columns = AssociationFindings.OfColumns(results);
        var discoveries = EffectFindings.InBrief(results, ofKept: false);
        IEnumerable<string?>[] kinds =
        [
            AssociationFindings.OfPairs(results).Take(1),
            hasComponents ? columns : discoveries,
            [SharingSummary.Finding(results)],
            [TermSummary.InBrief(results)],
            !hasComponents ? columns.Take(1) : results.Questions.Associations is null ? discoveries : [],
        ];
        string?[] opening =
        [
            Caveats.Of(results),
            results.Tasks.Length > MostRows ? PredictionFindings.Headline(results) : null,
        ];
        string?[] closing =
        [
            EffectFindings.Meaning(results, isBrief: true),
            results.Main().Method.IsRandomized ? AnalysisFindings.OfOneDraw : null,
        ];
        var contrasts = results.Main().Contrasts.Select(contrast => EffectFindings.OfContrast(results, contrast));
        string[] asked = [.. EffectFindings.InBrief(results, ofKept: true).Concat(contrasts).Take(MostAsked)];
        var room = MostSentences - opening.Concat(closing).OfType<string>().Count();
        var others = kinds
            .SelectMany((kind, rank) => kind.OfType<string>().Take(room).Select((text, turn) => (text, turn, rank)))
            .OrderBy(one => one.turn).Take(room - Math.Min(room, asked.Length))
            .OrderBy(one => one.rank).Select(one => one.text);
        var findings = asked.Take(room).Concat(others).DefaultIfEmpty(NothingFound(results));
        return [.. opening.Concat(findings).Concat(closing).OfType<string>()];
    }

    public static Table Overview(AnalysisResults results)
    {
        var found = results.Found().ToLookup(one => one.Task);
        var terms = results.FoundTerms().ToLookup(one => one.Task);
        var nouns = Capitalized($"{results.PredictorNoun()}s");
        List<(Column Column, Func<int, Cell> Of)> columns =
        [
            (new("Task", ColumnKind.Text), k => new(results.Tasks[k].Name)),
            (new("Predicted", ColumnKind.Text), k => new(PredictionFindings.InBrief(results, results.Tasks[k]))),
        ];
        if (results.Main().Test is not [])
            columns.Add((new(IsGain(results) ? "Gain in score" : "Score"), k => Score(results, k)));
        columns.Add((new(nouns), k => Cell.Count(found[results.Tasks[k].Name].Count())));
        if (results.Terms?.Any(test => !test.IsKept) == true)
            columns.Add((new("Terms"), k => Cell.Count(terms[results.Tasks[k].Name].Count())));
        foreach (var (title, table) in EffectColumns(results))
        {
            var own = FoundEffects.Of(results, table);
            columns.Add((new(title), k => new(own[k].Count, own[k].All.Length)));
        }

        var all = Arrays.Indices(results.Tasks.Length);
        var shown = all.Length > MostRows ? [.. all.OrderBy(k => results.Tasks[k].OverallP).Take(MostRows)] : all;
        var rows = Array.ConvertAll(shown, k => new Row([.. columns.Select(column => column.Of(k))]));
        var caption = Sentences(
            shown.Length < all.Length ? $"The {MostRows} clearest of {all.Length:N0} {results.TaskNoun()}." : null,
            results.Main().Test is [] ? null
                : $"Scores are on held-out rows{(IsGain(results) ? $", beyond {results.AdjustedFor()}" : "")}.",
            Counts(results),
            EffectColumns(results).Any(one => FoundEffects.Of(results, one.Table).Any(task => task.IsDoubtful))
                ? "A ? marks a few that lean on the other tasks, and may well be chance."
                : null);
        return new("overview", "At a glance", caption, [.. columns.Select(column => column.Column)], rows);
    }

    private static string NothingFound(AnalysisResults results) => results.Main().Selected() is []
        ? "Nothing was selected: that does not show that the effects are 0."
        : $"No {results.PredictorNoun()} is {results.FoundWord()}: that does not show that the effects are 0.";

    private static bool IsGain(AnalysisResults results) => results.ComparesModels() && results.AdjustsForAnything();

    private static IEnumerable<(string Title, EffectTable Table)> EffectColumns(AnalysisResults results)
    {
        if (results.Questions.Associations is { } alone)
            yield return (results.ColumnNoun() == "edge" ? "Edges alone" : "Alone", alone);
        foreach (var (model, table) in results.Questions.Pairs?.Models() ?? [])
            yield return ($"Pairs {model}", table);
    }

    private static string Counts(AnalysisResults results)
    {
        var kinds = EffectColumns(results).Any() || results.Terms?.Any(test => !test.IsKept) == true;
        var counted =
            $"Counts are {(results.IsAdjusted() ? "of discoveries" : "of those significant")} {results.Criterion()}";
        if (!kinds)
            return $"{counted}.";
        string?[] meanings =
        [
            $"{results.PredictorNoun()}s given the others",
            results.Terms?.Any(test => !test.IsKept) == true ? "whole terms" : null,
            results.Questions.Associations is null ? null : $"{results.ColumnNoun()}s taken alone",
            results.Questions.Pairs is not { } pairs ? null
                : $"pairs of networks alone{(pairs.Joint is null ? "" : " or given the others (joint)")}",
        ];
        var rate = results.Settings.Adjust == Adjustment.Fdr || !EffectColumns(results).Any()
            ? ""
            : $" (those taken alone or jointly, at {results.Rate()})";
        return $"{counted}{rate}: {Wording.List(meanings.OfType<string>())}. Each column answers its own question at "
            + "its own rate, so do not add them.";
    }

    private static Cell Score(AnalysisResults results, int position)
    {
        var task = results.Tasks[position];
        if (Array.Find(results.Main().Test, score => score.Task == task.Name)?.Accuracy is not { } accuracy)
            return new(Numbers.Missing);
        var isPaired = task.IsScoredByPairs();
        var (name, score) = !results.ComparesModels() && (!isPaired || results.AdjustsForAnything())
            ? ("r", accuracy.R)
            : (task.ScoreName(), (IsGain(results), isPaired) switch
            {
                (true, true) => accuracy.AucGain,
                (true, false) => accuracy.R2Gain,
                (false, true) => accuracy.Auc,
                (false, false) => accuracy.R2,
            });
        var sign = IsGain(results) && score.Value >= 0.005 ? "+" : "";
        var doubt = accuracy.DecidingRow is null ? "" : ", by one row";
        return new($"{name} {sign}{PredictionFindings.InWords(score)}{doubt}", score.Value);
    }
}
