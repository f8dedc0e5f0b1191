"""WDBench's query files: one `id,pattern` a line, where a pattern is the body of a WHERE."""

import codecs
import hashlib
import re
from dataclasses import dataclass
from pathlib import Path

from wdbench import BenchmarkError

_TERM = r"<[^<>\s]*>|[?$]\w+|[\w-]*:[\w.-]*[\w-]"
_ONE_TRIPLE = re.compile(rf"({_TERM})\s+((?:<[^<>\s]*>|[^<.;{{}}])+?)\s+({_TERM})\s*\.?")


@dataclass(frozen=True)
class Query:
    number: str
    pattern: str

    def ends(self) -> tuple[str, str, str]:
        """Subject, path expression and object of a pattern that is a single triple."""
        match = _ONE_TRIPLE.fullmatch(self.pattern)
        if not match:
            raise BenchmarkError(f"query {self.number} is not a single `subject path object`, "
                                 "so it cannot be given a path mode")
        return match[1], match[2], match[3]

    def has_fixed_end(self) -> bool:
        subject, _, target = self.ends()
        return subject[0] not in "?$" or target[0] not in "?$"

    def sparql(self, mode: str | None, limit: int) -> str:
        """The query to send. With a mode, it binds each path to ?path. A limit of 0 is none."""
        pattern = self.pattern
        if mode:
            subject, expression, target = self.ends()
            pattern = f"{subject} {mode} ({expression} AS ?path) {target}"
        return f"SELECT * WHERE {{ {pattern} }}" + (f" LIMIT {limit}" if limit else "")


def read_queries(file: Path) -> list[Query]:
    queries: dict[str, Query] = {}
    for line_number, line in enumerate(re.split(r"\r\n?|\n", _read_text(file)), start=1):
        if not line.strip():
            continue
        number, _, pattern = (part.strip() for part in line.partition(","))
        if not number or not pattern:
            raise BenchmarkError(f"{file}, line {line_number}: expected `id,pattern`")
        if number in queries:
            raise BenchmarkError(f"{file}, line {line_number}: the id {number} is used twice")
        queries[number] = Query(number, pattern)
    return list(queries.values())


def sample(queries: list[Query], size: int | None) -> list[Query]:
    """`size` of the queries, or all, in their order. A larger sample contains a smaller one."""
    shuffled = sorted(queries, key=lambda query: hashlib.sha256(query.number.encode()).digest())
    chosen = set(shuffled[:size])
    return [query for query in queries if query in chosen]


def _read_text(file: Path) -> str:
    data = file.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        raise BenchmarkError(f"{file}: byte {error.start} is not valid {error.encoding}") from None
