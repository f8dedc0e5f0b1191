"""GQL's path patterns in every mode, against brute force.

PATHFINDER_PATTERN_SEEDS=200 tries that many graphs.
"""

import itertools
import json
import os
import urllib.error
import urllib.parse
import urllib.request
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from random import Random

import pytest
from pattern_cases import (BOUNDED, EDGE_TESTS, UNBOUNDED, Generator, compare, random_graph,
                           text_of, turtle_of)
from pattern_reference import (Edge, Formula, GraphEdge, GraphNode, Group, Matcher, Node, Path,
                               Quantifier, TooManyMatches, elements_in, select)

SEEDS = range(int(os.environ.get("PATHFINDER_PATTERN_SEEDS", 2)))
SELECTORS = {"": ("ALL", 1), "ANY": ("ANY", 1), "ANY 3": ("ANY", 3),
             "ANY SHORTEST": ("SHORTEST", 1), "SHORTEST 3": ("SHORTEST", 3),
             "ALL SHORTEST": ("GROUPS", 1), "SHORTEST 2 GROUPS": ("GROUPS", 2),
             "ANY CHEAPEST": ("CHEAPEST", 1), "CHEAPEST 3": ("CHEAPEST", 3)}
RESTRICTORS = ["", "WALK", "TRAIL", "SIMPLE", "ACYCLIC"]
HORIZON = 4  # of infinitely many walks, those up to this length or cost are checked
REFUSALS = ["only a whole path can be tested", "cannot choose among alternatives"]


class Store:
    def __init__(self, server, rng):
        self.url = server.url
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self.nodes, self.edges = random_graph(rng)
        self.text = turtle_of(self.nodes, self.edges)
        self.post("/sparql", update="PREFIX : <http://example.org/> CLEAR ALL ; "
                                    f"INSERT DATA {{ {self.text} }}")

    def post(self, route, **form):
        with self.opener.open(self.url + route, urllib.parse.urlencode(form).encode()) as reply:
            return reply.read()

    def rows(self, query):
        """None if the query is one of the few that are refused."""
        try:
            answer = json.loads(self.post("/gql", query=query, format="json-graph"))
        except urllib.error.HTTPError as error:
            message = error.read().decode()
            assert any(refusal in message for refusal in REFUSALS), f"{query}\n{message}"
            return None
        return [json.dumps(row) for row in answer["rows"]]


def shown(name, kind, is_list=False):
    """An expression that gives the variable as `plain` does."""
    if is_list:
        return f"[item IN {name} | {shown('item', kind)}]"
    value = {Node: "{0}.id",
             Edge: "[{0}.id, startNode({0}).id, type({0}), endNode({0}).id]"}.get(kind)
    if value is None:
        value = f"[{shown('nodes({0})', Node, True)}, {shown('relationships({0})', Edge, True)}]"
    return f"CASE WHEN {name} IS NULL THEN null ELSE {value.format(name)} END"


def plain(value):
    if isinstance(value, GraphNode):
        return value.id
    if isinstance(value, GraphEdge):
        return [value.id, value.start.id, value.type, value.end.id]
    return value and [plain(list(item) if isinstance(value, Path) else item) for item in value]


def pieces_of(term):
    """Without a selector, where these end tells matches apart, as in Cypher."""
    for element in term:
        is_plain = isinstance(element, Group) and len(element.alternatives) == 1 and not (
            element.quantifier or element.name or element.restrictor)
        yield from pieces_of(element.alternatives[0]) if is_plain else [element]


@dataclass
class Pattern:
    name: str
    term: list  # with its ends
    selector: str = ""
    restrictor: str = ""
    steering: list = field(default_factory=list)  # conditions that come before the selector

    def text(self):
        return f"{self.name} = {self.selector} {self.restrictor} {text_of(self.term)}"

    def variables(self):
        return {element.name: (type(element), around)
                for element, around in elements_in(self.term) if element.name}

    def columns(self):
        return [shown(name, kind, bool(around)) for name, (kind, around) in self.variables().items()
                ] + [shown(self.name, Path)]

    def names_restrictor(self):
        return bool(self.restrictor) or any(
            getattr(element, "restrictor", "") for element, _ in elements_in(self.term))

    def is_infinite(self, has_different_edges):
        return self.restrictor in ("", "WALK") and not has_different_edges and any(
            element.quantifier in UNBOUNDED for element, _ in elements_in(self.term))

    def selection(self, store, has_different_edges):
        """As `select`, with the values of the variables for a row."""
        selector, k = SELECTORS[self.selector]
        horizon = HORIZON if self.is_infinite(has_different_edges) else 100
        restrictors = [self.restrictor or "WALK"] + ["TRAIL"] * has_different_edges
        declared = {name: around for name, (_, around) in self.variables().items()}
        is_cut = selector == "ALL" and self.restrictor in ("", "WALK", "TRAIL")
        pieces = list(pieces_of(self.term)) if is_cut else []
        found = {}
        for match in Matcher(store.nodes, store.edges, restrictors, horizon).matches(self.term):
            if not match.passes(declared):
                continue
            values = {name: match.reader(declared)(name) for name in declared}
            values[self.name] = path = match.path
            weight = match.cost() if selector == "CHEAPEST" else len(path.edges)
            if weight <= horizon and all(each.value(values.get) for each in self.steering):
                ends = path.nodes[0].id, path.nodes[-1].id
                found[match.identity(pieces)] = ends, weight, values
        return list(select(selector, k, found.values()))


