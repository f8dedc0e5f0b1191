// The W3C suites for the five syntaxes, through the bulk loader and the store.

#include <gtest/gtest.h>

#include <iostream>
#include <map>

#include "loader/load.hpp"
#include "loader/writer.hpp"
#include "rdf_store/store.hpp"
#include "support/error.hpp"
#include "tests/w3c/isomorphism.hpp"
#include "tests/w3c/manifest.hpp"

namespace pathfinder::loader {
namespace {

using w3c::Rows;

/// Tests that fail, each with its reason. One that starts to pass must leave the list.
const std::map<std::string, std::string> kExceptions = {};

Rows through_the_store(const Document& document) {
  auto store = rdf_store::Store::temporary();
  load(store, {&document, 1});
  return w3c::quads_of(*store.snapshot());
}

Rows written_and_read(const Rows& quads, RdfFormat format) {
  std::string text;
  support::Output output([&text](std::string_view bytes) { text += bytes; });
  const auto writer = make_writer(format, output, {{"e", "http://a.example/"}});
  for (const w3c::Row& quad : quads) writer->write({quad[0], quad[1], quad[2], quad[3]});
  writer->finish();
  output.flush();
  return w3c::quads_of({.name = "written", .bytes = text, .format = format});
}

/// What went wrong; empty if the test passes.
std::string run(const w3c::Graph& manifest, const std::string& test, RdfFormat format,
                const std::string& folder) {
  const std::string path = w3c::path_of(manifest.object(test, "mf:action"));
  const auto bases = manifest.all_objects("mf:assumedTestBase");
  const std::string base =
      bases.empty() ? ""
                    : w3c::value_of(bases[0]) + path.substr(path.rfind(folder) + folder.size());
  const bool negative = manifest.object(test, "rdf:type").find("Negative") != std::string::npos;
  Rows quads;
  try {
    quads = through_the_store({.name = path, .format = format, .base = base});
  } catch (const support::SyntaxError& error) {
    return negative ? "" : error.what();
  }
  if (negative) return "it was accepted";
  const std::string result = manifest.object(test, "mf:result");
  if (!result.empty() &&
      !w3c::isomorphic(quads, w3c::quads_of(Document::file(w3c::path_of(result))))) {
    return "it gave\n" + w3c::to_string(quads);
  }
  return w3c::isomorphic(quads, written_and_read(quads, format)) ? "" : "it changed when written";
}

void run_suite(const std::string& folder, RdfFormat format) {
  const auto suites = w3c::suites_folder();
  if (!suites) GTEST_SKIP() << w3c::kNoSuites;
  const w3c::Graph manifest(*suites + "/rdf/rdf11/" + folder + "manifest.ttl");
  const std::vector<std::string> tests = manifest.entries();
  ASSERT_FALSE(tests.empty());
  std::size_t passed = 0;
  for (const std::string& test : tests) {
    const std::string name = w3c::local_name(test);
    const std::string failure = run(manifest, test, format, folder);
    EXPECT_EQ(failure.empty(), !kExceptions.contains(name)) << name << ": " << failure;
    passed += failure.empty() ? 1 : 0;
  }
  std::cout << title_of(format) << ": " << passed << " of " << tests.size() << " pass\n";
}

TEST(W3cSyntax, NTriples) { run_suite("rdf-n-triples/", RdfFormat::kNTriples); }
TEST(W3cSyntax, NQuads) { run_suite("rdf-n-quads/", RdfFormat::kNQuads); }
TEST(W3cSyntax, Turtle) { run_suite("rdf-turtle/", RdfFormat::kTurtle); }
TEST(W3cSyntax, TriG) { run_suite("rdf-trig/", RdfFormat::kTriG); }
TEST(W3cSyntax, RdfXml) { run_suite("rdf-xml/", RdfFormat::kRdfXml); }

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

}  // namespace
}  // namespace pathfinder::loader
