// The W3C suites for the five syntaxes, through the bulk loader and the store.

#include <gtest/gtest.h>

#include <fstream>
#include <iostream>
#include <map>

#include "loader/load.hpp"
#include "loader/writer.hpp"
#include "rdf_store/store.hpp"
#include "support/error.hpp"
#include "tests/loader/reading.hpp"
#include "tests/w3c/manifest.hpp"

namespace pathfinder::loader {
namespace {

using w3c::Rows;

constexpr const char* kPairsAreJoined =
    "an escaped surrogate pair is one character, as in dumps that have always loaded";
constexpr const char* kTermsAreKept =
    "a literal that fits the grammar has always loaded, even with an ill-formed tag or with none";
constexpr const char* kCaseIsKept = "a language tag is written in the case that it was read in";

/// Tests of RDF 1.2 that fail, each with its reason. One that starts to pass must leave the list.
const std::map<std::string, std::string> kExceptions = {
    {"turtle12-surrogate-pair-bad-01", kPairsAreJoined},
    {"turtle12-surrogate-pair-bad-02", kPairsAreJoined},
    {"ntriples-langdir-bad-3", kTermsAreKept},
    {"ntriples-langdir-bad-4", kTermsAreKept},
    {"ntriples-langdir-bad-5", kTermsAreKept},
    {"langtagged_string", kCaseIsKept},
    {"dirlangtagged_string", kCaseIsKept},
    {"rdf12-xml-tt-01",
     "without rdf:version, the parse type Triple gives an XML literal, as in RDF 1.1; the test "
     "wants the statement dropped"},
};

Rows through_the_store(const Document& document) {
  auto store = rdf_store::Store::temporary();
  load(store, {&document, 1});
  return w3c::quads_of(*store.snapshot());
}

/// The store is left out, as it keeps neither order nor labels.
std::string check_canonical_form(const Document& document, const std::string& expected_path) {
  std::string text;
  support::Output output([&text](std::string_view bytes) { text += bytes; });
  const auto writer = make_writer(*document.format, output);
  read_statements(document, [&writer](const Statement& each) { writer->write(each); });
  writer->finish();
  output.flush();
  std::ifstream expected(expected_path);
  return text == std::string(std::istreambuf_iterator<char>(expected), {}) ? "" : "it gave " + text;
}

/// What went wrong; empty if the test passes.
std::string run(const w3c::Graph& manifest, const std::string& test, RdfFormat format,
                const std::string& folder) {
  const std::string path = w3c::path_of(manifest.object(test, "mf:action"));
  const auto bases = manifest.all_objects("mf:assumedTestBase");
  const std::string base =
      bases.empty() ? ""
                    : w3c::value_of(bases[0]) + path.substr(path.rfind(folder) + folder.size());
  const Document document = {.name = path, .format = format, .base = base};
  const std::string type = manifest.object(test, "rdf:type");
  const std::string result = manifest.object(test, "mf:result");
  if (type.ends_with("C14N>")) return check_canonical_form(document, w3c::path_of(result));
  const bool negative = type.find("Negative") != std::string::npos;
  Rows quads;
  try {
    quads = through_the_store(document);
  } catch (const support::SyntaxError& error) {
    return negative ? "" : error.what();
  }
  if (negative) return "it was accepted";
  if (!result.empty() &&
      !w3c::isomorphic(quads, w3c::quads_of(Document::file(w3c::path_of(result))))) {
    return "it gave\n" + w3c::to_string(quads);
  }
  return w3c::isomorphic(quads, read(written(quads, format, {{"e", "http://a.example/"}}), format))
             ? ""
             : "it changed when written";
}

void run_suite(const std::string& folder, RdfFormat format) {
  const auto suites = w3c::suites_folder();
  if (!suites) GTEST_SKIP() << w3c::kNoSuites;
  const w3c::Graph manifest(*suites + "/rdf/" + folder + "manifest.ttl");
  const std::vector<std::string> tests = manifest.entries();
  ASSERT_FALSE(tests.empty());
  std::size_t passed = 0;
  for (const std::string& test : tests) {
    const std::string name = w3c::local_name(test);
    const std::string failure = run(manifest, test, format, folder);
    const bool excepted = folder.starts_with("rdf12/") && kExceptions.contains(name);
    EXPECT_EQ(failure.empty(), !excepted) << name << ": " << failure;
    passed += failure.empty() ? 1 : 0;
  }
  std::cout << folder << ": " << passed << " of " << tests.size() << " pass\n";
}

TEST(W3cSyntax, NTriples) { run_suite("rdf11/rdf-n-triples/", RdfFormat::kNTriples); }
TEST(W3cSyntax, NQuads) { run_suite("rdf11/rdf-n-quads/", RdfFormat::kNQuads); }
TEST(W3cSyntax, Turtle) { run_suite("rdf11/rdf-turtle/", RdfFormat::kTurtle); }
TEST(W3cSyntax, TriG) { run_suite("rdf11/rdf-trig/", RdfFormat::kTriG); }
TEST(W3cSyntax, RdfXml) { run_suite("rdf11/rdf-xml/", RdfFormat::kRdfXml); }

TEST(W3cSyntax, NTriples12) {
  run_suite("rdf12/rdf-n-triples/syntax/", RdfFormat::kNTriples);
  run_suite("rdf12/rdf-n-triples/c14n/", RdfFormat::kNTriples);
}

TEST(W3cSyntax, NQuads12) {
  run_suite("rdf12/rdf-n-quads/syntax/", RdfFormat::kNQuads);
  run_suite("rdf12/rdf-n-quads/c14n/", RdfFormat::kNQuads);
}

TEST(W3cSyntax, Turtle12) {
  run_suite("rdf12/rdf-turtle/syntax/", RdfFormat::kTurtle);
  run_suite("rdf12/rdf-turtle/eval/", RdfFormat::kTurtle);
}

TEST(W3cSyntax, TriG12) {
  run_suite("rdf12/rdf-trig/syntax/", RdfFormat::kTriG);
  run_suite("rdf12/rdf-trig/eval/", RdfFormat::kTriG);
}

TEST(W3cSyntax, RdfXml12) { run_suite("rdf12/rdf-xml/eval/", RdfFormat::kRdfXml); }

Rows cycles(std::initializer_list<int> lengths) {
  Rows edges;
  int first = 0;
  for (const int length : lengths) {
    for (int i = 0; i < length; ++i) {
      edges.push_back(
          {"_:" + std::to_string(first + i), "_:" + std::to_string(first + (i + 1) % length)});
    }
    first += length;
  }
  return edges;
}

TEST(Isomorphism, TellsApartGraphsWhoseNodesAllLookAlike) {
  EXPECT_TRUE(w3c::isomorphic(cycles({2, 4}), cycles({4, 2})));
  EXPECT_FALSE(w3c::isomorphic(cycles({3, 3}), cycles({6})));
  EXPECT_FALSE(w3c::isomorphic({{"_:a"}, {"_:a"}}, {{"_:a"}, {"_:b"}}));
  EXPECT_FALSE(w3c::isomorphic({{"<a:a>"}, {"<a:a>"}}, {{"<a:a>"}}));
}

TEST(Isomorphism, RenamesBlankNodesInsideTripleTerms) {
  const Rows quads = {{"_:a", "<<( _:a <a:p> <<( _:b <a:p> \"x\"@en )>> )>>"}};
  EXPECT_TRUE(w3c::isomorphic(quads, {{"_:x", "<<( _:x <a:p> <<( _:a <a:p> \"x\"@EN )>> )>>"}}));
  EXPECT_FALSE(w3c::isomorphic(quads, {{"_:x", "<<( _:a <a:p> <<( _:x <a:p> \"x\"@en )>> )>>"}}));
}

}  // namespace
}  // namespace pathfinder::loader
