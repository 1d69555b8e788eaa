using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace GpIdent.Data;

/// <summary>NumPy's .npy format, versions 1 to 3.</summary>
internal static class NpyFormat
{
    private const int LongestHeader = 1 << 20;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The array as one variable, or a record array as a variable for each member.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="open">Opens a new stream at the start of the array.</param>
    /// <param name="length">The length of that stream.</param>
    public static List<Variable> Read(string name, Func<Stream> open, long length)
    {
        var (description, shape, isColumnMajor, start) = ReadHeader(open);
        var array = Named(name) with { Shape = shape, IsColumnMajor = isColumnMajor };
        if (ItemType.Parse(description) is not { } type)
        {
            return [array with { Type = ItemType.Pickled }];
        }

        if (array.Size * type.Size > length - start)
        {
            throw new InvalidDataException(
                $"the header of {array.Name} claims {Wording.Shape(shape)} values ({Wording.Bytes(array.Size * type.Size)}), "
                + $"but only {Wording.Bytes(length - start)} follow");
        }

        Stream OpenAt(long position)
        {
            var stream = open();
            stream.Skip(position);
            return stream;
        }

        if (start + (long)(array.Size * type.Size) is var end && end + Magic.Length < length)
        {
            using var rest = OpenAt(end);
            Span<byte> next = stackalloc byte[Magic.Length];
            rest.ReadExactly(next);
            if (next.SequenceEqual(Magic))
            {
                throw new InputException(
                    $"A second array follows the first ({Wording.Shape(shape)}), as when numpy.save is called several times on one open "
                    + "file. Join them with numpy.stack or numpy.concatenate, and save them once.");
            }
        }

        return [.. type.Variables(array, () => OpenAt(start)).Select(column => column.Variable)];
    }

    /// <summary>A variable of which only the name is known. Folders in an archive are its groups.</summary>
    public static Variable Named(string name) => new(name, [], "", null)
    {
        ShortName = name[(name.LastIndexOf('/') + 1)..],
        Parent = name[..Math.Max(0, name.LastIndexOf('/'))],
    };

    /// <summary>The header of a row-major array of doubles.</summary>
    public static byte[] Header(ReadOnlySpan<int> shape)
    {
        const int Prefix = 10, Alignment = 64;
        var lengths = string.Join(", ", shape.ToArray()) + (shape.Length == 1 ? "," : "");
        var text = $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}f8', 'fortran_order': False, 'shape': ({lengths}), }}";
        text = text.PadRight(((Prefix + text.Length + Alignment) / Alignment * Alignment) - Prefix - 1) + "\n";
        return [.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }

    private static (object Description, long[] Shape, bool IsColumnMajor, long Start) ReadHeader(Func<Stream> open)
    {
        using var stream = open();
        var prefix = new byte[12];
        stream.ReadExactly(prefix, 0, 10);
        var version = prefix[6];
        if (!prefix.AsSpan().StartsWith(Magic) || version is < 1 or > 3)
        {
            throw new InvalidDataException("an array does not start like an .npy file of version 1, 2 or 3");
        }

        stream.ReadExactly(prefix, 10, version == 1 ? 0 : 2);
        var size = BinaryPrimitives.ReadUInt32LittleEndian(prefix.AsSpan(8));
        var header = size <= LongestHeader
            ? new byte[size]
            : throw new InvalidDataException($"the array's header claims to be {Wording.Bytes(size)} long");
        stream.ReadExactly(header);
        var literal = new PythonLiteral((version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(header)).Parse();
        return literal is Dictionary<object, object> entries
            && entries.GetValueOrDefault("descr") is { } description
            && entries.GetValueOrDefault("fortran_order") is bool isColumnMajor
            && entries.GetValueOrDefault("shape") is List<object> { Count: <= 64 } shape && shape.All(length => length is long)
            ? (description, [.. shape.Cast<long>()], isColumnMajor, (version == 1 ? 10 : 12) + size)
            : throw new InvalidDataException("the array's header lacks its type, order or shape");
    }

    /// <summary>NumPy's descriptions of types: a string such as <c>&lt;f8</c>, or a list of members.</summary>
    internal static class ItemType
    {
        public const string Pickled = "pickled objects";

        /// <summary>Null for a type with Python objects, which makes the whole array a pickle.</summary>
        public static StoredType? Parse(object description) =>
            description is List<object> members ? ParseRecord(members) : ParseCode(description as string ?? "");

        private static StoredType? ParseRecord(List<object> descriptions)
        {
            var (members, size) = (new List<(string, int, StoredType)>(), 0);
            foreach (var member in descriptions)
            {
                if (member is not (List<object> and [var label, var description, .. var rest]))
                {
                    throw new InvalidDataException("a member of its records lacks its name or type");
                }

                if (Parse(description) is not { } type)
                {
                    return null;
                }

                // A name may come with a title. Padding has neither.
                type = rest is [List<object> shape] ? StoredType.ArrayOf([.. shape.OfType<long>()], type) : type;
                if ((label is List<object> titled ? titled.LastOrDefault() : label) is string { Length: > 0 } name)
                {
                    members.Add((name, size, type));
                }

                size = StoredType.Checked((double)size + type.Size);
            }

            return new("records", size) { Members = members };
        }

        private static StoredType? ParseCode(string text)
        {
            var parts = text.TrimStart('<', '>', '|', '=').Split('[', ']');
            var (code, isBig) = (parts[0].FirstOrDefault(), text.StartsWith('>'));
            if (code == 'O')
            {
                return null;
            }

            if (code == 0 || !int.TryParse(parts[0].AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out var count))
            {
                throw new InvalidDataException($"an array has the unknown type {Wording.Quote(text)}");
            }

            var size = StoredType.Checked(code == 'U' ? 4.0 * count : count);
            var kind = code switch { 'f' or 'c' => NumberKind.Float, 'u' or 'b' => NumberKind.Unsigned, _ => NumberKind.Signed };
            var number = new NumberType(kind, size, isBig);
            return code switch
            {
                'f' or 'i' or 'u' => StoredType.Of(number),
                'b' => StoredType.Of(number) with { Name = "bool" },
                'c' => StoredType.Complex(number with { Size = size / 2 }, size, 0, size / 2),
                'M' or 'm' when parts.Length > 1 && TickOf(parts[1]) is var tick and > 0 =>
                    StoredType.Of(number) with { Name = code == 'M' ? "datetime64" : "timedelta64", Tick = (tick, code == 'M') },
                'U' => new("text", size) { Text = new UTF32Encoding(isBig, byteOrderMark: false).GetString },
                'S' => new("text", size) { Text = Encoding.UTF8.GetString },
                _ => new(Wording.Printable(text), size),
            };
        }

        private static double TickOf(string unit)
        {
            var name = unit.TrimStart("0123456789".ToCharArray());
            var multiple = double.TryParse(unit.AsSpan(0, unit.Length - name.Length), CultureInfo.InvariantCulture, out var number)
                ? number
                : 1;
            return multiple * name switch
            {
                "Y" => 31_556_952,
                "M" => 2_629_746,
                "W" => 604_800,
                "D" => 86_400,
                "h" => 3600,
                "m" => 60,
                "s" => 1,
                "ms" => 1e-3,
                "us" => 1e-6,
                "ns" => 1e-9,
                "ps" => 1e-12,
                "fs" => 1e-15,
                _ => 0,
            };
        }
    }
}
