import collections
import itertools
import re
import statistics

import networkx
import pytest

from wdbench.graphs import bibliography, local_name, wordnet

WD, WDT = "http://www.wikidata.org/entity/", "http://www.wikidata.org/prop/direct/"


@pytest.fixture
def generate(script):
    """The triples of a graph, with each IRI cut down to its last part."""
    def run(*arguments):
        text = re.sub(r"<[^>]*[/#]([^/#>]*)>", r"\1", script("generate.py", *arguments).stdout)
        return [tuple(line.removesuffix(" .").split(" ", 2)) for line in text.splitlines()]
    return run


def graph_of(triples, *predicates):
    return networkx.DiGraph((s, o) for s, p, o in triples if p in predicates)


@pytest.mark.parametrize("shape, n, nodes, edges, paths, length", [
    ("diamond", 1, 4, 4, 2, 2), ("diamond", 5, 16, 20, 32, 10), ("chain", 7, 8, 7, 1, 7),
    ("grid", 4, 16, 48, 20, 6)])
def test_shapes_have_the_paths_that_they_promise(generate, shape, n, nodes, edges, paths, length):
    graph = graph_of(generate(shape, n), "a")
    shortest = list(networkx.all_shortest_paths(graph, "start", "end"))
    assert (len(graph), graph.size(), len(shortest), len(shortest[0]) - 1) == \
        (nodes, edges, paths, length)


def test_the_social_graph_is_simple_skewed_and_seeded(generate):
    triples = generate("social", 3000)
    assert len(set(triples)) == len(triples) and all(s != o for s, _, o in triples)
    assert 18 < len(triples) / 3000 < 21
    for end in (0, 2):
        degrees = collections.Counter(triple[end] for triple in triples).values()
        assert max(degrees) > 15 * statistics.median(degrees)
    assert generate("social", 3000) == triples != generate("social", 3000, "--seed", 2)


def test_payments_are_uniform_but_for_their_hubs(script):
    header, *rows = script("generate.py", "payments", 20000, "--hubs", 2).stdout.splitlines()
    assert header == "source,target,time,amount" and len(rows) == 20000
    assert all(re.fullmatch(r"\d+,\d+,17\d{8},\d+\.\d\d", row) for row in rows)
    for end in (0, 1):
        degrees = collections.Counter(int(row.split(",")[end]) for row in rows)
        assert max(degrees) == 1999
        assert {node for node, degree in degrees.items() if degree > 40} == {0, 1}
        assert 160 < degrees[0] < 260


def test_attributes_and_weights_leave_the_edges_alone(generate):
    edges = generate("social", 200)
    triples = generate("social", 200, "--attributes", "--weights")
    assert triples[:len(edges)] == edges and len(triples) == len(edges) + 8 * 200
    assert len({o for _, p, o in triples if p not in ("follows", "weight")}) == 7 * 200


def test_the_bibliography_is_seeded_and_keeps_each_subject_together(generate, script):
    triples = generate("bibliography", 30_000)
    lines = script("generate.py", "bibliography", 30_000).stdout.splitlines()
    assert 29_000 < len(set(lines)) == len(lines) < 31_000
    subjects = [subject for subject, _ in itertools.groupby(line.split()[0] for line in lines)]
    assert len(subjects) == len(set(subjects))
    assert generate("bibliography", 30_000) == triples
    assert generate("bibliography", 30_000, "--seed", 2) != triples
    assert generate("bibliography", 1)


def test_the_bibliography_has_the_declared_types_and_skewed_citations(generate):
    triples = generate("bibliography", 30_000)
    found = {(p, o.partition("^^")[2] or "string" if o[0] == '"' else None) for _, p, o in triples}
    assert found == {(local_name(iri), kind) for iri, kind in bibliography.PREDICATES.items()}
    assert all(re.fullmatch(r'"\d+\.\d+"\^\^double', o) for _, p, o in triples if p == "score")
    uses = collections.Counter(p for _, p, _ in triples)
    assert 0.55 < uses["doi"] / uses["title"] < 0.65
    authors = collections.Counter(s for s, p, _ in triples if p == "author")
    assert len(authors) == uses["title"] and set(authors.values()) == {1, 2, 3, 4, 5}
    citations = graph_of(triples, "cites")
    cited = [degree for _, degree in citations.in_degree]
    assert max(cited) > 15 * statistics.median(cited)
    assert sum(networkx.triangles(citations.to_undirected()).values()) / 3 > uses["cites"] / 20


