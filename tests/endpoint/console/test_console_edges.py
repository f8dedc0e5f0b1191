"""RDF 1.2 and edges with properties in the web console."""

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

MARKUP = "<img src=x onerror=alert(1)>"
DATA = f"""PREFIX : <http://example.org/>
:acme :pays :bolt ~ :t1 {{| :day 3 ; :amount 900 |}} ~ :t2 {{| :day 9 ; :note "{MARKUP}" |}} .
:bolt :pays :coil {{| :day 5 ; :amount 880 |}} {{| :day 6 |}} .
:coil :pays :acme ; :motto "مرحبا!"@ar--rtl .
:ann :says <<( :bob :says <<( :coil :motto "a \\" b"@en--ltr )>> )>> .
"""
EVERY_EDGE = "EACH (?a, ?e, ?b ~ ?edge) {}"
NESTED = '<<( :bob :says <<( :coil :motto "a " b"@en--ltr )>> )>>'


@pytest.fixture(scope="module")
def payments(module_serve, tmp_path_factory):
    file = tmp_path_factory.mktemp("console") / "payments.ttl"
    file.write_text(DATA)
    return module_serve("--data", file)


def path_literal(text):
    """Takes bare names for IRIs."""
    terms = [word.replace(word.lstrip("^~"), f"<http://example.org/{word.lstrip('^~')}>")
             for word in text.split()]
    return f'"{" ".join(terms)}"^^path:path'


def cells(console):
    return console.texts("#table tbody tr:not(.spacer) td:not(.number)")


def listed(console):
    """Waits for the properties of the first step, and gives those of each."""
    console.wait(lambda: console.texts("#edge-list dd div"))
    steps = console.browser.find_elements(By.CSS_SELECTOR, "#edge-list dd")
    return [[pair.text for pair in step.find_elements(By.TAG_NAME, "div")] for step in steps]


def test_parallel_edges_are_apart_and_the_chosen_ones_properties_are_listed(console, payments):
    paths = ["acme pays ~t1 bolt", "acme pays ~t2 bolt", "bolt ^pays ~t1 acme", "acme pays bolt"]
    console.run(payments, f"SELECT ?p {{ VALUES ?p {{ {' '.join(map(path_literal, paths))} }} }}")
    assert cells(console) == [":acme ─:pays ~:t1→ :bolt", ":acme ─:pays ~:t2→ :bolt",
                              ":bolt ←:pays ~:t1─ :acme", ":acme ─:pays→ :bolt"]
    labels = [":pays", ":pays ~:t1", ":pays ~:t2"]
    assert console.arrows() == [(":acme", label, ":bolt") for label in labels]
    texts = console.browser.find_elements(By.CSS_SELECTOR, ".edge text")
    boxes = sorted((text.rect for text in texts), key=lambda box: box["y"])
    assert all(a["y"] + a["height"] <= b["y"] for a, b in zip(boxes, boxes[1:]))

    assert listed(console) == [[":amount 900", ":day 3"]]
    console.find("table").send_keys(Keys.ARROW_DOWN)
    assert console.arrows(".edge.lit") == [(":acme", ":pays ~:t2", ":bolt")]
    assert listed(console) == [[":day 9", f':note "{MARKUP}"']]
    console.find("table").send_keys(Keys.END)
    assert not console.find("#edge-list").is_displayed()


@pytest.mark.parametrize("start, step, end", [(":bolt", ":pays", ":coil"),
                                              (":coil", "^:pays", ":bolt")])
def test_a_blank_reifier_has_its_own_properties(console, payments, start, step, end):
    console.run(payments, f"SELECT ?p {{ {start} ({step} AS ?p {EVERY_EDGE}) {end} }}")
    first = listed(console)
    console.find("table").send_keys(Keys.ARROW_DOWN)
    assert sorted(first + listed(console)) == [[":amount 880", ":day 5"], [":day 6"]]


@pytest.mark.parametrize("form", ["SELECT * WHERE", "VERSION '1.2' CONSTRUCT WHERE"])
def test_a_triple_term_is_a_cell(console, payments, form):
    console.run(payments, form + " { :ann :says ?term }")
    assert cells(console)[-1] == NESTED


