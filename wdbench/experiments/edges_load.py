"""Loading a CSV table of edges with two properties each, beside Kuzu's COPY."""

import statistics
import tempfile
from pathlib import Path

from wdbench import datasets, tables
from wdbench.bench import KUZU, US, Bench
from wdbench.engines import kuzu
from wdbench.experiments.load import count_triples, load
from wdbench.graphs import payments

_RUNS = 3


def run(bench: Bench) -> str:
    edges = bench.payment_edges
    file = datasets.payments_graph(edges).file(bench.work)
    count_triples(file)  # brings it into the page cache
    engines = {US: _ours} | ({KUZU: _kuzu} if KUZU in bench.peers else {})
    runs = [{name: engine(bench, file) for name, engine in engines.items()} for _ in range(_RUNS)]
    seconds = {name: statistics.median(each[name][0] for each in runs) for name in engines}
    return tables.table(
        [f"{edges:,} edges", "Seconds", "Ours over it", "Bytes an edge"],
        ([name, tables.figure(seconds[name]), tables.ratio(seconds[US] / seconds[name]),
          tables.figure(size / edges)] for name, (_, size) in runs[0].items()))


def _ours(bench: Bench, file: Path) -> tuple[float, int]:
    done = load(bench, file)
    return done.usage.seconds, done.store_bytes


def _kuzu(bench: Bench, file: Path) -> tuple[float, int]:
    """Kuzu needs the nodes in a table of their own, which it is given for free."""
    with tempfile.TemporaryDirectory(dir=bench.work) as folder:
        nodes, database = Path(folder, "accounts.csv"), Path(folder, "graph.kuzu")
        nodes.write_text("".join(f"{n}\n" for n in range(payments.accounts(bench.payment_edges))))
        seconds = kuzu.execute(bench.work, database, [
            "CREATE NODE TABLE Account(id INT64 PRIMARY KEY)",
            "CREATE REL TABLE Pays(FROM Account TO Account, time INT64, amount DECIMAL(18, 2))",
            kuzu.copy("Account", nodes), kuzu.copy("Pays", file, header=True), "CHECKPOINT"])
        return seconds, database.stat().st_size
