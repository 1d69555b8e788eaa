namespace MathNet.Numerics;

/// <summary>Exists only in this version of the assembly.</summary>
public static class Release
{
    public static int Major => typeof(Release).Assembly.GetName().Version!.Major;
}

/// <summary>Stands for a service of an application, which a plugin's folder has its own copy of.</summary>
public sealed record Service(string Owner);
