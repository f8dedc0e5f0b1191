"""Real data: up and down WordNet's hierarchy of nouns, from "dog"."""

from wdbench.bench import Bench
from wdbench.datasets import WORDNET, noun
from wdbench.questions import PathQuestion
from wdbench.timing_tables import timing_table

_DOG, _CAR = noun("dog"), noun("car")
_QUESTIONS = {
    "nouns within 4 steps": PathQuestion(_DOG, None, max_length=4),
    "ANY SHORTEST to every noun": PathQuestion(_DOG, "ANY SHORTEST WALK"),
    "ALL SHORTEST to every noun": PathQuestion(_DOG, "ALL SHORTEST WALK"),
    "ALL SHORTEST to car": PathQuestion(_DOG, "ALL SHORTEST WALK", _CAR),
    "ANY SHORTEST SIMPLE to car": PathQuestion(_DOG, "ANY SHORTEST SIMPLE", _CAR),
    "SHORTEST 100 ACYCLIC to car": PathQuestion(_DOG, "SHORTEST 100 ACYCLIC", _CAR),
}


def run(bench: Bench) -> str:
    with bench.race(WORDNET) as race:
        return timing_table("From dog, ms",
                            {name: race.time(question) for name, question in _QUESTIONS.items()})
