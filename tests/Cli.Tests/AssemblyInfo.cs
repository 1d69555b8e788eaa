// These tests mostly wait for the processes that they start, and each works in a folder of its own.
[assembly: Parallelizable(ParallelScope.Fixtures)]
