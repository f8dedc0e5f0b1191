"""Paths over edges with properties, against brute force, on a server whose store keeps changing.

PATHFINDER_EDGE_SEEDS=50 tries that many stores of each kind, not one.
"""

import contextlib
import functools
import http.client
import json
import math
import os
import urllib.error
import urllib.parse
import urllib.request
from collections import Counter, defaultdict
from random import Random

import pytest
from edge_cases import GRAPHS, VALUES, Each, Store, holds, random_expression
from edge_reference import Graph, Pattern, Step, TooManyPaths, triple_term

SEEDS = range(int(os.environ.get("PATHFINDER_EDGE_SEEDS", 1)))
SELECTORS = {"ALL": ("ALL", 1), "ANY": ("ANY", 1), "ANY 3": ("ANY", 3),
             "ANY SHORTEST": ("SHORTEST", 1), "SHORTEST 3": ("SHORTEST", 3),
             "ALL SHORTEST": ("GROUPS", 1), "SHORTEST 2 GROUPS": ("GROUPS", 2),
             "ANY CHEAPEST": ("CHEAPEST", 1), "CHEAPEST 3": ("CHEAPEST", 3)}
RESTRICTORS = ["WALK", "TRAIL", "SIMPLE", "ACYCLIC"]
BLANKS = "GRAPH <x:names> { %s0 <x:is> 0 . %s1 <x:is> 1 . %s2 <x:is> 2 }"


def value_of(term):
    """Of json-paths: the N-Triples text of a term, or the steps of a path."""
    value = term["value"]
    match term["type"]:
        case "path":
            nodes = [value_of(part["node"]) for part in value[::2]]
            return nodes[0], tuple(
                Step(source, value_of(part["edge"]), part["inverse"],
                     value_of(part["reifier"]) if "reifier" in part else "", target)
                for source, part, target in zip(nodes, value[1::2], nodes[1:]))
        case "triple":
            return triple_term(tuple(value_of(value[part])
                                     for part in ("subject", "predicate", "object")))
        case "literal":
            return f'"{value}"' + (f"^^<{term['datatype']}>" if "datatype" in term else "")
    return f"<{value}>" if term["type"] == "uri" else f"_:{value}"


def number(text):
    return None if text is None else int(text.split('"')[1])


class Client:
    def __init__(self, server):
        self.url = server.url
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def post(self, route, **form):
        try:
            with self.opener.open(self.url + route, urllib.parse.urlencode(form).encode()) as reply:
                return reply.read()
        except urllib.error.HTTPError as error:
            raise AssertionError(error.read().decode()) from None

    def select(self, query):
        answer = json.loads(self.post("/sparql", query=query, format="json-paths"))
        return [{name: value_of(term) for name, term in row.items()}
                for row in answer["results"]["bindings"]]

    def start_anew(self):
        """Returns the labels of three blank nodes."""
        self.post("/update", update="CLEAR ALL; INSERT DATA { %s }" % (BLANKS % (("_:b",) * 3)))
        [row] = self.select("SELECT * { %s }" % (BLANKS % (("?b",) * 3)))
        self.blanks = [row[f"b{i}"] for i in range(3)]
        return self.blanks

    def change(self, old, new):
        def template(quads):
            words = []
            for graph, triple in sorted(quads):
                text = " ".join(triple) + " ."
                words += (f"GRAPH {graph} {{ {text} }}" if graph else text).split(" ")
            return " ".join(f"?b{self.blanks.index(w)}" if w in self.blanks else w for w in words)

        self.post("/update", update="DELETE { %s } INSERT { %s } WHERE { %s }" % (
            template(old - new), template(new - old), BLANKS % (("?b",) * 3)))


