"""The paper's second experiment: WDBench's path queries, in every mode, on synthetic Wikidata."""

import re

from wdbench import set_replay, summary, tables
from wdbench.bench import KUZU, US, Bench
from wdbench.outcome import Status
from wdbench.plots import box_plot
from wdbench.queries import Query, sample
from wdbench.questions import all_modes

_WHOLE_SET_MODES = (None, "ANY SHORTEST WALK", "ALL SHORTEST WALK", "ANY SHORTEST TRAIL")
_SAMPLE_SIZE = 60
_K = 3


def run(bench: Bench) -> str:
    queries = bench.queries("paths")
    some = sample(queries, _SAMPLE_SIZE)
    others = [mode for mode in all_modes(_K) if mode not in _WHOLE_SET_MODES]
    with bench.race(bench.wikidata, lambda peer: peer != KUZU) as race:
        whole = {mode or "standard": set_replay.replay(race, queries, mode, bench.sample)
                 for mode in _WHOLE_SET_MODES}
        sampled = {mode: set_replay.replay(race, some, mode, for_peers=0) for mode in others}

    groups = set_replay.side_by_side(whole) or {
        name: set_replay.outcomes(results) for name, results in whole.items()}
    box_plot(bench.plots / "path_set.svg", "WDBench paths on a synthetic graph",
             {name: summary.times(outcomes) for name, outcomes in groups.items()})
    by_restrictor = _by_restrictor(sampled)
    title = f"{len(some)} queries in each other mode, k = {_K}"
    return "\n".join([
        f"![Query times]({bench.plots.name}/path_set.svg)\n",
        set_replay.report(f"{len(queries)} queries, synthetic graph", whole),
        summary.summary(title, {name: [each for results in sets
                                       for each in set_replay.outcomes(results)]
                                for name, sets in by_restrictor.items()})
        + set_replay.beside_baseline(title, by_restrictor),
        _timeouts(whole | sampled, bench.timeout)])


def _by_restrictor(modes: dict[str, set_replay.Results]) -> dict[str, list[set_replay.Results]]:
    groups: dict[str, list[set_replay.Results]] = {}
    for mode, results in modes.items():
        groups.setdefault(mode.split()[-1], []).append(results)
    return groups


def _timeouts(modes: dict[str, set_replay.Results], limit: float) -> str:
    late: dict[Query, list[str]] = {}
    for mode, results in modes.items():
        for query, timings in results.items():
            if timings[US].last.status == Status.TIMEOUT:
                late.setdefault(query, []).append(mode)
    if not late:
        return f"None of our runs reached the limit of {limit:g} s.\n"
    return tables.table([f"Our timeouts at {limit:g} s", "Fixed end", "Modes"], (
        [f"{query.number}: `{_short(query.pattern)}`", "yes" if query.has_fixed_end() else "no",
         ", ".join(names)] for query, names in late.items()))


def _short(pattern: str) -> str:
    return re.sub(r"<[^<>]*/(\w+)>", r"\1", pattern)
