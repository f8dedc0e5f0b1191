"""The web console, in headless Chromium, against a real server."""

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

MARKUP = "<img src=x onerror=alert(1)>"
PREFIX = "PREFIX : <http://example.org/>\n"
DATA = f"""{PREFIX}
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
:Joe :follows :Paul, :Lily .
:Paul :follows :Jane ; rdfs:label "{MARKUP}" .
:Lily :follows :Jane ; rdfs:label "Lilie"@de, "Lily Smith"@en .
:Jane :works :ENS ; :says "</td><script>alert(2)</script>", "=1+1" .
:Anne :works :ENS .
"""
DIAMOND = PREFIX + "".join(
    f":d{i} :a :u{i}, :v{i} . :u{i} :a :d{i + 1} . :v{i} :a :d{i + 1} .\n" for i in range(60)
)
TO_ENS = PREFIX + "SELECT ?p { :Joe ALL SHORTEST (:follows+/:works AS ?p) ?x } ORDER BY ?p"
ENDLESS = PREFIX + "SELECT (SUM(STRLEN(STR(?p))) AS ?n) { :d0 TRAIL (:a+ AS ?p) ?x }"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("console")
    (folder / "people.ttl").write_text(DATA)
    (folder / "diamond.ttl").write_text(DIAMOND)
    return folder


@pytest.fixture(scope="module")
def people(module_serve, files):
    return module_serve("--data", files / "people.ttl")


@pytest.fixture(scope="module")
def diamond(module_serve, files):
    return module_serve("--data", files / "diamond.ttl")


def test_a_typed_query_is_drawn_with_shared_parts_merged_and_markup_as_text(console, people):
    console.open(people, " ")
    console.type(TO_ENS, Keys.CONTROL, Keys.ENTER)
    assert console.status().startswith("2 rows")
    console.wait(lambda: MARKUP in console.nodes())
    assert console.nodes() == [":ENS", ":Jane", ":Joe", MARKUP, "Lily Smith"]
    assert console.arrows() == [
        (":Jane", ":works", ":ENS"),
        (":Joe", ":follows", MARKUP),
        (":Joe", ":follows", "Lily Smith"),
        (MARKUP, ":follows", ":Jane"),
        ("Lily Smith", ":follows", ":Jane"),
    ]
    assert console.texts("main img, main script") == []


def test_the_chosen_row_is_lit(console, people):
    console.run(people, TO_ENS)
    console.wait(lambda: MARKUP in console.nodes())
    assert console.nodes(".node.lit") == [":ENS", ":Jane", ":Joe", "Lily Smith"]
    console.find("table").send_keys(Keys.ARROW_DOWN)
    assert console.nodes(".node.lit") == [":ENS", ":Jane", ":Joe", MARKUP]
    assert len(console.arrows(".edge.lit")) == 3


def test_a_backward_step_runs_on_to_the_right_with_its_arrow_pointing_back(console, people):
    console.run(people, PREFIX + "SELECT ?p { :Jane (:works/^:works AS ?p) :Anne }")
    assert console.arrows() == [(":Anne", ":works", ":ENS"), (":Jane", ":works", ":ENS")]
    boxes = console.browser.find_elements(By.CSS_SELECTOR, ".node text")
    boxes.sort(key=lambda box: box.rect["x"])
    assert [box.text for box in boxes] == [":Jane", ":ENS", ":Anne"]


def test_markup_in_a_cell_is_text(console, people):
    console.run(people, PREFIX + "SELECT ?o { ?s :says ?o } ORDER BY ?o")
    assert console.texts("td .literal") == ['"</td><script>alert(2)</script>"', '"=1+1"']
    assert not console.find("#picture").is_displayed()


def test_a_graph_is_drawn_and_ask_is_a_word(console, people):
    assert console.run(people, PREFIX + "CONSTRUCT WHERE { ?s :works ?o }").startswith("2 triples")
    assert console.arrows() == [(":Anne", ":works", ":ENS"), (":Jane", ":works", ":ENS")]
    console.run(people, "# SELECT\nASK { ?s ?p ?o }")
    assert console.find("#message").text == "true"


