namespace MtlSi.Statistics.Methods;

/// <summary>The main method, run apart on each of the spec's groups of tasks.</summary>
/// <param name="Main">The main method.</param>
/// <param name="V">Its own randomization, in place of <c>selection.v</c>.</param>
internal sealed record GroupedMethod(Method Main, double? V = null) : Method
{
    public override string Name => "grouped";

    public override string Label => RandomizedMethod.LabelWith(Name, V);

    public override string Description => "the multi-task method run apart on each group of tasks";

    public override bool IsRandomized => Main.IsRandomized;

    public override bool SearchesLine => Main.SearchesLine;

    public override bool FitsGroupsApart => true;

    public override bool Selects => Main.Selects;

    public override bool SelectsInFullModel => Main.SelectsInFullModel;

    public override int Version => Main.Version;

    public override bool TakesAnyFamily => Main.TakesAnyFamily;

    public override bool UsesJackknife => Main.UsesJackknife;

    public override Method Predicting() => Main.Predicting();

    public override Preparation Preparation(NoiseSettings noise) => Main.Preparation(noise);

    public override Selecting? Selecting(SelectionSettings settings) =>
        Main.Selecting(settings with { V = V ?? settings.V });

    public override Fit Fit(SelectStep step, Prepared data, Selection? selection) => Main.Fit(step, data, selection);

    public override Method WithArguments(MethodArgument[] arguments) =>
        this with { V = RandomizedMethod.ReadV(Name, arguments) };

    public override Method Under(FitSettings settings) =>
        new GroupedMethod(settings.MainMethod(), V == settings.Selection.V ? null : V);

    public override Method On(Prepared data) => this with { Main = Main.On(data) };
}
