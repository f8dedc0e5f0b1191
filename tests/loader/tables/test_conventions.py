"""What the header of a table says: Neo4j's, Neptune's, a plain one, or none."""

import json

import pytest


def test_a_plain_table_keeps_parallel_edges_and_their_properties(tables):
    graph = tables({"pays.csv": "source,target,day,note\na,b,3,rent\na,b,3,rent\nb,c,,\nb,d,5,\n"})
    assert graph.edges == ['a pays b ~ day "3"^^integer note "rent"'] * 2 + [
        "b pays c", 'b pays d ~ day "5"^^integer']


def test_a_bare_row_gets_a_reifier_only_beside_another_row_for_its_triple(tables):
    graph = tables({"x.csv": "from,to,type\na,b,p\na,b,q\nb,c,p\n", "p.tsv": "dst\tsrc\nb\ta\n"})
    assert graph.edges == ["a p b ~", "a p b ~", "a q b", "b p c"]


def test_plain_ids_are_properties_too(tables):
    graph = tables({"people.csv": "id,name,type\n7,Ann,x\n",
                    "knows.csv": "id,source,target,type\ne1,7,8,\n,8,7,likes\n"})
    assert graph.nodes == {"7": ["a people", 'id "7"^^integer', 'name "Ann"', 'type "x"']}
    assert graph.edges == ['7 knows 8 ~edge:e1 id "e1"', "8 likes 7"]


@pytest.mark.parametrize("order", [1, -1])
def test_the_summary_counts_the_ends_that_no_node_file_lists(tables, order):
    files = [("n.csv", "id\na\nb\n"), ("e.csv", "source,target\na,b\na,x\ny,x\n")]
    assert "2 nodes that no node file lists" in tables(dict(files[::order])).summary


def test_flags_name_the_columns_of_any_other_table(tables):
    graph = tables({"n.csv": "iban,kind\nA,firm;bank\n", "e.csv": "payer,payee,type\nA,B,cash\n"},
                   "--id-column", "IBAN", "--label", "account", "--label-column", "kind",
                   "--from-column", "payer", "--to-column", "payee", "--type", "pays")
    assert graph.nodes == {"A": ["a account", "a bank", "a firm", 'iban "A"']}
    assert graph.edges == ['A pays B ~ type "cash"']


def test_a_flag_that_names_no_column_is_refused(tables):
    assert '"kind"' in tables.refusal("source,target\na,b\n", "--type-column", "kind", status=2)


def test_ids_and_names_are_encoded_where_an_iri_needs_it(tables):
    graph = tables('source,target,a|b\n"a b<c>",50%#1,x\nZoe\u0308,Zo\u00eb,\n')
    assert graph.edges == ["Zoë t Zoë", 'a%20b%3Cc%3E t 50%25%231 ~ a%7Cb "x"']


def test_the_base_starts_every_iri_and_keeps_its_meaning_for_rdf(tables):
    graph = tables({"t.csv": "id,source,target\n1,a,b\n", "x.ttl": "<s> <p> <o> ."},
                   "--base", "http://e/")
    assert graph.edges == [
        '<http://e/node/a> <http://e/t> <http://e/node/b> ~<http://e/edge/1> <http://e/id> '
        '"1"^^integer', "<http://e/s> <http://e/p> <http://e/o>"]


def test_capitals_are_a_style_only_where_the_key_column_has_them(tables):
    assert tables("ID,Unit Price,GDP,firstName\na,x,y,z\n").nodes["a"] == [
        "a t", 'firstName "z"', 'gdp "y"', 'id "a"', 'unit_price "x"']
    assert tables("id,GDP,rdfs:label,Unit Price\na,y,z,x\n").nodes["a"] == [
        'GDP "y"', "a t", 'id "a"', 'rdfs:label "z"', 'unit_price "x"']


def test_neo4j_has_id_spaces_labels_and_ignored_columns(tables):
    graph = tables({
        "roles.csv": "x:START_ID(Actor),role,:END_ID(Film):int,:TYPE,:IGNORE\n1,Neo,1,ACTED,x\n",
        "films.csv": "filmId:ID(Film){id-type: long},year,:LABEL\n1,1999,Film;Cult\n2,007,\n",
        "actors.csv": ":id(Actor){label:Person},secret:ignore,Name\n1,x,Kim\n"})
    assert graph.nodes == {
        "Film/1": ["a Cult", "a Film", 'filmId "1"^^integer', 'year "1999"'],
        "Film/2": ["a rdfs:Resource", 'filmId "2"^^integer', 'year "007"'],
        "Actor/1": ['Name "Kim"', "a Person"]}
    assert graph.edges == ['Actor/1 ACTED Film/1 ~ role "Neo"']


