"""Each line of the .txt files here is `expression => JSON`, or `expression => error: some words`.

The expression sees a node n and an edge r, `none` (a node that is null), and the parameters below.
`hide(x)` is x with its type hidden from the translator, so that a check is left for the run.
"""

import http.client
import json
import re
import urllib.parse
from pathlib import Path

import pytest

DATA = """
@prefix : <http://example.org/> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:ann a :Person ; :name "Ann"@en ; :age 41 ; :price 2.50 ; :since "1999"^^xsd:gYear ;
  :huge 100000000000000000000 ; :knows :bob ~ :friendship {| :years 7 |} .
:bob :name "Bob" .
"""
PARAMETERS = {"count": 3, "half": 0.5, "text": "' OR 1 = 1 //", "nothing": None, "flag": True,
              "list": [1, "a", None], "map": {"key": [1.5]}}
CONTEXT = "MATCH (n:Person)-[r]->() OPTIONAL MATCH (n)<--(none) RETURN "


def cases():
    for file in sorted(Path(__file__).parent.glob("*.txt")):
        for number, line in enumerate(file.read_text().splitlines(), 1):
            if line and not line.startswith("#"):
                yield pytest.param(*line.rsplit(" => ", 1), id=f"{file.stem}:{number}")


@pytest.fixture(scope="module")
def ask(module_serve, tmp_path_factory):
    data = tmp_path_factory.mktemp("data") / "people.ttl"
    data.write_text(DATA)
    port = module_serve("--data", data).port

    def post(query):
        form = {"query": query, "parameters": json.dumps(PARAMETERS), "format": "json-graph"}
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        try:
            connection.request("POST", "/gql", urllib.parse.urlencode(form),
                               {"Content-Type": "application/x-www-form-urlencoded"})
            reply = connection.getresponse()
            return reply.status, reply.read().decode()
        finally:
            connection.close()

    return post


def value_of(reply):
    status, body = reply
    assert status == 200, body
    [[value]] = json.loads(body)["rows"]
    return value


@pytest.mark.parametrize("expression, wanted", cases())
def test_an_expression_has_its_value(ask, expression, wanted):
    hidden = re.sub(r"hide\(((?:[^()]|\([^()]*\))*)\)", r"{x: \1}.x", expression)
    reply = ask(CONTEXT + hidden)
    if wanted.startswith("error: "):
        assert reply[0] == 400, reply[1]
        assert wanted.removeprefix("error: ") in reply[1] and "^" in reply[1]
    else:
        # As text, since 1 == 1.0 == True.
        assert json.dumps(value_of(reply), sort_keys=True) == json.dumps(json.loads(wanted))


@pytest.mark.parametrize("wrap, start, value", [
    ("CASE {} WHEN 0 THEN 2 WHEN 1 THEN 1 WHEN 2 THEN 0 END", "n.age - 40", 1),
    ("nullIf({}, 0)", "n.age", 41),
    ("({} XOR false XOR false)", "n.age > 1", True),
])
def test_nesting_does_not_copy_an_operand(ask, wrap, start, value):
    for _ in range(40):
        start = wrap.format(start)
    assert value_of(ask(CONTEXT + start)) == value


def test_a_case_may_have_thousands_of_branches(ask):
    branches = " ".join(f"WHEN {i} THEN {-i}" for i in range(5000, 0, -1))
    assert value_of(ask(f"{CONTEXT} CASE n.age {branches} END")) == -41


@pytest.mark.parametrize("never", [
    "0.6 < rand() < 0.4",
    "CASE toInteger(rand() * 2) WHEN 0 THEN false WHEN 1 THEN false ELSE true END",
    "nullIf(toInteger(rand() * 2), 0) = 0",
])
def test_a_random_operand_is_evaluated_once(ask, never):
    assert value_of(ask(f"UNWIND range(1, 500) AS i WITH i WHERE {never} RETURN count(*)")) == 0
