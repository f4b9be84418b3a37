namespace MtlSi.Data;
internal static class Mat5File { public static NumericArray Read(FileContent c, string? v) => throw c.File.Error("not read yet"); }
internal static class Hdf5File { public static NumericArray Read(FileContent c, string? v) => throw c.File.Error("not read yet"); }
internal static class CiftiFile { public static NumericArray Read(FileContent c) => throw c.File.Error("not read yet"); }
internal static class WorkbookFile { public static Table Read(FileContent c, ReadOptions o) => throw c.File.Error("not read yet"); public static Bytes AsText(FileContent c, string? s, List<Notice> n) => throw c.File.Error("not read yet"); }
internal sealed class ParquetTable(FileContent c, ReadOptions o) : Table(c.File) { public override string[] Names => o.Missing; public override int Rows => throw File.Error("not read yet"); public override ArrayView Numbers => throw File.Error("not read yet"); }
