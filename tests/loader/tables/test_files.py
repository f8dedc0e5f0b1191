"""Tables as programs and people save them, and the ways in which they reach a store."""

import csv
import gzip
import io
import json
import lzma
import random
import urllib.parse
import urllib.request

import pytest

TABLE = 'source,target,amount,note\nZoë,b,1234.5,"x\n""y"""\nb,c,7,\n'
EDGES = ['Zoë t b ~ amount "1234.5"^^decimal note "x\\n\\"y\\""', 'b t c ~ amount "7"^^decimal']
HEADER, ROWS = TABLE.split("\n", 1)


def saved(**dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(csv.reader(io.StringIO(TABLE)))
    return text.getvalue()


SAVED_AS = {
    "crlf": saved(),
    "cr": saved(lineterminator="\r\n").replace("\r\n", "\r"),
    "no last line end": TABLE.rstrip(),
    "all quoted": saved(quoting=csv.QUOTE_ALL),
    "bars": saved(delimiter="|"),
    "german": saved(delimiter=";").replace("1234.5", "1.234,5"),
    "thousands": TABLE.replace("1234.5", '"1,234.5"'),
    "sep line": "sep=!\r\n" + saved(delimiter="!"),
    "byte-order mark": TABLE.encode("utf-8-sig"),
    "utf-16 tabs": saved(delimiter="\t").encode("utf-16"),
    "utf-16 unmarked": TABLE.encode("utf-16-be"),
    "title": "Payments from Jan to Mar,,,\n,,,\n" + TABLE,
    "export details": "# by, for, and, of, us\nID,4711\n\n" + TABLE,
    "spaces and capitals": ' Source , TARGET,"Amount ",\u00a0Note\n' + ROWS.replace(",", " , "),
    "empty rows and columns": saved(lineterminator=",,\n,,,\n  \n\n"),
    "joined files": TABLE.replace("b,c", f"\ufeff{HEADER}\nb,c"),
    "markdown": f"```csv\n{TABLE}```\n",
    "gzip": gzip.compress(TABLE.encode()),
}


@pytest.mark.parametrize("how", SAVED_AS)
def test_a_table_gives_the_same_graph_however_it_is_saved(tables, how):
    assert tables(SAVED_AS[how]).edges == EDGES
    assert tables({"-": SAVED_AS[how]}, "--type", "t").edges == EDGES


def test_the_type_is_the_name_of_the_file_without_its_endings(tables):
    assert tables({"t.CSV.xz": lzma.compress(TABLE.encode())}).edges == EDGES
    assert tables({"-": "1 2\n"}).edges == ["1 edge 2"]


@pytest.mark.parametrize("encoding, text", [("windows-1252", "Zoë €"), ("cp932", "表ソ" * 99)])
def test_a_legacy_encoding_needs_its_flag(tables, encoding, text):
    data = ("id,v\n" + "".join(f"{id},{text}\n" for id in range(3000))).encode(encoding)
    message = tables.refusal(data)
    assert "t.csv, line 2, column " in message and "--encoding" in message
    nodes = tables(data, "--encoding", encoding).nodes
    assert len(nodes) == 3000 and all(f'v "{text}"' in facts for facts in nodes.values())
    assert "iconv -l" in tables.refusal(data, "--encoding", "runic", status=2)


def test_quotes_that_quote_no_cell_are_text(tables):
    assert 'v "5\\" disk"' in tables('id,v\na,5" disk\n').nodes["a"]
    assert 'v "\\"Big\\" Al"' in tables('id\tv\na\t"Big" Al\n').nodes["a"]
    assert 'v "\\"x"' in tables('id,v\na,"x\n', "--no-quotes").nodes["a"]


BAD_ROWS = {
    b"a,b": ("column 4", '"n" is missing'),
    b"a,b,1,2": ("column 7", "has 4 cells"),
    b"a,,1": ("column 3", "needs both its ends"),
    b"Total,,1": ("column 7", "row of totals"),
    b'a,"b,1': ("column 3", "not closed"),
    b'a,"b"c,1': ("column 3", "not closed"),
    b"a,\xe9,1": ("column 3", "0xE9"),
    b"a,b" + b"," * 20_000: ("column 1", "limit of 16,384"),
}


@pytest.mark.parametrize("row", BAD_ROWS, ids=lambda row: repr(row[:9]))
def test_a_bad_row_is_named_or_skipped(tables, row):
    data = b'Title\n\nfrom,to,n\r\n"x\r\ny",z,1\n' + row + b'\nz,"x",2\n'
    column, cause = BAD_ROWS[row]
    message = tables.refusal(data)
    assert f"t.csv, line 6, {column}: " in message and cause in message
    graph = tables(data, "--skip-errors")
    assert graph.edges == ['x%0D%0Ay t z ~ n "1"^^integer', 'z t x ~ n "2"^^integer']
    assert f"skipped t.csv, line 6, {column}" in graph.summary


def test_nothing_stays_of_a_skipped_row(tables):
    graph = tables(":ID,a,b:int\n1,x,y\n2,x,3\n", "--skip-errors")
    assert graph.nodes == {"2": ['a "x"', "a t", 'b "3"^^integer']}


def test_a_failed_load_leaves_the_store_as_it_was(pathfinder, db):
    pathfinder("load", "--db", db, "-", stdin=TABLE)
    before = pathfinder("dump", "--db", db).stdout
    rows = ":START_ID,:END_ID,n:int\n" + "a,b,1\n" * 50_000 + "a,b,x\n"
    assert "line 50002" in pathfinder("load", "--db", db, "-", stdin=rows, status=1).stderr
    assert pathfinder("dump", "--db", db).stdout == before


@pytest.mark.parametrize("text, warning", [
    ("", "no header and no rows"), ("source,target\n", "no rows"),
    ("id,born\na,32904\n", "count of days"), ("id,size\na,170 cm\n", "move the unit"),
    ("from,to\n1,2\n1.0,3\n", 'line 3, column 1: the id "1.0"'),
    ("from,to\n1,1.23457E+11\n", "save the column as text"), (":ID,x:boolean\na,1\n", "as false"),
    ("id,n\na,1\nTotal,1\n\n", "line 3: the last row looks like totals")])
def test_a_doubtful_table_gets_a_warning(tables, text, warning):
    assert warning in tables(text).summary


@pytest.mark.parametrize("name, flags", [
    ("t.csv", []), ("t.csv", ["--memory", "16K", "--threads", "5"]), ("-", ["--memory", "64K"])])
def test_rows_survive_being_cut_into_chunks(tables, name, flags):
    chance = random.Random(14)
    pieces = ['"', ",", "\n", "\r\n", "\r", "é", "x" * 40, '","', "#"]
    rows = [(f"n{chance.randrange(50)}", f"n{chance.randrange(50)}",
             "<" + "".join(chance.choices(pieces, k=chance.choice([0, 3, 90]))) + ">")
            for _ in range(1500)]
    text = io.StringIO()
    csv.writer(text).writerows([("source", "target", "v"), *rows])
    assert tables({name: text.getvalue()}, "--type", "t", *flags).edges == sorted(
        f"{source} t {target} ~ v {json.dumps(value, ensure_ascii=False)}"
        for source, target, value in rows)
    last = len(text.getvalue().splitlines()) + 1
    assert f"line {last}," in tables.refusal({name: text.getvalue() + "a\n"}, *flags)


@pytest.mark.parametrize("name", ["x.csv", "x.txt", "-"])
@pytest.mark.parametrize("text", ["# id,x\nPREFIX : <urn:pg:>\n:s :p :o, :o .",
                                  "<urn:pg:s> <urn:pg:p> <urn:pg:o> .\n"])
def test_rdf_is_never_taken_for_a_table(tables, name, text):
    assert tables({name: text}).edges == ["s p o"]


def test_a_title_may_be_as_wide_as_the_header(tables):
    assert tables("Payments, March 2025\nsource,target\na,b\n").edges == ["a t b"]


def test_a_table_that_starts_like_rdf_is_known_by_its_name(tables):
    assert tables("(draft)\n" + TABLE).edges == EDGES


def test_turtle_without_its_prefixes_is_still_an_error_of_turtle(tables):
    assert "prefix" in tables.refusal({"-": ":a :b :c .\n:c :b :a .\n"})


def test_a_workbook_is_told_from_a_table(tables):
    assert "save its table as CSV" in tables.refusal({"t.xlsx": b"PK\3\4...[Content_Types].xml"})


def test_query_and_serve_take_tables_and_their_flags(pathfinder, serve, tmp_path):
    table = tmp_path / "pays.csv"
    table.write_text('payer,payee,amount\na,b,"1,234"\nbad\na,b,6\n')
    flags = ["--data", table, "--from-column", "payer", "--to-column", "payee",
             "--decimal", "point", "--base", "http://e/", "--skip-errors"]
    query = "SELECT (SUM(?n) AS ?sum) { ?edge <http://e/amount> ?n }"
    done = pathfinder("query", *flags, "--format", "csv", query)
    assert done.stdout.split() == ["sum", "1240"] and "line 3" in done.stderr
    url = serve(*flags).sparql + "?" + urllib.parse.urlencode({"query": query, "format": "csv"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as answer:
        assert answer.read().split() == [b"sum", b"1240"]


@pytest.mark.parametrize("ascii_size", [0, 256 * 1024 - 1, 600_000])
def test_a_table_in_utf8_stays_so_beside_one_in_a_legacy_encoding(tables, ascii_size):
    start = "id,v\n" + f"x,{'x' * 997}\n" * (ascii_size // 1000)
    start = (start + "y,").ljust(ascii_size - 3, "y") + "\n"  # a block may end inside the "ü"
    files = {"a.csv": (start + "a,üÁ\n").encode(), "b.csv": (start + "b,üÁ\n").encode("cp1252")}
    nodes = tables(files, "--encoding", "windows-1252").nodes
    assert 'v "üÁ"' in nodes["a"] and 'v "üÁ"' in nodes["b"]


def test_text_that_is_valid_in_two_encodings_of_several_bytes_gets_a_warning(tables):
    graph = tables("id,v\na,é\n", "--encoding", "gbk")
    assert 'v "茅"' in graph.nodes["a"] and "looks like UTF-8" in graph.summary
    assert "warning" not in tables("id,v\na,é\n", "--encoding", "utf-8").summary


def test_a_row_skipped_for_its_bytes_names_the_encoding(tables):
    assert "--encoding windows-1252" in tables(b"id,v\na,\xfc\nb,x\n", "--skip-errors").summary
