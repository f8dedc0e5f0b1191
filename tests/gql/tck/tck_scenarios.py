"""Reads the scenarios of the openCypher TCK, and takes each through a server's /gql."""

import http.client
import json
import re
import urllib.parse
from collections import Counter
from typing import NamedTuple

from behave.parser import parse_feature

from tck_values import parse, spell


class Case(NamedTuple):
    name: str  # as in "clauses/match/Match1 [7] #2", for the second row of an outline's examples
    steps: list


class Failure(Exception):
    pass


def _fill_headings(scenario, row):
    """behave leaves out the first line of a table, which in one of parameters is no heading."""
    for table in (step.table for step in scenario.steps if step.table):
        for key, value in row.items():
            table.headings = [cell.replace(f"<{key}>", value) for cell in table.headings]


def cases_under(tck, start=""):
    features = tck / "features"
    for file in sorted(features.rglob("*.feature")):
        stem = str(file.relative_to(features).with_suffix(""))
        if not stem.startswith(start):
            continue
        feature = parse_feature(file.read_text())
        background = feature.background.steps if feature.background else []
        for outline in feature.scenarios:
            number = outline.name.split()[0]
            if not hasattr(outline, "examples"):
                yield Case(f"{stem} {number}", background + outline.steps)
                continue
            rows = [row for examples in outline.examples for row in examples.table]
            for index, (row, scenario) in enumerate(zip(rows, outline.scenarios), 1):
                _fill_headings(scenario, row)
                yield Case(f"{stem} {number} #{index}", background + scenario.steps)


class Runner:
    """Needs a server that allows updates. Its store is emptied for each case."""

    def __init__(self, port, tck):
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        self._tck = tck
        self._is_empty = False

    def failure_of(self, case):
        """Why the case fails, or None."""
        self._parameters, self._query = {}, ""
        try:
            for step in case.steps:
                self._take(step)
        except Failure as failure:
            return f"{' '.join(self._query.split())}\n  {failure}"
        except (OSError, http.client.HTTPException):
            self._connection.close()
            return f"{' '.join(self._query.split())}\n  the connection broke"
        return None

    def _post(self, route, **form):
        self._connection.request("POST", route, urllib.parse.urlencode(form),
                                 {"Content-Type": "application/x-www-form-urlencoded"})
        reply = self._connection.getresponse()
        return reply.status, reply.read().decode()

    def _ask(self, query):
        return self._post("/gql", query=query, parameters=json.dumps(self._parameters),
                          format="json-graph")

    def _answer(self, reply):
        status, body = reply
        if status >= 300:
            raise Failure(f"HTTP {status}: {body.strip()}")
        return {"columns": [], "rows": [], **(json.loads(body) if body else {})}

    def _state(self):
        """What the TCK counts side effects on."""
        nodes = [row[0] for row in self._answer(self._ask("MATCH (n) RETURN n"))["rows"]]
        edges = [row[0] for row in self._answer(self._ask("MATCH ()-[r]->() RETURN r"))["rows"]]
        self._is_empty = not nodes
        return {"nodes": Counter(node["id"] for node in nodes),
                "relationships": Counter(edge["id"] for edge in edges),
                "labels": Counter({label for node in nodes for label in node["labels"]}),
                "properties": Counter((each["id"], key, spell(value)) for each in nodes + edges
                                      for key, value in each["properties"].items())}

    def _take(self, step):
        name = step.name.rstrip(":")
        if given := re.fullmatch(r"(?:an empty|any|the (\S+)) graph", name):
            if not self._is_empty:
                self._answer(self._post("/sparql", update="DROP ALL"))
            if graph := given[1]:
                self._set_up((self._tck / "graphs" / graph / f"{graph}.cypher").read_text())
        elif name == "having executed":
            self._set_up(step.text)
        elif name == "parameters are":
            self._parameters = {key: parse(value) for key, value in _lines(step.table)}
        elif name == "executing query":
            self._query = step.text
            before = self._state()
            self._is_empty = False
            self._reply = self._ask(step.text)
            self._effects = _difference(before, self._state())
        elif name == "executing control query":
            self._reply = self._ask(step.text)
        elif name.startswith("the result should be"):
            _check_rows(self._answer(self._reply), name, step.table)
        elif "should be raised" in name:
            if self._reply[0] != 400:
                raise Failure(f"{name}, but HTTP {self._reply[0]}: {self._reply[1].strip()}")
            self._check_effects({})
        elif "side effects" in name:
            self._check_effects({key: int(count) for key, count in _lines(step.table)})
        elif name.startswith("there exists a procedure"):
            raise Failure("it needs a procedure")
        else:
            raise ValueError(f"unknown step: {name}")

    def _set_up(self, script):
        self._query, self._is_empty = script, False
        self._answer(self._ask(script))

    def _check_effects(self, wanted):
        if self._effects != {key: count for key, count in wanted.items() if count}:
            raise Failure(f"the side effects are {self._effects}, not {wanted}")


def _lines(table):
    return [table.headings, *(row.cells for row in table.rows)] if table else []


def _difference(before, after):
    changes = {sign + kind: (new[kind] - old[kind]).total()
               for sign, old, new in (("+", before, after), ("-", after, before))
               for kind in before}
    return {key: count for key, count in changes.items() if count}


def _check_rows(answer, step, table):
    def spelled(rows):
        texts = [[spell(value, "ignoring element order" in step) for value in row] for row in rows]
        return texts if "in order" in step else sorted(texts)

    columns = table.headings if table else answer["columns"]
    if sorted(columns) != sorted(answer["columns"]):
        raise Failure(f"the columns are {answer['columns']}, not {columns}")
    places = [answer["columns"].index(column) for column in columns]
    got = spelled([row[place] for place in places] for row in answer["rows"])
    # Gherkin escapes a backslash in a cell, and behave leaves that in.
    wanted = spelled([parse(cell.replace("\\\\", "\\")) for cell in row]
                     for row in _lines(table)[1:])
    if got != wanted:
        raise Failure(f"got    {got}\n  wanted {wanted}")