@pytest.mark.parametrize("form", ["SELECT *", "CONSTRUCT"])
def test_a_literal_runs_in_its_base_direction(console, payments, form):
    console.run(payments, form + " WHERE { :coil :motto ?motto }")
    assert cells(console)[-1] == '"مرحبا!"@ar--rtl'
    assert console.texts("td [dir=rtl]") == ["مرحبا!"]


def test_terms_that_differ_only_inside_or_in_direction_are_two_nodes(console, payments):
    console.run(payments, """CONSTRUCT {
      :a :p "x"@en--ltr, "x"@en--rtl, <<( :a :p 1 )>>, <<( :a :p 2 )>> } {}""")
    assert console.nodes() == ['"x"@en--ltr', '"x"@en--rtl', ":a", "<<( :a :p 1 )>>",
                               "<<( :a :p 2 )>>"]


def test_a_link_and_a_download_keep_rdf_1_2(console, payments, tmp_path):
    query = """VERSION "1.2"
      CONSTRUCT { ?r :of <<( ?s :pays ?o )>> } { ?s :pays ?o ~ ?r {| :day 3 |} }"""
    console.run(payments, query)
    saved = console.download("Turtle", tmp_path / "results.ttl")
    assert b":t1 :of <<( :acme :pays :bolt )>>" in saved
    console.browser.refresh()
    assert console.wait(console.query) == query


def test_the_new_syntax_is_highlighted(console, payments):
    console.open(payments, """VERSION "1.2" WITH <g> <<<s> ?p <<(?a ?b 'x'@ar--rtl)>> ~?r>> {|:k 1|}
      WITH (?x) WHILE (PREV(?t) < path:degree(path:edge(?p, 1)) && hasLANGDIR(OBJECT(?t)))""")
    assert "".join(console.texts(".cm-triple")) == "<<<<()>>~>>{||}"
    assert console.texts(".cm-iri") == ["<g>", "<s>"]
    assert console.texts(".cm-language") == ["@ar--rtl"]
    assert console.texts(".cm-keyword") == ["VERSION", "WITH"]
    assert console.texts(".cm-path") == ["WITH", "WHILE", "PREV", "path:degree", "path:edge"]
    assert console.texts(".cm-function") == ["hasLANGDIR", "OBJECT"]


def test_the_new_syntax_is_completed(console, payments):
    console.open(payments, " ")
    console.wait(lambda: console.texts("#starters button"))
    for typed, completed in [
        ("whi", "WHILE (?time > PREV(?time))"),
        ("FILTER(path:de", "FILTER(path:degree("),
        ("FILTER istr", "FILTER isTRIPLE"),
        ("?s ?p ?o annot", "?s ?p ?o {| ?key ?value |}"),
        ("'x'@ar--r", "'x'@ar--rtl"),
        ("?first <<?fi", "?first <<?first"),
        ("<<?s :pa", "<<?s :pays"),
    ]:
        assert console.complete(typed) == completed


def test_the_starters_of_a_table_follow_its_edges_and_use_their_columns(console, serve, tmp_path):
    columns = [f"column{number}" for number in range(15)]  # each commoner than the edges
    nodes = [f"{number},Firm {number}," + ",".join(columns) for number in range(1, 9)]
    (tmp_path / "firm.csv").write_text("\n".join(["id,name," + ",".join(columns), *nodes]))
    (tmp_path / "pays.csv").write_text(
        "from,to,paid,amount\n1,2,2025-01-03,900\n1,2,2025-01-09,50\n2,3,2025-01-05,880\n")
    console.open(serve("--data", tmp_path / "firm.csv", "--data", tmp_path / "pays.csv"))
    starters = console.wait(
        lambda: console.browser.find_elements(By.CSS_SELECTOR, "#starters button")
    )
    rows = {}
    for starter in starters:
        starter.click()
        rows[starter.text] = console.status().split()[0]
        assert console.texts("#row-0") and "PREFIX" not in console.query(), starter.text
        assert console.texts("#warnings li") == []
    assert rows.items() >= {"Paths from Firm 1": "2", "Edges of Firm 1": "2", "Least amount": "2",
                            "In order of paid": "1"}.items()
