namespace MtlSi.Statistics;

/// <summary>Finds every mistake in a library call, so that the unchecked code behind it never sees one.</summary>
internal sealed class ArgumentCheck(AnalysisData data, AnalysisOptions options)
{
    private readonly List<string> mistakes = [];

    public void ThrowIfWrong()
    {
        CheckData();
        CheckOptions();
        if (mistakes.Count > 0)
            throw new InputException(string.Join('\n', mistakes));
    }

    private void CheckData()
    {
        var rows = data.Predictors.GetLength(0);
        Require(data.Predictors.Length > 0 && data.Responses.Length > 0,
            "Predictors and Responses each need at least one row and one column");
        Length("Responses", data.Responses.GetLength(0), rows, "row");
        Length("Clusters", data.Clusters?.Count, rows, "row");
        Length("Parts", data.Parts?.Count, rows, "row");
        Require(data.Parts?.All(Enum.IsDefined) != false, "Parts holds a value that is not a RowPart");
        Names("PredictorNames", data.PredictorNames, data.Predictors.GetLength(1), "predictor");
        Names("TaskNames", data.TaskNames, data.Responses.GetLength(1), "task");
        foreach (var (name, levels) in data.Factors)
            Length($"Factors[\"{name}\"]", levels.Length, rows, "row");
        Columns("Covariates", data.Covariates, rows);
        Columns("Kept", data.Kept, rows);
        var isRandomized = options.Method is IntervalMethod.Exact or IntervalMethod.Mle;
        Require(data.Kept.Count == 0 || !isRandomized,
            "Kept predictors get no intervals under the methods Exact and Mle; set Method, or use Covariates");
        Length("Weights", data.Weights?.Count, rows, "row");
        var bad = data.Weights?.ToList().FindIndex(weight => weight != 0 && !IsPositive(weight)) ?? -1;
        Require(bad < 0, $"Weights[{bad}] must be a number of 0 or more");
        CheckFamilies();
        Cells("Predictors", data.Predictors, allowMissing: false, "drop the row, or fill it in");
        Cells("Responses", data.Responses, allowMissing: true, "use NaN for a missing response");
    }

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private void Columns(string property, IReadOnlyDictionary<string, double[]> columns, int rows)
    {
        foreach (var (name, values) in columns)
        {
            Length($"{property}[\"{name}\"]", values.Length, rows, "row");
            var bad = Array.FindIndex(values, value => !double.IsFinite(value));
            Require(bad < 0, $"{property}[\"{name}\"][{bad}] is not finite; drop the row, or fill it in");
        }
    }

    private void CheckFamilies()
    {
        var tasks = data.Responses.GetLength(1);
        Length("Families", data.Families?.Count, tasks, "task");
        foreach (var family in data.Families ?? [])
            Require(Enum.IsDefined(family), $"{family} is not a Family");
        var names = LibraryInput.Names(data.TaskNames, "y", tasks);
        foreach (var name in data.FollowUps.Keys.Union(data.Offsets.Keys).Except(names))
            mistakes.Add($"FollowUps or Offsets has '{name}', which is no task; the tasks are {Wording.Quoted(names)}");
        foreach (var (task, name) in names.Take(tasks).Index())
            CheckTask(task, name, LibraryInput.FamilyOf(data, task, name));
    }

