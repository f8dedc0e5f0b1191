"""Seeded random property graphs, and read queries on them that both Kuzu and pathfinder can say."""

import csv
import random
from dataclasses import dataclass, field
from pathlib import Path

_WORDS = ["ann", "Anna", "bob", "bo", "cy", "dana", "Eve", "evan"]
# The ends of each type of edge.
_TYPES = {"knows": ("Person", "Person"), "likes": ("Person", "Person"),
          "lives": ("Person", "City"), "road": ("City", "City")}
_SIZES = {"Person": 12, "City": 5}


@dataclass(frozen=True)
class Query:
    ours: str
    kuzu: str
    is_ordered: bool


def write_graph(rng: random.Random, folder: Path) -> list[str]:
    """Writes a CSV file for each label and type. Returns what makes the same graph in Kuzu."""
    def maybe(value: object) -> object:
        return "" if rng.random() < 0.15 else value

    def write(name: str, header: list[str], rows: list[list[object]]) -> str:
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows([header, *rows])
        return f"COPY {name} FROM '{folder / name}.csv' (header=true)"

    ids = {"Person": range(_SIZES["Person"]), "City": range(100, 100 + _SIZES["City"])}
    statements = []
    for label, numbers in ids.items():
        statements += [
            f"CREATE NODE TABLE {label}(id INT64 PRIMARY KEY, name STRING, n INT64, x DOUBLE)",
            write(label, ["id", "name:string", "n:int", "x:double"],
                  [[number, maybe(rng.choice(_WORDS)), maybe(rng.randint(-1, 4)),
                    maybe(rng.randint(-8, 20) / 4)] for number in numbers])]
    for name, (source, target) in _TYPES.items():
        pairs = [(rng.choice(ids[source]), rng.choice(ids[target]))
                 for _ in range(2 * _SIZES[source])]
        # No self-loop, which Kuzu matches twice in an undirected pattern, and Cypher once.
        pairs = [pair for pair in pairs + pairs[:2] if pair[0] != pair[1]]
        statements += [
            f"CREATE REL TABLE {name}(FROM {source} TO {target}, n INT64, w INT64)",
            write(name, ["source", "target", "n:int", "w:int"],
                  [[*pair, maybe(rng.randint(-3, 6)), rng.randint(1, 9)] for pair in pairs])]
    return statements


