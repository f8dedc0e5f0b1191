"""Where a table starts: titles, headers, header files and comments, told from its rows."""

import pytest

ENDS = ("--columns", "source,target")
PAYER = ("--from-column", "Payer", "--to-column", "Payee")


def quiet(graph):
    assert "warning" not in graph.summary
    return graph


@pytest.mark.parametrize("text", [
    "user,role\nalice,admin\nbob,user\n", "user,role,scope\nalice,admin,db\nbob,user,web\n",
    "country,name,2020,2021\nDE,Germany,2,3\nFR,France,3,4\n",
    "user group\nalice admins\nbob admins\n", "node1 node2\nn1 n2\n"])
def test_a_first_row_of_words_is_quoted_when_it_is_taken_as_data(tables, text):
    first = text.split("\n")[0]
    assert f'warning: t.txt, line 1: "{first}" is loaded as' in tables({"t.txt": text}).summary
    names = ("--columns", ",".join("abcd"[:len(first.replace(",", " ").split())]))
    assert f'"{first}" is loaded as' in tables(text, *names).summary
    assert len(quiet(tables(text, *names, "--skip-lines", "0")).edges) == text.count("\n")
    assert len(quiet(tables(text, *names, "--skip-lines", "1")).edges) == text.count("\n") - 1


@pytest.mark.parametrize("text", [
    "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "n1 n2\nn3 n4\n",
    "a,b\nb,c\nc,a\n", "1,2,3\n4,5,\n6,7,8\n"])
def test_a_plain_edge_list_gets_no_warning(tables, text):
    assert len(quiet(tables(text)).edges) == sum(line[0] != "#" for line in text.splitlines())


def test_a_header_file_names_the_columns_of_the_files_that_follow(tables):
    graph = quiet(tables({
        "h.csv": "id:ID,age:int,:LABEL\n", "p1.csv": "1,33,ID\n", "p2.csv": "#2,44,Person\n",
        "knows.csv": ":START_ID;:END_ID", "k1.csv": "1;a,b,c\n", "own.csv": "from,to\n1,3\n",
        "list.csv": "5,6\n"}))
    assert graph.nodes == {"1": ["a ID", 'age "33"^^integer', 'id "1"'],
                           "%232": ["a Person", 'age "44"^^integer', 'id "#2"']}
    assert graph.edges == ["1 knows a,b,c", "1 own 3", "5 list 6"]


def test_a_header_file_behind_its_rows_is_refused(tables):
    files = {"part.csv": "1,33\n", "h.csv": ":ID,age:int\n"}
    assert "give h.csv first" in tables.refusal(files, status=2)


def test_a_plain_header_alone_may_be_an_empty_table(tables):
    files = {"h.csv": "id,n\n", "t.csv": "1,2\n"}
    graph = tables(files)
    assert list(graph.nodes) == ["1"] and "read with that of h.csv" in graph.summary
    assert tables(files, *ENDS).edges == ["1 t 2"]


@pytest.mark.parametrize("title", [
    "From,01/01/2025,To,31/01/2025\n\n", "From,01/01/2025,To,31/01/2025\n", "4711,2025,1200.50\n",
    "From,Ann,To,Bob\n\n", "From,Ann,To,Bob\n", "Konto,DE123,EUR\n", "ID,4711,EUR\n",
    "Bank,B,x\nFrom,1/1/2025,To,2/1/2025\nCurrency,EUR,x\n\n"])
@pytest.mark.parametrize("header, flags", [("From,To,n", ()), ("Payer,Payee,n", PAYER)])
def test_a_title_is_not_the_header(tables, title, header, flags):
    assert tables(f"{title}{header}\na,b,1\nb,c,2\n", *flags).edges == [
        'a t b ~ n "1"^^integer', 'b t c ~ n "2"^^integer']


def test_a_title_that_could_be_a_row_is_quoted(tables):
    text = "Exported by,Ann\nid,name\n1,A\n2,B\n"
    graph = tables(text)
    assert list(graph.nodes) == ["1", "2"] and '"Exported by,Ann" is left out' in graph.summary
    assert quiet(tables(text, "--skip-lines", "1")).nodes == graph.nodes


