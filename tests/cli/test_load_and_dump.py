"""`pathfinder load` and `pathfinder dump` on files as people have them."""

import bz2
import gzip
import io
import lzma
import os
import pty
import resource
import signal
import subprocess
import tarfile
import time
import zipfile

import pytest
import rdflib
import rdflib.compare

LINES = ['<http://e/s> <http://e/p> "é😀" .', "<http://e/s> <http://e/p> <http://e/o> ."]
TRIPLES = "".join(f"{line}\n" for line in LINES)
RDFXML = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/">
<rdf:Description rdf:about="http://e/s">
<e:p>{}</e:p><e:p rdf:resource="http://e/o"/>
</rdf:Description></rdf:RDF>
"""
SYNTAXES = {
    "nt": "# a comment\n\n" + TRIPLES,
    "nq": TRIPLES,
    "ttl": '@prefix : <http://e/> . # a comment\n:s :p "é😀",\n :o .\n',
    "trig": 'PREFIX : <http://e/>\n{ :s :p "é😀", :o }\n',
    "rdf": RDFXML.format("é😀"),
}
SAVED_AS = {
    "plain": lambda text: text.encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16 crlf": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "cr, no last newline": lambda text: text.rstrip().replace("\n", "\r").encode(),
}


def zstd(data):
    return subprocess.run(["zstd"], input=data, capture_output=True, check=True).stdout


COMPRESSIONS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd}


def many(count):
    return "".join(f"<http://e/{i}> <http://e/p> <http://e/{i * i}> .\n" for i in range(count))


@pytest.fixture
def dumped(pathfinder, db):
    return lambda *flags: sorted(pathfinder("dump", "--db", db, *flags).stdout.splitlines())


@pytest.fixture
def file(tmp_path):
    def write(name, data):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return tmp_path / name
    return write


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("extension", SYNTAXES)
def test_every_way_of_saving_gives_the_same(pathfinder, db, file, dumped, extension, saved_as):
    data = SAVED_AS[saved_as](SYNTAXES[extension])
    done = pathfinder("load", "--db", db, file(f"a.{extension.upper()}", data), "-", stdin=data)
    assert "loaded 4 statements" in done.stderr and "(2 new)" in done.stderr
    assert dumped() == LINES


@pytest.mark.parametrize("extension", COMPRESSIONS)
def test_concatenated_streams_are_one_file(pathfinder, db, dumped, extension):
    data = many(9000).encode()
    streams = b"".join(map(COMPRESSIONS[extension], [data[:1001], b"", data[1001:]]))
    pathfinder("load", "--db", db, "-", stdin=streams)
    assert dumped() == sorted(many(9000).splitlines())


@pytest.mark.parametrize("extension", COMPRESSIONS)
def test_an_empty_archive_loads_nothing(pathfinder, db, extension):
    done = pathfinder("load", "--db", db, "-", stdin=COMPRESSIONS[extension](b""))
    assert "loaded 0 statements" in done.stderr


@pytest.mark.parametrize("damage", ["half", "last byte", "next header", "checksum"])
@pytest.mark.parametrize("extension", COMPRESSIONS)
def test_a_damaged_archive_is_an_error_even_when_skipping(pathfinder, db, file, extension, damage):
    whole = COMPRESSIONS[extension](many(9000).encode())
    at = -6 if extension == "gz" else -2
    data = {
        "half": whole[: len(whole) // 2],
        "last byte": whole[:-1],
        "next header": whole + whole[:3],
        "checksum": whole[:at] + bytes([whole[at] ^ 0xFF]) + whole[at + 1:],
    }[damage]
    path = file(f"a.nt.{extension}", data)
    done = pathfinder("load", "--db", db, "--skip-errors", path, status=1)
    assert f"{path}: the compressed data is damaged or cut off" in done.stderr
    assert not db.exists()


def test_an_archive_of_files_is_named_as_such(pathfinder, db, file, tmp_path):
    with tarfile.open(tmp_path / "a.tar.gz", "w:gz") as archive:
        archive.add(file("a.nt", TRIPLES), "a.nt")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.nt", TRIPLES)
    for name, kind in [("a.tar.gz", "tar archive"), ("a.zip", "zip archive")]:
        assert kind in pathfinder("load", "--db", db, tmp_path / name, status=1).stderr


def test_a_syntax_error_shows_its_place_and_changes_nothing(pathfinder, db, file, dumped):
    pathfinder("load", "--db", db, file("good.nt", TRIPLES))
    bad = file("bad.nt", many(30000) + '<a:s> <a:p> "\x1b[2J" oops .\n')
    done = pathfinder("load", "--db", db, bad, status=1)
    assert done.stderr.startswith(f"error: {bad}, line 30001, column 20: ")
    assert '\n    <a:s> <a:p> "\\u001B[2J" oops .\n' + " " * 28 + "^\n" in done.stderr
    assert dumped() == LINES


def test_latin_1_is_named_and_not_replaced(pathfinder, db):
    data = '# ok\n<a:s> <a:p> "café" .\n'.encode("latin-1")
    done = pathfinder("load", "--db", db, "-", stdin=data, status=1)
    assert "line 2" in done.stderr and "Latin-1" in done.stderr


def test_skipping_errors_says_how_many_and_where(pathfinder, db, dumped):
    data = f'{LINES[0]}\n<a:s> <a:p> "\udce9" .\n<a:s> <a:p>\n{LINES[1]}\n'
    done = pathfinder("load", "--db", db, "--skip-errors", "-",
                      stdin=data.encode(errors="surrogateescape"))
    assert all(words in done.stderr for words in ["line 2,", "line 3,", "skipped 2 bad lines"])
    assert dumped() == LINES


@pytest.mark.parametrize("extension, form", [("nt", "{}"), ("ttl", '""{}""'), ("rdf", "{}"),
                                             ("rdf", "<![CDATA[{}]]>")])
def test_a_literal_may_be_far_larger_than_any_buffer(pathfinder, db, file, dumped, extension, form):
    text = "0123456789" * 1_200_000
    path = file(f"a.{extension}", SYNTAXES[extension].replace("é😀", form.format(text)))
    pathfinder("load", "--db", db, "--memory", "1M", path)
    assert dumped() == [LINES[0].replace("é😀", text), LINES[1]]


def test_relative_iris_resolve_against_the_file_or_the_flag(pathfinder, db, file, dumped):
    path = file("a b.ttl", "<> <a:p> <x> .")
    pathfinder("load", "--db", db, path)
    pathfinder("load", "--db", db, "--base", "http://e/d/f", path)
    assert dumped() == [f"<{path.as_uri()}> <a:p> <{path.parent.as_uri()}/x> .",
                        "<http://e/d/f> <a:p> <http://e/d/x> ."]


@pytest.mark.parametrize("subset", ['<!ENTITY x SYSTEM "{}">', '<!ENTITY % p SYSTEM "{}"> %p;'])
def test_rdfxml_reads_no_other_file(pathfinder, db, file, subset):
    other = file("other.dtd", '<!ENTITY x "private">')
    prolog = f"<!DOCTYPE rdf:RDF [{subset.format(other.as_uri())}]>"
    done = pathfinder("load", "--db", db, file("a.rdf", prolog + RDFXML.format("&x;")), status=1)
    assert "external entit" in done.stderr and "private" not in done.stderr


@pytest.mark.parametrize("use", ["&e11;", '</e:p><e:p e:q="&e11;">', "&wide;" * 9000],
                         ids=["nested", "in an attribute", "repeated"])
def test_rdfxml_entities_expand_but_not_without_end(pathfinder, db, file, dumped, use):
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(11))
    entities += f'<!ENTITY wide "{"x" * 50_000}">'
    prolog = f'<!DOCTYPE rdf:RDF [<!ENTITY e0 "é😀">{entities}]>'
    pathfinder("load", "--db", db, file("a.rdf", prolog + RDFXML.format("&e0;")))
    done = pathfinder("load", "--db", db, file("b.rdf", prolog + RDFXML.format(use)), status=1)
    assert "entit" in done.stderr
    assert dumped() == LINES


@pytest.mark.parametrize("format, theirs", [("nt", "nt"), ("ttl", "turtle"), ("rdfxml", "xml")])
def test_rdflib_reads_a_dump_as_it_reads_the_source(pathfinder, db, format, theirs):
    source = r"""@prefix : <http://e/> .
        :s a :T ; :p 1, 2.5, true, "a\"\\\n<&"@en, "x"^^:t, ( :a [ :q :s ] ) ."""
    pathfinder("load", "--db", db, "-", stdin=source)
    dump = pathfinder("dump", "--db", db, "--format", format).stdout
    assert rdflib.compare.isomorphic(rdflib.Graph().parse(io.StringIO(dump), format=theirs),
                                     rdflib.Graph().parse(data=source, format="turtle"))


@pytest.mark.parametrize("format", ["nq", "trig"])
def test_dump_and_reload_gives_the_same_dataset(pathfinder, db, tmp_path, dumped, format):
    quads = many(12000) + many(50).replace(" .", " <a:g> .") + '<a:s> <a:p> "1"@EN <a:h> .\n'
    pathfinder("load", "--db", tmp_path / "first", "--format", "nq", "-", stdin=quads)
    dump = pathfinder("dump", "--db", tmp_path / "first", "--format", format).stdout
    pathfinder("load", "--db", db, "--format", format, "-", stdin=dump)
    assert dumped() == sorted(quads.splitlines())


def test_real_triples_come_back_whole_under_a_small_memory(pathfinder, db, dumped, codex):
    files = sorted(codex.glob("*.nt*"))
    pathfinder("load", "--db", db, "--memory", "2M", *files)
    graph = b"".join(gzip.decompress(path.read_bytes()) if path.suffix == ".gz"
                     else path.read_bytes() for path in files)
    assert len(dumped()) == len(set(graph.splitlines()))


def test_dump_picks_a_graph_and_warns_of_those_left_out(pathfinder, db, dumped):
    pathfinder("load", "--db", db, "-", stdin=LINES[0])
    pathfinder("load", "--db", db, "--graph", "http://e/g", "-", stdin=LINES[1])
    assert dumped("--graph", "http://e/g", "--format", "nt") == LINES[1:]
    assert dumped("--graph", "default") == LINES[:1]
    assert "left out" in pathfinder("dump", "--db", db, "--format", "ttl").stderr
    assert "no graph" in pathfinder("dump", "--db", db, "--graph", "a:x", status=1).stderr


def test_a_full_disk_changes_nothing(pathfinder, db, dumped):
    def small_files_only():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    pathfinder("load", "--db", db, "-", stdin=TRIPLES)
    done = pathfinder("load", "--db", db, "-", stdin=many(30000), status=1,
                      preexec_fn=small_files_only)
    assert "File too large" in done.stderr
    assert dumped() == LINES


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_a_load_and_leaves_nothing(pathfinder, db, stop):
    with subprocess.Popen(pathfinder.command("load", "--db", db, "-"), stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        process.stdin.write(many(30000).encode())  # more than a pipe holds, so it is reading now
        process.stdin.flush()
        process.send_signal(stop)
        assert process.wait(60) == -stop
        assert process.stderr.read() == b""
    assert not db.exists()


def test_a_closed_pipe_ends_a_dump_quietly(pathfinder, db):
    pathfinder("load", "--db", db, "-", stdin=many(30000))
    with subprocess.Popen(pathfinder.command("dump", "--db", db), stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, b"")


def test_ctrl_c_ends_a_dump_that_waits_for_its_reader(pathfinder, db):
    pathfinder("load", "--db", db, "-", stdin=many(30000))
    with subprocess.Popen(pathfinder.command("dump", "--db", db), stdout=subprocess.PIPE) as dump:
        dump.stdout.readline()
        dump.send_signal(signal.SIGINT)
        assert dump.wait(60) == -signal.SIGINT


def test_a_terminal_sees_the_progress(pathfinder, db):
    screen, terminal = pty.openpty()
    with subprocess.Popen(pathfinder.command("load", "--db", db, "-"), stdin=subprocess.PIPE,
                          stderr=terminal) as process:
        for _ in range(2):
            process.stdin.write(many(30000).encode())
            time.sleep(0.3)
    shown = os.read(screen, 65536).decode()
    os.close(screen)
    os.close(terminal)
    assert "reading: " in shown and "/s" in shown


def test_zstd_with_the_widest_window(pathfinder, db, dumped):
    packed = subprocess.run(["zstd", "--long=31"], input=many(100).encode(), capture_output=True,
                            check=True).stdout
    pathfinder("load", "--db", db, "--format", "nt", "-", stdin=packed)
    assert len(dumped()) == 100
