namespace MtlSi.Data.Tests;

public class CodeTests
{
    private const int Columns = 200;

    private static readonly int[] Sizes = [30, 100, 1000];

    private static readonly Dictionary<string, Func<Random, double>> Ordinary = new()
    {
        ["Likert, 1 to 5"] = random => random.Next(1, 6),
        ["Likert, 1 to 7, skewed"] = random => Math.Min(7, 1 + Poisson(random, 1.2)),
        ["Likert, 1 to 9"] = random => Math.Clamp(Math.Round(4 + (1.7 * Normal(random))), 1, 9),
        ["Likert, -3 to 3"] = random => Math.Clamp(Math.Round(1 + (1.3 * Normal(random))), -3, 3),
        ["Likert with no middle"] = random => random.GetItems<double>([-2, -1, 1, 1, 2, 2], 1)[0],
        ["age"] = random => random.Next(18, 91),
        ["age of the old"] = random => Math.Round(75 + (7 * Normal(random))),
        ["age of children"] = random => Math.Round(7 + Normal(random)),
        ["small count"] = random => Poisson(random, 0.7),
        ["count"] = random => Poisson(random, 3),
        ["large count"] = random => Poisson(random, 8),
        ["count with a long tail"] = random => Poisson(random, -1.5 * Math.Log(1 - random.NextDouble())),
        ["count with many zeros"] = random => random.Next(3) == 0 ? 0 : Poisson(random, 5),
        ["change score"] = random => Math.Round(2 + (2 * Normal(random))),
        ["score to one decimal"] = random => Math.Round(2 + Normal(random), 1),
    };

    public static TheoryData<string> Kinds() => [.. Ordinary.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Ordinary_columns_seldom_draw_a_warning(string kind)
    {
        var random = new Random(1);
        var columns = Sizes.SelectMany(rows =>
            Enumerable.Range(0, Columns).Select(_ => Draw(random, rows, Ordinary[kind])));
        var alarms = columns.Count(column =>
            UndeclaredCodes.In(column).Length > 0 || CategoryCodes.Are("item", column));
        Assert.InRange(alarms, 0, Sizes.Length * Columns / 100);
    }

    [Theory]
    [InlineData(1, 6, 9.0)]
    [InlineData(1, 5, 8.0, 9.0)]
    [InlineData(1, 4, 7.0, 8.0, 9.0)]
    [InlineData(0, 1, 9.0)]
    [InlineData(0, 10, 88.0, 99.0)]
    [InlineData(18, 65, 99.0)]
    [InlineData(5, 9, -3.0, -1.0)]
    [InlineData(0, 7, -3.0, -1.0)]
    [InlineData(1, 4, -7.0, -3.0, -1.0)]
    [InlineData(1, 5, -1.0, 9.0)]
    [InlineData(40, 70, -1.0)]
    [InlineData(40, 70, 0.0)]
    [InlineData(0, 3, 222.0, 444.0, 777.0)]
    public void Codes_beside_a_range_are_found(int low, int high, params double[] codes)
    {
        var column = Draw(new Random(1), 200, random => random.Next(low, high + 1));
        Assert.Equal(codes, UndeclaredCodes.In([.. column, .. codes.SelectMany(code => Enumerable.Repeat(code, 10))]));
    }

    [Theory]
    [InlineData(8.0)]
    [InlineData(9.0, 9.0)]
    public void A_value_one_step_past_a_spaced_range_is_no_code(double last, params double[] codes) =>
        Assert.Equal(codes, UndeclaredCodes.In([.. new[] { 4, 6, last }.SelectMany(v => Enumerable.Repeat(v, 12))]));

    [Theory]
    [InlineData(2.5, 0.2, 0.0)]
    [InlineData(4000, 600, 0.0)]
    [InlineData(27, 4, -1.0)]
    [InlineData(27, 4, 999.9)]
    public void A_code_among_measures_is_found(double mean, double deviation, double code) =>
        Assert.Equal(
            [code],
            UndeclaredCodes.In([code, .. Draw(new Random(1), 100, random => mean + (deviation * Normal(random)))]));

    [Theory]
    [InlineData(true, 1, "site", "SITE_ID", "site_id_l", "ScannerID", "school", "school_code", "race_ethnicity",
        "54-2.0", "p21000_i0")]
    [InlineData(false, 1, "age", "school_years", "years_school", "likes_school", "family_size", "n_site", "composite",
        "1160-2.0")]
    [InlineData(true, 11025, "v7")]
    [InlineData(false, 2015, "v7")]
    public void Categories_are_told_by_their_names_or_their_serial_numbers(
        bool expected, int first, params string[] names)
    {
        var column = Draw(new Random(1), 100, random => first + random.Next(4));
        Assert.All(names, name => Assert.Equal(expected, CategoryCodes.Are(name, column)));
    }

    [Fact]
    public void Levels_that_differ_only_by_rounding_are_one() =>
        Assert.Equal(
            ["0.3", "0.3", null, "0.3333333333333333"], NumberText.Levels([0.1 + 0.2, 0.3, double.NaN, 1.0 / 3]));

    private static double[] Draw(Random random, int rows, Func<Random, double> value) =>
        [.. Enumerable.Range(0, rows).Select(_ => value(random))];

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    private static double Poisson(Random random, double mean)
    {
        var count = 0;
        for (var product = random.NextDouble(); product > Math.Exp(-mean); product *= random.NextDouble())
            count++;
        return count;
    }
}
