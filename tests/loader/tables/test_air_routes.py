"""Kelvin Lawrence's air-routes graph, straight from its two files in Neptune's format."""

import csv

import pytest


@pytest.fixture(scope="module")
def ask(pathfinder, air_routes, tmp_path_factory):
    db = tmp_path_factory.mktemp("air-routes") / "db"
    summary = pathfinder("load", "--db", db, air_routes / "edges.csv", air_routes / "nodes.csv")
    assert "warning" not in summary.stderr and "no node file lists" not in summary.stderr
    return lambda query: pathfinder("query", "--db", db, "--format", "csv",
                                    query).stdout.split()[1:]


def test_every_route_is_an_edge_with_its_distance(ask, air_routes):
    with open(air_routes / "edges.csv", newline="") as file:
        miles = [int(row["dist:int"]) for row in csv.DictReader(file) if row["~label"] == "route"]
    assert ask("SELECT (COUNT(*) AS ?n) (SUM(?d) AS ?miles) { ?edge :dist ?d }") == [
        f"{len(miles)},{sum(miles)}"]


def test_the_three_shortest_ways_from_austin_to_wellington(ask):
    assert ask("""SELECT ?miles {
      ?a :code "AUS" . ?b :code "WLG" .
      ?a CHEAPEST 3 ACYCLIC (:route+ AS ?p EACH (?x, ?e, ?y ~ ?r) { ?r :dist ?d }
                             COST (?d AS ?miles)) ?b } ORDER BY ?miles""") == [
        "7856", "7863", "7865"]
