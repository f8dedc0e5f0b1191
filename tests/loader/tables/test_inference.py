"""The type of a column follows from all its cells, and nothing is guessed."""

import pytest


def typed(kind, *lexicals):
    return [f'"{lexical}"^^{kind}' if lexical else "" for lexical in lexicals]


@pytest.mark.parametrize("cells, values", [
    (["1", "-20", "", "0", "1" * 30], typed("integer", "1", "-20", "", "0", "1" * 30)),
    (["1", "2.50", ".5", "\u22123"], typed("decimal", "1", "2.50", "0.5", "-3")),
    (["1.5E+03", "2", "nan", "-inf"], typed("double", "1.5E+03", "2", "NaN", "-INF")),
    (["1.234", "2.500"], typed("decimal", "1.234", "2.500")),
    (["1,234", "1,234.5", "1,23,456"], typed("decimal", "1234", "1234.5", "123456")),
    (["1,234", "1,000,000"], typed("integer", "1234", "1000000")),
    (["1,234", "12,5", "1.000,25"], typed("decimal", "1.234", "12.5", "1000.25")),
    (["1\u00a0234", "1'000"], typed("integer", "1234", "1000")),
    (["1 234,5"], typed("decimal", "1234.5")),
    (["+100.00", "+5"], typed("decimal", "100.00", "5")),
    (["+100", "-12"], typed("integer", "100", "-12")),
    (["9:30", "9:30 PM", "09:30:15.5", "10:15:00-05:00"],
     typed("time", "09:30:00", "21:30:00", "09:30:15.5", "10:15:00-05:00")),
    (["TRUE", "false"], typed("boolean", "true", "false")),
    (["2024-02-29", "2024/3/1", "2 Mar 2024", "March 3, 2024", "04-Mar-24"],
     typed("date", "2024-02-29", "2024-03-01", "2024-03-02", "2024-03-03", "2024-03-04")),
    (["03/04/2025", "13/04/2025"], typed("date", "2025-04-03", "2025-04-13")),
    (["3/4/2025", "4/13/2025"], typed("date", "2025-03-04", "2025-04-13")),
    (["03.04.2025", "01.02.25"], typed("date", "2025-04-03", "2025-02-01")),
    (["01/01/2025"], typed("date", "2025-01-01")),
    (["1/31/25 12:05 AM", "1/31/25 9:30:15 PM", "2/1/25"],
     typed("dateTime", "2025-01-31T00:05:00", "2025-01-31T21:30:15", "2025-02-01T00:00:00")),
    (["2025-01-31 09:30:00.250+0100", "2025-01-31T09:30+00:00"],
     typed("dateTime", "2025-01-31T09:30:00.250+01:00", "2025-01-31T09:30:00Z")),
])
def test_a_column_gets_the_type_of_all_its_cells(tables, cells, values):
    assert tables.column("v", cells) == values
    assert "warning" not in tables.summary


@pytest.mark.parametrize("cells", [
    ["12", "007"], ["+4930123"], ["+4930123", "4930124"], ["+0100", "-5"],
    ["555 123 456"], ["192.168.100.200"], ["1.2.10", "1.10.11"],
    ["20-11-12"], ["Nan"], ["12e4567"], ["yes", "no"], ["2023-02-29"], ["1.", "0x1F"]])
def test_what_only_resembles_a_value_stays_as_it_is(tables, cells):
    assert tables.column("v", cells) == [f'"{cell}"' for cell in cells]


def test_the_last_of_many_cells_counts(tables):
    values = tables.column("v", ["1"] * 30_000 + ["n/a"], "--memory", "4M")
    assert values == ['"1"'] * 30_000 + ['"n/a"']
    assert 'warning: t.csv, line 30002, column 7: "n/a" is no number' in tables.summary
    assert tables.column("v", ["1", "n/a"], "--null", "n/a") == typed("integer", "1", "")


def test_amounts_with_a_unit_get_a_warning(tables):
    assert tables.column("v", ["$5.50"]) == ['"$5.50"']
    assert "move the unit" in tables.summary


@pytest.mark.parametrize("delimiter, cell, flag, choices", [
    (",", "1,234", "--decimal", {"point": '"1234"^^integer', "comma": '"1.234"^^decimal'}),
    (";", "1,234", "--decimal", {"point": '"1234"^^integer', "comma": '"1.234"^^decimal'}),
    (";", "1.234", "--decimal", {"point": '"1.234"^^decimal', "comma": '"1234"^^integer'}),
    (",", "03/04/2025", "--date-order", {"dmy": '"2025-04-03"^^date', "mdy": '"2025-03-04"^^date'}),
    (",", "24/01/31", "--date-order", {"dmy": '"2031-01-24"^^date', "ymd": '"2024-01-31"^^date'}),
])
def test_what_is_ambiguous_is_named_with_the_flag_that_settles_it(tables, delimiter, cell, flag,
                                                                  choices):
    text = f'id{delimiter}v\na{delimiter}\nb{delimiter}"{cell}"\n'
    message = tables.refusal(text, "--skip-errors")
    assert f't.csv, line 3, column 3: "{cell}"' in message and flag in message
    for choice, value in choices.items():
        assert tables.column("v", [cell], flag, choice, delimiter=delimiter) == [value]
    assert tables.column("v", [cell], "--text-column", "v", delimiter=delimiter) == [f'"{cell}"']


