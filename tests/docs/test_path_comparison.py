"""Runs both columns of the table in docs/paths.md that compares SPARQL with GQL."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).resolve().parents[2] / "docs/paths.md").read_text("utf-8")
TABLE = PAGE[PAGE.index("| Question | SPARQL | GQL |"):].partition("\n\n")[0]
ROWS = [[cell.strip(" `").replace("\\|", "|") for cell in re.split(r"(?<!\\)\|", line)[1:4]]
        for line in TABLE.splitlines()[2:]]

EDGES = ["a c 1", "c b 9", "a d 3", "d b 8", "c d 2", "d a 4", "d e 4", "e b 1", "b c 7"]
DATA = "@prefix : <http://example.org/> . :a :id 'a' . :b :id 'b' ; a :Person . :c a :Person .\n" \
    + "".join(":{} :knows :{} {{| :t {} |}} .\n".format(*edge.split()) for edge in EDGES)


@pytest.mark.parametrize("sparql, gql", [row[1:] for row in ROWS], ids=[row[0] for row in ROWS])
def test_both_languages_give_paths_of_the_same_lengths(pathfinder, tmp_path, sparql, gql):
    (tmp_path / "data.ttl").write_text(DATA)

    def lengths(query):
        done = pathfinder("query", "--data", tmp_path / "data.ttl", "--format", "csv", query)
        return sorted(done.stdout.split()[1:])

    expected = lengths(f"SELECT (path:length(?p) AS ?n) {{ {sparql} }}")
    assert lengths(f"MATCH (a {{id: 'a'}}), (b {{id: 'b'}}) MATCH {gql} RETURN length(p) AS n") \
        == expected != []
