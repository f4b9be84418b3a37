using MtlSi.Data;

namespace MtlSi.Pipeline.Loading;

/// <summary>Puts the cohorts' rows one after another.</summary>
internal static class Stacking
{
    // Some tables have a row for each pair of tasks. Past the second number, results.json would be over 2 GiB
    // whatever the names, and no release could write that.
    private const int MostTasks = 2000;
    private const int MostTasksBeforeVersion3 = 5300;
    private const int MostTaskCells = 500_000_000;

    /// <summary>The ids, positions and notices are left for the caller.</summary>
    public static Dataset Stack(Filled[] parts, LoadSettings settings, LoadLog log)
    {
        var first = parts[0].Predictors;
        int[] numeric = [.. Enumerable.Range(0, first.Length).Where(j => !first[j].IsText)];
        var tasks = Tasks(parts, settings);
        return new Dataset
        {
            Subjects = [.. parts.SelectMany(part => part.Rows.Subjects)],
            IdColumn = null,
            Tasks = tasks,
            Populations = Populations(parts, tasks, settings),
            Imputed = log.Imputed,
            PredictorNames = Array.ConvertAll(numeric, j => first[j].Name),
            Predictors = Store([.. parts.Select(part => (RowSet.Pick(part.Predictors, numeric), part.Rows))]),
            TextPredictors = [.. Enumerable.Range(0, first.Length).Where(j => first[j].IsText)
                .Select(j => Variable(parts, part => part.Predictors[j], settings, "predictors"))],
            Covariates = [.. Enumerable.Range(0, parts[0].Covariates.Length)
                .Select(j => Covariate(parts, j, settings))],
            SplitGroups = Labels(parts, settings.GroupBy, "split.group_by"),
            GivenParts = Labels(parts, settings.PartColumn, "split.column", PartWord),
            Clusters = Labels(parts, settings.Cluster, "noise.cluster"),
            Folds = Labels(parts, settings.FoldColumn, "evaluate.folds"),
            Weights = settings.Weights is null
                ? null
                : [.. parts.SelectMany(part => RowWeights.Of(part.Rows, part.Part.Cohort.Weights!, settings))],
            Connectomes = Connectomes(RowSet.Pick(first, numeric)),
            RowCounts = log.RowCounts(),
            Notices = [],
        };
    }

    /// <summary>Neighbouring columns of one source make one block.</summary>
    public static PredictorStore Store((InputColumn[] Columns, RowSet Rows)[] parts)
    {
        var (blocks, top) = (new List<PredictorBlock>(), 0);
        foreach (var (columns, rows) in parts)
        {
            // A column with a stray word on a row that was left out has been read already, but may stay in its table
            // all the same.
            for (int left = 0, right; left < columns.Length; left = right)
            {
                var source = columns[left].Term.Column?.Source;
                right = left + 1;
                while (source is not null && right < columns.Length && columns[right].Term.Column?.Source == source)
                    right++;
                var view = source is null
                    ? ArrayView.Of(columns[left].Values!.Numbers!, rows.Rows, 1)
                    : source.Table.Numbers.Select(
                        rows.InSource[source],
                        Array.ConvertAll(columns[left..right], column => column.Term.Column!.Value.Index));
                blocks.Add(PredictorBlock.Of(top, left, view));
            }

            top += rows.Rows;
        }

        return new PredictorStore(top, parts[0].Columns.Length, [.. blocks]);
    }

    private static Variable Variable(Filled[] parts, Func<Filled, InputColumn> of, LoadSettings settings, string key)
    {
        var first = of(parts[0]);
        if (!first.IsText)
            return new Variable(first.Name, [.. parts.SelectMany(part => of(part).Values!.Numbers!)], null);
        string[] levels = [.. parts.SelectMany(part => of(part).Values!.Texts!).OfType<string>()];
        var reference = Reference(first, parts[0].Rows, levels, settings, key)
            ?? FirstDeclared(first.Term, parts[0].Rows, levels);
        return new Variable(first.Name, null, levels) { Reference = reference };
    }

    // As in R, levels that no row has are passed over.
    private static string? FirstDeclared(Chosen term, RowSet rows, string[] levels)
    {
        var declared = term.Column is { } column ? column.Table.DeclaredLevels(column.Index)
            : term.Value?.Column is { } name ? rows.DeclaredLevels(name)
            : null;
        return declared?.Intersect(levels).FirstOrDefault();
    }

    private static string? Reference(
        InputColumn factor, RowSet rows, string[] levels, LoadSettings settings, string key)
    {
        if (factor.Term.Reference is not { } written)
            return null;
        string[] known = [.. levels.Distinct().Order(NaturalOrder.Instance)];
        return new LevelMatch(known).Find(written) is { } found ? known[found] : throw settings.Mistake(
            key,
            $"no row has the reference level '{written}' of '{factor.Name}'; its levels are {Wording.Quoted(known)}"
                + (NotMissingLine.Hint(rows, [factor]) is [_, ..] hint ? hint : Wording.DidYouMean(written, known)),
            written);
    }

