"""Princeton WordNet 3.0, from the files of Debian's wordnet-base (format: wndb(5WN)).

A node is a synset, named after its first word, part of speech and that word's sense number:
wn:dog.n.01, wn:car.n.01. Pointers between words are lifted to their synsets.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from wdbench import BenchmarkError

NAMESPACE = "http://example.org/wordnet/"
DEBIAN_FOLDER = Path("/usr/share/wordnet")

_LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
_FILE_SUFFIXES = {"n": "noun", "v": "verb", "a": "adj", "r": "adv"}
_POINTERS = {
    "@": "hypernym", "~": "hyponym",
    "@i": "instanceHypernym", "~i": "instanceHyponym",
    "#m": "memberHolonym", "%m": "memberMeronym",
    "#p": "partHolonym", "%p": "partMeronym",
    "#s": "substanceHolonym", "%s": "substanceMeronym",
    ";c": "topicDomain", "-c": "topicMember",
    ";r": "regionDomain", "-r": "regionMember",
    ";u": "usageDomain", "-u": "usageMember",
    "!": "antonym", "=": "attribute", "+": "derivation", "*": "entails", ">": "causes",
    "^": "seeAlso", "$": "verbGroup", "&": "similarTo", "<": "participleOf", "\\": "pertainsTo",
}
_ADJECTIVE_POSITION = re.compile(r"\((a|p|ip)\)$")

_Key = tuple[str, str]  # part of speech, offset in its data file


class _Synset:
    """One line of a data file."""

    def __init__(self, part_of_speech: str, line: str) -> None:
        head, _, gloss = line.partition("|")
        fields = head.split()
        pointer_count_at = 4 + 2 * int(fields[3], 16)
        pointers = fields[pointer_count_at + 1:][:4 * int(fields[pointer_count_at])]
        self.key = (part_of_speech, fields[0])
        self.gloss = gloss.strip()
        self.words = [_ADJECTIVE_POSITION.sub("", word) for word in fields[4:pointer_count_at:2]]
        # Adjective satellites (s) live in the adjectives' file.
        self.pointers = [(_POINTERS[symbol], (part.replace("s", "a"), offset)) for
                         symbol, offset, part in zip(pointers[::4], pointers[1::4], pointers[2::4])]


def wordnet(folder: Path = DEBIAN_FOLDER) -> Iterator[bytes]:
    """Each synset's words (rdfs:label), gloss and pointers."""
    synsets = [_Synset(part, line) for part, suffix in _FILE_SUFFIXES.items()
               for line in _entries(folder / f"data.{suffix}")]
    senses = _sense_numbers(folder)
    iris = {}
    for synset in synsets:
        word = synset.words[0].lower()
        name = f"{quote(word, safe='')}.{synset.key[0]}.{senses[word, synset.key]:02}"
        iris[synset.key] = f"<{NAMESPACE}{name}>"
    for synset in synsets:
        facts = [f"{_LABEL} {_english(word.replace('_', ' '))}" for word in synset.words]
        facts.append(f"<{NAMESPACE}gloss> {_english(synset.gloss)}")
        facts += [f"<{NAMESPACE}{name}> {iris[target]}" for name, target in synset.pointers]
        yield "".join(f"{iris[synset.key]} {fact} .\n" for fact in dict.fromkeys(facts)).encode()


def _sense_numbers(folder: Path) -> dict[tuple[str, _Key], int]:
    """An index line ends with the word's synsets, most frequent sense first."""
    numbers = {}
    for part, suffix in _FILE_SUFFIXES.items():
        for line in _entries(folder / f"index.{suffix}"):
            fields = line.split()
            for number, offset in enumerate(fields[-int(fields[2]):], start=1):
                numbers[fields[0], (part, offset)] = number
    return numbers


def _entries(file: Path) -> list[str]:
    if not file.is_file():
        raise BenchmarkError(f"{file} is missing; install it with: apt-get install wordnet-base")
    # The licence at the top of each file is indented.
    return [line for line in file.read_text("utf-8").splitlines() if line[:1].strip()]


def _english(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"@en'