def test_other_columns_can_settle_a_spelling(tables):
    graph = tables("id;a;b;c;d\nx;1.234;0,5;03/04/2025;04/13/2025\n")
    assert graph.nodes["x"][:4] == ['a "1234"^^integer', "a t", 'b "0.5"^^decimal',
                                    'c "2025-03-04"^^date']
    assert "ambiguous" in tables.refusal("id;amount;version\nx;1,234;2.5\n")


def test_a_date_against_the_given_order_is_an_error(tables):
    assert "line 2" in tables.refusal("id,v\na,12/31/2025\n", "--date-order", "dmy")


def test_typed_columns_take_the_spellings_of_spreadsheets_too(tables):
    assert tables("~id;x:Double;d:Date\na;1.234,5;31.01.2025\n").nodes["a"] == [
        "a t", 'd "2025-01-31"^^date', 'x "1234.5"^^double']


def test_the_summary_says_how_each_column_was_read(tables):
    summary = tables({"pays.csv": "From;To;Paid;Amount;Zip\na;b;31/01/2025;1,5;01234\n"}).summary
    assert summary.splitlines()[:6] == [
        "pays.csv: 1 edge (plain header, semicolons, type :pays)",
        "  From    start node",
        "  To      end node",
        "  Paid    :paid, date (day first)",
        "  Amount  :amount, decimal (decimal comma)",
        "  Zip     :zip, string (keeps leading zeros and plus signs)"]


@pytest.mark.parametrize("mark, cells", [
    ("comma", ["1.234", "12.50"]), ("point", ["1,234", "2,5"])])
@pytest.mark.parametrize("heading", ["v", "v:double"])
def test_one_cell_does_not_overrule_the_given_mark(tables, mark, cells, heading):
    message = tables.refusal("id;{}\na;{}\nb;{}\n".format(heading, *cells), "--decimal", mark)
    assert f'line 3, column 3: "{cells[1]}"' in message and f"--decimal {mark}" in message


def test_the_given_mark_spares_a_column_with_one_reading(tables):
    assert tables.column("v", ["12.50", "3"], "--decimal", "comma") == typed(
        "decimal", "12.50", "3")


@pytest.mark.parametrize("delimiter", "\t,|")
@pytest.mark.parametrize("day", ["31.01.2025", "01.01.2025", "31.01.25 9:30"])
def test_dates_with_dots_make_a_point_ambiguous(tables, delimiter, day):
    text = f"id;v;day\na;1.234;{day}\nb;950;{day}\n".replace(";", delimiter)
    assert '"1.234" in the column "v" is ambiguous' in tables.refusal(text)
    assert 'v "1234"^^integer' in tables(text, "--decimal", "comma").nodes["a"]
    assert 'v "1.234"^^decimal' in tables(text.replace("950", "9.50")).nodes["a"]


@pytest.mark.parametrize("cells, warning, flags", [
    (["25.01.31", "25.02.01"], '"25.01.31" in the column "v" is read with the day first',
     ["--date-order", "dmy"]),
    (["80", "80,443", "22,80"], '"80,443" in the column "v" is read as one number',
     ["--decimal", "comma"])])
def test_a_likely_reading_gets_a_warning_until_a_flag_confirms_it(tables, cells, warning, flags):
    values = tables.column("v", cells)
    assert warning in tables.summary and " ".join(flags) in tables.summary
    assert tables.column("v", cells, *flags) == values and "warning" not in tables.summary


def test_dates_with_dots_and_short_years_can_be_settled(tables):
    assert tables.column("v", ["25.01.31"], "--date-order", "ymd") == typed("date", "2025-01-31")
    assert "warning" not in tables("id,a,b\nx,25.01.31,13.02.2025\n").summary


def test_a_plus_does_not_hide_that_a_point_is_ambiguous(tables):
    assert "ambiguous" in tables.refusal("id;v\na;+1.234\nb;+950\n")


@pytest.mark.parametrize("cells, warning", [
    (["25:10", "3:1"], '"25:10" in the column "v" is no time of day'),
    (["9:30", "25:10"], '"25:10" in the column "v" is no time of day'),
    (["9:30", "10:15", "noon"], '"noon" is no time of day'),
    (["25:10", "10:15"], None), (["3:1", "0:2"], None), (["09:00-12:00"], None)])
def test_what_only_resembles_times_is_text(tables, cells, warning):
    assert tables.column("v", cells) == [f'"{cell}"' for cell in cells]
    assert warning in tables.summary if warning else "warning" not in tables.summary


def test_times_of_day_compare_as_times(pathfinder, tmp_path):
    (tmp_path / "t.csv").write_text("id,at\na,9:30\nb,10:15\nc,1:00 PM\n")
    done = pathfinder("query", "--data", tmp_path / "t.csv", "--format", "csv",
                      "SELECT ?id { node:a :at ?a . [] :at ?t; :id ?id FILTER(?t > ?a) }"
                      "ORDER BY ?t")
    assert done.stdout.split() == ["id", "b", "c"]
