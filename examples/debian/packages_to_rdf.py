#!/usr/bin/env python3
"""Turns Debian package lists into N-Triples on standard output.

Without FILE, it reads this machine's apt lists. README.md, beside this script, has the vocabulary.
"""

import argparse
import functools
import re
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import quote

DEB = "http://example.org/debian/"
PACKAGE = "http://example.org/debian/package/"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
INTEGER = "http://www.w3.org/2001/XMLSchema#integer"

Stanza = dict[str, str]


def read_stanzas(data: bytes, source: str) -> Iterator[Stanza]:
    """Each package's fields by their lower-case names. Only `description` loses its later lines."""
    stanza: Stanza = {}
    name = ""
    for number, raw in enumerate([*data.splitlines(), b""], start=1):
        try:
            line = raw.decode("utf-8-sig")
        except UnicodeDecodeError:
            sys.exit(f"error: {source}, line {number}: not UTF-8 text")
        if not line.strip():
            if "package" in stanza:
                yield stanza
            stanza = {}
        elif line[0] in " \t" and stanza:
            stanza[name] += "" if name == "description" else line
        elif ":" in line:
            name, _, value = line.partition(":")
            name = name.lower()
            stanza[name] = value.strip()
        elif line[0] != "#":
            sys.exit(f"error: {source}, line {number}: expected `Field: value`")


def relations(field: str) -> Iterator[list[str]]:
    """`a (>= 1), b:any | c` is [a], [b, c]: versions and architectures are dropped."""
    for relation in field.split(","):
        if names := re.findall(r"(?:^|\|)\s*([^\s:(\[<|]+)", relation):
            yield names


def links(stanza: Stanza) -> Iterator[tuple[str, str, str]]:
    name = stanza["package"]
    for field in ("pre-depends", "depends"):
        for first, *others in relations(stanza.get(field, "")):
            yield name, "depends", first
            yield from ((name, "alternative", other) for other in others)
    for first, *_ in relations(stanza.get("recommends", "")):
        yield name, "recommends", first
    for virtual, *_ in relations(stanza.get("provides", "")):
        yield virtual, "providedBy", name


def triples(stanzas: Iterable[Stanza]) -> Iterator[str]:
    packages: dict[str, Stanza] = {}
    for stanza in stanzas:
        packages.setdefault(stanza["package"], stanza)
    for stanza in list(packages.values()):
        for source, predicate, target in dict.fromkeys(links(stanza)):
            yield f"{iri(source)} <{DEB}{predicate}> {iri(target)}"
            packages.setdefault(source, {})
            packages.setdefault(target, {})
    for name, stanza in packages.items():
        size = stanza.get("installed-size", "0")
        if not size.isdecimal():
            sys.exit(f"error: the Installed-Size of {name} is {size!r}, not a number")
        yield f'{iri(name)} <{DEB}size> "{int(size)}"^^<{INTEGER}>'
        yield f"{iri(name)} <{RDFS}label> {literal(name)}"
        for field, predicate in (("version", f"{DEB}version"), ("section", f"{DEB}section"),
                                 ("description", f"{RDFS}comment")):
            if field in stanza:
                yield f"{iri(name)} <{predicate}> {literal(stanza[field])}"


@functools.cache
def iri(package: str) -> str:
    return f"<{PACKAGE}{quote(package, safe='+')}>"


def literal(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def apt_lists() -> bytes:
    """The version of each package that apt would install."""
    available = subprocess.run(["apt-cache", "dumpavail"], stdout=subprocess.PIPE).stdout
    if not available.strip():
        sys.exit("error: apt has no package lists; fetch them with: apt-get update")
    return available


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE",
                        help="an uncompressed Packages file, or /var/lib/dpkg/status")
    files = parser.parse_args().files
    try:
        lists = {str(file): file.read_bytes() for file in files} or {"apt's lists": apt_lists()}
    except OSError as error:
        sys.exit(f"error: {error}")
    stanzas = (stanza for source, data in lists.items() for stanza in read_stanzas(data, source))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    sys.stdout.buffer.writelines(f"{triple} .\n".encode() for triple in triples(stanzas))


if __name__ == "__main__":
    main()
