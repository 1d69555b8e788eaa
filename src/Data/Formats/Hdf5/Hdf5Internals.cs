using System.Reflection;
using PureHDF;

namespace GpIdent.Data;

/// <summary>
/// What PureHDF parses but does not show. It hands over big-endian datasets unconverted and refuses big-endian attributes,
/// so without this the first would be misread. The format tests fail if a new version of the library moves these members.
/// </summary>
internal static class Hdf5Internals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool IsBigEndian(IH5DataType type)
    {
        var order = Property(Property(Message(type, "DatatypeMessage"), "BitField"), "ByteOrder")?.ToString();
        return order is "LittleEndian" or "BigEndian" ? order == "BigEndian" : throw new InvalidDataException("its byte order is unknown");
    }

    public static byte[] BytesOf(IH5Attribute attribute) =>
        Property(Message(attribute, "AttributeMessage"), "InputData") is Memory<byte> bytes
            ? bytes.ToArray()
            : throw new InvalidDataException($"the attribute {attribute.Name} has no value");

    private static object? Message(object owner, string type) =>
        owner.GetType().GetFields(Any).FirstOrDefault(field => field.FieldType.Name == type)?.GetValue(owner);

    private static object? Property(object? owner, string name) => owner?.GetType().GetProperty(name, Any)?.GetValue(owner);
}
