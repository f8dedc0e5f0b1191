"""What all subcommands share: help, version, and the answers to bad usage."""

import os
import re

import pytest


def test_the_version_names_the_store_format(pathfinder):
    assert re.fullmatch(r"pathfinder [\d.]+ \(store format \d+\)\n", pathfinder("--version").stdout)


def test_each_subcommand_has_help_with_an_example(pathfinder):
    listing = pathfinder("--help").stdout.split("Subcommands:")[1].split("Example:")[0]
    names = re.findall(r"^  (\w+) ", listing, re.MULTILINE)
    assert {"load", "dump"} <= set(names)
    for name in names:
        assert f"pathfinder {name} " in pathfinder(name, "--help").stdout.split("Example:")[1]


@pytest.mark.parametrize("arguments, message", [
    ([], "give a subcommand"),
    (["lode"], 'unknown subcommand "lode"'),
    (["load", "a.nt"], "--db is required"),
    (["load", "--db", "db"], "FILE is required"),
    (["load", "--db", "db", "--skip", "-"], 'unknown option "--skip"'),
    (["load", "--db", "db", "--db", "other", "-"], "--db"),
    (["load", "--db", "db", "--format", "xlsx", "-"], "--format takes nt, nq"),
    (["load", "--db", "db", "--memory", "lots", "-"], "--memory"),
    (["load", "--db", "db", "--threads", "0", "-"], "--threads takes a whole number"),
    (["query", "--db", "db", "--threads", "0", "ASK {}"], "--threads takes a whole number"),
    (["serve", "--db", "db", "--threads", "all"], "--threads takes a whole number"),
    (["load", "--db", "db", "--graph", "people", "-"], "--graph takes an absolute IRI"),
    (["load", "--db", "db", "-", "-"], "only once"),
    (["query", "--data", "-", "--file", "-"], "only once"),
    (["load", "--db", "--skip-errors", "-"], "--db needs a value"),
    (["load", "--db=", "db", "-"], "--db needs a value"),
    (["query", "--data", "a.ttl", "b.ttl", "ASK {}"], "a flag takes one value"),
    (["query", "--db", "db", __file__], "give --file"),
    (["dump", "--db", "db", "out\x1b.nq"], 'unexpected argument "out\\u001B.nq"'),
])
def test_bad_usage_is_explained_and_creates_nothing(pathfinder, tmp_path, arguments, message):
    done = pathfinder(*arguments, status=2, cwd=tmp_path)
    assert done.stderr.startswith("error: ") and message in done.stderr
    assert done.stdout == "" and not any(tmp_path.iterdir())


@pytest.mark.parametrize("arguments", [["load", "missing.nt"], ["load", "."], ["dump"]])
def test_a_mistyped_name_creates_nothing(pathfinder, tmp_path, arguments):
    pathfinder(*arguments, "--db", "db", status=1, cwd=tmp_path)
    assert not any(tmp_path.iterdir())


def test_a_message_never_lands_in_the_store_when_the_streams_are_closed(pathfinder, db):
    pathfinder("update", "--db", db, "INSERT DATA { <a:a> <a:b> <a:c> }",
               preexec_fn=lambda: os.closerange(0, 3))
    assert [file.name for file in db.iterdir() if b"updated" in file.read_bytes()] == []
    assert "<a:c>" in pathfinder("dump", "--db", db).stdout


def test_a_closed_output_is_an_error(pathfinder, root):
    done = pathfinder("query", "--data", root / "examples/people.ttl", "ASK {}", status=1,
                      preexec_fn=lambda: os.close(1))
    assert "cannot write the output" in done.stderr