def row_of(values):
    return json.dumps([plain(value) for value in values.values()])


def check(store, query, pattern, has_different_edges):
    """The query returns the columns of the pattern."""
    selection = pattern.selection(store, has_different_edges)
    rows = store.rows(query)
    if rows is None:
        return 0
    selector, k = SELECTORS[pattern.selector]
    costs = {edge.id: edge.c or 2 for edge in store.edges}
    is_infinite = pattern.is_infinite(has_different_edges)
    got, beyond = defaultdict(list), Counter()
    for row in rows:
        nodes, edges = json.loads(row)[-1]
        weight = sum(costs[edge[0]] for edge in edges) if selector == "CHEAPEST" else len(edges)
        if is_infinite and weight > HORIZON:
            beyond[nodes[0], nodes[-1]] += 1
        else:
            got[nodes[0], nodes[-1]].append((weight, row))
    context = f"{query}\n{store.text}"
    for ends, weights, allowed in selection:
        own = got.pop(ends, [])
        assert not Counter(row for _, row in own) - Counter(map(row_of, allowed)), context
        if selector == "ANY":
            assert len(weights) <= len(own) + beyond[ends] <= k, context
        else:
            assert sorted(weight for weight, _ in own) == weights, context
            is_full = len(set(weights) if selector == "GROUPS" else weights) == k
            assert not (is_full and beyond[ends]), context
    assert not got, context
    return len(rows)


def random_ends(rng, store):
    def end(name):
        wanted = rng.choice(store.nodes).id
        fits = Formula(f" {{id: {wanted}}}", lambda node: node.id == wanted)
        return Node(name, fits if rng.random() < 0.35 else None)
    return end("s"), end("s" if rng.random() < 0.15 else "o")


def random_pattern(rng, store, name, selector, restrictor, may_be_unbounded):
    generator = Generator(rng, name, BOUNDED + UNBOUNDED * may_be_unbounded, "CHEAPEST" in selector)
    first, last = random_ends(rng, store)
    inner = generator.term()
    generator.add_conditions(inner, [first, last])
    for element, _ in elements_in(inner):
        if isinstance(element, Group) and restrictor and rng.random() < 0.1:
            element.restrictor = rng.choice(RESTRICTORS)
    term = [first, *inner, last]
    if rng.random() < 0.1:
        term = [Group(alternatives=[term])]
    return Pattern(name, term, selector, restrictor)


def random_where(rng, pattern):
    """Conditions on the whole path, of the kinds that can prune a search."""
    p, n, relation = pattern.name, rng.randint(0, 3), rng.choice(["<", "<=", "=", ">", "<>"])
    conditions = [
        Formula(f"length({p}) {relation} {n}",
                lambda read: compare(relation, len(read(p).edges), n)),
        Formula(f"all(x IN relationships({p}) WHERE x.t {relation} {n})",
                lambda read: all(compare(relation, x.t, n) for x in read(p).edges)),
        Formula(f"none(x IN nodes({p}) WHERE x.id = {n})",
                lambda read: all(x.id != n for x in read(p).nodes)),
        Formula(f"NOT any(x IN nodes({p}) WHERE x.v > s.v)",
                lambda read: all(compare("<=", x.v, read("s").v) for x in read(p).nodes)),
        Formula(f"all(x IN nodes({p})[1..-1] WHERE x.id <> {n})",
                lambda read: all(x.id != n for x in read(p).nodes[1:-1])),
        Formula(f"any(x IN nodes({p}) WHERE x.id = {n})",
                lambda read: any(x.id == n for x in read(p).nodes)),
    ]
    for name, (kind, around) in pattern.variables().items():
        if around and kind is not Group:
            key = "v" if kind is Node else "t"
            conditions += [
                Formula(f"all(x IN {name} WHERE x.{key} <> {n})", lambda read, name=name, key=key:
                        all(compare("<>", getattr(x, key), n) for x in read(name))),
                Formula(f"size({name}) {relation} {n}",
                        lambda read, name=name: compare(relation, len(read(name)), n))]
    return rng.sample(conditions, rng.choice([1, 1, 2]))


def where_of(conditions):
    return " WHERE " + " AND ".join(each.text for each in conditions) if conditions else ""


