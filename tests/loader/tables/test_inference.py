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
    ["12", "007"], ["+4930123"], ["555 123 456"], ["192.168.100.200"], ["1.2.10", "1.10.11"],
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
