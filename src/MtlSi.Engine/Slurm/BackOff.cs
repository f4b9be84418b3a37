namespace MtlSi.Engine.Slurm;

/// <summary>Spaces questions to the controller ever wider, since all of a cluster's users share it.</summary>
internal sealed class BackOff(TimeSpan firstPause)
{
    private const double Growth = 1.5;
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private TimeSpan? lastQuestion;
    private int repeats;

    /// <summary>Whether a question may be asked at this time. If so, it counts as asked.</summary>
    public bool TryAsk(TimeSpan now)
    {
        if (lastQuestion is { } last)
        {
            var pause = Math.Min(firstPause.TotalSeconds * Math.Pow(Growth, repeats), LongestPause.TotalSeconds);
            if ((now - last).TotalSeconds < pause)
                return false;
            repeats++;
        }

        lastQuestion = now;
        return true;
    }

    public void Restart() => repeats = 0;
}
