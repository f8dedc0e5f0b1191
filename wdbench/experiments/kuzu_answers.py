"""Seeded random read queries in Cypher, whose answers must be Kuzu's."""

import logging
import random
import tempfile
from collections import Counter
from pathlib import Path

from wdbench import answers, processes, rows, tables
from wdbench.bench import Bench
from wdbench.client import Client
from wdbench.engines import kuzu
from wdbench.outcome import Outcome, Status
from wdbench.random_cypher import Query, random_query, write_graph

_QUERIES_A_GRAPH = 100


def _sorted(answer: answers.Answer) -> answers.Answer:
    def key(value: str) -> tuple[float, str]:
        try:
            return round(float(value), 6), ""
        except ValueError:
            return 0, f" {value}"

    return sorted(answer, key=lambda row: [key(value) for value in row])


def _verdict(query: Query, ours: Outcome, theirs: Outcome) -> str:
    if ours.status == Status.OK and theirs.status != Status.OK:
        logging.info("Kuzu fails: %s\n  %s", query.kuzu, theirs.detail)
        return "Kuzu fails"
    both = [answer if query.is_ordered else _sorted(answer)
            for answer in (ours.answer or [], theirs.answer or [])]
    difference = answers.difference(*both) if ours.status == Status.OK else ours.detail
    if difference is None:
        return "the same rows" if ours.answer else "no rows from either"
    logging.warning("%s\n  in Kuzu: %s\n  %s", query.ours, query.kuzu, difference)
    return "differ"


def _verdicts(bench: Bench, seed: int, folder: Path) -> Counter[str]:
    rng = random.Random(seed)
    kuzu.execute(bench.work, folder / "graph.kuzu", write_graph(rng, folder))
    processes.measure([bench.pathfinder.binary, "load", "--db", folder / "db",
                       *sorted(folder.glob("*.csv"))])
    verdicts: Counter[str] = Counter()
    with bench.pathfinder.serve(folder / "db") as server, \
            kuzu.connect(bench.work, folder / "graph.kuzu") as peer:
        client = Client(server.url("/gql"), rows.JSON, keeps_values=True)
        for _ in range(_QUERIES_A_GRAPH):
            query = random_query(rng)
            verdicts[_verdict(query, client.query(query.ours, bench.timeout),
                              peer.run(query.kuzu, bench.timeout, values=True))] += 1
    return verdicts


def run(bench: Bench) -> str:
    verdicts: Counter[str] = Counter()
    for seed in range(1, bench.starts + 1):
        logging.info("graph %d", seed)
        with tempfile.TemporaryDirectory() as folder:
            verdicts += _verdicts(bench, seed, Path(folder))
    bench.disagreements += Counter(Kuzu=verdicts["differ"])
    kinds = ["the same rows", "no rows from either", "Kuzu fails", "differ"]
    counts = [verdicts.total(), *(verdicts[kind] for kind in kinds)]
    return tables.table(["Queries", *map(str.capitalize, kinds)],
                        [[f"{count:,}" for count in counts]])
