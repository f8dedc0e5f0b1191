"""A synthetic graph shaped like Wikidata's direct properties, made to fit a set of queries.

Items are of a few kinds. Classes, places, taxa and parts form hierarchies, some people form
families, and every other property links a sample of one kind to popular items of another. The
queries' constants take the places where the queries look for them: near a root when they are
asked for as an ancestor, among the leaves when they start a path. Memory grows with the items.
"""

import random
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wdbench.graphs import XSD
from wdbench.graphs.columns import Column, lines
from wdbench.graphs.vocabulary import DIRECT, ENTITY, INSTANCE_OF, Vocabulary


class _Hierarchy(NamedTuple):
    kind: str
    flatness: float  # item i has its parent at i * uniform^flatness: depth is ln(n) / flatness
    second_parents: float  # the share of items that have one
    cycles: int


_TRIPLES_PER_ITEM = 5
_KINDS = {"class": .02, "place": .12, "taxon": .04, "part": .02, "person": .2, "work": .6}
_HIERARCHIES = {
    279: _Hierarchy("class", 1.0, .15, 20),  # subclass of
    131: _Hierarchy("place", 2.5, .02, 3),  # located in
    171: _Hierarchy("taxon", 0.6, .005, 0),  # parent taxon
    361: _Hierarchy("part", 3.0, .05, 5),  # part of
}
_INVERSES = {131: 150, 361: 527, 22: 40, 25: 40}  # contains, has part, child
_FATHER, _MOTHER, _CHILD = 22, 25, 40
_FAMILY_SIZE = 2000
_SHARE_IN_FAMILIES = .1

_DATE = f'"%d-01-01T00:00:00Z"^^<{XSD}dateTime>'
_QUANTITY = f'"+%d"^^<{XSD}decimal>'
_TEXT = '"text %d"'
#: Kind of subject, and kind or literal template of object. Others join any item to a work.
_SIGNATURES = {
    **dict.fromkeys((21, 39, 101, 103, 106, 166, 1412), ("person", "class")),
    **dict.fromkeys((19, 20, 27, 551, 937), ("person", "place")),
    **dict.fromkeys((26, 1038, 3373), ("person", "person")),
    **dict.fromkeys((50, 57, 58, 86, 161, 162, 170, 175), ("work", "person")),
    **dict.fromkeys((136, 180, 186, 364, 407, 452, 641, 921), ("work", "class")),
    **dict.fromkeys((159, 276, 495, 740), ("work", "place")),
    **dict.fromkeys((17, 30, 36, 47), ("place", "place")),
    **dict.fromkeys((569, 570), ("person", _DATE)),
    **dict.fromkeys((571, 577, 580, 582, 585), ("any", _DATE)),
    **dict.fromkeys((1082, 2044, 2046), ("place", _QUANTITY)),
    **dict.fromkeys((18, 214, 345, 373, 646, 856, 1448, 1476), ("any", _TEXT)),
    **dict.fromkeys((300, 625), ("place", _TEXT)),
    105: ("taxon", "class"), 225: ("taxon", _TEXT), 425: ("class", "class"),
    INSTANCE_OF: ("any", "class"),
    **{number: (shape.kind, shape.kind) for number, shape in _HIERARCHIES.items()},
}
_FIRST_INVENTED_ITEM = 200_000_000  # above every real one
_FIRST_INVENTED_PROPERTY = 100_000
_ITEM = f"<{ENTITY}Q%d>"


def wikidata(vocabulary: Vocabulary, triples: int, seed: int) -> Iterator[bytes]:
    """About `triples` triples; more if the vocabulary needs them."""
    return _Generator(vocabulary, triples, seed).run()


