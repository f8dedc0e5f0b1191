"""Random stores, and random path patterns with what each part means. For test_edges.py."""

import math
import operator
from datetime import datetime

from edge_reference import REIFIES, triple_term

XSD = "http://www.w3.org/2001/XMLSchema#"
GRAPHS = ["", "<x:g1>", "<x:g2>"]  # the first is the default graph
P, Q, COST = "<x:p>", "<x:q>", "<x:cost>"
KEYS = DEPARTS, ARRIVES = "<x:departs>", "<x:arrives>"


def typed(lexical, datatype):
    return f'"{lexical}"^^<{XSD}{datatype}>'


INTEGERS = {typed(n, "integer"): n for n in range(6)}
VALUES = {  # each kind of key, from text to what Python compares
    "integers": INTEGERS,
    "numbers": {typed(lexical, datatype): float(lexical) for lexical, datatype in [
        ("-1", "integer"), ("1", "integer"), ("01", "integer"), ("1.0", "decimal"),
        ("1.5", "decimal"), ("2.0E0", "double"), ("2.5", "float"), ("3", "int"),
        ("INF", "double"), ("NaN", "double")]},
    "moments": {typed(text, "dateTime"): datetime.fromisoformat(text) for text in [
        "2024-03-01T10:00:00+00:00", "2024-03-01T12:00:00+02:00", "2024-03-01T11:00:00+02:00",
        "2024-02-29T23:30:00-11:00", "2024-03-01T10:00:00.5+00:00", "2024-03-01T11:00:00Z"]},
    "strings": {f'"{text}"': text for text in ["", "10", "9", "B", "a", "ab", "é"]},
}
VALUES["mixed"] = {**INTEGERS, '"1"': "1", '"2"': "2"}


class Store:
    """Triples by graph. `blanks` are the labels of three blank nodes that the real store has."""

    def __init__(self, random, kind, blanks):
        self.random, self.kind = random, kind
        self.nodes = ["<x:a>", "<x:b>", "<x:c>", "<x:d>", blanks[0]]
        self.reifiers = [f"<x:r{i}>" for i in range(16)] + blanks[1:]
        self.graphs = {name: {("<x:keep>", Q, "<x:alive>")} for name in GRAPHS}
        for reifier in self.reifiers:
            self.reify(reifier, self.add_triple() if random.random() < 0.6 else self.old_triple())
        for _ in range(3):
            self.add_triple()
        for holder in self.nodes + self.reifiers:
            for key in (*KEYS, COST):
                self.set_property(holder, key)
        for _ in range(8):
            self.change()

    def quads(self):
        return {(name, triple) for name, triples in self.graphs.items() for triple in triples}

    def put(self, triple):
        for triples in self.graphs.values():
            if self.random.random() < 0.85:
                triples.add(triple)
        return triple

    def some_triple(self):
        choose = self.random.choice
        return choose(self.nodes), choose([P, P, Q]), choose(self.nodes)

    def add_triple(self):
        return self.put(self.some_triple())

    def old_triple(self):
        old = sorted(triple for triple in self.graphs[""] if triple[2] in self.nodes)
        return self.random.choice(old) if old else self.add_triple()

    def reify(self, reifier, triple):
        self.put((reifier, REIFIES, triple_term(triple)))

    def set_property(self, holder, key):
        """A key has one value in all graphs, as WHILE needs; costs may pile up."""
        if key != COST:
            for triples in self.graphs.values():
                triples -= {triple for triple in triples if triple[:2] == (holder, key)}
        self.put((holder, key, self.random.choice(list(INTEGERS if key == COST else self.values))))

    def remove(self, *predicates):
        triples = self.random.choice(list(self.graphs.values()))
        if old := sorted(t for t in triples if t[1] in predicates and t[0] != "<x:keep>"):
            triples.remove(self.random.choice(old))

    def change(self):
        choose = self.random.choice
        choose([
            self.add_triple,
            lambda: self.reify(choose(self.reifiers), self.old_triple()),  # now of two triples
            lambda: self.reify(choose(self.reifiers), self.some_triple()),  # perhaps not asserted
            lambda: self.set_property(choose(self.nodes + self.reifiers), choose([*KEYS, COST])),
            lambda: self.remove(P, Q),
            lambda: self.remove(P, Q),
            lambda: self.remove(REIFIES),
            lambda: self.remove(REIFIES),
            lambda: self.remove(*KEYS, COST),
        ])()

    @property
    def values(self):
        return VALUES[self.kind]


