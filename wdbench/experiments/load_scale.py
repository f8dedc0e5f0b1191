"""Loads of ten times the social graph under a memory limit: time a triple, and peak memory.

At the default size this writes two files of 9 GB.
"""

from wdbench import datasets, tables
from wdbench.bench import Bench
from wdbench.datasets import Dataset
from wdbench.experiments.load import count_triples, load
from wdbench.graphs import social

_MEMORY = "2G"


def run(bench: Bench) -> str:
    rows = []
    pace = 0.0
    # Seven attributes a person make three quarters of the people give as many triples.
    for dataset in (bench.social, datasets.social_graph(10 * bench.social_nodes),
                    _with_attributes(bench.social_nodes * 30 // 4)):
        file = dataset.file(bench.work)
        triples = count_triples(file)
        done = load(bench, file, "--memory", _MEMORY)
        seconds_each = done.usage.seconds / triples
        pace = pace or seconds_each
        rows.append([dataset.name, f"{triples:,}", tables.figure(done.usage.seconds),
                     f"{tables.figure(seconds_each / pace)}×",
                     tables.figure(done.store_bytes / triples),
                     tables.megabytes(done.usage.peak_bytes)])
    return tables.table([f"Under `--memory {_MEMORY}`", "Triples", "Load, s",
                         "Time a triple over the first", "Bytes a triple", "Peak memory"], rows)


def _with_attributes(nodes: int) -> Dataset:
    return Dataset(f"social-named-{nodes}",
                   lambda: social.social(nodes, datasets.SEED, attributes=True), ())
