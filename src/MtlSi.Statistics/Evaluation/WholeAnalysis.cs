namespace MtlSi.Statistics.Evaluation;

/// <summary>All steps of an analysis in order, with no cache between them.</summary>
internal sealed class WholeAnalysis
{
    private readonly RowUnits units;
    private readonly PcaRequest? pca;
    private readonly FitSettings settings;
    private readonly Layout layout;
    private readonly SelectStep select;
    private readonly Sample inputs;

    /// <param name="inputs">The data, with the input columns.</param>
    /// <param name="split">Its parts.</param>
    /// <param name="units">What stays whole.</param>
    /// <param name="pca">Null for none.</param>
    /// <param name="settings">The rest.</param>
    public WholeAnalysis(Sample inputs, RowSplit split, RowUnits units, PcaRequest? pca, FitSettings settings)
    {
        this.inputs = inputs;
        this.units = units;
        this.pca = pca;
        this.settings = settings;
        Components = pca is null ? null : Components.Fit(inputs, split.Train, pca);
        layout = new(Components?.InPlaceOfColumns(inputs) ?? inputs, split, units, settings.Seed);

        var asked = settings.MainMethod();
        Prepare = new(layout, Sample.Observed, asked.Preparation(settings.Noise));
        var prepared = Prepare.Prepared;
        Choice = (asked as AutoMethod)?.Choose(prepared, hasComponents: pca is not null);
        Method = Choice?.Method ?? asked;

        var draws = SelectStep.DrawsFor(prepared, settings.Seed);
        var tasks = Arrays.Indices(inputs.Tasks.Length);
        select = new(Method.Selecting(settings.Selection), settings.Selection, tasks, draws);
        Path = Method.Predicting().Fits(select.Run(prepared), prepared);
        Tuning = TuneStep.Run(prepared.Validation, Path, settings.Selection.Tune);
        Chosen = Method.Fit(select, prepared, Path[Tuning.Chosen].Selection);

        Chosen.Condition();
        Inferred = InferStep.Run(prepared, Chosen, settings.Inference.Ask([]));
        var named = InferStep.WithNeighbours(prepared, Chosen, settings.Inference.KindOf(Method), Inferred);
        Coefficients = Multiplicity.Adjust(named, settings.Inference.Adjust);
    }

    public Components? Components { get; }

    /// <summary>With any components in place of the columns.</summary>
    public Sample Sample => layout.Sample;

    public PrepareStep Prepare { get; }

    /// <summary>Null where the settings name the method.</summary>
    public MethodChoice? Choice { get; }

    public Method Method { get; }

    /// <summary>The fit at each penalty.</summary>
    public Fit[] Path { get; }

    public Tuning Tuning { get; }

    public Fit Chosen { get; }

    public Inferred Inferred { get; }

    /// <summary>With their adjusted p-values.</summary>
    public CoefficientResult[] Coefficients { get; }

    /// <inheritdoc cref="Predictions.Remake"/>
    public Func<int[], Sample>? Remake { get; init; }

    /// <summary>Each task's accuracy on the test rows or by cross-validation, or null with neither.</summary>
    public (Accuracy?[] Tasks, Notice[] Notices) Score()
    {
        var (prepared, rule) = (Prepare.Prepared, settings.Selection.Tune.Predict);
        var hasTestRows = layout.Split.Test is [_, ..];
        if (!hasTestRows && !settings.Evaluate.CrossValidation)
            return (new Accuracy?[inputs.Tasks.Length], []);
        var isSelected = settings.Evaluate.Predictor == PredictionModel.Selected;
        if (hasTestRows && isSelected)
            return ([.. prepared.Test.Zip(PredictStep.Run(Chosen, rule), ScoreOf)], []);

        var columns = settings.Evaluate.IsBasic
            ? new PredictionColumns(inputs, Components, Turned: null)
            : PredictionColumns.Of(inputs, Components);
        var predictions = new Predictions(layout, columns, settings) { Pca = pca, Remake = Remake };
        var blend = isSelected ? null : predictions.FitBlend();
        if (hasTestRows)
            return (Array.ConvertAll(blend!.Test, task => task?.Accuracy), []);

        var validated = blend is null
            ? predictions.Validate(units, prepared, Method, select, Chosen.Penalty)
            : predictions.Validate(units, blend);
        return (Array.ConvertAll(validated.Tasks, task => task?.Accuracy), validated.Notices);
    }

    private static Accuracy ScoreOf(HeldOutRows rows, TaskPredictor model) => Accuracy.OfOne(rows.ForecastOf(model));
}
