namespace MtlSi.Statistics;

/// <summary>No selection: every coefficient of the model with all predictors.</summary>
internal sealed record OlsMethod : Method
{
    public override string Name => "ols";

    public override string Description => "Student’s t intervals in the model with all predictors, with no selection";

    public override bool FitsRows => true;

    public override Selecting Selecting(SelectionSettings settings) => new(V: 0, Penalized.NotAtAll);

    // Its selected model is the full one.
    public override Interval?[] Infer(Procedure procedure, Selection selection, Question question) =>
        new PlainModels(procedure.Inferred, procedure.Rows!, selection.Supports, TargetKind.Selected)
            .Intervals(question.Targets, question.Level);
}