def random_expression(random, is_bounded):
    """Its text and its tuple."""
    def link():
        properties = (*KEYS, COST, REIFIES)
        text, predicates, is_negated = random.choice([
            (P, (P,), False), (P, (P,), False), (P, (P,), False), (Q, (Q,), False),
            (f"({P}|{Q})", (P, Q), False), (f"({P}|{Q})", (P, Q), False),
            (f"!({'|'.join(properties)})", properties, True), (f"!{Q}", (Q,), True)])
        is_inverse = random.random() < 0.25
        return f"(^{text})" if is_inverse else text, ("link", predicates, is_negated, is_inverse)

    def pair(first, second):
        sign, kind = random.choice([("/", "sequence"), ("|", "either")])
        return f"({first[0]}{sign}{second[0]})", (kind, first[1], second[1])

    def repeat(part):
        signs = [("?", 0, 1), ("{2}", 2, 2), ("{1,3}", 1, 3), ("{,3}", 0, 3)]
        signs += [] if is_bounded else 3 * [("+", 1, math.inf), ("*", 0, math.inf)]
        sign, least, most = random.choice(signs + ([] if is_bounded else [("{2,}", 2, math.inf)]))
        return f"({part[0]}){sign}", ("repeat", part[1], least, most)

    return random.choice([
        lambda: repeat(link()), lambda: repeat(link()), lambda: repeat(pair(link(), link())),
        lambda: pair(repeat(link()), link()), lambda: pair(repeat(link()), repeat(link()))])()


COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
               "=": operator.eq}


def holds(test, *arguments):
    """As in a FILTER: an unbound value or a wrong type is an error, and that counts as false."""
    try:
        return test(*arguments)
    except (KeyError, TypeError):
        return False


def conditions(random, has_edge, has_with):
    """Filters for the pattern of EACH: a text, and a test of the step's variables."""
    sign, compare = random.choice(list(COMPARISONS.items())[:4])
    limit = random.randrange(8, 14)
    return [
        ("?y != <x:b>", lambda v: v["y"] != "<x:b>"),
        (f"?e = {P} || ?x = <x:a>", lambda v: v["e"] == P or v["x"] == "<x:a>"),
        (f"NOT EXISTS {{ ?y {Q} ?x }}", lambda v: (v["y"], Q, v["x"]) not in v["graph"].triples),
        (f"path:degree(?y) < {limit}", lambda v: v["graph"].degree[v["y"]] < limit),
        (f"?dep {sign} ?arr", lambda v: compare(v["dep"], v["arr"])),
    ] + has_edge * [
        ("!isBLANK(?r)", lambda v: not v["r"].startswith("_:")),
        ("isTRIPLE(?r) || ?e = <x:p>", lambda v: v["r"].startswith("<<") or v["e"] == P),
    ] + has_with * 4 * [
        (f"?cost {sign} ?given", lambda v: compare(v["cost"], v["given"])),
    ]


