using static MtlSi.Data.Tests.Samples;

namespace MtlSi.Data.Tests;

public sealed class IdTests : IDisposable
{
    private readonly Samples samples = new();

    public void Dispose() => samples.Dispose();

    [Theory]
    [InlineData("sub-01\nsub-02\nsub-03")]
    [InlineData("\ufeffsub-01\r\n\r\n sub-02 \r\n\"sub-03\"\r\n\r\n")]
    [InlineData("participant_id\nsub-01\nsub-02\nsub-03\n")]
    [InlineData("# kept after QC\nx\nsub-01\nsub-02\nsub-03\n")]
    [InlineData("Subjects of wave 1\n\nsub-01\nsub-02\nsub-03\n")]
    [InlineData("sub-01,sub-02,sub-03\n")]
    [InlineData("participant_id\tage\nsub-01\t5\nsub-02\t6\nsub-03\t7\n")]
    [InlineData(",0\n0,sub-01\n1,sub-02\n2,sub-03\n")]
    public void Id_lists_come_in_many_forms(string text) =>
        Assert.Equal(["sub-01", "sub-02", "sub-03"], samples.Open("triu.npy", ids: text).Ids);

    [Fact]
    public void Patterns_find_ids_in_folders_and_names()
    {
        foreach (var name in new[] { "sub-1/func/sub-1_run-a_x.txt", "sub-10/func/sub-10_b_x.txt",
            "sub-2/func/sub-3_x.txt",
            "sub-1/func/._sub-1_a_x.txt" })
            samples.Scratch.Write("out (1)/" + name, "");
        Assert.Equal(["sub-1", "sub-10"],
            FilePattern.Expand(samples.Scratch.Folder, "out (1)/{id}/func/{id}_*_x.txt").Select(file => file.Id));
        Assert.Equal(
            ["1", "10", "3"],
            FilePattern.Expand(samples.Scratch.Folder, "*/*/func/sub-{id}_*x.txt").Select(file => file.Id));
    }

    [Fact]
    public void Two_files_for_one_subject_and_no_file_are_errors()
    {
        samples.Scratch.Write("s1_run-1.txt", "");
        samples.Scratch.Write("s1_run-2.txt", "");
        Assert.Contains("s1_run-2.txt: this is a second file for subject 's1', after s1_run-1.txt",
            Refusal(() => samples.OpenFiles("{id}_*.txt")));
        Assert.Contains("no file matches", Refusal(() => samples.OpenFiles("{id}.tsv")));
    }

    [Fact]
    public void Ids_match_loosely_only_where_no_source_tells_them_apart()
    {
        var notices = new List<Notice>();
        Source a = samples.Open("triu.npy", ids: "sub-007\nNDAR_INVAB1\n5\n"),
        b = samples.Open("triu.npy", ids: "7.0\nsub-NDARINVab1\n5\n");
        var names = SubjectNames.Match([a, b], notices);
        Assert.Equal(["sub-007", "sub-NDARINVab1", "5"], names[a]);
        Assert.Equal(names[a], names[b]);
        Assert.Equal(["NDAR_INVAB1 = sub-NDARINVab1", "7.0 = sub-007"], notices.SelectMany(notice => notice.Subjects));

        var apart = samples.Open("triu.npy", ids: "07\n007\n5\n");
        Assert.Equal(["07", "007", "5"], SubjectNames.Match([apart], notices)[apart]);
        Assert.Contains(
            "the id 'sub-007' could be any of '07' and '007'", Refusal(() => SubjectNames.Match([a, apart], notices)));
    }

    [Fact]
    public void Natural_order_compares_digits_by_value() => Assert.Equal(
        ["-1", "02", "2", "10", "a", "s9", "s10", "s10b"],
        new[] { "s10b", "10", "a", "2", "s10", "02", "s9", "-1" }.Order(NaturalOrder.Instance));

    [Theory]
    [InlineData(new double[] { 90, 120, -999 }, new double[] { -999 })]
    [InlineData(new double[] { 1, 5, 777, 999, 99 }, new double[] { 99, 777, 999 })]
    [InlineData(new double[] { 0, 5000, -99 }, new double[] { -99 })]
    [InlineData(new double[] { 70, 99, 130 }, new double[0])]
    [InlineData(new double[] { 500, 999, 1400 }, new double[0])]
    [InlineData(new double[] { -12, -9, 4 }, new double[0])]
    public void A_code_is_suspected_only_far_from_the_other_values(double[] column, double[] codes) =>
        Assert.Equal(codes, UndeclaredCodes.In(column));
}
