namespace MtlSi.Statistics.Inference;

/// <summary>
/// The intervals of <c>direct</c>. Raising a target's plain estimate by x standard errors moves the scores to
/// c + x s a. R is the set of x at which the selection would leave the watched coefficients in or out as observed.
/// </summary>
internal sealed class DirectInference(Procedure procedure, Selection selection)
{
    /// <summary>A predictor that correlates with a target's at least this much is watched with it.</summary>
    public const double WatchedFrom = 0.2;

    // For a rare indicator, a ratio of about 1.6 makes the line this steep.
    private const double SteepBelow = 0.8;

    private readonly Problem problem = procedure.Selector.Problem;
    private readonly RowData rows = procedure.Rows!;

    /// <summary>Gives an interval from a target's plain estimate and its pivot.</summary>
    public delegate Interval Reading(PlainEstimate plain, BoundedPivot pivot);

    /// <summary>Null where the models are the selected ones.</summary>
    public FittedModels? Fitted { get; init; }

    public ScanResolution Resolution { get; init; } = ScanResolution.Local;

    /// <summary>Whether to follow an orthogonal design in closed form.</summary>
    public bool UsesShortcut { get; init; } = true;

    public Interval?[] Infer(Question question)
    {
        var intervals = Map(question, (_, pivot) => pivot.Infer(question.Level));
        return question.Estimate == EstimateSetting.Shrunk ? [.. intervals.Zip(question.Targets, Shrunk)] : intervals;
    }

    /// <summary>Reads the pivot of each estimable target, in parallel.</summary>
    public Interval?[] Map(Question question, Reading read)
    {
        var models = new PlainModels(problem, rows, Fitted?.Models ?? selection.Supports, question.Kind);
        var selector = procedure.Selector;
        var rule = selector.Rule(selection.Penalty);
        IApproximateSearch.Factory? manyTasks = question.Search == SearchSetting.Auto ? ManyTaskSearch.TryCreate : null;
        var search = new Lazy<LineSearch>(() =>
            new(problem, rule, selector.RandomizedScores(), Resolution, UsesShortcut, manyTasks));
        return models.InBatches(question.Targets, InferOne);

        Interval InferOne(PlainBatch batch, int i, double errorOfTerms)
        {
            var target = batch.Targets[i];
            var plain = batch.Estimates[i];
            var watched = target.IsFixed ? null : WhatMustStay(target, question.Kind);
            if (watched is null)
                return plain.Interval(question.Level);

            var slack = (selection.Penalty + 1) * errorOfTerms / plain.StandardError;
            var direction = Directions.Scaled(batch.Direction(i), plain.LineUnit);
            var zero = HasLink(target) ? Zero(target, plain, direction) : (double?)null;
            Piece[] Trusted(Piece[] region) => zero is { } x ? OnSideOfEstimate(region, x) : region;
            IRelativeMass MassGiven(Piece[] region) => new StudentMass(plain, Trusted(region), slack);

            var approximate = search.Value.TryApproximateRegion(direction, watched, MassGiven);
            var found = approximate ?? search.Value.Region(direction, watched, MassGiven);
            var interval = read(plain, new BoundedPivot(plain, Trusted(found), slack));
            return interval with { UsedManyTaskSearch = approximate is not null };
        }
    }

    private Interval? Shrunk(Interval? interval, Target target)
    {
        var isKept = target.Terms.All(term => term.Predictor >= problem.Predictors);
        return interval is not null && (isKept || Math.Abs(interval.Estimate) > Math.Abs(interval.PlainEstimate))
            ? interval with { Estimate = interval.PlainEstimate }
            : interval;
    }

    // The line is straight and a link is not, so what the line finds on the far side of zero is not to be believed.
    private static Piece[] OnSideOfEstimate(Piece[] region, double zero) =>
        Array.FindAll(region, piece => zero <= 0 ? piece.High >= zero : piece.Low <= zero);

    // The x at which theta is 0. Where a few events make the line steep, the coefficient that the selection sees
    // changes its sign much sooner, and then that is the one.
    private double Zero(Target target, PlainEstimate plain, double[]?[] direction)
    {
        var ofTheta = -plain.Theta / plain.LineUnit;
        if (target.Terms is not [var (task, predictor, _)] || direction[task] is not { } move)
            return ofTheta;
        var support = selection.Supports[task];
        var position = Array.BinarySearch(support, predictor);
        if (position < 0 || problem.DesignOf(task).TryInvert(support) is not { } inverse)
            return ofTheta;

        var weights = inverse.Row(position);
        var scores = problem.Tasks[task].Scores;
        var ofScores = -Vectors.Dot(weights, scores.At(support)) / Vectors.Dot(weights, move.At(support));
        return ofScores / ofTheta is > 0 and < SteepBelow ? ofScores : ofTheta;
    }

    private bool HasLink(Target target) => target.Terms.Any(term => !rows.Tasks[term.Task].Family.IsLinear);

    // Null where nothing need stay.
    private WatchedCoefficients? WhatMustStay(Target target, TargetKind kind)
    {
        WatchedCoefficients? watched = null;
        foreach (var term in target.Terms)
        {
            foreach (var predictor in WatchedFor(term, kind))
                (watched ??= new(selection.Supports, problem.Predictors)).Watch(term.Task, predictor);
        }

        return watched;
    }

    private IEnumerable<int> WatchedFor(TargetTerm term, TargetKind kind)
    {
        var isKept = term.Predictor >= problem.Predictors;
        int[] own = isKept ? [] : [term.Predictor, .. Fitted?.Bringing(term.Task, term.Predictor) ?? []];
        if (kind == TargetKind.Full)
            return own.Distinct();

        var design = problem.DesignOf(term.Task);
        var correlations = isKept
            ? rows.Tasks[term.Task].Design.Kept[term.Predictor - problem.Predictors]!.Correlations
            : design.GramRow(term.Predictor).ToArray();
        var close = design.Usable.Where(predictor => Math.Abs(correlations[predictor]) >= WatchedFrom);
        var deciding = close.Where(predictor => Fitted?.IsAlwaysIn(term.Task, predictor) != true);
        return deciding.Union(own.Where(predictor => design.Norms[predictor] > 0)).Order();
    }
}
