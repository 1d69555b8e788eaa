using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace GpIdent.Data.Tests;

/// <summary>A damaged file gives a value or a clear error, soon and in little memory.</summary>
public class DamagedFileTests
{
    private const int Mutations = 120;
    private const long MostBytes = 64 << 20;

    private static readonly int[] Extremes = [0, 1, -1, int.MaxValue, int.MinValue, 0x7F7F7F7F];

    private static string PathOf(string name) =>
        name.EndsWith(".parquet", StringComparison.Ordinal) ? ParquetTests.PathOf(name) : Fixtures.PathOf(name);

    private static string FlagsOf(string name) => name switch
    {
        "kymograph.tif" => "--axes t,x --grid x=0:1 --grid t=0:1",
        "shaped.tif" => "--grid x=0:1 --grid y=0:1 --grid t=0:1",
        _ => "",
    };

    private static string Refusal(string path, string flags = "")
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var message = Assert.Throws<InputException>(() => DataFile.Read(path, Flags.Parse(flags)))!.Message;
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(MostBytes));
        Assert.That(message, Does.Contain(path));
        return message;
    }

    private static byte[] Npy(string shape, string type = "'<f8'")
    {
        var header = Encoding.ASCII.GetBytes($"{{'descr': {type}, 'fortran_order': False, 'shape': {shape}, }}\n");
        return [.. NpyFormat.Magic, 1, 0, (byte)header.Length, (byte)(header.Length >> 8), .. header];
    }

    private static byte[] Mutate(byte[] original, Random random, bool isText)
    {
        var bytes = original.ToList();
        for (var edits = 1 + random.Next(3); edits > 0 && bytes.Count > 8; edits--)
        {
            // Headers are short and hold all that a parser decides on, so half of the edits go there.
            var at = random.Next((random.Next(2) == 0 ? Math.Min(400, bytes.Count) : bytes.Count) - 8);
            var letter = isText ? (byte)"0123456789,;. \t\n\"#-eD:/\\=x"[random.Next(26)] : (byte)random.Next(256);
            switch (random.Next(8))
            {
                case 0: bytes.RemoveRange(at, bytes.Count - at); break;
                case 1: bytes.RemoveRange(at, 1 + random.Next(8)); break;
                case 2: bytes.InsertRange(at, Enumerable.Repeat(letter, 1 + random.Next(12))); break;
                case 3: bytes.InsertRange(at, bytes.GetRange(at, random.Next(Math.Min(200, bytes.Count - at)))); break;
                case 4: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                case 5 when !isText:
                    BitConverter.GetBytes(random.GetItems(Extremes, 1)[0])
                    .CopyTo(CollectionsMarshal.AsSpan(bytes)[(at & ~3)..]); break;
                default: bytes[at] = letter; break;
            }
        }

        return [.. bytes];
    }

    [TestCase("plain.npy")]
    [TestCase("records.npy")]
    [TestCase("dates.npz")]
    [TestCase("compressed.npz")]
    [TestCase("plain.mat")]
    [TestCase("cells.mat")]
    [TestCase("struct.mat")]
    [TestCase("netcdf3_classic-packed.nc")]
    [TestCase("netcdf3_64bit_data.nc")]
    [TestCase("title.csv")]
    [TestCase("semicolons.csv")]
    [TestCase("dotted.csv")]
    [TestCase("date-and-clock.txt")]
    [TestCase("aligned.dat")]
    [TestCase("corner.csv")]
    [TestCase("corner-zero.txt")]
    [TestCase("dated-side.csv")]
    [TestCase("matrix.xlsx")]
    [TestCase("groups.h5")]
    [TestCase("links.h5")]
    [TestCase("lzf.h5")]
    [TestCase("growing.h5")]
    [TestCase("packed-bits.h5")]
    [TestCase("scales.h5")]
    [TestCase("netcdf4-packed.nc")]
    [TestCase("letters-classic.nc")]
    [TestCase("v73-cells.mat")]
    [TestCase("version-4.mat")]
    [TestCase("arrays-in-records.npz")]
    [TestCase("table.csv.gz")]
    [TestCase("table.csv.zst")]
    [TestCase("table.zip")]
    [TestCase("kymograph.tif")]
    [TestCase("imagej.tif")]
    [TestCase("ome.tif")]
    [TestCase("snappy.parquet")]
    [TestCase("int96.parquet")]
    [TestCase("zstd-pages-2.parquet")]
    [CancelAfter(3_000_000)]
    public void A_mutated_file_is_read_or_refused(string name, CancellationToken cancellation)
    {
        var fixture = Fixtures.Heat(8, 6).SingleOrDefault(candidate => Path.GetFileName(candidate.Path) == name)
            ?? new(PathOf(name), "", 0);
        var (original, options, refused) = (File.ReadAllBytes(fixture.Path), Flags.Parse(fixture.Flags), 0);
        using var folder = new ScratchFolder();
        for (var seed = 0; seed < Mutations * Effort.Factor; seed++)
        {
            File.WriteAllBytes(folder[name], Mutate(original, new Random(seed), Path.GetExtension(name) is ".csv" or ".txt" or ".dat"));
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                var data = DataFile.Read(folder[name], options, cancellation).Trajectory;
                Assert.That(data.Fields.All(field => field.Values.ToArray().All(double.IsFinite)), $"seed {seed}");
            }
            catch (InputException)
            {
                refused++;
            }
            catch (Exception crash) when (crash is not AssertionException)
            {
                Assert.Fail($"seed {seed}: {crash}");
            }

            Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(MostBytes), $"seed {seed}");
        }

        Assert.That(refused, Is.GreaterThan(Mutations / 10));
    }

    [Test]
    public void A_file_that_was_cut_off_says_so(
        [Values("plain.npy", "plain.npz", "plain.mat", "compressed.mat", "v73-cells.mat", "plain.h5", "netcdf4.nc",
            "netcdf3_classic-packed.nc", "long.xlsx", "version-4.mat", "table.csv.gz", "table.csv.zst", "table.zip", "kymograph.tif",
            "shaped.tif", "snappy.parquet")] string name,
        [Values(0.01, 0.5, 0.99)] double share)
    {
        using var folder = new ScratchFolder();
        var bytes = File.ReadAllBytes(PathOf(name));
        File.WriteAllBytes(folder[name], bytes[..(int)(share * bytes.Length)]);
        Assert.That(Refusal(folder[name], FlagsOf(name)), Does.Contain("cut off"));
    }

    [Test]
    public void A_changed_byte_fails_the_checksum(
        [Values("plain.npz", "compressed.npz", "compressed.mat", "struct.mat", "groups.h5", "table.csv.gz", "table.zip")] string name)
    {
        using var folder = new ScratchFolder();
        var bytes = File.ReadAllBytes(Fixtures.PathOf(name));
        bytes[bytes.Length / 3] ^= 1;
        File.WriteAllBytes(folder[name], bytes);
        Assert.That(Refusal(folder[name]), Does.Contain("damaged"));
    }

    [TestCase("data.npz", "", "empty")]
    [TestCase("data.npy", "just some words\n", "named .npy, but is not a NumPy file")]
    [TestCase("data.mat", "\0\0\0\0\u0001\u0002\u0003\u0004\0", "named .mat, but is not a MATLAB file")]
    [TestCase("data.csv", "<!DOCTYPE html><p>404</p>", "web page")]
    [TestCase("data.h5", "version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer")]
    public void A_file_that_is_not_what_its_name_says_is_described(string name, string content, string expected)
    {
        using var folder = new ScratchFolder();
        Assert.That(Refusal(folder.Write(name, content)), Does.Contain(expected));
    }

    [Test]
    public void An_absent_file_and_a_folder_are_told_apart()
    {
        using var folder = new ScratchFolder();
        Assert.That(Refusal(folder["absent.npz"]), Does.Contain("does not exist"));
        Assert.That(Refusal(folder.Root), Does.Contain("is a folder"));
    }

    [TestCase("pickled.npy", "pickled Python objects")]
    [TestCase("terabytes.h5", "too large: 1,000,000,000,000 values (7.3 TB)")]
    [TestCase("gigabytes.h5", "claims to unpack to 1.5 GB")]
    [TestCase("deep.h5", "nested more than 32 levels")]
    [TestCase("only-szip.h5", "u cannot be read: it is compressed with szip")]
    [TestCase("appended.npy", "A second array follows")]
    [TestCase("two-tables.zip", "not of one data file")]
    [TestCase("bzip2.zip", "another method than deflate")]
    [TestCase("twice.gz", "packed twice")]
    [TestCase("big-big-endian.tif", "big-endian BigTIFF")]
    [TestCase("one-bit.tif", "1-bit samples")]
    [TestCase("unlike-pages.tif", "page 2 is 41×63")]
    [TestCase("two-runs.h5", "--field")]
    public void What_is_past_a_limit_is_refused_before_it_is_loaded(string name, string expected) =>
        Assert.That(Refusal(Fixtures.PathOf(name)), Does.Contain(expected));

    [TestCase("(1000000, 1000000)", "claims 1000000×1000000 values (7.3 TB)")]
    [TestCase("(4611686018427387904, 4)", "claims")]
    [TestCase("((((((((((((((((((((((((((((((((((((((((1", "nested more than 32 levels")]
    public void A_header_that_claims_too_much_is_refused(string shape, string expected)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["huge.npy"], [.. Npy(shape), .. new byte[800]]);
        Assert.That(Refusal(folder["huge.npy"], "--axes x,t --grid x=0:1 --grid t=0:1"), Does.Contain(expected));
    }

    [Test]
    public void A_group_with_too_many_members_is_refused()
    {
        Fixtures.RequireWriters();
        using var folder = new ScratchFolder();
        const string Script = """
            import h5py
            with h5py.File("many.h5", "w") as file:
                file["u"] = 1
                for i in range(100_000): file.id.links.create_hard(b"%d" % i, file.id, b"u")
            """;
        Command.Run(Command.Describe(Fixtures.Python, ["-c", Script], folder.Root)).Succeeded();
        Assert.That(Refusal(folder["many.h5"]), Does.Contain("more than 100,000 variables"));
    }

    [Test]
    public void A_small_gzip_file_may_not_unpack_to_a_huge_one()
    {
        using var folder = new ScratchFolder();
        using (var packed = new GZipStream(File.Create(folder["bomb.gz"]), CompressionLevel.SmallestSize))
        {
            packed.Write(new byte[Limits.UnpackedBytes + 1]);
        }

        Assert.That(Refusal(folder["bomb.gz"]), Does.Contain("unpack to over 192 MB"));
    }

    [Test]
    public void A_small_archive_may_not_unpack_to_a_huge_array()
    {
        using var folder = new ScratchFolder();
        using (var archive = ZipFile.Open(folder["bomb.npz"], ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("u.npy", CompressionLevel.SmallestSize).Open();
            entry.Write([.. Npy("(6000, 5000)", "'|u1'"), .. new byte[30_000_000]]);
        }

        Assert.That(Refusal(folder["bomb.npz"], "--axes x,t --grid x=0:1 --grid t=0:1"), Does.Contain("claims to unpack"));
    }
}
