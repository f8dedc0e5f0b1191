"""A social graph shaped like Pokec: people :n0, :n1, ... joined by :follows.

Degrees are log-normal, and those who follow many are followed by many. No edge is a loop or
comes twice. Memory grows with the nodes, not the edges.
"""

from collections.abc import Iterator

import numpy as np

from wdbench.graphs import EXAMPLE, XSD
from wdbench.graphs.columns import Column, lines

MAX_WEIGHT = 100

_MEAN_DEGREE = 19.8
_DEGREE_SPREAD = 1.1
_NODES_PER_BATCH = 50_000
_PERSON = f"<{EXAMPLE}n%d>"
_NAMES = {
    "name": '"Person Number %d"',
    "nickname": '"user_%x"',
    "mailbox": "<mailto:person%d@example.org>",
    "motto": '"Život je krásny, deň %d"@sk',
}
_DATES = ("registered", "lastLogin", "lastPost")
_DATE_TIME = f'"%d-%02d-%02dT%02d:%02d:%02dZ"^^<{XSD}dateTime>'
_DATE_FIELD_RANGES = ((2000, 2025), (1, 13), (1, 29), (0, 24), (0, 60), (0, 60))


def edges(nodes: int, seed: int) -> Iterator[tuple[Column, Column]]:
    """Batches of (sources, targets), sorted by source and then target."""
    random = np.random.default_rng([seed, 0])
    mu = np.log(_MEAN_DEGREE) - _DEGREE_SPREAD ** 2 / 2
    degrees = np.rint(random.lognormal(mu, _DEGREE_SPREAD, nodes)).astype(np.int64)
    # A node holds tickets in proportion to its degree, and each edge draws one.
    tickets = np.repeat(np.arange(nodes), 1 + degrees // 4)
    for people in _batches(nodes):
        sources = np.repeat(people, degrees[people])
        targets = tickets[random.integers(len(tickets), size=len(sources))]
        pairs = np.unique((sources * nodes + targets)[sources != targets])
        yield pairs // nodes, pairs % nodes


def weights(nodes: int, seed: int) -> Column:
    """For each node, the cost of stepping onto it."""
    return np.random.default_rng([seed, 1]).integers(1, MAX_WEIGHT + 1, nodes)


def social(nodes: int, seed: int, attributes: bool = False,
           weighted: bool = False) -> Iterator[bytes]:
    """The graph. The options add triples and leave the edges as they are."""
    for sources, targets in edges(nodes, seed):
        yield from lines(_template("follows", _PERSON), sources, targets)
    if weighted:
        yield from lines(_template("weight", f'"%d"^^<{XSD}integer>'),
                         np.arange(nodes), weights(nodes, seed))
    if attributes:
        yield from _names_and_dates(nodes, seed)


def _names_and_dates(nodes: int, seed: int) -> Iterator[bytes]:
    """Seven triples a person, nearly each with a term of its own."""
    random = np.random.default_rng([seed, 2])
    for people in _batches(nodes):
        for predicate, value in _NAMES.items():
            yield from lines(_template(predicate, value), people, people)
        for predicate in _DATES:
            fields = [random.integers(low, high, len(people)) for low, high in _DATE_FIELD_RANGES]
            yield from lines(_template(predicate, _DATE_TIME), people, *fields)


def _batches(nodes: int) -> Iterator[Column]:
    for first in range(0, nodes, _NODES_PER_BATCH):
        yield np.arange(first, min(first + _NODES_PER_BATCH, nodes))


def _template(predicate: str, value: str) -> str:
    return f"{_PERSON} <{EXAMPLE}{predicate}> {value} .\n"
