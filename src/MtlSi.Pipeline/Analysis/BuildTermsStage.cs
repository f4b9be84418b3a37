using MtlSi.Engine;
using MtlSi.Pipeline.Loading;
using MtlSi.Spec;

namespace MtlSi.Pipeline.Analysis;

/// <summary>Caches the columns of splines and interactions, whose knots and origins training fixes.</summary>
internal static class BuildTermsStage
{
    private const int MostColumns = 2000;

    public static bool MayBuild(Specification spec) =>
        spec.Tasks.Select(task => task.Covariates).Concat([spec.Predictors, spec.Covariates, spec.Keep])
            .Any(list => list?.MayBuild == true);

    /// <summary>The filled data with those columns. There is a stage only if the spec may have any.</summary>
    public static Input<Dataset> Define(
        Specification spec, Stage<Dataset> load, Input<Dataset> filled, Stage<RowSplit> split)
    {
        if (!MayBuild(spec))
            return filled;
        var built = Stage.Create("preprocess[terms]", 1, new NoSettings(), load, filled, split, Run);
        return Input.Select(Input.Join(filled, built), static parts => parts.Item2.Apply(parts.Item1));
    }

    private static BuiltColumns Run(NoSettings _, Dataset read, Dataset filled, RowSplit split, StageContext context) =>
        Fit(read, filled, split, context.SpecFolder);

    /// <param name="read">The data with their gaps.</param>
    /// <param name="filled">The same without.</param>
    /// <param name="split">Its training rows fix the terms.</param>
    /// <param name="specFolder">Where the data's files are.</param>
    public static BuiltColumns Fit(Dataset read, Dataset filled, RowSplit split, string specFolder)
    {
        var observed = new Variables(read, specFolder);
        var complete = new Variables(filled, specFolder);

        TermColumns Build(TermRecipe recipe)
        {
            var train = read.RowsOf(recipe.Tasks, split.Train);
            BuiltPart Fitted(TermPart part) => Fit(part, observed.Find(part.Variable, recipe.Role), train, read);
            var term = new BuiltTerm(Array.ConvertAll(recipe.Parts, Fitted));
            var all = term.Parts.Aggregate(1L, (count, part) => count * part.ColumnNames().Length);
            if (all > MostColumns)
                throw new InputException($"'{recipe.Name}' would have {all:N0} columns; merge levels, or leave it out");

            var columns = term.Columns(part => Coded(part, complete.Find(part.Variable, recipe.Role)));
            var used = Array.FindAll(Arrays.Indices(columns.Length), j => train.Any(row => columns[j][row] != 0));
            return new(recipe, term, term.ColumnNames().At(used), columns.At(used));
        }

        var terms = Array.ConvertAll(read.Recipes, recipe => InputException.Blaming(recipe.Key, () => Build(recipe)));
        var names = read.PredictorNames.Concat(read.Covariates.Select(covariate => covariate.Name));
        if (terms.SelectMany(term => term.Names).Intersect(names).FirstOrDefault() is { } clash)
            throw new InputException($"the column '{clash}' has the name of a term's own column; rename it");
        return new(terms);
    }

    private static BuiltPart Fit(TermPart part, Variable variable, int[] train, Dataset data)
    {
        if (variable.Numbers is null)
        {
            return part.SplineColumns == 0
                ? new(part.Variable, 0, null, InputColumns.LevelsOf(variable, train, data))
                : throw new InputException($"{part.Name} needs numbers, and '{part.Variable}' is a factor");
        }

        var values = Array.FindAll(variable.Numbers.At(train), double.IsFinite);
        var knots = part.SplineColumns == 0 ? null : NaturalSpline.Knots(values, part.SplineColumns)
            ?? throw new InputException(
                $"{part.Name} needs more than {part.SplineColumns} different values, and the training rows have " +
                $"{values.Distinct().Count()}; lower that number, or write factor({part.Variable})");
        return new(part.Variable, Origin(values), knots, null);
    }

    // The mean, rounded so that a reader can repeat the fit. Of two values, the lower is the reference.
    private static double Origin(double[] values)
    {
        if (values.Distinct().Take(3).Count() < 3)
            return values.DefaultIfEmpty().Min();
        var spread = Math.Sqrt(Arrays.SumOfSquares(Arrays.Centred(values)) / values.Length);
        var unit = Math.Pow(10, Math.Floor(Math.Log10(spread)) - 1);
        return double.Parse($"{(Math.Round(values.Average() / unit) * unit) + 0.0:G12}");
    }

    private static double[] Coded(BuiltPart part, Variable variable)
    {
        if (part.Levels is null)
            return variable.Numbers!;
        var places = part.Levels.Index().ToDictionary(level => level.Item, level => (double)level.Index);
        return Array.ConvertAll(variable.Levels!, places.GetValueOrDefault);
    }

    /// <summary>Finds the variable that a term is built of, in whichever list it is.</summary>
    private sealed class Variables(Dataset data, string specFolder)
    {
        private readonly Lazy<Numerics.IMatrixSource> predictors = new(() => data.Predictors.Open(specFolder));

        public Variable Find(string name, TermRole role) =>
            Array.Find(data.Covariates, one => one.Name == name && (role != TermRole.Predictor || one.Tasks is null))
            ?? Array.Find(data.TextPredictors, one => one.Name == name)
            ?? new(name, Numbers(Array.IndexOf(data.PredictorNames, name)), null);

        private double[] Numbers(int column) =>
            Matrices.Read(predictors.Value, Arrays.Indices(data.Subjects.Length), column, 1).Values;
    }
}