def test_neo4j_joins_several_id_columns_and_needs_none(tables):
    assert tables("x:ID,:ID\naa,11\n").nodes == {"aa11": ["a t", 'x "aa"']}
    assert list(tables("n,:LABEL\nx,A\nx,A\n").nodes.values()) == [["a A", 'n "x"']] * 2


@pytest.mark.parametrize("kind, cell, value", [
    ("int", "+007", '"7"^^integer'),
    ("int", "3000000000", '"3000000000"^^integer'),
    ("long", "-9223372036854775808", '"-9223372036854775808"^^integer'),
    ("short", "12.0", '"12"^^integer'),
    ("byte", "1.2E+01", '"12"^^integer'),
    ("float", "1.5", '"1.5"^^double'),
    ("double", "-Infinity", '"-INF"^^double'),
    ("boolean", "yes", '"false"^^boolean'),
    ("char", "é", '"é"'),
    ("date", "2015-W30-2", '"2015-07-21"^^date'),
    ("date", "2015202", '"2015-07-21"^^date'),
    ("date", "2015-Q3-21", '"2015-07-21"^^date'),
    ("date", "201507", '"2015-07-01"^^date'),
    ("localtime", "214032.142", '"21:40:32.142"^^time'),
    ("time", "21:40", '"21:40:00Z"^^time'),
    ("time{timezone:+02:00}", "21", '"21:00:00+02:00"^^time'),
    ("localdatetime", "20150721T2140", '"2015-07-21T21:40:00"^^dateTime'),
    ("datetime", "2018-05-10T12:30", '"2018-05-10T12:30:00Z"^^dateTime'),
    ("datetime{timezone:Europe/Oslo}", "2018-05-10T12:30", '"2018-05-10T12:30:00+02:00"^^dateTime'),
    ("datetime", "2018-01-10T12:30[America/New_York]", '"2018-01-10T12:30:00-05:00"^^dateTime'),
    ("duration", "P2.5W", '"P17DT12H"^^duration'),
    ("duration", "PT0.75M", '"PT45S"^^duration'),
    ("duration", "P1.5Y", '"P1Y6M"^^duration'),
    ("duration", "P-1D", '"-P1D"^^duration'),
    ("duration", "P0D", '"PT0S"^^duration'),
    ("duration", "P0012-02-03T14:37:21.5", '"P12Y2M3DT14H37M21.5S"^^duration'),
])
def test_neo4j_types(tables, kind, cell, value):
    assert tables.column(f"v:{kind}", [cell], key=":ID") == [value]


@pytest.mark.parametrize("kind, cell, value", [
    ("string[]", 'a;b ""c"";\\\t', ["a", 'b "c"', "\\\t"]),
    ("int[]", "3; 1;3", [3, 1, 3]),
    ("double[]", "1;.5;NaN", [1.0, 0.5, "NaN"]),
    ("boolean[]", "true;FALSE", [True, False]),
    ("date[]", "2020-01-02", ["2020-01-02"]),
    ("point", "{x: 1, y: 2.5}", {"crs": "cartesian", "x": 1, "y": 2.5}),
    ("point{crs:WGS-84}", "{y:51.5, x:-0.1}",
     {"crs": "wgs-84", "longitude": -0.1, "latitude": 51.5}),
    ("point[]", "{latitude:1, longitude:2, height:3, crs:'WGS-84-3D'}",
     [{"crs": "wgs-84-3d", "longitude": 2, "latitude": 1, "height": 3}]),
])
def test_neo4j_arrays_and_points_are_json(tables, kind, cell, value):
    [literal] = tables.column(f"v:{kind}", [cell], key=":ID")
    assert literal.endswith("^^JSON")
    assert repr(json.loads(json.loads(literal.removesuffix("^^JSON")))) == repr(value)


def test_neptune_has_sets_of_values_and_edge_ids(tables):
    graph = tables({
        "v.csv": "~id,~label,tag:String[],a\\:b:Int(single),born:Date,ok:Bool(set),zip\n"
                 "1,A;B,x\\;y;z,5,2020-01-02,true,007\n1,,w,,,,\n",
        "e.csv": "~id,~from,~to,~label,at:Date\n1,1,2,knows,2020-01-02T03:04\n"})
    assert graph.nodes["1"] == [
        "a A", "a B", 'a:b "5"^^integer', 'born "2020-01-02"^^date',
        'ok "true"^^boolean', 'tag "w"', 'tag "x;y"', 'tag "z"', 'zip "007"']
    assert graph.edges == ['1 knows 2 ~edge:1 at "2020-01-02T03:04:00"^^dateTime']


