"""Typical Cypher on accounts and their payments, and path queries in both of our languages.

$a and $b stand for the ids of two accounts. Kuzu lets a pattern use an edge twice, so the queries
are such that this changes no answer.
"""

from typing import NamedTuple


class Query(NamedTuple):
    name: str
    cypher: str
    kuzu: str | None = None  # if Kuzu spells it otherwise


_ENDS = "(a:Account {id: $a})%s(b:Account {id: $b})"

QUERIES = [
    Query("look-up by id", "MATCH (a:Account {id: $a}) RETURN a.name, a.country, a.balance"),
    Query("look-up by name", "MATCH (a:Account) WHERE a.name = 'holder $b' RETURN a.id"),
    Query("the payments of one account",
          "MATCH (a:Account {id: $a})-[p:PAYS]-(b:Account) "
          "RETURN b.name, p.amount, p.time ORDER BY p.time"),
    Query("two hops, by amount",
          "MATCH (a:Account {id: $a})-[p:PAYS]->(b:Account)-[q:PAYS]->(c:Account) "
          "WHERE p.amount > 2000 AND q.amount < p.amount RETURN count(DISTINCT c)"),
    Query("three hops, in time order",
          "MATCH (a:Account {id: $a})-[p:PAYS]->(:Account)-[q:PAYS]->(:Account)-[r:PAYS]->"
          "(d:Account) WHERE p.time < q.time AND q.time < r.time AND d.balance > 20000 "
          "RETURN count(*), max(r.amount)"),
    Query("two hops between two countries",
          "MATCH (a:Account {country: 'C1'})-[:PAYS]->(:Account)-[:PAYS]->"
          "(c:Account {country: 'C2'}) RETURN count(*)"),
    Query("accounts by country",
          "MATCH (a:Account) RETURN a.country AS country, count(*), avg(a.balance) "
          "ORDER BY country"),
    Query("payments by country",
          "MATCH (a:Account)-[p:PAYS]->(:Account) RETURN a.country AS country, sum(p.amount) "
          "ORDER BY country"),
    Query("large payments in one quarter",
          "MATCH (:Account)-[p:PAYS]->(:Account) "
          "WHERE p.amount > 5000 AND p.time >= 1711929600 AND p.time < 1719792000 "
          "RETURN count(*)"),
    Query("top ten payments",
          "MATCH (a:Account)-[p:PAYS]->(b:Account) RETURN a.name, b.name, p.amount, p.time "
          "ORDER BY p.amount DESC, p.time LIMIT 10"),
    Query("top ten payees",
          "MATCH (:Account)-[:PAYS]->(b:Account) WITH b, count(*) AS n "
          "RETURN b.id, n ORDER BY n DESC, b.id LIMIT 10"),
    Query("accounts within four hops",
          "MATCH (a:Account {id: $a})-[:PAYS*1..4]->(b:Account) RETURN count(DISTINCT b)"),
    Query("shortest path",
          f"MATCH p = shortestPath({_ENDS % '-[:PAYS*]->'}) RETURN length(p)",
          f"MATCH p = {_ENDS % '-[:PAYS* SHORTEST]->'} RETURN length(p)"),
    Query("cheapest path",
          f"MATCH p = ANY CHEAPEST {_ENDS % '-[r:PAYS COST r.amount]->+'} RETURN cost(p)",
          f"MATCH {_ENDS % '-[r:PAYS* WSHORTEST(amount)]->'} RETURN cost(r)"),
]

_EACH = "EACH (?x, ?e, ?y ~ ?r)"
_FROM = "?a a :Account ; :id $a ."
_BOTH = f"{_FROM} ?b a :Account ; :id $b ."
_LENGTHS = "MATCH p = ANY SHORTEST (a:Account {id: $a})-[:PAYS]->+(b) RETURN sum(length(p))"

#: A name, GQL and SPARQL. With `~`, SPARQL too tells parallel edges apart. Searches of the whole
#: graph go before the short ones that need the same arrays, so that both languages have theirs. It
#: takes two, since GQL's first needs no reifiers.
TWINS = [
    ("ANY SHORTEST to every account", _LENGTHS,
     f"SELECT (SUM(path:length(?p)) AS ?n) {{ {_FROM} "
     f"?a ANY SHORTEST (:PAYS+ AS ?p {_EACH} {{}}) ?b }}"),
    ("count of ALL SHORTEST to every account",
     "MATCH ALL SHORTEST (a:Account {id: $a})-[:PAYS]->+(b) RETURN count(*)",
     f"SELECT (COUNT(*) AS ?n) {{ {_FROM} ?a ALL SHORTEST (:PAYS+ {_EACH} {{}}) ?b }}"),
    ("ANY SHORTEST between two",
     f"MATCH p = ANY SHORTEST {_ENDS % '-[:PAYS]->+'} RETURN length(p)",
     f"SELECT (path:length(?p) AS ?n) {{ {_BOTH} "
     f"?a ANY SHORTEST (:PAYS+ AS ?p {_EACH} {{}}) ?b }}"),
    ("ALL SHORTEST between two",
     f"MATCH p = ALL SHORTEST {_ENDS % '-[:PAYS]->+'} RETURN count(*)",
     f"SELECT (COUNT(*) AS ?n) {{ {_BOTH} ?a ALL SHORTEST (:PAYS+ AS ?p {_EACH} {{}}) ?b }}"),
    ("trails of up to five edges",
     "MATCH (a:Account {id: $a})-[:PAYS*1..5]->(b) RETURN count(*)",
     f"SELECT (COUNT(*) AS ?n) {{ {_FROM} ?a TRAIL (:PAYS{{1,5}} {_EACH} {{}}) ?b }}"),
    ("ANY SHORTEST by amounts over 5000",
     "MATCH ANY SHORTEST (a:Account {id: $a})-[r:PAYS WHERE r.amount > 5000]->+(b) "
     "RETURN count(*)",
     f"SELECT (COUNT(*) AS ?n) {{ {_FROM} ?a ANY SHORTEST "
     f"(:PAYS+ {_EACH} {{ ?r :amount ?m FILTER(?m > 5000) }}) ?b }}"),
    ("ANY CHEAPEST between two",
     f"MATCH p = ANY CHEAPEST {_ENDS % '-[r:PAYS COST r.amount]->+'} RETURN length(p)",
     f"SELECT (path:length(?p) AS ?n) {{ {_BOTH} ?a ANY CHEAPEST "
     f"(:PAYS+ AS ?p {_EACH} {{ ?r :amount ?m }} COST (?m AS ?total)) ?b }}"),
    ("ANY SHORTEST in time order",
     "MATCH ANY SHORTEST (a:Account {id: $a})-[r:PAYS WHILE r.time > PREV(r.time)]->+(b) "
     "RETURN count(*)",
     f"SELECT (COUNT(*) AS ?n) {{ {_FROM} ?a ANY SHORTEST "
     f"(:PAYS+ {_EACH} {{ ?r :time ?t }} WHILE (?t > PREV(?t))) ?b }}"),
    ("to every account, beside SPARQL with no `~`", _LENGTHS,
     f"SELECT (SUM(path:length(?p)) AS ?n) {{ {_FROM} ?a ANY SHORTEST (:PAYS+ AS ?p) ?b }}"),
]
