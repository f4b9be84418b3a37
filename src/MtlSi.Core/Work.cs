using System.Runtime.ExceptionServices;

namespace MtlSi.Core;

/// <summary>
/// The ambient thread budget, cancellation and progress of a run. Loops at any depth borrow from one budget,
/// so that <c>--jobs</c> holds however they nest.
/// </summary>
internal static class Work
{
    private static readonly AsyncLocal<Scope?> Ambient = new();
    private static readonly Scope Default = new(new Budget(Environment.ProcessorCount), null, CancellationToken.None);

    /// <summary>The most threads that may work at once. No result may depend on it.</summary>
    public static int Jobs => Current.Budget.Jobs;

    public static CancellationToken Cancellation => Current.Cancellation;

    private static Scope Current => Ambient.Value ?? Default;

    /// <summary>
    /// Sets the budget and the cancellation until the result is disposed. The caller counts as one thread.
    /// </summary>
    public static IDisposable Begin(int jobs, CancellationToken cancellation) =>
        Enter(new Scope(new Budget(jobs), null, cancellation));

    /// <summary>
    /// Sends <see cref="Report"/> calls to <paramref name="progress"/>, or nowhere, until the result is disposed.
    /// </summary>
    public static IDisposable Watch(Action<double>? progress) => Enter(Current with { Progress = progress });

    /// <summary>Tells the watcher the share of the current stage that is done, from 0 to 1.</summary>
    public static void Report(double share) => Current.Progress?.Invoke(share);

    public static void ThrowIfCancelled() => Current.Cancellation.ThrowIfCancellationRequested();

    /// <summary>Takes a spare thread from the budget, if there is one, until the result is disposed.</summary>
    public static IDisposable? TryBorrowThread() => Current.Budget.TryBorrow();

    /// <summary>
    /// Runs <paramref name="body"/> for 0 to count - 1 on spare threads and this one. The lowest index's failure is
    /// rethrown.
    /// </summary>
    public static void For(int count, Action<int> body) => new Loop(count, body, Current).Run();

    public static T[] Map<T>(int count, Func<int, T> body)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i));
        return results;
    }

    /// <summary>As <see cref="Map"/>, and reports the finished share. Reports from inside the body are muted.</summary>
    public static T[] MapWithProgress<T>(int count, Func<int, T> body)
    {
        var (progress, done) = (Current.Progress, 0);
        using var muted = Watch(null);
        return Map(count, i =>
        {
            var result = body(i);
            progress?.Invoke(Interlocked.Increment(ref done) / (double)count);
            return result;
        });
    }

    private static OnDispose Enter(Scope scope)
    {
        var outer = Ambient.Value;
        Ambient.Value = scope;
        return new OnDispose(() => Ambient.Value = outer);
    }

    private sealed record Scope(Budget Budget, Action<double>? Progress, CancellationToken Cancellation);

    private sealed class OnDispose(Action action) : IDisposable
    {
        public void Dispose() => action();
    }

    private sealed class Budget(int jobs)
    {
        private int borrowed;

        public int Jobs => jobs;

        public OnDispose? TryBorrow()
        {
            var seen = Volatile.Read(ref borrowed);
            return seen < jobs - 1 && Interlocked.CompareExchange(ref borrowed, seen + 1, seen) == seen
                ? new OnDispose(() => Interlocked.Decrement(ref borrowed))
                : null;
        }
    }

    private sealed class Loop(int count, Action<int> body, Scope scope)
    {
        private readonly Lock failureLock = new();
        private int next;
        private (int Index, ExceptionDispatchInfo Error)? failure;

        public void Run()
        {
            List<Task>? helpers = null;
            do
            {
                // Asked at every turn, because a thread may come free while a long loop runs.
                while (count - Volatile.Read(ref next) > 1 + (helpers?.Count ?? 0)
                    && scope.Budget.TryBorrow() is { } thread)
                    (helpers ??= []).Add(Task.Run(() => Help(thread)));
            }
            while (Step());

            helpers?.ForEach(helper => helper.Wait());
            failure?.Error.Throw();
        }

        private void Help(IDisposable thread)
        {
            using (thread)
            {
                while (Step())
                {
                }
            }
        }

        private bool Step()
        {
            var index = Interlocked.Increment(ref next) - 1;
            if (index >= count)
                return false;
            try
            {
                scope.Cancellation.ThrowIfCancellationRequested();
                body(index);
                return true;
            }
            catch (Exception error)
            {
                Volatile.Write(ref next, count);
                lock (failureLock)
                {
                    if (failure is null || index < failure.Value.Index)
                        failure = (index, ExceptionDispatchInfo.Capture(error));
                }

                return false;
            }
        }
    }
}
