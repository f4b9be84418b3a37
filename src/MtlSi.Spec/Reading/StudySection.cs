namespace MtlSi.Spec;

/// <summary>Binds <c>study</c>, and lists of methods.</summary>
internal static class StudySection
{
    public static MethodSpec[]? MethodList(Entry? entry, MistakeList mistakes) =>
        entry is { Kind: EntryKind.Scalar, Text: "none" } && entry.Key == "compare" ? []
        : entry.Each(method => method.Parsed(mistakes, Methods.Read))?.OfType<MethodSpec>().ToArray();

    public static StudySpec Study(Entry section, MistakeList mistakes)
    {
        var (study, design) = (new StudySpec(), section["design"]);
        var active = (design?["active"]).Each(value => value.Whole()!.Value);
        int[] Wholes(string key, int[] otherwise) => (design?[key]).Each(value => value.Whole()!.Value) ?? otherwise;
        double[] Numbers(string key, double[] otherwise) => (design?[key]).Each(value => value.Number!.Value) ?? otherwise;
        return new StudySpec
        {
            Replications = section["replications"].Whole() ?? study.Replications,
            Methods = MethodList(section["methods"], mistakes) ?? study.Methods,
            Tuning = section["tuning"].Choice<TuningSetting>() ?? default,
            Design = new DesignSpec
            {
                N = Wholes("n", study.Design.N),
                P = Wholes("p", study.Design.P),
                Tasks = Wholes("tasks", study.Design.Tasks),
                Correlation = Numbers("correlation", study.Design.Correlation),
                GlobalSparsity = Numbers("global_sparsity", active is null ? study.Design.GlobalSparsity : []),
                Active = active ?? [],
                TaskSparsity = Numbers("task_sparsity", study.Design.TaskSparsity),
                Sharing = (design?["sharing"]).Each(value => value.Choice<SharingSetting>()!.Value) ?? study.Design.Sharing,
                Errors = (design?["errors"]).Each(value => value.Choice<ErrorShapeSetting>()!.Value) ?? study.Design.Errors,
                SameRows = (design?["same_rows"]).Each(value => value.Truth!.Value) ?? study.Design.SameRows,
                ErrorCorrelation = Numbers("error_correlation", study.Design.ErrorCorrelation),
            },
        };
    }
}
