namespace MtlSi.Statistics.Evaluation;

/// <summary>The tests of whole terms in each task's full model. No selection enters them.</summary>
internal sealed record WholeTerms(TermTest[] Tests, Notice[] Notices)
{
    /// <param name="data">With its rows.</param>
    /// <param name="terms">On the predictors and then the kept ones, as in a target.</param>
    public static WholeTerms Of(Prepared data, ModelTerm[] terms)
    {
        var designs = Array.ConvertAll(data.Problem.Designs, design => new Plan(design, terms, data.TermNames()));
        var plans = Array.ConvertAll(data.Problem.Tasks, task => designs[task.Design]);
        TermTest[] tests = [.. Work.Map(plans.Length, k => OfTask(data, k, plans[k])).SelectMany(own => own)];
        var lacking = Array.FindAll(Arrays.Indices(plans.Length), k => plans[k] is { Questions: [_, ..], Model: null });
        return new(tests, [.. WithoutModel(data.TaskNames().At(lacking), plans.At(lacking)), .. Untested(tests)]);
    }

    private static TermTest[] OfTask(Prepared data, int task, Plan plan)
    {
        if (plan.Model is not { } model)
            return [];
        var rows = data.Rows!.Tasks[task];
        var whole = new PlainFit(rows, model.Columns);
        var predictors = data.Problem.Predictors;
        var noise = rows.Family.IsLinear ? Math.Pow(data.Problem.Tasks[task].Sigma, 2) : 1;

        TermTest Answer(TermQuestion question)
        {
            var fit = plan.ModelEndingIn(question.Columns) is { } other ? new PlainFit(rows, other) : whole;
            var columns = Array.FindAll(question.Columns, column => column < predictors
                ? Array.BinarySearch(fit.Predictors, column) >= 0
                : rows.Design.Kept[column - predictors] is not null);
            columns = Array.FindAll(columns, column => fit.Identifies(fit.Combination([new(task, column, 1)])));
            var test = columns is [] ? null : new JointTest(fit, columns);
            var pValue = data.Rows.Errors == ErrorModel.Robust
                ? test?.RobustPValue()
                : test?.ModelPValue(noise, rows.NoiseFreedom);
            return new(rows.Name, question.Members, question.Kind, test?.Freedom ?? 0, pValue ?? double.NaN)
            {
                IsKept = question.IsKept,
                Interactions = question.Interactions,
            };
        }

        return Work.Map(plan.Questions.Length, i => Answer(plan.Questions[i]));
    }

    private static IEnumerable<Notice> WithoutModel(string[] tasks, Plan[] plans)
    {
        if (tasks is [])
            yield break;
        var names = plans.SelectMany(plan => plan.Questions)
            .Select(question => question.Members is [var only] ? $"'{only}'" : "sets of correlated predictors");
        yield return Notice.Note("terms-need-full-model",
            $"There is no test of {Wording.List(names.Distinct(), 5)} as a whole for {Wording.Quoted(tasks, 5)}: " +
            "that needs the model with all predictors, and it would leave under a quarter of the rows free.");
    }

    private static IEnumerable<Notice> Untested(TermTest[] tests)
    {
        var reasons = tests.Where(test => double.IsNaN(test.PValue)).GroupBy(test => test.Freedom == 0
            ? "the other predictors and the covariates hold all that it does"
            : "each cluster sets a level of its own, which leaves nothing to measure the noise between clusters by");
        return reasons.Select(same => Notice.Note("term-untested",
            $"There is no test of {Wording.Quoted(same.Select(test => test.Term).Distinct(), 5)} as a whole for " +
            $"{Wording.Quoted(same.Select(test => test.Task).Distinct(), 5)}: {same.Key}."));
    }

    /// <summary>What the tasks of one design share.</summary>
    private sealed class Plan
    {
        private readonly Design design;

        public Plan(Design design, ModelTerm[] terms, string[] names)
        {
            this.design = design;
            Questions = TermQuestion.All(design, terms, names);
            var mayFit = Questions.Length > 0 && design.Usable.Length <= design.Freedom;
            var model = mayFit ? IndependentColumns.Of(design) : null;
            Model = model?.Columns.Length <= FullModel.MostRank(design) ? model : null;
        }

        public TermQuestion[] Questions { get; }

        public IndependentColumns? Model { get; }

        /// <summary>
        /// Where the columns are part of an exact combination, the model that leaves out theirs and not the others, so
        /// that the test is of what they add. Otherwise null.
        /// </summary>
        public int[]? ModelEndingIn(int[] columns)
        {
            if (!Model!.LeftOut.Any(one => one.Parts.Intersect(columns).Any()))
                return null;
            int[] reordered = [.. design.Usable.Except(columns), .. design.Usable.Intersect(columns)];
            return [.. IndependentColumns.Among(design, reordered).Columns.Order()];
        }
    }
}
