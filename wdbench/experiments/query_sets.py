"""WDBench's five query sets, in standard SPARQL, on synthetic Wikidata."""

from wdbench import set_replay
from wdbench.bench import KUZU, QUERY_SETS, Bench


def run(bench: Bench) -> str:
    with bench.race(bench.wikidata, lambda peer: peer != KUZU) as race:
        sets = {name: set_replay.replay(race, bench.queries(name), None, bench.sample)
                for name in QUERY_SETS}
    return set_replay.report("Set, synthetic graph", sets)
