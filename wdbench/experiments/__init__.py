"""One module an experiment. Its `run(bench)` returns its section of docs/performance.md."""