@pytest.mark.parametrize("text, flags, line, cure", [
    ("From,1/1/2025,To,2/1/2025\n\nDay,Payer,Payee,n\n2025-01-01,A,B,3\n", (), 3, "--from-column"),
    ("4711,2025,1200.50\nPayer,Payee,n\na,b,1\nb,c,2\n", (), 2, "--from-column"),
    ("code,language\nid,Indonesian\nen,English\n", (), 1, "is line 2, give --skip-lines 1"),
    ("source,target\na,b\n\nid,name\n1,A\n", (), 4, "two tables"),
    ("x,y\n1,2\n", ENDS, 1, "--skip-lines 1"),
    ("1,2\nfrom,to\na,b\n", ENDS, 2, "--skip-lines 2"),
    ("payer,payee\na,payer\n", ("--from-column", "payer", "--to-column", "payeee"), 1, '"payeee"'),
    ("a b {}\nb c {'weight': 3}\n", (), 2, "to_pandas_edgelist"),
    ("a b {'weight': 3, 'x': 1}\n", (), 1, "to_pandas_edgelist"),
    ("id,name,\n1,Doe, Jo,\n", (), 2, "4 cells")])
def test_a_table_that_would_be_misread_is_refused(tables, text, flags, line, cure):
    message = tables.refusal(text, *flags)
    assert f"t.csv, line {line}, " in message and cure in message


def test_an_empty_line_after_every_row_sets_nothing_apart(tables):
    assert list(tables("id,v\n\na,x\n\nb,1\n\nc,y\n\n").nodes) == ["a", "b", "c"]


def test_an_id_column_alone_asks_for_nodes(tables):
    text = "id,from,to\ne1,a,b\n"
    assert quiet(tables(text, "--id-column", "id")).nodes == {
        "e1": ["a t", 'from "a"', 'id "e1"', 'to "b"']}
    assert tables(text, "--id-column", "id", "--from-column", "from").edges == [
        'a t b ~edge:e1 id "e1"']
    both = tables({"n.csv": "id\na\n", "e.csv": text}, "--id-column", "id")
    assert "e.csv is read as nodes" in both.summary


@pytest.mark.parametrize("flags", [("--from-column", "Person.id", "--to-column", "Person.id"),
                                   ("--columns", "source,target,n", "--skip-lines", "1")])
def test_both_ends_may_have_one_name(tables, flags):
    assert quiet(tables("Person.id|Person.id|n\r\n1|2|x\r\n", *flags)).edges == ['1 t 2 ~ n "x"']


def test_names_that_no_table_needs_get_a_warning(tables):
    assert "--columns is not used" in tables("from,to\na,b\n", *ENDS).summary


def test_an_unnamed_column_at_the_end_counts_if_it_is_used(tables):
    graph = tables("id;name;;;\n1;A;;;\n2;B;;note;\n3;C\n")
    assert [graph.nodes[id][1] for id in "123"] == [
        'id "1"^^integer', 'column4 "note"', 'id "3"^^integer']
    assert ":column4" in graph.summary and ":column5" not in graph.summary


@pytest.mark.parametrize("text, line", [("#py,#rust\nc,go\n", 1), ("c,go\n#py,#rust\n", 2)])
def test_a_comment_that_could_be_a_row_is_quoted(tables, text, line):
    assert f'line {line}, column 1: "#py,#rust" and all' in tables(text, *ENDS).summary
    assert tables(text, *ENDS, "--no-comments").edges == ["%23py t %23rust", "c t go"]


def test_a_row_between_spaces_may_end_with_a_comment_or_no_attributes(tables):
    assert quiet(tables('1 2 # foo, "bar\n2 3\n3 4 {}\n')).edges == ["1 t 2", "2 t 3", "3 t 4"]
    assert tables("1 2 #f00\n").edges == ['1 t 2 ~ column3 "#f00"']
    assert '"3 # foo" is loaded as' in tables("1,2\n2,3 # foo\n").summary


def test_a_pointer_of_git_lfs_is_no_table(tables):
    text = "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"
    assert "git lfs pull" in tables.refusal(text)


def test_no_break_spaces_around_a_cell_are_left_out(tables):
    assert tables("from,to\na\u00a0,\u00a0 à\n").edges == ["a t à"]


def test_the_cure_for_a_repeated_id_fits_the_convention(tables):
    assert "ids of their own" in tables("~id,~label\n1,A\n1,B\n").summary
    assert "id:ID(person)" in tables(":ID\n1\n1\n").summary


def test_an_edge_list_with_a_broken_row_that_ends_with_a_brace_is_refused(tables):
    assert "line 3" in tables.refusal('1,2\n2,3\n"a"b,c}\n')
