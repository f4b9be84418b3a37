using MtlSi.Numerics.Sampling;

namespace MtlSi.Numerics.Tests;

public class KeyedRandomTests
{
    // The known answers published with Random123: counter and key, then output.
    [Theory]
    [InlineData("0 0 0 0 0 0", "16554d9eca36314c db20fe9d672d0fdc d7e772cee186176b 7e68b68aec7ba23b")]
    [InlineData(
        "ffffffffffffffff ffffffffffffffff ffffffffffffffff ffffffffffffffff ffffffffffffffff ffffffffffffffff",
        "87b092c3013fe90b 438c3c67be8d0224 9cc7d7c69cd777b6 a09caebf594f0ba0")]
    [InlineData(
        "243f6a8885a308d3 13198a2e03707344 a4093822299f31d0 082efa98ec4e6c89 452821e638d01377 be5466cf34e90c6c",
        "a528f45403e61d95 38c72dbd566e9788 a5a1610e72fd18b5 57bd43b5e52b7fe6")]
    public void Philox_gives_the_published_answers(string input, string output)
    {
        static ulong[] Words(string text) => [.. text.Split(' ').Select(word => Convert.ToUInt64(word, 16))];
        var words = Words(input);
        Philox.Encrypt(words[4], words[5], words.AsSpan(0, 4));
        Assert.Equal(Words(output), words[..4]);
    }

    // Users' stored results depend on these values. A change here is a break of the release promise, not a test to
    // update.
    [Fact]
    public void Draws_never_change()
    {
        var random = new KeyedRandom(7, "draws", "Zürich");
        int[] order = [0, 1, 2, 3, 4, 5];
        var first = $"{random.NextBits():x} {random.NextUniform():R} {random.NextNormal():R} {random.NextInt(1000)}";
        random.Shuffle<int>(order);
        var many = new double[200_000];
        random.FillNormal(many);
        var digest = many.Aggregate(0L, (sum, value) => sum * 31 + BitConverter.DoubleToInt64Bits(value));
        Assert.Equal(
            "bdb7f6d87db70cb5 0.040816955053078474 0.8563079590365084 670 203451 c9b55349e0de9fc3",
            $"{first} {string.Concat(order)} {digest:x}");
    }

    [Fact]
    public void Seeds_and_names_cannot_run_together()
    {
        KeyedRandom[] streams =
            [new(0), new(1), new(0, ""), new(0, "", ""), new(0, "ab", "c"), new(0, "a", "bc"), new(0, "abc"),
                new(0, "c", "ab")];
        Assert.Distinct(streams.Select(stream => stream.NextBits()).ToList());
    }

    [Fact]
    public void Filling_equals_drawing_one_by_one()
    {
        KeyedRandom one = new(3), other = new(3);
        var values = new double[5000];
        one.FillNormal(values);
        Assert.Equal(values, values.Select(_ => other.NextNormal()).ToArray());
    }

    [Fact]
    public void Normal_draws_fit_the_distribution_into_the_tails()
    {
        var values = new double[4_000_000];
        new KeyedRandom(0, "fit").FillNormal(values);
        var counts = new double[90];
        foreach (var value in values)
            counts[(int)Math.Clamp(value * 10 + 45, 0, 89)]++;
        double Below(int edge) => edge == 0 ? 0 : edge == 90 ? 1 : Normal.Cdf((edge - 45) / 10.0);
        AssertFits(counts, cell => values.Length * (Below(cell + 1) - Below(cell)));
    }

    [Fact]
    public void The_top_layer_of_the_ziggurat_has_the_same_area_as_the_others() =>
        Assert.Equal(
            Ziggurat.Widths[0] * Ziggurat.Heights[1], Ziggurat.Widths[255] * (1 - Ziggurat.Heights[255]), 1e-13);

    [Fact]
    public void Every_order_of_a_shuffle_is_equally_likely()
    {
        var random = new KeyedRandom(0, "shuffle");
        var counts = Enumerable.Range(0, 24_000).CountBy(_ =>
        {
            var letters = "abcd".ToCharArray();
            random.Shuffle<char>(letters);
            return new string(letters);
        }).Select(pair => (double)pair.Value).ToArray();
        Assert.Equal(24, counts.Length);
        AssertFits(counts, _ => 1000);
    }

    private static void AssertFits(double[] counts, Func<int, double> expected)
    {
        var statistic = counts.Select((count, cell) => Math.Pow(count - expected(cell), 2) / expected(cell)).Sum();
        Assert.InRange(MathNet.Numerics.Distributions.ChiSquared.CDF(counts.Length - 1, statistic), 0.001, 0.999);
    }
}
