namespace MtlSi.Spec;

/// <summary>Binds <c>study</c>, and lists of methods.</summary>
internal static class StudySection
{
    public static Method[]? MethodList(Entry? entry, MistakeList mistakes)
    {
        if (entry is { Kind: EntryKind.Scalar, Text: "none", Key: "compare" })
            return [];
        return entry.Each(method => method.Parsed(mistakes, MethodText.Read))?.OfType<Method>().ToArray();
    }

    public static StudySpec Study(Entry section, int version, MistakeList mistakes)
    {
        var study = SettingsMap.Read(section, new StudySpec());
        var usual = version == 1 ? study.Methods : [FitSettings.Defaults(version).Inference.Method];
        return study with
        {
            Methods = MethodList(section["methods"], mistakes) ?? usual,
            Design = section["design"] is { } design ? Sweep(design) : study.Design,
        };
    }

    private static DesignPoint[] Sweep(Entry design)
    {
        DesignPoint[] points = [design["active"] is null ? new() : new() { GlobalSparsity = null }];
        foreach (var key in SettingsMap.Keys<DesignPoint>())
        {
            if (design[key]?.Items is not [_, ..] values)
                continue;
            var swept = points.SelectMany(point => values.Select(value => SettingsMap.With(point, key, value)));

            // More than the limit is reported as a mistake, and must not fill the memory first.
            points = [.. swept.Distinct().Take(CrossRules.MostSettings)];
        }

        return points;
    }
}
