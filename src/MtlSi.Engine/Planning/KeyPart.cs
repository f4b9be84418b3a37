using System.Collections;
using System.Globalization;
using System.Text;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Planning;

internal enum PartKind
{
    Program,
    Setting,
    File,
    Input,
}

/// <summary>One of the things that a stage's key is the hash of. They are kept, to tell why a stage reruns.</summary>
internal sealed record KeyPart(PartKind Kind, string Name, string Value)
{
    public static string KeyOf(IEnumerable<KeyPart> parts)
    {
        var text = new StringBuilder();
        foreach (var part in parts)
            text.Append((int)part.Kind).Append(Quote(part.Name)).Append(Quote(part.Value));
        return Hashes.OfText(text.ToString());
    }

    /// <summary>
    /// A part for each field at any depth, named as in a spec: <c>tune.metric</c>, <c>tasks[2].name</c>.
    /// </summary>
    public static List<KeyPart> OfSettings(object settings)
    {
        var parts = new List<KeyPart>();
        Flatten("", settings, settings.GetType(), parts);
        return parts;
    }

    private static void Flatten(string path, object? value, Type declared, List<KeyPart> parts)
    {
        void Add(string text) => parts.Add(new KeyPart(PartKind.Setting, path, text));

        if (Scalar(value) is { } scalar)
            Add(declared == typeof(object) && value is not null ? $"{scalar} ({value.GetType().Name})" : scalar);
        else if (value is IEnumerable items)
        {
            var all = items.Cast<object?>().ToArray();
            var itemType = value.GetType().GetElementType()
                ?? value.GetType().GenericTypeArguments switch { [var only] => only, _ => typeof(object) };
            var scalars = Array.ConvertAll(all, Scalar);
            if (itemType != typeof(object) && !scalars.Contains(null))
                Add($"[{string.Join(", ", scalars)}]");
            else if (all.Length == 0)
                Add("[]");
            else
            {
                for (var i = 0; i < all.Length; i++)
                    Flatten($"{path}[{i + 1}]", all[i], itemType, parts);
            }
        }
        else
        {
            var type = value!.GetType();
            if (!Shape.IsPlain(type))
                throw new NotSupportedException($"the setting {path} is a {type}, which cannot enter a key");
            var fields = Shape.FieldsOf(type);
            if (fields.Length == 0 || (type != declared && !type.IsValueType))
                Add(type.Name);
            foreach (var member in fields)
                Flatten(
                    (path == "" ? "" : path + ".") + SnakeCase(Shape.NameOf(member)), member.GetValue(value),
                    member.FieldType, parts);
        }
    }

    private static string? Scalar(object? value) => value switch
    {
        null => "none",
        string text => Quote(text),
        char letter => Quote(letter.ToString()),
        bool truth => truth ? "true" : "false",
        Enum choice => choice.ToString(),
        IFormattable number when value.GetType().IsPrimitive || value is decimal =>
            number.ToString(null, CultureInfo.InvariantCulture),
        _ => null,
    };

    private static string Quote(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private static string SnakeCase(string name)
    {
        var text = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
            text.Append(i > 0 && char.IsUpper(name[i]) && !char.IsUpper(name[i - 1]) ? "_" : "")
                .Append(char.ToLowerInvariant(name[i]));
        return text.ToString();
    }
}
