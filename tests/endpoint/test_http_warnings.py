"""Warnings in header fields."""

from urllib.parse import unquote

import pytest
from wire import DATA, LOOK_UP, PREFIX, get, update, values

FIELD = "Pathfinder-Warning"
DATE = "^^<http://www.w3.org/2001/XMLSchema#date>"


@pytest.fixture(scope="module")
def server(module_serve):
    return module_serve("--data", DATA, "--allow-update", "--cors", "http://page.example")


def warnings_of(response):
    return [unquote(value) for value in response.headers.get_all(FIELD, [])]


def test_an_empty_answer_says_why_and_a_page_may_read_it(server):
    response = get(server, PREFIX + "\nSELECT ?x { :ENS :hasname ?x }",
                   {"Origin": "http://page.example"})
    assert values(response) == []
    assert warnings_of(response) == ["line 2, column 18: no triple of the store has the predicate "
                                     ":hasname\n  did you mean :hasName?"]
    assert FIELD in response.headers["Access-Control-Expose-Headers"]
    assert warnings_of(get(server, LOOK_UP)) == []


def test_an_update_warns_too(server):
    response = update(server, f"INSERT DATA {{ :a :born '1.1.2000'{DATE} }}")
    assert response.status == 204
    assert "not a valid xsd:date" in warnings_of(response)[0]


def test_fields_are_encoded_and_bounded(server):
    text = "\\r\\nSet-Cookie: é,%41" + "語" * 500
    columns = " ".join(f"('{text}'{DATE} AS ?x{i})" for i in range(20))
    response = get(server, f"SELECT {columns} {{}}")
    fields = response.headers.get_all(FIELD)
    assert all(field.isascii() and field.isprintable() and "," not in field for field in fields)
    assert len(str(response.headers)) < 4096 and "Set-Cookie" not in response.headers
    assert fields[-1] == f"and {21 - len(fields)} more"
    sign = get(server, f"SELECT ('é,%41'{DATE} AS ?x) {{}}")
    assert '"é,%41"' in warnings_of(sign)[0]