def test_an_iri_that_needs_escapes_gets_its_label(console, serve, tmp_path):
    odd = r"<urn:x:a\u007C\u005Cu003E>"
    (tmp_path / "odd.nt").write_text(
        f'{odd} <urn:x:to> <urn:x:b> .\n{odd} <http://www.w3.org/2000/01/rdf-schema#label> "Odd" .'
    )
    console.run(serve("--data", tmp_path / "odd.nt"), "CONSTRUCT WHERE { ?s <urn:x:to> ?o }")
    console.wait(lambda: console.nodes() == ["Odd", "b"])
    assert console.texts("td .uri")[0] == odd


def test_every_starter_gives_rows_and_the_first_shows_paths(console, people):
    console.open(people)
    starters = console.wait(
        lambda: console.browser.find_elements(By.CSS_SELECTOR, "#starters button")
    )
    assert starters[0].text == "Paths from Joe" and "PREFIX" not in console.query()
    for starter in reversed(starters):
        starter.click()
        assert " row" in console.status() and console.texts("#row-0"), starter.text
    assert ":Joe" in console.nodes()


def test_an_error_is_marked_in_place_until_the_next_edit(console, people):
    assert console.run(people, 'SELECT * {\n  ?s ?p "🙂" . ?s nope:p ?o }').startswith("Failed")
    assert "line 2" in console.find("#error").text
    assert console.texts(".error-mark") == ["nope:p"]
    console.find(".CodeMirror").click()
    console.type(" ")
    assert console.texts(".error-mark") == []


def test_predicates_path_modes_functions_and_prefixes_are_completed(console, people):
    console.open(people, " ")
    console.wait(lambda: console.texts("#starters button"))
    for typed, completed in [
        ("ASK { ?s foll", "ASK { ?s :follows"),
        ("ASK { ?s owl", "PREFIX owl: <http://www.w3.org/2002/07/owl#>\nASK { ?s owl:"),
        ("?s any", "?s ANY SHORTEST"),
        ("?s CHEA", "?s CHEAPEST 3"),
        ("BIND(path:le", "BIND(path:length("),
        ("PREFIX rdfs", "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>"),
    ]:
        assert console.complete(typed) == completed


def test_without_stored_prefixes_starters_and_completions_declare_theirs(console, serve, tmp_path):
    (tmp_path / "bare.nt").write_text("<urn:x:a> <urn:x:next> <urn:x:b> .")
    console.open(serve("--data", tmp_path / "bare.nt"))
    console.wait(console.query)
    assert console.query().startswith("PREFIX : <urn:x:>\n")
    assert console.complete("ASK { ?s nex") == "PREFIX : <urn:x:>\nASK { ?s :next"


def test_stored_prefixes_shorten_terms_unless_the_query_takes_their_names(console, people):
    console.run(people, "SELECT ?s { ?s :works :ENS } ORDER BY ?s")
    assert console.texts("td .uri") == [":Anne", ":Jane"]
    console.run(people, "PREFIX : <urn:other:> SELECT ?s { ?s rdfs:label 'Lilie'@de }")
    assert console.texts("td .uri") == ["<http://example.org/Lily>"]


def test_path_syntax_is_highlighted_but_not_names_that_resemble_it(console, people):
    query = "any:x any cheapest (:p+ EACH (?a, ?e, ?walk) {} COST (path:end(?q))) UNFOLD # TRAIL"
    console.open(people, query)
    assert console.texts(".cm-path") == ["any", "cheapest", "EACH", "COST", "path:end", "UNFOLD"]


def test_a_link_holds_the_query_and_runs_nothing(console, people):
    console.open(people, " ")
    console.type("ASK { ?s ?p 'a&b+c#d%' }")
    query = console.query()
    console.find("#link").click()
    console.browser.refresh()
    console.wait(lambda: console.texts("#starters button"))
    assert console.query() == query
    assert console.texts("#status") == [""]


def test_the_plan_is_shown(console, people):
    console.open(people, TO_ENS)
    console.find("#show-plan").click()
    console.status()
    assert "ALL SHORTEST" in console.find("#plan").text


def test_csv_is_downloaded_safe_for_a_spreadsheet(console, people, tmp_path):
    console.run(people, 'SELECT ?o { ?s ?p ?o FILTER (?o = "=1+1") }')
    assert console.download("CSV", tmp_path / "results.csv") == b"o\r\n'=1+1\r\n"