@dataclass
class _Writer:
    """Writes one query. `[[ours¦Kuzu's]]` marks a place where the dialects differ."""

    rng: random.Random
    nodes: dict[str, str] = field(default_factory=dict)  # with their labels
    edges: list[str] = field(default_factory=list)
    integers: list[str] = field(default_factory=list)
    count: int = 0

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def name(self, letter: str) -> str:
        self.count += 1
        return f"{letter}{self.count}"

    def integer(self, depth: int = 2) -> str:
        pick = self.rng.choice
        if depth == 0 or self.chance(0.55):
            return pick([f"{node}.{key}" for node in self.nodes for key in ("n", "id")]
                        + [f"{edge}.{key}" for edge in self.edges for key in "nw"]
                        + self.integers * 2)
        a, b = self.integer(depth - 1), self.integer(depth - 1)
        return pick([f"({a} + {b})", f"({a} - 2)", f"({a} * {b})", f"({a} % 3)", f"({a} / 2)",
                     f"abs({a})", f"coalesce({a}, {b}, 0)", f"size({self.string()})",
                     self.case()])

    def case(self) -> str:
        test = self.condition(0)
        if " IN " in test:  # under which Kuzu's CASE takes the wrong branch
            test = f"{test.split()[0]} > 5"
        return f"CASE WHEN {test} THEN {self.integer(0)} ELSE 1 END"

    def string(self) -> str:
        name = f"{self.rng.choice(list(self.nodes))}.name"
        return self.rng.choice([name] * 3 + [f"toUpper({name})", f"coalesce({name}, 'none')"])

    def value(self) -> str:
        real = f"{self.rng.choice(list(self.nodes))}.x"
        return self.rng.choice([self.integer(), self.integer(0), self.string(), real])

    def condition(self, depth: int = 2) -> str:
        pick = self.rng.choice
        if depth > 0 and self.chance(0.35):
            a, b = self.condition(depth - 1), self.condition(depth - 1)
            return pick([f"({a} AND {b})", f"({a} OR {b})", f"({a} OR {b})", f"(NOT ({a}))"])
        order = pick(["=", "<>", "<>", "<", "<=", ">", ">", ">=", ">="])
        node = pick(list(self.nodes))
        return pick([
            f"{self.integer(depth // 2)} {order} {self.rng.randint(0, 5)}",
            f"{self.integer(0)} {order} {self.integer(0)}",
            f"{node}.x {order} {self.rng.randint(0, 12) / 4}",
            f"{node}.name {order} '{pick(_WORDS)}'",
            f"{node}.name {pick(['STARTS WITH', 'ENDS WITH', 'CONTAINS'])} '{pick('abne')}'",
            f"{node}.{pick(['n', 'x', 'name'])} IS {pick(['', 'NOT '])}NULL",
            f"{node}.id IN {self.rng.sample([*range(12), 100, 101, 102], 6)}"])

    def node(self, label: str, reuses: float) -> tuple[str, str]:
        known = [node for node, its in self.nodes.items() if its == label]
        if known and self.chance(reuses):
            name = self.rng.choice(known)
            return name, f"({name})"
        name = self.name("n")
        self.nodes[name] = label
        wanted = f" {{n: {self.rng.randint(0, 4)}}}" if self.chance(0.04) else ""
        return name, f"({name}:{label}{wanted})"

    def hop(self, label: str) -> tuple[str, str, str, str]:
        """A type, the two halves of its arrow, and the label at its other end."""
        hops = [(name, "-", "->", target) for name, (source, target) in _TYPES.items()
                if source == label]
        hops += [(name, "<-", "-", source) for name, (source, target) in _TYPES.items()
                 if target == label]
        hops += [(name, "-", "-", label) for name, ends in _TYPES.items() if ends == (label, label)]
        if label == "Person":
            hops.append(("knows|likes", "-", "->", label))
        return self.rng.choice(hops)

    def match(self, keyword: str) -> str:
        """Kuzu lets an edge repeat, so one side or the other says what it means."""
        label = self.rng.choice(list(self.nodes.values()) or list(_SIZES))
        known, is_optional = set(self.nodes), "OPTIONAL" in keyword
        closings: list[str] = []
        pattern = self.node(label, 1)[1]
        edges: list[tuple[str, str]] = []
        for _ in range(self.rng.choice([1, 1, 2, 2, 3] if len(self.nodes) == 1 else [1, 1, 2])):
            kind, left, right, label = self.hop(label)
            edges.append((self.name("e"), kind))
            name, target = self.node(label, 0.2 if len(edges) > 1 and not is_optional else 0)
            if target == f"({name})":
                # Kuzu's join for cycles loses parallel edges.
                twin = self.name("n")
                target = f"[[{target}¦({twin}:{label})]]"
                closings.append(f"{twin}.id = {name}.id")
            pattern += f"{left}[{edges[-1][0]}:{kind}]{right}{target}"
        self.edges += [name for name, _ in edges]
        # Kuzu loses the matches of an OPTIONAL MATCH whose WHERE reads a null from before it.
        new = {node: its for node, its in self.nodes.items() if node not in known}
        seen = _Writer(self.rng, new, [name for name, _ in edges]) if is_optional else self
        tests = [seen.condition()] if seen.nodes and self.chance(0.5) else []
        differ = [f"id({a}) <> id({b})" for i, (a, kind) in enumerate(edges)
                  for b, other in edges[:i] if set(kind.split("|")) & set(other.split("|"))]
        if self.chance(0.5):
            keyword, differ = f"{keyword} [[REPEATABLE ELEMENTS¦]]", []
        return f"{keyword} {pattern}[[{_where(tests)}¦{_where(tests + closings + differ)}]]"

    def search(self) -> str:
        kind = self.rng.choice(["knows", "road"])
        label = _TYPES[kind][0]
        (first, start), (last, end) = self.node(label, 0), self.node(label, 0)
        left, right = self.rng.choice([("-", "->"), ("<-", "-"), ("-", "-")])
        ours, kuzu = self.rng.choice([("WALK", ""), ("TRAIL", "TRAIL"),
                                      ("ANY SHORTEST WALK", "SHORTEST"),
                                      ("ALL SHORTEST WALK", "ALL SHORTEST")])
        least = 1 if "SHORTEST" in ours else self.rng.randint(1, 2)
        most, heaviest = self.rng.randint(2, 4), self.rng.choice([4, 7, 9])
        self.integers.append("hops")
        return (f"MATCH p = [[{ours} {start}{left}[r:{kind} WHERE r.w <= {heaviest}]{right}"
                f"{{{least},{most}}}{end}¦{start}{left}[:{kind}* {kuzu} {least}..{most} "
                f"(r, _ | WHERE r.w <= {heaviest})]{right}{end}]] WHERE {first}.id <> {last}.id "
                f"WITH {first}, {last}, length(p) AS hops")

    def subquery(self) -> str:
        node = self.rng.choice(list(self.nodes))
        kind, left, right, label = self.hop(self.nodes[node])
        other = self.name("n")
        test = _where([f"{other}.n > {self.rng.randint(-1, 4)}"] if self.chance(0.5) else [])
        body = f"{{ MATCH ({node}){left}[:{kind}]{right}({other}:{label}){test} }}"
        test = self.rng.choice([f"EXISTS {body}", f"NOT EXISTS {body}", f"COUNT {body} > 1"])
        return f"WITH * WHERE {test}"

    def aggregate(self) -> str:
        a = self.integer(1)
        # The sum of nothing is 0 in Cypher, and null in Kuzu.
        return self.rng.choice(["count(*)", f"count({a})", f"coalesce(sum({a}), 0)", f"min({a})",
                                f"max({a})"])

    def regroup(self) -> str:
        kept = self.rng.sample(list(self.nodes), self.rng.randint(1, min(2, len(self.nodes))))
        name = self.name("v")
        value = self.aggregate() if self.chance(0.6) else self.integer()
        self.nodes = {node: self.nodes[node] for node in kept}
        self.edges, self.integers = [], [name]
        text = f"WITH {'DISTINCT ' * self.chance(0.3)}{', '.join(kept)}, {value} AS {name}"
        if self.chance(0.25):
            keys = ", ".join([f"{name} DESC", *(f"{node}.id" for node in kept)])
            return f"{text} ORDER BY {keys} LIMIT {self.rng.randint(1, 9)}"
        return text + _where([self.condition(1)] if self.chance(0.4) else [])

    def unwind(self) -> str:
        self.integers.append(self.name("v"))
        name, items = self.integers[-1], [self.rng.randint(0, 3) for _ in range(3)]
        # Kuzu may count a row only once if nothing reads its item.
        return f"UNWIND {items} AS {name} WITH * WHERE {name} > 0"

    def result(self) -> tuple[str, bool]:
        items = [self.value() for _ in range(self.rng.randint(1, 3))]
        if self.chance(0.45):
            last = self.rng.choice([self.aggregate(), f"avg({self.integer(0)})",
                                    f"count(DISTINCT {self.value()})", f"min({self.string()})"])
            items = [*items[1:], last]
        items = list(dict.fromkeys(items))  # Kuzu gives a repeated item one column
        text = "RETURN " + "DISTINCT " * self.chance(0.2)
        text += ", ".join(f"{item} AS c{i}" for i, item in enumerate(items))
        if self.chance(0.6):
            return text, False
        keys = ", ".join(f"c{i}{' DESC' * self.chance(0.4)}" for i in range(len(items)))
        return f"{text} ORDER BY {keys} SKIP {self.rng.choice([0, 0, 0, 2])} LIMIT 10", True


def _where(tests: list[str]) -> str:
    return " WHERE " + " AND ".join(tests) if tests else ""


def _dialect(text: str, index: int) -> str:
    first, *marked = text.split("[[")
    parts = [first]
    for part in marked:
        both, rest = part.rsplit("]]", 1)
        parts += [both.split("¦")[index], rest]
    return "".join(parts)


def random_query(rng: random.Random) -> Query:
    writer = _Writer(rng)
    clauses = [writer.search() if writer.chance(0.25) else writer.match("MATCH")]
    for _ in range(rng.randint(0, 2)):
        clauses.append(rng.choice([lambda: writer.match("MATCH"), writer.regroup, writer.regroup,
                                   writer.subquery, writer.unwind])())
    if writer.chance(0.25):
        clauses.append(writer.match("OPTIONAL MATCH"))
    result, is_ordered = writer.result()
    text = " ".join([*clauses, result])
    return Query(_dialect(text, 0), _dialect(text, 1), is_ordered)
