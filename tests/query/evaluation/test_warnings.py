"""A slip gets a warning with its place and its cure, and a sound query gets none."""

import re

import pytest

XSD = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> "
MATH = "PREFIX math: <http://www.w3.org/2005/xpath-functions/math#> "
ROUTES = ":a TRAIL (:route+ AS ?p EACH (?x, ?e, ?y) { %s }) ?to"
IN_ORDER = ":gimp TRAIL (:depends+ EACH (?x, ?e, ?y ~ ?r) { ?x :size ?t } WHILE (%s)) ?to"


@pytest.fixture(scope="module")
def data(dataset):
    return dataset(XSD + """
        :gimp :depends :gtk ; :size 9 ; :name "GIMP"@en ; :born "1996-02-15"^^xsd:date ; a :App .
        :gtk :depends :libxml2 ; :size 4 ; :name "GTK"@en ; :code "12" ; a :Lib .
        :libxml2 a :Lib .
        :a :route :b . [] :from :a ; :to :b ; :airline :BA .
        :graph { :a :in :b }""")


def warnings_of(data, query):
    """Each as (the text that it underlines, the whole of it)."""
    first, *messages = data.run(XSD + MATH + "\n" + query).stderr.split("warning: ")
    assert first == ""
    found = []
    for message in messages:
        place, line, carets, advice = message.splitlines()
        assert re.match(r"line \d+, column \d+: ", place) and advice.strip()
        found.append((line[carets.index("^"):len(carets)], message))
    return found


