using System.Security.Cryptography;
using System.Text.Json;

namespace GpIdent.Studies;

/// <summary>Short names for contents.</summary>
internal static class Digest
{
    private const int Bytes = 12;

    /// <summary>The version of GpIdent, which stands for the code of everything built in.</summary>
    public static string Release { get; } = typeof(Digest).Assembly.GetName().Version!.ToString(3);

    public static string Of(params string[] parts) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(parts)), 0, Bytes);

    public static string OfFile(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream), 0, Bytes);
    }
}
