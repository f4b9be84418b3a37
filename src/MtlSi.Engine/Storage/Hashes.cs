using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace MtlSi.Engine.Storage;

/// <summary>
/// XXH128 throughout: it runs at the speed of memory, so that every byte of the data can be read at every run.
/// </summary>
internal static class Hashes
{
    /// <summary>
    /// A longer file is hashed in parts of this size, in parallel. Lock files hold such hashes, so it can never change.
    /// </summary>
    private const long Part = 64 << 20;

    public static string OfText(string text) =>
        Convert.ToHexStringLower(XxHash128.Hash(MemoryMarshal.AsBytes(text.AsSpan())));

    /// <summary>What <see cref="OfFile(string)"/> gives for a file with this content.</summary>
    public static string OfContent(byte[] bytes) =>
        OfParts(bytes.Length, (start, length) => XxHash128.Hash(bytes.AsSpan((int)start, (int)length)));

    public static string OfFile(string path)
    {
        using var file = OpenShared(path);
        return OfFile(file);
    }

    public static string OfFile(SafeFileHandle file) =>
        OfParts(RandomAccess.GetLength(file), (start, length) => OfRange(file, start, length));

    public static SafeFileHandle OpenShared(string path) =>
        File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    public static byte[] OfRange(SafeFileHandle file, long start, long length)
    {
        var hash = new XxHash128();
        var buffer = ArrayPool<byte>.Shared.Rent(ValueWriter.Block);
        for (long done = 0, count = 1; done < length && count > 0; done += count)
        {
            Work.ThrowIfCancelled();
            count = RandomAccess.Read(
                file, buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - done)), start + done);
            hash.Append(buffer.AsSpan(0, (int)count));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return hash.GetCurrentHash();
    }

    private static string OfParts(long length, Func<long, long, byte[]> hashRange)
    {
        if (length <= Part)
            return "xxh128:" + Convert.ToHexStringLower(hashRange(0, length));
        var joint = new XxHash128();
        var parts = (int)((length + Part - 1) / Part);
        foreach (var part in Work.Map(parts, i => hashRange(i * Part, Math.Min(Part, length - (i * Part)))))
            joint.Append(part);
        return "xxh128-parts:" + Convert.ToHexStringLower(joint.GetCurrentHash());
    }
}