def successions(random, kind, has_edge, has_with):
    """Expressions for WHILE: a text, and a test of the variables of a step and the one before."""
    sign, compare = random.choice(list(COMPARISONS.items()))
    other_sign, other = random.choice(list(COMPARISONS.items()))
    choices = 3 * [
        (f"?dep {sign} PREV(?dep)", lambda v, p: compare(v["dep"], p["dep"])),
        (f"PREV(?arr) {sign} ?dep", lambda v, p: compare(p["arr"], v["dep"])),
    ] + [
        (f"?dep {sign} PREV(?dep) && ?arr {other_sign} PREV(?arr)",
         lambda v, p: compare(v["dep"], p["dep"]) and other(v["arr"], p["arr"])),
        ("?dep >= PREV(?dep) && ?dep <= PREV(?arr)", lambda v, p: p["dep"] <= v["dep"] <= p["arr"]),
        (f"?dep {sign} PREV(?arr) || ?e != PREV(?e)",
         lambda v, p: v["e"] != p["e"] or compare(v["dep"], p["arr"])),
        (f"?dep {sign} PREV(?dep) && ?y != <x:c>",
         lambda v, p: compare(v["dep"], p["dep"]) and v["y"] != "<x:c>"),
        ("!sameTerm(?y, PREV(?x))", lambda v, p: v["y"] != p["x"]),
        ("path:degree(?y) >= path:degree(PREV(?x))",
         lambda v, p: v["graph"].degree[v["y"]] >= v["graph"].degree[p["x"]]),
        (f"NOT EXISTS {{ ?z {Q} ?y FILTER(sameTerm(?z, PREV(?x))) }}",
         lambda v, p: (p["x"], Q, v["y"]) not in v["graph"].triples),
    ] + has_edge * [("!sameTerm(?r, PREV(?r))", lambda v, p: v["r"] != p["r"])]
    if kind in ("integers", "numbers", "mixed"):
        choices += 2 * [
            ("?dep > PREV(?arr) + 1", lambda v, p: v["dep"] > p["arr"] + 1),
            ("?dep >= PREV(?dep) && ?dep < PREV(?dep) + 3",
             lambda v, p: p["dep"] <= v["dep"] < p["dep"] + 3),
            ("?dep - PREV(?dep) <= 1", lambda v, p: v["dep"] - p["dep"] <= 1),
        ] + has_with * 6 * [
            (f"?dep + ?given {sign} PREV(?arr)",
             lambda v, p: compare(v["dep"] + v["given"], p["arr"]))]
    return choices


class Each:
    """A random EACH, as `text` and as what it says of steps."""

    def __init__(self, random, store, needs_cost):
        self.values = store.values
        self.has_edge, self.has_with = random.random() < 0.75, random.random() < 0.25
        self.has_cost = needs_cost or random.random() < 0.3
        self.holder = "r" if self.has_edge and random.random() < 0.85 else random.choice("xy")
        self.is_optional = random.random() < 0.3
        condition, self.condition = random.choice(conditions(random, self.has_edge, self.has_with))
        if random.random() < 0.6:
            condition, self.condition = "", lambda v: True
        succession, self.succession = random.choice(
            successions(random, store.kind, self.has_edge, self.has_with))
        if random.random() < 0.25:
            succession, self.succession = "", lambda v, p: True

        written = condition + succession + self.has_cost * "?cost"
        self.keys = {name: key for name, key in zip(["dep", "arr", "cost"], [*KEYS, COST])
                     if f"?{name}" in written}
        shape = "OPTIONAL {{ ?{} {} ?{} }}" if self.is_optional else "?{} {} ?{} ."
        pattern = [shape.format(self.holder, key, name) for name, key in self.keys.items()]
        cost = "COALESCE(?cost, 2)" if self.is_optional else "?cost"
        self.text = " ".join([
            "EACH (?x, ?e, ?y ~ ?r)" if self.has_edge else "EACH (?x, ?e, ?y)",
            self.has_with * "WITH (?given)",
            "{", *pattern, condition and f"FILTER({condition})", "}",
            succession and f"WHILE ({succession})",
            self.has_cost * f"COST ({cost}{self.has_with * ' + COALESCE(?given, 0)'} AS ?total)"])

    def solutions(self, step, graph, given):
        """Those of the pattern. They differ only in the cost."""
        found = [{"x": step.source, "e": step.predicate, "y": step.target, "r": step.edge,
                  "graph": graph, **({} if given is None else {"given": given})}]
        for name, key in self.keys.items():
            values = INTEGERS if key == COST else self.values
            objects = graph.objects[found[0][self.holder], key]
            if not objects and not self.is_optional:
                return []
            found = [{**old, name: values[text]} for old in found for text in objects] or found
        return [solution for solution in found if holds(self.condition, solution)]

    def cost(self, solutions):
        return min((v.get("cost", 2) + v.get("given", 0) for v in solutions), default=None)
