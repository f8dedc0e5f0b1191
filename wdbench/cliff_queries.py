"""Queries that a naive plan cannot finish, each as (name, query, tuned twin).

A twin gives the same rows in the same order. Both need warm.PREFIXES before them.
"""

from wdbench.graphs import EXAMPLE
from wdbench.graphs.vocabulary import DIRECT, ENTITY

Cliff = tuple[str, str, str]

_LABELS = "?s :label ?a . ?o :label ?b ."
_SHORTEST = "ANY SHORTEST (:knows+ AS ?p)"


def people_cliffs(people: int) -> list[Cliff]:
    """For graphs/people.py."""
    return [*_ends_chosen_by_filter(people), *_joins_by_filter(), *_length_bounds()]


def wikidata_cliffs() -> list[Cliff]:
    """For graphs/wikidata.py, where every place leads to Q37 and few classes to Q12280."""
    def count(pattern: str) -> str:
        return (f"PREFIX wd: <{ENTITY}> PREFIX wdt: <{DIRECT}> "
                f"SELECT (COUNT(*) AS ?n) {{ SELECT * {{ {pattern} }} LIMIT 100000 }}")

    bridges = "?x1 wdt:P31 ?x2 . ?x2 wdt:P279* wd:Q12280 ."
    around = "?x3 wdt:P150* ?x1 ."
    in_lithuania = "?x3 (wdt:P17|wdt:P131)* wd:Q37 ."
    # The planner moves no path across a BIND.
    return [("WDBench's C2RPQ 476",
             count(f"{bridges} {around} {in_lithuania}"),
             count(f"{bridges} BIND(1 AS ?first) {around} BIND(2 AS ?second) {in_lithuania}"))]


def _ends_chosen_by_filter(people: int) -> list[Cliff]:
    def lengths(pattern: str) -> str:
        return f"SELECT (path:length(?p) AS ?length) {{ {pattern} }}"

    def ends(pattern: str) -> str:
        return f"SELECT ?s ?o {{ {pattern} }}"

    by_label = 'FILTER(?a = "item 77"@en && ?b = "item 78"@en)'
    labelled = '?s :label "item 77"@en . ?o :label "item 78"@en .'
    # No other label contains those of the last two people.
    in_a, in_b = (f'CONTAINS(LCASE({label}), "item {person}")'
                  for label, person in (("?a", people - 2), ("?b", people - 1)))
    return [
        ("ends by `=`",
         lengths(f"{_LABELS} ?s {_SHORTEST} ?o {by_label}"),
         lengths(f"{labelled} ?s {_SHORTEST} ?o")),
        ("ends by `STR`",
         lengths(f"{_LABELS} ?s {_SHORTEST} ?o "
                 f'FILTER(STR(?s) = "{EXAMPLE}n77" && STR(?o) = "{EXAMPLE}n78")'),
         lengths(f":n77 :label ?a . :n78 :label ?b . :n77 {_SHORTEST} :n78")),
        ("ends by `CONTAINS(LCASE(…))`",
         lengths(f"{_LABELS} ?s {_SHORTEST} ?o FILTER({in_a} && {in_b})"),
         lengths(f"{{ SELECT ?s {{ ?s :label ?a FILTER({in_a}) }} LIMIT 1 }} "
                 f"{{ SELECT ?o {{ ?o :label ?b FILTER({in_b}) }} LIMIT 1 }} ?s {_SHORTEST} ?o")),
        ("ends of `:knows+` by `=`",
         ends(f"{_LABELS} ?s :knows+ ?o {by_label}"),
         ends(f"{labelled} ?s :knows+ ?o")),
    ]


def _joins_by_filter() -> list[Cliff]:
    # Each pair is a pattern for the records, and one for the people they refer to.
    by_string = ("?r :ref ?b .", "?x :code ?a FILTER(?a = ?b)")
    by_str = ("?r :ref ?b .", "?x :code ?a FILTER(STR(?a) = STR(?b))")
    by_term = ("?r :ref ?b .", "?x :code ?a FILTER(sameTerm(?a, ?b))")
    by_number = ("?r :numberRef ?b .", "?x :number ?a FILTER(?a = ?b)")
    strings = ("?r :ref ?b .", "?x :code ?b")
    numbers = ("{ SELECT (xsd:integer(?b) AS ?a) { ?r :numberRef ?b } }",
               "SELECT * { ?x :number ?a }")
    join = "SELECT (COUNT(*) AS ?n) {{ {} {} }}".format
    optional = "SELECT (COUNT(*) AS ?n) (COUNT(?x) AS ?found) {{ {} OPTIONAL {{ {} }} }}".format
    absent = "SELECT (COUNT(*) AS ?n) {{ {} FILTER NOT EXISTS {{ {} }} }}".format
    minus = "SELECT (COUNT(*) AS ?n) {{ {} MINUS {{ {} }} }}".format
    return [
        ("join by `=`", join(*by_string), join(*strings)),
        ("join by `STR`", join(*by_str), join(*strings)),
        ("join by `sameTerm`", join(*by_term), join(*strings)),
        ("join by `=` on numbers", join(*by_number), join(numbers[0], f"{{ {numbers[1]} }}")),
        ("`OPTIONAL` by `=`", optional(*by_string), optional(*strings)),
        ("`OPTIONAL` by `=` on numbers", optional(*by_number), optional(*numbers)),
        ("`NOT EXISTS` by `=`", absent(*by_string), minus(*strings)),
        ("`NOT EXISTS` by `=` on numbers", absent(*by_number), minus(*numbers)),
    ]


def _length_bounds() -> list[Cliff]:
    def trails(repeat: str, condition: str = "") -> str:
        return (f"SELECT ?x (path:length(?p) AS ?length) "
                f"{{ :n77 TRAIL (:knows{repeat} AS ?p) ?x {condition} }} ORDER BY ?x ?length")

    return [(f"`{bound.format('length')}`",
             trails("+", f"FILTER({bound.format('path:length(?p)')})"), trails("{1,2}"))
            for bound in ("{0} < 2.5", "{0} IN (1, 2)", "{0} = 1 || {0} = 2", "!({0} > 2)")]
