"""A ring in which each node follows the next eight, so that every answer can be worked out."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from wdbench.graphs import EXAMPLE

REACH = 8
FOLLOWS = f"<{EXAMPLE}follows>"
_NODE = f"<{EXAMPLE}n"


@dataclass(frozen=True)
class Ring:
    size: int

    def node(self, number: int) -> str:
        return f"{_NODE}{number % self.size}>"

    def followed_by(self, number: int) -> set[str]:
        return {self.node(number + step) for step in range(1, REACH + 1)}

    def triples(self) -> Iterator[bytes]:
        for number in range(self.size):
            for other in sorted(self.followed_by(number)):
                yield f"{self.node(number)} {FOLLOWS} {other} .\n".encode()

    def is_trail(self, nodes: list[str]) -> bool:
        numbers = [int(node.removeprefix(_NODE)[:-1]) for node in nodes]
        edges = list(itertools.pairwise(numbers))
        return len(set(edges)) == len(edges) and all(
            1 <= (to - start) % self.size <= REACH for start, to in edges)


def nodes_of(cell: str) -> list[str]:
    """The nodes of a path as TSV writes it."""
    return cell.split('"')[1].split(" ")[::2]
