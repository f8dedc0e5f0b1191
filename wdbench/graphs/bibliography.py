"""A bibliography: :paper/0, ... by :person/0, ... in :venue/0, ..., with typed values.

It is written as exports of a database are: the triples of a subject stand together, doubles are
plain numerals such as 12.345, and prices always have two decimal places. No triple comes twice.
"""

import itertools
from collections.abc import Iterator

import numpy as np

from wdbench.graphs import EXAMPLE, RDF_TYPE, XSD
from wdbench.graphs.columns import Column

#: Every predicate, with the XSD type of its objects, or None if they are nodes.
PREDICATES: dict[str, str | None] = {RDF_TYPE: None} | {
    f"<{EXAMPLE}{name}>": datatype for name, datatype in {
        "title": "string", "year": "integer", "pages": "integer", "published": "date",
        "score": "double", "price": "decimal", "doi": "string", "venue": None, "author": None,
        "cites": None, "name": "string", "affiliation": "string"}.items()}

_TRIPLES_PER_PAPER = 14.73  # measured, with the paper's share of the people and venues
_PAPERS_PER_PERSON = 4
_PAPERS_PER_VENUE = 400
_PAPERS_PER_BATCH = 20_000
_CLASSES = {"Article": 0.5, "InProceedings": 0.35, "Preprint": 0.1, "Book": 0.03, "Thesis": 0.02}
_AUTHOR_COUNTS = {1: 0.2, 2: 0.3, 3: 0.25, 4: 0.15, 5: 0.1}
_MEAN_CITATIONS = 3.0
_TRIANGLE_SHARE = 0.2  # of the citations, after which the paper also cites what that one cites
_PRICE_SHARE = 0.3
_DOI_SHARE = 0.6
_LAST_DAY = np.datetime64("2024-12-31")
_DAYS = 55 * 365
_INSTITUTES = 2000
_COMMON_WORDS = """of for and in the with on data learning analysis model system network graph
    based using approach efficient query algorithm distributed optimal neural parallel search
    theory design dynamic fast database path adaptive semantic robust scalable index""".split()
_SYLLABLES = [consonant + vowel for consonant in "bdklmnprstv" for vowel in "aeiou"]
_RARE_WORDS = 30_000
_FIRST_NAMES = 500


def bibliography(triples: int, seed: int) -> Iterator[bytes]:
    """About `triples` triples."""
    random = np.random.default_rng(seed)
    papers = max(1, round(triples / _TRIPLES_PER_PAPER))
    people, venues = 1 + papers // _PAPERS_PER_PERSON, 1 + papers // _PAPERS_PER_VENUE
    words = _made_up_words(random)
    yield _venues(random, venues, words)
    yield _people(random, people, words)
    citations = _citations(random, papers)
    # Shuffled, so that a low number does not give away a prolific author or a large venue.
    people_by_rank, venues_by_rank = random.permutation(people), random.permutation(venues)
    for first in range(0, papers, _PAPERS_PER_BATCH):
        batch = range(first, min(first + _PAPERS_PER_BATCH, papers))
        described = zip(batch, _attributes(random, batch, _COMMON_WORDS + words),
                        venues_by_rank[_skewed(random, venues, len(batch))].tolist(),
                        _authors(random, people_by_rank, len(batch)))
        yield "".join(
            _describe(f"paper/{paper}", [
                *attributes, _link("venue", "venue", venue),
                *(_link("author", "person", author) for author in authors),
                *(_link("cites", "paper", cited) for cited in citations[paper])])
            for paper, attributes, venue, authors in described).encode()


def _venues(random: np.random.Generator, count: int, words: list[str]) -> bytes:
    return "".join(
        _describe(f"venue/{venue}", [_type("Venue"),
                                     _value("name", f"Annals of {words[word].title()}")])
        for venue, word in enumerate(random.integers(len(words), size=count))).encode()


def _people(random: np.random.Generator, count: int, words: list[str]) -> bytes:
    columns = (_skewed(random, size, count).tolist()
               for size in (_FIRST_NAMES, len(words), _INSTITUTES))
    return "".join(
        _describe(f"person/{person}", [
            _type("Person"), _value("name", f"{words[first]} {words[-1 - last]}".title()),
            _value("affiliation", f"University of {words[institute].title()}")])
        for person, (first, last, institute) in enumerate(zip(*columns))).encode()


