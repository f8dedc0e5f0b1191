"""The Wikidata properties and entities that a set of queries mentions, and how it uses them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from wdbench.queries import Query

ENTITY = "http://www.wikidata.org/entity/"
DIRECT = "http://www.wikidata.org/prop/direct/"

_TOKEN = re.compile(r"<[^<>\s]*>|[?$]\w+|[.{}]")
_ITEM = re.compile(rf"<{re.escape(ENTITY)}Q([1-9]\d*)>")
_PROPERTY = re.compile(rf"<{re.escape(DIRECT)}P([1-9]\d*)>")
INSTANCE_OF = 31


class Vocabulary:
    """Items and properties are known by their numbers: 5 for Q5, 31 for P31."""

    def __init__(self, queries: Iterable[Query]) -> None:
        self.properties: Counter[int] = Counter()
        #: For each property, the items that stand before it or after it in some pattern.
        self.subjects: defaultdict[int, Counter[int]] = defaultdict(Counter)
        self.objects: defaultdict[int, Counter[int]] = defaultdict(Counter)
        #: IRIs that are no items or properties, such as the typing errors of real query logs.
        self.other_ends: set[str] = set()
        self.other_predicates: set[str] = set()
        for query in queries:
            triple: list[str] = []
            for token in [*_TOKEN.findall(query.pattern), "."]:
                if token not in ".{}":
                    triple.append(token)
                elif triple:
                    self._add(triple)
                    triple = []

    def _add(self, triple: list[str]) -> None:
        path = [int(match[1]) for match in map(_PROPERTY.fullmatch, triple[1:-1]) if match]
        self.properties.update(path)
        self.other_predicates.update(step for step in triple[1:-1]
                                     if step.startswith("<") and not _PROPERTY.fullmatch(step))
        path = path or [INSTANCE_OF]
        ends = (triple[0], self.subjects[path[0]]), (triple[-1], self.objects[path[-1]])
        for end, uses in ends:
            if item := _ITEM.fullmatch(end):
                uses[int(item[1])] += 1
            elif end.startswith("<"):
                self.other_ends.add(end)