def any_work_or_person(triples: int, chance: random.Random) -> int:
    """The number of an invented item, in a graph so large that the constants are few in it."""
    items = triples // _TRIPLES_PER_ITEM
    return _FIRST_INVENTED_ITEM + chance.randrange(items // 4, items * 19 // 20)


def _signature(number: int) -> tuple[str, str]:
    return _SIGNATURES.get(number, ("any", "work"))


def _most_used(uses: Counter[int]) -> Column:
    return np.array([item for item, _ in uses.most_common()], dtype=np.int64)


class _Generator:
    def __init__(self, vocabulary: Vocabulary, triples: int, seed: int) -> None:
        self.vocabulary = vocabulary
        self.random = np.random.default_rng(seed)
        self.triples_left = triples
        self.items: dict[str, Column] = {}
        first = _FIRST_INVENTED_ITEM
        for kind, share in _KINDS.items():
            self.items[kind] = self._items_of(kind, first, int(share * triples / _TRIPLES_PER_ITEM))
            first += len(self.items[kind])
        # As in Wikidata, few classes are instances themselves.
        self.items["any"] = np.concatenate(
            [items[::10 if kind == "class" else 1] for kind, items in self.items.items()])

    def run(self) -> Iterator[bytes]:
        for number, shape in _HIERARCHIES.items():
            yield from self._hierarchy(number, shape)
        yield from self._families()
        yield from self._links(INSTANCE_OF, len(self.items["any"]))
        yield from self._other_iris()
        done = {INSTANCE_OF, _FATHER, _MOTHER, *_HIERARCHIES, *_INVERSES.values()}
        uses = self.vocabulary.properties
        # Properties of small kinds come first: what they cannot hold passes to the rest.
        rest = sorted(uses.keys() - done, key=lambda p: (len(self.items[_signature(p)[0]]), p))
        for position, number in enumerate(rest):
            share = uses[number] / sum(uses[later] for later in rest[position:])
            yield from self._links(number, int(share * self.triples_left))
        yield from self._first_and_last_steps()
        # A small vocabulary cannot fill the graph; properties that no query names do.
        number = _FIRST_INVENTED_PROPERTY
        while self.triples_left > len(self.items["any"]) // 20:
            yield from self._links(number, self.triples_left)
            number += 1

    def _items_of(self, kind: str, first: int, count: int) -> Column:
        """Invented items, with the queries' constants of this kind among them. Roots come first."""
        ancestors: Counter[int] = Counter()
        leaves: Counter[int] = Counter()
        for number in self.vocabulary.properties:
            subject_kind, object_kind = _signature(number)
            if object_kind == kind:
                ancestors.update(self.vocabulary.objects[number])
            if subject_kind == kind:
                leaves.update(self.vocabulary.subjects[number])
        top = _most_used(ancestors)
        bottom = np.setdiff1d(_most_used(leaves), top)
        items = first + np.arange(max(count, 10 + 3 * (len(top) + len(bottom))))
        ranks = np.geomspace(1, max(1, len(items) // 500), len(top)).astype(np.int64)
        items[ranks + np.arange(len(top))] = top
        items[len(items) - len(bottom):] = bottom
        return items

    def _hierarchy(self, number: int, shape: _Hierarchy) -> Iterator[bytes]:
        items = self.items[shape.kind]

        def parents_of(ranks: Column) -> Column:
            return (ranks * self.random.random(len(ranks)) ** shape.flatness).astype(np.int64)

        parent = parents_of(np.arange(len(items)))
        yield from self._edges(number, items[1:], items[parent[1:]])
        children = self._sample(len(items), shape.second_parents)
        second = parents_of(children)
        new = second != parent[children]
        yield from self._edges(number, items[children[new]], items[second[new]])
        # An edge from a grandparent down to its grandchild closes a cycle.
        children = self.random.integers(len(items) // 2, len(items), shape.cycles)
        yield from self._edges(number, items[parent[parent[children]]], items[children])

    def _families(self) -> Iterator[bytes]:
        """Pedigrees some thirty generations deep, with a constant in the middle of each."""
        named = _most_used(sum((uses[number] for number in (_FATHER, _MOTHER, _CHILD) for uses in
                                (self.vocabulary.subjects, self.vocabulary.objects)), Counter()))
        people = self.items["person"]
        people = people[len(people) - int(_SHARE_IN_FAMILIES * len(people)):].copy()
        middles = people[_FAMILY_SIZE // 2::_FAMILY_SIZE]
        middles[:len(named)] = named[:len(middles)]
        for number, parity in ((_FATHER, 0), (_MOTHER, 1)):
            children = self._sample(len(people), .7)
            parents = (children - self.random.integers(20, 120, len(children))) // 2 * 2 + parity
            related = parents // _FAMILY_SIZE == children // _FAMILY_SIZE
            yield from self._edges(number, people[children[related]], people[parents[related]])

    def _links(self, number: int, count: int) -> Iterator[bytes]:
        subject_kind, object_kind = _signature(number)
        items = self.items[subject_kind]
        subjects = items[self._sample(len(items), max(count, 1) / len(items))]
        if object_kind not in self.items:
            low, high = (1500, 2020) if object_kind == _DATE else (0, len(items))
            values = self.random.integers(low, high, len(subjects))
            yield from self._triples(number, object_kind, subjects, values)
            return
        # Zipf's law, with the constants that are asked for with this property at the top.
        candidates = np.concatenate([_most_used(self.vocabulary.objects[number]),
                                     self.items[object_kind]])
        ranks = (len(candidates) ** self.random.random(len(subjects))).astype(np.int64) - 1
        yield from self._edges(number, subjects, candidates[ranks])

    def _first_and_last_steps(self) -> Iterator[bytes]:
        """One edge for each use of a constant or property, whatever the samples left out."""
        for number in sorted({INSTANCE_OF, *self.vocabulary.properties}):
            subject_kind, object_kind = _signature(number)
            sources = self.items[subject_kind]
            targets = self.items.get(object_kind, self.items["work"])
            starts = np.append(_most_used(self.vocabulary.subjects[number]), sources[-1])
            ends = _most_used(self.vocabulary.objects[number])
            # Upwards from a start and from leaves to an end, so that hierarchies stay such.
            yield from self._edges(number, starts, np.full(len(starts), targets[0]))
            yield from self._edges(number, self.random.choice(sources[-len(sources) // 3:],
                                                              len(ends)), ends)

    def _other_iris(self) -> Iterator[bytes]:
        item = _ITEM % self.items["work"][0]
        for iri in sorted(self.vocabulary.other_ends):
            yield f"{item} <{DIRECT}P{INSTANCE_OF}> {iri} .\n".encode()
        for iri in sorted(self.vocabulary.other_predicates):
            yield f"{item} {iri} {item} .\n".encode()

    def _sample(self, size: int, share: float) -> Column:
        """Each number below `size` with probability `share`, in time linear in the result."""
        gaps = self.random.geometric(min(share, 1), int(1.1 * size * min(share, 1)) + 10)
        chosen: Column = np.cumsum(gaps) - 1
        return chosen[chosen < size]

    def _edges(self, number: int, subjects: Column, objects: Column) -> Iterator[bytes]:
        yield from self._triples(number, _ITEM, subjects, objects)
        if number in _INVERSES:
            yield from self._triples(_INVERSES[number], _ITEM, objects, subjects)

    def _triples(self, number: int, template: str, subjects: Column,
                 objects: Column) -> Iterator[bytes]:
        self.triples_left -= len(subjects)
        return lines(f"{_ITEM} <{DIRECT}P{number}> {template} .\n", subjects, objects)
