namespace MtlSi.Spec;

/// <summary>
/// Binds <c>noise</c>, <c>selection</c> and <c>inference</c>: here, the keys that are not plain values.
/// </summary>
internal sealed class FitSections(MistakeList mistakes)
{
    public static NoiseSettings Noise(Entry? section, NoiseSettings defaults)
    {
        var noise = SettingsMap.Read(section, defaults);
        if (section?["errors"]?.Text == "auto")
            noise = noise with { Errors = null };
        return section?["sd"] is { Text: not "estimate" } sd
            ? noise with { Sd = [.. sd.Items.Select(value => value.Number!.Value)] }
            : noise;
    }

    public SelectionSettings Selection(Entry? section, SelectionSettings defaults)
    {
        var v = section?["v"];
        return SettingsMap.Read(section, defaults) with
        {
            V = v?.Number ?? v.Parsed<double?>(mistakes, text => Randomization(text)) ?? defaults.V,
            Penalty = Penalty(section?["penalty"]) ?? defaults.Penalty,
            Ridge = (section?["ridge"]).Parsed(mistakes, Formula.Ridge) ?? defaults.Ridge,
            Tune = SettingsMap.Read(section?["tune"], defaults.Tune),
            Draws = (section?["draws"]).Path(mistakes),
        };
    }

    /// <param name="section">The spec's.</param>
    /// <param name="defaults">Those of the spec's version.</param>
    /// <param name="tasks">Null where only the data can tell their names.</param>
    public InferenceSettings Inference(Entry? section, InferenceSettings defaults, string[]? tasks)
    {
        var contrasts = (section?["contrasts"]).Named().Select(entry => Contrast(entry, tasks));
        var method = (section?["method"]).Parsed(mistakes, MethodText.Read) ?? defaults.Method;
        var inference = SettingsMap.Read(section, defaults.WithMain(method));
        return inference with
        {
            Target = section?["target"]?.Text == "auto" ? null : inference.Target,
            Associations = section?["associations"]?.Text == "auto" ? null : inference.Associations,
            Contrasts = [.. contrasts.OfType<Contrast>()],
        };
    }

    private static double Randomization(string text)
    {
        var v = Formula.Constant(ExpressionParser.Read(text));
        return v > 0 ? v : throw new ExpressionException($"'v' must be above 0, not {Words.Of(v)}");
    }

    private PenaltyRule? Penalty(Entry? entry)
    {
        var items = entry.Each(item => item.Parsed(mistakes, Formula.Penalty));
        if (items is [var only])
            return only;
        if (entry?.IsSound != true)
            return null;
        var list = $"[{string.Join(", ", items!.Select(item => item!.Text))}]";
        return entry.Parsed(mistakes, _ => Formula.Penalty(list));
    }

    private Contrast? Contrast(Entry entry, string[]? tasks)
    {
        string Find(string task)
        {
            if (tasks is null)
                return task;
            return EntryValues.Match(task, tasks)
                ?? throw new ExpressionException(EntryValues.UnknownName("task", task, tasks), task);
        }

        return entry.Parsed(mistakes, text => new Contrast(entry.Key!, Contrasts.Read(text, Find)));
    }
}
