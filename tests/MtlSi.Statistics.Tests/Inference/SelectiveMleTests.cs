using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class SelectiveMleTests
{
    private const int Rows = 300, Predictors = 40, Tasks = 3;

    // A design without G has no G G either, and so takes the formulas as they stand.
    [Theory]
    [InlineData(true, 0.3, 0)]
    [InlineData(false, 0.3, 0)]
    [InlineData(true, 0.3, 0.5)]
    [InlineData(false, 0.3, 0.5)]
    [InlineData(true, 0.98, 0)]
    [InlineData(true, 0.9995, 0)]
    public void The_squared_Gram_matrix_gives_the_intervals_of_the_plain_formulas(
        bool joint, double correlation, double errorCorrelation)
    {
        var random = new KeyedRandom(1);
        var x = Synthetic.Predictors(random, Rows, Predictors, correlation);
        var means = Synthetic.Means(x, Tasks, signals: 8, size: 4);
        var responses = Synthetic.Add(means, Synthetic.Errors(random, Rows, Tasks, errorCorrelation));
        var errors = errorCorrelation == 0 ? ErrorModel.Independent : ErrorModel.Correlated;
        var training = Synthetic.Training(x, responses);
        var problem = training.Fit(responses, null, errors).Problem;
        double[][] draws = [.. responses.Select(_ => Synthetic.Normals(random, Predictors))];
        var selector = new Selector(problem, V: 0.7, draws, Ridge: 0.3, Joint: joint);
        var selection = selector.Select(0.6);

        var dense = training.DesignOf(0).Design;
        var bare = Design.Of(dense.Columns, gram: null, dense.Freedom, dense.Norms, dense.Subjects);
        var plainSelector = selector with { Problem = problem with { Designs = [bare] } };
        var question = new Question(Target.Coefficients(selection.Supports), TargetKind.Selected, 0.9);
        var plain = new SelectiveMle(plainSelector, selection).Infer(question);
        var found = new SelectiveMle(selector, selection).Infer(question);

        Assert.InRange(found.Length, 10, int.MaxValue);
        Assert.All(plain.Zip(found), pair =>
        {
            Assert.Equal(pair.First.Lower, pair.Second.Lower, 1e-8 * pair.First.StandardError);
            Assert.Equal(pair.First.Upper, pair.Second.Upper, 1e-8 * pair.First.StandardError);
        });
    }
}