@pytest.mark.parametrize("query, place, words", [
    ("SELECT * { :gimpp ALL SHORTEST (:depends+ AS ?p) :libxml2 }", ":gimpp", "mean :gimp?"),
    ("SELECT * { :gimp :depends+ :libxm2 }", ":libxm2", "subject or object :libxm2"),
    ("SELECT * { :gump :depends ?x }", ":gump", "mean :gimp?"),
    ("SELECT * { ?x a :app }", ":app", "mean :App?"),
    ("SELECT * { :gimp ANY ((:depnds/:size) AS ?p) ?x }", ":depnds", "mean :depends?"),
    ("SELECT * { ?x <https://other.org/depends> ?y }", "<https://other.org/depends>", ":depends?"),
    ("SELECT * { <https://example.org/gtk> ?p ?o }", "<https://example.org/gtk>", "mean :gtk?"),
    ("SELECT * { ?x :gimp ?y }", ":gimp", "has the predicate :gimp"),
    ("SELECT * { ?x :name 'GIMP' }", "'GIMP'", 'mean "GIMP"@en?'),
    ("SELECT * { ?x :size '9' }", "'9'", "mean 9?"),
    ("SELECT * { GRAPH :grahp { ?s ?p ?o } }", ":grahp", "mean :graph?"),
    ("SELECT * FROM :nowhere { ?s ?p ?o }", ":nowhere", "no graph :nowhere"),
    ("SELECT * { VALUES ?x { :gimpp } ?x :depends ?y }", ":gimpp", "mean :gimp?"),
    ("SELECT * { ?x :depends ?y FILTER(?y = :gtkk) }", ":gtkk", "mean :gtk?"),
    ("SELECT * { ?x a ?t FILTER EXISTS { ?x :sise ?s } }", ":sise", "mean :size?"),
    ("SELECT (COUNT(*) AS ?n) { :gimpp :depends+ ?x }", ":gimpp", "mean :gimp?"),
    ("ASK { :gimpp :depends ?x }", ":gimpp", "mean :gimp?"),
    ("CONSTRUCT { ?x :new ?y } { ?x :dependz ?y }", ":dependz", "mean :depends?"),
    ("DESCRIBE :gimpp", ":gimpp", "mean :gimp?"),
    ("SELECT * { %s }" % (ROUTES % "[] :from ?x ; :airlin []"), ":airlin", "mean :airline?"),

    ("SELECT * { VALUES ?al { :UA } %s }" % (ROUTES % "[] :airline ?al"), "?al", "local to EACH"),
    ("SELECT * { %s VALUES ?al { :UA } }" % (ROUTES % "[] :airline ?al"), "?al", "local to EACH"),
    ("SELECT ?al { %s }" % (ROUTES % "FILTER EXISTS { [] :airline ?al }"), "?al", "local to EACH"),
    ("ASK { { SELECT ?al { %s } } }" % (ROUTES % "[] :airline ?al"), "?al", "local to EACH"),
    ("SELECT * { VALUES ?v { 1 } %s }" % (ROUTES % "BIND(2 AS ?v)"), "?v", "WITH (?v)"),
    ("SELECT * { %s }" % (IN_ORDER % "?t < PREV(?t) + '1'"), "PREV(?t) + '1'", "for every row"),
    ("SELECT * { %s }" % (IN_ORDER % "?t < PREV(?y)"), "?t < PREV(?y)", "an error for every"),
    ("SELECT * { %s }" % (IN_ORDER % "?t > PREV(?tt) || ?tt"), "?tt", "unbound in WHILE"),
    ("SELECT * { VALUES ?v { 1 } %s }" % (IN_ORDER % "?t > PREV(?t) + ?v"), "?v", "WITH (?v)"),

    ("SELECT * { ?x :size ?s FILTER(math:sqr(?s) > 1) }", "math:sqr(?s)", "math#sqrt>?"),
    ("SELECT (:strlen('a') AS ?n) {}", ":strlen('a')", "mean STRLEN?"),
    ("SELECT (math:pow(2) AS ?n) {}", "math:pow(2)", "give it 2"),
    ("SELECT * { ?x :name ?n FILTER REGEX(?n, 'G(') }", "'G('", "a ( is not closed"),
    ("SELECT * { ?x :depends ?x FILTER REGEX(?x, '*') }", "'*'", "nothing before it"),
    ("SELECT * { ?x :name ?n FILTER REGEX(?n, 'G', 'g') }", "'G'", "its flags"),
    ("SELECT * { VALUES ?r { 'a' '[' } FILTER REGEX('a', ?r) }", "?r", "a [ is not closed"),
    ("SELECT (REPLACE('a', 'b*', '') AS ?r) {}", "'b*'", "the empty string"),
    ("SELECT (REPLACE('a', 'a', '$') AS ?r) {}", "'$'", "this replacement"),
    ("SELECT * { ?x :born ?b FILTER(?b > '1990-01-01'^^xsd:dateTime) }",
     "'1990-01-01'^^xsd:dateTime", "give it the type xsd:date"),
    ("SELECT * { ?x :size '9,5'^^xsd:decimal }", "'9,5'^^xsd:decimal", '"1.5"^^xsd:decimal'),
    ("SELECT * { VALUES ?d { 'x'^^xsd:datetime } }", "'x'^^xsd:datetime", "#dateTime>?"),
    ("ASK { FILTER('2000-01-01T12:00:00+01:00'^^xsd:dateTime >\n?d) } VALUES ?d { 1 }",
     "'2000-01-01T12:00:00+01:00'^^xsd:dateTime >", "?d is unbound"),
    ("ASK { ?x :born ?b FILTER(xsd:dateTime('1996-02-15T12:00:00+01:00') > ?b) }",
     "xsd:dateTime('1996-02-15T12:00:00+01:00') > ?b", "no time zone"),

    *((f"SELECT ({name}(?s) AS ?n) {{ ?x a ?t OPTIONAL {{ ?x :size ?s }} }} GROUP BY ?t",
       f"{name}(?s)", "COALESCE") for name in ["SUM", "AVG", "MIN", "GROUP_CONCAT"]),
    ("SELECT (COALESCE(SUM(?s), 0) AS ?n) { ?x a ?t OPTIONAL { ?x :size ?s } }", "SUM(?s)", "row"),
    ("SELECT (SUM(?c) AS ?n) { ?x :code ?c }", "SUM(?c)", '"12" is no number'),

    ("SELECT * { ?x :code ?c FILTER(?c > 5) }", "?c > 5", '?c is "12"'),
    ("SELECT * { ?x :size ?s FILTER(?s > 0 && ?z > 1) }", "?z > 1", "?z is unbound"),
    ("SELECT * { ?x a ?t OPTIONAL { ?x :name ?n FILTER(?n > 1) } }", "?n > 1", "every row"),
    ("SELECT ?t { ?x a ?t } GROUP BY ?t HAVING(?n > 1)", "?n > 1", "?n is unbound"),

    ("SELECT * { ?x a ?t FILTER EXISTS { SELECT ?x { ?x :size ?s } ORDER BY ?s LIMIT 1 } }",
     "LIMIT 1", "for each value that ?x"),
    ("SELECT * { %s }" % (ROUTES % "{ SELECT ?y { [] :to ?y } LIMIT 1 }"), "LIMIT 1", "?y AS ?top"),
])
def test_a_slip_gets_one_warning(data, query, place, words):
    [(underlined, message)] = warnings_of(data, query)
    assert underlined == place
    assert words in message