def attempts(cases):
    """Runs each case, unless it is too large for brute force. Together they must find something."""
    rows = 0
    for case in cases:
        try:
            rows += case()
        except TooManyMatches:
            pass
    assert rows > 0


@pytest.fixture(scope="module")
def server(module_serve, tmp_path_factory):
    return module_serve("--db", tmp_path_factory.mktemp("store") / "db", "--allow-update")


@pytest.mark.parametrize("seed", SEEDS)
def test_one_pattern_in_every_mode(server, seed):
    rng = Random(seed)
    store = Store(server, rng)

    def case(selector, restrictor):
        edges = rng.choice(["", "", "", "", "REPEATABLE ELEMENTS", "DIFFERENT EDGES"])
        has_different_edges = edges == "DIFFERENT EDGES" or not (edges or restrictor)
        is_finite = selector or has_different_edges or restrictor not in ("", "WALK")
        pattern = random_pattern(rng, store, "p", selector, restrictor, bool(is_finite))
        query = f"MATCH {edges} {pattern.text()} RETURN {', '.join(pattern.columns())}"
        return check(store, query, pattern, has_different_edges)

    attempts(lambda mode=mode: case(*mode)
             for mode in itertools.product(SELECTORS, RESTRICTORS * 3))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_where_of_shortest_path_is_a_part_of_its_search(server, seed):
    rng = Random(seed)
    store = Store(server, rng)

    def case():
        function, selector = rng.choice([("shortestPath", "ANY SHORTEST"),
                                         ("allShortestPaths", "ALL SHORTEST")])
        bounds, least, most = rng.choice([("", 1, None), ("0..", 0, None), ("..3", 1, 3),
                                          ("2..", 2, None)])
        edge = Edge("r", rng.choice([None, *EDGE_TESTS[:4]]),
                    direction=rng.choice(["->", "<-", "-"]))
        first, last = random_ends(rng, store)
        written = text_of([first, edge, last]).replace("]", f"*{bounds}]")
        edge.quantifier = Quantifier("*", least, most)
        pattern = Pattern("p", [first, edge, last], selector)
        pattern.steering = random_where(rng, pattern) * (rng.random() < 0.8)
        return check(store, f"MATCH p = {function}({written}){where_of(pattern.steering)} "
                            f"RETURN {', '.join(pattern.columns())}", pattern, True)

    attempts([case] * 40)


@pytest.mark.parametrize("seed", SEEDS)
def test_patterns_join_and_are_filtered_counted_and_made_distinct(server, seed):
    rng = Random(seed)
    store = Store(server, rng)

    def case():
        edges = rng.choice(["", "", "REPEATABLE ELEMENTS", "DIFFERENT EDGES"])
        modes = [(rng.choice(["", "", "ALL SHORTEST", "SHORTEST 2 GROUPS"]),
                  rng.choice(["", "", "", *RESTRICTORS])) for _ in range(rng.choice([1, 2]))]
        differ = edges == "DIFFERENT EDGES" or not (edges or any(mode[1] for mode in modes))
        patterns = [random_pattern(rng, store, name, *mode, differ or mode[1] not in ("", "WALK"))
                    for name, mode in zip("pq", modes)]
        where = random_where(rng, patterns[0]) * (rng.random() < 0.5)
        tables = [[values for _, _, rows in pattern.selection(store, differ) for values in rows]
                  for pattern in patterns]
        if len(tables[0]) * len(tables[-1]) > 50_000:
            raise TooManyMatches
        joined = [both for both in itertools.product(*tables)
                  if all(both[0].get(end, node) == node for end, node in both[-1].items())
                  and not (differ and len(both) > 1
                           and {*both[0]["p"].edges} & {*both[1]["q"].edges})
                  and all(each.value(both[0].get) for each in where)]
        match = f"MATCH {edges} {', '.join(each.text() for each in patterns)}{where_of(where)}"
        columns = [column for each in patterns for column in each.columns()]
        starts = Counter(both[0]["s"].id for both in joined)
        last = "o" if "o" in patterns[0].variables() else "s"
        pairs = {(both[0]["s"].id, both[0][last].id) for both in joined}
        for query, expected in [
            (f"{match} RETURN [{', '.join(columns)}]",
             [[[plain(value) for values in both for value in values.values()]] for both in joined]),
            (f"{match} RETURN s.id, count(*)", starts.items()),
            (f"{match} RETURN DISTINCT s.id AS x, {last}.id AS y", pairs),
            (f"MATCH (s) WHERE EXISTS {{ {match} }} RETURN s.id", [[start] for start in starts]),
        ]:
            rows = store.rows(query)
            assert rows is None or sorted(rows) == sorted(map(json.dumps, expected)), \
                f"{query}\n{store.text}"
        return len(joined)

    attempts([case] * 40)
