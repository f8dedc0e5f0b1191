"""Searches with levels of thousands of nodes, through the store, before and after updates."""

import urllib.parse
import urllib.request
from collections import Counter, defaultdict
from random import Random

import pytest

NODES = 4000
A, B = "<urn:pg:a>", "<urn:pg:b>"
MANY = [f"<urn:pg:p{i}>" for i in range(10)]  # more than a writer keeps spelled


def node(number):
    return f"<urn:pg:n{number}>"


def post(url, **form):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(url, urllib.parse.urlencode(form).encode()) as reply:
        return reply.read().decode()


def rows(url, query):
    return [line.split("\t") for line in post(url, query=query, format="tsv").splitlines()[1:]]


def text_of(triples):
    return "".join(f"{s} {p} {o} .\n" for s, p, o in sorted(triples))


def shortest_paths(triples, steps):
    """The steps that leave each node; and the distance and number of shortest paths to each."""
    out = defaultdict(set)
    for s, p, o in triples:
        for start, step, end in (s, p, o), (o, f"^{p}", s):
            if step in steps:
                out[start].add((step, end))
    found, level, distance = {}, {node(0): 1}, 0
    while level:
        found |= {end: (distance, paths) for end, paths in level.items()}
        following = Counter()
        for start, paths in level.items():
            for _, end in out[start]:
                if end not in found:
                    following[end] += paths
        level, distance = following, distance + 1
    return out, found


def check(server, triples, steps):
    out, found = shortest_paths(triples, steps)
    assert len(found) > NODES / 2
    for selector in "ANY", "ALL":
        expected = {end: paths if selector == "ALL" else 1 for end, (_, paths) in found.items()}
        where = f"{{ {node(0)} {selector} SHORTEST (({'|'.join(steps)})* AS ?p) ?e }}"
        listed = rows(server.sparql, f"SELECT DISTINCT ?e ?p {where}")
        assert Counter(end for end, _ in listed) == expected
        for end, literal in rows(server.sparql, f"SELECT ?e ?p {where}"):
            terms = literal.split('"^^<urn:pathfinder:path>')[0][1:].split(" ")
            assert len(terms) == 2 * found[end][0] + 1
            assert end.isdigit() or all((step, to) in out[start] for start, step, to
                                        in zip(terms[::2], terms[1::2], terms[2::2]))
        by_end = rows(server.sparql, f"SELECT ?e (COUNT(*) AS ?n) {where} GROUP BY ?e")
        assert {end: int(paths) for end, paths in by_end} == expected
        count = f"SELECT (COUNT(*) AS ?n) {where}"
        assert rows(server.sparql, count) == [[str(sum(expected.values()))]]
    if len(steps) <= 2:
        assert "rows read in batches" in post(server.sparql, query=count, explain="true")


@pytest.mark.parametrize("options", [(), ("--as-if-large", "--threads", 3)])
def test_wide_levels_give_what_a_textbook_search_does(serve, tmp_path, options):
    random = Random(1)

    def edges(predicate, count):
        return {(node(random.randrange(NODES)), predicate, node(random.randrange(NODES)))
                for _ in range(count)}

    triples = edges(A, 5 * NODES) | edges(B, NODES)
    triples = triples.union(*(edges(predicate, NODES // 4) for predicate in MANY))
    triples |= {(node(0), predicate, node(1)) for predicate in (A, *MANY)}
    data = tmp_path / "data.nt"
    data.write_text(text_of(triples))
    server = serve("--data", data, "--allow-update", *options)
    for steps in [A], [A, f"^{B}"], [*MANY, f"^{MANY[0]}"]:
        check(server, triples, steps)

    # A few changes leave the arrays in use. A number is a node with a wide id.
    gone = set(random.sample(sorted(triple for triple in triples if triple[1] == A), 10))
    new = edges(A, 10) | {(node(7), A, "42"), (node(8), A, node(NODES)), (node(NODES), A, node(9))}
    post(server.sparql,
         update=f"DELETE DATA {{ {text_of(gone)} }}; INSERT DATA {{ {text_of(new)} }}")
    for steps in [A], [A, f"^{B}"]:
        check(server, triples - gone | new, steps)
