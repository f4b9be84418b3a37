namespace MtlSi.Statistics;

/// <summary>
/// The intervals of <c>direct</c>. Raising a target's plain estimate by x standard errors moves the scores to
/// c + x s a. R is the set of x at which the selection would leave the watched coefficients in or out as observed.
/// </summary>
internal sealed class DirectInference(Procedure procedure, Selection selection)
{
    /// <summary>A predictor that correlates with a target's at least this much is watched with it.</summary>
    public const double WatchedFrom = 0.2;

    private readonly Problem problem = procedure.Selector.Problem;
    private readonly RowData rows = procedure.Rows!;

    /// <summary>Gives an interval from a target's plain estimate and its rails.</summary>
    public delegate Interval Reading(PlainEstimate plain, Rails rails);

    public ScanResolution Resolution { get; init; } = ScanResolution.Local;

    /// <summary>Whether to use a quicker way than the plain scan, where the design has one.</summary>
    public bool UsesShortcut { get; init; } = true;

    public Interval?[] Infer(Question question) => Map(question, (_, rails) => rails.Infer(question.Level));

    /// <summary>Reads the rails of each estimable target, in parallel.</summary>
    public Interval?[] Map(Question question, Reading read)
    {
        var models = new PlainModels(problem, rows, selection.Supports, question.Kind);
        var selector = procedure.Selector;
        var search = new Lazy<LineSearch>(() =>
            new(problem, selector.Rule(selection.Penalty), selector.RandomizedScores(), Resolution, UsesShortcut));
        return models.InBatches(question.Targets, InferOne);

        Interval InferOne(PlainBatch batch, int i, double errorOfTerms)
        {
            var target = batch.Targets[i];
            var plain = batch.Estimates[i];
            var watched = target.IsFixed ? null : WhatMustStay(target, question.Kind);
            if (watched is null)
                return plain.Interval(question.Level);

            var slack = (selection.Penalty + 1) * errorOfTerms / plain.StandardError;
            Piece[] Trusted(Piece[] region) => HasLink(target) ? OnSideOfEstimate(region, plain) : region;
            IInfluence InfluenceGiven(Piece[] region) => new RailsInfluence(plain, Trusted(region), slack);

            var direction = Directions.Scaled(batch.Direction(i), plain.StandardError);
            var found = search.Value.Region(direction, watched, InfluenceGiven);
            return read(plain, new Rails(plain, Trusted(found), slack));
        }
    }

    // The line is straight and a link is not, so what the line finds on the far side of zero is not to be believed.
    private static Piece[] OnSideOfEstimate(Piece[] region, PlainEstimate plain)
    {
        var zero = -plain.Theta / plain.StandardError;
        return Array.FindAll(region, piece => plain.Theta >= 0 ? piece.High >= zero : piece.Low <= zero);
    }

    private bool HasLink(Target target) => target.Terms.Any(term => rows.Tasks[term.Task].Family != Family.Gaussian);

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
        if (kind == TargetKind.Full)
            return isKept ? [] : [term.Predictor];

        var design = problem.DesignOf(term.Task);
        var correlations = isKept
            ? rows.Tasks[term.Task].Design.Kept[term.Predictor - problem.Predictors]!.Correlations
            : design.GramRow(term.Predictor).ToArray();
        return design.Usable.Where(predictor => Math.Abs(correlations[predictor]) >= WatchedFrom);
    }
}
