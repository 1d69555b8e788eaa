using System.Runtime.InteropServices;

namespace GpIdent.Numerics;

/// <summary>Uncleared scratch memory that starts on a cache line, so that no vector load straddles two.</summary>
internal readonly unsafe ref struct AlignedBuffer(int length)
{
    private readonly void* memory = NativeMemory.AlignedAlloc((nuint)length * sizeof(double), 64);

    public Span<double> Span => new(memory, length);

    public void Dispose() => NativeMemory.AlignedFree(memory);
}
