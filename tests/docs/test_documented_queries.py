"""Runs every query in the manual and compares what it prints with what the manual shows.

`<!-- data: FILE... -->` names the data, from the project's root, for the ```sparql and ```gql
blocks up to the next such comment. If it starts with a Python script, it is a command that prints
N-Triples.
A ```text block straight after a query is its output as a table, its error or its warning; no other
query may warn. Rows may come in any order unless the query has ORDER BY. An update changes the data
for the queries that follow it.
"""

import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("examples/**/*.md")])

PIECE = re.compile(r"<!-- data:(?P<data>.*?)-->"
                   r"|^```(?P<language>sparql|gql)\n(?P<query>.*?)^```\n"
                   r"(?:\s*^```text\n(?P<shown>.*?)^```$)?",
                   re.DOTALL | re.MULTILINE)
UPDATE = re.compile(r"(\s|#.*\n|(PREFIX|BASE)[^<]*<[^>]*>)*"
                    r"(INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY)\b", re.IGNORECASE)
GQL_UPDATE = re.compile(r"\b(CREATE|INSERT|MERGE|SET|REMOVE|DELETE)\b")


@dataclass
class Section:
    """The queries of one page that share one store."""

    name: str
    data: list
    queries: list = field(default_factory=list)


def sections_of(text, page):
    sections = [Section(f"{page}:1", [])]
    for piece in PIECE.finditer(text):
        place = f"{page}:{len(text[:piece.start() + 1].splitlines())}"
        if piece["query"] is None:
            sections.append(Section(place, piece["data"].split()))
        else:
            writes = UPDATE.match if piece["language"] == "sparql" else GQL_UPDATE.search
            sections[-1].queries.append(
                (place, piece["query"], bool(writes(piece["query"])), piece["shown"]))
    return [section for section in sections if section.queries]


def load(pathfinder, db, data):
    if data and not data[0].endswith(".py"):
        pathfinder("load", "--db", db, *data, cwd=ROOT)
    else:
        triples = subprocess.check_output([sys.executable, *data], cwd=ROOT) if data else b""
        pathfinder("load", "--db", db, "--format", "nt", "-", stdin=triples)


def comparable(output, query):
    lines = [line.rstrip() for line in output.strip().splitlines()]
    return lines if re.search(r"(?i)\bORDER\s+BY\b", query) else lines[:1] + sorted(lines[1:])


def check(pathfinder, db, section):
    load(pathfinder, db, section.data)
    for place, query, writes, shown in section.queries:
        fails = (shown or "").startswith("error")
        if writes:
            done = pathfinder("update", "--db", db, query, status=None)
        else:
            is_graph = re.search(r"(?im)^\s*(CONSTRUCT|DESCRIBE)\b", query)
            done = pathfinder("query", "--db", db, "--format", "ttl" if is_graph else "table",
                              query, status=None)
        assert (done.returncode != 0) == fails, f"{place}: {done.stderr}"
        warns = (shown or "").startswith("warning")
        assert ("warning: " in done.stderr) == warns, f"{place}: {done.stderr}"
        if shown is not None:
            printed = done.stderr if fails or warns else done.stdout
            assert comparable(printed, query) == comparable(shown, query), f"{place}:\n{printed}"


SECTIONS = [section for page in PAGES
            for section in sections_of(page.read_text("utf-8"), page.relative_to(ROOT))]


@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.name)
def test_queries_print_what_the_manual_shows(pathfinder, db, section):
    check(pathfinder, db, section)


def test_no_query_of_the_manual_is_overlooked():
    fences = sum(len(re.findall("(?i)```(sparql|gql|cypher)", page.read_text("utf-8")))
                 for page in PAGES)
    assert sum(len(section.queries) for section in SECTIONS) == fences > 0


def test_a_wrong_output_in_the_manual_is_noticed(pathfinder, db):
    [section] = sections_of("```sparql\nSELECT (1 AS ?x) {}\n```\n\n```text\n2\n```\n", "page")
    with pytest.raises(AssertionError, match="page:1"):
        check(pathfinder, db, section)
