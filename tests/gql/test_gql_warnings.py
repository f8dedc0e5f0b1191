"""A slip in GQL gets a warning with its place and its cure, and a sound query gets none."""

import pytest

DATA = """
@prefix : <http://example.org/> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:ann a :Person ; :name "Ann Lee" ; :age 42 ; :born "1983-05-01"^^xsd:date ; :zip "78701" ;
  :WORKS_AT :acme {| :since 2010 |} ; :knows :bob .
:bob a :Person ; :name "Robert"@en ; :age 7 .
:acme a :Company ; :code "AUS" .
"""


@pytest.fixture(scope="module")
def warnings_of(pathfinder, tmp_path_factory):
    db = tmp_path_factory.mktemp("warnings") / "db"
    pathfinder("load", "--db", db, "--format", "ttl", "-", stdin=DATA)

    def run(query):
        """Each as (the text that it underlines, the whole of it)."""
        first, *messages = pathfinder("query", "--db", db, query).stderr.split("warning: ")
        assert first == ""
        found = []
        for message in messages:
            _, line, carets, advice = message.splitlines()
            assert advice.strip()
            found.append((line[carets.index("^"):len(carets)], message))
        return found

    return run


@pytest.mark.parametrize("query, place, words", [
    ("MATCH (p:person) RETURN p", "person", "mean Person?"),
    ("MATCH (p:Persn) RETURN p", "Persn", "mean Person?"),
    ("MATCH ()-[:worksAt]->(c) RETURN c", "worksAt", "mean WORKS_AT?"),
    ("MATCH (p:Person) RETURN p.nmae", "nmae", "mean name?"),
    ("MATCH (p:Person) WHERE p.aeg > 1 RETURN p", "aeg", "mean age?"),
    ("MATCH (p:knows) RETURN p", "knows", "it is an edge type"),
    ("MATCH ()-[:Company]->(c) RETURN c", "Company", "it is a label"),
    ("MATCH ()-[:name]->(c) RETURN c", "name", "it is a property key"),
    ("MATCH (p:Person) RETURN p.knows", "knows", "it is an edge type"),

    ("MATCH (p {age: '42'}) RETURN p", "'42'", "never a string"),
    ("MATCH (p) WHERE p.age = '42' RETURN count(*)", "'42'", "mean 42?"),
    ("MATCH (p) WHERE '40' < p.age RETURN p", "'40'", "its values are like 7"),
    ("MATCH (p {zip: 78701}) RETURN p", "78701", "mean '78701'?"),
    ("MATCH (p) WHERE p.born = '1983-05-01' RETURN p", "'1983-05-01'", "mean date('1983-05-01')?"),
    ("MATCH (p) WHERE p.born > datetime('1980') RETURN p", "datetime('1980')", "like date("),
    ("MATCH (p) WHERE p.age STARTS WITH '4' RETURN p", "'4'", "never a string"),
    ("MATCH (c {code: 'aus'}) RETURN c", "'aus'", "mean 'AUS'?"),
    ("MATCH (c) WHERE c.code IN ['aus'] RETURN c", "['aus']", "mean 'AUS'?"),
    ("MATCH (p {name: 'ann lee'}) RETURN p", "'ann lee'", "mean 'Ann Lee'?"),
    ("MATCH (p {name: 'Robret'}) RETURN p", "'Robret'", "mean 'Robert'?"),
    ("MATCH (c {code: 'WLG'}) WITH c MATCH (c)--(p) RETURN p", "'WLG'", "never 'WLG'"),
    ("MATCH ()-[r {since: '2010'}]->() RETURN r", "'2010'", "mean 2010?"),

    ("MATCH (:Company)-[:WORKS_AT]->(p) RETURN p", "WORKS_AT", "()-[:WORKS_AT]->(:Company)"),
    ("MATCH (p:Person)<-[:WORKS_AT]-(:Company) RETURN p", "WORKS_AT", "(:Person)-[:WORKS_AT]->"),
    ("MATCH ({code: 'AUS'})-[:WORKS_AT]->(p) RETURN p", "WORKS_AT", "the other way"),
    ("MATCH (:Company)-[:WORKS_AT*]->(p) RETURN p", "WORKS_AT", "the other way"),

    ("MATCH (c:Company) WHERE c.age + 1 > 2 RETURN c", "c.age + 1 > 2", "null for every row"),
])
def test_a_slip_gets_one_warning(warnings_of, query, place, words):
    [(underlined, message)] = warnings_of(query)
    assert underlined == place
    assert words in message


@pytest.mark.parametrize("query", [
    "MATCH (p {name: 'Robert'})-[:knows]->(x) RETURN x",
    "MATCH (p {name: 'Robert'})-[:WORKS_AT]->(x) RETURN x",
    "MATCH (p:Person {age: 42.0, name: 'Robert'}) RETURN p",
    "MATCH (p) WHERE p.age > 100 RETURN p",
    "MATCH (p) WHERE p.name STARTS WITH 'Z' RETURN p",
    "MATCH (p:Person) WHERE p.zip > '7' OR p.age = 42 RETURN p",
    "MATCH (c:Company) OPTIONAL MATCH (c)-[:WORKS_AT]->(x {age: 'old'}) RETURN c, x",
    "MATCH (p:Person) WHERE NOT EXISTS { (p {name: 'Zed'}) } AND p.age > 50 RETURN p",
    "MATCH (c:Company)-[:knows]->(x) RETURN x",
])
def test_a_sound_query_gets_none(warnings_of, query):
    assert warnings_of(query) == []


def test_triples_that_are_all_in_named_graphs_are_pointed_to(pathfinder, db):
    pathfinder("load", "--db", db, "--format", "nq", "-", stdin="<urn:a> <urn:p> <urn:b> <urn:g> .")
    assert "--union-default-graph" in pathfinder("query", "--db", db, "MATCH (n) RETURN n").stderr
