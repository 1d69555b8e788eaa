using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace GpIdent.Data;

/// <summary>MATLAB's Level 5 MAT-file, which versions 5 to 7 write. Structs and cells are flattened into their members.</summary>
internal sealed class Mat5Format
{
    public const int HeaderBytes = 128;

    private const int MatrixTag = 14, CompressedTag = 15;
    private const int CellClass = 1, StructClass = 2, FirstNumericClass = 6, LastNumericClass = 15, OpaqueClass = 17;
    private const int ComplexFlag = 0x800;

    private readonly List<Variable> variables = [];
    private readonly SharedStream members;
    private readonly string path;
    private readonly bool isBigEndian;
    private Variable? outermost;

    private Mat5Format(string path, Stream file, SharedStream members) =>
        (this.path, this.members, isBigEndian) = (path, members, file.Head(HeaderBytes)[126] == 'M');

    public static bool IsHeader(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderBytes && head[124..HeaderBytes] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static Contents Read(string path)
    {
        using var file = InputFile.Open(path);
        var format = new Mat5Format(path, file, new SharedStream());
        for (long start = HeaderBytes, size; start < file.Length; start += 8 + size)
        {
            file.Position = start;
            (var type, size, _) = format.ReadTag(file);
            if (start + 8 + size > file.Length)
            {
                throw new InvalidDataException(
                    $"a variable claims {Wording.Bytes(size)}, but only {Wording.Bytes(file.Length - start - 8)} follow");
            }

            format.ReadElement(new Element(start, type == CompressedTag));
        }

        return new Contents("MATLAB v5", format.variables, format.members);
    }

    private void ReadElement(Element element)
    {
        var before = variables.Count;
        outermost = new($"the variable at byte {element.Start}", [], "", null);
        try
        {
            using var stream = OpenElement(element);
            var end = ReadMatrix(stream, element, null, "", "", 0);
            if (element.IsCompressed && variables.Count > before && variables[^1].Parent != "")
            {
                // Members are read without going on to the checksum at the end, so it is compared now.
                stream.Skip(end - stream.Position);
                stream.ReadByte();
            }
        }
        catch (Exception failure) when (Variable.IsOwnFault(failure))
        {
            variables.RemoveRange(before, variables.Count - before);
            variables.Add(outermost.Unreadable(failure));
        }
    }

    private static long Padded(long size) => (size + 7) / 8 * 8;

    private Stream OpenElement(Element element)
    {
        var file = InputFile.Open(path);
        file.Position = element.Start + (element.IsCompressed ? 8 : 0);
        return element.IsCompressed ? new ForwardStream(new BufferedStream(new ZLibStream(file, CompressionMode.Decompress))) : file;
    }

    /// <summary>Reads one array, and returns the position at which it ends. Numbers are located but not read.</summary>
    private long ReadMatrix(Stream stream, Element element, string? name, string shortName, string parent, int depth)
    {
        Limits.RequireShallow(name ?? "", depth, variables.Count);
        var (tag, size, _) = ReadTag(stream);
        var end = tag == MatrixTag
            ? stream.Position + size
            : throw new InvalidDataException("something other than an array stands where one should");
        if (size == 0)
        {
            variables.Add(new Variable(name ?? "", [0], "empty", null) { ShortName = shortName, Parent = parent });
            return end;
        }

        var flags = ReadIntegers(stream) is [var first, ..] ? (int)first : 0;
        var kind = flags & 0xFF;
        var shape = kind == OpaqueClass ? [] : ReadIntegers(stream);
        var ownName = Encoding.UTF8.GetString(ReadBytes(stream));
        var variable = new Variable(name ?? ownName, shape, kind switch { 4 => "text", 5 => "sparse matrix", _ => "object" }, null)
        {
            ShortName = name is null ? ownName : shortName,
            Parent = parent,
            IsColumnMajor = true,
        };
        outermost = depth == 0 ? variable : outermost;
        if (shape.Any(length => length < 0))
        {
            throw new InvalidDataException($"{variable.Name} has a negative length");
        }

        if (kind is CellClass or StructClass)
        {
            ReadMembers(stream, element, variable, kind == CellClass ? null : ReadMemberNames(stream), end, depth);
        }
        else if (variable.Name.Length > 0)
        {
            // The one array without a name is MATLAB's own workspace for objects.
            variables.Add(kind is >= FirstNumericClass and <= LastNumericClass ? Locate(stream, element, variable, flags, end) : variable);
        }

        return end;
    }

    private void ReadMembers(Stream stream, Element element, Variable holder, string[]? names, long end, int depth)
    {
        var count = names is [] ? 0 : holder.Size;
        for (var index = 1; index <= count; index++)
        {
            Limits.RequireShallow(holder.Name, depth, index);
            var parent = names is null || count == 1 ? holder.Name : $"{holder.Name}({index})";
            foreach (var member in names ?? [""])
            {
                var (name, shortName) = names is not null ? ($"{parent}.{member}", member)
                    : ($"{parent}{{{index}}}", count == 1 ? holder.ShortName : $"{holder.ShortName}{{{index}}}");
                var next = Padded(ReadMatrix(stream, element, name, shortName, parent, depth + 1) - element.Origin) + element.Origin;
                if (next > end + 7 || next < stream.Position)
                {
                    throw new InvalidDataException($"{Wording.Printable(name)} does not fit in {holder.Name}");
                }

                stream.Skip(Math.Max(0, Math.Min(next, end) - stream.Position));
            }
        }
    }

    private string[] ReadMemberNames(Stream stream)
    {
        var width = ReadIntegers(stream) is [var length and >= 0]
            ? (int)length
            : throw new InvalidDataException("a struct has no member names");
        var names = ReadBytes(stream);
        return width == 0 ? [] : [.. names.Chunk(width).Select(name => Encoding.UTF8.GetString(name).Split('\0')[0])];
    }

    private Variable Locate(Stream stream, Element element, Variable variable, int flags, long end)
    {
        var offset = stream.Position - element.Origin;
        var (type, _) = ReadNumbersTag(stream, variable);
        if (stream.Position + (variable.Size * type.Size) > end)
        {
            throw new InvalidDataException($"{variable} claims more values than it holds");
        }

        ValueReader Open(Part part)
        {
            var isShared = element.IsCompressed && variable.Parent != "";
            var values = isShared ? members.Borrow(element.Start, offset, () => OpenElement(element)) : OpenElement(element);
            try
            {
                values.Skip(offset - (values.Position - element.Origin));
                if (part == Part.Imaginary)
                {
                    values.Skip(ReadNumbersTag(values, variable).Room);
                }

                // MATLAB stores whole doubles as the smallest integers that hold them, each part in its own way.
                var (stored, _) = ReadNumbersTag(values, variable);
                return new BinaryValues(values, stored, stored.Size) { EndsWithChecksum = !isShared };
            }
            catch
            {
                values.Dispose();
                throw;
            }
        }

        var isComplex = (flags & ComplexFlag) != 0;
        return variable with { Open = Open, IsComplex = isComplex, Type = isComplex ? "complex" : type.ToString() };
    }

    private (NumberType Type, long Room) ReadNumbersTag(Stream stream, Variable variable)
    {
        var (tag, size, room) = ReadTag(stream);
        var type = tag switch
        {
            1 or 3 or 5 => new NumberType(NumberKind.Signed, 1 << (tag / 2), isBigEndian),
            2 or 4 or 6 => new NumberType(NumberKind.Unsigned, 1 << ((tag / 2) - 1), isBigEndian),
            7 or 9 => new NumberType(NumberKind.Float, tag == 7 ? 4 : 8, isBigEndian),
            12 or 13 => new NumberType(tag == 12 ? NumberKind.Signed : NumberKind.Unsigned, 8, isBigEndian),
            _ => throw new InvalidDataException($"{variable.Name} has numbers of the unknown type {tag}"),
        };
        return variable.Size * type.Size == size
            ? (type, room)
            : throw new InvalidDataException(
                $"the header of {variable} claims {Wording.Bytes(variable.Size * type.Size)}, but it holds {Wording.Bytes(size)}");
    }

    /// <summary>An element's type, its size, and its size with padding. Up to four bytes share the tag's own eight.</summary>
    private (int Type, long Size, long Room) ReadTag(Stream stream)
    {
        var word = ReadWord(stream);
        if (word >> 16 != 0)
        {
            return word >> 16 <= 4
                ? ((int)(word & 0xFFFF), word >> 16, 4)
                : throw new InvalidDataException("an element has an impossible tag");
        }

        var size = ReadWord(stream);
        return ((int)word, size, Padded(size));
    }

    private uint ReadWord(Stream stream)
    {
        Span<byte> word = stackalloc byte[4];
        stream.ReadExactly(word);
        return isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(word) : BinaryPrimitives.ReadUInt32LittleEndian(word);
    }

    private byte[] ReadBytes(Stream stream)
    {
        var (_, size, room) = ReadTag(stream);
        var bytes = size <= 1 << 20
            ? new byte[room]
            : throw new InvalidDataException($"a name or a shape claims to be {Wording.Bytes(size)} long");
        stream.ReadExactly(bytes);
        return bytes[..(int)size];
    }

    private long[] ReadIntegers(Stream stream)
    {
        var bytes = ReadBytes(stream);
        var values = new double[bytes.Length / 4];
        new NumberType(NumberKind.Signed, 4, isBigEndian).Decode(bytes.AsSpan(0, 4 * values.Length), values);
        return Array.ConvertAll(values, value => (long)value);
    }

    /// <summary>A variable at the top of the file.</summary>
    private readonly record struct Element(long Start, bool IsCompressed)
    {
        /// <summary>The position of its stream when it is opened.</summary>
        public long Origin => IsCompressed ? 0 : Start;
    }
}
