"""Any SPARQL endpoint, asked in the dialect that it speaks."""

import dataclasses
import re
from dataclasses import dataclass

from wdbench import rows
from wdbench.client import Client
from wdbench.outcome import Outcome, Status
from wdbench.questions import PathQuestion, Question, TextQuestion


@dataclass(frozen=True)
class Dialect:
    modes: str  # a regular expression for the path modes that it has
    walk: str = "WALK"
    repeats: bool = False  # whether it has {n,m}

    def spell(self, mode: str) -> str:
        return mode.replace("WALK", self.walk)


STANDARD = Dialect(modes="")
PATHFINDER = Dialect(modes=".+", repeats=True)
MILLENNIUMDB = Dialect(modes="(ANY|ALL|ANY SHORTEST|ALL SHORTEST) (WALK|SIMPLE|ACYCLIC)",
                       walk="WALKS")


class SparqlEngine:
    def __init__(self, url: str, dialect: Dialect, predicates: tuple[str, ...]) -> None:
        self._client = Client(url)
        self._value_client = Client(url, rows.JSON, keeps_values=True)
        self._gql_client = Client(url.removesuffix("/sparql") + "/gql", rows.JSON,
                                  keeps_values=True)
        self._dialect = dialect
        self._step = f"({'|'.join(predicates)})"

    def ask(self, question: Question, timeout: float) -> Outcome | None:
        if isinstance(question, TextQuestion) and question.gql:
            is_ours = self._dialect == PATHFINDER
            return self._gql_client.query(question.gql, timeout) if is_ours else None
        sparql = self.translate(question)
        if sparql is None:
            return None
        if isinstance(question, TextQuestion) and question.values:
            return self._value_client.query(sparql, timeout)
        outcome = self._client.query(sparql, timeout)
        if not question.count or outcome.status != Status.OK:
            return outcome
        number = re.search(r"(?<!\w)\d+", outcome.detail)
        if not number:
            return Outcome(Status.ERROR, outcome.seconds, detail=f"no count in {outcome.detail}")
        return dataclasses.replace(outcome, rows=int(number[0]))

    def translate(self, question: Question) -> str | None:
        mode = question.mode
        if mode and not re.fullmatch(self._dialect.modes, mode):
            return None
        if isinstance(question, TextQuestion):
            return question.sparql.replace(mode, self._dialect.spell(mode)) if mode \
                else question.sparql
        path = self._expression(question)
        if mode:
            path = f"{self._dialect.spell(mode)} ({path} AS ?path)"
        where = f"WHERE {{ {question.source} {path} {question.target or '?end'} }}"
        if question.count:
            return f"SELECT (COUNT(*) AS ?count) {where}"
        return f"SELECT {'*' if mode else 'DISTINCT ?end'} {where} LIMIT {question.limit}"

    def _expression(self, question: PathQuestion) -> str:
        if question.max_length is None:
            return f"{self._step}*"
        if self._dialect.repeats:
            return f"{self._step}{{0,{question.max_length}}}"
        return "/".join([f"{self._step}?"] * question.max_length)
