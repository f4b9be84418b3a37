namespace MtlSi.Statistics.Settings;

internal static class SpecVersion
{
    public const int Newest = 3;
}
