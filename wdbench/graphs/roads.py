"""A network of two-way roads between the junctions `:j0`, `:j1`, ..., which lie on a square grid.

Neighbours on the grid are joined by a `:road` each way, but a twentieth of the streets are missing.
A street takes 1 to 20 minutes, the same both ways. Each road has its `:minutes` on a node of its
own, `[] :from ?a ; :to ?b ; :minutes ?m`, or with `reified` on the reifier of its triple.
Each junction has its `:number`.
"""

from collections.abc import Iterator

import numpy as np

from wdbench.graphs import EXAMPLE, XSD
from wdbench.graphs.columns import Column, lines

_MOST_MINUTES = 20
_SHARE_MISSING = 0.05

_JUNCTION = f"<{EXAMPLE}j%d>"
_ROAD = f"{_JUNCTION} <{EXAMPLE}road> {_JUNCTION}"
_MINUTES = f'<{EXAMPLE}minutes> "%d"^^<{XSD}integer>'
_REIFIES = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>"


def road_table(side: int, seed: int) -> tuple[Column, Column, Column]:
    """The source, the target and the minutes of each road."""
    random = np.random.default_rng(seed)
    grid = np.arange(side * side).reshape(side, side)
    ends = np.concatenate([np.column_stack([grid[:, :-1].ravel(), grid[:, 1:].ravel()]),
                           np.column_stack([grid[:-1].ravel(), grid[1:].ravel()])])
    ends = ends[random.random(len(ends)) >= _SHARE_MISSING]
    ends = ends[np.argsort(ends[:, 0], kind="stable")]
    minutes = random.integers(1, _MOST_MINUTES + 1, len(ends))
    return ends.ravel(), ends[:, ::-1].ravel(), np.repeat(minutes, 2)


def roads(side: int, seed: int, reified: bool = False) -> Iterator[bytes]:
    sources, targets, minutes = road_table(side, seed)
    ids = np.arange(len(sources))
    about = (f"_:r%d {_REIFIES} <<( {_ROAD} )>> .\n" if reified else
             f"_:r%d <{EXAMPLE}from> {_JUNCTION} .\n_:r%d <{EXAMPLE}to> {_JUNCTION} .\n")
    ends = (ids, sources, targets) if reified else (ids, sources, ids, targets)
    yield from lines(f"{_ROAD} .\n{about}_:r%d {_MINUTES} .\n",
                     sources, targets, *ends, ids, minutes)
    junctions = np.arange(side * side)
    yield from lines(f'{_JUNCTION} <{EXAMPLE}number> "%d"^^<{XSD}integer> .\n',
                     junctions, junctions)
