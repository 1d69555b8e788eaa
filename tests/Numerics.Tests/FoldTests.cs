namespace GpIdent.Numerics.Tests;

public class FoldTests
{
    [Test]
    public void Items_are_merged_in_order_with_few_pending([Values(1, 4)] int threads, [Values(1, 3, 1000)] int mostPending)
    {
        var (merged, pending) = (new List<string>(), 0);
        string Compute(int item)
        {
            Assert.That(Interlocked.Increment(ref pending), Is.LessThanOrEqualTo(mostPending));
            Thread.Sleep(item % 7 == 0 ? 3 : 0);
            return $"{item}";
        }

        new RunContext { MaxThreads = threads }.Fold(100, mostPending, Compute, (item, text) =>
        {
            merged.Add($"{item}: {text}");
            Interlocked.Decrement(ref pending);
        });
        Assert.That(merged, Is.EqualTo(Enumerable.Range(0, 100).Select(item => $"{item}: {item}")));
    }

    [Test]
    public void A_failure_or_a_cancellation_releases_the_threads_that_wait([Values] bool cancels)
    {
        using var source = new CancellationTokenSource();
        string Compute(int item)
        {
            Thread.Sleep(item == 5 ? 20 : 0);
            if (item == 5 && cancels)
            {
                source.Cancel();
            }

            return item == 5 && !cancels ? throw new ArithmeticException() : "";
        }

        Assert.That(
            () => new RunContext { MaxThreads = 4, Cancellation = source.Token }.Fold(100, 2, Compute, (_, _) => { }),
            cancels ? Throws.InstanceOf<OperationCanceledException>() : Throws.TypeOf<ArithmeticException>());
    }
}
