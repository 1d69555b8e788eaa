namespace MathNet.Numerics;

/// <summary>Exists only in this version of the assembly.</summary>
public static class Release
{
    public static int Major => typeof(Release).Assembly.GetName().Version!.Major;
}
