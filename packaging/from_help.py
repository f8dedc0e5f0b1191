#!/usr/bin/env python3
"""Write the manual page and the bash completion from a binary's --help, so that they match it.

Usage: from_help.py BINARY FOLDER
"""

import re
import subprocess
import sys
from pathlib import Path

DESCRIPTION = """\
pathfinder stores RDF and answers SPARQL 1.2. A path pattern, such as
"?a ALL SHORTEST TRAIL (:knows+ AS ?p) ?b", binds the paths themselves.
It reads and writes the same store as a property graph, in GQL and Cypher.
Results go to standard output, and everything else to standard error."""

COMPLETION = """\
# bash completion for pathfinder
_pathfinder() {{
  local words
  case $COMP_CWORD:${{COMP_WORDS[1]}} in
    1:*) words='{commands} --help --version' ;;
{cases}
  esac
  # With no reply, bash completes file names.
  if ((COMP_CWORD == 1)) || [[ $2 == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
  fi
}}
complete -o default -F _pathfinder pathfinder
"""


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def section(help_text: str, title: str) -> str:
    """The indented lines under a title such as "Options:"."""
    found = re.search(rf"^{title}:\n((?: .*\n?)*)", help_text, re.MULTILINE)
    return found[1] if found else ""


def entries(lines: str) -> list[tuple[str, str]]:
    """The (name, description) pairs of a section. A long name has its description below it."""
    pairs = re.findall(r"^  (\S+(?: \S+)*)\s{2,}(.*)", lines, re.MULTILINE)
    return [(name, text) for name, text in pairs if "--help" not in name]


def roff(text: str) -> str:
    escaped = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    return re.sub(r"^\.", r"\\&.", escaped, flags=re.MULTILINE)


def manual(version: str, overview: str, helps: dict[str, str]) -> str:
    lines = [f'.TH PATHFINDER 1 "" "{version}"', ".SH NAME"]
    lines += [r"pathfinder \- SPARQL 1.2 triplestore that returns paths", ".SH SYNOPSIS"]
    lines += [".B pathfinder", r"\fISUBCOMMAND\fR [\fIOPTIONS\fR]"]
    lines += [".SH DESCRIPTION", roff(DESCRIPTION), ".SH SUBCOMMANDS"]
    for name, summary in entries(section(overview, "Subcommands")):
        lines += [f".SS {name}", roff(summary) + "."]
        usage = helps[name].split("Usage: ")[1].splitlines()[0]
        lines += [".PP", rf"\fB{roff(usage)}\fR"]
        for flag, text in entries(
            section(helps[name], "Positionals") + section(helps[name], "Options")
        ):
            lines += [".TP", rf"\fB{roff(flag)}\fR", roff(text)]
        lines += [".PP", ".EX", roff(section(helps[name], "Example").rstrip()), ".EE"]
    lines += [".SH EXIT STATUS", roff(overview.split("Exit status: ")[1].strip())]
    lines += [".SH SEE ALSO", "The manual is in /usr/share/doc/pathfinder/docs."]
    return "\n".join(lines) + "\n"


def completion(helps: dict[str, str]) -> str:
    cases = []
    for name, help_text in helps.items():
        flags = [flag.split()[0] for flag, _ in entries(section(help_text, "Options"))]
        cases.append(f"    *:{name}) words='{' '.join(flags)} --help' ;;")
    return COMPLETION.format(commands=" ".join(helps), cases="\n".join(cases))


def main() -> None:
    binary, folder = sys.argv[1], Path(sys.argv[2])
    overview = output_of(binary, "--help")
    names = [name for name, _ in entries(section(overview, "Subcommands"))]
    helps = {name: output_of(binary, name, "--help") for name in names}
    version = output_of(binary, "--version").strip()
    (folder / "pathfinder.1").write_text(manual(version, overview, helps))
    (folder / "pathfinder.bash").write_text(completion(helps))


if __name__ == "__main__":
    main()
