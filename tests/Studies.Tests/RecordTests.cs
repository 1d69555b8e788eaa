using System.Text.Json;
using System.Text.Json.Nodes;

namespace GpIdent.Studies.Tests;

internal sealed class RecordTests
{
    [Test]
    public void A_record_of_format_1_opens_with_nothing_lost([Values("ok", "timeout", "release-1.0.0")] string name)
    {
        var stored = JsonNode.Parse(File.ReadAllText(Fixture(name)))!.AsObject();
        var reread = JsonSerializer.SerializeToNode(StudyFolder.Read(Fixture(name)), StudyFolder.Json)!;

        foreach (var (key, value) in stored.Where(member => member.Key is not ("run" or "configuration" or "formatVersion")))
        {
            Assert.That(reread[key]?.ToJsonString(), Is.EqualTo(value?.ToJsonString()), key);
        }
    }

    [Test]
    public void A_record_cut_off_anywhere_or_missing_a_part_counts_as_absent()
    {
        using var scratch = new ScratchFolder();
        var text = File.ReadAllText(Fixture("ok")).TrimEnd();
        var damaged = Enumerable.Range(0, text.Length / 7).Select(part => text[..(7 * part)])
            .Concat(["null", "{}", text.Replace("[\"ambiguous\"]", "null", StringComparison.Ordinal),
                text.Replace("\"ok\"", "3", StringComparison.Ordinal)]);

        Assert.That(damaged.Select(broken => StudyFolder.Read(scratch.Write("record.json", broken))), Is.All.Null);
    }

    [Test]
    public void A_record_of_a_later_format_is_refused_rather_than_overwritten()
    {
        using var scratch = new ScratchFolder();
        var file = scratch.Write("record.json", """{ "formatVersion": 2, "status": { "new": true } }""");

        Assert.That(() => StudyFolder.Read(file), Throws.TypeOf<InputException>().With.Message.Contains("format version 2"));
    }

    internal static string Fixture(string name) => Repository.PathOf($"tests/Studies.Tests/Format1/{name}.json");
}
