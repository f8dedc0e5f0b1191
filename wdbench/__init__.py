"""Graph generators, the WDBench replay and the benchmarks. See docs/performance.md."""


class BenchmarkError(Exception):
    """Something the user can mend. Scripts print it without a traceback."""
