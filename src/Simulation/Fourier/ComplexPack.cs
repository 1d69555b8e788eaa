using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpIdent.Simulation;

/// <summary>Consecutive complex numbers in one register.</summary>
internal unsafe interface IComplexPack<T>
    where T : struct, IComplexPack<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, double right);

    static abstract T Load(Complex* source);

    void Store(Complex* destination);

    T TimesI();

    /// <summary>Multiplies each number by the same one.</summary>
    T Times(Complex* factor);
}

internal readonly unsafe struct OneComplex(Vector128<double> parts) : IComplexPack<OneComplex>
{
    private readonly Vector128<double> parts = parts;

    public static int Count => 1;

    public static OneComplex operator +(OneComplex left, OneComplex right) => new(left.parts + right.parts);

    public static OneComplex operator -(OneComplex left, OneComplex right) => new(left.parts - right.parts);

    public static OneComplex operator *(OneComplex left, double right) => new(left.parts * right);

    public static OneComplex Load(Complex* source) => new(Vector128.Load((double*)source));

    public void Store(Complex* destination) => parts.Store((double*)destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OneComplex Conjugate() => new(parts ^ Vector128.Create(0.0, -0.0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OneComplex TimesI() => new(Vector128.Shuffle(parts, Vector128.Create(1L, 0)) ^ Vector128.Create(-0.0, 0.0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public OneComplex Times(Complex* factor) => (this * ((double*)factor)[0]) + (TimesI() * ((double*)factor)[1]);
}

internal readonly unsafe struct TwoComplex(Vector256<double> parts) : IComplexPack<TwoComplex>
{
    private readonly Vector256<double> parts = parts;

    public static int Count => 2;

    public static TwoComplex operator +(TwoComplex left, TwoComplex right) => new(left.parts + right.parts);

    public static TwoComplex operator -(TwoComplex left, TwoComplex right) => new(left.parts - right.parts);

    public static TwoComplex operator *(TwoComplex left, double right) => new(left.parts * right);

    public static TwoComplex Load(Complex* source) => new(Vector256.Load((double*)source));

    /// <summary>The element-wise product. The destination may be one of the operands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right, Span<Complex> product)
    {
        fixed (Complex* a = left, b = right[..left.Length], to = product[..left.Length])
        {
            var i = 0;
            for (; Vector256.IsHardwareAccelerated && i + 2 <= left.Length; i += 2)
            {
                var (one, other) = (Load(a + i), Load(b + i).parts);
                var real = one.parts * Vector256.Shuffle(other, Vector256.Create(0L, 0, 2, 2));
                (real + (one.TimesI().parts * Vector256.Shuffle(other, Vector256.Create(1L, 1, 3, 3)))).Store((double*)(to + i));
            }

            for (; i < left.Length; i++)
            {
                OneComplex.Load(a + i).Times(b + i).Store(to + i);
            }
        }
    }

    public void Store(Complex* destination) => parts.Store((double*)destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwoComplex TimesI() => new(Vector256.Shuffle(parts, Vector256.Create(1L, 0, 3, 2)) ^ Vector256.Create(-0.0, 0.0, -0.0, 0.0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwoComplex Times(Complex* factor) => (this * ((double*)factor)[0]) + (TimesI() * ((double*)factor)[1]);
}
