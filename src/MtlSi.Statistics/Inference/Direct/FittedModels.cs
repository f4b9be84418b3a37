namespace MtlSi.Statistics.Inference;

/// <summary>
/// The models that direct fits: the selected predictors, the rest of their terms, and the confounders of kept terms.
/// </summary>
internal sealed class FittedModels
{
    private const double LargestShareOfRows = 0.75;

    private readonly ModelTerm[] terms;
    private readonly int[][] selected;
    private readonly int[][] confounders;

    public FittedModels(RowData rows, int[][] selected, SelectionSettings settings)
    {
        this.selected = selected;
        terms = settings.Terms == TermsSetting.Whole ? rows.Terms : [];
        var ofDesign = rows.Tasks.Select(task => task.Design).Distinct()
            .ToDictionary(design => design, design => settings.Confounders ? Whole(Confounders.Of(design)) : []);
        confounders = Array.ConvertAll(rows.Tasks, task => ofDesign[task.Design]);

        var wanted = selected.Select((own, k) => Wanted(rows.Tasks[k].Design.Design, own, confounders[k])).ToArray();
        Models = Work.Map(wanted.Length, k => Fitting(rows.Tasks[k].Design.Design, selected[k], wanted[k]));
        Supports = [.. selected.Zip(Models, (own, model) => model.Intersect(Whole(own)).ToArray())];
        LeftOut = [.. wanted.Zip(Models, (all, model) => all.Except(model).ToArray())];
    }

    /// <summary>Each task's predictors, ascending.</summary>
    public int[][] Models { get; }

    /// <summary>Those that get an interval: all but the confounders that were not selected.</summary>
    public int[][] Supports { get; }

    /// <summary>What belongs in each model, but is collinear with it or too much for its rows.</summary>
    public int[][] LeftOut { get; }

    /// <summary>Whether the model has it whatever is selected.</summary>
    public bool IsAlwaysIn(int task, int predictor) => confounders[task].Contains(predictor);

    /// <summary>For a predictor that was not selected itself, the columns whose selection would bring it in.</summary>
    public IEnumerable<int> Bringing(int task, int predictor) => selected[task].Contains(predictor)
        ? []
        : terms.Where(term => term.Columns.Contains(predictor) || term.Beneath.Contains(predictor))
            .SelectMany(term => term.Columns);

    private static int[] Fitting(Design design, int[] selected, int[] wanted)
    {
        if (wanted.Length == selected.Length)
            return selected;
        var most = Math.Max(selected.Length, (int)(LargestShareOfRows * design.Freedom));
        int[] model = [.. IndependentColumns.Among(design, [.. wanted.Take(most)]).Columns.Union(selected).Order()];
        return design.TryInvert(model) is null ? selected : model;
    }

    // The most needed first.
    private int[] Wanted(Design design, int[] own, int[] always) =>
        [.. own.Union(always).Union(Whole(own)).Where(predictor => design.Norms[predictor] > 0)];

    private int[] Whole(int[] predictors)
    {
        var touched = terms.Where(term => term.Columns.Intersect(predictors).Any());
        return [.. predictors.Union(touched.SelectMany(term => term.Beneath.Concat(term.Columns)))];
    }
}
