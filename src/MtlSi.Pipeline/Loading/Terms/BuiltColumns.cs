using MtlSi.Numerics;

namespace MtlSi.Pipeline.Loading;

/// <summary>A built term's columns on every row, without those that are zero on all training rows.</summary>
internal sealed record TermColumns(TermRecipe Recipe, BuiltTerm Term, string[] Names, double[][] Values);

/// <summary>The splines and interactions, which join the data as plain numeric columns.</summary>
internal sealed record BuiltColumns(TermColumns[] Terms)
{
    public Dataset Apply(Dataset data)
    {
        if (Terms is [])
            return data;
        var ofPredictors = Array.FindAll(Terms, term => term.Recipe.Role == TermRole.Predictor);
        var staying = Staying(data);
        var placeOf = Arrays.Filled(data.PredictorNames.Length, -1);
        foreach (var (place, column) in staying.Index())
            placeOf[column] = place;
        return data with
        {
            PredictorNames = [.. data.PredictorNames.At(staying), .. ofPredictors.SelectMany(term => term.Names)],
            Predictors = ofPredictors is []
                ? data.Predictors
                : data.Predictors with { Extension = new(staying, [.. ofPredictors.SelectMany(term => term.Values)]) },
            Connectomes = Array.ConvertAll(data.Connectomes, layout => Renumbered(layout, placeOf)),
            Covariates =
            [
                .. data.Covariates.Select(WithoutSplinedTasks).Where(covariate => covariate.Tasks is not []),
                .. Terms.Except(ofPredictors).SelectMany(AsCovariates),
            ],
            Built = Terms,
            Unbuilt = data,
        };
    }

    private static ConnectomeLayout Renumbered(ConnectomeLayout layout, int[] placeOf)
    {
        var edges = Array.FindAll(Arrays.Indices(layout.Predictor.Length), e => placeOf[layout.Predictor[e]] >= 0);
        return layout with
        {
            Predictor = placeOf.At(layout.Predictor.At(edges)),
            RegionA = layout.RegionA.At(edges),
            RegionB = layout.RegionB.At(edges),
        };
    }

    private static IEnumerable<Variable> AsCovariates(TermColumns term) => term.Names.Zip(term.Values, (name, values) =>
        new Variable(name, values, null)
        {
            IsKept = term.Recipe.Role == TermRole.Kept,
            Tasks = term.Recipe.Tasks,
            Term = term.Recipe.Name,
        });

    private IEnumerable<TermRecipe> Splines(bool arePredictors) => Terms.Select(term => term.Recipe)
        .Where(recipe => recipe.IsSpline && (recipe.Role == TermRole.Predictor) == arePredictors);

    // A spline takes the place of its variable.
    private int[] Staying(Dataset data)
    {
        var splined = Splines(arePredictors: true).Select(spline => spline.Parts[0].Variable).ToHashSet();
        return [.. data.PredictorNames.Index().Where(one => !splined.Contains(one.Item)).Select(one => one.Index)];
    }

    private Variable WithoutSplinedTasks(Variable covariate)
    {
        var splines = Splines(arePredictors: false).Where(spline => spline.Parts[0].Variable == covariate.Name);
        return splines.Any(spline => spline.Tasks is null) ? covariate with { Tasks = [] }
            : covariate.Tasks is null ? covariate
            : covariate with { Tasks = [.. covariate.Tasks.Except(splines.SelectMany(spline => spline.Tasks!))] };
    }
}

/// <summary>Some of the stored predictors, followed by the built ones.</summary>
/// <param name="Staying">Ascending.</param>
/// <param name="Built">Each on every row.</param>
internal sealed record PredictorExtension(int[] Staying, double[][] Built)
{
    public IMatrixSource Of(IMatrixSource stored) => new Extended(stored, Staying, Built);

    private sealed class Extended(IMatrixSource stored, int[] staying, double[][] built) : IMatrixSource
    {
        // Where each run of neighbouring stored columns starts, and where the last ends.
        private readonly int[] starts =
        [
            .. Arrays.Indices(staying.Length).Where(j => j == 0 || staying[j] != staying[j - 1] + 1), staying.Length,
        ];

        public int Rows => stored.Rows;

        public int Columns => staying.Length + built.Length;

        public bool IsSinglePrecision => false;

        public void Read(ReadOnlySpan<int> rows, int firstColumn, int columnCount, Span<double> destination)
        {
            var end = firstColumn + columnCount;
            for (var i = 0; i < rows.Length; i++)
            {
                var row = destination.Slice(i * columnCount, columnCount);
                for (var run = 0; run + 1 < starts.Length; run++)
                {
                    var left = Math.Max(starts[run], firstColumn);
                    if (Math.Min(starts[run + 1], end) - left is > 0 and var width)
                        stored.Read(rows.Slice(i, 1), staying[left], width, row.Slice(left - firstColumn, width));
                }

                for (var j = Math.Max(staying.Length, firstColumn); j < end; j++)
                    row[j - firstColumn] = built[j - staying.Length][rows[i]];
            }
        }
    }
}
