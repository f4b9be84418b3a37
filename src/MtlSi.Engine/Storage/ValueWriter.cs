using System.Collections;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MtlSi.Engine.Storage;

/// <summary>What stands before a value that may be null.</summary>
internal enum Marker : byte
{
    Null,
    Value,

    /// <summary>An object that came earlier, by its number.</summary>
    Shared,

    /// <summary>A record of a type derived from the declared one, by its name.</summary>
    Derived,
}

/// <summary>Writes a value by its <see cref="Shape"/>, and hashes what it writes.</summary>
internal sealed class ValueWriter(Stream stream)
{
    /// <summary>Small enough to stay in the processor's cache between hashing and copying.</summary>
    public const int Block = 1 << 18;

    private readonly Dictionary<object, int> written = new(ReferenceEqualityComparer.Instance);
    private readonly XxHash128 hash = new();
    private readonly byte[] buffer = new byte[1 << 16];
    private int buffered;

    public void Write(Shape shape, object? value)
    {
        if (shape.Kind == ShapeKind.Primitive)
        {
            var single = Array.CreateInstance(shape.Type, 1);
            single.SetValue(value, 0);
            WriteRaw(single, shape.Size);
        }
        else if (shape is { Kind: ShapeKind.Record, Type.IsValueType: true })
            WriteFields(shape, value!);
        else if (value is null)
            WriteMarker(Marker.Null);
        else if (shape.KeepsIdentity && !written.TryAdd(value, written.Count))
        {
            WriteMarker(Marker.Shared);
            WriteCount(written[value]);
        }
        else
            WritePresent(shape, value);
    }

    public void WriteText(string text)
    {
        WriteCount(text.Length);
        WriteBytes(MemoryMarshal.AsBytes(text.AsSpan()));
    }

    /// <summary>Ends the stream with the hash of all that came before.</summary>
    public void Finish()
    {
        Flush();
        stream.Write(hash.GetCurrentHash());
    }

    private void WritePresent(Shape shape, object value)
    {
        if (shape.Kind == ShapeKind.Record && value.GetType() != shape.Type)
        {
            shape = Shape.Of(value.GetType());
            WriteMarker(Marker.Derived);
            WriteText(shape.Type.AssemblyQualifiedName!);
            WriteText(shape.Fingerprint);
        }
        else
            WriteMarker(Marker.Value);

        switch (shape.Kind)
        {
            case ShapeKind.Text:
                WriteText((string)value);
                break;
            case ShapeKind.Nullable:
                Write(Shape.Of(shape.Arguments[0]), value);
                break;
            case ShapeKind.Array or ShapeKind.List:
                WriteItems(Shape.Of(shape.Arguments[0]), (IEnumerable)value);
                break;
            case ShapeKind.Dictionary:
                WriteDictionary(shape, (IDictionary)value);
                break;
            default:
                WriteFields(shape, value);
                break;
        }
    }

    private void WriteDictionary(Shape shape, IDictionary dictionary)
    {
        var comparer = dictionary.GetType().GetProperty("Comparer")?.GetValue(dictionary);
        if (comparer is StringComparer && !StringComparer.Ordinal.Equals(comparer))
            throw new NotSupportedException("a stage cannot store a dictionary with its own comparer");
        WriteItems(Shape.Of(shape.Arguments[0]), dictionary.Keys);
        WriteItems(Shape.Of(shape.Arguments[1]), dictionary.Values);
    }

    private void WriteFields(Shape shape, object value)
    {
        foreach (var member in shape.Fields)
            Write(Shape.Of(member.FieldType), member.GetValue(value));
    }

    private void WriteItems(Shape item, IEnumerable items)
    {
        var all = items as Array ?? items.Cast<object?>().ToArray();
        WriteCount(all.Length);
        if (item.Kind == ShapeKind.Primitive && all is not object[])
            WriteRaw(all, item.Size);
        else
        {
            foreach (var value in all)
                Write(item, value);
        }
    }

    private void WriteRaw(Array array, int itemSize)
    {
        for (long done = 0, total = (long)array.Length * itemSize; done < total; done += Block)
        {
            ref var start = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)done);
            WriteBytes(MemoryMarshal.CreateReadOnlySpan(ref start, (int)Math.Min(Block, total - done)));
        }
    }

    private void WriteMarker(Marker marker) => WriteBytes([(byte)marker]);

    private void WriteCount(int count) => WriteBytes(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in count)));

    private void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > buffer.Length - buffered)
            Flush();
        if (bytes.Length > buffer.Length)
            Emit(bytes);
        else
        {
            bytes.CopyTo(buffer.AsSpan(buffered));
            buffered += bytes.Length;
        }
    }

    private void Flush()
    {
        Emit(buffer.AsSpan(0, buffered));
        buffered = 0;
    }

    private void Emit(ReadOnlySpan<byte> bytes)
    {
        Work.ThrowIfCancelled();
        hash.Append(bytes);
        stream.Write(bytes);
    }
}