def test_escape_cancels_a_query(console, diamond):
    console.open(diamond, ENDLESS)
    console.type(Keys.CONTROL, Keys.ENTER)
    console.wait(console.find("#cancel").is_enabled)
    console.type(Keys.ESCAPE)
    assert console.status().startswith("Cancelled")


def test_only_the_rows_in_view_of_100000_are_in_the_page(console, diamond):
    query = PREFIX + "SELECT ?p { ?s (:a|^:a){2} ?t . ?x (:a AS ?p) ?y } LIMIT 100000"
    assert console.run(diamond, query).startswith("100,000 rows")
    console.find("table").send_keys(Keys.END)
    assert console.texts("[aria-selected=true] .number") == ["100,000"]
    assert console.find("#row-99999").is_displayed()
    assert len(console.texts("tr")) < 100
    assert len(console.arrows(".edge.lit")) == 1


def test_of_a_wide_answer_the_rows_around_the_chosen_one_are_drawn(console, diamond):
    console.run(diamond, PREFIX + "SELECT ?p { ?x (:a AS ?p) ?y }")
    assert console.find("figcaption").text.startswith("Rows 1 to ")
    console.find("table").send_keys(Keys.END, Keys.ARROW_UP)
    assert " to 239 " in console.find("figcaption").text
    assert 12 <= len(console.arrows()) <= 24


def test_a_long_path_is_drawn_with_a_gap(console, diamond):
    console.run(diamond, PREFIX + "SELECT ?p { :d0 ANY SHORTEST (:a+ AS ?p) :d60 }")
    assert {":d0", "80 more steps", ":d60"} <= set(console.nodes())


def test_an_answer_that_is_cut_off_is_never_shown_as_whole(console, serve, files):
    server = serve("--data", files / "diamond.ttl", "--timeout", "2")
    rows_then_silence = """SELECT ?p {
      { SELECT ?p { :d0 TRAIL (:a+ AS ?p) ?x } LIMIT 2000 }
      UNION { :d0 TRAIL (:a+ AS ?p) ?x FILTER (STRLEN(STR(?p)) = 1) } }"""
    assert console.run(server, PREFIX + rows_then_silence).startswith("Failed")
    assert "incomplete" in console.find("#error").text
    assert console.find("#row-0").is_displayed()


def test_the_token_is_asked_for_and_then_allows_an_update(console, serve, files, tmp_path):
    (tmp_path / "token").write_text("open-sesame-open-sesame\n")
    server = serve(
        "--data", files / "people.ttl", "--allow-update", "--token-file", tmp_path / "token"
    )
    console.open(server, PREFIX + "INSERT DATA { :a :b :c }")
    console.wait(console.find("#token").is_displayed)
    console.type("wrong", Keys.ENTER)
    console.wait(console.find("#token .wrong").is_displayed)
    console.type("open-sesame-open-sesame", Keys.ENTER)
    console.wait(lambda: console.texts("#starters button"))
    console.find("#run").click()
    console.status()
    assert console.find("#message").text == "The update is done."


def test_warnings_are_shown_as_text_until_the_next_run(console, people):
    console.run(people, PREFIX + f'SELECT * {{ :Joe :folows ?x . ?x :says "{MARKUP}, é" }}')
    first, second = console.texts("#warnings li")
    assert first.startswith("Warning: line 2, column 17: ") and "did you mean :follows?" in first
    assert f'"{MARKUP}, é"' in second and console.texts("#warnings img") == []
    console.write(TO_ENS)
    console.find("#run").click()
    console.wait(lambda: console.texts("#table tbody td"))
    assert console.texts("#warnings li") == []


def test_the_last_row_before_a_stall_is_shown(console, diamond):
    slow = ENDLESS.removeprefix(PREFIX)
    query = f"SELECT ?n {{ {{ VALUES ?n {{ 71 72 }} }} UNION {{ {slow} }} }}"
    console.open(diamond, PREFIX + query)
    console.find("#run").click()
    console.wait(lambda: "72" in console.texts("#table tbody td"))
    console.find("#cancel").click()
    assert console.status().startswith("Cancelled · 2 rows")
