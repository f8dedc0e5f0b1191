"""Prints the failures of the TCK, and the counts for each folder.

    run.py [START...]   as in clauses/match/ or expressions/list/List5

PATHFINDER_TCK names the TCK's folder, and PATHFINDER_BINARY another binary than build/pathfinder.
"""

import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tck_scenarios import Runner, cases_under

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from conftest import ROOT, Pathfinder, Server  # noqa: E402


def main():
    tck = Path(os.environ["PATHFINDER_TCK"])
    pathfinder = Pathfinder(os.environ.get("PATHFINDER_BINARY") or ROOT / "build" / "pathfinder")
    cases, passes = Counter(), Counter()
    chosen = (case for start in sys.argv[1:] or [""] for case in cases_under(tck, start))
    server = None
    with tempfile.TemporaryDirectory() as folder:
        try:
            for case in chosen:
                if server is None or server.process.poll() is not None:
                    arguments = ["--db", Path(folder, "db"), "--allow-update"]
                    server = Server(pathfinder, arguments, Path(folder))
                    runner = Runner(server.port, tck)
                failure = runner.failure_of(case)
                cases[case.name.rpartition("/")[0]] += 1
                passes[case.name.rpartition("/")[0]] += failure is None
                if failure:
                    print(f"{case.name}: {failure[:1500]}", flush=True)
                if failure and failure.endswith("the connection broke"):
                    server.stop()
        finally:
            if server:
                server.stop()
    for name, count in cases.items():
        print(f"| `{name}` | {count} | {passes[name]} |")
    return 0 if cases == passes else 1


if __name__ == "__main__":
    sys.exit(main())
