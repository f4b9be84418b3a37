using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MtlSi.Numerics.Kernels;

namespace MtlSi.Engine.Storage;

/// <summary>Reads what <see cref="ValueWriter"/> wrote, from a stream whose hash has been checked.</summary>
internal sealed class ValueReader(Stream stream)
{
    private readonly List<object> read = [];

    public object? Read(Shape shape)
    {
        if (shape.Kind == ShapeKind.Primitive)
        {
            Span<byte> bytes = stackalloc byte[shape.Size];
            stream.ReadExactly(bytes);
            return RuntimeHelpers.Box(ref bytes[0], shape.Type.TypeHandle);
        }

        return shape is { Kind: ShapeKind.Record, Type.IsValueType: true }
            ? ReadRecord(shape)
            : (Marker)stream.ReadByte() switch
            {
                Marker.Null => null,
                Marker.Value => ReadPresent(shape),
                Marker.Shared => read[ReadCount()],
                Marker.Derived => ReadRecord(ReadDerivedShape(shape)),
                _ => throw new InvalidDataException("unknown marker"),
            };
    }

    public string ReadText() =>
        string.Create(ReadCount(), stream, static (text, stream) => stream.ReadExactly(MemoryMarshal.AsBytes(text)));

    private static Array Allocate(Type type, int length) =>
        type == typeof(double) ? LargePages.Allocate<double>(length, cleared: false)
        : type == typeof(float) ? LargePages.Allocate<float>(length, cleared: false)
        : type == typeof(byte) ? LargePages.Allocate<byte>(length, cleared: false)
        : Array.CreateInstance(type, length);

    private object? ReadPresent(Shape shape) => shape.Kind switch
    {
        ShapeKind.Text => ReadText(),
        ShapeKind.Nullable => Read(Shape.Of(shape.Arguments[0])),
        ShapeKind.Array => ReadItems(shape.Arguments[0], shape.KeepsIdentity),
        ShapeKind.List => Activator.CreateInstance(shape.Type, [ReadItems(shape.Arguments[0])]),
        ShapeKind.Dictionary => ReadDictionary(shape),
        _ => ReadRecord(shape),
    };

    private Shape ReadDerivedShape(Shape declared)
    {
        var type = Type.GetType(ReadText());
        if (type is null || !type.IsAssignableTo(declared.Type) || Shape.Of(type).Fingerprint != ReadText())
            throw new InvalidDataException("a stored type has changed");
        return Shape.Of(type);
    }

    private object ReadRecord(Shape shape)
    {
        var record = RuntimeHelpers.GetUninitializedObject(shape.Type);
        if (shape.KeepsIdentity)
            read.Add(record);
        foreach (var member in shape.Fields)
            member.SetValue(record, Read(Shape.Of(member.FieldType)));
        return record;
    }

    private IDictionary ReadDictionary(Shape shape)
    {
        var dictionary = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(shape.Arguments))!;
        var (keys, values) = (ReadItems(shape.Arguments[0]), ReadItems(shape.Arguments[1]));
        for (var i = 0; i < keys.Length; i++)
            dictionary.Add(keys.GetValue(i)!, values.GetValue(i));
        return dictionary;
    }

    private Array ReadItems(Type type, bool keepsIdentity = false)
    {
        var item = Shape.Of(type);
        var items = Allocate(type, ReadCount());
        if (keepsIdentity)
            read.Add(items);
        if (item.Kind != ShapeKind.Primitive)
        {
            for (var i = 0; i < items.Length; i++)
                items.SetValue(Read(item), i);
            return items;
        }

        const int Block = 1 << 26;
        for (long done = 0, total = (long)items.Length * item.Size; done < total; done += Block)
        {
            ref var start = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), (nint)done);
            stream.ReadExactly(MemoryMarshal.CreateSpan(ref start, (int)Math.Min(Block, total - done)));
        }

        return items;
    }

    private int ReadCount()
    {
        var count = 0;
        stream.ReadExactly(MemoryMarshal.AsBytes(new Span<int>(ref count)));
        return count;
    }
}
