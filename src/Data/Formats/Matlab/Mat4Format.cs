using System.Text;

namespace GpIdent.Data;

/// <summary>MATLAB's Level 4 MAT-file, which oscilloscopes and Modelica tools still write: matrices, each after five integers.</summary>
internal static class Mat4Format
{
    private const int HeaderBytes = 20, LongestName = 256;

    /// <summary>The format has no signature, so its first header must make sense and be followed by a name.</summary>
    public static bool IsHeader(ReadOnlySpan<byte> head) => Header.Parse(head) is { } header
        && head.Length >= HeaderBytes + header.NameBytes
        && head.Slice(HeaderBytes, header.NameBytes) is [> 32 and < 127, .., 0];

    public static Contents Read(string path)
    {
        using var file = InputFile.Open(path);
        var (variables, bytes) = (new List<Variable>(), new byte[LongestName]);
        while (file.Position < file.Length)
        {
            file.ReadExactly(bytes, 0, HeaderBytes);
            var (number, kind, shape, isComplex, nameBytes) = Header.Parse(bytes)
                ?? throw new InvalidDataException($"there is no matrix at byte {file.Position - HeaderBytes}");
            file.ReadExactly(bytes, 0, nameBytes);
            var name = Encoding.Latin1.GetString(bytes, 0, nameBytes).TrimEnd('\0');
            var (start, partBytes) = (file.Position, (double)shape[0] * shape[1] * number.Size);
            var end = start + (partBytes * (isComplex && kind != Header.Sparse ? 2 : 1));
            ValueReader Open(Part part)
            {
                var stream = InputFile.Open(path);
                stream.Position = start + (part == Part.Real ? 0 : (long)partBytes);
                return new BinaryValues(stream, number, number.Size);
            }

            var variable = kind == Header.Numbers
                ? new Variable(name, shape, isComplex ? "complex" : $"{number}", Open) { IsColumnMajor = true, IsComplex = isComplex }
                : new Variable(name, shape, kind == Header.Sparse ? "sparse matrix" : "text", null);
            file.Position = end <= file.Length ? (long)end : throw new InvalidDataException(
                $"{variable} claims {Wording.Bytes(end - start)}, but only {Wording.Bytes(file.Length - start)} follow");
            variables.Add(variable);
            Limits.RequireShallow("", 0, variables.Count);
        }

        return new("MATLAB v4", variables);
    }

    private sealed record Header(NumberType Number, int Kind, long[] Shape, bool IsComplex, int NameBytes)
    {
        public const int Numbers = 0, Sparse = 2;

        private static readonly NumberType[] Types =
        [
            new(NumberKind.Float, 8), new(NumberKind.Float, 4), new(NumberKind.Signed, 4), new(NumberKind.Signed, 2),
            new(NumberKind.Unsigned, 2), new(NumberKind.Unsigned, 1),
        ];

        public static Header? Parse(ReadOnlySpan<byte> bytes) =>
            bytes.Length < HeaderBytes ? null : Parse(bytes, isBigEndian: false) ?? Parse(bytes, isBigEndian: true);

        /// <summary>The first integer's decimal digits are the byte order, a zero, the type of number and the kind of matrix.</summary>
        private static Header? Parse(ReadOnlySpan<byte> bytes, bool isBigEndian)
        {
            var words = new double[HeaderBytes / 4];
            new NumberType(NumberKind.Signed, 4, isBigEndian).Decode(bytes[..HeaderBytes].ToArray(), words);
            var (type, kind) = Math.DivRem((long)words[0] - (isBigEndian ? 1000 : 0), 10);
            return type is >= 0 and < 6 && kind is >= Numbers and <= Sparse && words is [_, >= 0, >= 0, 0 or 1, >= 1 and <= LongestName]
                ? new(Types[type] with { IsBigEndian = isBigEndian }, (int)kind, [(long)words[1], (long)words[2]],
                    words[3] == 1, (int)words[4])
                : null;
        }
    }
}
