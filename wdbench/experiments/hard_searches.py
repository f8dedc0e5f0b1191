"""Selectors whose best walks break the restrictor: a small trap, and WDBench's path query 146."""

import itertools
from collections.abc import Iterator

from wdbench.bench import US, Bench
from wdbench.datasets import Dataset, example
from wdbench.graphs import EXAMPLE
from wdbench.graphs.vocabulary import DIRECT
from wdbench.queries import Query
from wdbench.questions import LIMIT, TextQuestion
from wdbench.timing_tables import timing_table

_QUERY_146 = Query("146", f"?x1 (<{DIRECT}P17>|<{DIRECT}P131>)* "
                          "<http://www.wikidata.org/entity/Q37>")
_MODES_OF_146 = [f"{selector} {restrictor}"
                 for selector in ("ANY 3", "SHORTEST 3", "SHORTEST 3 GROUPS")
                 for restrictor in ("WALK", "TRAIL", "SIMPLE", "ACYCLIC")]
_TRAP_MODES = ("ALL TRAIL", "ANY TRAIL", "SHORTEST 3 GROUPS TRAIL", "CHEAPEST 3 TRAIL")
_TRAP_PATTERNS = {"to any node": (":s", ":p/^:p/:q+", "?t"),
                  "to :t8": (":s", ":p/^:p/:q+", ":t8"),
                  "mirrored": ("?t", "^:q+/:p/^:p", ":s")}


def run(bench: Bench) -> str:
    with bench.race(Dataset("trap", _trap, (example("q"),)), lambda peer: False) as race:
        trap = {f"{mode}, {name}": race.time(_trap_question(mode, *pattern))
                for mode in _TRAP_MODES for name, pattern in _TRAP_PATTERNS.items()}
    for name, timings in trap.items():
        if timings[US].ok and timings[US].last.rows != 0:
            bench.disagree(US, f"finds a trail through the trap under {name}")
    with bench.race(bench.wikidata, lambda peer: False) as race:
        places = {mode: race.time(TextQuestion(_QUERY_146.sparql(mode, LIMIT), mode))
                  for mode in _MODES_OF_146}
    return timing_table("The trap, ms", trap) + "\n" + timing_table("Query 146, ms", places)


def _trap() -> Iterator[bytes]:
    triples = [("s", "p", "a"), ("s", "q", "n0"), ("n1", "q", "t1"),
               *((f"t{i}", "q", f"t{i + 1}") for i in range(1, 8)),
               *((f"n{i}", "q", f"n{j}") for i, j in itertools.permutations(range(5), 2))]
    return (f"{' '.join(map(example, triple))} .\n".encode() for triple in triples)


def _trap_question(mode: str, subject: str, expression: str, target: str) -> TextQuestion:
    cost = " EACH (?a, ?e, ?b) { } COST (STRLEN(STR(?b)) AS ?cost)" if "CHEAPEST" in mode else ""
    return TextQuestion(f"PREFIX : <{EXAMPLE}> SELECT * "
                        f"{{ {subject} {mode} ({expression} AS ?path{cost}) {target} }}", mode)
