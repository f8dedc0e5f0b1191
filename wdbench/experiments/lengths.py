"""The paper's first experiment: paths of growing length from one person of the social graph."""

import numpy as np

from wdbench.bench import Bench
from wdbench.datasets import SEED, example
from wdbench.graphs import social
from wdbench.questions import PathQuestion
from wdbench.series import plot_series, run_series
from wdbench.timing_tables import timing_table

_LENGTHS = range(1, 13)
_WITH_PEERS = (None, "ANY SHORTEST WALK", "ALL SHORTEST WALK", "ALL TRAIL")
_TOP_K = [f"SHORTEST {k} {restrictor}" for restrictor in ("WALK", "TRAIL")
          for k in ("1", "100", "1000", "1 GROUPS", "2 GROUPS", "3 GROUPS")]
_END_POINTS = "end points only"


def run(bench: Bench) -> str:
    source = example(f"n{_person_of_median_degree(bench.social_nodes)}")
    with bench.race(bench.social) as race:
        results = {
            mode or _END_POINTS: run_series(race, {
                length: PathQuestion(source, mode, max_length=length) for length in _LENGTHS})
            for mode in (*_WITH_PEERS, *_TOP_K)}
    plot = plot_series(bench.plots / "lengths.svg", "greatest length",
                       {name: results[name] for name in results if name not in _TOP_K})
    longest = _LENGTHS[-1]
    return plot + "\n" + timing_table(f"Up to {longest} steps, ms",
                                      {name: series[longest] for name, series in results.items()})


def _person_of_median_degree(nodes: int) -> int:
    degrees = sum((np.bincount(np.concatenate(ends), minlength=nodes)
                   for ends in social.edges(nodes, SEED)), np.zeros(nodes, np.int64))
    return int(np.argsort(degrees, kind="stable")[nodes // 2])
