"""GQL in the web console."""

import json

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

MARKUP = "<img src=x onerror=alert(1)>"
NODES = f"id,name,home-town\nacme,Acme,Leeds\nbolt,Bolt,Delft\ncoil,{MARKUP},\n"
EDGES = "source,target,amount\nacme,bolt,900\nacme,bolt,50\nbolt,coil,880\n"


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("console")
    (folder / "Firm.csv").write_text(NODES)
    (folder / "pays.csv").write_text(EDGES)
    return "--data", folder / "Firm.csv", "--data", folder / "pays.csv"


@pytest.fixture(scope="module")
def firms(module_serve, tables):
    return module_serve(*tables)


def test_the_first_words_choose_the_language_and_its_colours(console, firms):
    console.open(firms, "// a\nMATCH p = TRAIL (a:Match {set: $x})-->+() RETURN size('b'), a.limit")
    assert console.texts("#language") == ["GQL"]
    assert [console.texts(f".cm-{token}") for token in "keyword path label function".split()] == [
        ["MATCH", "RETURN"], ["TRAIL"], [":Match"], ["size"]]
    for language, texts in {
        "SPARQL": ["INSERT DATA {}", "WITH <g> DELETE", "with :g", "CREATE GRAPH <g>", "DROP ALL",
                   "# MATCH\nASK {}", "DELETE WHERE {}"],
        "GQL": ["INSERT (n)", "with 1 AS x", "CREATE (n)", "CREATE graph = ()", "DROP INDEX i",
                "/* SELECT */ RETURN 1", "OPTIONAL MATCH"],
    }.items():
        for text in texts:
            console.write(text)
            assert console.texts("#language") == [language], text


def test_labels_types_and_keys_are_completed(console, firms):
    console.open(firms, " ")
    console.wait(lambda: console.texts("#starters button"))
    for typed, completed in [
        ("matc", "MATCH"),
        ("MATCH (a:", "MATCH (a:Firm"),
        ("MATCH (a)-[:x|", "MATCH (a)-[:x|pays"),
        ("MATCH (a {na", "MATCH (a {name"),
        ("MATCH (a) RETURN a.ho", "MATCH (a) RETURN a.`home-town`"),
        ("MATCH (payer) RETURN pay", "MATCH (payer) RETURN payer"),
        ("MATCH (a) RETURN coal", "MATCH (a) RETURN coalesce"),
    ]:
        assert console.complete(typed) == completed


def test_values_read_as_in_cypher_and_stay_text(console, firms):
    console.run(firms, """MATCH (a)-[r]->(b {id: 'coil'})
        RETURN r, b, [2.0, 9007199254740993, null] AS list, {type: 'path', nodes: 1} AS map""")
    assert console.texts("#table th") == ["#", "r", "b", "list", "map"]
    assert console.texts("#row-0 td")[1:] == [
        "[:pays {amount: 880}]", f'(:Firm {{id: "coil", name: "{MARKUP}"}})',
        "[2.0, 9007199254740993, null]", '{nodes: 1, type: "path"}']
    assert console.texts("#results img") == []


def test_nodes_edges_and_paths_are_drawn(console, firms):
    console.run(firms, "MATCH p = ({id: 'bolt'})<-[:pays]-() RETURN p")
    assert console.arrows() == [("Acme", "pays", "Bolt")] * 2
    console.run(firms, "MATCH (n) RETURN {all: collect(n)}")
    assert console.nodes() == [MARKUP, "Acme", "Bolt"] and console.arrows() == []
    console.run(firms, "MATCH ()-[r {amount: 900}]->() RETURN r")
    console.wait(lambda: console.arrows() == [("Acme", "pays", "Bolt")])
    assert console.texts(".edge title") == ["[:pays {amount: 900}]"]


def test_parameters_have_a_place_and_go_into_links_and_downloads(console, firms, tmp_path):
    console.open(firms, "RETURN '$no'")
    assert not console.find("#parameters").is_displayed()
    console.write("MATCH (n {id: $id}) RETURN n.name")
    console.find("#parameters").send_keys('{"id": "bolt"}', Keys.CONTROL, Keys.ENTER)
    console.status()
    assert console.texts("#row-0 td")[1:] == ['"Bolt"']
    assert json.loads(console.download("JSON", tmp_path / "results.json"))["rows"] == [["Bolt"]]
    console.browser.refresh()
    assert console.find("#parameters").get_attribute("value") == '{"id": "bolt"}'
    console.find("#show-plan").click()
    console.wait(lambda: "estimated" in console.texts("#plan")[0])


def test_errors_and_warnings_are_shown(console, firms):
    console.run(firms, "MATCH (a)\nRETURN missing")
    assert console.texts(".error-mark") == ["missing"]
    console.run(firms, "MATCH (a:Frim) RETURN a")
    assert "Firm" in console.texts("#warnings li")[0]
    assert console.texts("#message") == ["No results."]


def test_a_write_says_what_it_changed_and_is_never_run_again(console, serve, tables):
    server = serve(*tables, "--allow-update")
    console.run(server, "UNWIND range(1, 500) AS i CREATE (n) RETURN collect(n)")
    assert console.texts("#changes") == ["nodes created: 500"]
    assert not console.find("#download").is_displayed()
    assert console.texts("figcaption")[0].startswith("Row 1, in part")
    console.run(server, "-- don't run it twice\nCREATE (n) RETURN n")
    assert console.texts("#changes") == ["nodes created: 1"]
    assert not console.find("#download").is_displayed()
    console.run(server, "MATCH (n:Firm) SET n.seen = true")
    assert console.texts("#message, #changes") == ["properties set: 3", "The update is done."]


def test_a_property_graph_has_starters_in_gql(console, firms):
    console.open(firms)
    path = "//*[@id='starters']/*[starts-with(., 'GQL')]"
    rows = {}
    for starter in console.wait(lambda: console.browser.find_elements(By.XPATH, path)):
        starter.click()
        rows[starter.text] = console.status().split()[0]
    assert rows == {"GQL: neighbours": "2", "GQL: shortest paths": "2", "GQL: labels": "1"}