@pytest.mark.parametrize("query", [
    "SELECT * { :libxml2 ALL SHORTEST (:depends+ AS ?p) :gimp }",
    "SELECT * { ?x :depends|:suggests ?y OPTIONAL { ?x :comment ?c } }",
    "SELECT * { :libxml2 :depends ?y OPTIONAL { ?y :comment ?c } MINUS { ?y a :Game } }",
    "SELECT * { :libxml2 !(a|:other) ?y FILTER NOT EXISTS { ?y :broken true } }",
    "SELECT * { VALUES ?unused { :other } ?x :size ?s FILTER(?s = 9.5) }",
    "SELECT * { ?x :other ?y } LIMIT 0",
    "SELECT * { ?x a ?t OPTIONAL { ?x :size ?s } FILTER(?s > 100) }",
    "SELECT * { ?x ?p ?o FILTER(isNumeric(?o) && ?o > 100) }",
    "SELECT * { ?x :born ?b FILTER(?b < NOW()) VALUES ?v { 'x'^^xsd:token 'x'^^:t } }",
    "SELECT (MAX(?s) AS ?m) (COUNT(?s) AS ?n) { ?x a ?t OPTIONAL { ?x :size ?s } }",
    "SELECT (SUM(COALESCE(?s, 0)) AS ?n) { ?x a ?t OPTIONAL { ?x :size ?s } }",
    "SELECT (COALESCE(SUM(?s), 0) AS ?n) { ?x a ?t OPTIONAL { ?x :size ?s } } GROUP BY ?x",
    "SELECT ?x ?y { %s . ?x :route ?y }" % (ROUTES % "[] :from ?x ; :to ?y"),
    "SELECT * { %s . %s }" % (ROUTES % "[] :airline ?al", ROUTES % "[] :airline ?al"),
    "SELECT ?c { :a ANY CHEAPEST (:route EACH (?x, ?e, ?y) { BIND(1 AS ?c) } COST (?c AS ?c)) ?z }",
    "SELECT ?x ?r { %s }" % (IN_ORDER % "?t < PREV(?t) && ?r != PREV(?r)"),
    "SELECT * { %s }" % (IN_ORDER % "EXISTS { ?y a ?type }"),
    "SELECT * { :gimp :size ?s ; ANY (a EACH (?x, ?e, ?y) WITH (?s) { FILTER(?s > 1) }) ?z }",
    "SELECT * { %s }" % (ROUTES % "?x ?p ?y"),
    "SELECT * { ?x a ?t { SELECT ?x { ?x :size ?s } ORDER BY ?s LIMIT 1 } }",
    "SELECT * { GRAPH ?g { SELECT ?s { ?s ?p ?o } LIMIT 1 } }",
    "SELECT * { ?x a ?t FILTER EXISTS { { SELECT (?x AS ?top) { ?x :size ?s } LIMIT 1 } "
    "FILTER(?top = ?x) } }",
])
def test_a_sound_query_gets_none(data, query):
    assert warnings_of(data, query) == []


def test_a_term_that_was_deleted_is_missing_too(pathfinder, db):
    pathfinder("update", "--db", db, "INSERT DATA { <a:s> <a:p> <a:o>, <a:gone> }")
    assert "warning" not in pathfinder("update", "--db", db,
                                       "DELETE WHERE { ?s ?p <a:gone> }").stderr
    assert "object <a:gone>" in pathfinder("query", "--db", db, "ASK { ?s ?p <a:gone> }").stderr
    assert "object <a:gone>" in pathfinder("update", "--db", db,
                                           "DELETE WHERE { ?s ?p <a:gone> }").stderr


def test_an_empty_default_graph_beside_named_ones_is_pointed_out(dataset):
    named = dataset(":g { :a :b :c }")
    assert "--union-default-graph" in named.run("SELECT * { ?s :b ?o }").stderr
    assert named.run("SELECT * { ?s :b ?s }", "--union-default-graph").stderr == ""
    assert named.run("SELECT * { GRAPH ?g { ?s :b ?s } }").stderr == ""


def test_warnings_are_few_and_stay_text(data):
    columns = " ".join(f"('\\u001B[31m\x1b{i}'^^xsd:date AS ?x{i})" for i in range(100))
    found = warnings_of(data, f"SELECT {columns} {{}}")
    assert len(found) == 21 and "more warnings" in found[-1][1]
    assert all("\x1b" not in message for _, message in found)
