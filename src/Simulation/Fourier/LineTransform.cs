using System.Numerics;
using System.Runtime.Intrinsics;

namespace GpIdent.Simulation;

/// <summary>
/// The discrete Fourier transform of the columns of a row-major matrix, for any length. Stepping spends most of its time here, on
/// lengths such as
/// 100 or 192, and the managed libraries are scalar and fast only for powers of two. A length with a large prime factor becomes a
/// convolution.
/// </summary>
internal sealed unsafe class LineTransform
{
    private const int LargestRadix = 43;

    private readonly int length;
    private readonly int columns;
    private readonly int[] radices;
    private readonly Complex[] roots;
    private readonly Complex[] work;
    private readonly Complex[] kernel = [];
    private readonly LineTransform? padded;

    public LineTransform(int length, int columns = 1)
    {
        (this.length, this.columns, radices) = (length, columns, Factorise(length));
        if (Array.TrueForAll(radices, radix => radix <= LargestRadix))
        {
            (roots, work) = (new Complex[length], new Complex[length * columns]);
            for (var i = 0; i < length; i++)
            {
                roots[i] = Root(i, length);
            }

            return;
        }

        // Bluestein's method: the roots are a chirp, and the kernel is the transform of its mirror image.
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * length) - 1));
        (padded, roots, work, kernel) = (new(size), new Complex[length], new Complex[size], new Complex[size]);
        for (var i = 0; i < length; i++)
        {
            roots[i] = Root((long)i * i, 2L * length);
            kernel[i] = kernel[(size - i) % size] = Complex.Conjugate(roots[i]) / size;
        }

        padded.Forward(kernel);
    }

    /// <summary>exp(−2πi·index/order)</summary>
    public static Complex Root(long index, long order)
    {
        var (sine, cosine) = double.SinCosPi(2.0 * (index % order) / order);
        return new(cosine, -sine);
    }

    /// <summary>Transforms in place. Doing it twice reverses the rows after the first, and multiplies by the length.</summary>
    public void Forward(Span<Complex> matrix)
    {
        if (padded is not null)
        {
            Convolve(matrix);
            return;
        }

        fixed (Complex* data = matrix[..work.Length], spare = work, table = roots)
        {
            Complex* source = data, target = spare;
            var done = 1;
            foreach (var radix in radices)
            {
                if (done * columns % 2 == 0 && Vector256.IsHardwareAccelerated)
                {
                    Pass<TwoComplex>(radix, source, target, done, table);
                }
                else
                {
                    Pass<OneComplex>(radix, source, target, done, table);
                }

                done *= radix;
                source = target;
                target = source == data ? spare : data;
            }

            if (source != data)
            {
                work.CopyTo(matrix);
            }
        }
    }

    private static int[] Factorise(int length)
    {
        List<int> radices = [];
        for (var radix = 4; length > 1; radix = radix switch { 4 => 2, 2 => 3, _ => radix + 2 })
        {
            for (; length % radix == 0; length /= radix)
            {
                radices.Add(radix);
            }
        }

        return [.. radices];
    }

    private void Pass<T>(int radix, Complex* source, Complex* target, int done, Complex* table)
        where T : unmanaged, IComplexPack<T>
    {
        var (count, run) = (length / done / radix, done * columns);
        switch (radix)
        {
            case 2:
                Butterflies<T>.Two(source, target, count, run, table, done);
                break;
            case 4:
                Butterflies<T>.Four(source, target, count, run, table, done);
                break;
            default:
                Butterflies<T>.Odd(radix, source, target, count, run, table, done);
                break;
        }
    }

    private void Convolve(Span<Complex> matrix)
    {
        for (var column = 0; column < columns; column++)
        {
            Array.Clear(work);
            for (var i = 0; i < length; i++)
            {
                work[i] = matrix[(i * columns) + column] * roots[i];
            }

            padded!.Forward(work);
            TwoComplex.Multiply(work, kernel, work);
            padded.Forward(work);
            for (var i = 0; i < length; i++)
            {
                matrix[(i * columns) + column] = work[-i & (work.Length - 1)] * roots[i];
            }
        }
    }
}
