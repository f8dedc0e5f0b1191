"""Step conditions and cheapest paths on the social graph, where each person has a weight."""

from wdbench import datasets, tables
from wdbench.bench import US, VIRTUOSO, Bench
from wdbench.graphs import EXAMPLE
from wdbench.questions import TextQuestion
from wdbench.timing_tables import against, baseline_cell, baseline_heading, engines_in, mean_seconds

_WEIGHT = "EACH (?a, ?e, ?b) { ?b :weight ?w"


def run(bench: Bench) -> str:
    dataset = datasets.social_graph(bench.social_nodes, weighted=True)
    nodes = dataset.sample_nodes(bench.work, bench.starts + 1)
    questions = [_questions(source, target) for source, target in zip(nodes, nodes[1:])]
    with bench.race(dataset, lambda peer: peer != VIRTUOSO) as race:
        race.warm_up = list(_questions(nodes[-1], nodes[0]).values())
        results = {name: [race.time(each[name]) for each in questions] for name in questions[0]}
    peers = engines_in(timings for each in results.values() for timings in each)[1:]
    header = [f"Mean of {bench.starts} starts, ms", US, *peers, *baseline_heading(peers)]
    return tables.table(header, (
        [name, against(mean_seconds(timings, US), None),
         *(against(mean_seconds(timings, peer), mean_seconds(timings, US)) for peer in peers),
         *baseline_cell(peers, timings)]
        for name, timings in results.items()))


def _questions(source: str, target: str) -> dict[str, TextQuestion]:
    return {
        "count ANY SHORTEST to every node": _count(source, ""),
        "the same, through weights up to 90": _count(source, f"{_WEIGHT} FILTER(?w <= 90) }}"),
        "ANY CHEAPEST to every node": _total_cost(source, None),
        "ANY CHEAPEST between two nodes": _total_cost(source, target),
    }


def _count(source: str, condition: str) -> TextQuestion:
    mode = "ANY SHORTEST"
    return TextQuestion(f"PREFIX : <{EXAMPLE}> SELECT (COUNT(*) AS ?count) "
                        f"{{ {source} {mode} (:follows* AS ?p {condition}) ?x }}", mode, count=True)


def _total_cost(source: str, target: str | None) -> TextQuestion:
    """The sum of the costs, so that agreeing means that the paths are equally cheap."""
    mode = "ANY CHEAPEST"
    sparql = (f"PREFIX : <{EXAMPLE}> SELECT (SUM(?cost) AS ?count) {{ {source} {mode} "
              f"(:follows* AS ?p {_WEIGHT} }} COST (?w AS ?cost)) {target or '?x'} }}")
    end = f" {{id: '{target}'}}" if target else ""
    cypher = (f"MATCH (a:Node {{id: '{source}'}})-[e:Edge* WSHORTEST(weight)]->(b:Node{end}) "
              "RETURN sum(cost(e))")
    return TextQuestion(sparql, mode, cypher, count=True)
