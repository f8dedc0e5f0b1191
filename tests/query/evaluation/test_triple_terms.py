"""Triple terms and base directions on their ways out and in: formats, updates, SERVICE, HTTP."""

import csv
import io
import json
import re
import urllib.request
from urllib.parse import unquote, urlencode
from xml.etree import ElementTree

import pytest

PREFIX = "PREFIX : <urn:> "
TRICKY = r'<<( :a :says <<( :b :wrote "x, \"y\"\t<z>\n"@ar--rtl )>> )>>'
DATA = f"""
    :a :pays :b ~ :t1 {{| :day 3 |}} ~ :t2 {{| :day 9 |}} .
    :b :pays :c .
    :c :quotes {TRICKY} .
    :c :doubts <<( _:who :owes 1 )>> . _:who :name "Ann" ."""
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Store:
    def __init__(self, pathfinder, db):
        self.pathfinder, self.db = pathfinder, db

    def update(self, text):
        return self.pathfinder("update", "--db", self.db, PREFIX + text)

    def run(self, text, name="tsv", *flags, status=0):
        return self.pathfinder("query", "--db", self.db, "--format", name, *flags, PREFIX + text,
                               status=status)

    def rows(self, text, *flags):
        """With `<urn:a>` written as `a`."""
        lines = self.run(text, "tsv", *flags).stdout.splitlines()[1:]
        return sorted(line.replace("<urn:", "").replace(">>", "}}").replace(">", "")
                      .replace("}}", ">>").replace("\t", " ") for line in lines)


@pytest.fixture
def store(pathfinder, db):
    made = Store(pathfinder, db)
    made.update(f"INSERT DATA {{ {DATA} }}")
    return made


QUOTE = "SELECT ?t { :c :quotes ?t }"


def test_json_nests_the_parts(store):
    def iri(name):
        return {"type": "uri", "value": "urn:" + name}

    def triple(*parts):
        return {"type": "triple", "value": dict(zip(["subject", "predicate", "object"], parts))}
    text = {"type": "literal", "value": 'x, "y"\t<z>\n', "xml:lang": "ar", "its:dir": "rtl"}
    assert json.loads(store.run(QUOTE, "json").stdout)["results"]["bindings"] == [
        {"t": triple(iri("a"), iri("says"), triple(iri("b"), iri("wrote"), text))}]


def test_xml_nests_the_parts(store):
    root = ElementTree.fromstring(store.run(QUOTE, "xml").stdout)
    outer = root.find(".//{*}binding/{*}triple")
    assert outer.findtext("{*}predicate/{*}uri") == "urn:says"
    text = outer.find("{*}object/{*}triple/{*}object/{*}literal")
    assert text.text == 'x, "y"\t<z>\n'
    assert text.get("{http://www.w3.org/XML/1998/namespace}lang") == "ar"
    assert text.get("{http://www.w3.org/2005/11/its}dir") == "rtl"


def test_csv_tsv_and_table_keep_a_term_in_its_cell(store):
    assert list(csv.reader(io.StringIO(store.run(QUOTE, "csv").stdout)))[1:] == [
        ['<<( urn:a urn:says <<( urn:b urn:wrote "x, ""y""\t<z>\n" )>> )>>']]
    assert store.run(QUOTE).stdout.splitlines()[1:] == [re.sub(r":(\w+)", r"<urn:\1>", TRICKY)]
    assert store.run(QUOTE, "table").stdout.splitlines()[2].startswith(
        '<<( :a :says <<( :b :wrote "x, ')
    assert 'label="<<( :a :pays :b )>>"' in store.run("DESCRIBE :t1", "dot").stdout


def test_a_computed_term_keeps_its_blank_node_in_a_long_answer(store):
    numbers = " ".join(map(str, range(150)))
    rows = store.rows(f"""SELECT ?who (<<( ?who :has ?new )>> AS ?t) ?new {{
        ?who :name ?name VALUES ?i {{ {numbers} }} VALUES ?j {{ {numbers} }}
        BIND(BNODE() AS ?new) }}""", "--threads", "2")
    assert len(set(rows)) == 150 * 150
    for row in rows:
        who, *term, new = row.split()
        assert term == ["<<(", who, "has", new, ")>>"]


def test_a_template_gives_each_solution_its_own_blank_nodes(store):
    template = "_:x :about ?s . ?s :holds <<( _:x :q <<( ?s :r _:x )>> )>> ~ {| :new true |}"
    where = "{ ?s :pays ?o }"
    check = """SELECT ?s { ?x :about ?s .
        ?s :holds <<( ?x :q <<( ?s :r ?x )>> )>> {| :new true |} FILTER NOT EXISTS {
        ?x :about ?other FILTER(?other != ?s) } }"""
    graph = store.run(f"CONSTRUCT {{ {template} }} {where}", "nt").stdout
    copy = Store(store.pathfinder, store.db.with_name("copy"))
    store.pathfinder("load", "--db", copy.db, "--format", "nt", "-", stdin=graph)
    store.update(f"INSERT {{ {template} }} WHERE {where}")
    assert store.rows(check) == copy.rows(check) == ["a", "b"]