    private static Variable Covariate(Filled[] parts, int position, LoadSettings settings)
    {
        var isKept = parts[0].Covariates[position].Term.IsKept;
        var variable = Variable(parts, part => part.Covariates[position], settings, isKept ? "keep" : "covariates");
        return variable with { IsKept = isKept, Tasks = parts[0].Covariates[position].Term.Tasks };
    }

    private static int[] Populations(Filled[] parts, TaskResponse[] tasks, LoadSettings settings)
    {
        if (settings.By is not { } by)
            return [.. parts.SelectMany((part, index) => Enumerable.Repeat(index, part.Rows.Rows))];
        var places = tasks.Index().ToDictionary(task => task.Item.Name, task => task.Index);
        return Array.ConvertAll(parts[0].Rows.Labels(by), label => places[label!]);
    }

    private static TaskResponse[] Tasks(Filled[] parts, LoadSettings settings)
    {
        if (settings.By is { } by)
        {
            var (labels, response) = (parts[0].Rows.Labels(by), parts[0].Part.Tasks[0]);
            string[] names = [.. labels.OfType<string>().Distinct().Order(NaturalOrder.Instance)];
            var most = Math.Min(
                settings.Version < 3 ? MostTasksBeforeVersion3 : MostTasks,
                Math.Max(1, Math.Min(labels.Length / 2, MostTaskCells / Math.Max(1, labels.Length))));
            if (names.Length > most)
            {
                throw settings.Mistake(
                    "tasks.0.by",
                    $"'{by}' has {names.Length:N0} values in {Wording.Count(labels.Length, "row")}, too many to make " +
                    $"a task of each (the most is {most:N0}); name a column that sorts the rows into a few groups");
            }

            var ofTasks = names.ToDictionary(name => name, _ => Arrays.Filled(labels.Length, double.NaN));
            foreach (var (row, label) in labels.Index().Where(one => one.Item is not null))
                ofTasks[label!][row] = response.Values[row];
            return Array.ConvertAll(names, name => response with { Name = name, Values = ofTasks[name] });
        }

        var rows = parts.Sum(part => part.Rows.Rows);
        return [.. settings.Tasks.Select((task, k) =>
        {
            var index = Array.FindIndex(parts, part => part.Part.Cohort.Tasks.Contains(k));
            var own = parts[index].Part.Tasks[Array.IndexOf(parts[index].Part.Cohort.Tasks, k)];
            int[] places = [.. Enumerable.Range(parts[..index].Sum(part => part.Rows.Rows), own.Values.Length)];
            var values = Arrays.Filled(rows, double.NaN);
            own.Values.CopyTo(values, places.FirstOrDefault());
            if (values.Any(value => !double.IsNaN(value)))
                return own with { Values = values, Companions = own.Companions.Scatter(places, rows) };
            throw settings.Mistake(
                $"tasks.{k}",
                $"every row of the task '{task.Name}' lacks a predictor or covariate; " +
                "leave out those columns, or the task");
        })];
    }

    private static string[]? Labels(
        Filled[] parts, string? column, string key, Func<string, Func<string>, string>? check = null)
    {
        return column is null
            ? null
            : [.. parts.SelectMany(part => part.Rows.Labels(column).Select((label, row) => Of(part, label, row)))];

        string Of(Filled part, string? label, int row) => label is not null
            ? check?.Invoke(label, () => $"{part.Rows.Place(column, row)}: '{column}'") ?? label
            : throw NoLabel(part.Rows, column, row, key);
    }

    private static InputException NoLabel(RowSet rows, string name, int row, string key)
    {
        name = rows.Scope.PartsOf(name).First(part => rows.Labels(part)[row] is null);
        var column = rows.Resolve(name);
        var code = column.Source.CodeAt(rows.InSource[column.Source][row], column.Index);
        var remedy = code is null
            ? "fill it in, or leave the row out with 'where'" + NotMissingLine.Hint([column])
            : $"it holds {code}, which the source lists under 'missing'; "
                + "if that is no code here, exempt the column with  "
                + MissingLine.Exempting(column);
        return new InputException(
            $"{rows.Place(column, row)}: '{name}' is missing, but {key} needs it on every row; {remedy}");
    }

    private static string PartWord(string word, Func<string> cell) =>
        Array.Find(Dataset.PartNames, part => part.Equals(word, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(
            $"{cell()} is '{Excerpt.Of(word)}', but split.column takes train, validation, test or " +
            Dataset.DroppedPart + Wording.DidYouMean(word, Dataset.PartNames));

    private static ConnectomeLayout[] Connectomes(InputColumn[] columns) =>
    [
        .. Enumerable.Range(0, columns.Length)
            .Where(j => columns[j].Term.Column is { } column && column.Index < column.Table.Edges?.Count)
            .GroupBy(j => columns[j].Term.Column!.Value.Source)
            .Select(own =>
            {
                var (edges, kept) =
                    (own.Key.Table.Edges!, own.Select(j => columns[j].Term.Column!.Value.Index).ToArray());
                return new ConnectomeLayout(
                    own.Key.Name, edges.Regions.Names, edges.Regions.Networks, [.. own], RowSet.Pick(edges.A, kept),
                    RowSet.Pick(edges.B, kept))
                {
                    IsFisherZ = own.Key.Table.Numbers.FisherZ,
                    Coordinates = edges.Regions.Coordinates,
                };
            }),
    ];
}