    private void CheckTask(int task, string name, ResponseFamily? family)
    {
        var count = data.Responses.GetLength(0);
        int[] rows = [.. Enumerable.Range(0, count).Where(row => !double.IsNaN(data.Responses[row, task]))];
        if (rows.FirstOrDefault(row => family?.Admits(data.Responses[row, task]) == false, -1) is >= 0 and var wrong)
        {
            var (value, named) = (data.Responses[wrong, task], Enum.Parse<Family>(family!.Name, ignoreCase: true));
            mistakes.Add($"Responses[{wrong}, {task}] is {value}, but a {named} response {family.Requirement}");
        }

        var levels = family?.HasLevels == true ? rows.DistinctBy(row => data.Responses[row, task]).Count() : 0;
        Require(levels <= OrdinalFamily.MostLevels,
            $"the Ordinal task '{name}' has over {OrdinalFamily.MostLevels} values; round them, or make it Gaussian");
        var (followUp, offset) = (data.FollowUps.GetValueOrDefault(name), data.Offsets.GetValueOrDefault(name));
        Require(family?.HasTime == true == (followUp is not null),
            $"task '{name}' must have both the family Survival and an entry in FollowUps, or neither");
        Require(offset is null || family is { IsLinear: false },
            $"task '{name}' has an offset, so Families must give it a family other than Gaussian");

        void Each<T>(string property, IReadOnlyList<T>? values, Func<T, int, bool> isSound, string need)
        {
            Length(property, values?.Count, count, "row");
            var bad = values?.Count == count ? rows.FirstOrDefault(row => !isSound(values[row], row), -1) : -1;
            Require(bad < 0, $"{property}[{bad}] must be {need}, since that row has a response");
        }

        bool IsBeforeTime(double entry, int row) => entry < followUp!.Times.ElementAtOrDefault(row);
        var own = $"FollowUps[\"{name}\"]";
        Each($"Offsets[\"{name}\"]", offset, (value, _) => double.IsFinite(value), "finite");
        Each($"{own}.Times", followUp?.Times, (time, _) => double.IsFinite(time), "finite");
        Each($"{own}.Entries", followUp?.Entries, IsBeforeTime, "before its time");
        Each($"{own}.Strata", followUp?.Strata, (stratum, _) => stratum is not null, "given");
    }

    private void CheckOptions()
    {
        Require(options.Version is >= 1 and <= SpecVersion.Newest,
            $"Version is {options.Version}, but must be from 1 to {SpecVersion.Newest}");
        Require(IsPositive(options.V),
            $"V is {options.V}, but must be above 0: the intervals rest on the randomization");
        Require(options.Level is > 0 and < 1, $"Level is {options.Level}, but must lie between 0 and 1, such as 0.9");
        Require(options.Ridge is null or (>= 0 and < double.PositiveInfinity),
            $"Ridge is {options.Ridge}, but must be 0 or more");
        Require(options.Components is null or > 0,
            $"Components is {options.Components}, but must be 1 or more, or null for no PCA");
        Require(options.Penalties is null || (options.Penalties.Count > 0 && options.Penalties.All(IsPositive)),
            $"Penalties is [{string.Join(", ", options.Penalties ?? [])}], but must hold one or more values above 0");
        Require(options.NoiseSd?.All(IsPositive) != false,
            $"NoiseSd is [{string.Join(", ", options.NoiseSd ?? [])}], but each must be above 0");
        Length("NoiseSd", options.NoiseSd?.Count, data.Responses.GetLength(1), "task");

        Require(options is not { Method: IntervalMethod.Borrow } or { Target: TargetKind.Full, Adjust: Adjustment.Fdr },
            "Borrow has the Target Full and the Adjust Fdr; leave those unset, or use Direct");

        var validation = options.ValidationShare;
        var test = options.TestShare;
        Require(validation >= 0 && test >= 0 && validation + test < 1,
            $"ValidationShare is {validation} and TestShare {test}, " +
            "but they must be 0 or more and leave rows to train on");
        Enum[] choices =
        [
            options.Method, options.Errors, options.Target, options.Metric, options.Predict, options.Adjust,
            options.Predictor,
        ];
        foreach (var choice in choices)
            Require(Enum.IsDefined(choice.GetType(), choice), $"{choice} is not a {choice.GetType().Name}");
    }

    private void Cells(string name, double[,] values, bool allowMissing, string remedy)
    {
        var at = Arrays.Flat(values);
        for (var i = 0; i < at.Length; i++)
        {
            if (double.IsFinite(at[i]) || (allowMissing && double.IsNaN(at[i])))
                continue;
            mistakes.Add($"{name}[{i / values.GetLength(1)}, {i % values.GetLength(1)}] is {at[i]}; {remedy}");
            return;
        }
    }

    private void Names(string name, IReadOnlyList<string>? names, int wanted, string what)
    {
        Length(name, names?.Count, wanted, what);
        var repeated = names?.CountBy(one => one).FirstOrDefault(pair => pair.Value > 1).Key;
        Require(repeated is null, $"{name} holds '{repeated}' twice; give each {what} its own name");
    }

    private void Length(string name, int? found, int wanted, string what) =>
        Require(found is null || found == wanted,
            $"{name} has length {found}, but needs one entry for each of {Wording.Count(wanted, what)}");

    private void Require(bool holds, string mistake)
    {
        if (!holds)
            mistakes.Add(mistake);
    }
}
