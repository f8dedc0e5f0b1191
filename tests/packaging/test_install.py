"""What `cmake --install` puts in place works away from the checkout."""

import json
import os
import re
import subprocess

import pytest


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", root / "build", "--prefix", folder)
    return folder


def test_the_embedding_example_builds_against_it(prefix, tmp_path):
    examples = prefix / "share/pathfinder/examples"
    run(
        "cmake",
        "-GNinja",
        "-S",
        examples / "embed",
        "-B",
        tmp_path,
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    run("cmake", "--build", tmp_path)
    output = run(tmp_path / "embed", examples / "people.ttl")
    assert output.count("to http://example.org/ENS:") == 3
    assert output.count("to http://example.org/Inria:") == 1


def test_a_project_that_fetches_the_source_gets_it_optimised_and_without_werror(root, tmp_path):
    run(
        "cmake",
        "-GNinja",
        f"-S{root}/examples/embed",
        f"-B{tmp_path}",
        f"-DPATHFINDER_GIT=file://{root}",
        f"-DFETCHCONTENT_SOURCE_DIR_PATHFINDER={root}",
        "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
        env={**os.environ, "CI": "true"},
    )
    entries = json.loads((tmp_path / "compile_commands.json").read_text())
    ours = [entry["command"].split() for entry in entries if "/examples/" not in entry["file"]]
    assert ours and all("-O2" in words and "-Werror" not in words for words in ours)


def test_the_public_headers_include_only_the_standard_library(prefix):
    text = "".join(header.read_text() for header in (prefix / "include/pathfinder").iterdir())
    outside = set(re.findall(r'#include [<"](?!pathfinder/)([^>"]+)', text))
    assert "string" in outside and all(re.fullmatch("[a-z_]+", name) for name in outside)


def test_the_manual_page_has_every_flag(prefix):
    page = run("zcat", prefix / "share/man/man1/pathfinder.1.gz").replace("\\-", "-")
    for command in ["load", "query", "serve", "update", "dump", "backup", "info", "check",
                    "prefixes"]:
        help_text = run(prefix / "bin/pathfinder", command, "--help")
        assert "Example:" in help_text
        flags = re.findall(r"^  (--[\w-]+)", help_text, re.MULTILINE)
        section = page.split(f".SS {command}\n")[1].split(".SS ")[0]
        assert f"pathfinder {command} [OPTIONS]" in section
        assert flags and all(f"\\fB{flag}" in section for flag in flags)


@pytest.mark.parametrize("typed, offered",
                         [("qu", "query"), ("load --skip-e", "--skip-errors")])
def test_bash_completes(prefix, typed, offered):
    script = f"""
        source {prefix}/share/bash-completion/completions/pathfinder
        COMP_WORDS=(pathfinder {typed}) COMP_CWORD={len(typed.split())}
        _pathfinder pathfinder {typed.split()[-1]}; echo "${{COMPREPLY[@]}}"
    """
    assert run("bash", "-c", script).strip() == offered


def test_the_replay_script_runs(prefix):
    assert "--endpoint" in run(prefix / "share/pathfinder/wdbench/replay.py", "--help", cwd="/")
