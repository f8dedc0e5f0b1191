import json
import shutil
import subprocess
import sys

import networkx
import pytest

DEB = "http://example.org/debian/"
PACKAGE = f"{DEB}package/"


@pytest.fixture
def convert(root):
    def run(*files):
        return subprocess.run([sys.executable, root / "examples/debian/packages_to_rdf.py", *files],
                              capture_output=True, text=True)
    return run


def short_triples(text):
    for line in text.replace(PACKAGE, "").replace(DEB, "").split(" .\n")[:-1]:
        yield tuple(term.strip("<>") for term in line.split(" ", 2))


def test_relations_lose_versions_and_architectures(convert, tmp_path):
    (tmp_path / "Packages").write_bytes(
        b"\xef\xbb\xbfPackage: g++\r\nPre-Depends: a (>= 1:2)\r\nDepends: b:any | c [amd64],\r\n"
        b" d(<< 3)\r\nprovides: e (= 1)\r\nDescription: say \"hi\\\"\r\n more\r\n\r\n"
        b"Package: g++\r\nDepends: older")
    triples = set(short_triples(convert(tmp_path / "Packages").stdout))
    assert {triple for triple in triples if not triple[2].startswith('"')} == {
        ("g++", "depends", "a"), ("g++", "depends", "b"), ("g++", "alternative", "c"),
        ("g++", "depends", "d"), ("e", "providedBy", "g++")}
    assert ("g++", "http://www.w3.org/2000/01/rdf-schema#comment", r'"say \"hi\\\""') in triples


@pytest.mark.parametrize("content, message", [
    (b"Package: a\nnonsense\n", "line 2: expected `Field: value`"),
    (b"Package: a\nDescription: caf\xe9\n", "line 2: not UTF-8"),
    (b"Package: a\nInstalled-Size: big\n", "Installed-Size of a"),
])
def test_a_bad_list_is_refused_with_its_place(convert, tmp_path, content, message):
    (tmp_path / "Packages").write_bytes(content)
    done = convert(tmp_path / "Packages")
    assert done.returncode == 1 and message in done.stderr


@pytest.fixture(params=["sample", "apt"])
def debian(request, convert, root):
    if request.param == "sample":
        return convert(root / "examples/debian/Packages").stdout
    done = convert() if shutil.which("apt-cache") else None
    if not done or "no package lists" in done.stderr:
        pytest.skip("this machine has no apt package lists")
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_any_cheapest_agrees_with_dijkstra(pathfinder, db, debian):
    triples = list(short_triples(debian))
    sizes = {s: int(o.split('"')[1]) for s, p, o in triples if p == "size"}
    graph = networkx.DiGraph()
    graph.add_weighted_edges_from((s, o, sizes[o]) for s, p, o in triples
                                  if p in ("depends", "providedBy"))
    sources = sorted(graph, key=lambda name: (-graph.out_degree(name), name))[:20]

    pathfinder("load", "--db", db, "--format", "nt", "-", stdin=debian)
    answer = pathfinder("query", "--db", db, f"""PREFIX deb: <{DEB}>
        SELECT ?source ?end ?total ?p {{
          VALUES ?source {{ {" ".join(f"<{PACKAGE}{name}>" for name in sources)} }}
          ?source ANY CHEAPEST ((deb:depends|deb:providedBy)* AS ?p
              EACH (?a, ?e, ?b) {{ ?b deb:size ?size }} COST (?size AS ?total)) ?end }}""")

    found = []
    for row in json.loads(answer.stdout)["results"]["bindings"]:
        source, end, total, path = (row[name]["value"].replace(PACKAGE, "")
                                    for name in ("source", "end", "total", "p"))
        nodes = [node.strip("<>") for node in path.split(" ")[::2]]
        assert (nodes[0], nodes[-1]) == (source, end)
        assert networkx.path_weight(graph, nodes, "weight") == int(total)
        found.append((source, end, int(total)))
    assert sorted(found) == sorted(
        (source, end, total) for source in sources
        for end, total in networkx.single_source_dijkstra_path_length(graph, source).items())