class Case:
    """A random query in one mode. `expected` has a pattern and its paths for each graph, value of
    WITH and pair of ends."""

    def __init__(self, random, store, selector, restrictor):
        self.each = each = Each(random, store, "CHEAPEST" in selector)
        text, expression = random_expression(random, (selector, restrictor) == ("ALL", "WALK"))
        is_bounded = each.has_cost and random.random() < 0.5
        self.most_cost = random.randrange(9) if is_bounded else math.inf
        self.givens = random.sample([None, 0, 1, 2, 3], 2) if each.has_with else [None]
        self.choose_ends(random, store)
        self.where = "{} {} {} ({} AS ?p {}) {}".format(
            self.subject, selector, restrictor, text, each.text, self.object)
        if each.has_with:
            self.where = f"{self.binding(random)} {self.where}"
        for variable, nodes in self.listed.items():
            self.where = f"VALUES {variable} {{ {' '.join(nodes)} }} {self.where}"
        if self.most_cost != math.inf:
            self.where += random.choice([f" FILTER(?total <= {self.most_cost})",
                                         f" FILTER({self.most_cost + 1} > ?total)"])
        self.patterns, self.expected = {}, defaultdict(list)
        for name, triples in self.choose_graphs(random, store).items():
            graph = Graph(triples, each.has_edge)
            for given in self.givens:
                self.search(name, given, Pattern(graph, expression, *SELECTORS[selector],
                                                 restrictor, *self.tests(graph, given),
                                                 self.most_cost))

    def binding(self, random):
        """A pattern that gives ?given each of its values."""
        listed = " ".join("UNDEF" if given is None else str(given) for given in self.givens)
        return random.choice([
            f"VALUES ?given {{ {listed} }}",
            f"VALUES ?copy {{ {listed} }} BIND(?copy AS ?given)",
            f"{{ SELECT ?given {{ VALUES ?given {{ {listed} }} }} }}",
            " UNION ".join("{}" if given is None else f"{{ BIND({given} AS ?given) }}"
                           for given in self.givens)])

    def choose_ends(self, random, store):
        nodes = 4 * store.nodes[:4] + ["<x:missing>"]
        first, second = random.choice(nodes), random.choice(nodes)
        self.subject, self.object = random.choice([
            (first, second), (first, "?b"), (first, "?b"), ("?a", second), ("?a", "?b"),
            ("?a", "?b"), ("?a", "?a")])
        self.listed = {end: sorted(set(random.sample(nodes, 3)))
                       for end in (self.subject, self.object)
                       if end.startswith("?") and random.random() < 0.3}

    def choose_graphs(self, random, store):
        default, first, second = (store.graphs[name] for name in GRAPHS)
        self.dataset, shape, graphs = random.choice(3 * [("", "%s", {None: default})] + [
            ("", "GRAPH <x:g1> { %s }", {None: first}),
            ("FROM <x:g1> FROM <x:g2>", "%s", {None: first | second}),
            ("FROM NAMED <x:g1> FROM NAMED <x:g2>", "GRAPH ?g { %s }",
             {"<x:g1>": first, "<x:g2>": second})])
        self.where = shape % self.where
        return graphs

    def tests(self, graph, given):
        each = self.each
        solutions = functools.cache(lambda step: each.solutions(step, graph, given))
        return (lambda step: each.cost(solutions(step)),
                lambda step, last: holds(each.succession, solutions(step)[0], solutions(last)[0]))

    def search(self, name, given, pattern):
        def allows(end, node):
            return node in self.listed.get(end, [node]) if end.startswith("?") else node == end

        self.patterns[name, given] = pattern
        constants = {end for end in (self.subject, self.object) if not end.startswith("?")}
        for start in constants.union(pattern.graph.degree):
            for path in pattern.paths_from(start) if allows(self.subject, start) else []:
                if allows(self.object, path.end) and (self.object != "?a" or path.end == start):
                    self.expected[name, given, start, path.end].append(path)

    def key_of(self, row):
        return (row.get("g"), number(row.get("given")),
                *(row.get(end[1:], end) for end in (self.subject, self.object)))

    def query(self, columns, rest=""):
        return f"SELECT {columns} {self.dataset} {{ {self.where} }} {rest}"

    def check_paths(self, rows):
        given = defaultdict(list)
        for row in rows:
            key = self.key_of(row)
            path = self.patterns[key[:2]].replayed(*row["p"])
            assert (path.start, path.end) == key[2:]
            assert number(row.get("total")) == (path.cost if self.each.has_cost else None)
            given[key].append(path)
        for key in {*given, *self.expected}:
            self.patterns[key[:2]].check_choice(given[key], self.expected[key])

    def check(self, client):
        """Returns the paths of the answer."""
        rows = client.select(self.query("*"))
        self.check_paths(rows)
        counts = Counter(map(self.key_of, rows))
        selector = next(iter(self.patterns.values())).selector
        # Else the number depends on which paths were chosen.
        if self.most_cost == math.inf or selector not in ("ANY", "SHORTEST"):
            ends = "?g ?given ?a ?b"
            assert Counter(map(self.key_of, client.select(self.query(ends)))) == counts
            [total] = client.select(self.query("(COUNT(*) AS ?n)"))
            assert number(total["n"]) == len(rows)
            groups = client.select(self.query(f"{ends} (COUNT(?p) AS ?n)", f"GROUP BY {ends}"))
            assert {self.key_of(row): number(row["n"]) for row in groups} == counts
        return [row["p"][1] for row in rows]


def telling_case(random, *arguments):
    """One that brute force can answer and, as a rule, where some step follows another."""
    while True:
        with contextlib.suppress(TooManyPaths):
            case = Case(random, *arguments)
            lengths = (len(path.steps) for paths in case.expected.values() for path in paths)
            if max(lengths, default=0) > 1 or random.random() < 0.05:
                return case


@pytest.fixture(scope="module", params=["arrays", "seeks"])
def client(request, module_serve, tmp_path_factory):
    # The arrays of so small a store are built at the first seek, unless there is no room for them.
    flags = ["--adjacency-cache", "1"] if request.param == "seeks" else []
    db = tmp_path_factory.mktemp("edges") / "db"
    client = Client(module_serve("--db", db, "--allow-update", "--timeout", "20", *flags))
    client.name = request.param
    return client


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", VALUES)
def test_every_mode_gives_what_brute_force_does(client, kind, seed):
    random = Random(f"{client.name} {kind} {seed}")
    store = Store(random, kind, client.start_anew())
    stored, paths = set(), []
    for selector in SELECTORS:
        for restrictor in RESTRICTORS:
            if not stored or random.random() < 0.4:
                store.change()
                store.change()
                client.change(stored, store.quads())
                stored = store.quads()
            case = telling_case(random, store, selector, restrictor)
            try:
                paths += case.check(client)
            except (AssertionError, http.client.IncompleteRead) as error:
                for graph, triple in sorted(stored):
                    print(*triple, graph, ".")
                raise AssertionError(f"{case.query('*')}\n{error}") from error
    assert any(len(steps) > 1 and any(step.reifier for step in steps) for steps in paths)
