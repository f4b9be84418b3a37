using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace MtlSi.Engine.Storage;

internal enum ShapeKind
{
    Primitive,
    Text,
    Nullable,
    Array,
    List,
    Dictionary,
    Record,
}

/// <summary>
/// How values of a type are stored. A record is its instance fields, so nothing that it holds can be missed.
/// </summary>
internal sealed class Shape
{
    private static readonly ConcurrentDictionary<Type, Shape> Known = new();
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> KnownFields = new();

    private Shape(Type type)
    {
        Type = type;
        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        Arguments = type.IsSZArray ? [type.GetElementType()!] : type.GenericTypeArguments;
        Kind = type.IsPrimitive || type.IsEnum ? ShapeKind.Primitive
            : type == typeof(string) ? ShapeKind.Text
            : generic == typeof(Nullable<>) ? ShapeKind.Nullable
            : type.IsSZArray || generic == typeof(IReadOnlyList<>) ? ShapeKind.Array
            : generic == typeof(List<>) ? ShapeKind.List
            : generic == typeof(Dictionary<,>) || generic == typeof(IReadOnlyDictionary<,>) ? ShapeKind.Dictionary
            : IsPlain(type) ? ShapeKind.Record
            : throw new NotSupportedException($"a stage cannot store a {type}; use records, arrays and primitives");
        Size = Kind == ShapeKind.Primitive ? RuntimeHelpers.SizeOf(type.TypeHandle) : 0;
        Fields = Kind == ShapeKind.Record ? FieldsOf(type) : [];
    }

    public Type Type { get; }

    public ShapeKind Kind { get; }

    /// <summary>The type of a collection's items (key, then value), or the type under a nullable.</summary>
    public Type[] Arguments { get; }

    /// <summary>The bytes of a primitive.</summary>
    public int Size { get; }

    public FieldInfo[] Fields { get; }

    /// <summary>Whether an object that is referred to twice is stored once, and comes back as one.</summary>
    public bool KeepsIdentity => Type.IsSZArray || (Kind == ShapeKind.Record && !Type.IsValueType);

    /// <summary>Changes when a field is added, removed, renamed or retyped at any depth.</summary>
    public string Fingerprint => field ??= Hashes.OfText(Describe(new StringBuilder(), []).ToString());

    public static Shape Of(Type type) => Known.GetOrAdd(type, static type => new Shape(type));

    /// <summary>
    /// The name that a field has in the source, which for a property's backing field is the property's.
    /// </summary>
    public static string NameOf(FieldInfo member) =>
        member.Name[0] == '<' ? member.Name[1..member.Name.IndexOf('>')] : member.Name;

    /// <summary>
    /// Whether a type is fully told by its fields. The framework's own classes are not: they hide hash codes and
    /// handles.
    /// </summary>
    public static bool IsPlain(Type type) => !type.IsArray && !type.IsPointer && !type.IsSubclassOf(typeof(Delegate))
        && (type.IsValueType || type.Namespace?.StartsWith("System", StringComparison.Ordinal) != true);

    public static FieldInfo[] FieldsOf(Type type) => KnownFields.GetOrAdd(type, static type =>
    [
        .. type.BaseType is { } parent ? FieldsOf(parent) : [],
        .. type.GetFields(
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
            .Where(member => !member.IsDefined(typeof(NonSerializedAttribute)))
            .OrderBy(member => member.MetadataToken),
    ]);

    private StringBuilder Describe(StringBuilder text, HashSet<Type> seen)
    {
        text.Append(Type.Name).Append('(');
        if (seen.Add(Type))
        {
            if (Type.IsEnum)
                text.AppendJoin(',', Enum.GetNames(Type));
            foreach (var member in Fields)
                Of(member.FieldType).Describe(text.Append(member.Name).Append(':'), seen);
            foreach (var argument in Arguments)
                Of(argument).Describe(text, seen);
        }

        return text.Append(')');
    }
}
