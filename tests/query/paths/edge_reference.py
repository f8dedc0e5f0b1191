"""What a path pattern over edges means, by trying every path. For test_edges.py.

A term is its N-Triples text, and a graph a set of triples. An expression is a tuple:
("link", predicates, is_negated, is_inverse), ("sequence", a, b), ("either", a, b) or
("repeat", a, least, most).
"""

import functools
import heapq
import itertools
import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Callable, NamedTuple

REIFIES = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>"
MOST_TRIED = 1000


class TooManyPaths(Exception):
    pass


def triple_term(triple):
    return "<<( %s %s %s )>>" % triple


class Step(NamedTuple):
    source: str
    predicate: str
    inverse: bool
    reifier: str  # empty for none
    target: str

    @property
    def triple(self):
        ends = (self.target, self.source) if self.inverse else (self.source, self.target)
        return ends[0], self.predicate, ends[1]

    @property
    def edge(self):
        return self.reifier or triple_term(self.triple)


class Graph:
    def __init__(self, triples, tells_edges_apart):
        self.triples = triples
        self.objects = defaultdict(list)
        self.degree = Counter()
        reifiers = defaultdict(list)
        for subject, predicate, value in sorted(triples):
            self.objects[subject, predicate].append(value)
            self.degree.update([subject, value])
            if predicate == REIFIES and tells_edges_apart:
                reifiers[value].append(subject)
        self.steps = defaultdict(list)
        for triple in sorted(triples):
            subject, predicate, value = triple
            for reifier in reifiers[triple_term(triple)] or [""]:
                self.steps[subject].append(Step(subject, predicate, False, reifier, value))
                self.steps[value].append(Step(value, predicate, True, reifier, subject))


@functools.cache
def opened(rest):
    """The ways to go on with a list of expressions: each is empty, or starts with a link."""
    ways, seen, waiting = set(), set(), [rest]
    while waiting:
        way = waiting.pop()
        if way in seen:
            continue
        seen.add(way)
        match way:
            case [("sequence", first, second), *others]:
                waiting.append((first, second, *others))
            case [("either", first, second), *others]:
                waiting += [(first, *others), (second, *others)]
            case [("repeat", part, least, most), *others]:
                if least == 0:
                    waiting.append(tuple(others))
                if most > 0:
                    waiting.append((part, ("repeat", part, max(least - 1, 0), most - 1), *others))
            case _:
                ways.add(way)
    return frozenset(ways)


@functools.cache
def after(ways, predicate, inverse):
    def takes(_, predicates, is_negated, is_inverse):
        return is_inverse == inverse and (predicate in predicates) != is_negated
    return frozenset().union(*(opened(way[1:]) for way in ways if way and takes(*way[0])))


class Path(NamedTuple):
    start: str
    steps: tuple
    cost: float
    ways: frozenset

    @property
    def end(self):
        return self.steps[-1].target if self.steps else self.start


@dataclass
class Pattern:
    graph: Graph
    expression: tuple
    selector: str  # ALL, ANY, SHORTEST, GROUPS or CHEAPEST
    k: int
    restrictor: str
    cost_of: Callable  # of a step; None if EACH forbids it
    may_follow: Callable  # WHILE, of a step and the one before it
    most_cost: float  # of the FILTER after the pattern

    def empty_path(self, start):
        return Path(start, (), 0, opened((self.expression,)))

    def extended(self, path, step):
        """None if no path of the pattern begins so."""
        ways = after(path.ways, step.predicate, step.inverse)
        if not ways or self._repeats(path, step) or (cost := self.cost_of(step)) is None:
            return None
        if path.steps and not self.may_follow(step, path.steps[-1]):
            return None
        return Path(path.start, (*path.steps, step), path.cost + cost, ways)

    def _repeats(self, path, step):
        if self.restrictor == "WALK":
            return False
        if self.restrictor == "TRAIL":
            return any((old.triple, old.reifier) == (step.triple, step.reifier)
                       for old in path.steps)
        nodes = [path.start] + [old.target for old in path.steps]
        if self.restrictor == "ACYCLIC":
            return step.target in nodes
        return path.start in nodes[1:] or step.target in nodes[1:]

    def rank(self, path):
        """Of two paths, the selector takes that of the lower rank first."""
        if self.selector in ("ALL", "ANY"):
            return 0
        return path.cost if self.selector == "CHEAPEST" else len(path.steps)

    def paths_from(self, start):
        """All of them; of infinitely many walks, at least those that the selector could need."""
        found, tie_break, arrivals = [], itertools.count(1), defaultdict(list)
        waiting = [(0, 0, self.empty_path(start))]
        while waiting:
            weight, number, path = heapq.heappop(waiting)
            if number > MOST_TRIED:
                raise TooManyPaths
            if self.restrictor == "WALK" and self.selector != "ALL":
                # Walks that agree in all this have the same futures, so the best k will do.
                spent = 0 if self.most_cost == math.inf else min(path.cost, self.most_cost + 1)
                earlier = arrivals[path.steps[-1:], path.ways, spent]
                if self.selector != "GROUPS" or weight not in earlier:
                    if len(earlier) == self.k:
                        continue
                    earlier.append(weight)
            if () in path.ways:
                found.append(path)
            for step in self.graph.steps[path.end]:
                if longer := self.extended(path, step):
                    weight = longer.cost if self.selector == "CHEAPEST" else len(longer.steps)
                    heapq.heappush(waiting, (weight, next(tie_break), longer))
        return found

    def selected_ranks(self, paths):
        """How many of each rank the selector takes, of the paths between one pair of ends."""
        ranks = sorted(map(self.rank, paths))
        if self.selector == "GROUPS":
            least = sorted(set(ranks))[:self.k]
            return Counter(rank for rank in ranks if rank in least)
        return Counter(ranks if self.selector == "ALL" else ranks[:self.k])

    def replayed(self, start, steps):
        """The path, if it is one of those that the selector chooses from."""
        path = self.empty_path(start)
        for step in steps:
            assert step in self.graph.steps[path.end], f"{step} is no edge"
            path = self.extended(path, step)
            assert path, f"{step} is not allowed in {steps}"
        assert () in path.ways, f"{steps} does not match the expression"
        return path

    def check_choice(self, given, paths):
        """Asserts that `given` can be what the FILTER leaves of a selection from `paths`."""
        assert len(set(given)) == len(given), "a path comes twice"
        assert all(path.cost <= self.most_cost for path in given)
        ranks = [self.rank(path) for path in given]
        assert ranks == sorted(ranks)
        too_dear = Counter(self.rank(path) for path in paths if path.cost > self.most_cost)
        wanted = self.selected_ranks(paths)
        assert not Counter(ranks) - wanted, f"too many: {given}"
        assert not wanted - Counter(ranks) - too_dear, f"too few: {given} of {paths[:9]}"