def _attributes(random: np.random.Generator, papers: range,
                words: list[str]) -> Iterator[list[str]]:
    """The class and the literals of each paper."""
    count = len(papers)
    classes = random.choice(list(_CLASSES), count, p=list(_CLASSES.values())).tolist()
    titles = _titles(random, words, count)
    # More papers appear every year.
    ages = random.triangular(0, 0, _DAYS, count).astype("timedelta64[D]")
    dates = np.datetime_as_string(_LAST_DAY - ages).tolist()
    pages = (1 + random.lognormal(2.4, 0.7, count)).astype(np.int64).tolist()
    scores = (np.rint(1000 * random.lognormal(2.5, 0.8, count)) / 1000).tolist()
    cents = (random.integers(199, 20_000, count) * (random.random(count) < _PRICE_SHARE)).tolist()
    has_doi = (random.random(count) < _DOI_SHARE).tolist()
    for row, paper in enumerate(papers):
        year = dates[row][:4]
        attributes = [_type(classes[row]), _value("title", titles[row]),
                      _value("year", year, "integer"), _value("pages", pages[row], "integer"),
                      _value("published", dates[row], "date"),
                      _value("score", scores[row], "double")]
        if cents[row]:
            attributes.append(_value("price", f"{cents[row] / 100:.2f}", "decimal"))
        if has_doi[row]:
            attributes.append(_value("doi", f"10.{1000 + paper % 97}/{year}.{paper}"))
        yield attributes


def _titles(random: np.random.Generator, words: list[str], count: int) -> list[str]:
    """Of 4 to 10 words, which follow Zipf's law."""
    lengths = random.integers(4, 11, count)
    ranks = ((len(words) + 1) ** random.random(lengths.sum())).astype(np.int64) - 1
    drawn = (words[rank] for rank in ranks.tolist())
    return [" ".join(itertools.islice(drawn, length)).capitalize() for length in lengths.tolist()]


def _authors(random: np.random.Generator, people_by_rank: Column, papers: int) -> list[list[int]]:
    counts = random.choice(list(_AUTHOR_COUNTS), papers, p=list(_AUTHOR_COUNTS.values()))
    drawn = iter(people_by_rank[_skewed(random, len(people_by_rank), counts.sum())].tolist())
    return [list(dict.fromkeys(itertools.islice(drawn, count))) for count in counts.tolist()]


def _citations(random: np.random.Generator, papers: int) -> list[list[int]]:
    """What each paper cites. Copying from a cited paper's references makes the triangles."""
    counts = random.geometric(1 / (1 + _MEAN_CITATIONS), papers) - 1
    total = counts.sum()
    drawn = iter(random.permutation(papers)[_skewed(random, papers, total)].tolist())
    direct = [list(itertools.islice(drawn, count)) for count in counts.tolist()]
    copies = iter((random.random(total) < _TRIANGLE_SHARE).tolist())
    citations = []
    for paper, cited in enumerate(direct):
        copied = [direct[each][0] for each in cited if next(copies) and direct[each]]
        citations.append([each for each in dict.fromkeys(cited + copied) if each != paper])
    return citations


def _skewed(random: np.random.Generator, size: int, count: int) -> Column:
    """Ranks below `size`. The first hundredth of them gets a tenth of the draws."""
    return (size * random.random(count) ** 2).astype(np.int64)


def _made_up_words(random: np.random.Generator) -> list[str]:
    return ["".join(_SYLLABLES[syllable] for syllable in syllables[:length])
            for syllables, length in zip(
                random.integers(len(_SYLLABLES), size=(_RARE_WORDS, 5)).tolist(),
                random.integers(2, 6, _RARE_WORDS).tolist())]


def _describe(subject: str, predicates_and_objects: list[str]) -> str:
    return "".join([f"<{EXAMPLE}{subject}> {each} .\n" for each in predicates_and_objects])


def _type(name: str) -> str:
    return f"{RDF_TYPE} <{EXAMPLE}{name}>"


def _link(predicate: str, kind: str, number: int) -> str:
    return f"<{EXAMPLE}{predicate}> <{EXAMPLE}{kind}/{number}>"


def _value(predicate: str, value: object, datatype: str = "") -> str:
    return f'<{EXAMPLE}{predicate}> "{value}"' + (f"^^<{XSD}{datatype}>" if datatype else "")
