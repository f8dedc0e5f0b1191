"""The meaning of GQL's path patterns, by trying every path. It shares nothing with the product."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple


class TooManyMatches(Exception):
    pass


class GraphNode(NamedTuple):
    id: int
    labels: frozenset
    v: int | None


class GraphEdge(NamedTuple):
    """One with no `id` has no reifier, and so no properties."""

    id: int | None
    start: GraphNode
    type: str
    end: GraphNode
    t: int | None = None
    c: int | None = None


class Path(NamedTuple):
    nodes: tuple
    edges: tuple = ()

    def part(self, first, last):
        return Path(self.nodes[first:last + 1], self.edges[first:last])

    def obeys(self, restrictor):
        closes = restrictor == "SIMPLE" and self.edges and self.nodes[0] == self.nodes[-1]
        used = {"WALK": (), "TRAIL": self.edges}.get(restrictor, self.nodes[1 if closes else 0:])
        return len(set(used)) == len(used)


class Formula(NamedTuple):
    """`value` takes a function from names to values; a WHILE takes that of PREV too."""

    text: str
    value: Callable


class Quantifier(NamedTuple):
    text: str
    min: int
    max: int | None


@dataclass(eq=False)
class Element:
    name: str = ""
    fits: Formula | None = None  # the labels and properties; it takes the node or the edge
    where: Formula | None = None
    succession: Formula | None = None
    cost: Formula | None = None
    quantifier: Quantifier | None = None

    def repeats(self):
        return self.quantifier is not None and self.quantifier.text != "?"


class Node(Element):
    pass


@dataclass(eq=False)
class Edge(Element):
    direction: str = "->"


@dataclass(eq=False)
class Group(Element):
    alternatives: list = field(default_factory=list)
    separator: str = "|"
    restrictor: str = ""


class Event(NamedTuple):
    """An element was matched. `rounds` has the quantifiers around it, each with its iteration."""

    element: Element
    rounds: tuple
    first: int
    last: int
    choice: int = 0


def elements_in(term, around=()):
    """Each element at any depth, with the quantified elements that it is in, itself included."""
    for element in term:
        own = (*around, element) if element.repeats() else around
        yield element, own
        for alternative in getattr(element, "alternatives", ()):
            yield from elements_in(alternative, own)


class Match(NamedTuple):
    path: Path
    events: tuple = ()

    def value_of(self, event):
        if isinstance(event.element, Group):
            return self.path.part(event.first, event.last)
        elements = self.path.edges if isinstance(event.element, Edge) else self.path.nodes
        return elements[event.first]

    def declarations(self):
        """The events that bind a variable, rather than repeat it."""
        first = {}
        for event in self.events:
            if event.element.name:
                first.setdefault((event.element.name, event.rounds), event)
        return first.values()

    def reader(self, declared, rounds=()):
        """The values of the variables, as an element in these rounds sees them."""
        def read(name):
            shared = 0
            while shared < min(len(rounds), len(declared[name])) and \
                    rounds[shared][0] is declared[name][shared]:
                shared += 1
            values = [self.value_of(event) for event in self.declarations()
                      if event.element.name == name and event.rounds[:shared] == rounds[:shared]]
            if shared < len(declared[name]):
                return values
            return values[0] if values else None
        return read

    def passes(self, declared):
        seen = {}
        for event in self.events:
            element, rounds = event.element, event.rounds
            value, read = self.value_of(event), self.reader(declared, rounds)
            if element.name and seen.setdefault((element.name, rounds), value) != value:
                return False
            if element.where and not element.where.value(read):
                return False
            if isinstance(element, Group) and not value.obeys(element.restrictor or "WALK"):
                return False
            if element.succession and rounds[-1][1] > 0:
                before = (*rounds[:-1], (rounds[-1][0], rounds[-1][1] - 1))
                if not element.succession.value(read, self.reader(declared, before)):
                    return False
        return True

    def cost(self):
        return sum(event.element.cost.value(self.value_of(event))
                   for event in self.events if event.element.cost)

    def identity(self, pieces):
        """What tells it from another match. So does where each of `pieces` ends."""
        ends = {id(event.element): event.last for event in self.events if event.element in pieces}
        choices = {(id(event.element), event.first, event.choice) for event in self.events
                   if getattr(event.element, "separator", "") == "|+|"}
        named = {(event.element.name, event.first, event.last) for event in self.declarations()}
        return self.path, frozenset({*named, *choices, *ends.items()})


class Matcher:
    """Lists the matches of a term that obey the restrictors, and have at most `horizon` edges."""

    def __init__(self, nodes, edges, restrictors, horizon):
        self.nodes, self.edges, self.restrictors, self.horizon = nodes, edges, restrictors, horizon
        self.work = 0

    def matches(self, term):
        for node in self.nodes:
            yield from self.term(term, Match(Path((node,))), ())

    def term(self, term, match, rounds):
        if not term:
            yield match
            return
        for longer in self.quantified(term[0], match, rounds):
            yield from self.term(term[1:], longer, rounds)

    def quantified(self, element, match, rounds, done=0):
        _, least, most = element.quantifier or ("", 1, 1)
        if done >= least:
            yield match
        if most is None or done < most:
            own = (*rounds, (element, done)) if element.repeats() else rounds
            for longer in self.once(element, match, own):
                yield from self.quantified(element, longer, rounds, done + 1)

    def once(self, element, match, rounds):
        self.work += 1
        if self.work > 6000:
            raise TooManyMatches
        first = len(match.path.edges)
        for choice, (path, events) in self.ways(element, match, rounds):
            event = Event(element, rounds, first, len(path.edges), choice)
            longer = Match(path, (*events, event))
            if not element.fits or element.fits.value(longer.value_of(event)):
                yield longer

    def ways(self, element, match, rounds):
        if isinstance(element, Node):
            yield 0, match
        elif isinstance(element, Group):
            for choice, term in enumerate(element.alternatives):
                yield from ((choice, longer) for longer in self.term(term, match, rounds))
        elif len(match.path.edges) < self.horizon:
            for edge in self.edges:
                ends = {"->": {(edge.start, edge.end)}, "<-": {(edge.end, edge.start)},
                        "-": {(edge.start, edge.end), (edge.end, edge.start)}}[element.direction]
                for source, target in ends:
                    path = Path((*match.path.nodes, target), (*match.path.edges, edge))
                    if source == match.path.nodes[-1] and all(map(path.obeys, self.restrictors)):
                        yield 0, Match(path, match.events)


def select(selector, k, candidates):
    """Takes (ends, weight, row) for each match. For each pair of ends, gives the weights of the
    rows that are selected, and all the rows from which those may be chosen."""
    by_ends = defaultdict(list)
    for ends, weight, row in candidates:
        by_ends[ends].append((weight, row))
    for ends, rows in by_ends.items():
        weights = sorted(weight for weight, _ in rows)
        if selector == "GROUPS":
            weights = [weight for weight in weights if weight in sorted(set(weights))[:k]]
        elif selector != "ALL":
            weights = weights[:k]
        yield ends, weights, [row for weight, row in rows if selector == "ANY" or weight in weights]
