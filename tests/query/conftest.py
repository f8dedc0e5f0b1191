import csv

import pytest

PREFIX = "PREFIX : <http://example.org/> "


class Dataset:
    """A store made from TriG text, in which `:` is http://example.org/."""

    def __init__(self, pathfinder, folder, trig):
        self.pathfinder, self.db = pathfinder, folder / "db"
        pathfinder("load", "--db", self.db, "--format", "trig", "-", stdin=PREFIX + trig)

    def run(self, query, *flags, **options):
        arguments = ["query", "--db", self.db, *flags, "--file", "-"]
        text = query if "gql" in flags else PREFIX + query
        return self.pathfinder(*arguments, stdin=text, **options)

    def rows(self, query, *flags):
        """Each solution as its values, one space apart, with "-" for unbound and short IRIs."""
        lines = self.run(query, "--format", "csv", *flags).stdout.splitlines()[1:]
        short = (line.replace("http://example.org/", "") for line in lines)
        rows = csv.reader(short) if "gql" in flags else (line.split(",") for line in short)
        return [" ".join(cell or "-" for cell in row) or "-" for row in rows]

    def plan(self, query, *flags):
        """The steps of --explain as (label, actual rows)."""
        lines = self.run(query, "--explain", *flags).stdout.splitlines()[1:]
        cells = [line.split(maxsplit=4) for line in lines]
        return [(cell[4].lstrip("├└│─ "), int(cell[1].replace(",", ""))) for cell in cells]


@pytest.fixture(scope="module")
def dataset(pathfinder, tmp_path_factory):
    return lambda trig: Dataset(pathfinder, tmp_path_factory.mktemp("dataset"), trig)
