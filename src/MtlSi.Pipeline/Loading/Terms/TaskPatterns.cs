using MtlSi.Spec;

namespace MtlSi.Pipeline.Loading;

/// <summary>Makes a task of each column that a pattern such as <c>score_*</c> finds.</summary>
internal static class TaskPatterns
{
    private const int MostTasks = 1000;

    /// <summary>A column's own name stays that column, and a product of columns stays a product.</summary>
    public static LoadedSpec Expand(LoadedSpec spec, ColumnScope headers)
    {
        var all = spec.Settings;
        var mistakes = new Mistakes(spec);
        bool IsPattern(TaskSpec task) =>
            task.MayBePattern && task.Response.Bind(headers, new Mistakes(spec), "tasks") is null;
        var taken = WithOtherRoles(all, Array.FindAll(all.Tasks, task => !IsPattern(task)), headers);
        List<(TaskSpec Task, int Place)> tasks = [];
        foreach (var (place, task) in all.Tasks.Index())
        {
            TaskSpec[] found = IsPattern(task)
                ? [.. Matches(task, headers).Where(taken.Add).Select(task.OfColumn)]
                : [task];
            if (found is [])
            {
                mistakes.Add($"tasks.{place}",
                    $"'{task.Name}' matches no column without another role; the columns are "
                    + Wording.Quoted(headers.Names, 8), task.Name);
            }

            tasks.AddRange(found.Select(one => (one, place)));
        }

        if (tasks.Count > MostTasks)
            mistakes.Add("tasks", $"the patterns make {tasks.Count:N0} tasks, and the most is {MostTasks:N0}");
        mistakes.ThrowIfAny();
        return spec.With(all with { Tasks = [.. tasks.Select(one => one.Task)] }, [.. tasks.Select(one => one.Place)]);
    }

    /// <summary>The same where the tasks' names are known, as those of a fitted model are.</summary>
    public static LoadedSpec Expand(LoadedSpec spec, string[] names)
    {
        var written = spec.Settings.Tasks;
        var unnamed = names.Except(written.Select(task => task.Name)).ToList();
        var tasks = written.SelectMany((task, place) => task.MayBePattern && !names.Contains(task.Name)
            ? unnamed.FindAll(name => Glob(task).Matches(name, ignoreCase: true))
                .Select(name => (Task: task.OfColumn(name), Place: place))
            : [(Task: task, Place: place)]).DistinctBy(one => one.Task.Name).ToArray();
        return spec.With(
            spec.Settings with { Tasks = [.. tasks.Select(one => one.Task)] }, [.. tasks.Select(one => one.Place)]);
    }

    private static Term Glob(TaskSpec task) => new(Remove: false, TermKind.Glob, task.Name);

    private static string[] Matches(TaskSpec task, ColumnScope headers)
    {
        var columns = headers.Own.Where(source => task.From is [] || task.From.Contains(source.Name))
            .SelectMany(ColumnRef.All).Where(column => !column.IsId && !column.Table.IsUnnamed(column.Index));
        string[] Found(bool ignoreCase) =>
            [.. columns.Select(column => column.Name).Where(name => Glob(task).Matches(name, ignoreCase))];
        return Found(ignoreCase: false) is [_, ..] exact ? exact : Found(ignoreCase: true);
    }

    private static HashSet<string> WithOtherRoles(Specification spec, TaskSpec[] named, ColumnScope headers)
    {
        string?[] written =
        [
            .. named.SelectMany(task => new[] { task.Name, task.Response.Text }),
            .. new[] { spec.Predictors, spec.Covariates, spec.Keep }.SelectMany(list => list?.Pieces() ?? []),
            .. spec.Tasks.SelectMany(task => task.Strata.Concat(task.Expressions.Skip(1).Select(one => one.Text))),
            spec.Noise.Cluster, spec.Split.GroupBy, spec.Split.Column, spec.Weights?.Text, spec.Evaluate.FoldColumn,
        ];
        return [.. written.OfType<string>().SelectMany(name => headers.Find(name.Trim('`')), (_, one) => one.Name)];
    }
}