@pytest.mark.parametrize("text, place, cause", [
    (":ID,age:itn\n", "line 1, column 5", "unknown type"),
    (":ID,t:time{timezone:Mars/Base}\n", "line 1, column 5", "unknown time zone"),
    (":START_ID,x\n", "line 1, column 1", "no column ends them"),
    (":START_ID,:END_ID,:LABEL\n", "line 1, column 19", "is for nodes"),
    (":ID,:ACTION\n", "line 1, column 5", "a load only adds"),
    ("~id,~lable\n", "line 1, column 5", "none of ~id"),
    ("~id,x:Int(single)[]\n", "line 1, column 5", "both single and an array"),
    ("~id,~from,~to,x:Int[]\n", "line 1, column 15", "several values"),
    ("id,x,x\n", "line 1, column 6", "twice"),
    ("payer,payee\nann,bob\n", "line 1, column 1", "--from-column"),
    ("name,state\nBoise,ID\nReno,NV\n", "line 1, column 1", "--id-column"),
    ("a b\n1 2\n2 3\n", "line 1, column 1", "--columns"),
    ("~id,x:Byte\n1,127\n2,128\n", "line 3, column 3", "no integer of 8 bits"),
    (":ID,x:int\né,1.5\n", "line 2, column 3", '"1.5" in the column "x:int" is no integer'),
    (":ID,x:date\n1,2023-02-29\n", "line 2, column 3", "no date"),
    (":ID,x:int[]\n1,1;;2\n", "line 2, column 3", "no integer"),
    (":ID,x:duration\n1,P1M-1D\n", "line 2, column 3", "no duration"),
    (':ID,x:point\n1,"{x:1,y:2,crs:wgs-84-3d}"\n', "line 2, column 3", "no point"),
])
def test_a_wrong_header_or_value_is_named(tables, text, place, cause):
    message = tables.refusal(text)
    assert f"t.csv, {place}: " in message and cause in message


@pytest.mark.parametrize("name", ["roads.txt", "roads.edges", "roads.csv"])
@pytest.mark.parametrize("text", [
    "# Directed graph: edges from a to b\n# FromNodeId\tToNodeId\n0\t1\n# more\n1\t2\n",
    "% konect\n0  1 \n 1\t2\n", "0,1\r\n1,2", "# source target\n0 1\n1 2\n", "0;1;\n1;2;\n"])
def test_an_edge_list_needs_no_header(tables, name, text):
    assert tables({name: text}).edges == ["0 roads 1", "1 roads 2"]


def test_the_columns_of_an_edge_list_can_be_named(tables):
    assert tables("a b 0,5\nb c 2\n").edges[0] == 'a t b ~ column3 "0.5"^^decimal'
    assert tables("x,y,5\n", "--columns", "a,b,w").edges == ['x t y ~ w "5"^^integer']
    assert tables("5,x,y\n", "--columns", "w,to,from").edges == ['y t x ~ w "5"^^integer']
    assert tables("x,5\n", "--columns", ":ID,n:int").nodes == {"x": ["a t", 'n "5"^^integer']}


def test_an_edge_list_may_start_with_a_word_among_numbers(tables):
    assert tables("1,2,n/a\n3,4,5\n", "--null", "n/a").edges[0] == "1 t 2"


def test_two_edges_cannot_share_an_id(tables):
    files = {"a.csv": "id,source,target\n1,a,b\n", "b.csv": "id,source,target\n2,c,d\n1,c,d\n"}
    message = tables.refusal(files)
    assert "b.csv, line 3" in message and "a.csv, line 2" in message
    assert tables(files, "--no-edge-ids").edges == [
        'a a b ~ id "1"^^integer', 'c b d ~ id "1"^^integer', 'c b d ~ id "2"^^integer']


def test_rows_that_become_one_node_get_a_warning(tables):
    rows = "".join(f"{number}\n" for number in range(5000))
    graph = tables({"a.csv": "id\n" + rows, "b.csv": "id\nx\n4000\n"}, "--memory", "1M")
    assert "b.csv, line 3: this row has the id of the node at a.csv, line 4002, so" in graph.summary
