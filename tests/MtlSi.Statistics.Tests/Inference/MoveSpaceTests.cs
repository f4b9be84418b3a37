using MtlSi.Numerics;

namespace MtlSi.Statistics.Tests;

public class MoveSpaceTests
{
    [Fact]
    public void The_blocks_give_the_dense_Hessian_and_conjugate_gradients_solve_with_it()
    {
        // Three tasks that share 40 predictors, and a fourth with none.
        const int Each = 40;
        var random = new KeyedRandom(1);
        Matrix[] blocks = [.. new[] { Each, 0, Each, Each }.Select(size =>
            Products.Gram(Matrix.Create(400, size, (_, _) => random.NextNormal() / 20)))];
        (int Up, int Down)[] moves =
            [.. Enumerable.Range(0, Each).SelectMany(j => new[] { (j, j + (2 * Each)), (j + Each, j + (2 * Each)) })];
        double[] curvature = [.. Enumerable.Range(0, 3 * Each).Select(_ => Math.Exp(4 * random.NextNormal()))];
        var n = Matrix.Create(3 * Each, moves.Length, (i, f) => i == moves[f].Up ? 1 : i == moves[f].Down ? -1 : 0);
        var inner = Matrix.Create(3 * Each, 3 * Each, (i, j) =>
            (i / Each == j / Each ? blocks[i < Each ? 0 : 1 + (i / Each)][i % Each, j % Each] : 0)
                + (i == j ? curvature[i] : 0));
        var dense = Products.TransposeMultiply(n, Products.Multiply(inner, n));

        var space = new MoveSpace(blocks, moves);
        Assert.InRange(
            Vectors.Norm(dense.Values.Minus(space.Hessian(curvature).Values)), 0, 1e-12 * Vectors.Norm(dense.Values));
        double[] right = [.. moves.Select(_ => random.NextNormal())];
        var expected = Cholesky.TryFactor(dense)!.Solve(right);
        Assert.InRange(
            Vectors.Norm(expected.Minus(space.TrySolve(curvature, right)!)), 0, 1e-3 * Vectors.Norm(expected));
    }
}
