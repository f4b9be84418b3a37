using System.IO.Hashing;
using System.Text;
using MtlSi.Engine.Storage;

namespace MtlSi.Engine.Planning;

/// <summary>
/// An input file as it was when the keys were made. The time is kept only to notice a change during the run.
/// </summary>
internal sealed record HashedFile(string Path, string FullPath, long Bytes, string Hash, DateTime Written)
{
    /// <summary>
    /// In place of the hash of a file that cannot be opened. The stage that reads it gives the error, with its place in
    /// the spec.
    /// </summary>
    public const string Unreadable = "unreadable";

    public static HashedFile Read(string folder, string path)
    {
        var fullPath = System.IO.Path.Combine(folder, path);
        try
        {
            using var file = Hashes.OpenShared(fullPath);
            var (bytes, written) = (RandomAccess.GetLength(file), File.GetLastWriteTimeUtc(file));
            return new HashedFile(path, fullPath, bytes, Hashes.OfFile(file), written);
        }
        catch (NotSupportedException)
        {
            throw new InputException(
                $"{path}: this is a pipe or a device, which cannot be read twice; save it as a file");
        }
        catch (Exception error) when (Disk.Failed(error) || error is ArgumentException)
        {
            return new HashedFile(path, fullPath, 0, Unreadable, default);
        }
    }

    /// <summary>A file as itself; a pattern with the hash of a line "hash path" for each of its files.</summary>
    public static InputFile Summarize(string name, HashedFile[] files)
    {
        if (files is [var only] && only.Path == name)
            return new InputFile(name, only.Bytes, only.Hash);
        var listing = string.Concat(files.Select(file => $"{file.Hash} {file.Path.Replace('\\', '/')}\n"));
        var hash = Convert.ToHexStringLower(XxHash128.Hash(Encoding.UTF8.GetBytes(listing)));
        return new InputFile(name, files.Sum(file => file.Bytes), "xxh128-files:" + hash);
    }

    public bool HasChanged()
    {
        try
        {
            using var file = Hashes.OpenShared(FullPath);
            return Hash == Unreadable || RandomAccess.GetLength(file) != Bytes
                || File.GetLastWriteTimeUtc(file) != Written;
        }
        catch (Exception error) when (Disk.Failed(error) || error is ArgumentException)
        {
            return Hash != Unreadable;
        }
    }
}
