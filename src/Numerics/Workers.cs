using System.Runtime.ExceptionServices;

namespace GpIdent.Numerics;

/// <summary>Parallel loops that honour a run's thread limit and cancellation.</summary>
internal static class Workers
{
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
}
