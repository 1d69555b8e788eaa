using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpIdent.Simulation;

/// <summary>
/// One pass of Stockham's transform. It reads <c>radix</c> blocks of <c>count</c> runs, and writes <c>count</c> blocks of <c>radix</c>
/// runs.
/// The numbers within a run are treated alike, which is what the registers exploit. <c>roots</c> steps by one root of order radix·count.
/// </summary>
internal static unsafe class Butterflies<T>
    where T : unmanaged, IComplexPack<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Two(Complex* source, Complex* target, nint count, nint run, Complex* roots, nint rootStep)
    {
        for (nint p = 0; p < count; p++, target += run, roots += rootStep)
        {
            for (var end = source + run; source < end; source += T.Count, target += T.Count)
            {
                T a = T.Load(source), b = T.Load(source + (count * run));
                (a + b).Store(target);
                (a - b).Times(roots).Store(target + run);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Four(Complex* source, Complex* target, nint count, nint run, Complex* roots, nint rootStep)
    {
        var block = count * run;
        for (nint p = 0, root = 0; p < count; p++, target += 3 * run, root += rootStep)
        {
            for (var end = source + run; source < end; source += T.Count, target += T.Count)
            {
                T a = T.Load(source), b = T.Load(source + block), c = T.Load(source + (2 * block)), d = T.Load(source + (3 * block));
                T evenSum = a + c, evenDifference = a - c, oddSum = b + d, oddDifference = (b - d).TimesI();
                (evenSum + oddSum).Store(target);
                (evenDifference - oddDifference).Times(roots + root).Store(target + run);
                (evenSum - oddSum).Times(roots + (2 * root)).Store(target + (2 * run));
                (evenDifference + oddDifference).Times(roots + (3 * root)).Store(target + (3 * run));
            }
        }
    }

    /// <summary>Any odd radix. Outputs k and radix − k share their sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Odd(int radix, Complex* source, Complex* target, nint count, nint run, Complex* roots, nint rootStep)
    {
        var block = count * run;
        for (nint p = 0, root = 0; p < count; p++, target += (radix - 1) * run, root += rootStep)
        {
            for (var end = source + run; source < end; source += T.Count, target += T.Count)
            {
                var total = T.Load(source);
                for (var k = 1; 2 * k < radix; k++)
                {
                    T cosines = T.Load(source), sines = default;
                    for (int j = 1, turn = k; 2 * j < radix; j++, turn += turn + k >= radix ? k - radix : k)
                    {
                        T low = T.Load(source + (j * block)), high = T.Load(source + ((radix - j) * block));
                        var factor = (double*)(roots + (turn * count * rootStep));
                        cosines += (low + high) * factor[0];
                        sines += (low - high) * factor[1];
                    }

                    total += T.Load(source + (k * block)) + T.Load(source + ((radix - k) * block));
                    (cosines + sines.TimesI()).Times(roots + (k * root)).Store(target + (k * run));
                    (cosines - sines.TimesI()).Times(roots + ((radix - k) * root)).Store(target + ((radix - k) * run));
                }

                total.Store(target);
            }
        }
    }
}
