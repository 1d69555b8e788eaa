using System.Runtime.ExceptionServices;

namespace GpIdent.Numerics;

/// <summary>Parallel loops that honour a run's thread limit and cancellation.</summary>
public static class Workers
{
    private const int PollMilliseconds = 50;

    /// <summary>
    /// Runs independent items. For results that do not depend on the thread count, cut the work by its size alone
    /// and combine the items in their order.
    /// </summary>
    public static void For(this RunContext context, int count, Action<int> body)
    {
        if (context.MaxThreads <= 1 || count <= 1)
        {
            for (var item = 0; item < count; item++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                body(item);
            }

            return;
        }

        try
        {
            // Items are handed out one by one, since they are few, long and uneven.
            var next = -1;
            var options = new ParallelOptions { MaxDegreeOfParallelism = context.MaxThreads, CancellationToken = context.Cancellation };
            Parallel.For(0, Math.Min(count, context.MaxThreads), options, (_, loop) =>
            {
                for (int item; !loop.IsExceptional && (item = Interlocked.Increment(ref next)) < count;)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    body(item);
                }
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    /// <summary>Computes independent items and returns them in order.</summary>
    public static T[] Map<T>(this RunContext context, int count, Func<int, T> compute)
    {
        var results = new T[count];
        context.For(count, item => results[item] = compute(item));
        return results;
    }

    /// <summary>Computes independent items and merges them one by one, in order, while later ones are being computed.</summary>
    /// <param name="context">The threads and the cancellation.</param>
    /// <param name="count">The number of items.</param>
    /// <param name="mostPending">How many items may be begun and not yet merged. This bounds the memory.</param>
    /// <param name="compute">Makes an item.</param>
    /// <param name="merge">Takes an item. It is called on one thread at a time.</param>
    internal static void Fold<T>(this RunContext context, int count, int mostPending, Func<int, T> compute, Action<int, T> merge)
        where T : class
    {
        var (finished, merged, hasFailed) = (new T?[count], 0, false);
        context.For(count, item =>
        {
            try
            {
                if (WaitForRoom(item))
                {
                    Finish(item, compute(item));
                }
            }
            catch
            {
                hasFailed = true;
                throw;
            }
        });

        // Items are begun in order, so the one awaited is in other hands, unless it failed or was cancelled.
        bool WaitForRoom(int item)
        {
            lock (finished)
            {
                while (item - merged >= Math.Max(mostPending, 1) && !hasFailed)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    Monitor.Wait(finished, PollMilliseconds);
                }

                return !hasFailed;
            }
        }

        void Finish(int item, T result)
        {
            lock (finished)
            {
                for (finished[item] = result; merged < count && finished[merged] is { } next; merged++)
                {
                    finished[merged] = null;
                    merge(merged, next);
                }

                Monitor.PulseAll(finished);
            }
        }
    }
}
