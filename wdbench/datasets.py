"""The graphs that the experiments run on, and the folder that keeps them between runs."""

import contextlib
import logging
import random
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from wdbench.graphs import (EXAMPLE, bibliography, payments, people, roads, shapes, social,
                            wikidata, wordnet)
from wdbench.graphs.columns import Column
from wdbench.graphs.vocabulary import DIRECT, Vocabulary
from wdbench.queries import Query

SEED = 1


@dataclass(frozen=True)
class Dataset:
    name: str
    generate: Callable[[], Iterator[bytes]]
    #: The edges that path questions follow, and all that a property-graph engine is given.
    predicates: tuple[str, ...]
    #: For a relational engine: each predicate with the XSD type of its objects, or None for nodes.
    datatypes: Mapping[str, str | None] = field(default_factory=dict, compare=False)
    ending: str = "nt"
    nodes: "Dataset | None" = None  # a table of the nodes, if this is one of edges
    load_options: tuple[str, ...] = ()
    #: For a graph library: the sources, the targets and perhaps the weights, with nodes from 0.
    edges: Callable[[], Sequence[Column]] | None = None

    def file(self, folder: Path) -> Path:
        """Generated unless `folder` has it."""
        file = folder / f"{self.name}.{self.ending}"
        if not file.exists():
            with making(file) as partial, partial.open("wb") as output:
                output.writelines(self.generate())
        return file

    def sample_nodes(self, folder: Path, count: int) -> list[str]:
        """The subjects of edges of the first predicate, drawn from random places in the file."""
        file = self.file(folder)
        chance = random.Random(SEED)
        nodes: list[str] = []
        with file.open("rb") as triples:
            while len(nodes) < count:
                triples.seek(chance.randrange(file.stat().st_size))
                triples.readline()
                terms = triples.readline().decode().split(" ", 2)
                if terms[1:2] == [self.predicates[0]] and [terms[0]] != nodes[-1:]:
                    nodes.append(terms[0])
        return nodes


@contextlib.contextmanager
def making(path: Path) -> Iterator[Path]:
    """Yields a place to write that becomes `path` on success, so that no run finds half of it."""
    logging.info("making %s", path)
    scratch = path.with_name(f"{path.name}.partial")
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir(parents=True)
    try:
        yield scratch / path.name
        (scratch / path.name).rename(path)
    finally:
        shutil.rmtree(scratch)


def edges_of(chunks: Iterator[bytes], predicate: str) -> list[Column]:
    """The sources and targets of one predicate of some N-Triples, numbered as they come."""
    numbers: dict[str, int] = {}
    triples = (line.split(" ", 3) for chunk in chunks for line in chunk.decode().split("\n"))
    ends = [[numbers.setdefault(node, len(numbers)) for node in (terms[0], terms[2])]
            for terms in triples if terms[1:2] == [predicate]]
    return list(np.array(ends).T)


def example(name: str) -> str:
    return f"<{EXAMPLE}{name}>"


def noun(word: str) -> str:
    """The most frequent sense of `word` in WordNet."""
    return f"<{wordnet.NAMESPACE}{word}.n.01>"


def social_graph(nodes: int, weighted: bool = False) -> Dataset:
    return Dataset(f"social-{'weighted-' if weighted else ''}{nodes}",
                   lambda: social.social(nodes, SEED, weighted=weighted), (example("follows"),),
                   edges=lambda: [np.concatenate(ends) for ends in zip(*social.edges(nodes, SEED))])


def shape(generate: Callable[[int], Iterator[bytes]], n: int) -> Dataset:
    return Dataset(f"{generate.__name__}-{n}", lambda: generate(n), (example("a"),))


def wikidata_graph(triples: int, queries: list[Query]) -> Dataset:
    return Dataset(f"wikidata-{triples}",
                   lambda: wikidata.wikidata(Vocabulary(queries), triples, SEED),
                   (f"<{DIRECT}P131>", f"<{DIRECT}P150>"))


def bibliography_graph(triples: int) -> Dataset:
    return Dataset(f"bibliography-{triples}", lambda: bibliography.bibliography(triples, SEED),
                   (example("cites"),), bibliography.PREDICATES)


def people_graph(count: int) -> Dataset:
    return Dataset(f"people-{count}", lambda: people.people(count, SEED), (example("knows"),))


def road_graph(side: int, reified: bool) -> Dataset:
    return Dataset(f"roads-{'reified-' if reified else ''}{side}",
                   lambda: roads.roads(side, SEED, reified), (example("road"),),
                   edges=lambda: roads.road_table(side, SEED))


def payments_graph(edges: int, hubs: int = 0) -> Dataset:
    """A table with no column for the type, so its edges are named after the file."""
    name = f"payments_{edges}" + (f"_hubs_{hubs}" if hubs else "")
    return Dataset(name, lambda: payments.payments(edges, SEED, hubs), (f"<urn:pg:{name}>",),
                   ending="csv")


def bank_graph(edges: int) -> Dataset:
    """The same payments as PAYS, between nodes with the label Account."""
    count = payments.accounts(edges)
    nodes = Dataset(f"accounts_{count}", lambda: payments.account_table(count, SEED), (),
                    ending="csv")
    return Dataset(f"bank-{edges}", lambda: payments.payments(edges, SEED), ("<urn:pg:PAYS>",),
                   ending="csv", nodes=nodes, load_options=("--label", "Account", "--type", "PAYS"))


DIAMONDS = 1000
DIAMOND = shape(shapes.diamond, DIAMONDS)
WORDNET = Dataset("wordnet", wordnet.wordnet,
                  (f"<{wordnet.NAMESPACE}hypernym>", f"<{wordnet.NAMESPACE}hyponym>"),
                  edges=lambda: edges_of(wordnet.wordnet(), f"<{wordnet.NAMESPACE}hypernym>"))
