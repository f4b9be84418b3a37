using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace MtlSi.Data;

/// <summary>MAT-files of version 7.3, and plain HDF5 files. MATLAB's arrays are column-major, so HDF5 shows their axes reversed.</summary>
internal sealed class Hdf5File(FileContent content)
{
    private const string Format = "a MATLAB 7.3 or HDF5 file";
    private const long SlabBytes = 256 << 20;

    private readonly bool isMatlab = content.Bytes.Span().StartsWith("MATLAB"u8);

    public static NumericArray Read(FileContent content, string? variable)
    {
        var reader = new Hdf5File(content);
        return MatVariable.Choose(content.File, reader.With(root => reader.Variables(root, variable)), variable);
    }

    private T With<T>(Func<NativeFile, T> read) => content.File.ReadWith(Format, () =>
    {
        using var root = H5File.Open(content.Bytes.AsStream());
        return read(root);
    });

    private List<MatVariable> Variables(NativeFile root, string? wanted)
    {
        var variables = root.Children().Where(child => !child.Name.StartsWith('#')).Select(child => Describe(child, child.Name)).ToList();
        if (wanted?.Contains('/') == true && root.LinkExists(wanted))
            variables.Add(Describe(root.Get(wanted), wanted));
        return variables;
    }

    private MatVariable Describe(IH5Object item, string path)
    {
        var dataset = item as IH5Dataset;
        int[] shape = [.. dataset?.Space.Dimensions.Select(length => checked((int)length)) ?? []];
        if (isMatlab)
            Array.Reverse(shape);
        var kind = dataset?.Type.Class switch
        {
            null => item.AttributeExists("MATLAB_sparse") ? "sparse" : isMatlab ? "a struct" : "a group",
            _ when item.AttributeExists("MATLAB_empty") => "empty",
            _ when item.AttributeExists("MATLAB_object_decode") => "an object",
            _ when item.AttributeExists("MATLAB_class") && item.Attribute("MATLAB_class").Read<string>() == "char" => "text",
            H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint => null,
            H5DataTypeClass.Reference => "a cell array",
            H5DataTypeClass.Compound => "complex or compound",
            _ => "text",
        };
        var type = kind is not null ? default : new NumberType(
            dataset!.Type.Class == H5DataTypeClass.FloatingPoint ? 'f' : dataset.Type.FixedPoint.IsSigned ? 'i' : 'u', dataset.Type.Size);
        return new MatVariable(
            path, kind ?? (type.IsKnown ? null : "of an unusual number type"), shape,
            () => Numbers(path, shape, type),
            () => kind == "a cell array" ? With(root => Strings(root, path)) : null);
    }

    private static string[]? Strings(NativeFile root, string path)
    {
        var cell = root.Dataset(path);
        if (cell.Space.Dimensions.Aggregate(1.0, (count, length) => count * length) > Limits.Regions)
            return null;
        var items = Array.ConvertAll(cell.Read<NativeObjectReference1[]>(), reference => root.Get(reference) as IH5Dataset);
        return items.All(item => item is { Type.Size: 2, Space.Dimensions: [< 1024, 1] })
            ? Array.ConvertAll(items, item => new string(MemoryMarshal.Cast<ushort, char>(item!.Read<ushort[]>())).Trim())
            : null;
    }

    private NumericArray Numbers(string path, int[] shape, NumberType type)
    {
        var length = shape.Aggregate((double)type.Size, (size, axis) => size * axis);
        Limits.CheckUnpacked(content.File, content.Bytes.Length, length);
        Action<NativeDataset, Bytes> fill = type.Size switch { 1 => Fill<byte>, 2 => Fill<short>, 4 => Fill<float>, _ => Fill<double> };
        return new NumericArray(content.File, shape, type, isMatlab, () => With(root =>
        {
            var values = Bytes.Allocate((long)length);
            fill((NativeDataset)root.Dataset(path), values);
            return values;
        }));
    }

    // Only the size of T matters here. The slabs keep each read within one span.
    private static void Fill<T>(NativeDataset dataset, Bytes values)
        where T : unmanaged
    {
        var axes = dataset.Space.Dimensions;
        var sliceBytes = values.Length / (long)Math.Max(axes[0], 1);
        var step = Math.Max(1, SlabBytes / Math.Max(sliceBytes, 1));
        for (long first = 0; first < (long)axes[0] && sliceBytes > 0; first += step)
        {
            Work.ThrowIfCancelled();
            var count = Math.Min(step, (long)axes[0] - first);
            ulong[] starts = [(ulong)first, .. new ulong[axes.Length - 1]];
            dataset.Read(
                MemoryMarshal.Cast<byte, T>(values.Span(first * sliceBytes, count * sliceBytes)),
                new HyperslabSelection(axes.Length, starts, [(ulong)count, .. axes[1..]]),
                memoryDims: [(ulong)(count * sliceBytes / Unsafe.SizeOf<T>())]);
        }
    }
}
