namespace GpIdent.Numerics;

/// <summary>Matrices applied along the axes of flat, row-major arrays.</summary>
internal static class Tensors
{
    public static int Size(ReadOnlySpan<int> shape)
    {
        var size = 1;
        foreach (var length in shape)
        {
            size = checked(size * length);
        }

        return size;
    }

    /// <summary>Multiplies every line along an axis by a matrix, whose row count becomes that axis' length.</summary>
    public static void Along(MatrixView matrix, ReadOnlySpan<double> source, ReadOnlySpan<int> shape, int axis, Span<double> destination)
    {
        var (outer, length, inner) = (Size(shape[..axis]), shape[axis], Size(shape[(axis + 1)..]));
        if (inner == 1)
        {
            MatrixProduct.Write(new(source, outer, length), matrix.Transposed, destination, matrix.Rows);
            return;
        }

        for (var block = 0; block < outer; block++)
        {
            MatrixProduct.Write(matrix, new(source[(block * length * inner)..], length, inner),
                destination[(block * matrix.Rows * inner)..], inner);
        }
    }

    /// <summary>The same into a new array. <paramref name="shape"/> is updated to describe it.</summary>
    public static double[] Along(MatrixView matrix, ReadOnlySpan<double> source, Span<int> shape, int axis)
    {
        var result = LargeArrays.New(checked(Size(shape) / shape[axis] * matrix.Rows));
        Along(matrix, source, shape, axis, result);
        shape[axis] = matrix.Rows;
        return result;
    }
}
