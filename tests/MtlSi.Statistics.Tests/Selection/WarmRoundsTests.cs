using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class WarmRoundsTests
{
    [Theory]
    [InlineData(0.0, 0.05, 1e10, 0.3)]
    [InlineData(0.9, 0, 1e10, 0.3)]
    [InlineData(0.5, 0.05, 1e10, 3)]
    [InlineData(0.5, 0.05, 2.5, 1)]
    public void A_solver_with_warm_rounds_finds_what_a_new_one_does(double correlation, double ridge, double maxWeight, double jump)
    {
        var random = new KeyedRandom(0, "warm rounds");
        var selector =
            Synthetic.Selector(random, Synthetic.Predictors(random, 90, 40, correlation), 3, ridge) with { MaxWeight = maxWeight };
        var (problem, rule) = (selector.Problem, selector.Rule(1.5));
        var warm = new ReweightedLasso(problem, rule, warmRounds: 4);
        for (var turn = 0; turn < 60; turn++)
        {
            double[][] scores = [.. selector.RandomizedScores().Select(own => own.Minus(Synthetic.Normals(random, 40).Times(jump)))];
            var cold = new ReweightedLasso(problem, rule);
            Assert.Equal(cold.Solve(scores), warm.Solve(scores));
            for (var k = 0; k < 3; k++)
            {
                Assert.Equal(cold.Solution(k).Signature, warm.Solution(k).Signature);
                Assert.InRange(Vectors.LargestMagnitude(Dense(cold.Solution(k)).Minus(Dense(warm.Solution(k)))), 0, 1e-8);
            }
        }
    }

    private static double[] Dense(ActiveSet solution) => Arrays.Scatter(solution.Members.ToArray(), solution.Values.ToArray(), 40);
}
