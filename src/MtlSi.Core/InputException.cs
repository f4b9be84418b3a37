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
}
