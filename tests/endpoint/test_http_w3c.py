"""The W3C's tests of the SPARQL Protocol, the Graph Store Protocol and service descriptions."""

import http
import io
import os
from pathlib import Path
from urllib.parse import quote, urlsplit
from urllib.request import url2pathname

import pytest
from rdflib import RDF, RDFS, Graph, Namespace, URIRef
from rdflib.compare import isomorphic
from rdflib.query import Result
from wire import DATA, send, update

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = Namespace("http://www.w3.org/2011/http#")
CNT = Namespace("http://www.w3.org/2011/content#")
UT = Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
SD = Namespace("http://www.w3.org/ns/sparql-service-description#")
STATUS_CODES = {status.phrase.replace(" ", ""): str(status.value) for status in http.HTTPStatus}


def path_of(iri):
    return Path(url2pathname(urlsplit(iri).path))


def entries_of(manifest):
    graph = Graph().parse(manifest, format="turtle")
    for included in graph.objects(None, MF.include):
        for iri in graph.items(included):
            yield from entries_of(path_of(iri))
    for entries in graph.objects(None, MF.entries):
        for entry in graph.items(entries):
            yield pytest.param(graph, entry, id=urlsplit(entry).fragment)


def suite(name):
    folder = os.environ.get("PATHFINDER_W3C")
    # Without the folder, one test stands for the suite, and the fixture skips it.
    entries = list(entries_of(Path(folder, "sparql/sparql11", name, "manifest.ttl"))) \
        if folder else [(None, None)]
    assert entries
    return pytest.mark.parametrize("manifest, entry", entries)


@pytest.fixture(scope="module")
def server(w3c, module_serve):
    return module_serve("--data", DATA, "--allow-update", "--allow-host", "www.example")


def headers_of(manifest, message):
    headers = manifest.items(manifest.value(message, HT.headers))
    return {str(manifest.value(header, HT.fieldName)): str(manifest.value(header, HT.fieldValue))
            for header in headers}


def body_of(manifest, message, variables):
    body = manifest.value(message, HT.body)
    if body is None:
        return None
    text = str(manifest.value(body, CNT.chars))
    for name, value in variables.items():
        text = text.replace(name, value)
    return text.encode(manifest.value(body, CNT.characterEncoding))


def as_graph(response):
    return Graph().parse(data=response.data, format=response.headers.get_content_type())


def check(manifest, expected, response, variables):
    names = [urlsplit(status).fragment for status in manifest.objects(expected, MF.expectedStatus)]
    codes = [STATUS_CODES.get(name, name.removeprefix("StatusCode").rstrip("x")) for name in names]
    assert str(response.status).startswith(tuple(codes)), response.text
    for name, value in headers_of(manifest, expected).items():
        assert response.headers[name] == value
    if variable := manifest.value(expected, MF.expectedLocation):
        variables[str(variable)] = response.headers["Location"]
    if (body := body_of(manifest, expected, variables)) is not None:
        assert isomorphic(as_graph(response), Graph().parse(data=body, format="turtle"))
    kind = str(manifest.value(expected, MF.expectedFormat))
    if kind == "RDF":
        as_graph(response)
    elif kind in ("boolean", "tabular"):
        media_type = response.headers.get_content_type()
        result = Result.parse(io.BytesIO(response.data), content_type=media_type)
        assert result.type == ("ASK" if kind == "boolean" else "SELECT")
        if (truth := manifest.value(expected, MF.expectedBoolean)) is not None:
            assert result.askAnswer == truth.value


def replay(server, manifest, entry):
    assert update(server, "DROP ALL").status == 204
    for data in manifest.objects(entry, UT.graphData):
        name = quote(manifest.value(data, RDFS.label), safe="")
        content = path_of(manifest.value(data, UT.graph)).read_bytes()
        assert send(server, "PUT", f"/store?graph={name}", content).status == 201
    connection = manifest.value(entry, MF.action)
    host = {"Host": str(manifest.value(connection, HT.connectionAuthority))}
    requests = list(manifest.items(manifest.value(connection, HT.requests)))
    assert requests
    variables = {}
    for request in requests:
        path = str(manifest.value(request, HT.absolutePath))
        if path.startswith("/gsp"):
            path = "/store" + path.removeprefix("/gsp")
        for name, value in variables.items():
            path = path.replace(name, value)
        response = send(server, str(manifest.value(request, HT.methodName)), path,
                        body_of(manifest, request, variables),
                        {**host, **headers_of(manifest, request)})
        check(manifest, manifest.value(request, HT.resp), response, variables)


@suite("protocol")
def test_protocol(server, manifest, entry):
    replay(server, manifest, entry)


@suite("graph-store-protocol")
def test_graph_store_protocol(server, manifest, entry):
    replay(server, manifest, entry)


# The manifest names these three tests and gives no steps for them.

def returns_rdf(server, description):
    others = [send(server, "GET", "/sparql", headers={"Accept": media_type})
              for media_type in ("application/rdf+xml", "application/n-triples")]
    return len(description) > 0 and all(isomorphic(as_graph(o), description) for o in others)


def has_endpoint_triple(server, description):
    return (None, SD.endpoint, URIRef(server.sparql)) in description


def conforms_to_schema(server, description):
    domains = {SD.defaultGraph: SD.Dataset} | {SD[name]: SD.Service for name in (
        "endpoint", "feature", "defaultEntailmentRegime", "extensionFunction", "supportedLanguage",
        "supportedVersion", "resultFormat", "inputFormat", "defaultDataset")}
    ranges = {SD.defaultDataset: SD.Dataset, SD.defaultGraph: SD.Graph}
    instances = {
        SD.supportedLanguage: {SD.SPARQL10Query, SD.SPARQL11Query, SD.SPARQL11Update,
                               SD.SPARQLQuery, SD.SPARQLUpdate},
        SD.feature: {SD.DereferencesURIs, SD.UnionDefaultGraph, SD.RequiresDataset, SD.EmptyGraphs,
                     SD.BasicFederatedQuery},
    }

    def conforms(subject, predicate, value):
        if (subject, RDF.type, domains[predicate]) not in description:
            return False
        if predicate in ranges:
            return (value, RDF.type, ranges[predicate]) in description
        return isinstance(value, URIRef) and value in instances.get(predicate, {value})

    return all(conforms(*triple) for triple in description if triple[1] != RDF.type) and all(
        (dataset, SD.defaultGraph, None) in description
        for dataset in description.subjects(RDF.type, SD.Dataset))


@suite("service-description")
def test_service_description(server, manifest, entry):
    checks = {"returns-rdf": returns_rdf, "has-endpoint-triple": has_endpoint_triple,
              "conforms-to-schema": conforms_to_schema}
    assert checks[urlsplit(entry).fragment](server, as_graph(send(server, "GET", "/sparql")))
