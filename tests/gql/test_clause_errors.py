"""What is wrong with the clauses of a statement is said at its place."""

import pytest

ERRORS = [
    ("MATCH (a) WITH a.name AS name RETURN a", "a is not defined", "a"),
    ("MATCH (a) WITH a.name RETURN 1", "needs a name", "a.name"),
    ("RETURN 1 AS x, 2 AS x", "two columns are named x", "x"),
    ("MATCH () RETURN *", "no variable to return", "RETURN"),
    ("MATCH (a) RETURN a.age + count(*)", "a has no single value here", "a"),
    ("MATCH (a) RETURN DISTINCT a.name ORDER BY a.age", "the rows are distinct", "a"),
    ("MATCH (a) RETURN count(*) ORDER BY max(a.age)", "not among the items", "max(a.age)"),
    ("RETURN [x IN [1] | count(*)]", "body of a comprehension", "count(*)"),
    ("MATCH (a) RETURN a LIMIT a.age", "LIMIT cannot depend on the rows", "a"),
    ("RETURN 1 SKIP 1 - 2", "SKIP needs an integer of 0 or more", "1 - 2"),
    ("RETURN 1 AS x UNION RETURN 1 AS y", "different columns", "RETURN"),
    ("MATCH (a)-[r]->() MATCH (r) RETURN a", "r is an edge, and cannot be matched as a node", "r"),
    ("MATCH ()-[r]->()-[r]->() RETURN r", "REPEATABLE ELEMENTS", "r"),
    ("MATCH (p) MATCH p = () RETURN p", "p is already a node", "p"),
    ("MATCH (a) WHERE (a)-->(b) RETURN a", "EXISTS {", "b"),
    ("UNWIND [1] AS x UNWIND [2] AS x RETURN x", "x is already", "x"),
]


@pytest.fixture
def ask(pathfinder, root):
    return lambda query, status=1: pathfinder(
        "query", "--data", root / "examples" / "people.ttl", "--format", "csv", "-", stdin=query,
        status=status)


@pytest.mark.parametrize("query, problem, underlined", ERRORS)
def test_an_error_underlines_its_cause(ask, query, problem, underlined):
    message = ask(query).stderr
    assert problem in message
    lines = message.splitlines()
    row = max(i for i, line in enumerate(lines) if set(line.strip()) == {"^"})
    assert lines[row - 1][lines[row].index("^"):len(lines[row])] == underlined


@pytest.mark.parametrize("query", [
    "MATCH (a)" + "-->()" * 3000 + " RETURN a",
    "UNWIND [1] AS x " + "WITH DISTINCT x " * 600 + "RETURN x",
    "RETURN 1 AS x " + "NEXT RETURN x UNION RETURN x " * 40,
    "CALL () { " * 20 + "RETURN 1 AS x" + " } RETURN x NEXT RETURN x UNION RETURN x" * 20,
], ids=["long pattern", "many levels", "unions that multiply", "the same in subqueries"])
def test_a_statement_past_a_limit_is_refused(ask, query):
    assert "than the limit of" in ask(query).stderr


def test_the_deepest_statement_runs(ask):
    query = "UNWIND [7, 7] AS x " + "WITH DISTINCT x " * 350 + "RETURN x"
    assert ask(query, status=0).stdout.split() == ["x", "7"]


def test_an_unknown_name_gets_a_warning(ask):
    done = ask("MATCH ()-[:folows]->(b) RETURN b", status=0)
    assert "the store has no edge type folows" in done.stderr
    assert "did you mean follows?" in done.stderr


@pytest.mark.parametrize("query, warning", [
    ("MATCH (a) RETURN a ORDER BY 1", "sorts nothing"),
    ("MATCH (a) CALL { MATCH (a) RETURN count(*) AS n } RETURN n", "CALL (a) {"),
    ("MATCH (a) CALL { WITH a MATCH (a) RETURN count(*) AS n } RETURN n", ""),
    ("MATCH (a) CALL (a) { MATCH (a) RETURN count(*) AS n } RETURN n", ""),
])
def test_a_habit_from_elsewhere_gets_a_warning(ask, query, warning):
    printed = ask(query, status=0).stderr
    assert warning in printed if warning else printed == ""
