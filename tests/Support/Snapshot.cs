using System.Runtime.CompilerServices;
using Argon;
using VerifyTests;

namespace GpIdent.Support;

/// <summary>
/// Compares a value with <c>Snapshots/CLASS.TEST.verified.txt</c> beside the calling test. On a difference it writes a
/// <c>.received.txt</c> there; rename that over the other to accept it. This stands in for Verify.NUnit.
/// </summary>
public static class Snapshot
{
    /// <param name="value">Text, which is compared as it is, or an object.</param>
    /// <param name="name">Tells apart the cases of one test.</param>
    /// <param name="file">Filled in by the compiler.</param>
    /// <param name="test">Filled in by the compiler.</param>
    public static async Task Verify(
        object value, string? name = null, [CallerFilePath] string file = "", [CallerMemberName] string test = "")
    {
        var settings = new VerifySettings();
        settings.DisableDiff();
        settings.DisableRequireUniquePrefix();
        settings.DontIgnoreEmptyCollections();
        settings.AddExtraSettings(serializer => serializer.DefaultValueHandling = DefaultValueHandling.Include);
        var folder = Directory.CreateDirectory(Path.Combine(Path.GetDirectoryName(file)!, "Snapshots")).FullName;
        using var verifier =
            new InnerVerifier(folder, $"{Path.GetFileNameWithoutExtension(file)}.{test}{(name is null ? "" : "." + name)}", settings);
        await (value is string text ? verifier.VerifyString(text) : verifier.Verify(value));
    }
}
