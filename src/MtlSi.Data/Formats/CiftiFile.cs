using System.Buffers.Binary;
using System.Xml;

namespace MtlSi.Data;

/// <summary>
/// Parcellated CIFTI-2 (.pconn.nii and .ptseries.nii): a NIfTI-2 header, an XML extension that names the parcels, and a
/// matrix whose two lengths are the header's fifth and sixth.
/// </summary>
internal static class CiftiFile
{
    private const int HeaderBytes = 540;
    private const int XmlExtension = 32;

    public static NumericArray Read(FileContent content)
    {
        var (file, bytes) = (content.File, content.Bytes);
        if (bytes.Length < HeaderBytes + 4)
            throw file.Damaged("the NIfTI header ends early");
        var bigEndian = BinaryPrimitives.ReadInt32LittleEndian(bytes.Span()) != HeaderBytes;
        long Whole(long offset, int size)
        {
            Span<double> value = stackalloc double[1];
            new NumericArray(file, [1], new NumberType('i', size, bigEndian), false, () => bytes.Slice(offset))
                .Copy(0, value);
            return (long)value[0];
        }

        long[] axes = [.. Enumerable.Range(0, 8).Select(axis => Whole(16 + (8 * axis), 8))];
        if (Whole(0, 4) != HeaderBytes
            || axes is not [6, 1, 1, 1, 1, > 0 and <= Limits.Rows, > 0 and <= Limits.Rows, _])
            throw file.Error("this NIfTI-2 file is not a CIFTI matrix; give a .pconn.nii or .ptseries.nii");
        var start = Whole(168, 8);
        if (start < HeaderBytes + 4 || start > bytes.Length)
            throw file.Damaged($"the header puts the data at byte {start:N0} of {bytes.Length:N0}");

        string[]? parcels = null;
        for (long offset = HeaderBytes + 4, size; offset + 8 <= start && parcels is null; offset += size)
        {
            size = Whole(offset, 4);
            if (size < 8 || size > start - offset)
                throw file.Damaged("an extension of the header has a wrong length");
            parcels = Whole(offset + 4, 4) == XmlExtension ? Parcels(file, bytes.Slice(offset + 8, size - 8)) : null;
        }

        if (parcels?.Length != axes[6])
        {
            throw file.Error(
                "this CIFTI file does not have a row for each named parcel; " +
                "parcellate dense data with wb_command -cifti-parcellate");
        }

        var stored = new NumericArray(
            file, [(int)axes[6], (int)axes[5]], TypeOf(file, Whole(12, 2), bigEndian), false, () => bytes.Slice(start));
        var scaling = new double[2];
        new NumericArray(file, [2], new NumberType('f', 8, bigEndian), false, () => bytes.Slice(176)).Copy(0, scaling);
        return Scaled(file, stored.Checked(), scaling[0], scaling[1]).Labelled(parcels);
    }

    private static NumberType TypeOf(DataFile file, long code, bool bigEndian) => code switch
    {
        16 or 64 => new('f', code == 16 ? 4 : 8, bigEndian),
        256 or 4 or 8 or 1024 => new('i', code switch { 256 => 1, 4 => 2, 8 => 4, _ => 8 }, bigEndian),
        2 or 512 or 768 or 1280 => new('u', code switch { 2 => 1, 512 => 2, 768 => 4, _ => 8 }, bigEndian),
        _ => throw file.Error($"NIfTI data type {code} is not a real number; save the file as float32"),
    };

    // A slope of 0 or NaN means that the values are not scaled.
    private static NumericArray Scaled(DataFile file, NumericArray stored, double slope, double intercept)
    {
        intercept = double.IsFinite(intercept) ? intercept : 0;
        if (slope == 0 || !double.IsFinite(slope) || (slope == 1 && intercept == 0))
            return stored;
        var values = Limits.NewCells(file, stored.Shape[0], stored.Shape[1]);
        stored.Copy(0, values);
        foreach (ref var value in values.AsSpan())
            value = (value * slope) + intercept;
        return NumericArray.Of(values, stored.Shape);
    }

    // The parcels of the matrix's second dimension, which a .pconn.nii shares with its first.
    private static string[] Parcels(DataFile file, Bytes extension) => file.ReadWith("CIFTI", () =>
    {
        var text = extension.Slice(0, extension.Span().TrimEnd((byte)0).Length);
        using var xml = XmlReader.Create(
            text.AsStream(), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
        var (rows, columns, dimensions) = (new List<string>(), new List<string>(), "");
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, Name: "MatrixIndicesMap" })
                dimensions = xml.GetAttribute("AppliesToMatrixDimension") ?? "";
            else if (xml is { NodeType: XmlNodeType.Element, Name: "Parcel" })
                (dimensions.Contains('1') ? rows : columns).Add(xml.GetAttribute("Name")?.Trim() ?? "");
        }

        if (columns.Count == 0 || columns.SequenceEqual(rows))
            return rows.ToArray();
        throw file.Error("the rows and the columns have different parcels; correlate one parcellation with itself");
    });
}
