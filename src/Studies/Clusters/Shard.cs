using System.Globalization;

namespace GpIdent.Studies;

/// <summary>Every <paramref name="Count"/>-th run of a study, so that all parts get a like share of slow and fast ones.</summary>
internal sealed record Shard(int Number, int Count)
{
    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Reads I/N. Part 0 is part N, so counting from 0 covers a study just as counting from 1 does.</summary>
    /// <exception cref="InputException">The text names no part.</exception>
    public static Shard Parse(string text)
    {
        static int Read(string digits) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;
        return text.Split('/', StringSplitOptions.TrimEntries).Select(Read).ToArray() is [>= 0 and var number, > 0 and var count]
            && number <= count
            ? new Shard(number, count)
            : throw new InputException($"--shard {text}: write I/N, with I from 1 to N, such as --shard 2/8.");
    }

    public IEnumerable<T> Of<T>(IEnumerable<T> runs) => runs.Where((_, index) => (index + 1) % Count == Number % Count);
}
