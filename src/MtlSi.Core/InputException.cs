namespace MtlSi.Core;

/// <summary>The settings or the data are wrong. The message names the place, the value and the remedy.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the error; each line of <paramref name="message"/> is one mistake.</summary>
    public InputException(string message) : base(message)
    {
    }

    /// <summary>Creates the error from the failure that revealed it.</summary>
    public InputException(string message, Exception innerException) : base(message, innerException)
    {
    }

    /// <summary>The key of the spec that is to blame, where the message does not give its place yet.</summary>
    internal string? Key { get; init; }

    /// <summary>
    /// Runs <paramref name="work"/>, and blames a key for any mistake that does not name one already.
    /// </summary>
    internal static T Blaming<T>(string key, Func<T> work, string prefix = "")
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException(prefix + error.Message, error) { Key = error.Key ?? key };
        }
    }
}