def test_people_all_reach_each_other_and_are_referred_to_in_mixed_types(generate):
    triples = generate("people", 300)
    knows = graph_of(triples, "knows")
    assert networkx.is_strongly_connected(knows) and {n for _, n in knows.out_degree} == {2}
    assert [o for s, p, o in triples if (s, p) == ("n77", "label")] == \
        ['"item 77"@en', '"Ding 77"@de']
    codes = {o for _, p, o in triples if p == "code"}
    assert 100 < sum(o in codes for _, p, o in triples if p == "ref") < 200
    assert {o.partition("^^")[2] for _, p, o in triples if p == "numberRef"} == \
        {"integer", "decimal", "double"}
    assert generate("people", 300) == triples != generate("people", 300, "--seed", 2)


@pytest.mark.skipif(not wordnet.DEBIAN_FOLDER.is_dir(), reason="wordnet-base is not installed")
def test_wordnet_has_every_synset_under_a_name_of_its_own(script):
    text = script("generate.py", "wordnet").stdout.replace(wordnet.NAMESPACE, "")
    assert len(set(re.findall(r"(?m)^(\S+) <gloss>", text))) == 117_659  # see wnstats(7WN)
    assert "<dog.n.01> <hypernym> <canine.n.02> .\n" in text
    assert '<car.n.01> <http://www.w3.org/2000/01/rdf-schema#label> "automobile"@en .\n' in text


def test_missing_wordnet_files_name_the_package(script, tmp_path):
    assert "wordnet-base" in script("generate.py", "wordnet", "--folder", tmp_path, status=1).stderr


def test_the_wikidata_shaped_graph_fits_its_queries(generate, tmp_path):
    (tmp_path / "q.txt").write_text(
        f"1,?x (<{WDT}P31>/(<{WDT}P279>)*) <{WD}Q5>\n2,<{WD}Q64> (<{WDT}P131>)* ?x\n"
        f"3,?x <{WDT}P999> <{WD}Q7> . OPTIONAL {{ <{WD}Q8> <{WDT}P625> ?y . }}\n"
        f"4,?x (<{WDT}P40>)+ <{WD}Q9>\n")
    triples = generate("wikidata", 100_000, tmp_path / "q.txt")
    assert 95_000 < len(triples) < 105_000
    assert triples == generate("wikidata", 100_000, tmp_path / "q.txt")

    classes = graph_of(triples, "P279")
    assert not networkx.is_directed_acyclic_graph(classes)
    assert networkx.dag_longest_path_length(networkx.condensation(classes)) > 8
    assert len(networkx.ancestors(graph_of(triples, "P31", "P279"), "Q5")) > 1000
    assert networkx.descendants(graph_of(triples, "P131"), "Q64")
    children = graph_of(triples, "P40")
    assert networkx.ancestors(children, "Q9") and networkx.dag_longest_path_length(children) > 4
    assert "Q7" in graph_of(triples, "P999") and "Q8" in graph_of(triples, "P625")


@pytest.mark.parametrize("triples", [1, 20_000])
def test_the_wikidata_shaped_graph_has_every_term_of_wdbench(script, wdbench, triples):
    files = sorted(wdbench.glob("*.txt"))
    asked = {iri for file in files for iri in re.findall("<.*?>", file.read_text())}
    assert asked <= set(script("generate.py", "wikidata", triples, *files).stdout.split())


def test_the_filter_keeps_direct_properties_only(script):
    kept = f'<{WD}Q1> <{WDT}P31> <{WD}Q5> .\n_:b\t<{WDT}P1> "x" .\n'
    dropped = (f'<{WD}Q1> <http://schema.org/name> "x <{WDT}P31>" .\n# <{WDT}P31> \n'
               f'<{WD}Q1> <{WDT[:-1]}-normalized/P1> "x" .\n<{WDT}P31> <p> <{WDT}P31> .\n')
    assert script("direct_properties.py", stdin=dropped + kept).stdout == kept