def test_a_template_leaves_out_what_rdf_does_not_allow(store):
    template = """{ ?t :p 1 . :s ?t 1 . :s :p <<( ?t :p 1 )>>, <<( :s ?t 1 )>>, <<( ?n :p 1 )>>,
                    <<( :s :p ?unbound )>> . :s :p <<( :s :p ?n )>> %s }"""
    where = "{ :c :doubts ?t BIND('a b' AS ?n) }"
    assert store.run(f"CONSTRUCT {template % ''} {where}", "nt").stdout == (
        '<urn:s> <urn:p> <<( <urn:s> <urn:p> "a b" )>> .\n')
    before = store.rows("SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }")
    store.update(f"INSERT {template % 'GRAPH ?t { :s :p 1 }'} WHERE {where}")
    after = store.rows("SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }")
    assert [row for row in after if row not in before] == ['s p <<( s p "a b" )>> ']


def test_updates_delete_by_pattern_and_by_name(store):
    days = "SELECT ?r ?d { << :a :pays :b ~ ?r >> OPTIONAL { ?r :day ?d } }"
    store.update("DELETE { << ?s :pays ?o ~ ?r >> } WHERE { ?s :pays ?o ~ ?r {| :day 9 |} }")
    assert store.rows(days) == ["t1 3"]
    store.update("DELETE WHERE { ?s :pays ?o ~ ?r {| :day ?d |} }")
    assert store.rows(days) == []
    assert store.rows("SELECT * { ?s :pays ?o }") == ["b c"]
    store.update(f"DELETE DATA {{ :c :quotes {TRICKY.replace('@ar', '@AR')} }}")
    store.update("DELETE WHERE { :c :doubts <<( ?who :owes 1 )>> . ?who :name 'Ann' }")
    assert store.rows("SELECT * { :c ?p ?o }") == []


def test_describe_has_the_annotations_and_the_blank_nodes_inside_terms(store):
    def subjects(name):
        return {line.split()[0][:8] for line in store.run(f"DESCRIBE {name}", "nt").stdout.split(
            " .\n") if line}
    assert subjects(":a") == {"<urn:a>", "<urn:t1>", "<urn:t2>"}
    assert '"Ann"' in store.run("DESCRIBE :c", "nt").stdout


def test_a_term_built_too_deep_fails_the_query(store):
    binds = " ".join(f"BIND(<<( :s :p ?t{i} )>> AS ?t{i + 1})" for i in range(65))
    done = store.run(f"SELECT ?t65 {{ BIND(1 AS ?t0) {binds} }}", status=1)
    assert "limit of 64" in done.stderr


@pytest.mark.parametrize("pattern, words", [
    ("<<( :a :pays :b )>> :day ?d", "never a subject"),
    ("<< :a :payss ?o >> :day ?d", "did you mean :pays?"),
    ("<< :a :payss :b >> :day ?d", "did you mean :pays?"),
    (":b :pays :c {| :day ?d |}", "only a triple that has a reifier"),
])
def test_a_slip_gets_a_warning(store, pattern, words):
    assert words in store.run(f"SELECT * {{ {pattern} }}").stderr


def test_a_term_that_is_only_inside_another_gets_no_warning(store):
    assert store.run("SELECT * { :c :doubts <<( ?s :wrote ?o )>> }").stderr == ""


def test_service_sends_and_receives_triple_terms(store, serve):
    server = serve("--db", store.db)

    def rows(pattern):
        return store.rows(pattern.replace("<there>", f"<{server.sparql}>"),
                          "--allow-remote", server.url)
    assert rows("SELECT ?d { SERVICE <there> { :a :pays :b {| :day ?d |} } }") == ["3", "9"]
    assert rows("SELECT ?x { :c ?p ?t SERVICE <there> { ?x ?p ?t } }") == ["c"]
    assert rows("""SELECT ?name { SERVICE <there> { :c :doubts ?t . ?who :name ?name }
                   FILTER(SUBJECT(?t) = ?who) }""") == ['"Ann"']


@pytest.mark.parametrize("version, warns", [("1.2", False), ("1.1", False), ("9", True)])
def test_an_unknown_version_gets_a_warning_and_an_answer(serve, store, version, warns):
    server = serve("--db", store.db, "--allow-update")
    query = "ASK { << ?s ?p ?o >> }"
    update = b"INSERT DATA { <urn:s> <urn:p> 1 }"
    for url, body, media_type in [
            ("?" + urlencode({"query": query, "version": version}), None, ""),
            ("?" + urlencode({"query": f'VERSION "{version}" {query}'}), None, ""),
            ("", query.encode(), f"application/sparql-query; version={version}"),
            ("", update, f'application/sparql-update; version="{version}"')]:
        headers = {"Accept": f"application/sparql-results+json; version={version}"}
        headers.update({"Content-Type": media_type} if body else {})
        with DIRECT.open(urllib.request.Request(server.sparql + url, body, headers)) as response:
            assert ("version" in unquote(response.headers.get("Pathfinder-Warning", ""))) == warns
            assert response.status == 204 or json.load(response)["boolean"]


def test_the_service_description_names_the_version(serve, store):
    with DIRECT.open(serve("--db", store.db).sparql) as response:
        assert b"http://www.w3.org/ns/sparql#version-1.2>" in response.read()
