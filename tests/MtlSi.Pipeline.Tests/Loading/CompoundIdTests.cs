namespace MtlSi.Pipeline.Tests.Loading;

public sealed class CompoundIdTests : IDisposable
{
    private const string Visits = "  visits: { file: visits.csv, id: [subject, visit] }";

    private readonly LoadBench bench = new();

    public CompoundIdTests() => bench.File("visits.csv", "subject,visit,x,y 2,1,.3,3 1,2,.2,2 1,1,.1,1 3,1,.4,4");

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_table_of_subjects_joins_each_of_their_visits()
    {
        bench.File("people.csv", "id,age sub-02,20 sub-01,10 sub-04,40");
        var data = bench.Load("data:", Visits, "  people: { file: people.csv, id: id }", "tasks: [y]");
        Assert.Equal(["sub-01/1", "sub-01/2", "sub-02/1"], data.Subjects);
        Assert.Equal([10, .1, 10, .2, 20, .3], bench.Values(data));
        Assert.Equal(["sub-01", "sub-01", "sub-02"], data.SplitGroups);
        Assert.Contains("cluster: subject", data.Notice("repeated-subjects").Message);
        Assert.Equal((3, 2), (data.RowCounts[^1].Kept, data.RowCounts[^1].Dropped));
    }

    [Fact]
    public void The_ids_of_rows_csv_are_read_back()
    {
        var first = bench.Load("data:", Visits, "tasks: [y]");
        bench.File("rows.csv", $"{first.IdColumn},part 3/1,test 2/1,train 1/2,train 1/1,dropped");
        var data = bench.Load(
            "data:", Visits, $"  rows: {{ file: rows.csv, id: {first.IdColumn} }}", "tasks: [y]",
            "split: { column: part }");
        Assert.Equal(["1/2", "2/1", "3/1"], data.Subjects);
        Assert.Equal(["train", "train", "test"], data.GivenParts);
    }

    [Fact]
    public void The_visit_may_be_a_covariate_and_each_id_column_must_exist()
    {
        Assert.Equal(
            [1, 2, 1, 1], bench.Load("data:", Visits, "tasks: [y]", "covariates: visit").Covariates[0].Numbers);
        Assert.Contains("no column 'vist'", bench.Refusal("data:", Visits.Replace("visit]", "vist]"), "tasks: [y]"));
    }
}
