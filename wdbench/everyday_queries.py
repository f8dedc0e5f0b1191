"""Everyday questions on the bibliography, each as (name, SPARQL, SQL).

Answers are aggregates or the first rows of a total order, so that writing them costs nothing and
all engines must give the same rows in the same order. The SPARQL needs warm.PREFIXES before it.
engines/duckdb.py describes the tables, `<IRI>` in SQL, and columns whose names end in `_id`.
"""

from wdbench.graphs import EXAMPLE, local_name
from wdbench.graphs.bibliography import PREDICATES

_COUNTS = " UNION ALL ".join(
    f"SELECT '{predicate[1:-1]}' AS p, count(*) AS n FROM {local_name(predicate)}"
    for predicate in PREDICATES)

QUERIES: list[tuple[str, str, str]] = [
    ("count everything",
     "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
     f"SELECT sum(n) FROM ({_COUNTS})"),
    ("count by predicate",
     "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p ORDER BY ?p",
     f"SELECT p, n FROM ({_COUNTS}) ORDER BY p"),

    ("range of integers",
     "SELECT (COUNT(*) AS ?n) { ?s :year ?year FILTER(?year >= 2000 && ?year < 2010) }",
     "SELECT count(*) FROM year WHERE o >= 2000 AND o < 2010"),
    ("range of doubles",
     "SELECT (COUNT(*) AS ?n) { ?s :score ?score FILTER(?score > 20.5 && ?score < 40.25) }",
     "SELECT count(*) FROM score WHERE o > 20.5 AND o < 40.25"),
    ("range of dates",
     """SELECT (COUNT(*) AS ?n) { ?s :published ?date
        FILTER(?date >= "2015-03-01"^^xsd:date && ?date < "2018-09-01"^^xsd:date) }""",
     "SELECT count(*) FROM published WHERE o >= DATE '2015-03-01' AND o < DATE '2018-09-01'"),
    ("top ten by a double",
     "SELECT ?paper ?score { ?paper :score ?score } ORDER BY DESC(?score) ?paper LIMIT 10",
     "SELECT s AS paper_id, o FROM score ORDER BY o DESC, s LIMIT 10"),

    ("OPTIONAL",
     """SELECT (COUNT(*) AS ?n) (COUNT(?doi) AS ?with_doi)
        { ?paper :author ?author OPTIONAL { ?paper :doi ?doi } }""",
     "SELECT count(*), count(doi.o) FROM author LEFT JOIN doi USING (s)"),
    ("NOT EXISTS",
     """SELECT (COUNT(*) AS ?n)
        { ?paper :author ?author FILTER NOT EXISTS { ?other :cites ?paper } }""",
     "SELECT count(*) FROM author WHERE NOT EXISTS (SELECT 1 FROM cites WHERE cites.o = author.s)"),
    ("MINUS",
     "SELECT (COUNT(*) AS ?n) { ?paper :cites ?cited MINUS { ?paper :price ?price } }",
     "SELECT count(*) FROM cites ANTI JOIN price USING (s)"),

    ("AVG of doubles by class",
     """SELECT ?class (AVG(?score) AS ?mean) { ?paper a ?class ; :score ?score }
        GROUP BY ?class ORDER BY ?class""",
     """SELECT type.o AS class_id, avg(score.o) FROM type JOIN score USING (s)
        GROUP BY type.o ORDER BY type.o"""),
    ("SUM of decimals",
     "SELECT (SUM(?price) AS ?total) { ?paper :price ?price }",
     "SELECT sum(o) FROM price"),
    ("GROUP BY YEAR",
     """SELECT ?year (COUNT(*) AS ?n) { ?paper :published ?date }
        GROUP BY (YEAR(?date) AS ?year) ORDER BY ?year""",
     "SELECT year(o) AS y, count(*) FROM published GROUP BY y ORDER BY y"),
    ("COUNT(DISTINCT)",
     "SELECT (COUNT(DISTINCT ?author) AS ?n) { ?paper :author ?author }",
     "SELECT count(DISTINCT o) FROM author"),
    ("top ten by count",
     """SELECT ?cited (COUNT(*) AS ?n) { ?paper :cites ?cited }
        GROUP BY ?cited ORDER BY DESC(?n) ?cited LIMIT 10""",
     "SELECT o AS cited_id, count(*) AS n FROM cites GROUP BY o ORDER BY n DESC, o LIMIT 10"),

    ("CONTAINS",
     'SELECT (COUNT(*) AS ?n) { ?paper :title ?title FILTER(CONTAINS(?title, "graph")) }',
     "SELECT count(*) FROM title WHERE contains(o, 'graph')"),
    ("REGEX",
     """SELECT (COUNT(*) AS ?n)
        { ?paper :title ?title FILTER(REGEX(?title, "(query|search) .*data", "i")) }""",
     "SELECT count(*) FROM title WHERE regexp_matches(o, '(query|search) .*data', 'i')"),
    ("STRSTARTS",
     'SELECT (COUNT(*) AS ?n) { ?paper :title ?title FILTER(STRSTARTS(?title, "Learning")) }',
     "SELECT count(*) FROM title WHERE starts_with(o, 'Learning')"),
    ("first ten by text",
     "SELECT ?paper ?title { ?paper :title ?title } ORDER BY ?title ?paper LIMIT 10",
     "SELECT s AS paper_id, o FROM title ORDER BY o, s LIMIT 10"),

    ("star",
     """SELECT (COUNT(*) AS ?n) (SUM(?pages) AS ?total)
        { ?paper a :Article ; :venue ?venue ; :pages ?pages ; :doi ?doi ; :author ?author }""",
     f"""SELECT count(*), sum(pages.o)
         FROM type JOIN venue USING (s) JOIN pages USING (s) JOIN doi USING (s)
         JOIN author USING (s) WHERE type.o = <{EXAMPLE}Article>"""),
    ("chain",
     """SELECT (COUNT(*) AS ?n)
        { ?paper :cites ?cited . ?cited :author ?author . ?author :affiliation ?affiliation }""",
     """SELECT count(*) FROM cites JOIN author ON author.s = cites.o
        JOIN affiliation ON affiliation.s = author.o"""),
    ("triangle",
     "SELECT (COUNT(*) AS ?n) { ?a :cites ?b . ?b :cites ?c . ?a :cites ?c }",
     # Given three joins, DuckDB first pairs the citations of each cited paper, and is far slower.
     """SELECT count(*) FROM cites ab JOIN cites bc ON bc.s = ab.o
        WHERE EXISTS (SELECT 1 FROM cites ac WHERE ac.s = ab.s AND ac.o = bc.o)"""),
]
