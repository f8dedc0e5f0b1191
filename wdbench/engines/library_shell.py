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

    def _distances_from(self, sources: list[int]) -> Callable[[], Any]:
        """Searches on all cores. The function gives the distances of the pairs with a path."""
        search = self.distance.SPSP(self.graph, sources)
        search.run()

        def finite() -> Any:
            distances = search.getDistances(asarray=True)
            return distances[distances < self.graph.numberOfNodes()].astype(np.int32)
        return finite

    def distance_sum(self, sources: list[int]) -> Callable[[], Rows]:
        """The number of pairs with a path, and the sum of their distances."""
        distances = self._distances_from(sources)
        return lambda: [[len(found), found.sum()] for found in [distances()]]

    def distance_histogram(self, sources: list[int]) -> Callable[[], Rows]:
        distances = self._distances_from(sources)
        return lambda: [list(row) for row in enumerate(np.bincount(distances()))]

    def pair_distance_sum(self, pairs: list[list[int]]) -> Rows:
        """As `distance_sum`, for some pairs of different nodes."""
        distances = []
        for source, target in pairs:
            # A search that is used again gives wrong distances in 11.2.
            search = self.distance.BidirectionalBFS(self.graph, source, target, False)
            search.run()
            distances.append(search.getDistance())
        found = [distance for distance in distances if distance < self.graph.numberOfNodes()]
        return [[len(found), int(sum(found))]]

    def route_cost(self, source: int, target: int) -> Rows:
        """Dijkstra's algorithm stops at the target, and keeps no paths."""
        search = self.distance.Dijkstra(self.graph, source, False, False, target)
        search.run()
        cost = search.distance(target)
        return [[int(cost)]] if cost < sys.float_info.max else []

    def cost_sum(self, source: int) -> Callable[[], Rows]:
        """The number of nodes that are reached, and the sum of their costs."""
        search = self.distance.Dijkstra(self.graph, source, False)
        search.run()

        def add_up() -> Rows:
            costs = [cost for cost in search.getDistances() if cost < sys.float_info.max]
            return [[len(costs), int(sum(costs))]]
        return add_up


class Igraph:
    def __init__(self, nodes: int, edges: Any) -> None:
        import igraph
        self.graph = igraph.Graph(n=nodes, edges=edges[:2].T, directed=True)
        if len(edges) > 2:
            self.graph.es["weight"] = edges[2].tolist()
        self.edge_count = self.graph.ecount()

    def reachable_pairs(self) -> Rows:
        """How many pairs a path of one step or more joins, in a graph with no loops."""
        components = self.graph.connected_components("strong")
        sizes = components.sizes()
        dag = components.cluster_graph()
        reached = dag.neighborhood(order=dag.vcount(), mode="out")
        pairs = sum(size * sum(map(sizes.__getitem__, each)) for size, each in zip(sizes, reached))
        return [[pairs - sizes.count(1)]]

    def loopless_costs(self, source: int, target: int, k: int) -> Callable[[], Rows]:
        """Of the k cheapest paths that repeat no node, by Yen's algorithm."""
        paths = self.graph.get_k_shortest_paths(source, target, k, weights="weight", output="epath")
        return lambda: [[sum(self.graph.es[path]["weight"])] for path in paths]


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
