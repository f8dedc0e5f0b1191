"""Holds one graph in NetworKit or igraph, and answers the requests of driver.py.

It runs in the libraries' own Python: `library_shell.py LIBRARY EDGES.npy`. The file has a row of
sources, a row of targets, and perhaps a row of weights. A question is a method of a library's
class, which returns the rows of its answer. It may instead return a function that gives them, to
leave out of the time what is not the library's work.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

Rows = list[list[Any]]


class NetworKit:
    def __init__(self, nodes: int, edges: Any) -> None:
        import networkit
        self.distance = networkit.distance
        self.graph = networkit.Graph(nodes, weighted=len(edges) > 2, directed=True)
        # One at a time, since GraphFromCoo loses edges in 11.2.
        for edge in zip(*edges.tolist()):
            self.graph.addEdge(*edge)
        self.edge_count = self.graph.numberOfEdges()

    def distance_sum(self, sources: list[int]) -> Callable[[], Rows]:
        """The number of pairs with a path, and the sum of their distances."""
        search = self.distance.SPSP(self.graph, sources)
        search.run()

        def add_up() -> Rows:
            distances = search.getDistances(asarray=True)
            reached = distances < self.graph.numberOfNodes()
            return [[int(reached.sum()), int(distances.sum(where=reached))]]
        return add_up

    def pair_distance_sum(self, pairs: list[list[int]]) -> Rows:
        """The same for some pairs of different nodes."""
        distances = []
        for source, target in pairs:
            # A search that is used again gives wrong distances in 11.2.
            search = self.distance.BidirectionalBFS(self.graph, source, target, False)
            search.run()
            distances.append(search.getDistance())
        found = [distance for distance in distances if distance < self.graph.numberOfNodes()]
        return [[len(found), int(sum(found))]]


class Igraph:
    def __init__(self, nodes: int, edges: Any) -> None:
        import igraph
        self.graph = igraph.Graph(n=nodes, edges=edges[:2].T, directed=True)
        if len(edges) > 2:
            self.graph.es["weight"] = edges[2].tolist()
        self.edge_count = self.graph.ecount()


LIBRARIES: dict[str, Any] = {"NetworKit": NetworKit, "igraph": Igraph}


def main() -> None:
    edges = np.load(sys.argv[2])
    nodes = int(edges[:2].max()) + 1
    library = LIBRARIES[sys.argv[1]](nodes, edges)
    if library.edge_count != edges.shape[1]:
        sys.exit(f"{sys.argv[1]} holds {library.edge_count} of {edges.shape[1]} edges")
    print("ready", flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        function = getattr(library, request["function"])
        start = time.perf_counter()
        rows = function(*request["arguments"])
        seconds = time.perf_counter() - start
        if callable(rows):
            rows = rows()
        table = [[str(value) for value in row] for row in rows]
        print(json.dumps({"seconds": seconds, "rows": len(rows), "table": table}), flush=True)


if __name__ == "__main__":
    main()
