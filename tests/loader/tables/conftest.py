"""Loads tables with the binary, and gives back their graph in a form that is easy to compare."""

import re
from collections import defaultdict

import pytest

XSD = "http://www.w3.org/2001/XMLSchema#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
SHORT = {"urn:pg:node/": "", "urn:pg:edge/": "edge:", "urn:pg:": "", XSD: "", RDF: "",
         "http://www.w3.org/2000/01/rdf-schema#": "rdfs:"}


def shortened(term):
    """`<urn:pg:node/a>` is `a`, and `"1"^^<...#integer>` is `"1"^^integer`."""
    for long, short in SHORT.items():
        term = re.sub(f"<{re.escape(long)}([^<>]*)>$", short + r"\1", term)
    return term.replace(f"<{RDF}type>", "a")


class Graph:
    """`nodes` has the sorted "key value" of each subject, and `edges` a line for each edge."""

    def __init__(self, ntriples, summary):
        self.summary = summary
        about, reified, asserted = defaultdict(list), [], set()
        for line in ntriples.split("\n")[:-1]:
            subject, key, value = line[:-2].split(" ", 2)
            subject = shortened(subject)
            if key == f"<{RDF}reifies>":
                reified.append((subject, " ".join(map(shortened, value.split()[1:4]))))
            elif key == f"<{RDF}type>":
                about[subject].append(f"a {shortened(value)}")
            elif value.startswith('"'):
                about[subject].append(f"{shortened(key)} {shortened(value)}")
            else:
                asserted.add(f"{subject} {shortened(key)} {shortened(value)}")
        assert {triple for _, triple in reified} <= asserted
        self.edges = sorted(
            [" ".join([triple, "~" if name.startswith("_:") else f"~{name}",
                       *sorted(about.pop(name, []))]) for name, triple in reified]
            + list(asserted - {triple for _, triple in reified}))
        self.nodes = {node: sorted(facts) for node, facts in about.items()}


class Tables:
    def __init__(self, pathfinder, folder):
        self.pathfinder, self.folder, self.count = pathfinder, folder, 0

    def run(self, files, flags, **options):
        self.count += 1
        files = files if isinstance(files, dict) else {"t.csv": files}
        for name, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            if name == "-":
                options["stdin"] = data
            else:
                (self.folder / name).write_bytes(data)
        return self.pathfinder("load", "--db", f"db{self.count}", *flags, *files, cwd=self.folder,
                               **options).stderr

    def __call__(self, files, *flags):
        """`files` is the content of t.csv, or has the content of each file by its name."""
        summary = self.run(files, flags)
        dump = self.pathfinder("dump", "--db", self.folder / f"db{self.count}", "--format", "nt")
        return Graph(dump.stdout, summary)

    def refusal(self, files, *flags, status=1):
        message = self.run(files, flags, status=status)
        assert not (self.folder / f"db{self.count}").exists()
        return message

    def column(self, heading, cells, *flags, key="id", delimiter=","):
        """The values that one column of a node table gets, row by row."""
        rows = [(key, heading), *enumerate(cells)]
        graph = self("".join(f'{id}{delimiter}"{cell}"\n' for id, cell in rows), *flags)
        self.summary = graph.summary
        return [" ".join(fact[2:] for fact in graph.nodes[str(id)] if fact.startswith("v "))
                for id in range(len(cells))]


@pytest.fixture
def tables(pathfinder, tmp_path):
    return Tables(pathfinder, tmp_path)
