"""Five kinds of path work from many start nodes on three graphs, against peers and floors."""

import statistics
from collections.abc import Callable

from wdbench import BenchmarkError, floors, tables
from wdbench.bench import US, VIRTUOSO, Bench
from wdbench.datasets import WORDNET, Dataset
from wdbench.journal import Timings
from wdbench.questions import PathQuestion
from wdbench.timing_tables import against, baseline_cell, baseline_heading, engines_in, mean_seconds

_ANY, _ALL = "ANY SHORTEST WALK", "ALL SHORTEST WALK"
_SEND_ANY, _SEND_ALL = "list 100,000 ANY SHORTEST", "list 100,000 ALL SHORTEST"
_COUNT = "count ANY SHORTEST to every node"
_WORK: dict[str, Callable[[str, str], PathQuestion]] = {
    _SEND_ANY: lambda source, _: PathQuestion(source, _ANY),
    _SEND_ALL: lambda source, _: PathQuestion(source, _ALL),
    _COUNT: lambda source, _: PathQuestion(source, _ANY, count=True),
    "count ALL SHORTEST to every node": lambda source, _: PathQuestion(source, _ALL, count=True),
    "ALL SHORTEST between two nodes": lambda source, target: PathQuestion(source, _ALL, target),
}
_SOCIAL = "social"


def run(bench: Bench) -> str:
    graphs = {_SOCIAL: bench.social, "WordNet": WORDNET}
    if bench.query_folder:
        graphs["Wikidata-shaped"] = bench.wikidata
    results = {name: _measure(bench, dataset) for name, dataset in graphs.items()}
    peers = engines_in(timings for graph in results.values() for timings in graph[_COUNT])[1:]
    rows = []
    for work in _WORK:
        by_graph = {name: results[name][work] for name in graphs}
        by_graph["**all**"] = [timings for each in by_graph.values() for timings in each]
        for position, (graph, timings) in enumerate(by_graph.items()):
            ours = mean_seconds(timings, US)
            rows.append(["" if position else work, graph, against(ours, None),
                         *(against(mean_seconds(timings, peer), ours) for peer in peers),
                         *baseline_cell(peers, timings), _floor(bench, work, graph, timings)])
    return tables.table([f"Mean of {bench.starts} starts, ms", "Graph", US, *peers,
                         *baseline_heading(peers), "Floor"], rows)


def _measure(bench: Bench, dataset: Dataset) -> dict[str, list[Timings]]:
    *nodes, spare = dataset.sample_nodes(bench.work, bench.starts + 1)
    with bench.race(dataset, lambda peer: peer != VIRTUOSO) as race:
        # A slow engine runs each question only once, so it must be warm from the start.
        race.warm_up = [_WORK[_COUNT](node, "") for node in (spare, nodes[0])]
        return {work: [race.time(question(source, target))
                       for source, target in zip(nodes, [*nodes[1:], spare])]
                for work, question in _WORK.items()}


def _floor(bench: Bench, work: str, graph: str, results: list[Timings]) -> str:
    ours = mean_seconds(results, US)
    answers = [timings[US].last for timings in results]
    if ours and work in (_SEND_ANY, _SEND_ALL):
        name, seconds = "sending", [floors.seconds_to_send(answer.size) for answer in answers]
    elif ours and (work, graph) == (_COUNT, _SOCIAL):
        searches = floors.bare_searches(bench.pathfinder.binary.parent,
                                        bench.social.file(bench.work),
                                        bench.social.sample_nodes(bench.work, bench.starts))
        if [reached for reached, _ in searches] != [answer.rows for answer in answers]:
            raise BenchmarkError("the bare loop and pathfinder reach different numbers of nodes")
        name, seconds = "bare loop", [each for _, each in searches]
    else:
        return ""
    floor = statistics.geometric_mean(seconds)
    return f"{name} {tables.milliseconds(floor)}; we take {tables.figure(ours / floor)}×"
