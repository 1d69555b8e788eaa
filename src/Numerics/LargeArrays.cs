using System.Buffers;
using System.Runtime.InteropServices;

namespace GpIdent.Numerics;

/// <summary>
/// Uncleared arrays that may span megabytes. The first touch of each page of fresh memory stops the thread, which can take longer than
/// the work on that page. So Linux is asked for huge pages, of which there are 512 times fewer.
/// </summary>
internal static unsafe class LargeArrays
{
    private const int NumbersPerPage = (4 << 10) / sizeof(double);
    private const int NumbersPerHugePage = (2 << 20) / sizeof(double);
    private const int HugePagesAdvice = 14;

    private static readonly nint Madvise =
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "madvise", out var found) ? found : 0;

    /// <summary>The most that all arrays together can take: the machine's memory, or less under a limit on the address space.</summary>
    public static long AvailableBytes { get; } = Math.Min(
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
        GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is long reserved and > 0 ? reserved : long.MaxValue);

    /// <summary>A new array.</summary>
    public static double[] New(int length) => OnHugePages(GC.AllocateUninitializedArray<double>(length));

    /// <summary>A new array for one thread to fill, whose pages all threads have already fetched.</summary>
    public static double[] NewResident(int length, RunContext context)
    {
        const int Stretch = 4 * NumbersPerHugePage;
        var array = New(length);
        context.For(length / Stretch, part =>
        {
            for (var i = part * Stretch; i < (part + 1) * Stretch; i += NumbersPerPage)
            {
                array[i] = 0;
            }
        });
        return array;
    }

    /// <summary>An array of at least this length, to be given to <see cref="Return"/> after its last use.</summary>
    public static double[] Rent(int length) => OnHugePages(ArrayPool<double>.Shared.Rent(length));

    /// <summary>Gives a rented array back.</summary>
    public static void Return(double[] array) => ArrayPool<double>.Shared.Return(array);

    /// <summary>Gives that advice for any array. It changes no contents, so it does no harm if it is refused or the array moves.</summary>
    public static double[] OnHugePages(double[] array)
    {
        if (array.Length >= NumbersPerHugePage && Madvise != 0)
        {
            fixed (double* first = array)
            {
                var start = (nuint)first - ((nuint)first % (nuint)Environment.SystemPageSize);
                _ = ((delegate* unmanaged<nuint, nuint, int, int>)Madvise)(start, (nuint)(first + array.Length) - start, HugePagesAdvice);
            }
        }

        return array;
    }
}
